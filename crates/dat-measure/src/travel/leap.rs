//! The memoised leap: exact figures for cycles far too long to walk, from the steps alone.
//!
//! In a binary counter the low 10 bits go through the same 1,024 values again and again. Having seen
//! that once, one can skip it in a single move. The leap finds such moves in any counter.
//!
//! The bits are put in order, the busiest first. The *leap at level `j`* steps until a bit past the first
//! `j` would be touched. It depends on those `j` bits alone, so it is remembered under their values.
//! It is made of leaps at level `j - 1` and single steps.

use std::hash::BuildHasher;

use dat_model::{Counter, Limit, Limits, LoopWatch, Natural, Result};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::levels::{Levels, Limbs};
use super::trip::{Route, Traveller, Trip};
use crate::totals::Totals;

const MAX_MEGABYTES: usize = 600;
/// It counts in calls on the probe. One is dearer here than in a plain step, as each bit is looked up.
const CALL_WORK: u64 = 12;
const MAX_CALLS: u64 = 1_000_000_000;
/// Few enough for a slow step, such as one in Python, to notice the deadline.
const CALLS_PER_TICK: u64 = 1 << 16;
/// The fixed cost of a remembered leap in bytes, the table's spare room included.
const LEAP_BYTES: usize = 400;
/// The fixed cost of a lookup, in calls on the probe.
const LOOKUP_CALLS: u64 = 40;
/// One state in this many, chosen by its hash, is a waypoint.
const WAYPOINT_SPACING: u64 = 32;

struct Leap {
    end: Limbs,
    totals: Totals,
}

/// A leap in the making.
#[derive(Default)]
struct Frame {
    level: usize,
    from: Limbs,
    totals: Totals,
    /// For the rest of a leap from a waypoint, the steps up to there.
    earlier_steps: Natural,
    watch: LoopWatch<Limbs>,
}

impl Frame {
    /// The rest of a long leap from a waypoint is remembered too, for other leaps that run into it.
    fn is_at_waypoint(&self, state: &[u64]) -> bool {
        self.watch.seen > WAYPOINT_SPACING / 4
            && FxBuildHasher.hash_one(state) >> 32 & (WAYPOINT_SPACING - 1) == 0
    }
}

/// The leap that a trip is taking. It has a stack of its own, because there can be a million levels.
struct Flight {
    top: usize,
    began: Limbs,
    stack: Vec<Frame>,
    /// The level of the part to take next.
    level: usize,
}

impl Flight {
    fn bytes(&self) -> usize {
        self.stack.iter().map(|frame| leap_bytes(frame.level)).sum()
    }
}

enum Outcome {
    Landed(Totals),
    /// The leap at this level never ends or passes the goal. The word is back where it began.
    TooFar(usize),
    OutOfBudget,
}

/// A trip as it stands between two turns.
#[derive(Default)]
struct Journey {
    totals: Totals,
    left: Option<Natural>,
    /// The lowest level whose leap was too far.
    too_far: Option<usize>,
    watch: LoopWatch<Limbs>,
    flight: Option<Flight>,
}

pub(super) struct Leaper<'a> {
    levels: Levels<'a>,
    limits: Limits,
    leaps: FxHashMap<(usize, Limbs), Leap>,
    journey: Journey,
    bytes: usize,
    lookup_calls: u64,
    calls_end: u64,
    next_tick: u64,
}

impl<'a> Leaper<'a> {
    pub(super) fn new(counter: &'a dyn Counter, limits: &Limits) -> Self {
        let (levels, limits) = (Levels::new(counter), limits.clone());
        Self {
            levels,
            limits,
            leaps: FxHashMap::default(),
            journey: Journey::default(),
            bytes: 0,
            lookup_calls: 0,
            calls_end: 0,
            next_tick: 0,
        }
    }

    /// Takes one step, and begins the highest leap that is safe. `None` at the end of the trip.
    fn step_and_take_off(&mut self) -> Option<Flight> {
        let Journey { totals, left, too_far, watch, .. } = &mut self.journey;
        if *left == Some(Natural::ZERO) {
            return None;
        }
        let (reads, writes) = self.levels.step();
        totals.count_step(reads, writes);
        *left = left.take().map(|left| left - Natural::ONE);
        let clear = self.levels.level_clear_of_stops()?;
        if let Some(period) = watch.period(1, &self.levels.all().into(), &totals.steps) {
            *left.as_mut()? %= period;
        }
        let top = too_far.map_or(clear, |level| clear.min(level - 1));
        Some(self.take_off(top))
    }

    fn take_off(&self, top: usize) -> Flight {
        Flight { top, began: self.levels.low(top), stack: Vec::new(), level: top }
    }

    fn fly(&mut self, flight: &mut Flight, most_steps: Option<&Natural>) -> Result<Outcome> {
        let is_too_far = |steps: &Natural| most_steps.is_some_and(|most| steps > most);
        let (stack, mut level) = (&mut flight.stack, flight.level);
        'descend: loop {
            if !self.has_budget(level)? {
                flight.level = level;
                return Ok(Outcome::OutOfBudget);
            }
            let Some(mut done) = self.recall_or_open(level, stack) else {
                level = self.first_level_below(level);
                continue;
            };
            // Hand the finished leap upwards, until a level can take the next step.
            let frame = loop {
                if is_too_far(&done.steps) {
                    break 'descend;
                }
                let Some(mut frame) = stack.pop() else { return Ok(Outcome::Landed(done)) };
                frame.totals += &done;
                level = frame.level;
                if self.levels.next_step().level <= level {
                    break stack.push_mut(frame);
                }
                done = frame.totals.clone();
                self.leaps.insert(
                    (level, frame.from),
                    Leap { end: self.levels.low(level), totals: frame.totals },
                );
            };
            let (reads, writes) = self.levels.step();
            frame.totals.count_step(reads, writes);
            let (state, steps) =
                (self.levels.low(level), &frame.earlier_steps + &frame.totals.steps);
            if is_too_far(&steps) || frame.watch.period(1, &state, &steps).is_some() {
                break;
            }
            if !frame.is_at_waypoint(&state) {
                level -= 1;
            }
        }
        self.bytes -= flight.bytes();
        self.levels.set_low(flight.top, &flight.began);
        Ok(Outcome::TooFar(level))
    }

    /// Takes the leap at `level` if it is empty or remembered, and else opens a frame for it.
    fn recall_or_open(&mut self, level: usize, stack: &mut Vec<Frame>) -> Option<Totals> {
        // Storing empty leaps would make the cost quadratic.
        if level == 0 || self.levels.next_step().level > level {
            return Some(Totals::default());
        }
        let key = (level, self.levels.low(level));
        if let Some(leap) = self.leaps.get(&key) {
            self.levels.set_low(level, &leap.end);
            return Some(leap.totals.clone());
        }
        self.bytes += leap_bytes(level);
        let mut frame = Frame { level, from: key.1, ..Frame::default() };
        if let Some(earlier) = stack.last_mut().filter(|earlier| earlier.level == level) {
            frame.earlier_steps = &earlier.earlier_steps + &earlier.totals.steps;
            frame.watch = std::mem::take(&mut earlier.watch);
        }
        stack.push(frame);
        None
    }

    /// The level of the first part of a new leap. Any lower one is right.
    ///
    /// A new state would otherwise open a frame at every level on the way down, though its path soon
    /// joins known ones. Skipping to round numbers opens only logarithmically many.
    fn first_level_below(&self, level: usize) -> usize {
        let next = level - 1;
        if level <= 64 || self.leaps.contains_key(&(next, self.levels.low(next))) {
            next
        } else {
            (level & next).max(level / 2)
        }
    }

    fn calls(&self) -> u64 {
        self.levels.work() + self.lookup_calls
    }

    fn has_budget(&mut self, level: usize) -> Result<bool> {
        if self.bytes >= MAX_MEGABYTES << 20 {
            Err(Limit::Other { what: "MB of remembered leaps", max: MAX_MEGABYTES as u64 })?;
        }
        if self.calls() >= MAX_CALLS {
            Err(Limit::Other { what: "reads and lookups for leaps", max: MAX_CALLS })?;
        }
        if self.calls() >= self.calls_end {
            return Ok(false);
        }
        self.lookup_calls += LOOKUP_CALLS + level as u64 / 32;
        if self.calls() >= self.next_tick {
            self.next_tick = self.calls() + CALLS_PER_TICK;
            self.limits.tick("leaping", self.calls(), None)?;
        }
        Ok(true)
    }
}

impl Traveller for Leaper<'_> {
    fn begin(&mut self, route: Route) -> Result<()> {
        if let Some(flight) = self.journey.flight.take() {
            self.bytes -= flight.bytes();
        }
        self.levels.begin(&route.from, &route.stops);
        self.journey = Journey { left: route.steps, ..Journey::default() };
        Ok(())
    }

    fn go(&mut self, work: u64) -> Result<Option<Trip>> {
        self.calls_end = self.calls().saturating_add(work.div_ceil(CALL_WORK));
        while let Some(mut flight) = self.journey.flight.take().or_else(|| self.step_and_take_off())
        {
            let left = self.journey.left.clone();
            match self.fly(&mut flight, left.as_ref())? {
                Outcome::Landed(leapt) => {
                    self.journey.totals += &leapt;
                    self.journey.left = left.map(|left| left - leapt.steps);
                }
                Outcome::TooFar(level) => {
                    self.journey.too_far = Some(level);
                    self.journey.flight = Some(self.take_off(level - 1));
                }
                Outcome::OutOfBudget => {
                    self.journey.flight = Some(flight);
                    return Ok(None);
                }
            }
        }
        Ok(Some(Trip { end: self.levels.word(), totals: self.journey.totals.clone() }))
    }

    fn work(&self) -> u64 {
        self.calls() * CALL_WORK
    }

    fn steps(&self) -> Natural {
        let frames = self.journey.flight.iter().flat_map(|flight| &flight.stack);
        frames.map(|frame| &frame.totals.steps).sum::<Natural>() + &self.journey.totals.steps
    }
}

/// Two states and three sums, each about `level` bits wide.
fn leap_bytes(level: usize) -> usize {
    LEAP_BYTES + 5 * level / 8
}
