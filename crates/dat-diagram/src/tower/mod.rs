//! The tower of first returns: the words from the start on, as a set and in their order.

mod access;
mod backward;
mod climb;
mod level;
mod pivot;
mod stack;

use climb::Climb;
use dat_model::{Dat, Limits, Natural, Result};
use stack::Stack;

use crate::budget::unless_spent;
use crate::diagram::{Diagram, Set};
use crate::predicate::Time;
use crate::relation::Relation;

/// The words that a counter passes from its start: a cycle, or a tail and a loop.
#[derive(Debug)]
pub struct Tower {
    diagram: Diagram,
    /// Over a cycle from the start word. A lasso is closed by a step from its last word to the start.
    stack: Stack,
    /// Over the true loop.
    loop_stack: Stack,
    words: Set,
    loop_words: Set,
    tail: Natural,
    loop_length: Natural,
}

/// A tower in the making. It is built in turns, each of which keeps the levels of those before.
#[derive(Debug)]
pub struct Scaffold {
    climb: Climb,
    /// The words of the loop.
    looping: Option<Set>,
    /// For a lasso, the climb over its closed form.
    closed: Option<Climb>,
}

impl Scaffold {
    /// A scaffold with no level yet.
    pub fn new(diagram: &Diagram) -> Self {
        Self { climb: Climb::new(diagram, diagram.step.clone()), looping: None, closed: None }
    }

    /// A number that grows with each piece of work that it keeps.
    pub fn progress(&self) -> usize {
        let closing = self.closed.as_ref().map_or(0, |closed| 1 + closed.moves);
        1 + self.climb.moves + usize::from(self.looping.is_some()) + closing
    }

    /// Builds on the same `diagram`. After a limit it can be called again, and goes on.
    ///
    /// The tower's operations have no allowance to keep to.
    pub fn build(&mut self, diagram: &Diagram) -> Result<Tower> {
        let Self { climb, looping, closed } = self;
        climb.finish(diagram)?;
        let looping = match looping {
            Some(looping) => &*looping,
            None => looping.insert(climb.stack.loop_words(diagram)?),
        };
        let tail_words = diagram.minus(&climb.passed, looping)?;
        if !tail_words.is_empty() && closed.is_none() {
            let entry = diagram.and(&diagram.image(&tail_words)?, looping)?;
            let last = diagram.and(&diagram.preimage(&entry)?, looping)?;
            *closed = Some(Climb::new(diagram, diagram.step_to_start_from(&last)?));
        }
        closed.iter_mut().try_for_each(|closed| closed.finish(diagram))?;
        let tower = Tower {
            stack: closed.as_ref().unwrap_or(climb).stack.clone(),
            loop_stack: climb.stack.clone(),
            words: diagram.or(looping, &tail_words)?,
            loop_words: looping.clone(),
            tail: diagram.count(&tail_words)?,
            loop_length: diagram.count(looping)?,
            diagram: diagram.clone(),
        };
        tower.diagram.allow(u64::MAX);
        Ok(tower)
    }
}

impl Tower {
    /// The tower of `tree`, however much work it takes.
    pub fn new(tree: &Dat, limits: &Limits) -> Result<Self> {
        let diagram = Diagram::new(tree, limits)?;
        Scaffold::new(&diagram).build(&diagram)
    }

    /// The same, or `None` if it takes more than `work`.
    pub fn within(tree: &Dat, limits: &Limits, work: u64) -> Result<Option<Self>> {
        let Some(diagram) = Diagram::within(tree, limits, work)? else { return Ok(None) };
        unless_spent(Scaffold::new(&diagram).build(&diagram))
    }

    /// The step, and the algebra of this tower's sets.
    pub fn diagram(&self) -> &Diagram {
        &self.diagram
    }

    /// Puts other limits on all further work.
    pub fn set_limits(&mut self, limits: &Limits) {
        self.diagram.set_limits(limits);
    }

    /// The number of levels.
    pub fn height(&self) -> usize {
        self.stack.levels.len()
    }

    /// All words from the start on.
    pub fn words(&self) -> &Set {
        &self.words
    }

    /// The words of the loop, without those of the tail.
    pub fn loop_words(&self) -> &Set {
        &self.loop_words
    }

    /// The number of all words, which is the length if the start returns.
    pub fn word_count(&self) -> Natural {
        &self.tail + &self.loop_length
    }

    /// The steps before the loop.
    pub fn tail(&self) -> Natural {
        self.tail.clone()
    }

    /// The steps in the loop.
    pub fn loop_length(&self) -> Natural {
        self.loop_length.clone()
    }

    /// Whether the start word comes again.
    pub fn returns(&self) -> bool {
        self.tail.is_zero()
    }

    /// The words that are on the loop or lead into it.
    pub fn basin(&self) -> Result<Set> {
        self.loop_stack.basin(&self.diagram)
    }
}

impl Diagram {
    /// The step, but from `words` to the start word.
    fn step_to_start_from(&self, words: &Set) -> Result<Relation> {
        let algebra = &self.algebra;
        let to_start = algebra.retime(&self.word(self.start()).0, |_| Time::Next);
        algebra
            .or(&algebra.and(&words.0, &to_start)?, &algebra.and(&self.not(words).0, &self.step)?)
    }
}
