//! The Johnson counter.

use std::sync::Arc;

use dat_logic::{Logic, Role, rank_bits};
use dat_model::{Counter, Limits, Natural, Parts, Probe, Result, SharedCounter, Word};

use crate::backward::{at_equal_cost, is_listable};
use crate::logic::{is_run, run_length};
use crate::parameters::dimension;

/// The twisted ring counter: 2d words, in which ones and then zeros fill up from bit 0.
pub fn johnson(d: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Johnson(dimension("johnson", d, 1)?)))
}

#[derive(Clone)]
struct Johnson(usize);

impl Johnson {
    /// The length of the run that begins at bit 0, by bisection.
    fn run(&self, probe: &mut dyn Probe) -> usize {
        let filling = probe.read(0);
        let (mut inside, mut outside) = (0, self.0);
        while inside + 1 < outside {
            let middle = inside.midpoint(outside);
            *if probe.read(middle) == filling { &mut inside } else { &mut outside } = middle;
        }
        outside
    }

    fn step_back(&self, probe: &mut dyn Probe) {
        let run = self.run(probe);
        probe.flip(run - 1);
    }
}

impl Counter for Johnson {
    fn bits(&self) -> usize {
        self.0
    }

    /// Lengthens the run, or begins a new one.
    fn step(&self, probe: &mut dyn Probe) {
        let run = self.run(probe);
        probe.flip(run % self.0);
    }

    fn name(&self) -> Option<String> {
        Some(format!("johnson({})", self.0))
    }

    fn length(&self) -> Option<Natural> {
        Some((2 * self.0).into())
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        let rank = usize::try_from(rank).ok()?;
        Some(Word::from_fn(self.0, |bit| bit < rank && rank <= bit + self.0))
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok((!is_listable(self, limits)).then(|| at_equal_cost(self, Self::step_back)))
    }

    /// A shift is not offered as the step, because outside the cycle the bisection does otherwise.
    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let (bits, name) = (self.0, format!("johnson_{}{}", role.name(), self.0));
        let about = match role {
            _ if bits == 1 => return Ok(None),
            Role::Next | Role::Unrank => return Ok(None),
            Role::Previous => "Shifts down, with bit 0 inverted into the top.",
            Role::Rank => "The length of the run at bit 0, and the width more if it is of zeros.",
            Role::Valid => "Whether the word has at most two runs.",
        };
        Ok(Some(Logic::new(name, about, [bits], |[word]| {
            let (filling, rest) = word.split(1);
            let run = filling.select(word, !word).named("run");
            match role {
                Role::Previous => rest.below(!filling),
                Role::Valid => is_run(run),
                _ => {
                    let length =
                        run_length(run).resized(rank_bits(&(2 * bits).into())).named("length");
                    let emptying =
                        word.bit(bits - 1).select(length + length.number(bits), length.number(0u8));
                    filling.select(length, emptying)
                }
            }
        })))
    }

    fn half_mask(&self) -> Option<Word> {
        self.unrank(&self.0.into())
    }
}
