//! The analysis of a counter, as the compiler asks it.
//!
//! Most of what it asks is *spare*: the code can do without it. A spare question gets a fixed amount of
//! work, so the code is the same on every machine. The deadline is always an error, and never an "unknown".

use std::cell::{Cell, OnceCell};
use std::ops::Deref;

use dat_check::Upsets;
use dat_diagram::Tower;
use dat_interpreter::Recorder;
use dat_measure::analysis::LOOK_WORK;
use dat_measure::{Analysis, Knowledge, Orbit, orbit_of};
use dat_model::{CatchLimit, Counter, Dat, Limits, Natural, Rank, Result, Word};
use rustc_hash::FxHashMap;

/// A longer cycle is not made into a table.
pub(crate) const MAX_LISTED_WORDS: usize = 1 << 16;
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
    analysis: Analysis<'a>,
    pub(crate) limits: Limits,
    listing: OnceCell<Option<Listing>>,
    /// Whether a spare question about the cycle, or the spare tower, has run out of work.
    is_cycle_too_hard: Cell<bool>,
    is_tower_too_hard: Cell<bool>,
}

/// The words from the start until one repeats.
pub(crate) struct Listing {
    pub(crate) words: Vec<Word>,
    pub(crate) steps: FxHashMap<Word, usize>,
    pub(crate) returns: bool,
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
        let (listing, is_cycle_too_hard, is_tower_too_hard) = Default::default();
        Self { analysis, limits: limits.clone(), listing, is_cycle_too_hard, is_tower_too_hard }
    }

    /// The same, with other limits on all further work.
    pub(crate) fn within(mut self, limits: &Limits) -> Self {
        self.analysis.set_limits(limits);
        Self { limits: limits.clone(), ..self }
    }

    pub(crate) fn analysis(&self) -> &Analysis<'a> {
        &self.analysis
    }

    pub(crate) fn counter(&self) -> &(dyn Counter + 'a) {
        self.analysis.counter()
    }

    /// The tree, for which all of the limits may be spent.
    pub(crate) fn tree(&self) -> Result<&Dat> {
        self.analysis.tree()
    }

    /// The tree, if it is at hand or quick to build.
    pub(crate) fn spare_tree(&self) -> Result<Option<&Dat>> {
        self.analysis
            .quick_tree(SHARE_FOR_SPARE_TREE)?
            .map_err(dat_model::Error::from)
            .unless_too_large()
    }

    /// Of the tree, if it has been built.
    pub(crate) fn stored_nodes(&self) -> Option<usize> {
        self.analysis.known_tree().map(Dat::node_count)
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
            self.limits.check_time()?;
            steps.insert(word.clone(), words.len());
            words.push(word.clone());
            recorder.step(counter, &mut word);
            work += recorder.reads().len() as u64;
        }
        Ok(Some(Listing { returns: word == words[0], words, steps }))
    }

    /// The tower, for a function that was asked for and has no other source.
    pub(crate) fn tower(&self) -> Result<&Tower> {
        self.analysis.tower()
    }

    /// The answer of the tower, if that and the question are quick.
    pub(crate) fn ask_tower<T>(&self, ask: impl FnOnce(&Tower) -> Result<T>) -> Result<Option<T>> {
        let has_tower = self.analysis.known_tower().is_some()
            || self.has_spare_step()?
                && self.spare(&self.is_tower_too_hard, TOWER_WORK, Analysis::tower)?.is_some();
        self.spare(&Cell::new(!has_tower), TOWER_WORK, |analysis| analysis.ask_tower(ask))
    }

    pub(crate) fn length(&self) -> Result<Length> {
        if self.counter().length().is_none()
            && let Some(Listing { words, returns, .. }) = self.listing()?
        {
            return Ok(if *returns {
                Length::Of(words.len().into())
            } else {
                Length::NeverReturns
            });
        }
        let orbit =
            self.counter().length().map_or_else(|| self.orbit(), |length| Ok(Some(Ok(length))))?;
        Ok(orbit.map_or(Length::Unknown, |orbit| orbit.map_or(Length::NeverReturns, Length::Of)))
    }

    /// The number of words from the start on, also if it never returns.
    pub(crate) fn distinct_words(&self) -> Result<Option<Natural>> {
        let orbit = self.orbit()?;
        Ok(orbit.map(|orbit| orbit.unwrap_or_else(|lasso| lasso.tail + lasso.loop_length)))
    }

    /// Where the methods together fail, the tower still gets its own work.
    fn orbit(&self) -> Result<Option<Orbit<Natural>>> {
        match self.spare(&self.is_cycle_too_hard, CYCLE_WORK, Analysis::orbit)? {
            None => self.ask_tower(|tower| Ok(orbit_of(tower))),
            found => Ok(found),
        }
    }

    pub(crate) fn rank(&self, word: &Word) -> Result<Rank> {
        let found = |step: Option<Natural>| step.map_or(Rank::Absent, Rank::At);
        let by_formula = self.counter().rank(word);
        if by_formula != Rank::Unknown {
            return Ok(by_formula);
        }
        if let Some(listing) = self.listing()? {
            return Ok(found(listing.steps.get(word).map(|&step| step.into())));
        }
        let step = self.locate(|tower| tower.rank(word), |analysis| analysis.rank(word))?;
        Ok(step.map_or(Rank::Unknown, found))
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
        let is_hopeless = Cell::new(!self.has_spare_step()? && self.counter().affine().is_none());
        let nodes = self.limits.max_nodes / SHARE_FOR_UPSETS;
        self.analysis.set_limits(&self.limits.clone().with_max_nodes(nodes));
        let upsets = self.spare(&is_hopeless, UPSETS_WORK, Upsets::of);
        self.analysis.set_limits(&self.limits);
        Ok(upsets?.unwrap_or_default())
    }

    /// Whether the diagrams have gates or a spare tree to start from.
    fn has_spare_step(&self) -> Result<bool> {
        Ok(self.analysis.is_circuit() || self.spare_tree()?.is_some())
    }

    /// A question to the tower cannot pause, so one that stands gets all its work in one turn.
    fn locate<T>(
        &self,
        by_tower: impl FnOnce(&Tower) -> Result<T>,
        by_any: impl FnOnce(&Analysis<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        let has_tower = self.counter().affine().is_none() && self.ask_tower(|_| Ok(()))?.is_some();
        match has_tower {
            true => self.ask_tower(by_tower),
            false => self.spare(&self.is_cycle_too_hard, TOWER_WORK, by_any),
        }
    }

    /// Asks within `work`, unless a question of this kind has proved too hard before.
    fn spare<'s, T>(
        &'s self,
        is_too_hard: &Cell<bool>,
        work: u64,
        ask: impl FnOnce(&'s Analysis<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        if is_too_hard.get() {
            return Ok(None);
        }
        let answer = self
            .analysis
            .policy()
            .within(work, || ask(&self.analysis))
            .unless_too_large()?
            .flatten();
        is_too_hard.set(answer.is_none());
        Ok(answer)
    }

    /// The word after `word`, by the step procedure.
    pub(crate) fn successor(&self, word: &Word) -> Word {
        let mut next = word.clone();
        Recorder::new(word.bits()).step(self.counter(), &mut next);
        next
    }
}
