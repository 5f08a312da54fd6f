//! What is known of a code in the end.

use dat_measure::Lasso;
use dat_model::{Limit, Natural, Word};

use crate::property::Property;
use crate::track::SingleTrack;

/// A figure that may itself be "none", and is `None` if it is unsettled.
pub(crate) type Figure<T> = Option<Option<T>>;

/// The properties of a code of any length. What is `None` could not be settled.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// The first word.
    pub start: Word,
    /// The words of the cycle, or those up to and with the first repeat.
    pub length: Option<Natural>,
    /// Set if the start is known never to return.
    pub lasso: Option<Lasso>,
    /// The most bits that change in a step, the wrap from the last word to the first included.
    pub max_changes: Option<usize>,
    /// The first step, the wrap included, that does not change exactly one bit, or `Some(None)`.
    pub first_bad_step: Figure<Natural>,
    /// The changes of each bit, bit 0 first. The wrap counts only in a cyclic code.
    pub flips: Option<Vec<Natural>>,
    /// The fewest steps between two changes of one bit, or `Some(None)` if no bit changes twice.
    pub min_run: Figure<u64>,
    /// Set if the code is known to be single-track.
    pub single_track: Option<SingleTrack>,
    /// Why something that was wanted is unsettled.
    pub limit: Option<Limit>,
    /// Why the source itself leaves something unsettled, as a recording without a wrap does.
    pub unstated: Option<&'static str>,
    /// Each settled property, with the reason if it fails.
    pub(crate) verdicts: Vec<(Property, Option<String>)>,
}

impl Findings {
    /// Findings in which nothing is settled.
    #[doc(hidden)]
    pub fn unsettled(start: Word) -> Self {
        Self {
            start,
            length: None,
            lasso: None,
            max_changes: None,
            first_bad_step: None,
            flips: None,
            min_run: None,
            single_track: None,
            limit: None,
            unstated: None,
            verdicts: Vec::new(),
        }
    }

    /// Whether the code has `property`.
    pub fn holds(&self, property: Property) -> Option<bool> {
        self.verdict(property).map(Option::is_none)
    }

    /// Why the code lacks `property`, if it is known to.
    pub fn failure(&self, property: Property) -> Option<&str> {
        self.verdict(property)?.as_deref()
    }

    /// Settles `property`, unless it is settled: it holds if there is no `failure`.
    pub(crate) fn judge(&mut self, property: Property, failure: Option<String>) {
        if self.judged(property).is_none() {
            self.verdicts.push((property, failure));
        }
    }

    /// Settles `property` only if there is a `failure`.
    pub(crate) fn refute(&mut self, property: Property, failure: Option<String>) {
        if failure.is_some() {
            self.judge(property, failure);
        }
    }

    /// Overrules what was found of `property`: it holds, fails with a reason, or is unsettled.
    #[doc(hidden)]
    pub fn overrule(&mut self, property: Property, verdict: Option<Option<String>>) {
        self.verdicts.retain(|(settled, _)| *settled != property);
        self.verdicts.extend(verdict.map(|failure| (property, failure)));
    }

    /// A snake is judged by its repeats and shortcuts, and must be Gray as well.
    fn verdict(&self, property: Property) -> Option<&Option<String>> {
        match (property, self.judged(property)) {
            (Property::Snake, Some(None)) => self.judged(Property::Gray),
            (Property::Snake, None) => self.judged(Property::Gray).filter(|why| why.is_some()),
            (_, judged) => judged,
        }
    }

    fn judged(&self, property: Property) -> Option<&Option<String>> {
        self.verdicts.iter().find(|(settled, _)| *settled == property).map(|(_, failure)| failure)
    }
}
