//! A table's rows in the order of its list.

use dat_model::Word;
use dat_words::NextStates;

pub(super) struct Ordered {
    /// Each word with the row that gave it.
    pub(super) words: Vec<(Word, usize)>,
    /// What was left out.
    pub(super) note: Option<String>,
    pub(super) next_states: Option<NextStates>,
}
