//! Folding a recording, so that what repeats is stored once.
//!
//! Folding loses no step: whatever is wrong in the recording is wrong in the list.

use dat_model::text::counted;
use dat_model::{Limits, LoopWatch, Meter};
use dat_words::{Ending, Origin, WordList};
use rustc_hash::FxHashSet;

use crate::fault::Result;

/// While words come in, those that repeat the last `period` stored ones are only counted. That
/// keeps a long recording small. How it folds is decided at its end.
#[derive(Default)]
pub(super) struct Laps {
    previous: Vec<u64>,
    watch: LoopWatch<Vec<u64>>,
    held: usize,
    period: usize,
    /// How many words, since the last stored one, have kept to the period.
    repeated: usize,
    /// Their lines, as far as they could still be stored.
    lines: Vec<u32>,
    /// The line on which the recording first left a lap that it was repeating.
    departure: Option<usize>,
}

/// After `tail` words, a recording repeats the next `lap` to its end.
struct Fold {
    tail: usize,
    lap: usize,
}

impl Laps {
    pub(super) fn push(
        &mut self,
        list: &mut WordList,
        limbs: &[u64],
        line: usize,
        limits: &Limits,
    ) -> Result<()> {
        if !list.is_empty() && self.previous == value(limbs) {
            self.held += 1;
            return Ok(());
        }
        value(limbs).clone_into(&mut self.previous);
        let seen = list.len() + self.repeated;
        if self.repeated > 0 && value(self.word(list, seen)) != self.previous {
            if self.period == list.len() {
                self.departure.get_or_insert(line);
            }
            let place = format_args!("the recording leaves its first lap on line {line}");
            self.unfold(list, seen, limits).map_err(|error| error.at(place))?;
        }
        if self.repeated == 0 {
            let passed = seen as u64 + 1 - self.watch.seen;
            let period = self.watch.period(passed, &self.previous, &seen.into());
            self.period = match period.and_then(|period| period.try_into().ok()) {
                _ if seen > 0 && value(list.limbs(0)) == self.previous => seen,
                Some(period) => period,
                None => {
                    list.push_from_line(limbs, line);
                    return Ok(());
                }
            };
        }
        self.repeated += 1;
        if seen <= limits.max_words {
            self.lines.push(u32::try_from(line).unwrap_or(u32::MAX));
        }
        Ok(())
    }

    /// Returns notes on what was left out.
    pub(super) fn finish(mut self, list: &mut WordList, limits: &Limits) -> Result<Vec<String>> {
        let seen = list.len() + self.repeated;
        let (kept, ending, note) = match self.fold(list, limits)? {
            // One word more is the closing word, which the user may want kept.
            Some(Fold { tail: 0, lap }) if seen == lap + 1 => (seen, Ending::Stops, None),
            Some(Fold { tail: 0, lap }) => {
                let words = counted(seen - lap, "word");
                (
                    lap,
                    Ending::Wraps,
                    Some(format!("folded the {words} after the first lap into it")),
                )
            }
            Some(Fold { tail, lap }) => {
                let note = format!(
                    "after a lead-in of {} the recording repeats a loop of {lap}, so it is kept up \
                     to the first repeat; if a reset ends the lead-in, name it with `reset=…`",
                    counted(tail, "word")
                );
                (tail + lap + 1, Ending::Loops(tail), Some(note))
            }
            None => {
                let note = self.departure.map(|line| {
                    format!(
                        "the recording leaves its first lap on line {line}, so all of it is kept; \
                         if a reset does that, name it with `reset=…`"
                    )
                });
                (seen, Ending::Stops, note)
            }
        };
        self.unfold(list, kept, limits)?;
        list.truncate(kept);
        list.set_origin(Origin::Recording(ending));
        let held = (self.held > 0)
            .then(|| format!("left out {} of the word before", counted(self.held, "repeat")));
        Ok(held.into_iter().chain(note).collect())
    }

    /// The word at `index` of the recording, stored or not.
    #[inline]
    fn word<'l>(&self, list: &'l WordList, index: usize) -> &'l [u64] {
        match index.checked_sub(list.len()) {
            Some(past) => list.limbs(list.len() - self.period + past % self.period),
            None => list.limbs(index),
        }
    }

    fn fold(&self, list: &WordList, limits: &Limits) -> Result<Option<Fold>> {
        // Two periods that agree for the sum of their lengths agree for ever, so more words tell no more.
        let words = list.len() + self.repeated.min(2 * list.len());
        let word = |index| self.word(list, index);
        let repeats = borders(words, |back| word(words - 1 - back), limits)?;
        let repeats_after = |tail: usize| repeats[words - tail] as usize;
        let first_return = (1..words).find(|&index| word(index) == word(0));

        // Ending as it began is not enough for a lap: the recording may have run backwards.
        let lap = words - repeats_after(0);
        if lap > 0 && (words >= 2 * lap || first_return == Some(lap)) {
            return Ok(Some(Fold { tail: 0, lap }));
        }
        let tails = 1..first_return.unwrap_or(words);
        let Some(tail) = tails.rev().max_by_key(|&tail| repeats_after(tail)) else {
            return Ok(None);
        };
        let (again, lap) = (repeats_after(tail), words - tail - repeats_after(tail));
        // A signal that wanders repeats a step or two by chance, but it repeats words before that.
        let is_first_repeat = || {
            let mut seen = FxHashSet::default();
            (1..tail + lap).all(|index| seen.insert(word(index)))
        };
        let is_loop = again >= 2 && (again >= lap.max(tail) || is_first_repeat());
        Ok(is_loop.then_some(Fold { tail, lap }))
    }

    /// Stores the words that were only counted, until the list has `words`.
    fn unfold(&mut self, list: &mut WordList, words: usize, limits: &Limits) -> Result<()> {
        WordList::check_size(words.saturating_sub(1), list.bits(), limits)?;
        list.reserve(words, list.bits())?;
        let (missing, mut meter) = (words.saturating_sub(list.len()), Meter::new(limits));
        for line in self.lines.drain(..).take(missing) {
            let word = list.word(list.len() - self.period);
            meter.spend(word.limbs().len() as u64)?;
            list.push_from_line(word.limbs(), line as usize);
        }
        self.repeated = 0;
        Ok(())
    }
}

/// For each number of words from the first, the most that both begin and end them, short of all.
/// This is the table of Knuth, Morris and Pratt.
fn borders<'l>(
    words: usize,
    word: impl Fn(usize) -> &'l [u64],
    limits: &Limits,
) -> Result<Vec<u32>> {
    Limits::check_memory(size_of::<u32>() * words)?;
    let (mut borders, mut meter) = (vec![0; words + 1], Meter::new(limits));
    for index in 1..words {
        meter.spend(word(index).len() as u64)?;
        let shorter = |&border: &u32| (border > 0).then(|| borders[border as usize]);
        let border = std::iter::successors(Some(borders[index]), shorter)
            .find(|&border| word(border as usize) == word(index));
        borders[index + 1] = border.map_or(0, |border| border + 1);
    }
    Ok(borders)
}

/// `limbs` without the zeros that lead them.
fn value(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}
