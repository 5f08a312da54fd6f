//! Linear-feedback shift registers.

use std::sync::Arc;

use dashu_base::BitTest;
use dat_affine::{Affine, sparsest_primitive};
use dat_logic::{Logic, Role};
use dat_model::{
    Counter, Error, Fraction, Limits, Natural, Parts, Probe, Proven, Result, SharedCounter, Word,
};

use crate::backward::at_equal_cost;
use crate::domain::{at_least, shown};
use crate::parameters::{dimension, figures, power_of_two, ratio};

/// Up to here every number 2^d − 1 is factored at once, which proves a period full.
const MAX_FULL_BITS: usize = 128;

/// A Galois register of `d` bits, up to 128, that visits every word but zero. It has the fewest taps.
pub fn lfsr(d: usize, limits: &Limits) -> Result<SharedCounter> {
    at_least("lfsr", "d", &d.into(), 1)?;
    if d > MAX_FULL_BITS {
        let why =
            format!("lfsr finds taps for d up to {MAX_FULL_BITS}: give yours, as lfsr(d, taps)");
        return Err(Error::invalid(why));
    }
    let taps = Word::from_natural(d, &(sparsest_primitive(d, limits)? >> 1));
    Ok(Arc::new(Lfsr { taps, is_full: true }))
}

/// A Galois register from the word 1: it shifts right, and adds the mask `taps` if a 1 fell out.
pub fn lfsr_with_taps(d: usize, taps: impl Into<Natural>) -> Result<SharedCounter> {
    let (d, taps) = (dimension("lfsr", d, 1)?, taps.into());
    if taps.bit_len() > d {
        return Err(Error::invalid(format!(
            "lfsr needs taps of at most d = {d} bits, but {} has {}; \
             the mask of a polynomial leaves out its term 1, so that x^3 + x + 1 is 0b101",
            shown(&taps),
            taps.bit_len()
        )));
    }
    Ok(Arc::new(Lfsr { taps: Word::from_natural(d, &taps), is_full: false }))
}

#[derive(Clone)]
struct Lfsr {
    taps: Word,
    /// Whether the taps were chosen for the period 2^d − 1. The period of any others is left to algebra.
    is_full: bool,
}

impl Lfsr {
    fn read_all(&self, probe: &mut dyn Probe) -> Word {
        Word::from_fn(self.bits(), |bit| probe.read(bit))
    }

    fn next(&self, word: &Word) -> Word {
        let shifted = Word::from_fn(self.bits(), |bit| bit + 1 < self.bits() && word.get(bit + 1));
        if word.get(0) { &shifted ^ &self.taps } else { shifted }
    }

    /// Only the top tap can set the top bit, which then tells what fell out.
    fn is_invertible(&self) -> bool {
        self.taps.get(self.bits() - 1)
    }

    fn step_back(&self, probe: &mut dyn Probe) {
        let word = self.read_all(probe);
        let fell = word.get(self.bits() - 1);
        probe.write(0, fell);
        for bit in 1..self.bits() {
            probe.write(bit, word.get(bit - 1) ^ (fell && self.taps.get(bit - 1)));
        }
    }
}

impl Counter for Lfsr {
    fn bits(&self) -> usize {
        self.taps.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let next = self.next(&self.read_all(probe));
        (0..self.bits()).for_each(|bit| probe.write(bit, next.get(bit)));
    }

    fn name(&self) -> Option<String> {
        let taps = format!(", {}", self.taps.to_natural());
        Some(format!("lfsr({}{})", self.bits(), if self.is_full { "" } else { &taps }))
    }

    fn start(&self) -> Word {
        Word::from_u64(self.bits(), 1)
    }

    fn length(&self) -> Option<Natural> {
        self.is_full.then(|| power_of_two(self.bits()) - 1u8)
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(self.is_invertible().then(|| at_equal_cost(self, Self::step_back)))
    }

    /// In a full cycle the change of a step is also every word but zero, once each.
    fn proven(&self, _limits: &Limits) -> Proven {
        let d = self.bits();
        let average = self.length().map(|length| ratio(power_of_two(d - 1) * d, length));
        figures((d, Fraction::from(d)), (self.is_full.then_some(d), average))
    }

    fn affine(&self) -> Option<Affine> {
        Affine::from_fn(self.bits(), |word| self.next(word))
    }

    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let about = match role {
            Role::Next => "Shifts down, and adds the taps if a 1 fell out.",
            Role::Previous if self.is_invertible() => "Takes the taps out again, and shifts up.",
            Role::Valid if self.is_full => "Whether the word is not zero.",
            _ => return Ok(None),
        };
        let (bits, name) = (self.bits(), format!("lfsr_{}{}", role.name(), self.bits()));
        Ok(Some(Logic::new(name, about, [bits], |[word]| {
            let (zero, taps) = (word.number(0u8), word.constant(&self.taps));
            let top = word.bit(bits - 1);
            match role {
                Role::Next => word >> 1 ^ word.bit(0).select(taps, zero),
                Role::Previous => (word ^ top.select(taps, zero)) << 1 | top.resized(bits),
                _ => !word.is_zero(),
            }
        })))
    }
}
