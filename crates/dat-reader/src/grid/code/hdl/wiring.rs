//! What may be connected to a table: inputs, a register, a reset, and copies of its words.
//!
//! Each check fails with the first token of the statement that is more than that.

use dat_model::Natural;
use rustc_hash::FxHashMap;

use super::outline::{Assignment, Guard, Outline, Process, bare, names};
use crate::grid::code::language::Language;
use crate::grid::code::tokens::{Code, closer, is_name, is_value};
use crate::literal::Literal;
use crate::names::is_reset;

pub(super) type Checked<'a, T = ()> = Result<T, &'a str>;

/// Fails at `place` unless the condition `holds`.
pub(super) fn require(holds: bool, place: &str) -> Checked<'_> {
    if holds { Ok(()) } else { Err(place) }
}

pub(super) struct Wiring<'c, 'a> {
    pub(super) code: &'c Code<'a>,
    pub(super) all: &'c [Assignment<'a>],
    pub(super) outline: &'c Outline<'a>,
    /// The assignments to each signal, and those whose value begins with it.
    drivers: FxHashMap<String, Vec<usize>>,
    readers: FxHashMap<String, Vec<usize>>,
}

/// A table's words on their way through the design.
#[derive(Default)]
pub(super) struct Path<'a> {
    pub(super) signals: Vec<&'a str>,
    /// The assignments that are understood.
    pub(super) claimed: Vec<usize>,
    /// Those among them that give a word at the start or in a reset.
    pub(super) starts: Vec<usize>,
    clock: Option<String>,
}

impl<'c, 'a> Wiring<'c, 'a> {
    pub(super) fn new(code: &'c Code<'a>, outline: &'c Outline<'a>) -> Self {
        let (drivers, readers) = Default::default();
        let mut wiring = Self { code, all: &outline.assignments, outline, drivers, readers };
        for (at, Assignment { target, value, .. }) in outline.assignments.iter().enumerate() {
            for name in set_by(target) {
                wiring.drivers.entry(code.key(name)).or_default().push(at);
            }
            if let Some(name) = names(value).next() {
                wiring.readers.entry(code.key(name)).or_default().push(at);
            }
        }
        wiring
    }

    pub(super) fn drivers(&self, signal: &str) -> &[usize] {
        self.drivers.get(&self.code.key(signal)).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_same(&self, tokens: &[&str], signal: &str) -> bool {
        matches!(bare(tokens)[..], [only] if self.code.key(only) == self.code.key(signal))
    }

    pub(super) fn width(&self, signal: &str) -> Option<u64> {
        self.outline.widths.get(&self.code.key(signal)).copied()
    }

    /// The number that `token` is or names. Verilog's `'1` is as wide as its target, and so is none.
    pub(super) fn constant(&self, token: &'a str) -> Option<&'a str> {
        let value = self.code.resolved(token);
        (is_value(value) && value != "'1" && self.drivers(token).is_empty()).then_some(value)
    }

    /// The value of a constant. `None` also if it is negative or has unknown bits.
    pub(super) fn number(&self, token: &'a str) -> Option<Natural> {
        let token = self.constant(token)?;
        let Literal { radix, digits, .. } = Literal::of(token);
        let is_bits = self.code.language == Language::Vhdl && token.starts_with('"');
        let radix = radix.unwrap_or(if is_bits { 2 } else { 10 });
        Natural::from_str_radix(digits.trim_end_matches('"'), radix).ok()
    }

    /// Whether no word is cut short on its way into `signal`.
    pub(super) fn fits(&self, signal: &str, largest: &Natural) -> bool {
        self.width(signal)
            .is_none_or(|width| width < 1 << 24 && largest >> width as usize == Natural::ZERO)
    }

    /// Fails unless `signal` is an input: nothing in the text sets it.
    pub(super) fn expect_input(&self, signal: &'a str) -> Checked<'a> {
        let setters = self.drivers(signal).iter().map(|&at| &self.all[at]);
        match setters.max_by_key(|one| names(&one.value).count()) {
            Some(setter) => Err(setter.place),
            None if is_name(signal) && self.constant(signal).is_none() => Ok(()),
            None => Err(signal),
        }
    }

    /// Fails unless the `guards` are one clock, a reset and, if it `may_wait`, an enable.
    pub(super) fn expect_controls(
        &self,
        guards: &[Guard<'a>],
        may_wait: bool,
        path: &mut Path<'a>,
    ) -> Checked<'a> {
        let (mut levels, mut is_clocked) = (Vec::new(), false);
        for &guard in guards {
            let (Guard::Edge(signal) | Guard::Level(signal, _) | Guard::Other(signal)) = guard;
            let key = self.code.key(signal);
            let is_allowed = match guard {
                Guard::Edge(_) if is_reset(signal) => true,
                Guard::Edge(_) => *path.clock.get_or_insert(key.clone()) == key,
                Guard::Level(..) => {
                    let is_new = !levels.contains(&key) && path.clock.as_ref() != Some(&key);
                    levels.push(key);
                    is_new && (is_reset(signal) || may_wait && is_clocked)
                }
                Guard::Other(_) => false,
            };
            is_clocked |= matches!(guard, Guard::Edge(_));
            require(is_allowed, signal)?;
            self.expect_input(signal)?;
        }
        Ok(())
    }

    /// Claims what else sets `signal`, beside the assignments `own`, which stand under `guards`.
    /// Returns the one before them that they override, if there is one.
    pub(super) fn claim_others(
        &self,
        signal: &'a str,
        own: std::ops::Range<usize>,
        guards: &[Guard<'a>],
        path: &mut Path<'a>,
    ) -> Checked<'a, Option<&'c Assignment<'a>>> {
        let (main, mut preset) = (&self.all[own.start], None);
        for &at in self.drivers(signal).iter().filter(|at| !own.contains(at)) {
            let other = &self.all[at];
            let conditions: Vec<&Guard<'_>> =
                other.guards.iter().filter(|guard| !matches!(guard, Guard::Edge(_))).collect();
            let is_apart = conditions.iter().any(|guard| match **guard {
                Guard::Level(name, level) => guards.contains(&Guard::Level(name, !level)),
                _ => false,
            });
            let is_constant = matches!(other.value[..], [value] if self.constant(value).is_some());
            match conditions[..] {
                _ if !self.is_same(&other.target, signal) => return Err(other.place),
                [] if other.process == Process::Initial && is_constant => {
                    path.starts.extend(main.is_clocked().then_some(at))
                }
                _ if other.process != main.process => return Err(other.place),
                [Guard::Level(reset, _)]
                    if is_reset(reset) && is_constant && (is_apart || at > own.start) =>
                {
                    self.expect_controls(&other.guards, false, path)?;
                    path.starts.push(at);
                }
                _ if is_apart && other.is_clocked() && self.is_same(&other.value, signal) => {}
                _ if at < own.start && other.guards == guards => preset = Some(other),
                _ => return Err(other.place),
            }
            path.claimed.push(at);
        }
        Ok(preset)
    }

    /// Follows the words in `head`, up to `largest`, into each signal that only copies them.
    /// An array or function is read at an input, which must reach so many `rows`.
    /// Only the `state` may wait for an enable: any other copy would then miss words.
    pub(super) fn follow(
        &self,
        head: &'a str,
        (rows, largest): (Option<usize>, &Natural),
        state: Option<&str>,
        path: &mut Path<'a>,
    ) {
        let mut next = path.signals.len();
        path.signals.push(head);
        while let Some(&signal) = path.signals.get(next) {
            let rows = rows.filter(|_| signal == head);
            for &at in self.readers.get(&self.code.key(signal)).into_iter().flatten() {
                let copy = &self.all[at];
                let is_copy = match (&bare(&copy.value)[..], rows) {
                    ([_], None) => !self.is_same(&copy.target, head),
                    (&[_, index], Some(rows)) => {
                        self.expect_input(index).is_ok() && self.reaches(index, &(rows - 1).into())
                    }
                    _ => false,
                };
                let [target] = copy.target[..] else { continue };
                let is_state =
                    signal == head && state.is_some_and(|state| self.is_same(&[target], state));
                let may_wait = is_state || rows.is_some();
                let known = (path.claimed.len(), path.starts.len());
                let spreads_sign = self.outline.signed.contains(&self.code.key(signal))
                    && self.width(target) != self.width(signal);
                if is_copy
                    && !spreads_sign
                    && !path.signals.contains(&target)
                    && self.fits(target, largest)
                    && self.expect_controls(&copy.guards, may_wait, path).is_ok()
                    && matches!(self.claim_others(target, at..at + 1, &copy.guards, path), Ok(None))
                {
                    path.claimed.push(at);
                    path.signals.push(target);
                } else {
                    path.claimed.truncate(known.0);
                    path.starts.truncate(known.1);
                }
            }
            next += 1;
        }
    }

    /// Whether the input `selector` can be `largest`, as far as its width is plain.
    pub(super) fn reaches(&self, selector: &str, largest: &Natural) -> bool {
        self.width(selector) == Some(0) || self.fits(selector, largest)
    }

    /// The one word that the `path` starts at, if it has one. Fails unless it is among `words`.
    pub(super) fn start(&self, path: &Path<'a>, words: &[Natural]) -> Checked<'a, Option<Natural>> {
        let mut start = None;
        for Assignment { value, place, .. } in path.starts.iter().map(|&at| &self.all[at]) {
            let word = self.number(value[0]).filter(|word| words.contains(word)).ok_or(*place)?;
            require(*start.get_or_insert(word.clone()) == word, place)?;
        }
        Ok(start)
    }
}

/// The signals that an assignment to `target` sets: `a` and `b` of `{a[i], b}`.
pub(super) fn set_by<'a>(target: &[&'a str]) -> Vec<&'a str> {
    let (["{", inside @ .., "}"] | inside) = target;
    let (mut signals, mut at) = (Vec::new(), 0);
    while at < inside.len() {
        let length = if inside[at] == "{" { 0 } else { closer(&inside[at..]) };
        signals.extend(is_name(inside[at]).then_some(inside[at]));
        at += length + 1;
    }
    signals
}
