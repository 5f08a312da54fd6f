//! What Verilog and VHDL have in common: the modules, their ports, and the attributes of a register.

use dat_logic::{Logic, Role};
use dat_model::Word;

use crate::cases::Cases;
use crate::design::Design;
use crate::library::{is_parity, reachable};
use crate::printer::Printer;
use crate::request::Request;

/// An attribute for synthesis, and its text. One without a text is a switch.
pub(crate) type Attribute = (&'static str, Option<&'static str>);

/// Keep a register's bits as written: not re-encoded as a state machine, merged, copied or retimed.
pub(crate) const CODE_ATTRIBUTES: [Attribute; 8] = [
    // Vivado and Yosys.
    ("fsm_encoding", Some("none")),
    ("keep", Some("true")),
    ("dont_touch", Some("true")),
    // Quartus.
    ("preserve", None),
    ("dont_replicate", None),
    ("dont_retime", None),
    // Synplify.
    ("syn_preserve", None),
    ("syn_encoding", Some("original")),
];

/// The inputs of the counter's own module.
pub(crate) fn counter_inputs(request: &Request) -> impl Iterator<Item = &'static str> {
    ["clk", request.reset(), "en"].into_iter().chain(request.up_down.then_some("down"))
}

/// All the ports of that module.
pub(crate) fn counter_ports(request: &Request) -> Vec<&'static str> {
    counter_inputs(request).chain(step_inputs(request)).collect()
}

/// The input and the output of a combinational module.
pub(crate) fn ports(role: Role) -> [&'static str; 2] {
    match role {
        Role::Next => ["word", "next_word"],
        Role::Unrank => ["rank", "word"],
        role => ["word", role.name()],
    }
}

/// The combinational modules that were asked for.
pub(crate) fn modules(design: &Design) -> impl Iterator<Item = (Role, &Logic)> {
    design.request.roles.iter().map(|role| (*role, &design.functions[role]))
}

/// The functions that `roots` need defined, callees first.
pub(crate) fn definitions<'a>(roots: impl IntoIterator<Item = &'a Logic>) -> Vec<Logic> {
    reachable(roots).into_iter().filter(|function| !is_parity(function)).collect()
}

/// How the register behaves, for the header comment.
pub(crate) fn register_note(request: &Request) -> String {
    let reset = request.reset();
    let is_reset = format!("{reset} is {}", if request.reset_low { "low" } else { "high" });
    let note = if request.async_reset {
        format!(
            "q is the start word as soon as {is_reset}. Otherwise, at each rising edge of clk, it \
             becomes the next word if en is high. Release {reset} in step with clk."
        )
    } else {
        format!(
            "At each rising edge of clk, q becomes the start word if {is_reset}, or else the next \
             word if en is high."
        )
    };
    let more = [
        (request.up_down, " While down is high, a step goes to the word before."),
        (request.saturate, " The count stops at its end, and does not wrap."),
        (request.shadow, " rank is the number of steps from the start word to q."),
        (true, " The outputs come straight from registers."),
    ];
    more.into_iter().filter(|(applies, _)| *applies).fold(note, |note, (_, more)| note + more)
}

/// What the register's step is given, in its order, by the names of the ports.
pub(crate) fn step_inputs(request: &Request) -> Vec<&'static str> {
    let inputs = [Some("q"), request.shadow.then_some("rank"), request.up_down.then_some("down")];
    inputs.into_iter().flatten().collect()
}

/// What a testbench compares, for its messages, and its width.
pub(crate) fn state(design: &Design) -> (&'static str, usize) {
    match design.shadow_bits() {
        Some(bits) => ("rank above q", design.bits() + bits),
        None => ("q", design.bits()),
    }
}

/// A testbench's calls of `check_rank` and its like, with each word as `literal` spells it.
pub(crate) fn checks(
    out: &mut Printer,
    design: &Design,
    cases: &Cases,
    literal: fn(&Word) -> String,
) {
    for role in &design.request.roles {
        for (argument, answer) in &cases.answers[role] {
            let (role, argument, answer) = (role.name(), literal(argument), literal(answer));
            out.statement(format_args!("check_{role}({argument}, {answer});"));
        }
    }
}

/// The hexadecimal digits of a word, padded to its width.
pub(crate) fn hex_digits(word: &Word) -> String {
    format!("{:01$x}", word.to_natural(), word.bits().div_ceil(4))
}
