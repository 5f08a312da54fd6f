//! What the later stages must know of each format.

use super::row::Row;
use crate::entry::Stated;
use crate::fault::Result;

/// What the reader of a format has found in a file, and how to go through its rows.
pub(super) struct Scanner<'a> {
    pub(super) format: Format,
    /// The names of the columns, if the format holds them apart from the rows.
    pub(super) names: Vec<&'a str>,
    /// Where in the file the rows are, if they are only a part of it.
    pub(super) origin: Option<String>,
    pub(super) notes: Vec<String>,
    pub(super) scan: Box<Scan<'a>>,
}

/// Fills the row with cells and finishes it, once for each row of the file.
type Scan<'a> = dyn Fn(&mut Row<'_, 'a>) -> Result<()> + 'a;

impl<'a> Scanner<'a> {
    pub(super) fn new(format: Format, scan: impl Fn(&mut Row<'_, 'a>) -> Result<()> + 'a) -> Self {
        Self { format, names: Vec::new(), origin: None, notes: Vec::new(), scan: Box::new(scan) }
    }
}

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
    /// What the format says of every entry.
    pub(crate) stated: Stated<'static>,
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
        stated: Stated::NOTHING,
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
