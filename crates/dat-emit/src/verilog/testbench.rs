//! A module that checks the Verilog modules.

use dat_logic::{Logic, Role};

use super::logic::literal;
use crate::cases::Cases;
use crate::design::Design;
use crate::hardware::{self, modules, ports};
use crate::moves::Moves;
use crate::printer::Printer;
use crate::request::Request;

pub(super) fn print(out: &mut Printer, design: &Design, cases: &Cases) {
    out.comment(&cases.summary());
    out.block(format_args!("module {}_tb;", design.request.name), "endmodule", |out| {
        harness(out, design);
        checkers(out, design);
        out.blank();
        out.block("initial begin", "end", |out| {
            stimulus(out, design, &Moves::new(design, cases));
            hardware::checks(out, design, cases, literal);
            out.text(&conclusion(&design.request));
        });
    });
}

/// The connection of the testbench's `rst`, which acts when it is high.
pub(super) fn reset_port(request: &Request) -> &'static str {
    if request.reset_low { ".rst_n(!rst)" } else { ".rst(rst)" }
}

fn harness(out: &mut Printer, design: &Design) {
    let (request, (state, width), bits) = (&design.request, hardware::state(design), design.bits());
    let (name, top, reset) = (&request.name, width - 1, reset_port(request));
    let (down, down_port) =
        if request.up_down { (" down = 1'b0,", " .down(down),") } else { ("", "") };
    let outputs = match request.shadow {
        true => format!(".q(state[{}:0]), .rank(state[{top}:{bits}])", bits - 1),
        false => ".q(state)".to_owned(),
    };
    let (early, exception) = if design.request.async_reset {
        ("reset ? expected : held", ", but for a reset,")
    } else {
        ("held", "")
    };
    out.text(&format!(
        r#"
        reg clk = 1'b0, rst = 1'b0, en = 1'b0,{down} failed = 1'b0;
        reg [{top}:0] held;
        wire [{top}:0] state;

        {name} dut (.clk(clk), {reset}, .en(en),{down_port} {outputs});

        task check(input [{top}:0] expected);
            if (state !== expected && !failed) begin
                failed = 1'b1;
                $display("FAIL {name}: at time %0d, {state} is %b, not %b", $time, state, expected);
            end
        endtask

        // One clock period. The state must hold{exception} until the rising edge, and be `expected` after it.
        task tick(input reset, input enable, input [{top}:0] expected);
            begin
                held = state;
                rst = reset;
                en = enable;
                #1 check({early});
                clk = 1'b1;
                #1 check(expected);
                clk = 1'b0;
                #1 check(expected);
            end
        endtask

        // One step, then a period without en.
        task step(input [{top}:0] expected);
            begin
                tick(1'b0, 1'b1, expected);
                tick(1'b0, 1'b0, expected);
            end
        endtask"#
    ));
}

/// An instance of each added module, and a task that checks it.
pub(super) fn checkers(out: &mut Printer, design: &Design) {
    modules(design).for_each(|(role, function)| checker(out, &design.request.name, role, function));
}

fn checker(out: &mut Printer, name: &str, role: Role, function: &Logic) {
    let ([input, output], role) = (ports(role), role.name());
    let (takes, gives) = (function.inputs()[0] - 1, function.output() - 1);
    out.text(&format!(
        r#"

        reg [{takes}:0] {role}_in;
        wire [{gives}:0] {role}_out;
        {name}_{role} {role}_dut (.{input}({role}_in), .{output}({role}_out));

        task check_{role}(input [{takes}:0] argument, input [{gives}:0] expected);
            begin
                {role}_in = argument;
                #1 if ({role}_out !== expected && !failed) begin
                    failed = 1'b1;
                    $display("FAIL {name}: {role} of %b is %b, not %b", argument, {role}_out, expected);
                end
            end
        endtask"#
    ));
}

fn stimulus(out: &mut Printer, design: &Design, moves: &Moves) {
    out.comment("A reset, a step, and a reset that must win over en.");
    for (reset, enable, state) in moves.opening() {
        out.statement(format_args!("#1 tick(1'b{reset}, 1'b{enable}, {});", literal(state)));
    }
    for (turn, state) in moves.turns() {
        turn.into_iter().for_each(|down| out.line(format_args!("down = 1'b{down};")));
        out.statement(format_args!("step({});", literal(state)));
    }
    if !moves.probes.is_empty() {
        out.comment("These load the register directly. Define PORTS_ONLY to test a netlist.");
        out.line("`ifndef PORTS_ONLY");
        let register = if design.request.shadow { "{dut.rank, dut.q}" } else { "dut.q" };
        for probe in &moves.probes {
            out.statement(format_args!("{register} = {};", literal(&probe.from)));
            if design.request.up_down {
                out.line(format_args!("down = 1'b{};", u8::from(probe.is_down)));
            }
            out.statement(format_args!("#1 step({});", literal(&probe.to)));
        }
        out.line("`endif");
    }
}

pub(super) fn conclusion(request: &Request) -> String {
    let finish = "`ifdef __ICARUS__\n$finish_and_return(failed);\n`else\n$finish;\n`endif";
    format!("if (!failed) $display(\"PASS {}\");\n{finish}", request.name)
}
