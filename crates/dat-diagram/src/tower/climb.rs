//! Finding the levels of a tower, one at a time.

use dat_model::{Result, Word};

use super::pivot::busiest_bit;
use super::stack::Stack;
use crate::diagram::{Diagram, Set};
use crate::relation::Relation;

/// The steps taken one by one on each level, to find the end of the climb.
const TRIAL_STEPS: usize = 32;

/// The way to the loop that a step leads into from a start word.
#[derive(Debug)]
pub(super) struct Climb {
    pub(super) stack: Stack,
    /// All the words before `from`. Some may be on the loop.
    pub(super) passed: Set,
    /// The moves up, down and along that it has finished.
    pub(super) moves: usize,
    from: Word,
    /// Whether the last move was down a level, which `from` never returns to.
    has_fallen: bool,
}

/// How a trial ends.
enum Ending {
    /// It comes again to its word with this index.
    Repeats(usize),
    /// The last word never returns to this level.
    Leaves,
    Open,
}

impl Climb {
    pub(super) fn new(diagram: &Diagram, step: Relation) -> Self {
        let from = diagram.start().clone();
        Self { stack: Stack::new(step), passed: diagram.none(), moves: 0, from, has_fallen: false }
    }

    /// Climbs until the stack has the loop. After a limit it can be called again, and goes on.
    pub(super) fn finish(&mut self, diagram: &Diagram) -> Result<()> {
        while self.stack.top_words.is_empty() {
            let (mut words, ending) = self.trial(diagram)?;
            match ending {
                Ending::Repeats(index) => {
                    self.pass(diagram, &words[..=index])?;
                    self.stack.top_words = words.split_off(index);
                }
                Ending::Leaves => {
                    self.pass(diagram, &words)?;
                    self.stack.top_step =
                        self.stack.levels.pop().expect("every word has a step").step;
                }
                // To climb again from the same word would lead to the same fall.
                Ending::Open if self.has_fallen => self.pass(diagram, &words)?,
                Ending::Open => {
                    let bit = busiest_bit(diagram, &self.stack, &words);
                    self.stack.add_level(diagram, bit, self.from.get(bit))?;
                }
            }
            self.has_fallen = matches!(ending, Ending::Leaves);
            self.moves += 1;
        }
        Ok(())
    }

    fn trial(&self, diagram: &Diagram) -> Result<(Vec<Word>, Ending)> {
        let mut words = vec![self.from.clone()];
        while words.len() <= TRIAL_STEPS {
            let Some(next) = diagram.follow(&self.stack.top_step, &words[words.len() - 1])? else {
                return Ok((words, Ending::Leaves));
            };
            if let Some(index) = words.iter().position(|word| *word == next) {
                return Ok((words, Ending::Repeats(index)));
            }
            words.push(next);
        }
        Ok((words, Ending::Open))
    }

    /// Moves on to the last of a trial's `words`.
    fn pass(&mut self, diagram: &Diagram, words: &[Word]) -> Result<()> {
        if let [behind @ .., last] = words
            && !behind.is_empty()
        {
            let behind = self.stack.expand_words(diagram, self.stack.levels.len(), behind)?;
            self.passed = diagram.or(&self.passed, &behind)?;
            self.from.clone_from(last);
        }
        Ok(())
    }
}
