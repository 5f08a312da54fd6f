//! The traced stepper.

use dat_model::{Counter, NodeId, Result, Rule, SharedCounter, Word};

use crate::held::Held;
use crate::recorder::{Recorder, Trace};

/// All that happens in one step.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The word before the step.
    pub word: Word,
    /// The bits that were read, in order, with their values.
    pub reads: Vec<(usize, bool)>,
    /// The leaf that was reached, if the counter is an explicit tree.
    pub leaf: Option<NodeId>,
    /// The rules that were applied, sorted by bit.
    pub writes: Vec<Rule>,
    /// The word after the step.
    pub next: Word,
}

/// An endless iterator over the steps of a counter. It needs no stored tree.
///
/// It panics if a procedure names a bit past its width, which [`compile`](crate::compile) reports as an error.
pub struct Stepper<'a> {
    counter: Held<'a>,
    recorder: Recorder,
    word: Word,
}

impl Stepper<'static> {
    /// Begins at the start word, and keeps `counter`: it can be stored, or sent to another thread.
    pub fn owning(counter: SharedCounter) -> Self {
        Self::holding(Held::Owned(counter))
    }
}

impl<'a> Stepper<'a> {
    /// Begins at the start word.
    pub fn new(counter: &'a dyn Counter) -> Self {
        Self::holding(Held::Borrowed(counter))
    }

    /// Begins at `word`, which need not be in the code.
    pub fn from_word(counter: &'a dyn Counter, word: Word) -> Result<Self> {
        let mut stepper = Self::new(counter);
        stepper.seek(&word)?;
        Ok(stepper)
    }

    /// Takes the next step from `word`, which need not be in the code.
    pub fn seek(&mut self, word: &Word) -> Result<()> {
        word.expect_bits(self.counter.bits())?;
        self.word.clone_from(word);
        Ok(())
    }

    fn holding(counter: Held<'a>) -> Self {
        Self { recorder: Recorder::new(counter.bits()), word: counter.start(), counter }
    }
}

impl Iterator for Stepper<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let word = self.word.clone();
        self.recorder.step(&*self.counter, &mut self.word);
        let Trace { reads, rules: writes } = self.recorder.trace();
        let leaf = self.counter.as_tree().and_then(|tree| tree.path(&word).last());
        Some(Step { word, reads, leaf, writes, next: self.word.clone() })
    }
}
