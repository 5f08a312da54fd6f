//! Figures as text.

use std::fmt::Display;

use dat_counters::Natural;
use dat_counters::model::text::{columns, shortened};

/// Longer numbers are given in full only by `--json`.
const MAX_DIGITS: usize = 40;

pub(crate) fn number(number: &Natural) -> String {
    shortened(number, MAX_DIGITS)
}

pub(crate) fn or_unknown(figure: Option<impl Display>) -> String {
    figure.map_or_else(|| "unknown".to_owned(), |figure| figure.to_string())
}

/// A column of names, and one of their figures.
pub(crate) fn named(rows: impl IntoIterator<Item = (impl ToString, String)>) -> String {
    columns(
        &rows.into_iter().map(|(name, figure)| vec![name.to_string(), figure]).collect::<Vec<_>>(),
    )
}
