//! What the user says about a file.

use std::path::PathBuf;

use dat_model::Limits;
use dat_words::WordList;

use crate::fault::{Result, invalid};

/// What the user says about a file. The default leaves everything to the reader.
///
/// ```
/// let options = dat_reader::ListOptions::default().with_column("ptr").with_samples(true);
/// assert_eq!(options.column.as_deref(), Some("ptr"));
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListOptions {
    /// The base of numbers that have no prefix: 2, 10 or 16.
    pub radix: Option<u32>,
    /// The column that holds the code: its name, its label in a log, or its number from 1. A range
    /// `2-5` or a list `b2,b1,b0` joins columns of bits, and `all` reads every cell, row by row.
    pub column: Option<String>,
    /// The one row, counted from 1 below the header, that holds the whole list.
    pub row: Option<usize>,
    /// A path into JSON, such as `codes.8`, a name in source code, or a signal in a VCD file.
    pub select: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The entries are the bits that flip, from all zeros.
    pub transitions: bool,
    /// The input is a recording: held samples count once, and laps that repeat the first are
    /// folded into it.
    pub samples: bool,
    /// Each row is a state and its next state. They are followed from the first row's state.
    pub successors: bool,
    /// A decode table: the index is the word and the entry its step. A repeated filler marks
    /// unused words.
    pub positions: bool,
    /// Read downwards: one row for each pin, or a list folded into columns.
    pub transpose: bool,
    /// A last word that equals the first is a word, and not the closing of the cycle.
    pub keep_last: bool,
    /// The width of a word.
    pub bits: Option<usize>,
    /// Bit 0 is written first, on the left.
    pub lsb_first: bool,
    /// The reset of a design or a recording, and whether it is active when high.
    pub reset: Option<(String, bool)>,
    /// The top module of a design.
    pub top: Option<String>,
    /// A design's parameters or generics, each with its value.
    pub params: Vec<(String, String)>,
    /// A design's other source files.
    pub includes: Vec<PathBuf>,
    /// The inputs of a design that stay fixed, each with its value.
    pub holds: Vec<(String, String)>,
}

dat_model::setters!(ListOptions {
    with_radix(radix: u32) => Some(radix);
    with_column(column: impl Into<String>) => Some(column.into());
    with_row(row: usize) => Some(row);
    with_select(select: impl Into<String>) => Some(select.into());
    with_sheet(sheet: impl Into<String>) => Some(sheet.into());
    with_transitions(transitions: bool);
    with_samples(samples: bool);
    with_successors(successors: bool);
    with_positions(positions: bool);
    with_transpose(transpose: bool);
    with_keep_last(keep_last: bool);
    with_bits(bits: usize) => Some(bits);
    with_lsb_first(lsb_first: bool);
    with_top(top: impl Into<String>) => Some(top.into());
});

impl ListOptions {
    /// Sets [`reset`](Self::reset).
    #[must_use]
    pub fn with_reset(self, name: impl Into<String>, is_active_high: bool) -> Self {
        Self { reset: Some((name.into(), is_active_high)), ..self }
    }

    /// Adds to [`params`](Self::params).
    #[must_use]
    pub fn with_param(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.params.push((name.into(), value.to_string()));
        self
    }

    /// Adds to [`includes`](Self::includes).
    #[must_use]
    pub fn with_include(mut self, file: impl Into<PathBuf>) -> Self {
        self.includes.push(file.into());
        self
    }

    /// Adds to [`holds`](Self::holds).
    #[must_use]
    pub fn with_hold(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.holds.push((name.into(), value.to_string()));
        self
    }

    /// Fails if an option for designs is set, though the source is `what`, such as "a saved tree".
    #[doc(hidden)]
    pub fn refuse_design(&self, what: &str) -> Result<()> {
        Self::refuse(what, self.design_option().map(|option| (true, option)).as_slice())
    }

    /// The first option that is set, of those that only a design has. A recording has a reset too.
    pub(crate) fn design_option(&self) -> Option<&'static str> {
        let all = [
            (self.top.is_some(), "top=…"),
            (!self.params.is_empty(), "param=…"),
            (!self.includes.is_empty(), "include=…"),
            (!self.holds.is_empty(), "hold=…"),
            (self.reset.is_some() && !self.samples, "reset=…"),
        ];
        all.into_iter().find_map(|(is_set, option)| is_set.then_some(option))
    }

    pub(crate) fn validate(&self, limits: &Limits) -> Result<()> {
        let meanings = [
            (self.transitions, "`transitions=true`"),
            (self.samples, "`samples=true`"),
            (self.successors, "`successors=true`"),
            (self.positions, "`positions=true`"),
        ];
        let mut meant = meanings.into_iter().filter_map(|(is_set, name)| is_set.then_some(name));
        if let (Some(one), Some(other)) = (meant.next(), meant.next()) {
            return Err(invalid(format!("{one} and {other} exclude each other")));
        }
        match self {
            Self { radix: Some(radix), .. } if ![2, 10, 16].contains(radix) => {
                Err(invalid(format!("`radix=…` is 2, 10 or 16, not {radix}"))
                    .with_values("2, 10 or 16", radix))
            }
            Self { row: Some(0), .. } => Err(invalid("`row=…` counts from 1")),
            Self { row: Some(_), transpose: true, .. } => {
                Err(invalid("`row=…` and `transpose=true` exclude each other"))
            }
            Self { bits: Some(0), .. } => Err(invalid("`bits=…` must be at least 1")),
            _ => Ok(WordList::check_size(0, self.bits.unwrap_or(1), limits)?),
        }
    }

    /// Whether each entry belongs to a key, and its place in the file does not count.
    pub(crate) fn is_keyed(&self) -> bool {
        self.successors || self.positions
    }

    /// The options for reading entries. The width and the order of the bits are those of the list,
    /// and not of a table's keys and entries.
    pub(crate) fn for_entries(&self) -> Self {
        let all = self.clone();
        if self.is_keyed() { Self { bits: None, lsb_first: false, ..all } } else { all }
    }

    /// Whether columns are chosen by their places, and not by their names.
    pub(crate) fn numbers_columns(&self) -> bool {
        let is_numbers =
            |all: &str| all.chars().all(|mark| mark.is_ascii_digit() || ",- ".contains(mark));
        self.column.as_deref().is_some_and(|all| all == "all" || is_numbers(all))
    }

    /// Fails if one of the `options` is set, which mean nothing for a file in this `format`.
    #[doc(hidden)]
    pub fn refuse(format: &str, options: &[(bool, &str)]) -> Result<()> {
        match options.iter().find(|(is_set, _)| *is_set) {
            Some((_, option)) => Err(invalid(format!("`{option}` does not apply to {format}"))),
            None => Ok(()),
        }
    }
}
