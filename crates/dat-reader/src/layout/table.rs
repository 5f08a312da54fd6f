//! A table with one word in each row, in one cell or in a cell for each bit.

use crate::body::Body;
use crate::cells::cells;
use crate::entry::Entry;
use crate::fault::Result;
use crate::literal::{Kind, Literal, Unknown, single_bit};
use crate::source::Source;

pub(super) struct Table {
    /// The columns whose digits make the word, highest first.
    pub(super) columns: Vec<usize>,
    /// A row with fewer cells has lost one.
    least_cells: usize,
    /// A row with a number in this column has gained one.
    spare_column: Option<usize>,
}

impl Table {
    /// With columns that are beyond doubt, the others may be ragged.
    pub(super) fn named(body: &Body<'_>, columns: Vec<usize>) -> Self {
        let least_cells = columns.iter().max().map_or(0, |last| last + 1);
        let after_all = body.width.max(body.header.len()).max(least_cells);
        let spare_column = body.format.has_exact_cells.then_some(after_all);
        Self { columns, least_cells, spare_column }
    }

    /// With columns that were guessed, every row must have all the numbers of the others.
    pub(super) fn guessed(body: &Body<'_>, columns: Vec<usize>) -> Self {
        let last_number = (0..body.width).rfind(|&at| body.is_mostly(at, Kind::may_be_numeric));
        let least_cells = columns.iter().chain(&last_number).max().map_or(0, |last| last + 1);
        let spare_column = Some(body.width.max(body.header.len()))
            .filter(|_| body.format.has_exact_cells || least_cells == body.width);
        Self { columns, least_cells, spare_column }
    }

    /// The entry in `row`. `joined` is room for one that is made of several cells.
    #[inline]
    pub(super) fn entry<'t, 'a: 't>(
        &self,
        source: Source<'_>,
        row: &[&'a str],
        joined: &'t mut String,
    ) -> Result<Entry<'t, 'a>> {
        let spare = self.spare_column.and_then(|column| row.get(column));
        if row.len() < self.least_cells || spare.is_some_and(|cell| Kind::of(cell).is_numeric()) {
            let expected = self.spare_column.unwrap_or(self.least_cells);
            return Err(source.ragged(row, row.len(), expected, "cell"));
        }
        let text = join(row, &self.columns, joined).map_err(|cell| match cell {
            "" => source.error(row[0], "a bit is missing: its cell is empty"),
            _ => source.unlike(cell, "a bit"),
        })?;
        Ok(Entry { text, place: row[self.columns[0]] })
    }
}

/// The text of the word in `columns`, or the cell that spoils it. A word with an unknown bit is
/// that bit.
#[inline]
pub(super) fn join<'t, 'a: 't>(
    row: &[&'a str],
    columns: &[usize],
    joined: &'t mut String,
) -> Result<&'t str, &'a str> {
    let cell = |column: usize| row.get(column).copied().ok_or("");
    joined.clear();
    let appended = if let [column] = *columns {
        let cell = cell(column)?;
        if memchr::memchr2(b' ', b',', cell.as_bytes()).is_none() || Kind::of(cell) != Kind::Bits {
            return Ok(cell);
        }
        cells(cell).try_for_each(|part| append_bits(part, joined))
    } else {
        columns.iter().try_for_each(|&column| append_bits(cell(column)?, joined))
    };
    match appended {
        Ok(()) => Ok(joined),
        Err(cell) if Unknown::of(cell) == Some(Unknown::Wholly) => Ok(cell),
        Err(cell) => Err(cell),
    }
}

#[inline]
fn append_bits<'a>(cell: &'a str, joined: &mut String) -> Result<(), &'a str> {
    match single_bit(cell) {
        Some(bit) => joined.push(bit),
        None if Literal::of(cell).is_binary() => joined.push_str(Literal::of(cell).digits),
        None => return Err(cell),
    }
    Ok(())
}
