//! An expression as text, and the brackets that it needs.

use std::fmt::{self, Display};

use dat_logic::Op;
use dat_model::Word;

/// An expression in some language.
#[derive(Clone)]
pub(crate) struct Code {
    pub(crate) text: String,
    pub(crate) width: usize,
    pub(crate) shape: Shape,
    pub(crate) constant: Option<Word>,
    /// A better way to say the opposite than to put a `!` in front.
    pub(crate) negation: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// A name, a literal or a call.
    Atom,
    /// With an operator in front.
    Prefixed,
    /// With this operator at the top.
    Infix(&'static str),
}

impl Code {
    pub(crate) fn new(text: impl Into<String>, width: usize, shape: Shape) -> Self {
        Self { text: text.into(), width, shape, constant: None, negation: None }
    }

    pub(crate) fn atom(text: impl Into<String>, width: usize) -> Self {
        Self::new(text, width, Shape::Atom)
    }

    /// `op` with the operator of C, which the other languages mostly share. It may overflow `width`.
    pub(crate) fn operation(op: &Op, operands: &[Self], width: usize) -> Self {
        let (a, b) = (&operands[0], &operands[operands.len() - 1]);
        match *op {
            Op::ShiftUp(bits) => a.shifted("<<", bits),
            Op::ShiftDown(bits) => a.shifted(">>", bits),
            Op::Not => a.prefixed("~"),
            Op::And => a.infix("&", b),
            Op::Or => a.infix("|", b),
            Op::Xor => a.infix("^", b),
            Op::Add => a.infix("+", b),
            Op::Subtract => a.infix("-", b),
            Op::Multiply => a.infix("*", b),
            Op::Divide => a.infix("/", b),
            Op::Equal => a.compared(["==", "!="], b),
            Op::Less => a.compared(["<", ">="], b),
            Op::Select => {
                let text = format!("{} ? {} : {}", a.operand(), operands[1].operand(), b.operand());
                Self::new(text, width, Shape::Infix("?"))
            }
            _ => unreachable!("{op:?} has no operator"),
        }
    }

    /// In brackets, unless it is an atom.
    pub(crate) fn enclosed(&self) -> String {
        if self.shape == Shape::Atom { self.text.clone() } else { format!("({})", self.text) }
    }

    /// In brackets if it has an infix operator. No reader or linter has to recall a precedence.
    pub(crate) fn operand(&self) -> String {
        if matches!(self.shape, Shape::Infix(_)) { self.enclosed() } else { self.text.clone() }
    }

    pub(crate) fn prefixed(&self, operator: &str) -> Self {
        Self::new(format!("{operator}{}", self.enclosed()), self.width, Shape::Prefixed)
    }

    /// As wide as this operand.
    pub(crate) fn infix(&self, operator: &'static str, other: &Self) -> Self {
        let chains = ["&", "|", "^", "&&", "||", "and", "or", "xor"].contains(&operator);
        let [left, right] = [self, other].map(|code| match code.shape {
            Shape::Infix(inner) if chains && inner == operator => code.text.clone(),
            _ => code.operand(),
        });
        Self::new(format!("{left} {operator} {right}"), self.width, Shape::Infix(operator))
    }

    pub(crate) fn compared(&self, [operator, opposite]: [&'static str; 2], other: &Self) -> Self {
        let negation = Some(self.infix(opposite, other).text);
        Self { negation, ..self.infix(operator, other).with_width(1) }
    }

    pub(crate) fn shifted(&self, operator: &'static str, bits: usize) -> Self {
        if bits == 0 {
            self.clone()
        } else {
            self.infix(operator, &Self::atom(bits.to_string(), 0))
        }
    }

    pub(crate) fn with_width(self, width: usize) -> Self {
        Self { width, constant: None, negation: None, ..self }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.constant.as_ref().is_some_and(|word| word.ones().next().is_none())
    }

    /// The opposite of one bit, in C or Rust.
    pub(crate) fn negated(&self) -> Self {
        match &self.negation {
            Some(text) => Self::new(text, 1, Shape::Infix("!=")),
            None => self.prefixed("!"),
        }
    }

    /// `parts` side by side in one integer of C or Rust, to whose type `convert` brings each.
    pub(crate) fn joined(parts: &[Self], convert: impl Fn(&Self) -> Self) -> Self {
        let placed = Self::placed(parts).map(|(part, low)| convert(part).shifted("<<", low));
        placed.reduce(|all, part| all.infix("|", &part)).expect("some part is no constant")
    }

    /// Those of `parts` that are not zero, each with its lowest bit when all stand side by side.
    pub(crate) fn placed(parts: &[Self]) -> impl Iterator<Item = (&Self, usize)> {
        let lows =
            parts.iter().scan(0, |low, part| Some(std::mem::replace(low, *low + part.width)));
        parts.iter().zip(lows).filter(|(part, _)| !part.is_zero())
    }
}

impl Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}
