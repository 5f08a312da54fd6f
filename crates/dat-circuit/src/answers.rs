//! What is found out about a design.

use std::fmt;

use dat_diagram::Fork;
use dat_model::{Natural, SharedCounter, Word};

/// Signals by name, each with its value.
pub type Values = Vec<(String, Word)>;

/// Whether a design is a counter.
#[derive(Clone)]
pub enum Course {
    /// Each word that it can reach has one successor.
    Counter(SharedCounter),
    /// Some word has two.
    Branches(Branching),
}

/// A word with two successors.
#[derive(Debug, Clone)]
pub struct Branching {
    pub(crate) fork: Fork,
    pub(crate) inputs: Vec<String>,
}

impl fmt::Display for Branching {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fork { word, successors: [one, other] } = &self.fork;
        write!(f, "the design is not one counter: the word {word} can step to ")?;
        match [(one, other), (other, one)].into_iter().find(|(stays, _)| *stays == word) {
            Some((_, next)) => write!(f, "{next}, or stay for good")?,
            None => write!(f, "{one} or to {other}")?,
        }
        if self.inputs.is_empty() {
            return f.write_str(
                ". No input decides which, so `hold=NAME=VALUE` cannot help, but `select=SIGNAL` may",
            );
        }
        write!(f, ". To fix an input ({}), pass `hold=NAME=VALUE`", self.inputs.join(", "))
    }
}

/// A change of several bits at once.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Jump {
    /// The fewest steps from the start word before such a change.
    pub step: Natural,
    /// The word before it.
    pub from: Word,
    /// The word after it.
    pub to: Word,
    /// The free inputs in its clock.
    pub inputs: Values,
    /// The registers before it.
    pub state: Values,
    /// The free inputs in each clock from reset up to and with its own, unless those are many.
    pub trace: Option<Vec<Values>>,
}

impl fmt::Display for Jump {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { step, from, to, inputs, .. } = self;
        let bits: Vec<String> = (from ^ to).ones().map(|bit| bit.to_string()).collect();
        write!(f, "step {step}, from {from} to {to}, changes bits {}", bits.join(", "))?;
        if inputs.is_empty() { Ok(()) } else { write!(f, ", when {}", listed(inputs)) }
    }
}

/// What becomes of the states that reset does not reach.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Recovery {
    /// The number of states from which no inputs lead to one that it does.
    pub trapped: Natural,
    /// One of them, such as `q = 010`.
    pub example: Option<String>,
}

pub(crate) fn listed(values: &Values) -> String {
    values.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}
