//! Collecting words, whose width is known only at the end.

use dat_model::text::counted;
use dat_model::{Limits, MAX_BITS, Word};
use dat_words::WordList;
use dat_words::limbs::significant_bits;

use super::laps::Laps;
use super::notation::{Spelling, radix_name};
use crate::ListOptions;
use crate::fault::{Result, invalid};
use crate::source::quoted;

/// The words of a file.
pub(crate) struct Collected {
    pub(crate) list: WordList,
    /// How they were written: "in binary".
    pub(crate) spelling: String,
    /// Whether their spelling gave their width.
    pub(crate) is_sized: bool,
    /// The places in the list at which the file has a filler and no word.
    pub(crate) gaps: Vec<usize>,
    pub(crate) notes: Vec<String>,
}

impl Collected {
    pub(super) fn new(list: WordList, spelling: String) -> Self {
        Self { list, spelling, is_sized: false, gaps: Vec::new(), notes: Vec::new() }
    }

    /// The word at `index`, unless the file has a filler there.
    pub(crate) fn word(&self, index: usize) -> Option<Word> {
        self.gaps.binary_search(&index).is_err().then(|| self.list.word(index))
    }

    pub(crate) fn line(&self, index: usize) -> usize {
        self.list.line(index).unwrap_or(1)
    }
}

/// The words so far.
pub(crate) struct Words<'a> {
    options: &'a ListOptions,
    limits: &'a Limits,
    list: WordList,
    laps: Option<Laps>,
    /// The widths of the largest value and of the longest spelling.
    needed: usize,
    written: usize,
    /// Bit r is set once an entry in base r was seen.
    radices: u32,
}

impl<'a> Words<'a> {
    /// Samples with a reset are kept as they are, to be cut into runs later.
    pub(crate) fn new(options: &'a ListOptions, limits: &'a Limits) -> Self {
        let laps = (options.samples && options.reset.is_none()).then(Laps::default);
        Self { options, limits, list: WordList::new(64), laps, needed: 0, written: 0, radices: 0 }
    }

    /// For one run of a recording, which is folded as it comes.
    pub(crate) fn recording(options: &'a ListOptions, limits: &'a Limits) -> Self {
        Self { laps: Some(Laps::default()), ..Self::new(options, limits) }
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    /// Adds the value `limbs`, which the file writes as `text` on `line`.
    #[inline]
    pub(crate) fn push(
        &mut self,
        limbs: &[u64],
        spelling: Spelling,
        text: &str,
        line: usize,
    ) -> Result<()> {
        let needed = significant_bits(limbs);
        if let Some(size) = spelling.width.filter(|&size| size < needed) {
            let problem = format!("{} does not fit in its {}", quoted(text), counted(size, "bit"));
            return Err(invalid(problem).with_values(size, needed));
        }
        self.needed = self.needed.max(needed);
        self.written = self.written.max(spelling.width.unwrap_or(0));
        self.radices |= 1 << spelling.radix;
        let used =
            if self.options.lsb_first { needed.max(spelling.width.unwrap_or(0)) } else { needed };
        if let Some(bits) = self.options.bits.filter(|&bits| bits < used) {
            let problem = format!("{} needs {used} bits, but `bits=…` is {bits}", quoted(text));
            return Err(invalid(problem).with_values(bits, used));
        }
        // The word being pushed may be the one that only closes the cycle.
        WordList::check_size(self.list.len(), self.needed.max(self.written), self.limits)?;
        self.list.reserve(self.list.len() + 1, needed)?;
        if needed > self.list.bits() {
            // Growing by a factor keeps ever wider words from being copied again and again.
            self.list.resize((needed + needed / 4).next_multiple_of(64).min(MAX_BITS));
        }
        match &mut self.laps {
            Some(laps) => laps.push(&mut self.list, limbs, line, self.limits)?,
            None => self.list.push_from_line(limbs, line),
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Collected> {
        let notes = match self.laps {
            Some(laps) => laps.finish(&mut self.list, self.limits)?,
            None => Vec::new(),
        };
        let natural = self.needed.max(self.written).max(1);
        let bits = self.options.bits.unwrap_or(natural);
        WordList::check_size(self.list.len().saturating_sub(1), bits, self.limits)?;
        self.list.reserve(self.list.len(), bits)?;
        if self.options.lsb_first {
            self.list.resize(if self.written > 0 { natural } else { bits });
            self.list.mirror();
        }
        self.list.resize(bits);
        let radices = [2, 8, 10, 16].into_iter().filter(|radix| self.radices >> radix & 1 == 1);
        let spelling = format!("in {}", radices.map(radix_name).collect::<Vec<_>>().join(" and "));
        Ok(Collected { is_sized: self.written > 0, notes, ..Collected::new(self.list, spelling) })
    }
}
