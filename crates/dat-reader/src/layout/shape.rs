//! A layout once it is chosen, and reading its entries.

use super::table::Table;
use crate::body::Body;
use crate::entry::{Collected, Entry, Gaps, SAMPLE_ENTRIES, Stated, Visit, collect};
use crate::fault::Result;
use crate::keywords;
use crate::literal::{Kind, Unknown};
use crate::names::{Role, says};
use crate::source::Source;

/// Where the entries are, and what the user is told about that.
pub(crate) struct Layout<'a> {
    shape: Shape<'a>,
    /// Such as "row 2", if the file has more than the entries.
    pub(crate) origin: Option<String>,
    pub(crate) notes: Vec<String>,
    /// The options that the notes offer.
    pub(crate) offers: Vec<&'static str>,
}

/// The first two are read as the rows go by. The others are gathered from all rows beforehand,
/// with the notes on what that `skipped`.
pub(super) enum Shape<'a> {
    /// One entry in each row.
    Table(Table),
    /// Every cell after a row's `labels`, row by row.
    Wrapped { labels: usize },
    /// The cells of one row, or of one column after another.
    Cells { cells: Vec<&'a str>, skipped: Vec<String> },
    /// For each bit, highest first, its digit in every word.
    Tracks { tracks: Vec<Vec<u8>>, skipped: Vec<String> },
}

impl<'a> Layout<'a> {
    pub(super) fn new(shape: Shape<'a>, origin: Option<String>) -> Self {
        Self { shape, origin, notes: Vec::new(), offers: Vec::new() }
    }

    pub(super) fn table(body: &Body<'_>, table: Table) -> Self {
        let columns = &table.columns;
        let is_all = body.format.has_keys && columns.iter().copied().eq(1..body.width);
        let has_more = !is_all && (body.width > 1 || !body.header.is_empty());
        let origin = has_more.then(|| body.describe(columns));
        Self::new(Shape::Table(table), origin)
    }

    /// Adds a `note` that offers the `option`.
    pub(super) fn offer(&mut self, option: &'static str, note: impl Into<String>) {
        self.notes.push(note.into());
        self.offers.push(option);
    }

    /// The columns of a table.
    pub(crate) fn columns(&self) -> &[usize] {
        if let Shape::Table(table) = &self.shape { &table.columns } else { &[] }
    }

    /// The columns of the code, if the user or the header names them so.
    pub(crate) fn named_columns(&self, body: &Body<'a>) -> Vec<usize> {
        let options = body.source.options;
        let is_code = matches!(*self.columns(), [only] if Role::of(body.name(only)) == Role::Code);
        let is_named = !options.is_keyed() && (is_code || options.column.is_some());
        if is_named { self.columns().to_vec() } else { Vec::new() }
    }

    /// The entries as words.
    pub(crate) fn read(&self, body: &Body<'a>, gaps: Gaps) -> Result<Collected> {
        let mut sample = Vec::new();
        self.sample(body, &mut |Entry { text, place }| {
            sample.extend((sample.len() < SAMPLE_ENTRIES).then(|| (text.to_owned(), place)));
            Ok(())
        })?;
        let sample: Vec<_> = sample.iter().map(|(text, place)| Entry { text, place }).collect();
        collect(body.source, &sample, self.stated(body, gaps), |each| self.scan(body, each))
    }

    /// Visits the entries of the sampled rows.
    fn sample(&self, body: &Body<'a>, visit: Visit<'_, 'a>) -> Result<()> {
        if matches!(self.shape, Shape::Cells { .. } | Shape::Tracks { .. }) {
            return self.scan(body, visit).map(drop);
        }
        // A fault in a row is left to the full scan, which reports the first one in the file.
        let mut joined = String::new();
        body.sample.iter().for_each(|row| drop(self.visit_row(body, row, &mut joined, visit)));
        Ok(())
    }

    /// Visits all entries. Returns notes on what was skipped.
    fn scan(&self, body: &Body<'a>, visit: Visit<'_, 'a>) -> Result<Vec<String>> {
        let mut joined = String::new();
        match &self.shape {
            Shape::Cells { cells, skipped } => {
                self.visit_row(body, cells, &mut joined, visit).map(|()| skipped.clone())
            }
            Shape::Tracks { tracks, skipped } => {
                for step in 0..tracks.first().map_or(0, Vec::len) {
                    joined.clear();
                    joined.extend(tracks.iter().map(|track| char::from(track[step])));
                    visit(Entry { text: &joined, place: body.sample[0][0] })?;
                }
                Ok(skipped.clone())
            }
            _ => body.scan(|row| self.visit_row(body, row, &mut joined, visit)),
        }
    }

    #[inline]
    fn visit_row(
        &self,
        body: &Body<'a>,
        row: &[&'a str],
        joined: &mut String,
        visit: Visit<'_, 'a>,
    ) -> Result<()> {
        let entries = match &self.shape {
            Shape::Table(table) => return visit(table.entry(body.source, row, joined)?),
            Shape::Wrapped { labels } => without_labels(body.source, row, *labels),
            _ => row,
        };
        entries.iter().try_for_each(|&cell| visit(Entry::of(cell)))
    }

    /// What the file says of the entries.
    fn stated(&self, body: &Body<'a>, gaps: Gaps) -> Stated<'a> {
        let (format, options, stated) = (body.format, body.source.options, body.scanner.stated);
        let is_timed =
            |name: &&str| matches!(Role::of(name), Role::Index | Role::Time | Role::Control);
        // In a table of named states, a code of `xx` is one that has not been filled in.
        let is_recorded = Kind::of(body.sample[body.sample.len() - 1][0]) != Kind::Text
            || body.header.iter().any(is_timed);
        let unknown = match self.shape {
            _ if options.samples || format.has_labels => Some(Unknown::Partly),
            Shape::Table(_) if is_recorded && !format.has_keys => Some(Unknown::Wholly),
            _ => None,
        };
        let column = if let [only] = *self.columns() { Some(only) } else { None };
        let bases = [keywords::BINARY, keywords::DECIMAL, keywords::HEXADECIMAL];
        let name = |column: usize| match body.units.get(column) {
            Some(&unit) if bases.iter().any(|base| says(unit, base)) => unit,
            _ => body.name(column),
        };
        let is_bare = body.width == 1 && body.header.is_empty() && !format.is_array;
        Stated {
            name: column.map_or("", name),
            unknown,
            gaps,
            may_be_counted: is_bare && options.column.is_none() && options.bits.is_none(),
            // Cells that are joined into one word are its bits, in any language.
            radix: stated.radix.filter(|_| options.radix.is_none() && column.is_some()),
            ..stated
        }
    }
}

/// The cells of a row without its `labels`, a name such as `gray =`, and empty cells at its ends.
#[inline]
pub(super) fn without_labels<'r, 'a>(
    source: Source<'_>,
    row: &'r [&'a str],
    labels: usize,
) -> &'r [&'a str] {
    let row = row.get(labels..).unwrap_or_default();
    let mut names = row
        .iter()
        .take(16)
        .take_while(|cell| !cell.is_empty() && source.follower(cell) != Some(','));
    let is_named = row.first().is_some_and(|first| !Kind::of(first).is_numeric());
    let label = if is_named { names.position(|cell| source.is_label(cell)) } else { None };
    let row = &row[label.map_or(0, |at| at + 1)..];
    let from = row.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
    let to = row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
    &row[from..to]
}
