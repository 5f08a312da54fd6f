//! Next-state tables.

use dat_model::text::counted;
use dat_model::{Limits, Meter, Word};
use dat_words::NextStates;
use dat_words::limbs::significant_bits;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ordered::Ordered;
use crate::entry::Collected;
use crate::fault::{Fault, Result, invalid};
use crate::source::some_of;

/// The states from the first that is used on. Without `keys`, each is an index of `index_bits` bits.
pub(super) fn follow(
    keys: Option<&Collected>,
    entries: &Collected,
    index_bits: usize,
    limits: &Limits,
) -> Result<Ordered> {
    let (rows, mut meter) = (entries.list.len(), Meter::new(limits));
    let bits = entries.list.bits().max(keys.map_or(index_bits, |keys| keys.list.bits()));
    let at = |all: &Collected, row: usize| Some(Word::from_limbs(bits, all.word(row)?.limbs()));
    let state =
        |row: usize| keys.map_or(Some(Word::from_limbs(bits, &[row as u64])), |keys| at(keys, row));
    let line = |row: usize| entries.line(row);
    let fail = |row: usize, problem: String| Err(invalid(problem).on_line(line(row)));

    // The default arm has no state.
    let mut row_of: FxHashMap<Option<Word>, usize> = FxHashMap::default();
    for row in 0..rows {
        meter.spend(bits as u64 + 64)?;
        let first = *row_of.entry(state(row)).or_insert(row);
        if at(entries, first) != at(entries, row) {
            let state =
                state(row).map_or("the default".to_owned(), |state| format!("the state {state}"));
            return fail(row, format!("{state} has another next state on line {}", line(first)));
        }
    }
    let Some(first) = (0..rows).find_map(state) else { return Err(invalid("no row has a state")) };
    let row_for = |word: &Word| row_of.get(&Some(word.clone())).or_else(|| row_of.get(&None));
    let next_of = |word: &Word| at(entries, *row_for(word)?);
    // A filler is no state at all, or one that is never left.
    let is_used = |word: &Word| {
        next_of(word).is_some_and(|next| row_for(&next).is_some() && next_of(&next) != Some(next))
    };
    let start = (0..rows).filter_map(state).find(is_used).unwrap_or_else(|| first.clone());
    let (mut path, mut seen, mut word) = (Vec::new(), FxHashSet::default(), start.clone());
    let mut row = 0;
    while seen.insert(word.clone()) {
        meter.spend(bits as u64 + 64)?;
        let Some(&next_row) = row_for(&word) else {
            return fail(row, format!("the next state {word} has no row of its own"));
        };
        row = next_row;
        let Some(next) = at(entries, row) else {
            return fail(row, format!("the state {word} has no next state"));
        };
        path.push((std::mem::replace(&mut word, next), row));
    }
    if word != start || path.len() == 1 && rows > 1 {
        let problem = if word == start {
            format!("the first row's state, {start}, is its own next state")
        } else {
            format!("the states come round to {word}, and never back to {start}")
        };
        let advice = match keys {
            Some(_) => "put a row of the cycle first",
            None => "write each state beside its next, with a row of the cycle first",
        };
        return Err(invalid(problem).on_line(line(row)).advise(advice));
    }
    let unreached: Vec<Word> =
        (0..rows).filter_map(state).filter(|state| !seen.contains(state)).collect();
    let note = (!unreached.is_empty()).then(|| {
        let states = some_of(unreached.iter());
        let late = format!("began at {start}, since {first} leads nowhere, and ");
        format!(
            "{}left out {} that {start} never leads to: {states}",
            if start == first { "" } else { &late },
            counted(unreached.len(), "state")
        )
    });
    let default = row_of.get(&None).and_then(|&row| at(entries, row));
    let first_rows = (0..rows).filter(|&row| row_of[&state(row)] == row);
    let rows = first_rows.filter_map(|row| Some((state(row)?, at(entries, row)))).collect();
    Ok(Ordered { words: path, note, next_states: Some(NextStates { start, rows, default }) })
}

/// `table` with words of `bits` bits, or more if a state needs them. A next state that is wider is
/// a filler. The lowest `mirrored` bits of each word are reversed.
pub(super) fn fitted(table: NextStates, bits: usize, mirrored: usize) -> NextStates {
    let needed = |word: &Word| significant_bits(word.limbs());
    let bits = table.rows.iter().map(|(state, _)| needed(state)).fold(bits, usize::max);
    let fit = |word: Word| {
        let word = Word::from_limbs(bits, word.limbs());
        match mirrored.min(bits) {
            0 => word,
            end => Word::from_fn(bits, |bit| word.get(if bit < end { end - 1 - bit } else { bit })),
        }
    };
    let fit_next = |next: Option<Word>| next.filter(|next| needed(next) <= bits).map(fit);
    NextStates {
        start: fit(table.start),
        rows: table.rows.into_iter().map(|(state, next)| (fit(state), fit_next(next))).collect(),
        default: fit_next(table.default),
    }
}
