//! The thesis's Table 1: each claim beside the measured figure.

pub use dat_table::Row;
#[doc(hidden)]
pub use dat_table::layout::Form;
use dat_table::layout::{claims, claims_json};
use dat_table::{later_rows, thesis_rows};
use serde::{Serialize, Serializer};

use super::LONG_RUN;
use crate::report::complete_unless;
use crate::{Limits, Report, Result};

/// Choices for [`table`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// Add the counters published since, and show which rows they beat.
    pub all: bool,
}

dat_model::setters!(TableOptions {
    with_all(all: bool);
});

/// What [`table`] gives.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TableReport {
    /// One construction each.
    pub rows: Vec<Row>,
}

/// Measures each row of the table, and judges its claims. Without a deadline it gets 600 seconds.
pub fn table(options: &TableOptions, limits: &Limits) -> Result<TableReport> {
    let limits = limits.or_timeout(LONG_RUN);
    let mut rows = thesis_rows(&limits)?;
    if options.all {
        rows.extend(later_rows(&rows, &limits)?);
    }
    Ok(TableReport { rows })
}

impl TableReport {
    /// The table in aligned columns.
    pub fn to_text(&self) -> String {
        self.to_form(Form::Text)
    }

    /// The table in Markdown.
    pub fn to_markdown(&self) -> String {
        self.to_form(Form::Markdown)
    }

    /// The table in LaTeX, a `tabular*` for each page of an `article`. It needs no package.
    pub fn to_latex(&self) -> String {
        self.to_form(Form::Latex)
    }

    /// The table as CSV, one line for each size.
    pub fn to_csv(&self) -> String {
        self.to_form(Form::Csv)
    }

    #[doc(hidden)]
    pub fn to_form(&self, form: Form) -> String {
        claims(&self.rows, form)
    }
}

impl Serialize for TableReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        claims_json(&self.rows).serialize(serializer)
    }
}

impl Report for TableReport {
    fn verdict(&self) -> Result<()> {
        let mut instances = self.rows.iter().flat_map(|row| &row.instances);
        complete_unless(instances.find_map(|instance| instance.measurement.limit))
    }
}
