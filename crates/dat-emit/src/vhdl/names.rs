//! The names that VHDL, or the code itself, has a use for.

use crate::hardware::counter_ports;
use crate::library::{Names, is_among};
use crate::request::Request;

/// VHDL-2008.
const KEYWORDS: &str = "abs access after alias all and architecture array assert assume \
    assume_guarantee attribute begin block body buffer bus case component configuration constant \
    context cover default disconnect downto else elsif end entity exit fairness file for force \
    function generate generic group guarded if impure in inertial inherit inout is label library \
    linkage literal loop map mod nand new next nor not null of on open or others out package \
    parameter port postponed procedure process property protected pure range record register \
    reject release rem report restrict restrict_guarantee return rol ror select sequence severity \
    shared signal sla sll sra srl strong subtype then to transport type unaffected units until use \
    variable vmode vprop vunit wait when while with xnor xor";

/// An entity of such a name would hide what the code uses.
const LIBRARY: &str = "ieee std work std_logic std_logic_vector unsigned resize shift_left \
    shift_right rising_edge";

pub(super) fn reserved() -> Names {
    Names::reserving([KEYWORDS, LIBRARY])
}

pub(super) fn problem(request: &Request) -> Option<&'static str> {
    Some(match &*request.name.to_lowercase() {
        name if name.split('_').any(str::is_empty) => {
            "has an _ at one end or two in a row, which VHDL does not allow"
        }
        name if is_among(name, KEYWORDS) => "is a keyword of VHDL",
        name if is_among(name, LIBRARY) => "would hide a name of VHDL's libraries",
        name if counter_ports(request).contains(&name) => "is taken by one of the entity's ports",
        _ => return None,
    })
}
