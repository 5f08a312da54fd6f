//! A counter as a step procedure, and the probe that it runs against.

use std::ops::Range;
use std::sync::Arc;

use dat_affine::Affine;
use dat_core::{Dat, Fraction, Limits, Natural, Node, Result, Word};
use dat_logic::{Logic, Medium, Role};

use crate::gates::Gates;

/// A counter that several owners can hold, as the combinators do.
pub type SharedCounter = Arc<dyn Counter>;

/// What a step procedure sees of the word: it hands out bits and takes writes.
///
/// A bit costs one read in a step, however often it is used, and a bit already written is free.
pub trait Probe {
    /// The current value of `bit`.
    fn read(&mut self, bit: usize) -> bool;

    /// Sets `bit`. This makes no rule if the step has read that same value there.
    fn write(&mut self, bit: usize, value: bool);

    /// Sets `bit`, and makes a rule even if it changes nothing, as the leaf of a given tree does.
    fn write_always(&mut self, bit: usize, value: bool);

    /// The value of `bit` if this step has read or written it. Costs no read.
    fn known(&self, bit: usize) -> Option<bool>;

    /// The lowest bit in `range` that this step has read or written.
    fn first_known(&self, mut range: Range<usize>) -> Option<usize> {
        range.find(|&bit| self.known(bit).is_some())
    }

    /// Promises that the rest of this step, its reads and its rules, depends only on `key`.
    ///
    /// The compiler then builds that rest once for each key, instead of once for each path.
    fn checkpoint(&mut self, _key: &[usize]) {}

    /// Inverts `bit` and returns its new value.
    fn flip(&mut self, bit: usize) -> bool {
        let value = !self.read(bit);
        self.write(bit, value);
        value
    }
}

/// A rule for stepping from each word to the next.
///
/// Only [`bits`](Self::bits) and [`step`](Self::step) are needed to compile, run and measure it.
/// The other methods offer what a construction has *proved* of itself, and are believed.
///
/// ```
/// use dat_model::{Counter, Probe};
///
/// struct Ripple(usize);
///
/// impl Counter for Ripple {
///     fn bits(&self) -> usize {
///         self.0
///     }
///
///     fn step(&self, probe: &mut dyn Probe) {
///         (0..self.0).find(|&bit| probe.flip(bit));
///     }
/// }
/// ```
pub trait Counter: Send + Sync {
    /// The width of a word.
    fn bits(&self) -> usize;

    /// Takes one step. What it does must depend only on what `probe` tells it.
    fn step(&self, probe: &mut dyn Probe);

    /// Free text that names the counter.
    fn name(&self) -> Option<String> {
        None
    }

    /// The word at step 0.
    fn start(&self) -> Word {
        Word::zeros(self.bits())
    }

    /// The number of steps until the start word returns, if known without walking.
    fn length(&self) -> Option<Natural> {
        None
    }

    /// The word before the start word, if known without walking.
    fn last(&self) -> Option<Word> {
        self.unrank(&(self.length()? - Natural::ONE))
    }

    /// The step at which `word` occurs, as far as a formula tells.
    fn rank(&self, _word: &Word) -> Rank {
        Rank::Unknown
    }

    /// The word at step `rank`, which is below the length, if a formula finds it.
    fn unrank(&self, _rank: &Natural) -> Option<Word> {
        None
    }

    /// A counter whose step undoes this one's, if the construction has one.
    ///
    /// It is asked only for its step, tree, [`proven`](Self::proven) figures and [`factors`](Self::factors).
    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(None)
    }

    /// The figures that follow from the construction. Work on them stays within `limits`.
    fn proven(&self, _limits: &Limits) -> Proven {
        Proven::default()
    }

    /// The two counters whose figures give this one's, if it is a composite.
    fn factors(&self) -> Option<Factors> {
        None
    }

    /// Builds the tree of [`step`](Self::step), if there is a faster way than forking at each read.
    fn build_tree(&self, _limits: &Limits) -> Option<Result<Dat>> {
        None
    }

    /// The explicit tree, if this counter is one.
    fn as_tree(&self) -> Option<&Dat> {
        None
    }

    /// Word-level logic for `role`, if the construction has some. No part of the API.
    #[doc(hidden)]
    fn logic(&self, _role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        Ok(None)
    }

    /// The bits whose inversion is known to move any word half a cycle on. No part of the API.
    #[doc(hidden)]
    fn half_mask(&self) -> Option<Word> {
        None
    }

    /// The step from every word as gates, with an input and an output for each bit. No part of the API.
    #[doc(hidden)]
    fn gates(&self) -> Option<&Gates> {
        None
    }

    /// The step from every word as a matrix and a constant, if it is one. No part of the API.
    #[doc(hidden)]
    fn affine(&self) -> Option<Affine> {
        None
    }

    /// Whether the project's tests prove its checkpoints, so that compiling need not check them. No part of the API.
    #[doc(hidden)]
    fn has_proved_checkpoints(&self) -> bool {
        false
    }

    /// How a message shows the key of one of its checkpoints. No part of the API.
    #[doc(hidden)]
    fn show_key(&self, key: &[usize]) -> String {
        format!("{key:?}")
    }
}

/// What a construction may ask of the compiler while it makes its offer.
pub trait Parts {
    /// What the logic will run on.
    fn medium(&self) -> Medium;

    /// The smallest logic for a counter that this one is made of, offered or found from its tree.
    fn function(&mut self, part: &SharedCounter, role: Role) -> Result<Logic>;

    /// The length of such a counter.
    fn length(&mut self, part: &SharedCounter) -> Result<Natural>;
}

/// What a formula says of a word's place in a code.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Rank {
    /// The word occurs at this step.
    At(Natural),
    /// The word is not in the code.
    Absent,
    /// There is no formula.
    Unknown,
}

impl Rank {
    /// Goes on from a known step, and passes any other answer through.
    #[must_use]
    pub fn and_then(self, next: impl FnOnce(Natural) -> Self) -> Self {
        if let Self::At(step) = self { next(step) } else { self }
    }
}

/// Exact figures over the steps of the cycle, as far as a construction knows them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proven {
    /// The most reads in a step.
    pub worst_reads: Option<usize>,
    /// The most writes in a step.
    pub worst_writes: Option<usize>,
    /// The mean reads in a step.
    pub average_reads: Option<Fraction>,
    /// The mean writes in a step.
    pub average_writes: Option<Fraction>,
}

/// A counter split in two: `fast` takes every step, and `slow` steps when `fast` returns to its start.
#[derive(Clone)]
#[non_exhaustive]
pub struct Factors {
    /// The counter in the low bits.
    pub slow: SharedCounter,
    /// The counter in the high bits.
    pub fast: SharedCounter,
    /// `fast` again, with the reads that tell whether a step has arrived at its start.
    pub watched: SharedCounter,
}

impl Factors {
    /// The factors with these fields.
    pub fn new(slow: SharedCounter, fast: SharedCounter, watched: SharedCounter) -> Self {
        Self { slow, fast, watched }
    }
}

impl Counter for Dat {
    fn bits(&self) -> usize {
        self.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let mut at = self.root();
        loop {
            match self.node(at) {
                Node::Read { bit, zero, one } => at = if probe.read(bit) { one } else { zero },
                Node::Leaf(rules) => {
                    return rules
                        .iter()
                        .for_each(|rule| probe.write_always(rule.bit(), rule.value()));
                }
            }
        }
    }

    fn name(&self) -> Option<String> {
        self.name().map(str::to_owned)
    }

    fn start(&self) -> Word {
        self.start().clone()
    }

    fn as_tree(&self) -> Option<&Dat> {
        Some(self)
    }
}
