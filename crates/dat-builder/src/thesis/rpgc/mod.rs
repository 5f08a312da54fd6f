//! The Recursive Partition Gray Code.

mod average;
mod logic;
mod rank;
mod step;

use std::sync::Arc;

use dat_logic::{Logic, Role};
use dat_model::{
    Counter, Limits, Natural, Parts, Probe, Proven, Rank, Result, SharedCounter, Word,
};

use crate::field::Field;
use crate::parameters::{dimension, gray_figures, power_of_two};

/// The Recursive Partition Gray Code on `d` bits: all words, one write, O(log d) reads on average.
pub fn rpgc(d: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Rpgc { bits: dimension("rpgc", d, 1)?, is_backward: false }))
}

struct Rpgc {
    bits: usize,
    is_backward: bool,
}

impl Counter for Rpgc {
    fn bits(&self) -> usize {
        self.bits
    }

    fn step(&self, probe: &mut dyn Probe) {
        let step = if self.is_backward { step::decrement } else { step::increment };
        step(Field::new(0, self.bits), probe);
    }

    fn name(&self) -> Option<String> {
        Some(format!("rpgc({})", self.bits))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.bits))
    }

    fn last(&self) -> Option<Word> {
        Some(Word::from_u64(self.bits, 1))
    }

    fn rank(&self, word: &Word) -> Rank {
        Rank::At(rank::rank(word, Field::new(0, self.bits)))
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        let mut word = Word::zeros(self.bits);
        rank::unrank(rank.clone(), Field::new(0, self.bits), &mut word);
        Some(word)
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(Arc::new(Self { is_backward: !self.is_backward, ..*self })))
    }

    fn logic(&self, role: Role, parts: &mut dyn Parts) -> Result<Option<Logic>> {
        Ok(logic::function(role.directed(self.is_backward), self.bits, parts.medium()))
    }

    /// Half a cycle moves both halves by half of theirs, down to the codes of one and three bits.
    fn half_mask(&self) -> Option<Word> {
        let innermost = self.bits >> self.bits.trailing_zeros();
        (innermost <= 3).then(|| self.unrank(&power_of_two(self.bits - 1)))?
    }

    /// The step that wraps, or undoes the wrap, reads every bit.
    fn proven(&self, limits: &Limits) -> Proven {
        gray_figures(
            self.bits,
            if self.is_backward { None } else { average::average_reads(self.bits, limits) },
        )
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }
}
