//! Word-level logic: the form that a counter takes on its way to source code. No part of the API.
//!
//! A construction offers its [`Logic`] for each [`Role`] through `Counter::logic`. Every function
//! is total, so that no input can make the emitted code misbehave.
//!
//! ```
//! use dat_core::Word;
//! use dat_logic::Logic;
//!
//! let gray = Logic::new("gray4", "The word at a step.", [4], |[rank]| rank ^ rank >> 1);
//! assert_eq!(gray.evaluate(&[Word::from_u64(4, 9)]).to_string(), "1101");
//! ```

mod build;
mod draft;
mod evaluate;
mod logic;
mod operations;
mod primitive;
mod value;

pub use build::rank_bits;
pub use logic::{Body, Graph, Id, Logic, Op, Primitive, Table, WordGate};
pub use value::Value;

/// What a function of one argument does for a counter. A rank is [`rank_bits`] wide.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// The word that `Counter::step` gives, from *every* word, in the cycle or not.
    Next,
    /// The word before a word of the cycle.
    Previous,
    /// The step of a word of the cycle.
    Rank,
    /// The word at a step below the length.
    Unrank,
    /// One bit: whether a word is in the cycle.
    Valid,
}

impl Role {
    /// Every role.
    pub const ALL: [Self; 5] = [Self::Next, Self::Previous, Self::Rank, Self::Unrank, Self::Valid];

    /// With next and previous exchanged if `is_backward`. That is right only for a code of all words.
    #[must_use]
    pub fn directed(self, is_backward: bool) -> Self {
        match self {
            Self::Next if is_backward => Self::Previous,
            Self::Previous if is_backward => Self::Next,
            _ => self,
        }
    }

    /// Whether it goes from a word to a word.
    pub fn is_step(self) -> bool {
        matches!(self, Self::Next | Self::Previous)
    }

    /// What follows the counter's name in emitted code.
    pub fn name(self) -> &'static str {
        match self {
            Self::Next => "next",
            Self::Previous => "previous",
            Self::Rank => "rank",
            Self::Unrank => "unrank",
            Self::Valid => "valid",
        }
    }
}

/// What the logic will run on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    /// Each call of a function is a copy of it, and both sides of a selection are built.
    Hardware,
    /// A function is stored once, and only the selected side runs.
    Software,
}
