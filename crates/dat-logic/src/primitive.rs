//! Operations that a processor does by arithmetic, and hardware by a chain of gates.

use crate::logic::{Body, Logic, Primitive};
use crate::value::Value;

impl Value<'_> {
    /// One bit: whether the number of ones is odd.
    pub fn parity(self) -> Self {
        self.primitive(Primitive::Parity)
    }

    /// The lowest 1 alone, or zero.
    pub fn lowest_one(self) -> Self {
        self.primitive(Primitive::LowestOne)
    }

    /// In each bit, the parity of that bit and those above it.
    pub fn parities_from_top(self) -> Self {
        self.primitive(Primitive::ParitiesFromTop)
    }

    /// In each bit, the parity of that bit and those below it.
    pub fn parities_from_bottom(self) -> Self {
        self.primitive(Primitive::ParitiesFromBottom)
    }

    /// Each of them leaves a single bit as it is.
    fn primitive(self, primitive: Primitive) -> Self {
        if self.width() == 1 { self } else { self.through(&primitive.function(self.width())) }
    }
}

impl Primitive {
    fn name_and_about(self, width: usize) -> (String, &'static str) {
        let (name, about) = match self {
            Self::Parity => ("parity", "Whether the number of ones is odd."),
            Self::LowestOne => ("lowest_one", "The lowest 1 alone, or zero."),
            Self::ParitiesFromTop => {
                ("parities_down", "In each bit, the parity of that bit and those above it.")
            }
            Self::ParitiesFromBottom => {
                ("parities_up", "In each bit, the parity of that bit and those below it.")
            }
        };
        (format!("{name}{width}"), about)
    }

    fn function(self, width: usize) -> Logic {
        let (name, about) = self.name_and_about(width);
        let output = if self == Self::Parity { 1 } else { width };
        Logic::define(name, about.to_owned(), vec![width], output, Body::Primitive(self))
    }

    /// The same function by arithmetic on whole words.
    pub fn by_arithmetic(self, width: usize) -> Logic {
        let (name, about) = self.name_and_about(width);
        Logic::new(name, about, [width], |[value]| match self {
            Self::Parity => parity(value),
            Self::LowestOne => value & (value.number(0u8) - value),
            Self::ParitiesFromTop => doublings(width).fold(value, |sum, by| sum ^ sum >> by),
            Self::ParitiesFromBottom => doublings(width).fold(value, |sum, by| sum ^ sum << by),
        })
    }
}

/// The powers of two below `width`, the largest first.
fn doublings(width: usize) -> impl Iterator<Item = usize> {
    (0..width.next_power_of_two().ilog2()).rev().map(|power| 1 << power)
}

/// Folds down to a byte by halves, which a small processor has in separate registers.
fn parity(value: Value<'_>) -> Value<'_> {
    let fold = doublings(value.width()).fold(value, |sum, by| {
        if by < 8 {
            return sum ^ sum >> by;
        }
        let (low, high) = sum.split(by);
        low ^ high.resized(by)
    });
    fold.bit(0)
}

#[cfg(test)]
mod tests {
    use dat_core::Word;

    use super::Primitive::*;

    #[test]
    fn the_arithmetic_is_the_definition() {
        for primitive in [Parity, LowestOne, ParitiesFromTop, ParitiesFromBottom] {
            for bits in [2, 3, 8, 9, 17, 64, 65, 130] {
                let (defined, computed) = (primitive.function(bits), primitive.by_arithmetic(bits));
                for pattern in 0..512 {
                    let word = [Word::from_fn(bits, |bit| pattern >> (bit % 9) & 1 == 1)];
                    assert_eq!(computed.evaluate(&word), defined.evaluate(&word), "{primitive:?}");
                }
            }
        }
    }
}
