//! A table or a log of samples, with a column for the reset.

use super::runs::Runs;
use crate::ListOptions;
use crate::entry::Spelling;
use crate::fault::{Fault, Result, invalid};
use crate::pipeline::{self, Found};
use crate::source::{Source, quoted};

/// The recording in a text, without the changes that the `reset` made.
///
/// The text is read twice, for the code and for the reset. Since a reset is named, neither is folded.
pub(crate) fn with_reset_column(source: Source<'_>, reset: &(String, bool)) -> Result<Found> {
    let ((name, is_high), options) = (reset, source.options);
    let mut found = pipeline::read(source)?;
    let of_reset = ListOptions { column: Some(name.clone()), bits: None, ..options.clone() };
    let levels = pipeline::read(source.with_options(&of_reset));
    let levels = levels.map_err(|error| error.at("`reset=…`"))?.words.list;
    let samples = &found.words.list;

    // The samples have their width and their order of bits already.
    let options = &ListOptions { bits: None, lsb_first: false, ..options.clone() };
    let (mut runs, mut meter) = (Runs::new(options, source.limits), source.meter());
    let spelling = Spelling { radix: 2, width: Some(samples.bits()) };
    // Either column may begin with unknown values, which were skipped, so they are matched at the end.
    for index in 0..samples.len() {
        meter.spend(samples.stride() as u64)?;
        let (row, line) = ((index + levels.len()).checked_sub(samples.len()), samples.line(index));
        let level = row.map(|row| (levels.word(row).to_u64(), levels.line(row)));
        if level.is_some_and(|(level, its_line)| !matches!(level, Some(0 | 1)) || its_line != line)
        {
            let problem = format!("the reset {} is not 0 or 1 beside this word", quoted(name));
            return Err(invalid(problem).on_line(line.unwrap_or(1)));
        }
        let is_reset = level.is_some_and(|(level, _)| level == Some(u64::from(*is_high)));
        runs.push(samples.limbs(index), is_reset, (spelling, "", line.unwrap_or(1)))?;
    }
    if let Some(folded) = runs.finish()? {
        found.words.list = folded.list;
        found.words.notes.extend(folded.notes);
    }
    Ok(found)
}
