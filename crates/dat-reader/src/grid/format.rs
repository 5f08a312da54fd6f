//! What the later stages must know of each format.

use super::row::{Row, Visit};
use crate::entry::Stated;
use crate::fault::Result;
use crate::source::Source;

/// What the reader of a format has found in a file, and how to go through its rows.
///
/// The rows are made anew on each scan: stored, they would outweigh the words.
pub(crate) struct Scanner<'a> {
    pub(crate) format: Format,
    /// The names of the columns, if the format holds them apart from the rows.
    pub(crate) names: Vec<&'a str>,
    /// Where in the file the rows are, if they are only a part of it.
    pub(crate) origin: Option<String>,
    /// What the file says of every entry.
    pub(crate) stated: Stated<'static>,
    /// The columns of a log that are wanted, once they have been chosen.
    pub(crate) focus: Option<Vec<usize>>,
    pub(super) notes: Vec<String>,
    pub(super) fill: Box<Fill<'a>>,
}

/// Fills the row with cells and finishes it, once for each row of the file.
type Fill<'a> = dyn Fn(&mut Row<'_, 'a>) -> Result<()> + 'a;

impl<'a> Scanner<'a> {
    pub(super) fn new(format: Format, fill: impl Fn(&mut Row<'_, 'a>) -> Result<()> + 'a) -> Self {
        let (names, origin, stated, focus, notes) = Default::default();
        Self { format, names, origin, stated, focus, notes, fill: Box::new(fill) }
    }

    /// Visits each row that holds something, in order. Returns notes on what it left out.
    pub(crate) fn scan(&self, source: Source<'a>, visit: Visit<'_, 'a>) -> Result<Vec<String>> {
        let mut row = Row::new(source, visit);
        (row.notes, row.focus) = (self.notes.clone(), self.focus.clone());
        (self.fill)(&mut row)?;
        let why = if self.format.has_labels { "for lack of the label" } else { "as a comment" };
        row.notes.extend(row.skipped.note(source, why));
        Ok(row.notes)
    }
}

/// The descriptor of a format. The later stages ask this, and never which format it is.
#[derive(Clone, Copy)]
pub(crate) struct Format {
    /// The cells are parted beyond doubt, so a line of names is surely a header.
    pub(crate) has_exact_cells: bool,
    /// Below the header, a row's shape counts before its looks.
    pub(crate) has_records: bool,
    /// The table is drawn with bars, in a document that may have text around it.
    pub(crate) is_drawn: bool,
    /// The rows are items, among which there can be no title or footer.
    pub(crate) is_array: bool,
    /// The rows are only the lines of an array that has one dimension.
    pub(crate) is_flat: bool,
    /// The scanner has left out all that is not data.
    pub(crate) is_all_data: bool,
    /// The first cell of a row is the label of its arm, or its index.
    pub(crate) has_keys: bool,
    /// The columns are the labels of a log, whose first values may be unknown.
    pub(crate) has_labels: bool,
    /// The number of a column would count the cells of the line, so messages use its name.
    pub(crate) has_only_names: bool,
}

impl Format {
    pub(super) const FREE_TEXT: Self = Self {
        has_exact_cells: false,
        has_records: false,
        is_drawn: false,
        is_array: false,
        is_flat: false,
        is_all_data: false,
        has_keys: false,
        has_labels: false,
        has_only_names: false,
    };
    const CELLS: Self = Self { has_exact_cells: true, ..Self::FREE_TEXT };
    pub(super) const ARRAY: Self = Self { is_array: true, ..Self::FREE_TEXT };
    pub(super) const CSV: Self = Self { has_records: true, ..Self::CELLS };
    pub(super) const DRAWN: Self = Self { is_drawn: true, ..Self::CSV };
    pub(super) const JSON: Self = Self { is_array: true, ..Self::CELLS };
    pub(super) const LOG: Self =
        Self { is_all_data: true, has_labels: true, has_only_names: true, ..Self::CELLS };
    pub(super) const STATEMENTS: Self = Self { is_all_data: true, has_keys: true, ..Self::JSON };
}
