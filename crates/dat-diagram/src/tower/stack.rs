//! The levels of a tower.

use dat_model::{Result, Word};

use super::level::Level;
use crate::diagram::{Diagram, Set};
use crate::predicate::{Predicate, Time};
use crate::relation::Relation;

/// Level 0 has the tree's step, and each further one the first returns of the one below.
#[derive(Debug, Clone)]
pub(super) struct Stack {
    pub(super) levels: Vec<Level>,
    /// The step above the last level.
    pub(super) top_step: Relation,
    /// The loop under `top_step`, in order.
    pub(super) top_words: Vec<Word>,
}

impl Stack {
    pub(super) fn new(step: Relation) -> Self {
        Self { levels: Vec::new(), top_step: step, top_words: Vec::new() }
    }

    pub(super) fn add_level(&mut self, diagram: &Diagram, bit: usize, value: bool) -> Result<()> {
        let (level, above) = Level::new(diagram, self.top_step.clone(), bit, value)?;
        self.levels.push(level);
        self.top_step = above;
        Ok(())
    }

    /// The bits that are not fixed below level `height`, in the order.
    pub(super) fn free_bits<'a>(
        &self,
        diagram: &'a Diagram,
        height: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + use<'a> {
        let mut is_free = vec![true; diagram.order().len()];
        self.levels[..height].iter().for_each(|level| is_free[level.bit] = false);
        diagram.order().iter().copied().filter(move |&bit| is_free[bit])
    }

    /// `words` as a set on level `height`, which does not speak of the bits fixed below it.
    pub(super) fn lift(
        &self,
        diagram: &Diagram,
        height: usize,
        words: &[Word],
    ) -> Result<Predicate> {
        words.iter().try_fold(diagram.none().0, |set, word| {
            let free = self.free_bits(diagram, height);
            let literals = free.map(|bit| (diagram.order.variable(bit, Time::Now), word.get(bit)));
            diagram.algebra.or(&set, &diagram.algebra.cube(literals))
        })
    }

    /// All the words that are passed in the steps from `words` on level `height`.
    pub(super) fn expand(&self, diagram: &Diagram, height: usize, words: Predicate) -> Result<Set> {
        let descend = |inside, level: &Level| {
            level.join(diagram, &inside, &level.excursions(&diagram.algebra, &inside)?)
        };
        self.levels[..height].iter().rev().try_fold(words, descend).map(Set)
    }

    pub(super) fn expand_words(
        &self,
        diagram: &Diagram,
        height: usize,
        words: &[Word],
    ) -> Result<Set> {
        self.expand(diagram, height, self.lift(diagram, height, words)?)
    }

    /// The words of the loop.
    pub(super) fn loop_words(&self, diagram: &Diagram) -> Result<Set> {
        self.expand_words(diagram, self.levels.len(), &self.top_words)
    }

    /// The words that lead into the loop. They are those that reach any one word of it.
    pub(super) fn basin(&self, diagram: &Diagram) -> Result<Set> {
        let mut upper = Self::new(self.top_step.clone());
        for bit in self.free_bits(diagram, self.levels.len()) {
            upper.add_level(diagram, bit, self.top_words[0].get(bit))?;
        }
        let descend = |inside, level: &Level| {
            level.join(diagram, &inside, &diagram.algebra.preimage(&level.enter, &inside)?)
        };
        self.levels.iter().chain(&upper.levels).rev().try_fold(diagram.all().0, descend).map(Set)
    }
}
