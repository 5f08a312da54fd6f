//! Lines that are left out, and the note that says so.

use crate::source::{Source, noun, quoted, some_of};

/// The texts that are left out for one reason.
#[derive(Default)]
pub(crate) struct Skipped<'a> {
    /// As many as a note shows.
    first: Vec<&'a str>,
    last: &'a str,
    count: usize,
}

impl<'a> Skipped<'a> {
    pub(crate) fn add(&mut self, text: &'a str) {
        if self.first.len() < 16 {
            self.first.push(text);
        }
        self.last = text;
        self.count += 1;
    }

    pub(crate) fn first(&self) -> Option<&'a str> {
        self.first.first().copied()
    }

    /// The note for texts that are scattered over the file.
    pub(crate) fn note(&self, source: Source<'_>, what: &str) -> Option<String> {
        let text = quoted(self.first()?.trim());
        let lines = some_of((0..self.count).map(|at| source.line(self.first[at])));
        Some(format!("skipped {what}, {} {lines}: {text}", noun(self.count, "line")))
    }

    /// The note for texts that follow each other.
    pub(crate) fn note_on_run(&self, source: Source<'_>, what: &str) -> Option<String> {
        let text = self.first()?;
        let (from, to) = (source.line(text), source.line(self.last));
        let lines =
            if from == to { format!("line {from}") } else { format!("lines {from} to {to}") };
        Some(format!("skipped {what}, {lines}: {}", quoted(text.trim())))
    }
}
