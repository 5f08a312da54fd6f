//! The package: the constants, and each function on the types that ports have.

use dat_logic::Logic;

use super::logic::{IEEE, bit_string, define, vector};
use super::names;
use crate::design::Design;
use crate::hardware::{definitions, ports, step_inputs};
use crate::library::{Library, parameters};
use crate::printer::Printer;

/// The ports that are one `std_logic`. All others are vectors, even of one bit.
const FLAGS: [&str; 2] = ["down", "valid"];

/// A function of the package, which calls a private one.
struct Public {
    about: String,
    signature: String,
    answer: String,
}

/// The function that the counter's register calls.
pub(super) fn step_name(design: &Design) -> String {
    let kind = if design.register.is_some() { "step" } else { "next" };
    format!("{}_{kind}_of", design.request.name)
}

pub(super) fn print(out: &mut Printer, design: &Design) {
    let (name, prefix) = (&design.request.name, design.request.name.to_uppercase());
    let private = definitions(design.functions.values().chain([design.step()]));
    let library = Library::new(private, "", names::reserved());
    let public = |about, name: String, logic, inputs: &[&str], output| Public {
        about,
        signature: signature(&name, logic, inputs, output),
        answer: answer(&library, logic, inputs, output),
    };
    let mut functions = Vec::new();
    for (&role, logic) in &design.functions {
        let ([input, output], name) = (ports(role), format!("{name}_{}_of", role.name()));
        functions.push(public(design.purpose(role), name, logic, &[input], output));
    }
    if design.register.is_some() {
        let (step, inputs) = (design.step(), step_inputs(&design.request));
        functions.push(public(step.about().to_owned(), step_name(design), step, &inputs, "state"));
    }
    out.text(IEEE);
    out.text("use ieee.numeric_std.all;\n");
    out.block(format_args!("package {name}_pkg is"), "end package;", |out| {
        out.line(format_args!("constant {prefix}_BITS : positive := {};", design.bits()));
        if let Some(length) = design.length(31) {
            out.line(format_args!("constant {prefix}_LENGTH : positive := {length};"));
        }
        for (constant, _, word) in design.constants() {
            let (kind, value) = (vector(word.bits()), bit_string(word));
            out.statement(format_args!("constant {prefix}_{constant} : {kind} := {value};"));
        }
        for function in &functions {
            out.blank();
            out.paragraph(&function.about);
            out.statement(format_args!("{};", function.signature));
        }
    });
    out.blank();
    out.block(format_args!("package body {name}_pkg is"), "end package body;", |out| {
        for function in &library.functions {
            define(out, &library, function);
            out.blank();
        }
        for (index, function) in functions.iter().enumerate() {
            if index > 0 {
                out.blank();
            }
            out.statement(format_args!("{} is", function.signature));
            out.block("begin", "end function;", |out| {
                out.statement(format_args!("return {};", function.answer))
            });
        }
    });
}

fn signature(name: &str, logic: &Logic, inputs: &[&str], output: &str) -> String {
    let typed = parameters(logic, inputs, |input, width| match FLAGS.contains(&input) {
        true => format!("{input} : std_logic"),
        false => format!("{input} : {}", vector(width)),
    });
    let gives = if FLAGS.contains(&output) { "std_logic" } else { "std_logic_vector" };
    format!("function {name}({}) return {gives}", typed.join("; "))
}

fn answer(library: &Library, logic: &Logic, inputs: &[&str], output: &str) -> String {
    let arguments = parameters(logic, inputs, |input, width| match width {
        _ if FLAGS.contains(&input) => input.to_owned(),
        1 => format!("{input}(0)"),
        _ => format!("unsigned({input})"),
    });
    let call = library.call(logic, arguments);
    match logic.output() {
        _ if FLAGS.contains(&output) => call,
        1 => format!("(0 => {call})"),
        _ => format!("std_logic_vector({call})"),
    }
}
