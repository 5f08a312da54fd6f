//! The bounds on a tree.

use std::fmt;

use dat_model::text::counted;
use dat_model::{Error, Limit, MAX_BITS, Result};

/// The formula has variables for each of the 3^bits subcubes, so no wider one can be built.
pub(crate) const MAX_ENCODED_BITS: usize = 12;

/// Bounds that a tree must meet. Its cycle starts at the zero word, unless a [`Question`](crate::Question) asks for more.
///
/// ```
/// let problem = dat_search::Problem::new(3, 2, 2).with_length(5);
/// assert_eq!(problem.to_string(), "5 words of 3 bits with at most 2 reads and 2 writes");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The width of a word.
    pub bits: usize,
    /// The most reads on any path.
    pub reads: usize,
    /// The most rules in any leaf. A rule counts even where it changes nothing.
    pub writes: usize,
    /// The number of words in the cycle, or `None` for all of them.
    pub length: Option<u64>,
    /// Whether to use the arguments that shrink the search. They never change the answer.
    pub reductions: bool,
    /// Whether a second tree, within the same bounds, must take each word of the cycle back.
    pub both: bool,
}

dat_model::setters!(Problem {
    with_reductions(reductions: bool);
    with_both(both: bool);
});

impl Problem {
    /// A cycle through all words of `bits` bits.
    pub fn new(bits: usize, reads: usize, writes: usize) -> Self {
        Self { bits, reads, writes, length: None, reductions: true, both: false }
    }

    /// A cycle through exactly `length` words.
    #[must_use]
    pub fn with_length(self, length: u64) -> Self {
        Self { length: Some(length), ..self }
    }

    /// Checks the numbers, and brings them into the range in which they make a difference.
    ///
    /// With `at_least`, any length from there up will do. `may_narrow` allows fewer bits.
    pub(crate) fn bounds(&self, at_least: Option<u64>, may_narrow: bool) -> Result<Bounds> {
        if self.bits == 0 {
            return Err(Error::invalid("a code needs at least 1 bit"));
        }
        if self.bits > MAX_BITS {
            return Err(Limit::Bits.into());
        }
        let words = 1u64.checked_shl(self.bits as u32);
        let shortest = self.length.or(at_least);
        match (shortest, words) {
            (Some(0), _) => return Err(Error::invalid("a cycle has at least 1 word")),
            (Some(length), Some(words)) if length > words => {
                let bits = self.bits;
                return Err(Error::invalid(format!(
                    "the length {length} is more than the {words} words of width {bits}"
                )));
            }
            _ => {}
        }
        let bits = match shortest {
            Some(length) if self.reductions && may_narrow => self.useful_bits(length),
            _ => self.bits,
        };
        if bits > MAX_ENCODED_BITS {
            return Err(
                Limit::Other { what: "bits in a search", max: MAX_ENCODED_BITS as u64 }.into()
            );
        }
        Ok(Bounds {
            bits,
            reads: self.reads.min(bits),
            writes: self.writes.min(bits),
            shortest: shortest.map_or(1 << bits, |length| length as usize),
            longest: self.length.map_or(1 << bits, |length| length as usize),
            path: false,
            reductions: self.reductions,
            both: self.both,
        })
    }

    /// A width that has a tree, and an equally cheap one, whenever `self.bits` has.
    ///
    /// Drop each read that sends the whole cycle one way. At most min(length, 2^reads) leaves
    /// remain, so one fewer bits than that are read. Drop the other bits too: each holds a constant
    /// or what the last leaf to set it chose, so it repeats when the read bits do, and the length
    /// stays. A backward tree may read as many others. The result is kept wide enough to hold
    /// `shortest` words.
    fn useful_bits(&self, shortest: u64) -> usize {
        let leaves = self.length.unwrap_or(u64::MAX).min(1 << self.reads.min(63));
        let needed = u64::from(u64::BITS - (shortest - 1).leading_zeros());
        let read = (leaves - 1).saturating_mul(1 + u64::from(self.both));
        read.max(needed).clamp(1, self.bits as u64) as usize
    }

    /// What follows the number of words in a description.
    pub(crate) fn without_length(&self) -> String {
        format!(
            "of {} with at most {} and {}{}",
            counted(self.bits, "bit"),
            counted(self.reads, "read"),
            counted(self.writes, "write"),
            if self.both { " in both directions" } else { "" },
        )
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self.length.map_or("all words".to_owned(), |length| counted(length, "word"));
        write!(f, "{words} {}", self.without_length())
    }
}

/// A [`Problem`] that is small enough to encode, with `reads` and `writes` at most `bits`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) bits: usize,
    pub(crate) reads: usize,
    pub(crate) writes: usize,
    /// The fewest words, and the most.
    pub(crate) shortest: usize,
    pub(crate) longest: usize,
    pub(crate) path: bool,
    pub(crate) reductions: bool,
    pub(crate) both: bool,
}

impl Bounds {
    pub(crate) fn words(&self) -> usize {
        1 << self.bits
    }

    pub(crate) fn is_full(&self) -> bool {
        self.shortest == self.words()
    }

    /// Whether leaves may be taken to flip bits that they have read, and no others.
    ///
    /// A step of a full cycle is a permutation. A leaf that set an unread bit would send two words
    /// to one, and a rule that sets a read bit to the value it has can be dropped.
    pub(crate) fn leaves_only_flip(&self) -> bool {
        self.reductions && self.is_full() && !self.path
    }
}
