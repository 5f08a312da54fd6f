//! Checks and small figures that the constructions share.

pub(crate) use dat_measure::ratio;
use dat_model::{Fraction, Limit, MAX_BITS, Natural, Proven, Result};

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
///
/// Each may be an option, if it is not always known.
pub(crate) fn figures(
    reads: (impl Into<Option<usize>>, impl Into<Option<Fraction>>),
    writes: (impl Into<Option<usize>>, impl Into<Option<Fraction>>),
) -> Proven {
    let mut proven = Proven::default();
    (proven.worst_reads, proven.average_reads) = (reads.0.into(), reads.1.into());
    (proven.worst_writes, proven.average_writes) = (writes.0.into(), writes.1.into());
    proven
}

/// The figures of a Gray code, whose every step writes one bit.
pub(crate) fn gray_figures(
    worst_reads: impl Into<Option<usize>>,
    average: Option<Fraction>,
) -> Proven {
    figures((worst_reads, average), (1, Fraction::ONE))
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
