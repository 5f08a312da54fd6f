//! Operations in Rust, where one bit is a `bool`.

use dat_logic::Op;
use dat_model::Word;

use super::Rust;
use crate::code::{Code, Shape};
use crate::printer::commas;
use crate::schedule::Dialect;
use crate::software::{byte_literals, low_ones, type_bits};

pub(super) fn type_of(width: usize) -> String {
    match width {
        1 => "bool".to_owned(),
        65.. => "Wide".to_owned(),
        _ => format!("u{}", type_bits(width)),
    }
}

/// A literal with its digits in groups of four.
pub(super) fn hex(value: u64, digits: usize) -> String {
    let digits = format!("{value:0digits$x}");
    let groups: Vec<_> = digits.as_bytes().rchunks(4).rev().map(String::from_utf8_lossy).collect();
    format!("0x{}", groups.join("_"))
}

pub(super) fn literal(word: &Word) -> Code {
    let text = match word.limbs()[0] {
        value if word.bits() == 1 => (value == 1).to_string(),
        value @ ..10 => value.to_string(),
        value => hex(value, 1),
    };
    Code { constant: Some(word.clone()), ..Code::atom(text, word.bits()) }
}

/// The same, with a type that does not have to be inferred.
fn typed(code: &Code) -> Code {
    match &code.constant {
        Some(_) if (2..=64).contains(&code.width) => {
            Code::atom(format!("{}_{}", code.text, type_of(code.width)), code.width)
        }
        _ => code.clone(),
    }
}

/// The same number, or its low bits, in the type for `width`. For a `bool`, whether it is not 0.
pub(super) fn converted(code: &Code, width: usize) -> Code {
    let kind = type_of(width);
    match &code.constant {
        _ if width == 1 => code.compared(["!=", "=="], &Code::atom("0", 0)),
        Some(word) => typed(&literal(&Word::from_limbs(width, word.limbs()))),
        None if type_of(code.width) == kind => code.clone().with_width(width),
        None => Code::new(format!("{} as {kind}", code.operand()), width, Shape::Infix("as")),
    }
}

/// Drops the bits that an operation has carried past its width.
fn wrapped(code: Code) -> Code {
    let width = code.width;
    if width == type_bits(width) {
        code
    } else {
        code.infix("&", &literal(&low_ones(width, width)))
    }
}

/// `width` bits from `low` up.
pub(super) fn slice(of: &Code, low: usize, width: usize) -> Code {
    if width == 1 {
        return converted(&of.infix("&", &Code::atom("1", 0).shifted("<<", low)), 1);
    }
    let moved = converted(&of.shifted(">>", low), width);
    if low + width == of.width { moved } else { wrapped(moved) }
}

impl Rust<'_> {
    /// A constant for a table.
    pub(super) fn initialiser(&self, word: &Word) -> String {
        if word.bits() <= 64 {
            return literal(word).text;
        }
        let bytes =
            byte_literals(word).chain(std::iter::repeat("0".to_owned())).take(self.plan.wide.bytes);
        format!("[{}]", commas(bytes))
    }
}

impl Dialect for Rust<'_> {
    const IF: Option<[&'static str; 3]> = Some(["if ", " {", "}"]);

    fn constant(&self, word: &Word) -> Code {
        if word.bits() <= 64 {
            return literal(word);
        }
        let in_full = || Code::atom(self.initialiser(word), word.bits());
        self.plan.wide.short_constant(word).unwrap_or_else(in_full)
    }

    fn operation(&self, op: &Op, operands: &[Code], width: usize) -> Code {
        if let Some(code) = self.plan.wide.operation(op, operands, width, converted) {
            return code;
        }
        let (a, b) = (&operands[0], &operands[operands.len() - 1]);
        let method = |of: &Code, name: &str, argument: &str| {
            let text = format!("{}.wrapping_{name}({argument})", typed(of).enclosed());
            wrapped(Code::atom(text, width))
        };
        match *op {
            Op::Slice(low) => slice(a, low, width),
            Op::Concat => Code::joined(operands, |part| converted(part, width)),
            Op::ShiftUp(bits) => wrapped(a.shifted("<<", bits)),
            Op::Not if width == 1 => a.negated(),
            Op::Not => wrapped(a.prefixed("!")),
            Op::And if width == 1 => a.infix("&&", b),
            Op::Or if width == 1 => a.infix("||", b),
            Op::Add => method(a, "add", &b.text),
            Op::Subtract if a.is_zero() => method(b, "neg", ""),
            Op::Subtract => method(a, "sub", &b.text),
            Op::Multiply => method(a, "mul", &b.text),
            Op::Select => {
                let text = format!("if {a} {{ {} }} else {{ {b} }}", typed(&operands[1]));
                Code::new(text, width, Shape::Infix("if"))
            }
            _ => Code::operation(op, operands, width),
        }
    }
}
