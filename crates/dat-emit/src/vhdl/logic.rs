//! A function in VHDL. One bit is a `std_logic`, and more are an `unsigned`.

use dat_logic::{Body, Logic, Op, Primitive, Table};
use dat_model::Word;

use crate::code::{Code, Shape};
use crate::hardware::hex_digits;
use crate::library::{Library, parameters};
use crate::printer::{Printer, commas};
use crate::schedule::{Dialect, Schedule};

pub(super) const IEEE: &str = "library ieee;\nuse ieee.std_logic_1164.all;";

pub(super) fn vector(width: usize) -> String {
    format!("std_logic_vector({} downto 0)", width - 1)
}

/// For any kind of vector.
pub(super) fn bit_string(word: &Word) -> String {
    match word.bits() {
        ..=16 => format!("\"{word}\""),
        bits => format!("{bits}x\"{}\"", hex_digits(word)),
    }
}

fn literal(word: &Word) -> String {
    if word.bits() == 1 { format!("'{word}'") } else { bit_string(word) }
}

fn type_of(width: usize) -> String {
    if width == 1 { "std_logic".to_owned() } else { format!("unsigned({} downto 0)", width - 1) }
}

pub(super) fn define(out: &mut Printer, library: &Library, function: &Logic) {
    let head = |names: &[String]| {
        let typed = parameters(function, names, |name, bits| format!("{name} : {}", type_of(bits)));
        let kind = if function.output() == 1 { "std_logic" } else { "unsigned" };
        format!("function {}({}) return {kind} is", library.identifier(function), typed.join("; "))
    };
    out.paragraph(function.about());
    match function.body() {
        Body::Graph(graph) => {
            let schedule = Schedule::new(&Vhdl, library, function, graph, &[]);
            out.block(head(&schedule.parameters), "begin", |out| {
                for (width, names) in schedule.variables_by_width() {
                    out.statement(format!("variable {} : {};", commas(names), type_of(width)));
                }
            });
            out.indented(|out| {
                let answer = schedule.print(out, |name, value| format!("{name} := {value};"));
                out.statement(format_args!("return {answer};"));
            });
        }
        Body::Table(table) => {
            out.block(head(&["value".to_owned()]), "begin", |_| {});
            out.indented(|out| case(out, table));
        }
        Body::Primitive(primitive) => {
            out.line(head(&["value".to_owned()]));
            chain(out, *primitive, function.output());
        }
        Body::Tree(_) => unreachable!("hardware has a tree as gates"),
    }
    out.line("end function;");
}

fn case(out: &mut Printer, table: &Table) {
    out.block("case value is", "end case;", |out| {
        for (argument, answer) in &table.rows {
            out.line(format_args!("when {} => return {};", literal(argument), literal(answer)));
        }
        out.line(format_args!("when others => return {};", literal(&table.otherwise)));
    });
}

/// A primitive as a loop over the bits, which carries what it has `seen` of them.
fn chain(out: &mut Printer, primitive: Primitive, width: usize) {
    let bits = if primitive == Primitive::ParitiesFromTop { "range" } else { "reverse_range" };
    let [first, second] = match primitive {
        Primitive::LowestOne => {
            ["result(i) := value(i) and not seen;", "seen := seen or value(i);"]
        }
        _ => ["seen := seen xor value(i);", "result(i) := seen;"],
    };
    out.line(format_args!("    variable result : {};", type_of(width)));
    out.line("    variable seen : std_logic := '0';");
    out.text(&format!(
        "
        begin
            for i in value'{bits} loop
                {first}
                {second}
            end loop;
            return result;"
    ));
}

struct Vhdl;

impl Dialect for Vhdl {
    const IF: Option<[&'static str; 3]> = Some(["if ", " then", "end if;"]);
    const RETURNS_SELECTION: bool = false;
    const HAS_SLICES: bool = true;
    const PARITY: Option<&'static str> = Some("xor ");

    fn constant(&self, word: &Word) -> Code {
        Code::atom(literal(word), word.bits())
    }

    fn operation(&self, op: &Op, operands: &[Code], width: usize) -> Code {
        let (a, b) = (&operands[0], &operands[operands.len() - 1]);
        let atom = |text: String| Code::atom(text, width);
        match *op {
            Op::Slice(low) if width == 1 => atom(format!("{a}({low})")),
            Op::Slice(low) => atom(format!("{a}({} downto {low})", low + width - 1)),
            Op::Concat => {
                let parts: Vec<String> = operands.iter().rev().map(Code::operand).collect();
                atom(format!("unsigned'({})", parts.join(" & ")))
            }
            Op::ShiftUp(bits) => atom(format!("shift_left({a}, {bits})")),
            Op::ShiftDown(bits) => atom(format!("shift_right({a}, {bits})")),
            Op::Not => a.prefixed("not "),
            Op::And => a.infix("and", b),
            Op::Or => a.infix("or", b),
            Op::Xor => a.infix("xor", b),
            Op::Multiply => atom(format!("resize({}, {width})", a.infix("*", b))),
            Op::Equal => a.infix("?=", b).with_width(1),
            Op::Less => a.infix("?<", b).with_width(1),
            Op::Select => {
                Code::new(format!("{} when {a} else {b}", operands[1]), width, Shape::Infix("when"))
            }
            _ => Code::operation(op, operands, width),
        }
    }
}
