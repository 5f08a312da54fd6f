//! The claims of Table 1 of "Improved Methods For Generating Quasi-Gray Codes", beside the measured figures.
//!
//! Only the claims are written down here. Every figure is measured, and every verdict is computed.

mod average;
mod backward;
mod claim;
mod later;
#[doc(hidden)]
pub mod layout;
mod rivalry;
mod row;
mod thesis;

pub use average::AverageClaim;
pub use claim::{Cell, Figure, Verdict};
use dat_model::{Limits, Result};
use rayon::prelude::*;
pub use row::{Instance, Row};

/// Each size gets this share of the limit on work, which keeps the whole table to seconds.
const WORK_SHARE: u32 = 4;

/// The twelve rows of Table 1, each measured at a few sizes.
pub fn thesis_rows(limits: &Limits) -> Result<Vec<Row>> {
    thesis::rows().into_par_iter().map(|row| row.measure(&for_one_size(limits))).collect()
}

/// Rows for the counters published since and for those that are new here, each with the rows of `thesis` that it beats.
pub fn later_rows(thesis: &[Row], limits: &Limits) -> Result<Vec<Row>> {
    let limits = for_one_size(limits);
    let measure = |(claims, rival): (row::Claims, rivalry::Rival)| {
        let mut row = claims.measure(&limits)?;
        rivalry::compare(rival, thesis, &limits, &mut row)?;
        Ok(row)
    };
    later::rows().into_par_iter().map(measure).collect()
}

fn for_one_size(limits: &Limits) -> Limits {
    limits.share(WORK_SHARE).with_max_nodes(limits.max_nodes)
}
