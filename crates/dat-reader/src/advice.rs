//! Options that the user may have forgotten. Each is tried before it is advised.

use dat_model::{Diagnostic, ErrorKind};
use dat_words::WordList;
use dat_words::limbs::distance;
use rustc_hash::FxHashSet;

use crate::ListOptions;
use crate::fault::Fault;
use crate::grid::{advice_on_log, json_fault};
use crate::pipeline::{self, Found};
use crate::source::Source;

/// A table of the kinds that are tried is written by hand. A longer text is not read again.
const MAX_BYTES: usize = 1 << 18;

/// An option, and the sentence that offers it.
type Offer = (&'static str, &'static str);

const POSITIONS: Offer = (
    "positions",
    "if this is a decode table, whose index is the word and whose entry its step, pass `positions=true`",
);
const SUCCESSORS: Offer =
    ("successors", "if each row gives a state its next state, pass `successors=true`");
const TRANSPOSE: Offer = (
    "transpose",
    "if each row is a pin, or the list is folded into columns, pass `transpose=true`",
);

/// Adds to the notes of `found` the other ways to read its text.
pub(crate) fn on_list(source: Source<'_>, found: &mut Found) {
    let others = other_readings(source, Ok(&found.words.list));
    let new = others.into_iter().filter(|(option, _)| !found.offers.contains(option));
    found.words.notes.extend(new.map(|(_, note)| note.to_owned()));
}

/// `fault` with the other ways to read the text.
pub(crate) fn on_fault(source: Source<'_>, mut fault: Diagnostic) -> Diagnostic {
    if fault.kind() != ErrorKind::Invalid || fault.is_logic() {
        return fault;
    }
    let mut others = other_readings(source, Err(&fault));
    others.retain(|(option, _)| !fault.offers().contains(option));
    let is_unasked = source.options.column.is_none() && source.options.select.is_none();
    if is_unasked && !fault.offers().contains(&"select") {
        fault = advice_on_log(source.text).into_iter().fold(fault, Fault::advise);
    }
    fault = others.into_iter().fold(fault, |fault, (option, hint)| fault.offer(option, hint));
    match fault.hint().is_none().then(|| json_fault(source.text)).flatten() {
        Some((line, problem)) => {
            fault.advise(format!("nor is this JSON ({problem} on line {line})"))
        }
        None => fault,
    }
}

/// Other ways to read the text, if the first gave an error or a list that is no Gray code.
///
/// They are advice only: no reading is ever chosen for being a Gray code.
fn other_readings(source: Source<'_>, first: Result<&WordList, &Diagnostic>) -> Vec<Offer> {
    let options = source.options;
    let is_settled = options.is_keyed()
        || options.transpose
        || options.transitions
        || options.samples
        || options.column.is_some()
        || options.row.is_some();
    let list = first.ok();
    let is_gray = |list: &WordList| bad_steps(list) == 0 && is_distinct(list);
    if is_settled || source.text.len() > MAX_BYTES || list.is_some_and(is_gray) {
        return Vec::new();
    }
    let is_better = |other: &WordList| {
        4 * bad_steps(other) < other.len()
            && list.is_none_or(|list| bad_steps(other) < bad_steps(list))
    };
    let is_bare_fault = first.is_err_and(|fault| fault.hint().is_none());
    let asks_column = first.is_err_and(|fault| fault.offers().contains(&"column"));
    let is_decode_table = |other: &WordList, entries: usize| {
        // Read as a plain list, the filler of a decode table is a repeated word or an error.
        let has_filler = match list {
            Some(list) => !is_distinct(list) && list.len().is_power_of_two(),
            None => is_bare_fault && (other.len() + 1).ilog2() < other.bits() as u32,
        };
        // If only the last entry is no word, it is more likely a slip than a filler.
        let is_early = |at| other.limbs(at)[0] < other.len() as u64;
        let lacks_only_last =
            is_bare_fault && entries == other.len() + 1 && (0..other.len()).all(is_early);
        !lacks_only_last && !asks_column && (is_better(other) || has_filler)
    };
    let is_next_state_table = |other: &WordList, _| {
        let has_most = |list: &WordList| other.len() + 2 >= list.len();
        list.is_none_or(|list| other.len() > 3 && (is_better(other) || has_most(list)))
    };
    let is_transposed = |other: &WordList, _| {
        let is_wide = |list: &WordList| list.len() < list.bits() && other.len() == list.bits();
        is_better(other) || list.is_some_and(is_wide)
    };
    // Whether a reading gives a list that passes the test, which is told the number of entries too.
    let gives = |options: ListOptions, test: &dyn Fn(&WordList, usize) -> bool| {
        let found = pipeline::read(source.with_options(&options));
        found.is_ok_and(|Found { words, entries, .. }| {
            words.list.len() > 2 && test(&words.list, entries)
        })
    };
    let offers = [
        gives(options.clone().with_positions(true), &is_decode_table).then_some(POSITIONS),
        gives(options.clone().with_successors(true), &is_next_state_table).then_some(SUCCESSORS),
        gives(options.clone().with_transpose(true), &is_transposed).then_some(TRANSPOSE),
    ];
    offers.into_iter().flatten().collect()
}

/// How many steps do not change exactly one bit.
fn bad_steps(list: &WordList) -> usize {
    (1..list.len()).filter(|&at| distance(list.limbs(at - 1), list.limbs(at)) != 1).count()
}

fn is_distinct(list: &WordList) -> bool {
    (0..list.len()).map(|at| list.limbs(at)).collect::<FxHashSet<_>>().len() == list.len()
}
