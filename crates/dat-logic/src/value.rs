//! A value in a function that is being built, which is simplified as it is made.
//!
//! Mismatched widths are a fault of the construction, and panic.

use std::cell::RefCell;
use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Range, Shl, Shr, Sub};

use dat_core::{Natural, Word};

use crate::draft::Draft;
use crate::evaluate::compute;
use crate::logic::{Body, Graph, Id, Logic, Op, WordGate};

/// A word inside a function that is being built. It has `! & | ^ + - << >>`, which keep its width.
#[derive(Clone, Copy)]
#[must_use]
pub struct Value<'g> {
    draft: &'g RefCell<Draft>,
    pub(crate) id: Id,
}

impl<'g> Value<'g> {
    pub(crate) fn new(draft: &'g RefCell<Draft>, op: Op, operands: &[Self], width: usize) -> Self {
        assert!(width > 0, "a value has at least one bit");
        let gate =
            WordGate { op, operands: operands.iter().map(|value| value.id).collect(), width };
        Self { draft, id: draft.borrow_mut().intern(gate) }
    }

    /// An operation in this value's function, or something simpler that equals it.
    pub(crate) fn apply(self, op: Op, operands: &[Self], width: usize) -> Self {
        simplified(&op, operands, width)
            .unwrap_or_else(|| Self::new(self.draft, op, operands, width))
    }

    pub(crate) fn combine(self, op: Op, other: Self, width: usize) -> Self {
        assert_eq!(self.width(), other.width(), "the operands of {op:?}");
        self.apply(op, &[self, other], width)
    }

    /// Looks at the gate that makes this value. `look` must not build anything.
    fn inspect<T>(self, look: impl FnOnce(&WordGate) -> T) -> T {
        look(self.draft.borrow().graph.gate(self.id))
    }

    fn operand(self, index: usize) -> Self {
        Self { id: self.inspect(|gate| gate.operands[index]), ..self }
    }

    /// The number of bits.
    pub fn width(self) -> usize {
        self.inspect(|gate| gate.width)
    }

    /// Whether the two are one gate.
    pub fn is_same(self, other: Self) -> bool {
        self.id == other.id
    }

    /// The gates that its function has so far.
    pub fn gates_so_far(self) -> usize {
        self.draft.borrow().graph.gates().len()
    }

    /// The same value, which the code will hold in a variable. `name` is no keyword of any language.
    pub fn named(self, name: impl Into<String>) -> Self {
        self.draft.borrow_mut().graph.names.entry(self.id).or_insert(name.into());
        self
    }

    /// A constant in the same function, as wide as `word`.
    pub fn constant(self, word: &Word) -> Self {
        Self::new(self.draft, Op::Constant(Box::new(word.clone())), &[], word.bits())
    }

    /// A constant as wide as this value: the low bits of `number`.
    pub fn number(self, number: impl Into<Natural>) -> Self {
        self.constant(&Word::from_natural(self.width(), &number.into()))
    }

    /// A constant of one bit.
    pub fn flag(self, value: bool) -> Self {
        self.constant(&Word::from_u64(1, value.into()))
    }

    /// The bits in `range`, which must not be empty.
    pub fn slice(self, range: Range<usize>) -> Self {
        assert!(range.end <= self.width(), "bits {range:?} of {}", self.width());
        self.apply(Op::Slice(range.start), &[self], range.len())
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $op:ident),*) => {$(
        impl $operator for Value<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.combine(Op::$op, other, self.width())
            }
        }
    )*};
}

operators!(BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor, Add add Add, Sub sub Subtract);

impl Not for Value<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self.apply(Op::Not, &[self], self.width())
    }
}

impl Shl<usize> for Value<'_> {
    type Output = Self;

    fn shl(self, bits: usize) -> Self {
        self.apply(Op::ShiftUp(bits), &[self], self.width())
    }
}

impl Shr<usize> for Value<'_> {
    type Output = Self;

    fn shr(self, bits: usize) -> Self {
        self.apply(Op::ShiftDown(bits), &[self], self.width())
    }
}

/// Something simpler that equals `op` of `operands`, of which there is at least one.
///
/// These identities keep small cases free of idle operations, which linters would flag. The printers
/// rely on them: single bits meet only `! & | ^` and selections of non-constants.
fn simplified<'g>(op: &Op, operands: &[Value<'g>], width: usize) -> Option<Value<'g>> {
    let (a, b) = (operands[0], operands[operands.len() - 1]);
    if let Some(numbers) = operands.iter().map(|&value| number(value)).collect::<Option<Vec<_>>>() {
        let operands: Vec<_> = numbers.iter().zip(operands).map(|(n, v)| (n, v.width())).collect();
        return Some(a.constant(&Word::from_natural(width, &compute(op, &operands, width))));
    }
    let is_same = a.is_same(b);
    Some(match *op {
        Op::Slice(_) | Op::Concat if a.width() == width => a,
        Op::Slice(low) => return slice(a, low, width),
        Op::ShiftUp(0) | Op::ShiftDown(0) => a,
        Op::ShiftUp(bits) | Op::ShiftDown(bits) if bits >= width => a.number(0u8),
        Op::Not if is(a, &Op::Not) => a.operand(0),
        Op::And | Op::Or | Op::Xor | Op::Add | Op::Equal if number(a).is_some() => {
            a.apply(op.clone(), &[b, a], width)
        }
        Op::And | Op::Or if is_same => a,
        Op::Xor | Op::Subtract if is_same => a.number(0u8),
        Op::Or | Op::Xor | Op::Add | Op::Subtract if is_all(b, false) => a,
        Op::And | Op::Multiply if is_all(b, false) => b,
        Op::And if is_all(b, true) => a,
        Op::Or if is_all(b, true) => b,
        Op::Xor if is_all(b, true) => !a,
        Op::Xor if is(a, &Op::Not) => !(a.operand(0) ^ b),
        Op::Xor if is(b, &Op::Not) => !(a ^ b.operand(0)),
        Op::Add | Op::Subtract if width == 1 => a ^ b,
        Op::Multiply if width == 1 => a,
        Op::Equal if is_same => a.flag(true),
        Op::Less if is_same || is_all(b, false) || is_all(a, true) => a.flag(false),
        Op::Equal if a.width() == 1 => !(a ^ b),
        Op::Less if a.width() == 1 => !a & b,
        Op::Select => return select(a, operands[1], b),
        Op::Call(ref function) => return inlined(function, operands),
        _ => return None,
    })
}

pub(crate) fn number(value: Value) -> Option<Natural> {
    value.inspect(|gate| gate.constant().map(Word::to_natural))
}

fn is_all(value: Value, bit: bool) -> bool {
    let ones = |word: &Word| word.ones().count() == if bit { word.bits() } else { 0 };
    value.inspect(|gate| gate.constant().is_some_and(ones))
}

fn is(value: Value, op: &Op) -> bool {
    value.inspect(|gate| gate.op == *op)
}

/// A slice of a slice, or one that lies within one part of a concatenation.
fn slice(of: Value<'_>, mut low: usize, width: usize) -> Option<Value<'_>> {
    let (op, operands) = of.inspect(|gate| (gate.op.clone(), gate.operands.len()));
    match op {
        Op::Slice(offset) => return Some(of.operand(0).slice(offset + low..offset + low + width)),
        Op::Concat => {}
        _ => return None,
    }
    for part in (0..operands).map(|index| of.operand(index)) {
        if low + width <= part.width() {
            return Some(part.slice(low..low + width));
        }
        low = low.checked_sub(part.width())?;
    }
    None
}

fn select<'g>(condition: Value<'g>, then: Value<'g>, otherwise: Value<'g>) -> Option<Value<'g>> {
    let is_bit = |value: Value, bit| value.width() == 1 && is_all(value, bit);
    Some(match () {
        () if is_all(condition, true) || then.is_same(otherwise) => then,
        () if is_all(condition, false) => otherwise,
        () if is_bit(then, true) => condition | otherwise,
        () if is_bit(then, false) => !condition & otherwise,
        () if is_bit(otherwise, true) => !condition | then,
        () if is_bit(otherwise, false) => condition & then,
        _ => return None,
    })
}

/// A function of at most one operation is not worth its name.
fn inlined<'g>(function: &Logic, arguments: &[Value<'g>]) -> Option<Value<'g>> {
    let Body::Graph(graph) = function.body() else { return None };
    if graph.gates().iter().filter(|gate| !gate.operands.is_empty()).nth(1).is_some() {
        return None;
    }
    Some(copied(graph, arguments, |_, _| None))
}

/// What `graph` makes of `arguments`, built anew, with what `known` gives in place of an operation.
pub(crate) fn copied<'g>(
    graph: &Graph,
    arguments: &[Value<'g>],
    known: impl Fn(&Op, &[Value<'g>]) -> Option<Value<'g>>,
) -> Value<'g> {
    let mut copies: Vec<Value> = Vec::new();
    for gate in graph.gates() {
        let operands: Vec<_> = gate.operands.iter().map(|&id| copies[id as usize]).collect();
        copies.push(match &gate.op {
            Op::Input(index) => arguments[*index],
            Op::Constant(word) => arguments[0].constant(word),
            op => known(op, &operands)
                .unwrap_or_else(|| arguments[0].apply(op.clone(), &operands, gate.width)),
        });
    }
    copies[graph.result() as usize]
}
