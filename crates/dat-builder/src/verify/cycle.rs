//! The claims about the cycle: by a walk if it is short, and else at random places in it.

use std::collections::HashSet;

use dashu_base::BitTest;
use dat_interpreter::sample_word;
use dat_model::text::shortened;
use dat_model::{CatchLimit, Counter, Error, Limits, Meter, Natural, Rank, Result, Word};
use fastrand::Rng;

use super::side::{Extent, Side};
use super::{Coverage, Verification, false_claim, sample_count};
use crate::domain::MAX_LOG_WORDS;
use crate::parameters::power_of_two;

/// The steps taken from the start of a cycle that is claimed to be too long to walk.
const FIRST_STEPS: usize = 1 << 10;

pub(super) fn check(counter: &dyn Counter, limits: &Limits) -> Result<Verification> {
    let offered = counter.backward(limits).unless_too_large()?;
    let backward = offered.as_ref().and_then(Option::as_ref);
    if let Some(bits) = backward.map(Counter::bits).filter(|&bits| bits != counter.bits()) {
        return Err(false_claim("backward", format_args!("it has {bits} bits")));
    }
    let mut cycle = Cycle {
        counter,
        limits,
        length: counter.length(),
        forward: Side::new(counter, limits)?,
        backward: backward.map(|steps| Side::new(steps, limits).map_err(going_back)).transpose()?,
        has_rank: false,
        has_unrank: false,
        meter: Meter::new(limits),
    };
    let Visited { words, last, returns } = cycle.walk()?;
    let (whole, of_ranks) = if returns.is_some() {
        (Coverage::Exhaustive, cycle.check_absent(&words)?)
    } else {
        cycle.sample()?;
        (Coverage::Sampled, Coverage::Sampled)
    };
    let extent = match returns {
        Some(true) => Extent::Walked(words.len()),
        None if cycle.is_full() => Extent::Full,
        _ => Extent::Partial,
    };
    let has_last = cycle.check_last(returns, &last)?;
    let forward = cycle.forward.finish(extent, limits)?;
    let backward = match cycle.backward {
        Some(side) => {
            let found = side.finish(extent, limits).map_err(going_back)?;
            // What could not be checked of its own claims does not undo the check of its steps.
            let own = found.proven.max(found.trees.checkpoints).max(found.trees.own);
            whole.max(own.min(Coverage::Sampled))
        }
        None => Coverage::Unchecked.if_claimed(offered.is_none()),
    };
    let is_located = returns.is_some() || cycle.has_rank || cycle.has_unrank;
    Ok(Verification {
        length: if is_located { whole } else { Coverage::Unchecked }
            .if_claimed(cycle.length.is_some()),
        last: whole.if_claimed(has_last),
        rank: of_ranks.if_claimed(cycle.has_rank),
        unrank: whole.if_claimed(cycle.has_unrank),
        backward,
        proven: forward.proven,
        factors: forward.factors,
        build_tree: forward.trees.own,
        checkpoints: forward.trees.checkpoints,
    })
}

fn going_back(error: Error) -> Error {
    match error {
        Error::No(why) => Error::no(format!("in the counter that `backward` gives, {why}")),
        other => other,
    }
}

fn shown(step: &Natural) -> String {
    shortened(step, 60)
}

struct Cycle<'a> {
    counter: &'a dyn Counter,
    limits: &'a Limits,
    length: Option<Natural>,
    forward: Side<'a>,
    backward: Option<Side<'a>>,
    has_rank: bool,
    has_unrank: bool,
    meter: Meter<'a>,
}

struct Visited {
    words: HashSet<Word>,
    last: Word,
    /// Whether the first word to come again was the start, if any came.
    returns: Option<bool>,
}

impl Cycle<'_> {
    fn is_full(&self) -> bool {
        self.length == Some(power_of_two(self.counter.bits()))
    }

    fn walk(&mut self) -> Result<Visited> {
        let (start, bits) = (self.counter.start(), self.counter.bits());
        let mut most = self.limits.max_words.min(1 << MAX_LOG_WORDS);
        if self.length.as_ref().is_some_and(|length| *length > most.into()) {
            most = most.min(FIRST_STEPS);
        }
        let (mut words, mut word) = (HashSet::new(), start.clone());
        loop {
            let step = Natural::from(words.len());
            if self.length.as_ref() == Some(&step) {
                let evidence = format!("step {step} is at {word}, and the cycle has not closed");
                return Err(false_claim("length", evidence));
            }
            let next = self.visit(&word, Some(&step))?;
            words.insert(word.clone());
            let returns = words.contains(&next).then(|| next == start);
            if let (Some(returns), Some(length)) = (returns, &self.length)
                && (!returns || *length != words.len().into())
            {
                let evidence = format_args!("{next} comes again at step {}", words.len());
                return Err(false_claim("length", evidence));
            }
            let work = self.forward.work() + (words.len() * bits) as u64;
            if returns.is_some() || words.len() >= most || work > self.limits.max_work / 4 {
                return Ok(Visited { words, last: word, returns });
            }
            word = next;
        }
    }

    /// Checks the claims about a word of the cycle, which is at `step`, and returns the next.
    fn visit(&mut self, word: &Word, step: Option<&Natural>) -> Result<Word> {
        let before = self.forward.work();
        let next = self.forward.step(word)?;
        self.meter.spend(self.forward.work() - before + 16 * word.bits() as u64)?;
        if let Some(side) = &mut self.backward {
            let back = side.step(&next).map_err(going_back)?;
            if back != *word {
                let evidence = format!("{word} steps to {next}, but it leads back to {back}");
                return Err(false_claim("backward", evidence));
            }
        }
        step.map_or(Ok(()), |step| self.expect_at(word, step))?;
        Ok(next)
    }

    fn expect_at(&mut self, word: &Word, step: &Natural) -> Result<()> {
        let wrong = |claim, answer: String| {
            let evidence = format!("{word} is at step {}, but it gives {answer}", shown(step));
            Err(false_claim(claim, evidence))
        };
        match self.rank(word) {
            Rank::At(rank) if rank != *step => return wrong("rank", shown(&rank)),
            Rank::Absent => return wrong("rank", "none".to_owned()),
            _ => {}
        }
        match self.unrank(step)? {
            Some(found) if found != *word => wrong("unrank", found.to_string()),
            _ => Ok(()),
        }
    }

    fn rank(&mut self, word: &Word) -> Rank {
        let rank = self.counter.rank(word);
        self.has_rank |= rank != Rank::Unknown;
        rank
    }

    fn unrank(&mut self, step: &Natural) -> Result<Option<Word>> {
        let Some(word) = self.counter.unrank(step) else { return Ok(None) };
        self.has_unrank = true;
        word.expect_bits(self.counter.bits()).map_err(|_| {
            false_claim("unrank", format_args!("it gives {word}, which has {} bits", word.bits()))
        })?;
        Ok(Some(word))
    }

    /// No word outside `words` may have a rank. Wide ones are sampled, half of them next to the cycle.
    fn check_absent(&mut self, words: &HashSet<Word>) -> Result<Coverage> {
        let (bits, mut rng) = (self.counter.bits(), Rng::with_seed(1));
        let is_exhaustive = bits <= MAX_LOG_WORDS && 1 << bits <= self.limits.max_words;
        let count = if is_exhaustive { 1 << bits } else { sample_count(bits, self.limits) };
        let mut inside = self.counter.start();
        for index in 0..count {
            self.meter.spend(4 * bits as u64)?;
            let word = if is_exhaustive {
                Word::from_u64(bits, index)
            } else if rng.bool() {
                sample_word(&mut rng, bits)
            } else {
                inside = self.forward.peek(&inside)?;
                let mut neighbour = inside.clone();
                neighbour.flip(rng.usize(..bits));
                neighbour
            };
            if !words.contains(&word)
                && let Rank::At(rank) = self.rank(&word)
            {
                let evidence = format!("{word} never comes, but it gives {}", shown(&rank));
                return Err(false_claim("rank", evidence));
            }
        }
        Ok(if is_exhaustive { Coverage::Exhaustive } else { Coverage::Sampled })
    }

    /// Takes the word at a random step, and the step of a random word, as claimed: the next must then fit.
    fn sample(&mut self) -> Result<()> {
        let (bits, mut rng, is_full) = (self.counter.bits(), Rng::with_seed(2), self.is_full());
        for index in 0..sample_count(bits, self.limits) {
            self.meter.spend(4 * bits as u64)?;
            if let Some(length) = self.length.clone() {
                let drawn = sample_word(&mut rng, length.bit_len()).to_natural();
                let step = if index == 0 { &length - 1u8 } else { drawn % &length };
                if let Some(word) = self.unrank(&step)? {
                    self.check_place(&word, &step)?;
                }
            }
            let word = sample_word(&mut rng, bits);
            match self.rank(&word) {
                Rank::At(step) => self.check_place(&word, &step)?,
                Rank::Absent if is_full => {
                    let evidence =
                        format!("it gives none for {word}, though `length` counts every word");
                    return Err(false_claim("rank", evidence));
                }
                Rank::Unknown if is_full => drop(self.visit(&word, None)?),
                _ => {}
            }
        }
        Ok(())
    }

    fn check_place(&mut self, word: &Word, step: &Natural) -> Result<()> {
        let as_claimed = |error| match error {
            Error::No(why) => {
                Error::no(format!("if {word} is at step {}, as claimed, then {why}", shown(step)))
            }
            other => other,
        };
        let mut following = step + 1u8;
        match &self.length {
            Some(length) if following > *length => {
                return Err(as_claimed(false_claim("length", "that step is past it")));
            }
            Some(length) if following == *length => following = Natural::ZERO,
            _ => {}
        }
        let next = self.visit(word, Some(step)).map_err(as_claimed)?;
        if following.is_zero() != (next == self.counter.start()) {
            return Err(as_claimed(false_claim("length", format_args!("the next word is {next}"))));
        }
        self.expect_at(&next, &following).map_err(as_claimed)
    }

    /// Returns whether there is a claim. `walked` is the last word of the walk.
    fn check_last(&mut self, returns: Option<bool>, walked: &Word) -> Result<bool> {
        let Some(last) = self.counter.last() else { return Ok(false) };
        let holds = match (returns, self.length.clone()) {
            (Some(returns), _) => returns && last == *walked,
            (None, length) => {
                let at_end =
                    length.map(|length| self.unrank(&(length - 1u8))).transpose()?.flatten();
                last.bits() == walked.bits()
                    && self.forward.peek(&last)? == self.counter.start()
                    && at_end.is_none_or(|word| word == last)
            }
        };
        if !holds {
            return Err(false_claim("last", format_args!("the cycle does not end at {last}")));
        }
        Ok(true)
    }
}
