//! A counter that never reads more than six of its nine blocks.

mod permutation;
mod shuffle;
mod tree;
mod turns;

use std::sync::Arc;

use dat_model::{Counter, Dat, Limits, Natural, Probe, Proven, Result, Rule, SharedCounter};

use super::blocks::Blocks;
use super::face::{Face, Unread};
use crate::field::Field;
use crate::parameters::{dimension, figures, power_of_two};
use turns::Turn;

/// A counter through all words of `d` bits, at least 27, that reads at most 2`d`/3 + 9 of them.
///
/// That holds only forwards: the worst step back reads every bit.
pub fn third(d: usize) -> Result<SharedCounter> {
    let blocks = Blocks::new(W.end(), dimension("third", d, 27)?, 6, 3);
    Ok(Arc::new(Third { blocks, is_backward: false }))
}

const CLOCK: Field = Field { low: 0, width: 9 };
const W: Field = Field { low: 9, width: 9 };
const TIMES: usize = 1 << CLOCK.width;

/// What a step does besides moving the clock.
enum Action {
    /// Permutes w.
    Turn(&'static Turn),
    /// Counts in y if w is 0, and in x if w is 1.
    Count,
    Idle,
}

struct Third {
    blocks: Blocks,
    is_backward: bool,
}

impl Third {
    /// The clock's step in the reflected code from the value `clock`, and what goes with it.
    fn tick(&self, clock: usize) -> (Rule, Action) {
        let now = (0..CLOCK.width).fold(0, |rank, shift| rank ^ clock >> shift);
        let next = (if self.is_backward { now + TIMES - 1 } else { now + 1 }) % TIMES;
        let bit = (clock ^ next ^ next >> 1).trailing_zeros() as usize;
        let action = match if self.is_backward { next } else { now } {
            time if time == TIMES - 1 => Action::Count,
            time => turns::all(self.is_backward).get(time).map_or(Action::Idle, Action::Turn),
        };
        (Rule::new(CLOCK.low + bit, clock >> bit & 1 == 0), action)
    }

    fn counted_field(&self, w: usize) -> Option<Field> {
        [self.blocks.y, self.blocks.x].get(w).copied()
    }

    /// Reads flags until `turn` knows where `w` goes.
    fn take_turn(&self, turn: &Turn, w: usize, probe: &mut dyn Probe) {
        let mut known = Face::default();
        let next = loop {
            match turn.image(w, known) {
                Ok(next) => break next,
                Err(Unread(block)) => {
                    known = known.with(block, self.blocks.each[block].is_zero(probe));
                }
            }
        };
        changes(w, next).for_each(|rule| probe.write(rule.bit(), rule.value()));
    }
}

/// The rules that take w from one value to the `next`.
fn changes(w: usize, next: usize) -> impl Iterator<Item = Rule> {
    let changed = (0..W.width).filter(move |place| (w ^ next) >> place & 1 == 1);
    changed.map(move |place| Rule::new(W.low + place, next >> place & 1 == 1))
}

impl Counter for Third {
    fn bits(&self) -> usize {
        self.blocks.x.end()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let (tick, action) = self.tick(CLOCK.value(probe));
        match action {
            Action::Turn(turn) => self.take_turn(turn, W.value(probe), probe),
            Action::Count => match self.counted_field(W.value(probe)) {
                Some(field) if self.is_backward => field.decrement(probe),
                Some(field) => field.increment(probe),
                None => {}
            },
            Action::Idle => {}
        }
        probe.write(tick.bit(), tick.value());
    }

    fn name(&self) -> Option<String> {
        Some(format!("third({})", self.bits()))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.bits()))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(Arc::new(Self { blocks: self.blocks.clone(), is_backward: !self.is_backward })))
    }

    /// The step at which y wraps reads and writes all of y, which is the six largest blocks.
    fn proven(&self, _limits: &Limits) -> Proven {
        let unread = if self.is_backward { 0 } else { self.blocks.x.width };
        figures((self.bits() - unread, None), (1 + self.blocks.y.width.max(W.width), None))
    }

    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        Some(tree::build(self, limits))
    }
}
