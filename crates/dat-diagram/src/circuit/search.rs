//! The first change of several bits that a design can make.

use dat_model::{Natural, Result, Word};

use super::Machine;
use super::machine::Near;
use super::reach::Direction;
use crate::predicate::Predicate;

/// The clocks that are followed one by one, and the work for them. A change among them has a trace.
const NEAR_CLOCKS: usize = 512;
const NEAR_WORK: u64 = 1 << 23;

/// A change of the word, and a way to it.
#[derive(Debug, Clone)]
pub struct Change {
    /// The changes before it.
    pub step: Natural,
    /// The inputs of the gates in each clock up to and with its own.
    pub clocks: Vec<Word>,
    /// Whether `clocks` begins at the start. If not, it has only the last.
    pub is_from_start: bool,
}

impl Machine {
    /// A change of several bits after as few steps as can be, if there is one.
    pub fn first_jump(&self) -> Result<Option<Change>> {
        let (algebra, sources) = (self.algebra(), self.sources(&self.jumps)?);
        if sources.is_false() {
            return Ok(None);
        }
        let near = self.near(&sources)?;
        let (step, last) = near.layers.last().expect("the start is one");
        if !algebra.and(last, &sources)?.is_false() {
            return self.traced(&near, *step).map(Some);
        }
        if self.near.get_or_init(|| near).is_all {
            return Ok(None);
        }
        let bound = self.bound()?;
        let sources = algebra.and(&sources, &bound)?;
        if sources.is_false() {
            return Ok(None);
        }
        let Some((step, states)) = self.distance(&sources, &bound)? else { return Ok(None) };
        let [from, to] = self.example(&algebra.and(&self.jumps, &states)?);
        Ok(Some(Change { step, clocks: vec![self.cause(&from, &to)?], is_from_start: false }))
    }

    /// Goes out from the start for a while, or until a layer meets `goal`.
    pub(super) fn near(&self, goal: &Predicate) -> Result<Near> {
        let (algebra, start) = (self.algebra(), &self.start);
        let mut near =
            Near { layers: vec![(0, start.clone())], states: start.clone(), is_all: false };
        let mut of_this_step = start.clone();
        algebra.budget.attempt(NEAR_WORK, || {
            while let [.., (step, last)] = &near.layers[..]
                && near.layers.len() <= NEAR_CLOCKS
                && algebra.and(last, goal)?.is_false()
            {
                let new = |moves, from| algebra.minus(&algebra.image(moves, from)?, &near.states);
                let mut layer = (*step, new(&self.waits, last)?);
                if layer.1.is_false() {
                    layer = (step + 1, new(&self.changes, &of_this_step)?);
                    of_this_step = algebra.constant(false);
                }
                if layer.1.is_false() {
                    near.is_all = true;
                    break;
                }
                of_this_step = algebra.or(&of_this_step, &layer.1)?;
                near.states = algebra.or(&near.states, &layer.1)?;
                near.layers.push(layer);
            }
            Ok(())
        })?;
        let extent = if near.is_all { "all" } else { "some" };
        self.explain(|| format!("{} single clocks reach {extent} states", near.layers.len() - 1));
        Ok(near)
    }

    /// The jump from the last layer, with the clocks that lead to it.
    fn traced(&self, near: &Near, step: usize) -> Result<Change> {
        let (algebra, mut layers) = (self.algebra(), near.layers.iter().rev());
        let (_, last) = layers.next().expect("the start is one");
        let [mut state, to] = self.example(&algebra.and(&self.jumps, last)?);
        let (mut clocks, mut changes) = (vec![self.cause(&state, &to)?], step);
        for (steps, layer) in layers {
            let moves = if *steps == changes { &self.waits } else { &self.changes };
            let before = algebra.and(moves, layer)?;
            let before = algebra.preimage(&before, &self.only(&state))?;
            if !before.is_false() {
                let [earlier, _] = self.example(&before);
                clocks.push(self.cause(&earlier, &state)?);
                (state, changes) = (earlier, *steps);
            }
        }
        clocks.reverse();
        Ok(Change { step: step.into(), clocks, is_from_start: true })
    }

    /// The fewest steps to `goal`, and its states at that distance, by squaring the step.
    fn distance(
        &self,
        goal: &Predicate,
        bound: &Predicate,
    ) -> Result<Option<(Natural, Predicate)>> {
        let algebra = self.algebra();
        let mut states = self.spread(self.start.clone(), &self.waits, Direction::Forward)?;
        let hits = |states: &Predicate| algebra.and(states, goal);
        if !hits(&states)?.is_false() {
            return Ok(Some((Natural::ZERO, hits(&states)?)));
        }
        let mut waits = self.or_stay(&algebra.and(&self.waits, bound)?, bound)?;
        while let longer = algebra.compose(&waits, &waits)?
            && longer != waits
        {
            waits = longer;
        }
        // Leap number k takes up to 2^k steps, each with any waits after it.
        let step = algebra.compose(&algebra.and(&self.changes, bound)?, &waits)?;
        let (mut leaps, mut steps) = (vec![self.or_stay(&step, bound)?], Natural::ZERO);
        loop {
            let leap = &leaps[leaps.len() - 1];
            let further = algebra.image(leap, &states)?;
            if !hits(&further)?.is_false() {
                break;
            }
            if further == states {
                self.explain(|| format!("{} squarings reach all states", leaps.len() - 1));
                return Ok(None);
            }
            (states, steps) = (further, steps + (Natural::ONE << (leaps.len() - 1)));
            leaps.push(algebra.compose(leap, leap)?);
        }
        self.explain(|| format!("{} squarings reach a change of several bits", leaps.len() - 1));
        for (doublings, leap) in leaps.iter().enumerate().rev().skip(1) {
            let further = algebra.image(leap, &states)?;
            if hits(&further)?.is_false() {
                (states, steps) = (further, steps + (Natural::ONE << doublings));
            }
        }
        Ok(Some((steps + 1u8, hits(&algebra.image(&leaps[0], &states)?)?)))
    }
}
