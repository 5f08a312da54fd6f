//! A list, and the sentences that say how it was read.

use dat_model::Limits;
use dat_model::text::counted;
use dat_words::WordList;

use crate::ListOptions;
use crate::entry::Collected;
use crate::fault::Result;

/// A list, and how its file was understood.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The words.
    pub list: WordList,
    /// Sentences for the user: what was read, and what was left out.
    pub notes: Vec<String>,
}

impl Reading {
    pub(crate) fn new(
        words: Collected,
        origin: &str,
        options: &ListOptions,
        limits: &Limits,
    ) -> Result<Self> {
        let Collected { mut list, mut spelling, mut notes, .. } = words;
        if !options.keep_last && list.drop_closing_word() && !options.transitions {
            let note = "the last word repeats the first: it closes the cycle, and is not counted \
                        unless you pass `keep_last=true`";
            notes.push(note.to_owned());
        }
        if list.origin().is_open() {
            notes.push("no wrap was recorded, so what follows the last word is unknown".to_owned());
        }
        list.expect_usable(limits)?;
        if options.lsb_first && !options.transitions {
            spelling += ", bit 0 first";
        }
        notes.insert(0, summary(&list, &spelling, origin));
        Ok(Self { list, notes })
    }
}

/// One sentence from which the user can see a misreading.
fn summary(list: &WordList, spelling: &str, origin: &str) -> String {
    let (words, bits) = (counted(list.len(), "word"), counted(list.bits(), "bit"));
    let from = if origin.is_empty() { "" } else { ", from " };
    let word = |index| list.word(index).to_string();
    let shown = match list.len() {
        _ if list.bits() > 32 => String::new(),
        ..=4 => format!(": {}", (0..list.len()).map(word).collect::<Vec<_>>().join(", ")),
        len => format!(": {}, {}, … {}", word(0), word(1), word(len - 1)),
    };
    format!("read {words} of {bits} {spelling}{from}{origin}{shown}")
}
