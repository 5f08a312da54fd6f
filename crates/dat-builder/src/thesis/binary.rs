//! The standard binary counter.

use std::sync::Arc;

use dat_logic::{Logic, Role};
use dat_model::{
    Counter, Dat, Limit, Limits, Natural, Parts, Probe, Proven, Rank, Result, SharedCounter, Word,
};

use crate::parameters::{dimension, figures, power_of_two, ratio};

/// The standard binary counter on `d` bits.
pub fn binary(d: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Binary { bits: dimension("binary", d, 1)?, counts_up: true }))
}

struct Binary {
    bits: usize,
    counts_up: bool,
}

impl Counter for Binary {
    fn bits(&self) -> usize {
        self.bits
    }

    fn step(&self, probe: &mut dyn Probe) {
        (0..self.bits).find(|&bit| probe.flip(bit) == self.counts_up);
    }

    fn name(&self) -> Option<String> {
        Some(format!("binary({})", self.bits))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.bits))
    }

    fn rank(&self, word: &Word) -> Rank {
        Rank::At(word.to_natural())
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        Some(Word::from_natural(self.bits, rank))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(Arc::new(Self { counts_up: !self.counts_up, ..*self })))
    }

    fn proven(&self, _limits: &Limits) -> Proven {
        let average = ratio(power_of_two(self.bits) - Natural::ONE, power_of_two(self.bits - 1));
        figures((self.bits, average.clone()), (self.bits, average))
    }

    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let name = format!("binary_{}{}", role.name(), self.bits);
        Ok((role != Role::Valid).then(|| {
            Logic::new(name, "Counts in binary.", [self.bits], |[word]| match role {
                Role::Rank | Role::Unrank => word,
                _ if (role == Role::Next) == self.counts_up => word + word.number(1u8),
                _ => word - word.number(1u8),
            })
        }))
    }

    fn half_mask(&self) -> Option<Word> {
        self.unrank(&power_of_two(self.bits - 1))
    }

    /// Only refuses early: the leaves have 1, 2, …, d and d rules.
    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        let rules = self.bits as u64 * (self.bits as u64 + 3) / 2;
        (rules > limits.max_rules as u64).then(|| Err(Limit::Rules(limits.max_rules).into()))
    }
}
