//! Whether each word of a design has one successor, and which.

use biodivine_lib_bdd::op_function;
use dat_model::gates::{Builder, Gates, Wire};
use dat_model::{Result, Word};

use super::Machine;
use super::reach::Direction;
use crate::predicate::{Predicate, Time};

/// What follows each word that a design can reach.
#[derive(Debug, Clone)]
pub enum Successors {
    /// One word, which these gates give.
    One(Gates),
    /// More than one, after some word.
    Several(Fork),
}

/// A word with two successors. One is the word itself if the design can stop there for good.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fork {
    /// The word.
    pub word: Word,
    /// Two of its successors.
    pub successors: [Word; 2],
}

impl Machine {
    /// The step from word to word, if there is just one.
    pub fn successors(&self) -> Result<Successors> {
        let kept = self.near.get().cloned();
        let near = kept.map_or_else(|| self.near(&self.algebra().constant(false)), Ok)?;
        // A fork among some of the reachable states is one, and so is the lack of any in a bound.
        if !near.is_all
            && let Err(fork) = self.next_bits(&self.steps_from(&near.states)?)?
        {
            return Ok(Successors::Several(fork));
        }
        let bound = self.bound()?;
        match self.successors_in(&bound)? {
            Successors::Several(_) if near.is_all => self.successors_in(&near.states),
            Successors::Several(_) => self.successors_in(&self.reached(&bound)?),
            one => Ok(one),
        }
    }

    fn successors_in(&self, states: &Predicate) -> Result<Successors> {
        let algebra = self.algebra();
        let waits = algebra.and(&self.waits, states)?;
        let lively = self.spread(self.sources(&self.changes)?, &waits, Direction::Back)?;
        let stops = self.words_of(&waits, &algebra.not(&lively))?;
        Ok(match self.next_bits(&algebra.or(&self.steps_from(states)?, &stops)?)? {
            Ok(next) => Successors::One(self.gates_of(&next)?),
            Err(fork) => Successors::Several(fork),
        })
    }

    fn steps_from(&self, states: &Predicate) -> Result<Predicate> {
        self.words_of(&self.changes, states)
    }

    /// The `moves` from `states`, as a relation between words.
    fn words_of(&self, moves: &Predicate, states: &Predicate) -> Result<Predicate> {
        let mut is_hidden = vec![true; self.diagram.bits()];
        self.word.iter().for_each(|&bit| is_hidden[bit] = false);
        self.algebra().product(moves, states, |variable| is_hidden[self.bit_of(variable)])
    }

    /// Each bit of the one word that `steps` lead to. A word that they lead nowhere from stays.
    fn next_bits(&self, steps: &Predicate) -> Result<Result<Vec<Predicate>, Fork>> {
        let (algebra, mut next) = (self.algebra(), Vec::new());
        for &bit in &self.word {
            let is_set = algebra.literal(self.diagram.order.variable(bit, Time::Now));
            let to_one = algebra.preimage(steps, &is_set)?;
            let to_zero = algebra.preimage(steps, &algebra.not(&is_set))?;
            let both = algebra.and(&to_zero, &to_one)?;
            if !both.is_false() {
                return self.fork(steps, &self.example(&both)[0], &is_set).map(Err);
            }
            next.push(algebra.or(&to_one, &algebra.minus(&is_set, &to_zero)?)?);
        }
        Ok(Ok(next))
    }

    fn fork(&self, steps: &Predicate, state: &Word, is_set: &Predicate) -> Result<Fork> {
        let algebra = self.algebra();
        let after = algebra.image(steps, &self.only(state))?;
        let sides = [algebra.minus(&after, is_set)?, algebra.and(&after, is_set)?];
        let successors = sides.map(|side| self.word_in(&self.example(&side)[0]));
        Ok(Fork { word: self.word_in(state), successors })
    }

    /// A selection for each node, of a next bit or of whether it changes, whichever has fewer.
    fn gates_of(&self, next: &[Predicate]) -> Result<Gates> {
        let (algebra, mut builder) = (self.algebra(), Builder::new(self.word.len()));
        let mut inputs = vec![Wire::FALSE; self.diagram.bits()];
        self.word.iter().zip(builder.inputs()).for_each(|(&bit, wire)| inputs[bit] = wire);
        let mut outputs = Vec::new();
        for (&bit, next) in self.word.iter().zip(next) {
            let now = algebra.literal(self.diagram.order.variable(bit, Time::Now));
            let changes = algebra.combine(next, &now, op_function::xor)?;
            let (source, base) = if changes.size() < next.size() {
                (&changes, inputs[bit])
            } else {
                (next, Wire::FALSE)
            };
            let mut wires = vec![Wire::FALSE, Wire::TRUE];
            for node in source.branches() {
                let [zero, one] = source.children(node).map(|child| wires[child.to_index()]);
                wires.push(builder.select(inputs[self.bit_of(source.var_of(node))], one, zero));
            }
            outputs.push(builder.xor(wires[source.root_pointer().to_index()], base));
        }
        Ok(builder.finish(&outputs))
    }
}
