//! The walk: trips on the engine, which passes every word.

use std::time::Instant;

use dat_interpreter::Engine;
use dat_model::{Counter, Limits, LoopWatch, Natural, Result, Word};

use super::trip::{Route, Traveller, Trip};
use crate::analysis::UNLIMITED;
use crate::totals::Totals;

/// Once the end is at most this many times as far as the walk has come, it stops looking for a loop.
const SPRINT: u64 = 1024;
/// A run must last this long for its speed to mean something.
const MIN_SECONDS_TO_FORECAST: f64 = 0.5;

/// Takes one trip at a time, in as many turns as it needs.
pub(crate) struct Driver<'a> {
    engine: Engine<'a>,
    limits: &'a Limits,
    expected_steps: Option<Natural>,
    /// The work of a step in the latest run.
    step_work: f64,
    stops: Vec<Word>,
    totals: Totals,
    left: Option<Natural>,
    watch: LoopWatch<Word>,
}

impl<'a> Driver<'a> {
    pub(crate) fn new(counter: &'a dyn Counter, limits: &'a Limits) -> Self {
        let (expected_steps, stops, totals, left, watch) = Default::default();
        let engine = Engine::new(counter, limits);
        Self { engine, limits, expected_steps, step_work: 1.0, stops, totals, left, watch }
    }

    /// Goes on for about `work`, but not past step `steps`, and looks for a loop all the way.
    pub(crate) fn go_watching(&mut self, steps: u64, work: u64) -> Result<Option<Trip>> {
        let end = self.work().saturating_add(work);
        while self.watch.seen < steps && self.work() < end {
            let leg = self.watch.room().min(steps - self.watch.seen);
            if let Some(trip) = self.run(leg, true, end - self.work())? {
                return Ok(Some(trip));
            }
        }
        Ok(None)
    }

    /// The work of going to the goal, or else of passing all words that it has not passed yet.
    pub(super) fn work_left(&self) -> u64 {
        let (words, steps) = (self.words(), self.totals.steps.to_f64().value());
        // Past all words it is on a loop, which takes as long again to notice.
        let unseen = if steps < words { words - steps } else { words };
        (self.steps_to_goal().map_or(unseen, |goal| goal.min(unseen)) * self.step_work) as u64
    }

    /// Whether a construction has said how far the goal is. If not, a short loop may yet turn up.
    pub(super) fn knows_distance(&self) -> bool {
        self.expected_steps.is_some()
    }

    fn words(&self) -> f64 {
        2f64.powi(self.engine.word().bits() as i32)
    }

    /// However far the goal, a loop turns up within about as many steps as there are words.
    fn steps_to_goal(&self) -> Option<f64> {
        let left = self.left.as_ref().or(self.expected_steps.as_ref())?;
        Some(left.to_f64().value().min(self.words()))
    }

    /// The steps to the end of the trip or of all words, if that is near. Without a mark the engine is faster.
    fn sprint(&self) -> Option<u64> {
        let unseen = (self.words() as u64).saturating_sub(u64::try_from(&self.totals.steps).ok()?);
        Some(self.within_trip(unseen))
            .filter(|&steps| (1..=self.watch.seen.saturating_mul(SPRINT)).contains(&steps))
    }

    fn within_trip(&self, steps: u64) -> u64 {
        self.left
            .as_ref()
            .and_then(|left| u64::try_from(left).ok())
            .map_or(steps, |left| left.min(steps))
    }

    /// Takes up to `steps` steps for about `work`, and returns the trip if it has ended.
    fn run(&mut self, steps: u64, is_watching: bool, work: u64) -> Result<Option<Trip>> {
        let mark = self.watch.mark().filter(|_| is_watching);
        let stops: Vec<Word> = self.stops.iter().chain(mark).cloned().collect();
        let before = self.work();
        let tally = self.engine.advance_within(self.within_trip(steps), &stops, work)?;
        self.step_work = (self.work() - before).max(1) as f64 / tally.steps.max(1) as f64;
        self.totals += &tally.into();
        self.left = self.left.take().map(|left| left - tally.steps);

        let word = self.engine.word();
        if is_watching
            && tally.steps > 0
            && let Some(period) = self.watch.period(tally.steps, word, &self.totals.steps)
        {
            self.left = Some(self.left.take().unwrap_or_default() % period);
        }
        let has_ended = self.stops.contains(word) || self.left == Some(Natural::ZERO);
        Ok(has_ended.then(|| Trip { end: word.clone(), totals: self.totals.clone() }))
    }
}

impl Traveller for Driver<'_> {
    fn begin(&mut self, route: Route) -> Result<()> {
        (self.totals, self.watch) = Default::default();
        (self.left, self.stops, self.expected_steps) =
            (route.steps, route.stops, route.expected_steps);
        self.engine.seek(&route.from)
    }

    /// With no rival left, it gives up if at the measured speed the goal is far past the deadline.
    fn go(&mut self, work: u64) -> Result<Option<Trip>> {
        let end = self.work().saturating_add(work);
        while self.work() < end {
            let (began, before) = (Instant::now(), self.totals.steps.clone());
            let sprint = self.sprint();
            let leg = sprint.unwrap_or(self.watch.room());
            if let Some(trip) = self.run(leg, sprint.is_none(), end - self.work())? {
                return Ok(Some(trip));
            }
            let seconds = began.elapsed().as_secs_f64();
            if work == UNLIMITED
                && seconds >= MIN_SECONDS_TO_FORECAST
                && let Some(left) = self.steps_to_goal()
            {
                let steps = (&self.totals.steps - before).to_f64().value();
                self.limits.check_forecast(left / steps * seconds)?;
            }
        }
        Ok(None)
    }

    fn work(&self) -> u64 {
        self.engine.work()
    }

    fn steps(&self) -> Natural {
        self.totals.steps.clone()
    }
}
