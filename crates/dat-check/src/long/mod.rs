//! The properties of a counter, whose cycle may be far too long to list.
//!
//! A code that fits in a list is listed. For any other, several methods take turns. Each adds to one
//! body of evidence, until all that is wanted follows from it.

mod diagrams;
mod evidence;
mod factors;
mod inquiry;
mod opening;
mod stream;

use dat_measure::Analysis;
use dat_measure::analysis::{Resumable, Status, method};
use dat_model::{CatchLimit, Counter, Limit, Limits, Result};
use inquiry::Inquiry;
use opening::Opening;

use crate::findings::Findings;
use crate::listed::check_list;
use crate::property::Property;

/// One turn of a method, given its budget.
type Turn = fn(&mut Inquiry<'_, '_>, u64) -> Result<Status>;

const METHODS: [(&str, Turn); 6] = [
    ("construction", |inquiry, _| inquiry.ask_construction()),
    ("factors", |inquiry, _| factors::combine(inquiry, check_code)),
    ("first steps", |inquiry, budget| inquiry.stream_a_little(budget)),
    ("tree and diagrams", |inquiry, _| diagrams::solve(inquiry)),
    ("last word", |inquiry, _| inquiry.travel_to_the_end()),
    ("all steps", |inquiry, budget| inquiry.stream_all(budget)),
];

impl Findings {
    /// What can be settled of a counter within the limits. Reaching one of them is no error.
    ///
    /// With `required`, a code that is too long to list gets only the work that those properties need.
    /// With `closed`, any wrap counts in the figures.
    #[doc(hidden)]
    pub fn of(
        analysis: &Analysis<'_>,
        required: Option<&[Property]>,
        closed: bool,
    ) -> Result<Self> {
        by_methods(Inquiry::new(analysis, required, closed), &METHODS)
    }
}

/// [`Findings::of`] a counter of which nothing is known yet.
pub fn check_code(
    counter: &dyn Counter,
    required: Option<&[Property]>,
    limits: &Limits,
) -> Result<Findings> {
    Findings::of(&Analysis::new(counter, limits), required, false)
}

fn by_methods(mut inquiry: Inquiry<'_, '_>, turns: &[(&'static str, Turn)]) -> Result<Findings> {
    let (analysis, opening) = (inquiry.analysis, inquiry.open().or_limit()?);
    inquiry.derive();
    let outcome = match opening {
        Ok(Opening::Short) => {
            analysis.note(|| "the properties: from a list of all words".into());
            let walked = analysis.list_words()?;
            let findings = check_list(&walked.list, inquiry.closed, analysis.limits())?;
            return Ok(Findings { lasso: walked.lasso, ..findings });
        }
        Ok(Opening::Long) => take_turns(&mut inquiry, turns).or_limit()?,
        Err(limit) => Err(limit),
    };
    // If no limit was reached, what is left is for want of a list.
    let limit = outcome.err().unwrap_or(Limit::Words(analysis.limits().max_words));
    Ok(Findings { limit: (!inquiry.is_done()).then_some(limit), ..inquiry.findings })
}

fn take_turns(inquiry: &mut Inquiry<'_, '_>, turns: &[(&'static str, Turn)]) -> Result<()> {
    let methods = turns.iter().map(|&(name, turn)| {
        method(name, move |inquiry: &mut Inquiry<'_, '_>, budget| {
            let status = turn(inquiry, budget);
            inquiry.derive();
            status
        })
    });
    let mut methods: Vec<_> = methods.collect();
    let mut methods: Vec<_> =
        methods.iter_mut().map(|method| method as &mut dyn Resumable<_>).collect();
    inquiry.analysis.policy().settle("the properties", inquiry, Inquiry::is_done, &mut methods)
}

#[cfg(test)]
mod tests;
