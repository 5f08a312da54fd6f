//! The names that Verilog, or the code itself, has a use for.

use super::templates;
use crate::hardware::{counter_ports, ports};
use crate::library::{Names, is_among};
use crate::request::Request;

/// Verilog-2005, and the three that Icarus Verilog adds.
const KEYWORDS: &str = "always and assign automatic begin buf bufif0 bufif1 case casex \
    casez cell cmos config deassign default defparam design disable edge else end endcase \
    endconfig endfunction endgenerate endmodule endprimitive endspecify endtable endtask event \
    for force forever fork function generate genvar highz0 highz1 if ifnone incdir include \
    initial inout input instance integer join large liblist library localparam macromodule \
    medium module nand negedge nmos nor noshowcancelled not notif0 notif1 or output parameter \
    pmos posedge primitive pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent \
    rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1 scalared \
    showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table task time \
    tran tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand \
    weak0 weak1 while wire wor xnor xor bool wone wreal";

/// A module with such a name could not be instantiated from SystemVerilog.
const SYSTEM_VERILOG_KEYWORDS: &str = "accept_on alias always_comb always_ff always_latch assert \
    assume before bind bins binsof bit break byte chandle checker class clocking const constraint \
    context continue cover covergroup coverpoint cross dist do endchecker endclass endclocking \
    endgroup endinterface endpackage endprogram endproperty endsequence enum eventually expect \
    export extends extern final first_match foreach forkjoin global iff ignore_bins illegal_bins \
    implements implies import inside int interconnect interface intersect join_any join_none let \
    local logic longint matches modport nettype new nexttime null package packed priority program \
    property protected pure rand randc randcase randsequence ref reject_on restrict return \
    s_always s_eventually s_nexttime s_until s_until_with sequence shortint shortreal soft solve \
    static string strong struct super sync_accept_on sync_reject_on tagged this throughout \
    timeprecision timeunit type typedef union unique unique0 until until_with untyped var virtual \
    void wait_order weak wildcard with within";

/// What the emitted modules and functions call their own things.
const OWN_NAMES: &str = "word next_word previous rank valid start unit";

pub(super) fn reserved(request: &Request) -> Names {
    let lists = [KEYWORDS, SYSTEM_VERILOG_KEYWORDS, OWN_NAMES, &request.name];
    let fifo = templates::fifo_identifiers().filter(|_| request.fifo);
    Names::reserving(lists.into_iter().chain(counter_ports(request)).chain(fifo))
}

pub(super) fn problem(request: &Request) -> Option<&'static str> {
    Some(match &*request.name {
        name if is_among(name, KEYWORDS) => "is a keyword of Verilog",
        name if is_among(name, SYSTEM_VERILOG_KEYWORDS) => {
            "is a keyword of SystemVerilog, as which many tools read Verilog"
        }
        name if counter_ports(request).contains(&name) => "is taken by one of the module's ports",
        name if request.roles.iter().any(|&role| ports(role).contains(&name)) => {
            "is taken by a port of one of the added modules"
        }
        name if request.fifo && templates::fifo_identifiers().any(|own| own == name) => {
            "is taken by one of the FIFO's ports or signals"
        }
        _ => return None,
    })
}
