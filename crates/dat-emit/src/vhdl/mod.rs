//! Synthesisable VHDL-2008: a package with the logic, and an entity for each use of it.

mod logic;
mod names;
mod package;
mod testbench;

use dat_logic::Role;
use logic::{IEEE, vector};

use crate::design::{Backend, Design};
use crate::hardware::{
    self, CODE_ATTRIBUTES, counter_inputs, modules, ports, register_note, step_inputs,
};
use crate::printer::Printer;

pub(crate) const BACKEND: Backend = Backend {
    name: "vhdl",
    title: "VHDL",
    extensions: &["vhd", "vhdl"],
    is_hardware: true,
    has_accessors: false,
    has_fifo: false,
    name_problem: names::problem,
    comment: "--",
    print,
};

fn print(out: &mut Printer, design: &Design) {
    let name = &design.request.name;
    out.paragraph(&format!("VHDL-2008. {}", register_note(&design.request)));
    out.blank();
    package::print(out, design);
    register(out, design);
    for (role, function) in modules(design) {
        let gives =
            if role == Role::Valid { "std_logic".to_owned() } else { vector(function.output()) };
        let ([input, output], takes, role) =
            (ports(role), vector(function.inputs()[0]), role.name());
        let ports = format!("{input} : in {takes};\n{output} : out {gives}");
        let body = format!("{output} <= {name}_{role}_of({input});");
        entity(out, name, &format!("{name}_{role}"), &ports, &body);
    }
    if let Some(cases) = &design.cases {
        out.blank();
        testbench::print(out, design, cases);
    }
}

fn entity(out: &mut Printer, name: &str, entity: &str, ports: &str, body: &str) {
    out.text(&format!("\n\n{IEEE}\nuse work.{name}_pkg.all;\n"));
    out.block(format_args!("entity {entity} is"), "end entity;", |out| {
        out.block("port (", ");", |out| out.text(ports));
        if entity == name {
            attributes(out);
        }
    });
    out.text(&format!("\n\narchitecture rtl of {entity} is"));
    out.block("begin", "end architecture;", |out| out.text(body));
}

fn register(out: &mut Printer, design: &Design) {
    let (request, name) = (&design.request, &design.request.name);
    let inputs = counter_inputs(request).map(|input| format!("{input} : in std_logic"));
    let mut ports = Vec::from_iter(inputs);
    ports.push(format!("q : out {}", vector(design.bits())));
    ports.extend(design.shadow_bits().map(|bits| format!("rank : out {}", vector(bits))));
    let process = out.rehearse(|out| process(out, design));
    entity(out, name, name, &ports.join(";\n"), process.trim_end());
}

/// Those of the register, which is in the entity that has the bare name.
fn attributes(out: &mut Printer) {
    out.comment("These keep a vendor's tool from re-encoding, merging or moving the register.");
    for (attribute, text) in CODE_ATTRIBUTES {
        let (kind, value) =
            text.map_or(("boolean", "true".to_owned()), |text| ("string", format!("\"{text}\"")));
        out.line(format_args!("attribute {attribute} : {kind};"));
        out.line(format_args!("attribute {attribute} of q : signal is {value};"));
    }
}

fn process(out: &mut Printer, design: &Design) {
    let (request, bits, width) = (&design.request, design.bits(), hardware::state(design).1);
    let is_reset = if request.reset_low { "rst_n = '0'" } else { "rst = '1'" };
    let call = format!("{}({})", package::step_name(design), step_inputs(request).join(", "));
    let mut reset = format!("q <= {}_START;", request.name.to_uppercase());
    let mut step = format!("q <= {call};");
    match request.async_reset {
        true => out.line(format_args!("process (clk, {})", request.reset())),
        false => out.line("process (clk)"),
    }
    if request.shadow {
        let state = if request.name.eq_ignore_ascii_case("state") { "both" } else { "state" };
        out.indented(|out| out.line(format_args!("variable {state} : {};", vector(width))));
        reset += "\nrank <= (others => '0');";
        step = format!(
            "{state} := {call};\nq <= {state}({} downto 0);\nrank <= {state}({} downto {bits});",
            bits - 1,
            width - 1
        );
    }
    let reset_or_else = |out: &mut Printer, condition: &str| {
        let (open, close) = (format!("if {is_reset} then"), format!("elsif {condition} then"));
        out.block(open, &close, |out| out.text(&reset));
    };
    out.block("begin", "end process;", |out| {
        if request.async_reset {
            reset_or_else(out, "rising_edge(clk)");
            out.indented(|out| out.block("if en = '1' then", "end if;", |out| out.text(&step)));
            return out.line("end if;");
        }
        out.block("if rising_edge(clk) then", "end if;", |out| {
            reset_or_else(out, "en = '1'");
            out.indented(|out| out.text(&step));
            out.line("end if;");
        });
    });
}
