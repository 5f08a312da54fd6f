//! The row that a scan is filling.

use std::ops::ControlFlow;

use dat_model::{Limit, MAX_BITS, Meter};

use crate::fault::Result;
use crate::skipped::Skipped;
use crate::source::Source;

/// Takes one row, and says whether it wants more.
pub(crate) type Visit<'v, 'a> = &'v mut dyn FnMut(&[&'a str]) -> Result<ControlFlow<()>>;

pub(super) struct Row<'v, 'a> {
    pub(super) cells: Vec<&'a str>,
    /// The lines that the format leaves out, and that could have been rows.
    pub(super) skipped: Skipped<'a>,
    /// What the scan has to tell the user.
    pub(super) notes: Vec<String>,
    /// The columns that are wanted, once they have been chosen.
    pub(super) focus: Option<Vec<usize>>,
    pub(super) source: Source<'a>,
    visit: Visit<'v, 'a>,
    meter: Meter<'a>,
}

impl<'v, 'a> Row<'v, 'a> {
    pub(super) fn new(source: Source<'a>, visit: Visit<'v, 'a>) -> Self {
        let (cells, skipped, notes, focus) = Default::default();
        Self { cells, skipped, notes, focus, source, visit, meter: source.meter() }
    }

    #[inline]
    pub(super) fn push(&mut self, cell: &'a str) -> Result<()> {
        let max_words = self.source.limits.max_words;
        if self.cells.len() > max_words.saturating_add(MAX_BITS) {
            return Err(Limit::Words(max_words).into());
        }
        self.cells.push(cell);
        self.pass(cell)
    }

    /// Counts the work of reading `text`.
    #[inline]
    pub(super) fn pass(&mut self, text: &str) -> Result<()> {
        let (done, total) = (self.source.offset(text) as u64, self.source.text.len() as u64);
        Ok(self.meter.tick(text.len() as u64 + 1, "reading", done, Some(total))?)
    }

    /// Hands the row over unless it is blank or a ruled line, and says whether to go on.
    #[inline]
    pub(super) fn finish(&mut self) -> Result<bool> {
        self.meter.spend(1)?;
        let is_blank = self.cells.iter().all(|cell| cell.is_empty());
        let go_on = is_blank || self.is_rule() || (self.visit)(&self.cells)?.is_continue();
        self.cells.clear();
        Ok(go_on)
    }

    /// A lone `-` is not a rule: it may stand for a missing word.
    #[inline]
    pub(super) fn is_rule(&self) -> bool {
        let is_stroke = |stroke| "-=+|:*~_` ".contains(stroke) || ('─'..='╿').contains(&stroke);
        let is_drawn =
            |cell: &&str| !cell.starts_with(char::is_alphanumeric) && cell.chars().all(is_stroke);
        self.cells.iter().all(is_drawn)
            && self.cells.iter().map(|cell| cell.len()).sum::<usize>() >= 2
    }
}
