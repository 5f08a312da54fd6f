//! Lucal's code: the reflected code above one more bit, which every step flips.
//!
//! It uses every word, so that bit checks nothing.

use std::sync::Arc;

use dat_logic::{Logic, Role};
use dat_model::{Counter, Limits, Natural, Parts, Probe, Proven, Result, SharedCounter, Word};

use crate::backward::at_equal_cost;
use crate::field::Field;
use crate::parameters::{dimension, figures, power_of_two, ratio};

/// Lucal's code on `d` bits: all words, 2 writes, and 3 − 2^(2−d) reads on average.
pub fn lucal(d: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Lucal(dimension("lucal", d, 1)?)))
}

/// Takes a step, and returns whether it wrapped.
pub(crate) fn lucal_step(field: Field, probe: &mut dyn Probe) -> bool {
    probe.flip(field.low);
    let lowest_one = field.bits().find(|&bit| probe.read(bit));
    if let Some(bit) = lowest_one.filter(|bit| bit + 1 < field.end()) {
        probe.flip(bit + 1);
    }
    lowest_one.is_none()
}

/// Undoes [`lucal_step`].
pub(crate) fn lucal_step_back(field: Field, probe: &mut dyn Probe) {
    if let Some(place) = field.lowest_one(probe).filter(|place| place + 1 < field.width) {
        probe.flip(field.low + place + 1);
    }
    probe.flip(field.low);
}

/// Reads a short field. Each bit of the rank is the parity of the word up to there.
pub(crate) fn lucal_rank(field: Field, probe: &mut dyn Probe) -> usize {
    let word = field.value(probe);
    (0..field.width).fold(0, |rank, shift| rank ^ word << shift) % (1 << field.width)
}

#[derive(Clone)]
struct Lucal(usize);

impl Counter for Lucal {
    fn bits(&self) -> usize {
        self.0
    }

    fn step(&self, probe: &mut dyn Probe) {
        lucal_step(Field::new(0, self.0), probe);
    }

    fn name(&self) -> Option<String> {
        Some(format!("lucal({})", self.0))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.0))
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        Some(Word::from_natural(self.0, &(rank ^ (rank << 1))))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(at_equal_cost(self, |lucal, probe| lucal_step_back(Field::new(0, lucal.0), probe))))
    }

    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let name = format!("lucal_{}{}", role.name(), self.0);
        let about = match role {
            Role::Next => "Flips bit 0, and then the bit above the lowest 1.",
            Role::Previous => "Flips the bit above the lowest 1, and then bit 0.",
            Role::Rank => "The step of a word of Lucal's code.",
            Role::Unrank => "The word of Lucal's code at a step.",
            Role::Valid => return Ok(None),
        };
        Ok(Some(Logic::new(name, about, [self.0], |[word]| {
            let flipped = word ^ word.number(1u8);
            match role {
                Role::Next => flipped.named("flipped") ^ flipped.lowest_one() << 1,
                Role::Previous => flipped ^ word.lowest_one() << 1,
                Role::Rank => word.parities_from_bottom(),
                _ => word ^ word << 1,
            }
        })))
    }

    fn half_mask(&self) -> Option<Word> {
        self.unrank(&power_of_two(self.0 - 1))
    }

    /// Just two steps flip no second bit.
    fn proven(&self, _limits: &Limits) -> Proven {
        let words = power_of_two(self.0);
        let reads = ratio(&words * 3u8 - 4u8, words.clone());
        figures((self.0, reads), (self.0.min(2), ratio(&words * 2u8 - 2u8, words)))
    }
}
