//! Indented lines of source code.

use std::fmt::Display;
use std::io::{self, Write};

const INDENT: usize = 4;
const LINE_WIDTH: usize = 96;

/// Streams lines. The first failed write silences it, and comes back from [`Printer::finish`].
pub(crate) struct Printer<'a> {
    out: &'a mut dyn Write,
    /// What begins a comment.
    marker: &'static str,
    /// What ends a line that is broken.
    continuation: &'static str,
    depth: usize,
    result: io::Result<()>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, marker: &'static str) -> Self {
        Self { out, marker, continuation: "", depth: 0, result: Ok(()) }
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.result
    }

    pub(crate) fn line(&mut self, text: impl Display) {
        self.line_at(self.depth, text);
    }

    pub(crate) fn blank(&mut self) {
        self.line_at(0, "");
    }

    fn line_at(&mut self, depth: usize, text: impl Display) {
        if self.result.is_ok() {
            self.result = writeln!(self.out, "{:1$}{text}", "", depth * INDENT);
        }
    }

    /// Prints a block of lines, less the indentation that they have in this crate's source.
    pub(crate) fn text(&mut self, block: &str) {
        for line in unindent(block) {
            if line.is_empty() { self.blank() } else { self.line(line) }
        }
    }

    /// As [`Printer::text`], as a comment.
    pub(crate) fn comment(&mut self, block: &str) {
        for line in unindent(block) {
            self.line(format!("{} {line}", self.marker).trim_end());
        }
    }

    /// A comment that is broken into lines at its spaces.
    pub(crate) fn paragraph(&mut self, text: &str) {
        for row in rows(text.split(' '), " ", self.room()) {
            self.line(format!("{} {row}", self.marker));
        }
    }

    /// Code that may be broken into lines at its spaces.
    pub(crate) fn statement(&mut self, text: impl Display) {
        let text = text.to_string();
        let mut rows = rows(text.split(' '), " ", self.room()).enumerate().peekable();
        while let Some((index, row)) = rows.next() {
            let end = if rows.peek().is_some() { self.continuation } else { "" };
            self.line_at(self.depth + usize::from(index > 0), format_args!("{row}{end}"));
        }
    }

    /// Breaks the statements and lists of `body` as those of a macro must be.
    pub(crate) fn in_macro(&mut self, body: impl FnOnce(&mut Self)) {
        self.continuation = " \\";
        body(self);
        self.continuation = "";
    }

    /// What `body` would print at the outermost level.
    pub(crate) fn rehearse(&self, body: impl FnOnce(&mut Printer)) -> String {
        let mut bytes = Vec::new();
        body(&mut Printer::new(&mut bytes, self.marker));
        String::from_utf8(bytes).expect("the code is ASCII")
    }

    fn room(&self) -> usize {
        LINE_WIDTH.saturating_sub((self.depth + 1) * INDENT)
    }

    pub(crate) fn indented(&mut self, body: impl FnOnce(&mut Self)) {
        self.depth += 1;
        body(self);
        self.depth -= 1;
    }

    pub(crate) fn block(&mut self, open: impl Display, close: &str, body: impl FnOnce(&mut Self)) {
        self.line(open);
        self.indented(body);
        self.line(close);
    }

    /// Prints `items` with commas between `open` and `close`, on one line if they fit.
    pub(crate) fn list(
        &mut self,
        open: &str,
        items: impl IntoIterator<Item = impl Display>,
        close: &str,
    ) {
        let (room, continuation) = (self.room(), self.continuation);
        let mut rows = rows(items, ", ", room).peekable();
        let mut row = rows.next().unwrap_or_default();
        if rows.peek().is_none() && open.len() + row.len() + close.len() <= room {
            return self.line(format_args!("{open}{row}{close}"));
        }
        self.block(format_args!("{open}{continuation}"), close, |out| {
            for next in rows {
                out.line(format_args!("{row},{continuation}"));
                row = next;
            }
            out.line(format_args!("{row}{continuation}"));
        });
    }
}

/// `items` on one line, with commas between them.
pub(crate) fn commas(items: impl IntoIterator<Item = impl Display>) -> String {
    rows(items, ", ", usize::MAX).collect()
}

/// Joins items into rows of at most `room` characters, or of one item.
fn rows(
    items: impl IntoIterator<Item = impl Display>,
    separator: &'static str,
    room: usize,
) -> impl Iterator<Item = String> {
    let mut items = items.into_iter().map(|item| item.to_string()).peekable();
    std::iter::from_fn(move || {
        let mut row = items.next()?;
        while let Some(item) =
            items.next_if(|item| row.len() + separator.len() + item.len() <= room)
        {
            row.extend([separator, &item]);
        }
        Some(row)
    })
}

/// A line break right after the opening quote is not part of a block.
fn unindent(block: &str) -> impl Iterator<Item = &str> {
    let block = block.strip_prefix('\n').unwrap_or(block);
    let margin = block.trim_start_matches('\n').bytes().take_while(|&byte| byte == b' ').count();
    block.split('\n').map(move |line| line.get(margin..).unwrap_or_default())
}
