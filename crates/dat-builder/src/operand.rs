//! What a counter asks of another that it is made from.

use dat_measure::Analysis;
use dat_model::{Counter, Error, Limits, Natural, Result, Word};

/// How a counter is called inside another's name.
pub(crate) fn label(counter: &dyn Counter) -> String {
    counter.name().unwrap_or_else(|| format!("a code of {} bits", counter.bits()))
}

/// The length of an argument of `operation`, which is a bad one if it never returns.
pub(crate) fn length_of(analysis: &Analysis<'_>, operation: &str) -> Result<Natural> {
    analysis.orbit().and_then(|orbit| Ok(orbit?)).map_err(|error| without_cycle(operation, error))
}

/// The same, with its last word.
pub(crate) fn length_and_last(
    code: &dyn Counter,
    operation: &str,
    limits: &Limits,
) -> Result<(Natural, Word)> {
    let analysis = Analysis::new(code, limits);
    let length = length_of(&analysis, operation)?;
    let find_last = || match analysis.word_before(&code.start())? {
        Some(last) => Ok(last),
        None => analysis.unrank(&(&length - 1u8)),
    };
    let last = code.last().map_or_else(find_last, Ok);
    Ok((length, last.map_err(|error| without_cycle(operation, error))?))
}

fn without_cycle(operation: &str, error: Error) -> Error {
    match error {
        Error::No(why) => {
            Error::invalid(format!("{operation} needs a code that returns to its start, but {why}"))
        }
        other => other.at(format_args!("finding the cycle for {operation}")),
    }
}
