//! The text of a file, and where in it a cell stands.

use std::fmt::Display;

use dat_model::text::{counted, first_few};
use dat_model::{Diagnostic, Limits, Meter};

use crate::ListOptions;
use crate::fault::{Fault, invalid};

/// The whole text, and how it is to be read. Every cell is a slice of it, and so knows its own place.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) text: &'a str,
    pub(crate) options: &'a ListOptions,
    pub(crate) limits: &'a Limits,
    line_end: u8,
    /// Whether offsets in the text are those of the file. Its lines always are.
    has_spans: bool,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str, options: &'a ListOptions, limits: &'a Limits) -> Self {
        let line_end = if text.contains('\n') { b'\n' } else { b'\r' };
        Self { text, options, limits, line_end, has_spans: true }
    }

    /// For a text that was made from the file, as a sheet's CSV is.
    pub(crate) fn without_spans(self) -> Self {
        Self { has_spans: false, ..self }
    }

    /// The same lines in another spelling.
    pub(crate) fn with_text(self, text: &'a str) -> Self {
        let has_spans = self.has_spans && text.len() == self.text.len();
        Self { has_spans, ..Self::new(text, self.options, self.limits) }
    }

    pub(crate) fn with_options(self, options: &'a ListOptions) -> Self {
        Self { options, ..self }
    }

    pub(crate) fn meter(&self) -> Meter<'a> {
        Meter::new(self.limits)
    }

    pub(crate) fn offset(&self, cell: &str) -> usize {
        offset(self.text, cell)
    }

    /// The line of `cell`, from 1. It counts from the top: a loop wants [`Self::cursor`].
    pub(crate) fn line(&self, cell: &str) -> usize {
        1 + self.lines_between(&self.text[..0], cell)
    }

    pub(crate) fn cursor(&self) -> LineCursor<'a> {
        LineCursor { source: *self, offset: 0, line: 1, ends: Vec::new() }
    }

    /// Bad input on the line of `cell`.
    pub(crate) fn error(&self, cell: &str, problem: impl Display) -> Diagnostic {
        self.locate(cell, invalid(problem))
    }

    /// The same, in a sentence that begins with `cell` in quotes.
    pub(crate) fn reject(&self, cell: &str, complaint: impl Display) -> Diagnostic {
        self.error(cell, format!("{} {complaint}", quoted(cell)))
    }

    /// Says that `cell` is not `what` it should be, such as "a bit".
    pub(crate) fn unlike(&self, cell: &str, what: &str) -> Diagnostic {
        self.reject(cell, format!("is not {what}")).with_values(what, cell)
    }

    /// Says that `row` has `found` of something, where the others have `usual`.
    pub(crate) fn ragged(
        &self,
        row: &[&str],
        found: usize,
        usual: usize,
        noun: &str,
    ) -> Diagnostic {
        let problem = format!("this row has {}, but the others have {usual}", counted(found, noun));
        self.error(self.whole(row), problem).with_values(usual, found)
    }

    /// Gives `fault` the line and span of `cell`.
    pub(crate) fn locate(&self, cell: &str, fault: Diagnostic) -> Diagnostic {
        let (fault, start) = (fault.on_line(self.line(cell)), self.offset(cell));
        let is_placed = self.has_spans && fault.line().is_some();
        if is_placed { fault.with_span(start..start + cell.len()) } else { fault }
    }

    /// The text from the first of `cells` to the last.
    pub(crate) fn whole(&self, cells: &[&str]) -> &'a str {
        self.span(cells[0], cells[cells.len() - 1])
    }

    /// The bytes of its line that `cell` takes up.
    pub(crate) fn place_in_line(self, cell: &str) -> std::ops::Range<usize> {
        let before = &self.text[..self.offset(cell)];
        let start = before.len() - before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        start..start + cell.len()
    }

    /// How many line ends stand between two cells.
    pub(crate) fn lines_between(&self, first: &str, second: &str) -> usize {
        memchr::memchr_iter(self.line_end, self.span(first, &second[..0]).as_bytes()).count()
    }

    /// The text from the start of `first` to the end of `last`.
    pub(crate) fn span(&self, first: &str, last: &str) -> &'a str {
        let (from, to) = (self.offset(first), self.offset(last) + last.len());
        &self.text[from..to.max(from)]
    }

    /// The first character after `cell` and its blanks.
    pub(crate) fn follower(&self, cell: &str) -> Option<char> {
        self.text[self.offset(cell) + cell.len()..].trim_start_matches([' ', '\t']).chars().next()
    }

    /// Whether `cell` is written as the label of what follows it.
    pub(crate) fn is_label(&self, cell: &str) -> bool {
        let after = &self.text[self.offset(cell) + cell.len()..];
        let after = after.strip_prefix([']', ')']).unwrap_or(after);
        after.trim_start_matches([' ', '\t']).starts_with([':', '='])
    }
}

/// Finds the lines of many cells, without counting from the top for each.
pub(crate) struct LineCursor<'a> {
    source: Source<'a>,
    offset: usize,
    line: usize,
    /// Every line end, once a cell has come out of order.
    ends: Vec<usize>,
}

impl LineCursor<'_> {
    #[inline]
    pub(crate) fn line(&mut self, cell: &str) -> usize {
        let (offset, end) = (self.source.offset(cell), self.source.line_end);
        let text = self.source.text.as_bytes();
        if offset < self.offset || !self.ends.is_empty() {
            if self.ends.is_empty() {
                self.ends.extend(memchr::memchr_iter(end, text).chain([text.len()]));
            }
            return 1 + self.ends.partition_point(|&end| end < offset);
        }
        let passed = &text[self.offset..offset];
        self.line += match passed.len() {
            ..80 => passed.iter().map(|&byte| u8::from(byte == end)).sum::<u8>().into(),
            _ => memchr::memchr_iter(end, passed).count(),
        };
        self.offset = offset;
        self.line
    }
}

/// Whether `cell` of `text` is the hour, minute or second of a time such as `9:05:01.250`.
pub(crate) fn is_in_time_of_day(text: &str, cell: &str) -> bool {
    let at = cell.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
    let Some((before, after)) = text.as_bytes().split_at_checked(at) else { return false };
    let is_part = |byte: &&u8| byte.is_ascii_digit() || **byte == b':';
    // A run of more than nine is no time, however it goes on.
    let start = before.len() - before.iter().rev().take(10).take_while(is_part).count();
    let end = before.len() + after.iter().take(10).take_while(is_part).count();
    end > before.len()
        && matches!(
            text[start..end].trim_end_matches(':').as_bytes(),
            [hour @ .., b':', b'0'..=b'5', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']
                if matches!(hour, [b'0'..=b'9'] | [b'0'..=b'2', b'0'..=b'9'])
        )
}

/// The start of `text` in quotes, safe to print.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// "line" or "lines", to stand before a list of `count` of them.
pub(crate) fn noun(count: usize, one: &str) -> String {
    counted(count, one).split_off(format!("{count} ").len())
}

/// The first few of `items`, and how many more there are.
pub(crate) fn some_of(items: impl ExactSizeIterator<Item: Display>) -> String {
    first_few(8, items)
}

/// As much of `text` as is looked at to tell its format: whole lines, unless one is very long.
pub(crate) fn head(text: &str) -> &str {
    let head = &text[..text.floor_char_boundary(1 << 18)];
    let end = head.rfind(['\n', '\r']).filter(|&end| head.len() < text.len() && end > 1 << 17);
    &head[..end.unwrap_or(head.len())]
}

/// The lines of `text` that hold something, whatever ends them.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]);
    ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end + 1)..end]))
        .filter(|line| !line.trim_ascii().is_empty())
}

/// The value that occurs most often, and the least of them in a tie.
pub(crate) fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

/// Where `part`, which is a slice of `text`, begins in it.
#[inline]
pub(crate) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
