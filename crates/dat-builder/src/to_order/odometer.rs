//! A counter for memory that wears out.

use std::sync::Arc;

use dashu_base::{BitTest, DivRem};
use dat_logic::{Logic, Role, Value, rank_bits};
use dat_model::{
    Counter, Limits, Natural, Parts, Probe, Proven, Rank, Result, SharedCounter, Word,
};

use crate::backward::at_equal_cost;
use crate::domain;
use crate::field::Field;
use crate::gray::{Scan, gray_rank, gray_word};
use crate::logic::{gray_function, is_run, run_length};
use crate::parameters::{gray_figures, power_of_two, ratio, total_bits};

/// A cyclic Gray code of at least `words` words in `d` bits, which spreads its writes.
///
/// If `d` is at least 2⌈log `words`⌉, no bit takes more than 2/`d` of the steps.
pub fn odometer(d: usize, words: impl Into<Natural>) -> Result<SharedCounter> {
    let asked: Natural = words.into();
    domain::odometer(&d.into(), &asked)?;
    total_bits(&[d])?;
    // With fewer slow bits than this, not even rounds of d steps would do.
    let fewest = asked.bit_len().saturating_sub(d.bit_len() + 1).max(1);
    let slow = (fewest..d).find(|&slow| Natural::from(d - slow + 1) << slow >= asked).unwrap_or(d);
    let fast = Field::new(0, d - slow);
    Ok(Arc::new(Odometer { fast, slow: fast.then(slow), asked }))
}

/// A round flips each fast bit in turn from bit 0, to 1 in an even round and to 0 in an odd one.
/// One more step counts it in the slow bits, which are a reflected code.
#[derive(Clone)]
struct Odometer {
    fast: Field,
    slow: Field,
    asked: Natural,
}

impl Odometer {
    fn round_length(&self) -> usize {
        self.fast.width + 1
    }

    /// Reads up to the first bit that the round has not reached, unless all fast bits are equal.
    ///
    /// Bisection would read less, but could skip a stray bit for ever. This mends one within a round.
    fn take_step(&self, is_backward: bool, probe: &mut dyn Probe) {
        let (first, width) = (probe.read(0), self.fast.width);
        if let Some(bit) = (1..width).find(|&bit| probe.read(bit) != first) {
            probe.flip(bit - usize::from(is_backward));
            return;
        }
        let scan = self.slow.bits().fold(Scan::default(), |scan, bit| {
            let scan = scan.then(probe.read(bit));
            probe.checkpoint(&[scan.seen, scan.index(), first.into()]);
            scan
        });
        let round_begins = first == scan.is_odd;
        if width > 0 && round_begins != is_backward {
            return probe.write(if is_backward { width - 1 } else { 0 }, !first);
        }
        scan.apply(self.slow, is_backward, probe);
    }

    fn word_logic<'g>(&self, role: Role, word: Value<'g>) -> Value<'g> {
        let (fast, slow) = word.split(self.fast.width);
        let (fast, slow) = (fast.named("fast"), slow.named("slow"));
        let (first, odd) = (fast.bit(0), slow.parity().named("odd"));
        let counted = slow.through(&gray_function(role, self.slow.width));
        let done = odd.select(!fast, fast).named("done");
        match role {
            Role::Next => {
                let ahead = first.select(!fast, fast).named("ahead");
                let within = fast ^ ahead.lowest_one();
                let at_end = ahead.is_zero().named("at_end");
                let (begins, ends) = (at_end & first.equals(odd), at_end & (first ^ odd));
                (within ^ begins.resized(fast.width())).below(ends.select(counted, slow))
            }
            Role::Previous => {
                let undone = fast.below(!first).slice(1..self.round_length());
                done.is_zero().select(fast.below(counted), undone.below(slow))
            }
            Role::Valid => is_run(done),
            _ => {
                let width = rank_bits(&self.word_count());
                counted.named("round").resized(width).times(&self.round_length().into())
                    + run_length(done).resized(width)
            }
        }
    }

    fn unrank_logic<'g>(&self, rank: Value<'g>) -> Value<'g> {
        let (round, place) = rank.divided_by(&self.round_length().into());
        let (round, place) = (round.resized(self.slow.width).named("round"), place.named("place"));
        // Each digit of the place puts that many more ones in at the bottom.
        let done = (1..self.fast.width.bit_len()).fold(place.bit(0), |done, digit| {
            let ones = !done.constant(&Word::zeros(1 << digit));
            place.bit(digit).select(ones.below(done), done.resized((2 << digit) - 1))
        });
        let done = done.resized(self.fast.width).named("done");
        let slow = round.through(&gray_function(Role::Unrank, self.slow.width));
        round.bit(0).select(!done, done).below(slow)
    }

    fn word_count(&self) -> Natural {
        power_of_two(self.slow.width) * self.round_length()
    }
}

impl Counter for Odometer {
    fn bits(&self) -> usize {
        self.slow.end()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.take_step(false, probe);
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }

    fn name(&self) -> Option<String> {
        Some(format!("odometer({}, {})", self.bits(), self.asked))
    }

    fn length(&self) -> Option<Natural> {
        Some(self.word_count())
    }

    fn rank(&self, word: &Word) -> Rank {
        let round = gray_rank(&word.field(self.slow.bits()));
        let is_done = |bit: &usize| word.get(*bit) != round.bit(0);
        let place = self.fast.bits().take_while(is_done).count();
        if (place..self.fast.width).any(|bit| is_done(&bit)) {
            return Rank::Absent;
        }
        Rank::At(round * self.round_length() + place)
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        let (round, place) = rank.div_rem(self.round_length());
        let fast = Word::from_fn(self.fast.width, |bit| (bit < place) != round.bit(0));
        Some(fast.below(&gray_word(self.slow.width, &round)))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(at_equal_cost(self, |odometer, probe| odometer.take_step(true, probe))))
    }

    /// The two ends of a round read every bit, and the steps between them 2, 3, … up to all fast bits.
    fn proven(&self, _limits: &Limits) -> Proven {
        let (d, fast) = (self.bits(), Natural::from(self.fast.width));
        let reads = ((&fast * (&fast + 1u8)) >> 1) + 2 * d - 1u8;
        gray_figures(d, Some(ratio(reads, fast + 1u8)))
    }

    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let bits = self.bits();
        if self.fast.width <= 1 {
            return Ok(Some(gray_function(role, bits)));
        }
        let name = format!("odometer_{}{bits}", role.name());
        let about = match role {
            Role::Next => {
                "Flips the next fast bit, or counts the round in the slow bits above them."
            }
            Role::Previous => "Flips the last fast bit back, or uncounts the round.",
            Role::Rank => "The rounds times their length, and the fast bits flipped in this one.",
            Role::Unrank => "The fast bits flipped so far, below the reflected word of the round.",
            Role::Valid => "Whether the fast bits flipped in this round are all at the bottom.",
        };
        Ok(Some(if role == Role::Unrank {
            let width = rank_bits(&self.word_count());
            Logic::new(name, about, [width], |[rank]| self.unrank_logic(rank))
        } else {
            Logic::new(name, about, [bits], |[word]| self.word_logic(role, word))
        }))
    }

    fn half_mask(&self) -> Option<Word> {
        self.unrank(&(self.word_count() >> 1))
    }
}
