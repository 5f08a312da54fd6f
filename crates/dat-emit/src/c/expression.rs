//! Operations in C. Arithmetic on 8 and 16 bits happens in `int`, whose width is not assumed.

use dat_logic::Op;
use dat_model::Word;

use super::C;
use crate::code::{Code, Shape};
use crate::printer::commas;
use crate::schedule::Dialect;
use crate::software::{byte_literals, low_ones, type_bits};

pub(super) fn cast(code: &Code, bits: usize) -> Code {
    Code::new(format!("(uint{bits}_t){}", code.operand()), code.width, Shape::Prefixed)
}

/// Compilers doubt a bare `!` beside a bitwise operator.
fn bracketed(code: &Code) -> Code {
    if code.text.starts_with('!') { Code::atom(code.enclosed(), code.width) } else { code.clone() }
}

/// In its own type, where it may have been promoted to `int`.
pub(super) fn exact(code: Code) -> Code {
    match code.shape {
        Shape::Infix("==" | "!=" | "<" | ">=" | "&&" | "||") => code,
        Shape::Infix(_) if code.width <= 16 => cast(&code, type_bits(code.width)),
        _ => code,
    }
}

/// The same number, or its low bits, in the type for `width`.
pub(super) fn converted(code: &Code, width: usize) -> Code {
    match &code.constant {
        Some(word) => literal(&Word::from_limbs(width, word.limbs())),
        None if code.text.starts_with('!') && width <= 8 => bracketed(code).with_width(width),
        None if type_bits(code.width) == type_bits(width) => code.clone().with_width(width),
        None => cast(code, type_bits(width)).with_width(width),
    }
}

pub(super) fn literal(word: &Word) -> Code {
    let value = word.limbs()[0];
    let digits = if value < 10 { value.to_string() } else { format!("{value:#x}") };
    match type_bits(word.bits()) {
        bits @ 32.. => Code::atom(format!("UINT{bits}_C({digits})"), word.bits()),
        _ => Code::atom(digits, word.bits()),
    }
}

/// Drops the bits that an operation has carried past its width.
fn wrapped(code: Code) -> Code {
    if code.width == type_bits(code.width) {
        exact(code)
    } else {
        code.infix("&", &literal(&low_ones(code.width, code.width)))
    }
}

/// `width` bits from `low` up.
pub(super) fn slice(of: &Code, low: usize, width: usize) -> Code {
    let moved = converted(&of.shifted(">>", low), width);
    if low + width == of.width || width == type_bits(width) { moved } else { wrapped(moved) }
}

impl C<'_> {
    pub(super) fn type_of(&self, width: usize) -> String {
        if width > 64 {
            format!("{}_wide", self.name)
        } else {
            format!("uint{}_t", type_bits(width))
        }
    }
}

/// A constant for an initialiser.
pub(super) fn initialiser(word: &Word) -> String {
    if word.bits() > 64 {
        format!("{{{{{}}}}}", commas(byte_literals(word)))
    } else {
        format!("{:#x}", word.limbs()[0])
    }
}

impl Dialect for C<'_> {
    const IF: Option<[&'static str; 3]> = Some(["if (", ") {", "}"]);

    fn constant(&self, word: &Word) -> Code {
        if word.bits() <= 64 {
            return literal(word);
        }
        let in_full =
            || Code::atom(format!("({}_wide){}", self.name, initialiser(word)), word.bits());
        self.plan.wide.short_constant(word).unwrap_or_else(in_full)
    }

    fn operation(&self, op: &Op, operands: &[Code], width: usize) -> Code {
        if let Some(code) = self.plan.wide.operation(op, operands, width, converted) {
            return code;
        }
        let (a, b) = (&operands[0], &operands[operands.len() - 1]);
        let plain = || Code::operation(op, operands, width);
        match *op {
            Op::Slice(low) => slice(a, low, width),
            Op::Concat => Code::joined(operands, |part| converted(part, width)),
            Op::Not if width == 1 => a.negated(),
            Op::Not if width < type_bits(width) => a.infix("^", &literal(&low_ones(width, width))),
            Op::Not if width <= 16 => cast(&plain(), width),
            Op::And if width == 1 => a.infix("&&", b),
            Op::Or if width == 1 => a.infix("||", b),
            Op::Xor if width == 1 => bracketed(a).infix("^", &bracketed(b)),
            // Unsigned, because the product could overflow an `int`.
            Op::Multiply if width <= 16 => {
                let product = exact(a.clone()).infix("*", &Code::atom(format!("{b}u"), width));
                wrapped(cast(&product, type_bits(width)))
            }
            Op::ShiftUp(_) | Op::Add | Op::Subtract | Op::Multiply => wrapped(plain()),
            _ => plain(),
        }
    }

    fn stored(code: Code) -> Code {
        exact(code)
    }
}
