//! Synthesisable Verilog-2005.

mod attributes;
mod fifo;
mod logic;
mod names;
mod templates;
mod testbench;

use dat_logic::{Logic, Role};
use logic::{literal, reset};

use crate::design::{Backend, Design};
use crate::hardware::{self, counter_inputs, modules, ports, register_note, step_inputs};
use crate::library::Names;
use crate::printer::Printer;

pub(crate) const BACKEND: Backend = Backend {
    name: "verilog",
    title: "Verilog",
    extensions: &["v"],
    is_hardware: true,
    has_accessors: false,
    has_fifo: true,
    name_problem: names::problem,
    comment: "//",
    print,
};

fn print(out: &mut Printer, design: &Design) {
    let (name, names) = (&design.request.name, names::reserved(&design.request));
    if let Some(fifo) = &design.fifo {
        out.comment(&format!("Verilog-2005. A FIFO of depth {} between two clocks.\n", fifo.depth));
        fifo::constraints(out, design);
    } else {
        out.paragraph(&format!("Verilog-2005. {}", register_note(&design.request)));
    }
    out.blank();
    out.comment("The file may have any name, and its modules stand alone.");
    out.text("/* verilator lint_off DECLFILENAME */\n/* verilator lint_off MULTITOP */");
    out.blank();
    constants(out, design);
    out.blank();
    match &design.fifo {
        Some(fifo) => fifo::module(out, design, fifo),
        None => register(out, design, &names),
    }
    for (role, function) in modules(design) {
        out.blank();
        out.paragraph(&design.purpose(role));
        combinational(out, name, role, function, &names);
    }
    if let Some(cases) = &design.cases {
        out.blank();
        out.comment("The testbench prints PASS or FAIL. After FAIL, Icarus Verilog exits with 1.");
        out.text("`ifndef SYNTHESIS\n`ifndef FORMAL");
        match &design.fifo {
            Some(fifo) => fifo::testbench(out, design, fifo, cases),
            None => testbench::print(out, design, cases),
        }
        out.text("`endif\n`endif");
    }
    out.text("\n\n/* verilator lint_on MULTITOP */\n/* verilator lint_on DECLFILENAME */");
}

/// As macros, which unlike parameters the user's own modules can see.
fn constants(out: &mut Printer, design: &Design) {
    let prefix = design.request.name.to_uppercase();
    out.line(format_args!("`define {prefix}_BITS {}", design.bits()));
    if let Some(length) = design.length(31) {
        out.line(format_args!("`define {prefix}_LENGTH {length}"));
    }
    if let Some(fifo) = &design.fifo {
        out.line(format_args!("`define {prefix}_DEPTH {}", fifo.depth));
        out.line(format_args!("`define {prefix}_LEVEL_BITS {}", fifo.lead.output()));
    }
    for (name, _, word) in design.constants() {
        out.in_macro(|out| out.statement(format!("`define {prefix}_{name} {}", literal(word))));
    }
}

fn register(out: &mut Printer, design: &Design, names: &Names) {
    let (request, top) = (&design.request, design.bits() - 1);
    let (name, state_top) = (&request.name, hardware::state(design).1 - 1);
    out.block(format_args!("module {name} ("), ");", |out| {
        // A cycle of two words is the same either way, and has no use for `down`.
        let step = Vec::from_iter(design.register.iter().map(|register| register.step.clone()));
        logic::allowing_unread_bits(out, &step, |out| {
            counter_inputs(request).for_each(|input| out.line(format_args!("input wire {input},")))
        });
        out.text(&attributes::for_code());
        let rank = design.shadow_bits().map(|bits| format!(",\noutput reg [{}:0] rank", bits - 1));
        out.text(&format!("output reg [{top}:0] q{}", rank.unwrap_or_default()));
    });
    let unless_taken = |own, other| if name == own { other } else { own };
    let (start, next) = (unless_taken("START", "FIRST"), unless_taken("next_word", "word"));
    out.indented(|out| {
        out.statement(format_args!("localparam [{top}:0] {start} = {};", literal(&design.start)));
        out.blank();
        let wire = format!("wire [{state_top}:0] {next}");
        if design.register.is_none() && request.roles.contains(&Role::Next) {
            out.text(&format!("{wire};\n{name}_next unit (.word(q), .next_word({next}));"));
        } else {
            logic::print(out, design.step(), names, &step_inputs(request), &format!("{wire} = "));
        }
        let (state, start) = match design.shadow_bits() {
            Some(bits) => ("{rank, q}", format!("{{{bits}'d0, {start}}}")),
            None => ("q", start.to_owned()),
        };
        let (edge, is_reset) = reset(request);
        let edge = if request.async_reset { format!(" or {edge}") } else { String::new() };
        out.text(&format!(
            "

            always @(posedge clk{edge}) begin
                if ({is_reset}) begin
                    {state} <= {start};
                end else if (en) begin
                    {state} <= {next};
                end
            end"
        ));
    });
    out.line("endmodule");
}

fn combinational(out: &mut Printer, name: &str, role: Role, function: &Logic, names: &Names) {
    let [input, output] = ports(role);
    out.block(format_args!("module {name}_{} (", role.name()), ");", |out| {
        let port = format!("input wire [{}:0] {input},", function.inputs()[0] - 1);
        logic::allowing_unread_bits(out, std::slice::from_ref(function), |out| out.line(port));
        match role {
            Role::Valid => out.line(format_args!("output wire {output}")),
            _ => out.line(format_args!("output wire [{}:0] {output}", function.output() - 1)),
        }
    });
    out.indented(|out| {
        logic::print(out, function, names, &[input], &format!("assign {output} = "))
    });
    out.line("endmodule");
}
