//! A function in Verilog: as wires if it stands alone, and else as a `function` beside its callees.

use dat_logic::{Body, Logic, Op, Primitive, Table};
use dat_model::Word;

use crate::code::Code;
use crate::hardware::{definitions, hex_digits};
use crate::library::{Library, Names, parameters};
use crate::printer::{Printer, commas};
use crate::request::Request;
use crate::schedule::{Dialect, Schedule};

/// A wide word comes in pieces, because tools limit the length of a literal.
pub(super) fn literal(word: &Word) -> String {
    let piece = |low: usize| {
        let piece = word.field(low..word.bits().min(low + 64));
        match piece.bits() {
            bits @ ..=16 => format!("{bits}'b{piece}"),
            bits => format!("{bits}'h{}", hex_digits(&piece)),
        }
    };
    let pieces: Vec<String> = (0..word.bits()).step_by(64).rev().map(piece).collect();
    if let [only] = &pieces[..] { only.clone() } else { format!("{{{}}}", pieces.join(", ")) }
}

/// The edge at which the reset begins, and the test for it.
pub(super) fn reset(request: &Request) -> (&'static str, &'static str) {
    if request.reset_low { ("negedge rst_n", "!rst_n") } else { ("posedge rst", "rst") }
}

/// What comes between `wire` or `reg` and the name.
fn range(width: usize) -> String {
    if width == 1 { String::new() } else { format!("[{}:0] ", width - 1) }
}

/// Prints what `function` needs, and then `lead`, which is followed by its answer for `inputs`.
pub(super) fn print(
    out: &mut Printer,
    function: &Logic,
    names: &Names,
    inputs: &[&str],
    lead: &str,
) {
    let functions = definitions([function]);
    let (Body::Graph(graph), 1) = (function.body(), functions.len()) else {
        let library = Library::new(functions, "", names.clone());
        define_all(out, &library, &library.functions);
        return out.statement(format_args!("{lead}{};", library.call(function, inputs)));
    };
    let library = Library::new(Vec::new(), "", names.clone());
    allowing_unread_bits(out, &functions, |out| {
        out.paragraph(function.about());
        let schedule = Schedule::new(&Verilog, &library, function, graph, inputs);
        let answer = schedule
            .print(out, |name, value| format!("wire {}{name} = {value};", range(value.width)));
        out.statement(format_args!("{lead}{answer};"));
    });
}

/// Turns off the warning of unused bits in `body`, if one of `functions` has such bits.
pub(super) fn allowing_unread_bits(
    out: &mut Printer,
    functions: &[Logic],
    body: impl FnOnce(&mut Printer),
) {
    if !functions.iter().any(has_unread_bits) {
        return body(out);
    }
    out.line("/* verilator lint_off UNUSED */");
    body(out);
    out.line("/* verilator lint_on UNUSED */");
}

/// Whether some bit of an argument or a variable decides nothing. That is no fault here.
fn has_unread_bits(function: &Logic) -> bool {
    let Body::Graph(graph) = function.body() else { return false };
    let mut read: Vec<Vec<(usize, usize)>> = vec![Vec::new(); graph.gates().len()];
    read[graph.result() as usize].push((0, function.output()));
    for gate in graph.gates() {
        for &operand in &gate.operands {
            read[operand as usize].push(match gate.op {
                Op::Slice(low) => (low, low + gate.width),
                _ => (0, graph.gate(operand).width),
            });
        }
    }
    let inputs = graph.gates().iter().filter(|gate| matches!(gate.op, Op::Input(_))).count();
    inputs < function.inputs().len()
        || read.into_iter().zip(graph.gates()).any(|(mut ranges, gate)| {
            ranges.sort_unstable();
            let reach = |end: usize, &(low, high): &(usize, usize)| {
                if low <= end { end.max(high) } else { end }
            };
            ranges.iter().fold(0, reach) < gate.width
        })
}

pub(super) fn define_all(out: &mut Printer, library: &Library, functions: &[Logic]) {
    allowing_unread_bits(out, functions, |out| {
        functions.iter().for_each(|function| define(out, library, function))
    });
}

fn define(out: &mut Printer, library: &Library, function: &Logic) {
    let (name, mut scope) = (library.identifier(function), library.scope());
    out.paragraph(function.about());
    let mut define = |names: &[String], body: &dyn Fn(&mut Printer)| {
        let input = |name: &str, width| format!("input {}{name}", range(width));
        let (gives, inputs) =
            (range(function.output()), commas(parameters(function, names, input)));
        out.block(format_args!("function {gives}{name}({inputs});"), "endfunction", body);
        out.blank();
    };
    let names = ["value", "seen", "i"].map(|wanted| scope.fresh(wanted));
    match function.body() {
        Body::Graph(graph) => {
            let schedule = Schedule::new(&Verilog, library, function, graph, &[]);
            define(&schedule.parameters, &|out| gates(out, name, &schedule));
        }
        Body::Table(table) => define(&names[..1], &|out| case(out, name, &names[0], table)),
        Body::Primitive(primitive) => {
            define(&names[..1], &|out| chain(out, name, &names, *primitive, function.output()))
        }
        Body::Tree(_) => unreachable!("hardware has a tree as gates"),
    }
}

fn gates(out: &mut Printer, name: &str, schedule: &Schedule<Verilog>) {
    let assignments = |out: &mut Printer| {
        let answer = schedule.print(out, |name, value| format!("{name} = {value};"));
        out.statement(format_args!("{name} = {answer};"));
    };
    let groups = schedule.variables_by_width();
    for (&width, names) in &groups {
        out.statement(format_args!("reg {}{};", range(width), commas(names)));
    }
    if groups.is_empty() { assignments(out) } else { out.block("begin", "end", assignments) }
}

fn case(out: &mut Printer, name: &str, value: &str, table: &Table) {
    out.block(format_args!("case ({value})"), "endcase", |out| {
        for (argument, answer) in &table.rows {
            out.statement(format_args!("{}: {name} = {};", literal(argument), literal(answer)));
        }
        out.statement(format_args!("default: {name} = {};", literal(&table.otherwise)));
    });
}

/// A primitive as a loop over the bits, which carries what it has `seen` of them.
fn chain(
    out: &mut Printer,
    name: &str,
    [value, seen, i]: &[String; 3],
    primitive: Primitive,
    width: usize,
) {
    let bits = match primitive {
        Primitive::ParitiesFromTop => format!("{i} = {}; {i} >= 0; {i} = {i} - 1", width - 1),
        _ => format!("{i} = 0; {i} < {width}; {i} = {i} + 1"),
    };
    let [first, second] = match primitive {
        Primitive::LowestOne => [
            format!("{name}[{i}] = {value}[{i}] & ~{seen};"),
            format!("{seen} = {seen} | {value}[{i}];"),
        ],
        _ => [format!("{seen} = {seen} ^ {value}[{i}];"), format!("{name}[{i}] = {seen};")],
    };
    out.text(&format!(
        "
        reg {seen};
        integer {i};
        begin
            {seen} = 1'b0;
            for ({bits}) begin
                {first}
                {second}
            end
        end"
    ));
}

struct Verilog;

impl Dialect for Verilog {
    const IF: Option<[&'static str; 3]> = None;
    const HAS_SLICES: bool = true;
    const PARITY: Option<&'static str> = Some("^");

    fn constant(&self, word: &Word) -> Code {
        match word.to_u64() {
            Some(small @ ..2) if word.bits() > 4 => {
                Code::atom(format!("{}'d{small}", word.bits()), word.bits())
            }
            _ => Code::atom(literal(word), word.bits()),
        }
    }

    /// All operands are as wide as their operation, so no context widens an expression.
    fn operation(&self, op: &Op, operands: &[Code], width: usize) -> Code {
        let text = match *op {
            Op::Slice(low) if width == 1 => format!("{}[{low}]", operands[0]),
            Op::Slice(low) => format!("{}[{}:{low}]", operands[0], low + width - 1),
            Op::Concat => format!("{{{}}}", commas(operands.iter().rev())),
            _ => return Code::operation(op, operands, width),
        };
        Code::atom(text, width)
    }
}
