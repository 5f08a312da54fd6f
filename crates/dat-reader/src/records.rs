//! The header of a CSV file or a drawn table, and which rows below it are records.

use crate::keywords::{self, is_among};
use crate::literal::{Kind, is_placeholder, unquoted};
use crate::names::{count_roles, is_prose, numbered, says};
use crate::pattern::Pattern;
use crate::source::Source;

/// No file has more rows above its header.
const MAX_TITLES: usize = 64;

/// Which of the `rows` is the header, given the first that looks like data.
pub(crate) fn header_row(rows: &[Vec<&str>], first_data: usize, width: usize) -> Option<usize> {
    let names = |row: &[&str]| row.iter().filter(|cell| !cell.is_empty()).count();
    let fits = |&at: &usize| {
        let row = &rows[at];
        row.len() >= width
            && 2 * names(row) >= width
            && !row.iter().any(|cell| Kind::of(cell).is_numeric())
    };
    let numbers = rows.get(first_data)?.iter().filter(|cell| Kind::of(cell).is_numeric()).count();
    // Of two full rows the second is the header, unless it could be a record that lacks its word.
    let rank = |&at: &usize| {
        let row = &rows[at];
        let lacks_word = row.iter().any(|cell| is_placeholder(cell));
        let names_bits = row.iter().filter(|cell| cell.len() == 1 || numbered(cell).is_some());
        let is_telling = count_roles(row) > 0 || names_bits.count() > 1 || numbers > 1;
        (!lacks_word && !is_units(row), names(row), is_telling && !is_prose(row))
    };
    let above =
        (0..first_data).filter(fits).max_by_key(rank).filter(|at| numbers > 1 || rank(at).0);
    // Settings such as `bits,3` may stand above the header, and look like data.
    let settings = rows.iter().take(MAX_TITLES).take_while(|row| !Kind::of(row[0]).is_numeric());
    let later = (first_data..settings.count().min(rows.len() / 2)).filter(fits);
    let later = later.into_iter().find(|&at| count_roles(&rows[at]) > 1);
    above.filter(|&at| later.is_none() || count_roles(&rows[at]) > 1).or(later)
}

/// Whether `row` gives the units of the columns.
pub(crate) fn is_units(row: &[&str]) -> bool {
    let is_unit = |cell: &&str| cell.starts_with(['(', '[']) || is_among(cell, keywords::UNITS);
    let is_blank = |cell: &&str| matches!(*cell, "" | "-");
    // Vivado's logic analyser writes the base of each probe there.
    row.first().is_some_and(|first| first.starts_with("Radix - "))
        || row.iter().all(|cell| is_unit(cell) || is_blank(cell))
}

/// Tells the records below a header from totals and remarks.
pub(crate) struct Records {
    /// The cells of a full row.
    width: usize,
    /// Whether the first column holds numbers, so that a name in it stands out.
    is_numbered: bool,
    /// Whether the first column holds phrases.
    has_phrases: bool,
    /// The sum of each column, but for the last row.
    sums: Vec<u64>,
}

impl Records {
    pub(crate) fn learn(rows: &[Vec<&str>], width: usize) -> Self {
        let full: Vec<&Vec<&str>> = rows.iter().filter(|row| filled(row).count() > 1).collect();
        let firsts = || full.iter().filter_map(|row| filled(row).next());
        let sum = |column: usize| {
            let cells = full.iter().rev().skip(1).filter_map(|row| row.get(column)?.parse().ok());
            cells.fold(0, u64::saturating_add)
        };
        Self {
            width,
            is_numbered: 2 * firsts().filter(|cell| Kind::of(cell).is_numeric()).count()
                > full.len(),
            has_phrases: firsts().any(|cell| is_phrase(cell) && !says(cell, "total")),
            sums: (0..width).map(sum).collect(),
        }
    }

    /// Whether `row` is a record. `None` if it lacks the header's shape, and only its looks can tell.
    #[inline]
    pub(crate) fn judge(
        &self,
        source: Source<'_>,
        pattern: &Pattern,
        row: &[&str],
        previous: Option<&str>,
    ) -> Option<bool> {
        if row.len() < self.width {
            return None;
        }
        let first = filled(row).next()?;
        if Kind::of(first) != Kind::Text {
            return Some(true);
        }
        // A spreadsheet pads a remark to the width of its table.
        let is_remark = filled(row).count() == 1
            && (is_phrase(first) && !self.has_phrases
                || self.is_numbered && is_among(first, keywords::ENDS)
                || previous.is_some_and(|previous| source.lines_between(previous, first) > 1));
        Some(!is_remark && !self.is_total(pattern, row, first))
    }

    fn is_total(&self, pattern: &Pattern, row: &[&str], label: &str) -> bool {
        let adds_up = || row.iter().zip(&self.sums).any(|(cell, &sum)| cell.parse() == Ok(sum));
        let label = unquoted(label).trim_end_matches(':');
        let is_total =
            is_among(label, keywords::TOTALS) || label.eq_ignore_ascii_case("grand total");
        let is_sum = says(label, keywords::SUMS);
        is_total && (self.is_numbered || !pattern.has_binary_cells(row))
            || is_sum && (self.is_numbered && !pattern.has_binary_cells(row) || adds_up())
    }
}

fn filled<'r, 'a>(row: &'r [&'a str]) -> impl Iterator<Item = &'a str> + 'r {
    row.iter().copied().filter(|cell| !cell.is_empty())
}

fn is_phrase(cell: &str) -> bool {
    cell.contains([' ', ':']) && Kind::of(cell) == Kind::Text
}
