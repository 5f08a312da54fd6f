//! A Gray code of any even length.

use std::sync::Arc;

use dashu_base::BitTest;
use dat_logic::{Logic, Role};
use dat_model::{
    Counter, Error, Limits, Natural, Parts, Probe, Proven, Rank, Result, SharedCounter, Word,
};

use crate::backward::{at_equal_cost, is_listable};
use crate::gray::{Scan, gray_rank, gray_word};
use crate::logic::gray_function;
use crate::parameters::{gray_figures, power_of_two, total_bits};

/// A cyclic Gray code of any even `length`, in as few bits as hold it.
///
/// It is the reflected code without its middle words: the top bit is set early, where the two halves mirror.
pub fn cycle(length: impl Into<Natural>) -> Result<SharedCounter> {
    let length: Natural = length.into();
    if length.is_zero() {
        return Err(Error::invalid("cycle needs an even n of at least 2, not 0"));
    }
    if length.bit(0) {
        return Err(Error::invalid(format!(
            "cycle needs an even n, not {length}: each step of a Gray code changes the parity of the word, \
             so only an even number of steps can return to the start"
        )));
    }
    let bits = total_bits(&[(&length - Natural::ONE).bit_len()])?;
    let half = &length >> 1;
    Ok(Arc::new(Cycle {
        turn: gray_word(bits, &(&half - Natural::ONE)),
        skipped: power_of_two(bits) - &length,
        half,
    }))
}

#[derive(Clone)]
struct Cycle {
    half: Natural,
    /// The last word of the first half, and the number of words left out after it.
    turn: Word,
    skipped: Natural,
}

impl Cycle {
    /// A reflected step, except that the top bit flips at the turn or, backwards, at its mirror image.
    fn take_step(&self, is_backward: bool, probe: &mut dyn Probe) {
        let (mut scan, mut is_turn, highest) = (Scan::default(), true, self.bits() - 1);
        for bit in 0..self.bits() {
            let value = probe.read(bit);
            scan = scan.then(value);
            is_turn &= value == if bit == highest { is_backward } else { self.turn.get(bit) };
            probe.checkpoint(&[bit, scan.index(), usize::from(is_turn)]);
        }
        let (bit, value) = if is_turn { (highest, !is_backward) } else { scan.change(is_backward) };
        probe.write(bit, value);
    }
}

impl Counter for Cycle {
    fn bits(&self) -> usize {
        self.turn.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.take_step(false, probe);
    }

    fn name(&self) -> Option<String> {
        Some(format!("cycle({})", &self.half << 1))
    }

    fn length(&self) -> Option<Natural> {
        Some(&self.half << 1)
    }

    fn rank(&self, word: &Word) -> Rank {
        match gray_rank(word) {
            rank if rank < self.half => Rank::At(rank),
            rank if rank < &self.half + &self.skipped => Rank::Absent,
            rank => Rank::At(rank - &self.skipped),
        }
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        Some(gray_word(
            self.bits(),
            &if *rank < self.half { rank.clone() } else { rank + &self.skipped },
        ))
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        let step_back = |cycle: &Self, probe: &mut dyn Probe| cycle.take_step(true, probe);
        Ok((!is_listable(self, limits)).then(|| at_equal_cost(self, step_back)))
    }

    fn proven(&self, _limits: &Limits) -> Proven {
        gray_figures(self.bits(), Some(self.bits().into()))
    }

    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let (bits, gray) = (self.bits(), gray_function(role, self.bits()));
        if self.skipped.is_zero() {
            return Ok(Some(gray));
        }
        let name = format!("cycle_{}{bits}", role.name());
        let about = "The reflected code, without the words in its middle.";
        Ok(Some(Logic::new(name, about, [bits], |[value]| {
            let (top, skipped) = (power_of_two(bits - 1), value.number(self.skipped.clone()));
            let before = value.constant(&self.turn);
            let after = before | value.number(top);
            match role {
                Role::Next => value.equals(before).select(after, value.through(&gray)),
                Role::Previous => value.equals(after).select(before, value.through(&gray)),
                Role::Rank => {
                    value.through(&gray) - value.bit(bits - 1).select(skipped, value.number(0u8))
                }
                Role::Unrank => {
                    value.is_below(&self.half).select(value, value + skipped).through(&gray)
                }
                Role::Valid => value.slice(0..bits - 1).parities_from_top().is_below(&self.half),
            }
        })))
    }

    fn half_mask(&self) -> Option<Word> {
        self.skipped.is_zero().then(|| gray_word(self.bits(), &self.half))
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }
}
