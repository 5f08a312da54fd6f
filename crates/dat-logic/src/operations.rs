//! The operations on values that Rust has no operator for.

use dashu_int::ops::BitTest;
use dat_core::{Natural, Word};

use crate::logic::{Logic, Op};
use crate::value::Value;

impl Value<'_> {
    /// One bit.
    pub fn bit(self, bit: usize) -> Self {
        self.slice(bit..bit + 1)
    }

    /// The bits below `at`, and the rest.
    pub fn split(self, at: usize) -> (Self, Self) {
        (self.slice(0..at), self.slice(at..self.width()))
    }

    /// One or more values side by side, the lowest first.
    pub fn concat(parts: &[Self]) -> Self {
        parts[0].apply(Op::Concat, parts, parts.iter().map(|part| part.width()).sum())
    }

    /// This value in the low bits and `high` above it.
    pub fn below(self, high: Self) -> Self {
        Self::concat(&[self, high])
    }

    /// The low `width` bits, with zeros above if it has fewer.
    pub fn resized(self, width: usize) -> Self {
        match width.checked_sub(self.width()) {
            Some(zeros @ 1..) => self.below(self.constant(&Word::zeros(zeros))),
            _ => self.slice(0..width),
        }
    }

    /// One bit: whether the two are equal.
    pub fn equals(self, other: Self) -> Self {
        self.combine(Op::Equal, other, 1)
    }

    /// One bit: whether this is `word`.
    pub fn is(self, word: &Word) -> Self {
        self.equals(self.constant(word))
    }

    /// One bit: whether every bit is 0.
    pub fn is_zero(self) -> Self {
        self.equals(self.number(0u8))
    }

    /// One bit: whether this is the smaller number.
    pub fn less(self, other: Self) -> Self {
        self.combine(Op::Less, other, 1)
    }

    /// One bit: whether this is below `bound`, which may be of any size.
    pub fn is_below(self, bound: &Natural) -> Self {
        if bound.bit_len() > self.width() {
            return self.flag(true);
        }
        self.less(self.number(bound.clone()))
    }

    /// `then` if this one bit is 1, and else `otherwise`.
    pub fn select(self, then: Self, otherwise: Self) -> Self {
        assert_eq!((self.width(), then.width()), (1, otherwise.width()), "a selection");
        self.apply(Op::Select, &[self, then, otherwise], then.width())
    }

    /// The low bits of the product.
    pub fn times(self, factor: &Natural) -> Self {
        match exact_log(factor) {
            Some(shift) => self << shift,
            None => self.combine(Op::Multiply, self.number(factor.clone()), self.width()),
        }
    }

    /// The quotient and the remainder, both as wide as this value. `divisor` must not be zero.
    pub fn divided_by(self, divisor: &Natural) -> (Self, Self) {
        assert!(!divisor.is_zero(), "a division by zero");
        if let Some(shift) = exact_log(divisor) {
            return (self >> shift, self & self.number(divisor - Natural::ONE));
        }
        if divisor.bit_len() > self.width() {
            return (self.number(0u8), self);
        }
        let quotient = self.combine(Op::Divide, self.number(divisor.clone()), self.width());
        (quotient, self - quotient.times(divisor))
    }

    /// What `function` gives for this value.
    pub fn through(self, function: &Logic) -> Self {
        Self::call(function, &[self])
    }

    /// What `function` gives for these values.
    pub fn call(function: &Logic, arguments: &[Self]) -> Self {
        let widths = arguments.iter().map(|value| value.width());
        assert!(widths.eq(function.inputs().iter().copied()), "a call of {}", function.name());
        arguments[0].apply(Op::Call(function.clone()), arguments, function.output())
    }
}

fn exact_log(number: &Natural) -> Option<usize> {
    number.trailing_zeros().filter(|zeros| zeros + 1 == number.bit_len())
}
