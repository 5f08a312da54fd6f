//! A recording with a reset: the runs from one reset to the next, and the one list that they make.

use dat_model::text::counted;
use dat_model::{Limits, Meter};
use dat_words::{Ending, Origin, WordList};

use crate::ListOptions;
use crate::entry::{Collected, Spelling, Words};
use crate::fault::{Fault, Result, invalid};
use crate::source::quoted;

pub(super) struct Runs<'a> {
    options: &'a ListOptions,
    limits: &'a Limits,
    current: Words<'a>,
    /// The first and the latest word of the current run.
    first: Vec<u64>,
    latest: Vec<u64>,
    reset: Reset,
    /// The runs that have ended. Those that the first of them contains are not kept.
    ended: Vec<Collected>,
    stored: usize,
}

/// What the reset has done so far.
#[derive(Default)]
struct Reset {
    /// The word that it leads to: the first of the latest run that took a step.
    word: Option<Vec<u64>>,
    was_active: bool,
    /// The changes that it made, which are left out.
    changes: usize,
    /// The changes since it last became active, and the most that there have been.
    in_a_row: usize,
    most_in_a_row: usize,
}

impl<'a> Runs<'a> {
    pub(super) fn new(options: &'a ListOptions, limits: &'a Limits) -> Self {
        let (first, latest, reset, ended, stored) = Default::default();
        let current = Words::recording(options, limits);
        Self { options, limits, current, first, latest, reset, ended, stored }
    }

    /// Whether a word has been seen since the last reset that left the signal unknown.
    pub(super) fn is_running(&self) -> bool {
        self.current.len() > 0
    }

    /// Whether a run that has ended took a step.
    pub(super) fn has_stepped(&self) -> bool {
        !self.ended.is_empty()
    }

    /// Adds a sample, which the file writes as `text` on `line`.
    #[inline]
    pub(super) fn push(
        &mut self,
        limbs: &[u64],
        is_reset: bool,
        (spelling, text, line): (Spelling, &str, usize),
    ) -> Result<()> {
        if self.options.reset.is_some() {
            let (is_running, reset) = (self.is_running(), &mut self.reset);
            let was_reset = std::mem::replace(&mut reset.was_active, is_reset);
            let is_change = is_running && self.latest != limbs;
            reset.in_a_row = if is_reset { reset.in_a_row + usize::from(is_change) } else { 0 };
            reset.most_in_a_row = reset.most_in_a_row.max(reset.in_a_row);
            if is_running && !is_change {
                return Ok(());
            }
            // A change just as the reset is released is a step, unless it leads to the reset's word.
            let reset_word = reset.word.as_ref().filter(|_| self.current.len() < 2);
            if is_reset || was_reset && reset_word.unwrap_or(&self.first) == limbs {
                self.end_run()?;
            }
            if !self.is_running() {
                limbs.clone_into(&mut self.first);
            }
            limbs.clone_into(&mut self.latest);
        }
        self.current.push(limbs, spelling, text, line)
    }

    /// A reset has changed the word.
    pub(super) fn end_run(&mut self) -> Result<()> {
        self.reset.changes += usize::from(self.is_running());
        let run = std::mem::replace(&mut self.current, Words::recording(self.options, self.limits));
        if run.len() > 1 {
            self.reset.word = Some(self.first.clone());
            self.keep(run.finish()?)?;
        }
        Ok(())
    }

    fn keep(&mut self, run: Collected) -> Result<()> {
        match self.ended.first_mut() {
            Some(main) if contains(&main.list, &run.list) => {}
            Some(main) if contains(&run.list, &main.list) => *main = run,
            _ => {
                self.stored += run.list.len();
                WordList::check_size(self.stored - 1, run.list.bits(), self.limits)?;
                self.ended.push(run);
            }
        }
        Ok(())
    }

    /// The list, unless there was no word.
    pub(super) fn finish(mut self) -> Result<Option<Collected>> {
        let last =
            std::mem::replace(&mut self.current, Words::recording(self.options, self.limits));
        if last.len() > usize::from(!self.ended.is_empty()) {
            self.keep(last.finish()?)?;
        }
        let mut runs = self.ended.into_iter();
        let Some(mut all) = runs.next() else { return Ok(None) };
        if runs.len() > 0 {
            let count = runs.len() + 1;
            all.notes = vec![format!("{count} runs between resets differ, so each is kept")];
            all.list = joined(all.list, runs.map(|run| run.list), self.limits)?;
        }
        if let Some((name, is_high)) = &self.options.reset {
            let when = format!("while {} was {}", quoted(name), u8::from(*is_high));
            let Reset { changes, most_in_a_row, .. } = self.reset;
            let hint = "give `reset=…` the level at which the reset is active";
            // The wrong level would leave no step, and so nothing that could fail.
            if all.list.len() == 1 && changes > 0 {
                return Err(invalid(format!("the word changes only {when}")).advise(hint));
            }
            // A reset holds the word, though its bits may get there one by one.
            if most_in_a_row > all.list.len().max(all.list.bits()) {
                let changes = counted(most_in_a_row, "change");
                let problem = format!("the word makes {changes} in a row {when}");
                return Err(invalid(problem).advise(hint));
            }
            all.notes.push(format!("left out {} made {when}", counted(changes, "change")));
        }
        Ok(Some(all))
    }
}

/// The word that a run has after `steps`, if it shows that.
fn word_after(run: &WordList, steps: usize) -> Option<&[u64]> {
    let index = match run.origin().tail() {
        _ if steps < run.len() => steps,
        _ if run.origin().is_open() => return None,
        Some(tail) => tail + (steps - tail) % (run.len() - 1 - tail),
        None => steps % run.len(),
    };
    Some(run.limbs(index))
}

/// Whether `long` begins with all that `short` shows.
fn contains(long: &WordList, short: &WordList) -> bool {
    (0..long.len() + short.len())
        .map_while(|steps| Some((steps, word_after(short, steps)?)))
        .all(|(steps, word)| word_after(long, steps) == Some(word))
}

/// One run after another, each with its wrap written out.
fn joined(
    first: WordList,
    rest: impl Iterator<Item = WordList>,
    limits: &Limits,
) -> Result<WordList> {
    let (mut all, mut restarts) = (WordList::new(first.bits()), Vec::new());
    let mut meter = Meter::new(limits);
    for run in [first].into_iter().chain(rest) {
        restarts.extend((!all.is_empty()).then_some(all.len()));
        all.reserve(all.len() + run.len() + 1, all.bits())?;
        for index in (0..run.len()).chain(run.origin().states_wrap().then_some(0)) {
            meter.spend(run.stride() as u64)?;
            all.push_from_line(run.limbs(index), run.line(index).unwrap_or(0));
        }
    }
    all.set_origin(Origin::Recording(Ending::Restarts(restarts)));
    Ok(all)
}
