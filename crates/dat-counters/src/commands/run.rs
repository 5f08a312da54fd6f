//! The words of a code, as they come.

use std::cell::Cell;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use dat_measure::for_each_word;
use dat_model::{CatchLimit, Error};
use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};
use serde_json::{Value, json};

use super::{LONG_RUN, OPEN_ENDED};
use crate::{Code, Limit, Limits, Natural, Report, Result, SharedCounter, Step, Stepper, Word, no};

/// A trace numbers its leaves if the tree takes no more than this share of the limits.
const TRACE_SHARE: u32 = 20;

/// Choices for [`Code::run`] and [`Code::last`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// The number of words after the first. The default is the whole cycle once.
    pub steps: Option<Natural>,
    /// The first word, if not the start word.
    pub from: Option<Word>,
    /// Give each step's reads, leaf and writes.
    pub trace: bool,
}

dat_model::setters!(RunOptions {
    with_steps(steps: impl Into<Natural>) => Some(steps.into());
    with_from(from: Word) => Some(from);
    with_trace(trace: bool);
});

/// What [`Code::run`] gives. It finds its words only as they are visited or serialised, so it may be endless.
#[derive(Clone)]
pub struct RunReport {
    counter: SharedCounter,
    from: Word,
    steps: Option<u64>,
    trace: bool,
    limits: Limits,
}

/// What [`Code::last`] gives.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LastReport {
    /// The steps taken.
    pub steps: Natural,
    /// The word after them.
    pub last: Word,
}

impl Code {
    /// The words in order.
    pub fn run(&self, options: &RunOptions, limits: &Limits) -> Result<RunReport> {
        let mut counter = self.counter(limits)?;
        let from = options.first_word(&counter)?;
        if options.trace
            && counter.as_tree().is_none()
            && let Some(tree) = self.tree(&limits.share(TRACE_SHARE)).unless_limit()?
        {
            counter = Arc::new(tree);
        }
        let steps = options.steps.as_ref().map(|steps| u64::try_from(steps).unwrap_or(u64::MAX));
        Ok(RunReport { counter, from, steps, trace: options.trace, limits: limits.clone() })
    }

    /// Only the final word of a run, by the fastest method. Without a deadline it gets 600 seconds.
    pub fn last(&self, options: &RunOptions, limits: &Limits) -> Result<LastReport> {
        let counter = self.counter(limits)?;
        let from = options.first_word(&counter)?;
        let steps = match &options.steps {
            Some(steps) => steps.clone(),
            None => {
                self.analysis_for(OPEN_ENDED, limits)?.orbit_from(&from)?.map_err(Error::from)?
                    - 1u8
            }
        };
        let last = self.analysis_for(LONG_RUN, limits)?.word_after(&from, &steps)?;
        Ok(LastReport { steps, last })
    }
}

impl RunOptions {
    fn first_word(&self, counter: &SharedCounter) -> Result<Word> {
        let from = self.from.clone().unwrap_or_else(|| counter.start());
        from.expect_bits(counter.bits())?;
        Ok(from)
    }
}

impl RunReport {
    /// Hands each word to `visit`, with its step in a trace. The final word of a counted run takes none.
    ///
    /// It ends with `visit`'s first error, with a limit, or with a no if the words ran out without
    /// the first one returning.
    pub fn for_each<E>(
        &self,
        mut visit: impl FnMut(&Word, Option<Step>) -> Result<(), E>,
    ) -> Result<Result<()>, E> {
        let traced = self.steps.and_then(|steps| steps.try_into().ok()).unwrap_or(usize::MAX);
        let stepper = self.trace.then(|| Stepper::from_word(&self.counter, self.from.clone()).ok());
        let mut steps = stepper.flatten().map(|stepper| stepper.take(traced));
        let (count, mut visited) = (self.steps.map(|steps| steps.saturating_add(1)), Ok(()));
        let ending = for_each_word(&self.counter, &self.from, count, &self.limits, |word| {
            visited = visit(word, steps.as_mut().and_then(Iterator::next));
            if visited.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        visited?;
        Ok(ending
            .map_err(Into::into)
            .and_then(|lasso| lasso.map_or(Ok(()), |lasso| Err(no(lasso.to_string())))))
    }

    /// All the words. Fails past [`Limits::max_words`].
    pub fn words(&self) -> Result<Vec<Word>> {
        let (mut words, max) = (Vec::new(), self.limits.max_words);
        self.for_each(|word, _| {
            words.push(word.clone());
            if words.len() > max { Err(Limit::Words(max)) } else { Ok(()) }
        })??;
        Ok(words)
    }

    /// Whether the steps of a trace name their leaves. They do not if the tree is too large to build quickly.
    pub fn numbers_leaves(&self) -> bool {
        self.counter.as_tree().is_some()
    }

    /// Streams the JSON document, one word a line. The inner result is how the run ended.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<Result<()>> {
        write!(out, r#"{{"bits":{},"{}":["#, self.from.bits(), self.field())?;
        let mut separator = "\n ";
        let ending = self.for_each_entry(|entry| {
            out.write_all(std::mem::replace(&mut separator, ",\n ").as_bytes())?;
            serde_json::to_writer(&mut *out, &entry).map_err(io::Error::from)
        })?;
        writeln!(out, "\n],\"complete\":{}}}", ending.is_ok())?;
        Ok(ending)
    }

    /// The field of the document that holds the entries.
    fn field(&self) -> &'static str {
        if self.trace { "trace" } else { "words" }
    }

    fn for_each_entry<E>(
        &self,
        mut visit: impl FnMut(Value) -> Result<(), E>,
    ) -> Result<Result<()>, E> {
        let mut number = 0;
        self.for_each(|word, step| {
            number += 1;
            visit(if self.trace {
                trace_entry(number - 1, word, step)
            } else {
                word.to_string().into()
            })
        })
    }
}

impl Report for RunReport {
    /// Takes the whole run to find out.
    fn verdict(&self) -> Result<()> {
        self.for_each(|_, _| Result::<()>::Ok(()))?
    }
}

impl Serialize for RunReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entries = Entries { run: self, is_complete: Cell::new(false) };
        let mut document = serializer.serialize_map(Some(3))?;
        document.serialize_entry("bits", &self.from.bits())?;
        document.serialize_entry(self.field(), &entries)?;
        document.serialize_entry("complete", &entries.is_complete.get())?;
        document.end()
    }
}

/// The entries of a run. Serialising them takes the run, and so finds out whether it is complete.
struct Entries<'a> {
    run: &'a RunReport,
    is_complete: Cell<bool>,
}

impl Serialize for Entries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut entries = serializer.serialize_seq(None)?;
        let ending = self.run.for_each_entry(|entry| entries.serialize_element(&entry))?;
        self.is_complete.set(ending.is_ok());
        entries.end()
    }
}

fn trace_entry(number: u64, word: &Word, step: Option<Step>) -> Value {
    let mut entry = json!({"step": number.to_string(), "word": word.to_string()});
    if let Some(step) = step {
        entry["reads"] =
            step.reads.iter().map(|&(bit, value)| json!([bit, u8::from(value)])).collect();
        entry["leaf"] = step.leaf.map(|leaf| leaf.index()).into();
        entry["writes"] =
            step.writes.iter().map(|rule| json!([rule.bit(), u8::from(rule.value())])).collect();
        entry["next"] = step.next.to_string().into();
    }
    entry
}

impl Serialize for LastReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        json!({"bits": self.last.bits(), "steps": self.steps.to_string(), "last": self.last.to_string()}).serialize(serializer)
    }
}

impl Report for LastReport {}
