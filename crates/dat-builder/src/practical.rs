//! Counters from hardware practice.

use std::sync::Arc;

use dashu_base::BitTest;
use dat_logic::{Logic, Role, Value, rank_bits};
use dat_model::{
    Counter, Error, Limits, Natural, Parts, Probe, Proven, Rank, Result, SharedCounter, Word,
};

use crate::backward::{at_equal_cost, is_listable};
use crate::gray::{Scan, gray_rank, gray_word};
use crate::gray_logic::gray_function;
use crate::parameters::{dimension, gray_figures, power_of_two, total_bits};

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
                Role::Valid => (run & (run + run.number(1u8))).is_zero(),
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

/// The number of ones, by bisection, of a word that has them all at the bottom.
pub(crate) fn run_length(run: Value<'_>) -> Value<'_> {
    let digits = run.width().ilog2() as usize + 1;
    let (mut rest, mut found) = (run.resized((1 << digits) - 1), Vec::new());
    for middle in (1..digits).rev().map(|digit| (1 << digit) - 1) {
        let passes = rest.bit(middle);
        rest = passes.select(rest.split(middle + 1).1, rest.slice(0..middle));
        found.push(passes);
    }
    found.push(rest);
    found.reverse();
    Value::concat(&found)
}
