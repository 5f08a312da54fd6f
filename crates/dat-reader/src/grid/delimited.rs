//! Rows of CSV, TSV, Markdown and LaTeX tables, whose cells may be empty or hold blanks.

use std::ops::ControlFlow;

use super::format::{Format, Scanner};
use super::row::Row;
use super::splitter::Splitter;
use crate::cells::{cells, line_length, starts_comment};
use crate::fault::Result;
use crate::literal::{Kind, has_number};
use crate::names::count_roles;
use crate::source::{Source, commonest, head};

/// In order of preference. Nothing but a table uses those that are drawn.
const DRAWN: [&str; 3] = ["|", "│", "&"];
const TYPED: [&str; 3] = ["\t", ";", ","];

pub(super) struct Delimited<'a> {
    text: &'a str,
    delimiter: &'static str,
    /// The cells of a full row, once that is known.
    width: Option<usize>,
    /// False if every row begins like a comment.
    has_comments: bool,
    /// Whether the first full row holds names only.
    pub(super) has_header: bool,
}

impl<'a> Delimited<'a> {
    /// The table that the text is, if reading it as free text would lose something.
    pub(super) fn detect(source: Source<'a>) -> Option<Self> {
        let head = head(source.text);
        let with = |has_comments| {
            let mut delimiters = DRAWN.into_iter().chain(TYPED).filter(|mark| head.contains(mark));
            delimiters.find_map(|delimiter| {
                let sample =
                    Self { text: head, delimiter, width: None, has_comments, has_header: false };
                let (width, has_header) = sample.judge(source)?;
                Some(Self { text: source.text, width: Some(width), has_header, ..sample })
            })
        };
        let is_all_comments =
            || cells(head).filter(|cell| Kind::of(cell).is_numeric()).nth(2).is_none();
        with(true).or_else(|| is_all_comments().then(|| with(false))?)
    }

    fn is_drawn(&self) -> bool {
        DRAWN.contains(&self.delimiter)
    }

    /// The table's width and whether it has a header. `None` if it is no table with this delimiter.
    fn judge(&self, source: Source<'a>) -> Option<(usize, bool)> {
        let mut rows: Vec<Vec<&str>> = Vec::new();
        let visit = &mut |row: &[&'a str]| {
            rows.push(row.to_vec());
            Ok(ControlFlow::Continue(()))
        };
        self.scan(&mut Row::new(source, visit)).ok()?;
        let is_data = |row: &&Vec<&str>| has_number(row) && (row.len() > 1 || self.is_drawn());
        let width = commonest(rows.iter().filter(is_data).map(Vec::len))?;
        let full: Vec<&Vec<&str>> = rows.iter().filter(|row| row.len() == width).collect();
        let is_header = |row: &&Vec<&str>| {
            !has_number(row) && !row.iter().any(|cell| cell.contains(['{', '=']))
        };
        // Settings such as `bits,3` may stand above the header.
        let names_columns = |row: &&Vec<&str>| is_header(row) && count_roles(row) > 1;
        let has_header = full.len() > 1
            && (is_header(&full[0]) || full[..full.len() / 2].iter().any(names_columns));
        if self.is_drawn() && (self.text.contains("--|") || self.text.contains("-- |")) {
            return Some((width, has_header));
        }
        let starts_with_number = |row: &&Vec<&str>| {
            cells(row[0]).next().is_some_and(|first| Kind::of(first).is_numeric())
        };
        let unparted = rows.iter().filter(|row| row.len() == 1).filter(starts_with_number).count();
        let filled = |row: &&&Vec<&str>| row.iter().filter(|cell| !cell.is_empty()).count() > 1;
        let parted = full.iter().filter(filled).count();
        let names_a_cell = source.options.row.is_some() && source.options.column.is_some();
        let is_needed = || {
            self.is_drawn()
                || names_a_cell
                || full.len() > 1 && (has_header || full.iter().any(|row| needs_delimiter(row)))
        };
        let is_code =
            self.text.contains("/*") && !has_header || !self.is_drawn() && is_source(&rows);
        (width > 1 && parted > unparted && !is_code && is_needed()).then_some((width, has_header))
    }

    /// Other marks than `#` and `//` begin a comment only on a line that is not a full row.
    #[inline]
    fn is_comment(&self, line: &str, row: &Row<'_, 'a>, is_below_header: bool) -> bool {
        let line = line.trim_start_matches(' ');
        if !self.has_comments || !starts_comment(line) || line.starts_with(self.delimiter) {
            return false;
        }
        let is_sentence = line.trim_start_matches([';', '%', '-']).starts_with(' ');
        let is_full = self.width.map_or(row.cells.len() > 1, |width| row.cells.len() == width);
        match line.as_bytes()[0] {
            b'#' => is_below_header || row.cells.len() < 2 || row.cells[0] != "#",
            b'/' => true,
            _ => is_sentence && !is_below_header || !is_full || self.is_drawn(),
        }
    }

    pub(super) fn scanner(self) -> Scanner<'a> {
        let format = if self.is_drawn() { Format::DRAWN } else { Format::CSV };
        Scanner::new(format, move |row| self.scan(row))
    }

    fn scan(&self, row: &mut Row<'_, 'a>) -> Result<()> {
        let mut splitter = Splitter::new(self.text, self.delimiter, self.is_drawn());
        let mut is_below_header = false;
        while let Some(line) = splitter.next_row(row)? {
            if self.is_comment(line, row, is_below_header) {
                row.cells.clear();
                let line = &line[..line_length(line)];
                splitter.resume_after(line);
                row.skipped.add(line);
                continue;
            }
            if is_below_header && !self.is_drawn() && row.is_rule() {
                row.skipped.add(line);
            }
            is_below_header = is_below_header || has_number(&row.cells);
            if !row.finish()? {
                break;
            }
        }
        Ok(())
    }
}

/// Whether a line opens an array, or the delimiter mostly cuts a bracket in two, as in R's `[1,]`.
fn is_source(rows: &[Vec<&str>]) -> bool {
    let opens = |row: &Vec<&str>| matches!(row[..], [line] if line.ends_with(['{', '[', '(']));
    let is_cut = |row: &&Vec<&str>| row[0].starts_with('[') && !row[0].contains(']');
    rows.iter().any(opens) || 2 * rows.iter().filter(is_cut).count() > rows.len()
}

/// Whether the row has a phrase or an empty cell, which would shift the columns of free text.
fn needs_delimiter(row: &[&str]) -> bool {
    let is_phrase =
        |cell: &&str| cells(cell).skip(1).last().is_some_and(|last| Kind::of(last) == Kind::Text);
    row[..row.len() - 1].contains(&"") || row.iter().any(is_phrase)
}
