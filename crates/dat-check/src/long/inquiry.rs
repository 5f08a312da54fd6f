//! One check of a counter: what is wanted, what is known, and the methods that need no diagram.

use dat_measure::Analysis;
use dat_measure::analysis::Status;
use dat_model::{CatchLimit, Dat, Natural, Result};

use super::evidence::Evidence;
use super::stream::Stream;
use crate::changes::Changes;
use crate::findings::Findings;
use crate::listed;
use crate::property::Property;
use crate::steps::{Span, Steps};

/// A short stream has this many bits in all.
const SHORT_STREAM_BITS: u64 = 1 << 26;
/// A stream of more limbs would take hours.
const MAX_STREAM_LIMBS: u64 = 1 << 40;

pub(super) struct Inquiry<'a, 'c> {
    pub(super) analysis: &'a Analysis<'c>,
    /// `None` for every property and figure.
    pub(super) required: Option<&'a [Property]>,
    /// Whether any wrap counts in the figures, and not only one that changes a single bit.
    pub(super) closed: bool,
    pub(super) evidence: Evidence,
    pub(super) findings: Findings,
}

impl<'a, 'c> Inquiry<'a, 'c> {
    pub(super) fn new(
        analysis: &'a Analysis<'c>,
        required: Option<&'a [Property]>,
        closed: bool,
    ) -> Self {
        let start = analysis.start();
        let (evidence, findings) = (Evidence::new(start.bits()), Findings::unsettled(start));
        Self { analysis, required, closed, evidence, findings }
    }

    /// Whether `property` is wanted and unsettled. A snake must be Gray.
    pub(super) fn needs(&self, property: Property) -> bool {
        self.findings.holds(property).is_none()
            && (self.required.is_none_or(|required| required.contains(&property))
                || property == Property::Gray && self.needs(Property::Snake))
    }

    pub(super) fn needs_figure<T>(&self, figure: &Option<T>) -> bool {
        self.required.is_none() && figure.is_none()
    }

    pub(super) fn needs_flips(&self) -> bool {
        self.evidence.lap_flips.is_none()
            && (self.needs(Property::Balanced) || self.needs(Property::SingleTrack))
    }

    pub(super) fn needs_last(&self) -> bool {
        self.evidence.last.is_none()
            && self.findings.holds(Property::Cyclic).is_none()
            && (self.needs(Property::Cyclic) || self.needs(Property::Balanced))
    }

    /// Whether a property is needed that the first steps could refute.
    pub(super) fn needs_order(&self) -> bool {
        Property::ALL.iter().any(|&property| property.is_of_order() && self.needs(property))
    }

    /// Whether something is needed that a pass over all steps would settle.
    fn needs_steps(&self) -> bool {
        Property::ALL
            .iter()
            .any(|&property| listed::is_of_sequence(property) && self.needs(property))
            || self.needs_figure(&self.findings.max_changes)
            || self.needs_figure(&self.findings.min_run)
    }

    pub(super) fn is_done(&self) -> bool {
        !self.needs_steps() && !Property::ALL.iter().any(|&property| self.needs(property))
    }

    pub(super) fn is_full(&self) -> bool {
        self.findings.lasso.is_none()
            && self.findings.length == Some(Natural::ONE << self.findings.start.bits())
    }

    /// Settles all that follows from the evidence.
    pub(super) fn derive(&mut self) {
        self.evidence.derive(&mut self.findings, self.closed);
    }

    /// Looks for failures in the first `count` steps, which do not include the wrap.
    pub(super) fn observe(&mut self, steps: &impl Steps, count: u64) -> Result<()> {
        let limits = self.analysis.limits();
        self.evidence.observe(Changes::of(steps, count, limits)?);
        for &property in Property::ALL {
            if self.findings.holds(property).is_none() {
                self.findings
                    .refute(property, property.failure_in(steps, Span::First(count), limits)?);
            }
        }
        Ok(())
    }

    pub(super) fn ask_construction(&mut self) -> Result<Status> {
        let (counter, limits) = (self.analysis.counter(), self.analysis.limits());
        // Only the worst case is of use, and the averages can be dear.
        let worst_writes = counter.proven(&limits.clone().with_max_work(0)).worst_writes;
        let most = worst_writes.into_iter().chain(self.analysis.known_tree().map(Dat::max_rules));
        most.for_each(|most| self.evidence.bound(most));
        if self.findings.lasso.is_none() {
            self.evidence.last = counter.last();
        }
        if self.evidence.last.is_none() {
            self.evidence.last = self.analysis.word_before(&counter.start())?;
        }
        Ok(Status::Finished)
    }

    /// Looks further than the opening did, for a failure or a short run.
    pub(super) fn stream_a_little(&mut self, budget: u64) -> Result<Status> {
        let count = SHORT_STREAM_BITS / self.findings.start.bits().max(64) as u64;
        let is_of_use = self.needs_figure(&self.findings.min_run)
            || self.needs(Property::Gray)
            || self.needs_order();
        if !is_of_use || self.findings.length.as_ref().is_none_or(|length| *length <= count.into())
        {
            return Ok(Status::NoUse);
        }
        // A short turn looks as far as it can, since most failures come early.
        let step_work = self.analysis.step_work();
        let steps = count.min(budget / step_work);
        self.analysis.policy().spend(steps * step_work);
        self.observe(&Stream::new(self.analysis.stepper(), steps + 1), steps)?;
        Ok(if steps < count { Status::Needs(count * step_work) } else { Status::Finished })
    }

    /// It cannot stop halfway, so it waits for a turn that is long enough.
    pub(super) fn stream_all(&mut self, budget: u64) -> Result<Status> {
        let most = MAX_STREAM_LIMBS / self.findings.start.limbs().len() as u64;
        let words = self.findings.length.as_ref().and_then(|length| u64::try_from(length).ok());
        let Some(words) = words.filter(|&words| words <= most && self.needs_steps()) else {
            return Ok(Status::NoUse);
        };
        let (analysis, work) = (self.analysis, words.saturating_mul(self.analysis.step_work()));
        if budget < work {
            return Ok(Status::Needs(work));
        }
        analysis.policy().spend(work);
        let stream = Stream::new(analysis.stepper(), words);
        let judged = Property::ALL.iter().copied().filter(|&of| listed::is_of_sequence(of));
        listed::of_sequence(&stream, self.closed, analysis.limits())?
            .tell(&mut self.findings, judged);
        Ok(Status::Finished)
    }

    pub(super) fn read_tree(&mut self) -> Result<()> {
        self.evidence.bound(self.analysis.tree()?.max_rules());
        self.derive();
        // With one rule to a step, each write is a change. For all words they are a sum over the tree.
        if self.needs_flips() && self.is_full() && self.evidence.most_possible == 1 {
            self.evidence.lap_flips =
                self.analysis.usage(1).unless_too_large()?.map(|usage| usage.writes);
            self.derive();
        }
        Ok(())
    }

    pub(super) fn travel_to_the_end(&mut self) -> Result<Status> {
        let Some(length) = self.findings.length.as_ref().filter(|_| self.needs_last()) else {
            return Ok(Status::NoUse);
        };
        self.evidence.last = Some(self.analysis.unrank(&(length - 1u8))?);
        Ok(Status::Finished)
    }
}
