//! Decode tables: the key is the word, and the entry its step.

use dat_model::text::counted;
use dat_model::{Limits, Word};
use dat_words::limbs::{distance, significant_bits};
use rustc_hash::FxHashSet;

use super::ordered::Ordered;
use crate::entry::Collected;
use crate::fault::{Fault, Result, invalid};

/// The used words in the order of their steps. Without `keys`, each is an index of `index_bits` bits.
pub(super) fn by_step(
    keys: Option<&Collected>,
    entries: &Collected,
    index_bits: usize,
    limits: &Limits,
) -> Result<Ordered> {
    let step = |row: usize| {
        let is_default = keys.is_some_and(|keys| keys.word(row).is_none());
        let step = entries.word(row).filter(|_| !is_default)?;
        Some(if significant_bits(step.limbs()) > 64 { u64::MAX } else { step.limbs()[0] })
    };
    let steps: Vec<Option<u64>> = (0..entries.list.len()).map(step).collect();
    limits.check_time()?;
    let fault = |(row, problem): (usize, String)| invalid(problem).on_line(entries.line(row));
    let (rows, filler) = order(&steps).map_err(fault)?;
    limits.check_time()?;
    let word = |row: usize| {
        keys.map_or_else(|| Word::from_u64(index_bits, row as u64), |keys| keys.list.word(row))
    };
    let mut seen = FxHashSet::default();
    if let Some(&row) = rows.iter().find(|&&row| keys.is_some() && !seen.insert(word(row))) {
        return Err(fault((row, format!("the word {} has a second step", word(row)))));
    }
    // A default arm is left among the rows only if it gives 0.
    let filler = filler.or(keys.filter(|keys| !keys.gaps.is_empty()).map(|_| 0));
    let changes = |from: usize, to: usize| distance(word(from).limbs(), word(to).limbs());
    // A filler next to the steps may be one of them too. No word is chosen for it: the user is asked.
    let (first, last) = (rows[0], rows[rows.len() - 1]);
    let mut fillers = (0..steps.len()).filter(|&row| steps[row] == filler);
    let closes = || rows.windows(2).all(|pair| changes(last, first) <= changes(pair[0], pair[1]));
    let is_doubtful = match filler {
        Some(0) => steps[first] == Some(1) && !closes(),
        Some(filler) if steps[last] == Some(filler - 1) => {
            fillers.any(|row| changes(last, row) == 1 && changes(row, first) == 1)
        }
        _ => false,
    };
    if let Some(filler) = filler.filter(|_| is_doubtful) {
        let problem = format!(
            "{filler} marks the unused words, but one of them could be the real step {filler}"
        );
        return Err(invalid(problem).advise("mark them with a number that is no step, such as -1"));
    }
    let is_next = filler.is_some_and(|filler| filler == 0 && steps[first] == Some(1));
    let counting = if is_next { ", and took step 1 for the first" } else { "" };
    let filler = filler.map_or("no number".to_owned(), |filler| filler.to_string());
    let unused = steps.len() - rows.len();
    let note = (unused > 0).then(|| {
        format!("left out {} as unused, for having {filler}{counting}", counted(unused, "word"))
    });
    let words = rows.into_iter().map(|row| (word(row), row)).collect();
    Ok(Ordered { words, note, next_states: None })
}

/// Whether `steps` could be the entries of a decode table.
pub(crate) fn are_steps(steps: &[Option<u64>]) -> bool {
    order(steps).is_ok()
}

/// The rows by their steps, and the number that marks the others. Or a row, and what is wrong with it.
fn order(steps: &[Option<u64>]) -> Result<(Vec<usize>, Option<u64>), (usize, String)> {
    let mut sorted: Vec<(u64, usize)> =
        (0..steps.len()).filter_map(|row| Some((steps[row]?, row))).collect();
    sorted.sort_unstable();
    let runs = || sorted.chunk_by(|a, b| a.0 == b.0);
    // A single unused word has a filler that is far from the steps.
    let lone = match sorted[..] {
        [.., (before, _), (last, _)] if last >= steps.len() as u64 && last - before > 1 => {
            Some(last)
        }
        _ => None,
    };
    let is_all_ones = |&value: &u64| value.leading_zeros() + value.count_ones() == 64;
    let commonest =
        runs().filter(|run| run.len() > 1).max_by_key(|run| run.len()).map(|run| run[0].0);
    let filler = commonest.or(lone.filter(is_all_ones)).filter(|_| sorted.len() == steps.len());
    sorted.retain(|&(step, _)| Some(step) != filler);
    match sorted[..] {
        [] => return Err((0, "no word of the decode table has a step".to_owned())),
        [(first @ 2.., row), ..] => {
            return Err((row, format!("the steps begin at {first}, and not at 0 or 1")));
        }
        _ => {}
    }
    match sorted.windows(2).find(|pair| pair[1].0 - pair[0].0 != 1) {
        Some(&[(before, _), (step, row)]) if before == step => {
            Err((row, format!("a second word has step {step}")))
        }
        Some(&[(before, _), (step, row)]) => {
            let who = if filler == Some(before + 1) { "several words have" } else { "no word has" };
            Err((row, format!("a word has step {step}, but {who} step {}", before + 1)))
        }
        _ => Ok((sorted.into_iter().map(|(_, row)| row).collect(), filler)),
    }
}
