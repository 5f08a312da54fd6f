//! What the methods have found out, and what follows from it.

use dat_model::{Natural, Word};

use crate::changes::Changes;
use crate::findings::{Figure, Findings};
use crate::property::Property;
use crate::reasons::{self, Spot};

/// The *path* is all steps but the wrap.
pub(super) struct Evidence {
    /// The word from which the wrap leads to the start.
    pub(super) last: Option<Word>,
    /// The first step of the path that does not change one bit, and where it leads.
    pub(super) first_bad: Figure<(Spot, Word)>,
    /// Some step of the tree changes `most_seen` bits, and none more than `most_possible`.
    pub(super) most_seen: usize,
    pub(super) most_possible: usize,
    /// The changes of each bit, with those of the wrap.
    pub(super) lap_flips: Option<Vec<Natural>>,
    /// Some bit changes twice within this many steps.
    pub(super) run_seen: Option<u64>,
}

impl Evidence {
    pub(super) fn new(bits: usize) -> Self {
        let (last, first_bad, lap_flips, run_seen) = Default::default();
        Self { last, first_bad, most_seen: 0, most_possible: bits, lap_flips, run_seen }
    }

    /// Takes in the first steps of the path.
    pub(super) fn observe(&mut self, changes: Changes) {
        self.most_seen = self.most_seen.max(changes.max_changes);
        self.run_seen = self.run_seen.into_iter().chain(changes.min_run).min();
        if changes.first_bad.is_some() {
            self.first_bad = Some(changes.first_bad);
        }
    }

    /// No step of the tree changes more than `most` bits.
    pub(super) fn bound(&mut self, most: usize) {
        self.most_possible = self.most_possible.min(most);
    }

    /// Settles in `findings` all that follows. With `closed`, any wrap counts in the figures.
    pub(super) fn derive(&self, findings: &mut Findings, closed: bool) {
        let is_longer_than = |words: u8| {
            findings.lasso.is_none()
                && findings.length.as_ref().is_some_and(|length| *length > words.into())
        };
        // A step that changes nothing repeats for ever, so a longer cycle has none.
        let is_gray_cycle = self.most_possible <= 1 && is_longer_than(1);
        let never_turns_back = is_longer_than(2);
        let last = findings.length.as_ref().zip(self.last.clone());
        let last = last.map(|(length, word)| Spot::new(length - 1u8, word));
        let wrap = last.as_ref().map(|last| &last.word ^ &findings.start);
        let wrap_changes =
            wrap.as_ref().map(|wrap| wrap.ones().count()).or(is_gray_cycle.then_some(1));

        let first_bad = if is_gray_cycle { &Some(None) } else { &self.first_bad };
        if let Some(bad) = first_bad {
            findings
                .judge(Property::Gray, bad.as_ref().map(|(from, to)| reasons::bad_step(from, to)));
        }
        let bad_wrap = last.filter(|_| wrap_changes != Some(1));
        if wrap_changes.is_some() {
            let failure = bad_wrap.as_ref().map(|last| reasons::bad_wrap(last, &findings.start));
            findings.judge(Property::Cyclic, failure);
        }
        match first_bad {
            Some(Some((from, _))) => findings.first_bad_step = Some(Some(from.step.clone())),
            Some(None) if wrap_changes.is_some() => {
                findings.first_bad_step = Some(bad_wrap.map(|last| last.step));
            }
            _ => {}
        }

        // The wrap of a lasso is no step of the tree, and so is not bound with them.
        let most = self.most_seen.max(wrap_changes.unwrap_or(0));
        if most >= self.most_possible && findings.length.is_some() {
            findings.max_changes = Some(most);
        }

        if let Some(lap_flips) = &self.lap_flips {
            let unlike = lap_flips.iter().position(|flips| *flips != lap_flips[0]);
            findings.refute(Property::SingleTrack, unlike.map(reasons::second_track));
            if closed || wrap_changes.is_some() {
                let mut flips = lap_flips.clone();
                let uncounted = wrap.iter().filter(|_| !closed && wrap_changes != Some(1));
                uncounted.flat_map(Word::ones).for_each(|bit| flips[bit] -= 1u8);
                findings.judge(Property::Balanced, reasons::imbalance(&flips));
                findings.flips = Some(flips);
            }
        }

        // In a Gray code a run of 1 undoes a step, and so repeats a word.
        let is_gray =
            findings.holds(Property::Gray) == Some(true) && (!closed || wrap_changes == Some(1));
        if self.run_seen.is_some_and(|run| run <= 1 + u64::from(is_gray && never_turns_back)) {
            findings.min_run = Some(self.run_seen);
        }
    }
}
