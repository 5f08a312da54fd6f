//! A counter for memory whose bits can only be set.

use std::sync::Arc;

use dat_logic::{Logic, Role, rank_bits};
use dat_model::{Counter, Natural, Parts, Probe, Rank, Result, SharedCounter, Word};

use crate::domain::at_least;
use crate::logic::{is_run, run_length};
use crate::parameters::{bisect, total_bits};

/// `n` bits that fill with ones from bit 0: `n` + 1 words, and at most ⌈log(`n` + 1)⌉ reads.
///
/// Only the step back to the start clears a bit.
pub fn tally(n: usize) -> Result<SharedCounter> {
    at_least("tally", "n", &n.into(), 1)?;
    Ok(Arc::new(Tally(total_bits(&[n])?)))
}

struct Tally(usize);

impl Counter for Tally {
    fn bits(&self) -> usize {
        self.0
    }

    /// Finds the number of ones by bisection, and sets the bit after them.
    fn step(&self, probe: &mut dyn Probe) {
        let ones = bisect(self.0, |bit| !probe.read(bit));
        if ones < self.0 {
            probe.write(ones, true);
        } else {
            (0..self.0).for_each(|bit| probe.write(bit, false));
        }
    }

    fn name(&self) -> Option<String> {
        Some(format!("tally({})", self.0))
    }

    fn length(&self) -> Option<Natural> {
        Some((self.0 + 1).into())
    }

    fn rank(&self, word: &Word) -> Rank {
        let ones = word.ones().count();
        if word.ones().all(|bit| bit < ones) { Rank::At(ones.into()) } else { Rank::Absent }
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        let ones = usize::try_from(rank).ok()?;
        Some(Word::from_fn(self.0, |bit| bit < ones))
    }

    /// A shift is not offered as the step, because outside the cycle the bisection does otherwise.
    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let about = match role {
            Role::Next | Role::Unrank => return Ok(None),
            Role::Previous => "Shifts down, or fills an empty word.",
            Role::Rank => "The number of ones.",
            Role::Valid => "Whether the ones are all at the bottom.",
        };
        let name = format!("tally_{}{}", role.name(), self.0);
        Ok(Some(Logic::new(name, about, [self.0], |[word]| match role {
            Role::Previous => word.bit(0).select(word >> 1, !word),
            Role::Rank => run_length(word).resized(rank_bits(&(self.0 + 1).into())),
            _ => is_run(word),
        })))
    }
}
