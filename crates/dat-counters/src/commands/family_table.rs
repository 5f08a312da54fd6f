//! Every cost of each member of some families.

use dat_table::layout::{Form, costs};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::survey::{Survey, reason};
use crate::report::{complete_unless, extend};
use crate::{Error, Family, Limits, ListOptions, Measurement, PlotOptions, Report, Result, Sizes};

/// Choices for [`family_table`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FamilyTableOptions {
    /// The families. The default is those of the default plot.
    pub families: Vec<Family>,
    /// The values of their variable. The default is those of the default plot.
    pub sizes: Sizes,
    /// The seed for sampling.
    pub seed: u64,
    /// How the families' word lists are read.
    pub list: ListOptions,
}

impl Default for FamilyTableOptions {
    fn default() -> Self {
        let PlotOptions { families, sizes, seed, list, .. } = PlotOptions::default();
        Self { families, sizes, seed, list }
    }
}

dat_model::setters!(FamilyTableOptions {
    with_families(families: impl IntoIterator<Item = Family>) => families.into_iter().collect();
    with_sizes(sizes: Sizes);
    with_seed(seed: u64);
    with_list(list: ListOptions);
});

/// What [`family_table`] gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct FamilyTableReport {
    /// Each member's expression or file, and its figures.
    pub rows: Vec<(String, Measurement)>,
    /// Each member that could not be made, and why.
    pub missing: Vec<(String, Error)>,
    /// How lists were read, and which members are missing, a sentence each.
    pub notes: Vec<String>,
    /// The row with which each family begins.
    firsts: Vec<usize>,
}

/// Measures each family at each size. Without a deadline each member gets 20 seconds.
///
/// It fails only if a family has no member at all, as after a slip of the pen.
///
/// ```
/// use dat_counters::prelude::*;
///
/// let options =
///     FamilyTableOptions::default().with_families(["rpgc".parse()?]).with_sizes("2..8".parse()?);
/// let table = dat_counters::family_table(&options, &Limits::default())?;
/// assert!(table.to_markdown().contains("| 87/16 = 5.4375 |"));
/// # Ok::<(), dat_counters::Error>(())
/// ```
pub fn family_table(options: &FamilyTableOptions, limits: &Limits) -> Result<FamilyTableReport> {
    let mut survey = Survey::new(&options.list, options.seed);
    let (mut rows, mut missing, mut firsts) = (Vec::new(), Vec::new(), Vec::new());
    for family in &options.families {
        firsts.push(rows.len());
        for member in survey.measure(family, &options.sizes, limits, "row", |_| Ok(()))? {
            match member.found {
                Ok(figures) => rows.push((member.source, figures)),
                Err(error) => missing.push((member.source, error)),
            }
        }
    }
    Ok(FamilyTableReport { rows, missing, notes: survey.notes, firsts })
}

impl FamilyTableReport {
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

    /// The table as CSV, with every figure in full.
    pub fn to_csv(&self) -> String {
        self.to_form(Form::Csv)
    }

    #[doc(hidden)]
    pub fn to_form(&self, form: Form) -> String {
        let unmade = self.missing.iter().filter(|(_, error)| error.limit().is_some());
        costs(&self.rows, &self.firsts, unmade.count(), form)
    }
}

impl Serialize for FamilyTableReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let row = |(source, figures): &(String, Measurement)| {
            let mut row = json!({"source": source});
            extend(&mut row, json!(figures));
            row
        };
        let missing =
            |(source, error): &(String, Error)| json!({"source": source, "reason": reason(error)});
        json!({
            "rows": self.rows.iter().map(row).collect::<Value>(),
            "missing": self.missing.iter().map(missing).collect::<Value>(),
        })
        .serialize(serializer)
    }
}

impl Report for FamilyTableReport {
    fn verdict(&self) -> Result<()> {
        let unsettled = self.rows.iter().find_map(|(_, figures)| figures.limit);
        let unmade = || self.missing.iter().find_map(|(_, error)| error.limit());
        complete_unless(unsettled.or_else(unmade))
            .map_err(|error| error.at("the table lacks some figures"))
    }
}
