//! The chosen signals as time passes.

use std::ops::Range;

use dat_model::Limits;
use dat_model::text::counted;
use dat_words::WordList;
use rustc_hash::FxHashMap;

use super::bits::Signal;
use super::header::Header;
use super::runs::Runs;
use super::signals::{self, namesakes};
use crate::ListOptions;
use crate::entry::{Collected, Notation};
use crate::fault::{Fault, Result, invalid};
use crate::source::{noun, quoted};

/// A bit as `0`, `1` or `x`. VHDL has nine values, of which `L` and `H` are weak but known.
#[inline]
pub(super) fn level(value: u8) -> Option<u8> {
    match value {
        b'0' | b'L' | b'l' => Some(b'0'),
        b'1' | b'H' | b'h' => Some(b'1'),
        b'x' | b'X' | b'z' | b'Z' | b'u' | b'U' | b'w' | b'W' | b'-' => Some(b'x'),
        _ => None,
    }
}

/// A word is what the signals hold when time moves on, so changes at one time are one step.
pub(super) struct Trace<'a> {
    header: &'a Header,
    /// The parts of the word, highest first, and then the reset if there is one.
    parts: Vec<Part<'a>>,
    /// The level of an active reset.
    active: Option<char>,
    /// The bits of every variable that is watched.
    bits: Vec<u8>,
    /// The bits that each identifier sets.
    targets: FxHashMap<&'a [u8], Vec<Range<usize>>>,
    time: u64,
    /// The line of the last change since the last word.
    changed: Option<usize>,
    missing: Missing,
    word: String,
    limbs: Vec<u64>,
    runs: Runs<'a>,
}

/// The times at which words were lost.
#[derive(Default)]
struct Missing {
    /// The last time before the first word at which some bit was unknown.
    unknown: Option<u64>,
    /// When the dump was switched off.
    off: Option<u64>,
    /// When the dump reached its limit on size.
    cut: Option<u64>,
}

/// The signals of one name, and the places in [`Trace::bits`] of the bits of each.
struct Part<'a> {
    signals: Vec<Signal<'a>>,
    places: Vec<Vec<usize>>,
}

impl<'a> Trace<'a> {
    pub(super) fn new(
        header: &'a Header,
        options: &'a ListOptions,
        limits: &'a Limits,
    ) -> Result<Self> {
        let mut chosen = signals::choose(header, options)?;
        if let Some((name, _)) = &options.reset {
            chosen.push(signals::reset(header, name).map_err(|error| error.at("`reset=…`"))?);
        }
        let (mut bits, mut targets) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        let mut place = |signal: &Signal<'a>| -> Result<Vec<usize>> {
            let (first, mut starts) = (bits.len(), Vec::new());
            for variable in &signal.variables {
                let start = bits.len();
                WordList::check_size(0, (start - first).saturating_add(variable.width), limits)?;
                bits.resize(start + variable.width, b'x');
                targets.entry(&variable.id[..]).or_default().push(start..bits.len());
                starts.push(start);
            }
            Ok(signal.bits.iter().map(|&(variable, offset)| starts[variable] + offset).collect())
        };
        let mut parts = Vec::new();
        for signals in chosen {
            let places = signals.iter().map(&mut place).collect::<Result<_>>()?;
            parts.push(Part { signals, places });
        }
        let active = options.reset.as_ref().map(|&(_, is_high)| if is_high { '1' } else { '0' });
        let (time, changed, missing, word, limbs) = Default::default();
        let runs = Runs::new(options, limits);
        Ok(Self { header, parts, active, bits, targets, time, changed, missing, word, limbs, runs })
    }

    /// Gives the variable `id` the `value` that stands on `line`.
    #[inline]
    pub(super) fn set(&mut self, id: &[u8], value: &[u8], line: usize) -> Result<()> {
        for range in self.targets.get(id).into_iter().flatten() {
            let bits = &mut self.bits[range.clone()];
            if !(1..=bits.len()).contains(&value.len())
                || value.iter().any(|&bit| level(bit).is_none())
            {
                let value = quoted(&String::from_utf8_lossy(value));
                let problem = format!("{value} is no value of {}", counted(bits.len(), "bit"));
                return Err(invalid(problem).on_line(line));
            }
            // A short value is filled up with zeros, unless it begins with an unknown.
            let (spare, given) = bits.split_at_mut(bits.len() - value.len());
            spare.fill(if level(value[0]) == Some(b'x') { b'x' } else { b'0' });
            given.iter_mut().zip(value).for_each(|(bit, &new)| *bit = level(new).unwrap_or(b'x'));
            self.changed = Some(line);
        }
        Ok(())
    }

    pub(super) fn switch_off(&mut self) -> Result<()> {
        self.settle()?;
        if self.runs.is_running() {
            self.missing.off.get_or_insert(self.time);
        }
        Ok(())
    }

    /// The simulator has stopped writing, perhaps between two bits of one word.
    pub(super) fn cut_short(&mut self) {
        self.missing.cut = Some(self.time);
        if self.parts.len() > 1 || self.parts[0].signals[0].variables.len() > 1 {
            self.changed = None;
        }
    }

    /// Moves on to the `time` that stands on `line`.
    #[inline]
    pub(super) fn advance(&mut self, time: u64, line: usize) -> Result<()> {
        if time < self.time {
            let (from, to) = (self.header.time(self.time), self.header.time(time));
            return Err(invalid(format!("time goes back from {from} to {to}")).on_line(line));
        }
        if time > self.time {
            self.settle()?;
        }
        self.time = time;
        Ok(())
    }

    /// Records the word, if something has changed since the last.
    #[inline]
    fn settle(&mut self) -> Result<()> {
        let Some(line) = self.changed.take() else { return Ok(()) };
        self.record(line).map_err(|fault| fault.on_line(line))
    }

    fn record(&mut self, line: usize) -> Result<()> {
        let now = || self.header.time(self.time);
        if let Some(off) = self.missing.off.take().filter(|&off| off != self.time) {
            let (from, to) = (self.header.time(off), now());
            return Err(invalid(format!(
                "the dump is switched off from {from} to {to} by $dumpoff, so words may be missing"
            )));
        }
        self.word.clear();
        for Part { signals, places } in &self.parts {
            let value = |signal: usize| places[signal].iter().map(|&place| self.bits[place]);
            let is_known = |signal| value(signal).all(|bit| bit != b'x');
            let differs = |other| {
                value(other).ne(value(0))
                    && (self.runs.is_running() || is_known(other) && is_known(0))
            };
            if (1..places.len()).any(differs) {
                return Err(namesakes(signals, &format!("they differ at {}", now())));
            }
            self.word.extend(value(0).map(char::from));
        }
        let is_reset = self.active.is_some() && self.word.pop() == self.active;
        if !self.word.contains('x') {
            let spelling = Notation::stated(2).read(&self.word, &mut self.limbs)?;
            self.runs.push(&self.limbs, is_reset, (spelling, &self.word, line))
        } else if is_reset {
            self.runs.end_run()
        } else if !self.runs.has_stepped() && !self.runs.is_running() {
            self.missing.unknown = Some(self.time);
            Ok(())
        } else {
            let problem = format!("at {} the word {} has unknown bits", now(), quoted(&self.word));
            Err(invalid(problem).with_values("a word", &self.word))
        }
    }

    /// The words, and the names of their signals.
    pub(super) fn finish(mut self) -> Result<(Collected, String)> {
        self.settle()?;
        self.parts.truncate(self.parts.len() - usize::from(self.active.is_some()));
        let signals = self.parts.iter().map(|part| &part.signals[0]);
        let paths: Vec<String> = signals.clone().map(|signal| quoted(&signal.path)).collect();
        let origin = format!("{} {}", noun(paths.len(), "the signal"), paths.join(", "));
        let Some(mut all) = self.runs.finish()? else {
            let problem = format!("there is no time at which every bit of {origin} is known");
            return Err(invalid(problem));
        };
        let Missing { unknown, off, cut } = self.missing;
        let [unknown, off, cut] = [unknown, off, cut].map(|time| Some(self.header.time(time?)));
        let skipped = unknown.map(|time| {
            format!("skipped the unknown values before the first word, the last at {time}")
        });
        all.notes.splice(..0, signals.filter_map(|signal| signal.note.clone()).chain(skipped));
        all.notes.extend(off.map(|time| format!("the dump is switched off at {time} by $dumpoff")));
        all.notes.extend(cut.map(|time| {
            format!("the dump reached its limit on size at {time}, and the rest is missing")
        }));
        Ok((all, origin))
    }
}
