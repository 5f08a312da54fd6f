//! The smallest logic for each function of a counter, of what it offers and what can be found.

mod cost;
mod decisions;
mod form;
mod found;
mod gather;
mod half;
mod luts;
mod mapping;
mod paths;
#[cfg(test)]
mod tests;

use std::rc::Rc;
use std::sync::Arc;

use dat_logic::{Logic, Medium, Role};
use dat_model::{CatchLimit, Error, Limits, Natural, Parts, Result, SharedCounter, Word};
use fastrand::Rng;
use found::{Finder, MAX_TABULATED_BITS};
pub(crate) use half::HalfMask;
use rustc_hash::FxHashMap;

use crate::facts::{Facts, Length};

/// Tools need not take wider vectors, and on a processor each would fill much of the stack.
const MAX_OFFERED_BITS: usize = 1 << 16;
/// An offered step is compared with the procedure on up to this many words, and bits in all.
const CHECKED_WORDS: usize = 64;
const CHECKED_BITS: usize = 1 << 14;

pub(crate) struct Chooser {
    medium: Medium,
    limits: Limits,
    /// By the address of the counter, which its facts keep alive.
    parts: FxHashMap<*const (), Rc<Facts<'static>>>,
    chosen: FxHashMap<(*const (), Role), Logic>,
}

impl Chooser {
    pub(crate) fn new(medium: Medium, limits: &Limits) -> Self {
        let (parts, chosen) = Default::default();
        Self { medium, limits: limits.clone(), parts, chosen }
    }

    fn facts_of(&mut self, part: &SharedCounter) -> Rc<Facts<'static>> {
        let new = || Rc::new(Facts::new(part.clone(), &self.limits));
        self.parts.entry(Arc::as_ptr(part).cast()).or_insert_with(new).clone()
    }

    /// The length, as far as it is quick to find.
    pub(crate) fn known_length(&mut self, facts: &Facts) -> Result<Length> {
        if facts.counter().length().is_none()
            && let Some(factors) = facts.counter().factors()
        {
            let [slow, fast] = [factors.slow, factors.fast].map(|part| self.facts_of(&part));
            match (self.known_length(&slow)?, self.known_length(&fast)?) {
                (Length::Of(rounds), Length::Of(period)) => return Ok(Length::Of(rounds * period)),
                (Length::NeverReturns, _) | (_, Length::NeverReturns) => {}
                // A function that needed the length has had the whole counter solved.
                _ if facts.analysis.known_tower().is_some() => {}
                _ => return Ok(Length::Unknown),
            }
        }
        facts.length()
    }

    /// The length, for a function that needs a cycle.
    pub(crate) fn needed_length(&mut self, facts: &Facts) -> Result<Natural> {
        match self.known_length(facts)? {
            Length::Of(length) => Ok(length),
            Length::Unknown
                if let tower = facts.analysis.tower()?
                    && tower.returns() =>
            {
                Ok(tower.word_count())
            }
            _ => Err(Error::invalid(
                "the counter never returns to its start word, so it has no cycle",
            )),
        }
    }

    /// The word before the start word.
    pub(crate) fn last_word(&mut self, facts: &Facts) -> Result<Word> {
        if let Some(last) = facts.counter().last() {
            return Ok(last);
        }
        match facts.unrank(&(self.needed_length(facts)? - Natural::ONE))? {
            Some(last) => Ok(last),
            None => Ok(self.best(facts, Role::Previous)?.evaluate(&[facts.counter().start()])),
        }
    }

    pub(crate) fn best(&mut self, facts: &Facts, role: Role) -> Result<Logic> {
        let bits = facts.counter().bits();
        // An offer is taken even where the length is out of reach.
        let is_unknown = role != Role::Next && self.known_length(facts)? == Length::Unknown;
        if is_unknown && let Some(offer) = self.offer(facts, role)? {
            return Ok(offer);
        }
        let length = (role != Role::Next).then(|| self.needed_length(facts)).transpose()?;
        if role == Role::Valid && length == Some(Natural::ONE << bits) {
            let about = "Every word is in the cycle.";
            return Ok(Logic::new(format!("any{bits}"), about, [bits], |[word]| word.flag(true)));
        }
        match self.offer(facts, role)? {
            Some(offer) if bits > MAX_TABULATED_BITS => Ok(offer),
            offer => self.smallest(facts, role, offer),
        }
    }

    /// The word at each rank below `count`, if that is at hand and no larger than `step`.
    pub(crate) fn unrank_in_place_of(
        &mut self,
        step: &Logic,
        facts: &Facts,
        count: &Natural,
    ) -> Result<Option<Logic>> {
        let name = format!("word_at{}", step.output());
        let offer = self.offer(facts, Role::Unrank).unless_too_large()?.flatten();
        let offer =
            offer.map(|offer| offer.for_arguments_below(count, &name, "The word at a step."));
        let mut finder = Finder::new(Role::Unrank, self.medium, offer, facts.limits());
        if finder.candidates.is_empty() {
            let Some(listing) = facts.listing()? else { return Ok(None) };
            let count = usize::try_from(count).expect("at most the words listed");
            finder.listed(&listing.words[..count])?;
        }
        let unrank = finder.cheapest();
        Ok((cost::cost(&unrank, self.medium) <= cost::cost(step, self.medium)).then_some(unrank))
    }

    fn offer(&mut self, facts: &Facts, role: Role) -> Result<Option<Logic>> {
        self.limits.check_time()?;
        if facts.counter().bits() > MAX_OFFERED_BITS {
            return Ok(None);
        }
        facts.counter().logic(role, self)
    }

    /// The step. An offer that is caught disagreeing with the procedure is passed over.
    pub(crate) fn step(&mut self, facts: &Facts) -> Result<Logic> {
        let (step, counter) = (self.best(facts, Role::Next)?, facts.counter());
        if counter.as_tree().is_some() {
            return Ok(step);
        }
        let (bits, mut rng) = (counter.bits(), Rng::with_seed(0));
        let random = std::iter::repeat_with(|| Word::from_fn(bits, |_| rng.bool()));
        let words = [counter.start()].into_iter().chain(counter.last()).chain(random);
        let agrees = |word: Word| facts.successor(&word) == step.evaluate(&[word]);
        if words.take(CHECKED_WORDS.min(CHECKED_BITS / bits + 1)).all(agrees) {
            return Ok(step);
        }
        self.smallest(facts, Role::Next, None)
    }

    /// The step that sends each word outside the cycle to the start.
    pub(crate) fn recovering_step(&mut self, facts: &Facts) -> Result<Logic> {
        let (valid, step) = (self.best(facts, Role::Valid)?, self.step(facts)?);
        let (bits, start) = (facts.counter().bits(), facts.counter().start());
        if self.needed_length(facts)? == Natural::ONE << bits {
            return Ok(step);
        }
        let about = "The next word, or the start word from outside the cycle.";
        let mut finder = Finder::new(Role::Next, self.medium, None, facts.limits());
        finder.add([Logic::new(format!("recovering_next{bits}"), about, [bits], |[word]| {
            word.through(&valid).select(word.through(&step), word.constant(&start))
        })]);
        if let Some(listing) = facts.listing()? {
            finder.listed(&listing.words)?;
        }
        Ok(finder.cheapest())
    }

    /// Not inlined, so that the recursion through deeply nested parts keeps a small frame.
    #[inline(never)]
    fn smallest(&mut self, facts: &Facts, role: Role, offer: Option<Logic>) -> Result<Logic> {
        let has_offer = offer.is_some();
        let mut finder = Finder::new(role, self.medium, offer, facts.limits());
        if role == Role::Next {
            let tree = if has_offer { facts.spare_tree()? } else { Some(facts.analysis.tree()?) };
            tree.map(|tree| finder.steps_of(tree)).transpose()?;
            return Ok(finder.cheapest());
        }
        if let Some(listing) = facts.listing()? {
            finder.listed(&listing.words)?;
        }
        if !has_offer {
            finder.add(self.derived(facts, role)?);
        }
        if finder.candidates.is_empty() {
            finder.solved(facts)?;
        }
        Ok(finder.cheapest())
    }

    /// What follows from a construction's other offers.
    fn derived(&mut self, facts: &Facts, role: Role) -> Result<Vec<Logic>> {
        let (counter, mut functions) = (facts.counter(), Vec::new());
        if !matches!(role, Role::Previous | Role::Valid) {
            return Ok(functions);
        }
        if role == Role::Previous
            && let Some(Some(backward)) = counter.backward(facts.limits()).unless_too_large()?
        {
            functions.extend(self.function(&backward, Role::Next).unless_too_large()?);
        }
        let mut offered = |role| self.offer(facts, role).unless_too_large().map(Option::flatten);
        if let (Some(rank), Some(unrank)) = (offered(Role::Rank)?, offered(Role::Unrank)?) {
            functions.push(through_ranks(role, &rank, &unrank, &self.needed_length(facts)?));
        }
        Ok(functions)
    }
}

fn through_ranks(role: Role, rank: &Logic, unrank: &Logic, length: &Natural) -> Logic {
    let bits = unrank.output();
    let about = "Goes from the word to its step, and from there to a word.";
    Logic::new(format!("ranked_{}{bits}", role.name()), about, [bits], |[word]| {
        let step = word.through(rank).named("step");
        if role == Role::Valid {
            return step.is_below(length) & step.through(unrank).equals(word);
        }
        let last = step.number(length - Natural::ONE);
        step.is_zero().select(last, step - step.number(1u8)).through(unrank)
    })
}

impl Parts for Chooser {
    fn medium(&self) -> Medium {
        self.medium
    }

    fn function(&mut self, part: &SharedCounter, role: Role) -> Result<Logic> {
        let (facts, key) = (self.facts_of(part), (Arc::as_ptr(part).cast(), role));
        if let Some(function) = self.chosen.get(&key) {
            return Ok(function.clone());
        }
        let function = self.best(&facts, role)?;
        self.chosen.insert(key, function.clone());
        Ok(function)
    }

    fn length(&mut self, part: &SharedCounter) -> Result<Natural> {
        let facts = self.facts_of(part);
        self.needed_length(&facts)
    }
}
