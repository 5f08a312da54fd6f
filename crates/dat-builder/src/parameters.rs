//! Checks and small figures that the constructions share.

use std::fmt::Display;

use dat_interpreter::Recorder;
pub(crate) use dat_measure::ratio;
use dat_model::{Counter, Error, Fraction, Limit, Limits, MAX_BITS, Natural, Proven, Result, Word};

use crate::domain::at_least;

/// The sum of `widths`, unless it passes the limit on dimension.
pub(crate) fn total_bits(widths: &[usize]) -> Result<usize> {
    let total = widths.iter().fold(0, |total: usize, &width| total.saturating_add(width));
    if total > MAX_BITS { Err(Limit::Bits.into()) } else { Ok(total) }
}

/// The dimension `d` of a `family` that needs at least `least` bits.
pub(crate) fn dimension(family: &str, d: usize, least: usize) -> Result<usize> {
    at_least(family, "d", &d.into(), least)?;
    total_bits(&[d])
}

pub(crate) fn power_of_two(exponent: usize) -> Natural {
    Natural::ONE << exponent
}

/// The figures of a construction: the worst and the average reads, and the same for writes.
pub(crate) fn figures(reads: (usize, Fraction), writes: (usize, Fraction)) -> Proven {
    let mut proven = Proven::default();
    (proven.worst_reads, proven.average_reads) = (Some(reads.0), Some(reads.1));
    (proven.worst_writes, proven.average_writes) = (Some(writes.0), Some(writes.1));
    proven
}

/// The figures of a Gray code that sometimes reads `worst_reads` bits.
pub(crate) fn gray_figures(worst_reads: usize, average_reads: Option<Fraction>) -> Proven {
    let mut proven = Proven::default();
    (proven.worst_reads, proven.average_reads) = (Some(worst_reads), average_reads);
    (proven.worst_writes, proven.average_writes) = (Some(1), Some(Fraction::ONE));
    proven
}

/// The first number below `end` that `holds` of, or else `end`, by bisection.
pub(crate) fn bisect(end: usize, mut holds: impl FnMut(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, end);
    while low < high {
        let middle = usize::midpoint(low, high);
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

/// How a counter is called inside another's name.
pub(crate) fn label(counter: &dyn Counter) -> String {
    counter.name().unwrap_or_else(|| format!("a code of {} bits", counter.bits()))
}

/// The length and last word of an argument of `operation`, which is a bad one if it never returns.
pub(crate) fn length_and_last(
    code: &dyn Counter,
    operation: &str,
    limits: &Limits,
) -> Result<(Natural, Word)> {
    let find = || {
        let length = dat_measure::length(code, limits)?;
        let last = match code.last() {
            Some(last) => last,
            None => match code.backward(limits)? {
                Some(steps) => after_step(&steps, code.start()),
                None => dat_measure::unrank(code, &(&length - 1u8), limits)?,
            },
        };
        Ok((length, last))
    };
    find().map_err(|error| without_cycle(operation, error))
}

/// The word that `steps` lead to from `word`.
pub(crate) fn after_step(steps: &dyn Counter, mut word: Word) -> Word {
    Recorder::new(steps.bits()).step(steps, &mut word);
    word
}

/// `error`, which came of looking for the cycle of an argument of `operation`.
pub(crate) fn without_cycle(operation: &str, error: Error) -> Error {
    match error {
        Error::No(why) => never_returns(operation, why),
        other => other.at(format_args!("finding the cycle for {operation}")),
    }
}

pub(crate) fn never_returns(operation: &str, why: impl Display) -> Error {
    Error::invalid(format!("{operation} needs a code that returns to its start, but {why}"))
}
