//! The analysis of a counter, as the compiler asks it.
//!
//! Most questions here are *spare*: code can be written without their answer. Each gets a fixed amount
//! of work, and is `None` past that, so the code is the same on every machine. For the same reason a
//! deadline that passes is an error, and never a `None`.

use std::cell::{Cell, OnceCell};
use std::ops::Deref;

use dat_check::Upsets;
use dat_diagram::Tower;
use dat_interpreter::Recorder;
use dat_measure::analysis::LOOK_WORK;
use dat_measure::{Analysis, Knowledge, Orbit, orbit_of};
use dat_model::{CatchLimit, Counter, Dat, Error, Limits, Natural, Rank, Result, Word};
use rustc_hash::FxHashMap;

/// A longer cycle is not made into a table.
const MAX_LISTED_WORDS: usize = 1 << 16;
const MAX_LISTED_BITS: usize = 1 << 25;
const MAX_LISTING_WORK: u64 = 1 << 25;
/// The part of the limits for a tree that the code could do without.
const SHARE_FOR_SPARE_TREE: u32 = 64;
/// The part of the nodes for the words outside the cycle. Diagrams that outgrow it are slow, and seldom end.
const SHARE_FOR_UPSETS: usize = 16;
/// About a second on decision diagrams.
pub(crate) const DIAGRAM_WORK: u64 = 20_000_000;
const TOWER_WORK: u64 = DIAGRAM_WORK * LOOK_WORK;
/// The work for a spare question, which all its methods share.
const CYCLE_WORK: u64 = 3 * TOWER_WORK;
const UPSETS_WORK: u64 = 6 * TOWER_WORK;

pub(crate) struct Facts<'a> {
    pub(crate) analysis: Analysis<'a>,
    listing: OnceCell<Option<Listing>>,
    /// The most work that has proved too little for a question about the cycle, and for the tower.
    too_little_for_cycle: Cell<u64>,
    too_little_for_tower: Cell<u64>,
}

/// The words from the start until one repeats.
pub(crate) struct Listing {
    pub(crate) words: Vec<Word>,
    steps: FxHashMap<Word, usize>,
    returns: bool,
}

/// Whether the start word returns, and after how many steps.
#[derive(Clone, PartialEq)]
pub(crate) enum Length {
    Of(Natural),
    NeverReturns,
    Unknown,
}

impl<'a> Facts<'a> {
    pub(crate) fn new(
        counter: impl Deref<Target = dyn Counter + 'a> + Send + Sync + 'a,
        limits: &Limits,
    ) -> Self {
        let analysis = Analysis::knowing(Box::new(counter), Knowledge::default(), limits);
        let (listing, too_little_for_cycle, too_little_for_tower) = Default::default();
        Self { analysis, listing, too_little_for_cycle, too_little_for_tower }
    }

    pub(crate) fn limits(&self) -> &Limits {
        self.analysis.limits()
    }

    pub(crate) fn counter(&self) -> &(dyn Counter + 'a) {
        self.analysis.counter()
    }

    /// The tree, if it is at hand or quick to build.
    pub(crate) fn spare_tree(&self) -> Result<Option<&Dat>> {
        self.analysis.quick_tree(SHARE_FOR_SPARE_TREE)?.map_err(Error::from).unless_too_large()
    }

    /// The words, if they are few.
    pub(crate) fn listing(&self) -> Result<Option<&Listing>> {
        if self.listing.get().is_none() {
            let _ = self.listing.set(self.list()?);
        }
        Ok(self.listing.get().and_then(Option::as_ref))
    }

    fn list(&self) -> Result<Option<Listing>> {
        let counter = self.counter();
        let room = MAX_LISTED_WORDS.min(MAX_LISTED_BITS / counter.bits());
        if counter.length().is_some_and(|length| length > room.into()) {
            return Ok(None);
        }
        let (mut recorder, mut word) = (Recorder::new(counter.bits()), counter.start());
        let (mut words, mut steps, mut work) = (Vec::new(), FxHashMap::default(), 0);
        while !steps.contains_key(&word) {
            if words.len() == room || work > MAX_LISTING_WORK {
                return Ok(None);
            }
            self.limits().check_time()?;
            steps.insert(word.clone(), words.len());
            words.push(word.clone());
            recorder.step(counter, &mut word);
            work += recorder.reads().len() as u64;
        }
        Ok(Some(Listing { returns: word == words[0], words, steps }))
    }

    /// Whether the tower is at hand or quick to build.
    fn has_tower(&self) -> Result<bool> {
        Ok(self.analysis.known_tower().is_some()
            || self.has_spare_step()?
                && self
                    .unless_hopeless(&self.too_little_for_tower, TOWER_WORK, Analysis::tower)?
                    .is_some())
    }

    /// The answer of the tower, if that and the question are quick.
    pub(crate) fn ask_tower<T>(&self, ask: impl FnOnce(&Tower) -> Result<T>) -> Result<Option<T>> {
        if self.has_tower()? { self.spare(TOWER_WORK, |it| it.ask_tower(ask)) } else { Ok(None) }
    }

    pub(crate) fn length(&self) -> Result<Length> {
        if let Some(length) = self.counter().length() {
            return Ok(Length::Of(length));
        }
        Ok(match self.listing()? {
            Some(Listing { words, returns: true, .. }) => Length::Of(words.len().into()),
            Some(_) => Length::NeverReturns,
            None => match self.orbit()? {
                Some(orbit) => orbit.map_or(Length::NeverReturns, Length::Of),
                None => Length::Unknown,
            },
        })
    }

    /// The number of words from the start on, also if it never returns.
    pub(crate) fn distinct_words(&self) -> Result<Option<Natural>> {
        let orbit = self.orbit()?;
        Ok(orbit.map(|orbit| orbit.unwrap_or_else(|lasso| lasso.tail + lasso.loop_length)))
    }

    /// Where the methods together fail, the tower still gets its own work.
    fn orbit(&self) -> Result<Option<Orbit<Natural>>> {
        match self.unless_hopeless(&self.too_little_for_cycle, CYCLE_WORK, Analysis::orbit)? {
            None => self.ask_tower(|tower| Ok(orbit_of(tower))),
            found => Ok(found),
        }
    }

    /// The rank by a formula or the listing, which need no search.
    pub(crate) fn known_rank(&self, word: &Word) -> Result<Rank> {
        Ok(match self.counter().rank(word) {
            Rank::Unknown if let Some(listing) = self.listing()? => {
                listing.steps.get(word).map_or(Rank::Absent, |&step| Rank::At(step.into()))
            }
            rank => rank,
        })
    }

    pub(crate) fn rank(&self, word: &Word) -> Result<Rank> {
        match self.known_rank(word)? {
            Rank::Unknown => {}
            rank => return Ok(rank),
        }
        let step = self.locate(|tower| tower.rank(word), |analysis| analysis.rank(word))?;
        Ok(step.map_or(Rank::Unknown, |step| step.map_or(Rank::Absent, Rank::At)))
    }

    /// The word at `step`, which is below the length.
    pub(crate) fn unrank(&self, step: &Natural) -> Result<Option<Word>> {
        if let Some(word) = self.counter().unrank(step) {
            return Ok(Some(word));
        }
        match self.listing()? {
            Some(listing) => {
                Ok(usize::try_from(step).ok().and_then(|step| listing.words.get(step).cloned()))
            }
            None => self.locate(|tower| tower.unrank(step), |analysis| analysis.unrank(step)),
        }
    }

    /// What becomes of the words outside the cycle, as far as that is quick to find.
    pub(crate) fn upsets(&mut self) -> Result<Upsets> {
        if !self.has_spare_step()? && self.counter().affine().is_none() {
            return Ok(Upsets::default());
        }
        let limits = self.limits().clone();
        let nodes = limits.max_nodes / SHARE_FOR_UPSETS;
        self.analysis.set_limits(&limits.clone().with_max_nodes(nodes));
        let upsets = self.spare(UPSETS_WORK, Upsets::of);
        self.analysis.set_limits(&limits);
        Ok(upsets?.unwrap_or_default())
    }

    /// Whether the diagrams have gates or a spare tree to start from.
    fn has_spare_step(&self) -> Result<bool> {
        Ok(self.analysis.is_circuit() || self.spare_tree()?.is_some())
    }

    /// A rank or a far word. A tower cannot pause in a question, so it is asked alone if there is one.
    fn locate<T>(
        &self,
        by_tower: impl FnOnce(&Tower) -> Result<T>,
        by_any: impl FnOnce(&Analysis<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        match self.counter().affine().is_none() && self.has_tower()? {
            true => self.ask_tower(by_tower),
            false => self.unless_hopeless(&self.too_little_for_cycle, TOWER_WORK, by_any),
        }
    }

    /// The answer, if it takes at most `work`.
    fn spare<'s, T>(
        &'s self,
        work: u64,
        ask: impl FnOnce(&'s Analysis<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        let answer = self.analysis.policy().within(work, || ask(&self.analysis));
        Ok(answer.unless_too_large()?.flatten())
    }

    /// The same, but it is not tried with work that has already been `too_little` for its kind of question.
    fn unless_hopeless<'s, T>(
        &'s self,
        too_little: &Cell<u64>,
        work: u64,
        ask: impl FnOnce(&'s Analysis<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        let answer = if work > too_little.get() { self.spare(work, ask)? } else { None };
        if answer.is_none() {
            too_little.update(|before| before.max(work));
        }
        Ok(answer)
    }

    /// The word after `word`, by the step procedure.
    pub(crate) fn successor(&self, word: &Word) -> Word {
        let mut next = word.clone();
        Recorder::new(word.bits()).step(self.counter(), &mut next);
        next
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_that_is_too_far_does_not_cost_the_length() {
        let limits = Limits::default();
        let tree = dat_builder::compile(&dat_builder::binary(20).unwrap(), &limits).unwrap();
        let facts = Facts::new(&tree as &dyn Counter, &limits);
        let far = facts.analysis.policy().within(1, || facts.unrank(&1_000_000u32.into()));
        assert_eq!(far.unwrap(), Some(None));
        assert!(facts.length().unwrap() == Length::Of(Natural::ONE << 20));
    }
}
