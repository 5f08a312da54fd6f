//! After Brodal, Greve, Pandey and Satti (2014): a few spare words buy logarithmic reads.

use std::sync::Arc;

use dat_model::{Counter, Limits, Natural, Probe, Result, SharedCounter};

use crate::backward::{at_own_cost, is_listable};
use crate::domain;
use crate::field::Field;
use crate::gray::{gray_step, gray_step_back, ranked_gray_step, ranked_gray_step_back};
use crate::parameters::{power_of_two, total_bits};

/// At least 1 − 2^−`t` of the words of `d` bits, with `w` writes, 2 or 3, and about log `d` + `t` + 4 − `w` reads.
pub fn redundant(d: usize, t: usize, w: usize) -> Result<SharedCounter> {
    domain::redundant(&d.into(), &t.into(), &w.into())?;
    let rest = total_bits(&[d])? - t;
    let k = (1..rest).find(|&k| rest - k + 4 - w <= 1 << k).unwrap_or(rest);
    let index = Field::new(0, k);
    let phase = index.then(t);
    Ok(Arc::new(Redundant { index, phase, b: phase.then(rest - k), writes: w }))
}

/// While the phase is zero, a round of the index increments b, one bit a step. Other phases only count.
#[derive(Clone)]
struct Redundant {
    index: Field,
    phase: Field,
    b: Field,
    writes: usize,
}

impl Redundant {
    /// Does the part of the increment of b that falls at `rank`, and returns whether it is complete.
    fn carry(&self, rank: usize, probe: &mut dyn Probe) -> bool {
        let bit = self.b.low + rank;
        if rank >= self.b.width {
            true
        } else if self.writes == 3 {
            probe.flip(bit) || rank + 1 == self.b.width
        } else {
            // Noticing the end one step late saves a write.
            let is_complete = rank > 0 && probe.read(bit - 1);
            if !is_complete {
                probe.flip(bit);
            }
            is_complete
        }
    }

    fn step_back(&self, probe: &mut dyn Probe) {
        let rank = ranked_gray_step_back(self.index, probe);
        if rank + 1 == 1 << self.index.width {
            return gray_step_back(self.phase, probe);
        }
        // With 2 writes the end of a carry is noticed one step late.
        let delay = if self.b.width > 0 { 3 - self.writes } else { 0 };
        let latest_end = self.b.width.saturating_sub(1) + delay;
        if rank > latest_end || !self.phase.rest().is_zero(probe) {
            return;
        }
        // The phase is 0 or 1, and no carry goes on past its latest end.
        if rank < latest_end && !probe.read(self.phase.low) {
            return self.undo_flip(rank, delay == 0, probe);
        }
        if Field::new(self.b.low, rank.saturating_sub(delay)).is_zero(probe) {
            probe.write(self.phase.low, false);
            if self.writes == 3 && rank + 1 < self.b.width {
                probe.write(self.b.low + rank, false);
            } else if self.writes == 3 && rank < self.b.width {
                probe.flip(self.b.low + rank);
            }
        }
    }

    fn undo_flip(&self, rank: usize, has_cleared: bool, probe: &mut dyn Probe) {
        let was_one = has_cleared || !probe.read(self.b.low + rank);
        probe.write(self.b.low + rank, was_one);
    }
}

impl Counter for Redundant {
    fn bits(&self) -> usize {
        self.b.end()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let rank = ranked_gray_step(self.index, probe);
        let steps_phase = if self.phase.is_zero(probe) {
            self.carry(rank, probe)
        } else {
            rank + 1 == 1 << self.index.width
        };
        if steps_phase {
            gray_step(self.phase, probe);
        }
    }

    fn name(&self) -> Option<String> {
        Some(format!("redundant({}, {}, {})", self.bits(), self.phase.width, self.writes))
    }

    /// Each value of b has a round of the index for each phase, but 0 and 1 share theirs.
    fn length(&self) -> Option<Natural> {
        Some((power_of_two(self.phase.width) - 1u8) << (self.index.width + self.b.width))
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok((!is_listable(self, limits)).then(|| at_own_cost(self, Self::step_back)))
    }
}
