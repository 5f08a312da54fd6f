//! A text file of any format as rows of cells.

mod arrays;
mod code;
mod declared;
mod delimited;
mod fields;
mod format;
mod json;
mod keys;
mod log;
mod loose;
mod near_json;
mod row;
mod splitter;

use dat_model::Limits;
use dat_words::WordList;

use crate::ListOptions;
use crate::fault::{Result, invalid};
use crate::source::Source;
pub(crate) use code::Language;
use code::Listed;
use delimited::Delimited;
use format::{Format, Scanner};
pub(crate) use log::advice as advice_on_log;
pub(crate) use near_json::{fault as json_fault, mended as mended_json};
use row::{Row, Visit};

/// The rows of a file. They are made anew on each scan: stored, they would outweigh the words.
pub(crate) struct Grid<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) format: Format,
    scanner: Scanner<'a>,
    focus: Option<Vec<usize>>,
    /// Where in the file the rows are, if they are only a part of it.
    pub(crate) origin: Option<String>,
    limits: &'a Limits,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(
        source: Source<'a>,
        options: &'a ListOptions,
        limits: &'a Limits,
    ) -> Result<Self> {
        let mut scanner = scanner(source, options, limits)?;
        let (format, origin) = (scanner.format, scanner.origin.take());
        Ok(Self { source, format, scanner, focus: None, origin, limits })
    }

    /// Visits each row that holds something, in order. Returns notes on what it left out.
    pub(crate) fn scan(&self, visit: Visit<'_, 'a>) -> Result<Vec<String>> {
        let mut row = Row::new(self.source, self.limits, visit);
        (row.notes, row.focus) = (self.scanner.notes.clone(), self.focus.clone());
        (self.scanner.scan)(&mut row)?;
        let why = if self.format.has_labels { "for lack of the label" } else { "as a comment" };
        row.notes.extend(row.skipped.note(self.source, why));
        Ok(row.notes)
    }

    /// Fails if so many cells are more than a list has words.
    pub(crate) fn check_cells(&self, cells: usize) -> Result<()> {
        Ok(WordList::check_size(cells, 1, self.limits)?)
    }

    /// Leaves out the lines of a log that have none of these `columns`. False for other formats.
    pub(crate) fn focus(&mut self, columns: &[usize]) -> bool {
        self.focus = Some(columns.to_vec());
        self.format.has_labels
    }

    /// The names of the columns, if the format holds them apart from the rows.
    pub(crate) fn names(&self) -> &[&'a str] {
        &self.scanner.names
    }
}

/// Finds the format of the text and, in JSON or source code, the part that holds the list.
fn scanner<'a>(
    source: Source<'a>,
    options: &'a ListOptions,
    limits: &'a Limits,
) -> Result<Scanner<'a>> {
    if let Some(json) = json::select(source, options, limits)? {
        return Ok(json);
    }
    let names_a_cell = options.row.is_some() && options.column.is_some();
    let (table, language) =
        (Delimited::detect(source, names_a_cell, limits), Language::of(source.text));
    // Markdown may quote some HDL beside its table.
    let is_headed = options.select.is_none()
        && table.as_ref().is_some_and(|table| table.has_header)
        && (!language.is_hdl() || source.text.contains("```"));
    let mut name = options.select.as_deref();
    match (!is_headed).then(|| code::select(source, language, options, limits)).transpose()? {
        Some(Listed::Statements(statements)) => return Ok(statements),
        Some(Listed::Array(array)) => name = Some(array),
        _ if let Some(log) = log::detect(source.text, options, is_headed) => return Ok(log),
        _ => {}
    }
    if !is_headed && let Some(array) = arrays::select(source, name, limits)? {
        return declared::rows(source, language, &array, limits);
    }
    if name.is_some() {
        return Err(invalid("`select=…` needs JSON, a VCD file, or source code with names"));
    }
    Ok(table.map_or_else(|| loose::lines(source.text), Delimited::scanner))
}
