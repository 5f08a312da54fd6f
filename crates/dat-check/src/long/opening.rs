//! The beginning of a check: the first words, and whether all of them fit in a list.

use dat_interpreter::Engine;
use dat_measure::Lasso;
use dat_model::{Natural, Result};
use dat_words::{Sorted, WordList};

use super::inquiry::Inquiry;
use crate::families;
use crate::property::Property;
use crate::reasons::{self, Spot};
use crate::steps::Steps;

/// The first words are listed, for what fails early: at most so many, and so many bits in all.
const OPENING_WORDS: usize = 1 << 16;
const OPENING_BITS: usize = 1 << 26;
/// A length that is not required is worth this much work for each word that a list may have.
const WORK_PER_LISTED_WORD: u64 = 64;

/// Whether a code fits in a list.
pub(super) enum Opening {
    Short,
    Long,
}

impl Inquiry<'_, '_> {
    /// Looks at the first words, and finds the length.
    pub(super) fn open(&mut self) -> Result<Opening> {
        let analysis = self.analysis;
        let (counter, limits) = (analysis.counter(), analysis.limits());
        let fits = |words: &Natural| {
            words
                .try_into()
                .is_ok_and(|words| WordList::check_size(words, counter.bits(), limits).is_ok())
        };
        if counter.length().is_some_and(|length| fits(&length)) || self.list_first_words()? {
            return Ok(Opening::Short);
        }
        self.derive();
        let worth = match self.is_done() {
            true => (limits.max_words as u64).saturating_mul(WORK_PER_LISTED_WORD),
            false => u64::MAX,
        };
        match analysis.policy().within(worth, || analysis.orbit())? {
            Some(Ok(length)) if fits(&length) => return Ok(Opening::Short),
            Some(Err(lasso)) if fits(&(&lasso.tail + &lasso.loop_length)) => {
                return Ok(Opening::Short);
            }
            Some(Ok(length)) => {
                self.findings.length = Some(length);
                self.findings.judge(Property::Distinct, None);
            }
            Some(Err(lasso)) => self.take_lasso(lasso)?,
            None => {}
        }
        Ok(Opening::Long)
    }

    /// Returns whether a word repeats among them.
    fn list_first_words(&mut self) -> Result<bool> {
        let (stepper, limits) = (self.analysis.stepper(), self.analysis.limits());
        let most = OPENING_WORDS.min(OPENING_BITS / stepper.bits()).min(limits.max_words).max(1);
        let (mut engine, mut list) = (Engine::new(stepper, limits), WordList::new(stepper.bits()));
        while list.len() < most
            && (list.len() < 256 || self.needs_order() || self.needs(Property::Snake))
        {
            let more = (15 * list.len()).max(16).min(most - list.len());
            engine.for_each(more as u64, |word| list.push(word))?;
            let sorted = Sorted::new(&list, limits)?;
            if sorted.first_repeat().is_some() {
                return Ok(true);
            }
            // This passes over a pair of the first word and the last so far, which may be the wrap.
            self.findings.refute(Property::Snake, families::shortcut(&list, &sorted, limits)?);
            self.observe(&list, list.words() - 1)?;
        }
        Ok(false)
    }

    /// The words run up to and with the first repeat.
    fn take_lasso(&mut self, lasso: Lasso) -> Result<()> {
        let entry = self.analysis.unrank(&lasso.tail)?;
        let first = Spot::new(lasso.tail.clone(), entry.clone());
        let again = Spot::new(&lasso.tail + &lasso.loop_length, entry.clone());
        self.findings.judge(Property::Distinct, Some(reasons::repeat(&first, &again)));
        self.findings.overrule(Property::Snake, Some(Some(reasons::REPEAT_IN_SNAKE.to_owned())));
        (self.findings.length, self.findings.lasso) = (Some(again.step + 1u8), Some(lasso));
        self.evidence.last = Some(entry);
        Ok(())
    }
}
