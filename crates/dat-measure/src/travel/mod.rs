//! Questions that mean following a counter for many steps, and the four methods that can answer them.
//!
//! | Method | Good when |
//! |---|---|
//! | algebra | every next bit is an XOR of bits |
//! | the walk | the way is short, up to some 10^10 steps |
//! | the leap | most steps touch few bits |
//! | the tower | the step and its powers have small decision diagrams |
//!
//! The walk and the leap go from word to word, so to them a question is a series of *trips*.

mod drive;
mod leap;
mod levels;
#[cfg(test)]
mod tests;
mod trip;

use std::ops::ControlFlow;

use dat_affine::AffineOrbit;
use dat_diagram::Tower;
use dat_model::{CatchLimit, Dat, Error, Natural, Result};
pub(crate) use drive::Driver;
use leap::Leaper;
pub(crate) use trip::{Route, Traveller, Trip};

use crate::analysis::{
    Analysis, LOOK_WORK, NEGLIGIBLE, Resumable, Status, TURN_OVER, UNLIMITED, method,
};

/// The walk's first turn has this many steps, which is all that most questions need.
pub(crate) const SHORT_TRIP: u64 = 1 << 18;
/// Some hours.
pub(crate) const HOPELESS_WORK: u64 = 10_000_000_000_000;
/// The walk is far from its end if it has this many times all work so far ahead of it.
const FAR: u64 = 100;
/// Any one level of a tower that can be built is likely to fit in a turn of this length.
const LONG_TURN: u64 = 50_000_000;
const LONG_TURN_PER_NODE: u64 = 256 * LOOK_WORK;

/// One of the four methods, for those who compare them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Way {
    /// Powers of a matrix.
    Algebra,
    /// The engine.
    Walk,
    /// The memoised leap.
    Leap,
    /// The tower of first returns.
    Tower,
}

/// A question, as each method takes it. `None` from algebra means that it cannot tell.
pub(crate) trait Quest: Clone {
    type Answer;

    const TITLE: &'static str;

    fn first_trip(&self, analysis: &Analysis<'_>) -> Route;

    /// The answer after `trip`, or the next trip to take.
    fn after(&mut self, trip: Trip) -> ControlFlow<Self::Answer, Route>;

    fn by_tower(&self, analysis: &Analysis<'_>, tower: &Tower) -> Result<Self::Answer>;

    fn by_algebra(
        &self,
        analysis: &Analysis<'_>,
        orbit: &AffineOrbit,
    ) -> Result<Option<Self::Answer>>;
}

/// The state of a question while the methods take turns.
struct Race<A> {
    answer: Option<(A, Way)>,
    /// The steps that the walk and the leap have passed for each unit of work.
    walk_pace: f64,
    leap_pace: f64,
}

impl<A> Race<A> {
    fn finish(&mut self, answer: A, way: Way) -> Status {
        self.answer = Some((answer, way));
        Status::Finished
    }
}

/// A traveller on its way through the trips of a question.
struct Tour<T, Q> {
    traveller: T,
    quest: Q,
    /// The steps of the trips that have ended, once the first has begun.
    behind: Option<Natural>,
}

impl<T: Traveller, Q: Quest> Tour<T, Q> {
    fn new(traveller: T, quest: &Q) -> Self {
        Self { traveller, quest: quest.clone(), behind: None }
    }

    /// Takes trips by `go`, which gets the work that is left, until it has the answer or ends none.
    fn go(
        &mut self,
        analysis: &Analysis<'_>,
        mut go: impl FnMut(&mut T, u64) -> Result<Option<Trip>>,
    ) -> Result<Option<Q::Answer>> {
        if self.behind.is_none() {
            self.traveller.begin(self.quest.first_trip(analysis))?;
        }
        let (behind, policy) = (self.behind.get_or_insert_default(), analysis.policy());
        loop {
            let (before, left, weight) =
                (self.traveller.work(), policy.left(), analysis.call_weight());
            let trip = go(
                &mut self.traveller,
                if left == UNLIMITED { left } else { left.div_ceil(weight) },
            );
            policy.spend((self.traveller.work() - before) * weight);
            let Some(trip) = trip? else { return Ok(None) };
            *behind += &trip.totals.steps;
            match self.quest.after(trip) {
                ControlFlow::Break(answer) => return Ok(Some(answer)),
                ControlFlow::Continue(route) => self.traveller.begin(route)?,
            }
        }
    }

    fn pace(&self) -> f64 {
        let steps = self.traveller.steps() + self.behind.clone().unwrap_or_default();
        steps.to_f64().value() / self.traveller.work().max(1) as f64
    }
}

impl Analysis<'_> {
    /// The answer to `quest` by any method, or by `only` that one, and the method that gave it.
    pub(crate) fn travel<Q: Quest>(
        &self,
        quest: &Q,
        only: Option<Way>,
    ) -> Result<(Q::Answer, Way)> {
        let (mut algebra, mut tower) = (self.algebra_method(quest), self.tower_method(quest));
        let (mut walk, mut leap) = (self.walk_method(quest), self.leap_method(quest));
        let mut ways: Vec<(Way, &mut dyn Resumable<_>)> = vec![
            (Way::Algebra, &mut algebra),
            (Way::Walk, &mut walk),
            (Way::Leap, &mut leap),
            (Way::Tower, &mut tower),
        ];
        if self.known_tower().is_some() {
            ways.swap(2, 3);
        }
        ways.retain(|(way, _)| only.is_none_or(|only| only == *way));
        let mut methods: Vec<_> = ways.into_iter().map(|(_, method)| method).collect();
        let mut race = Race { answer: None, walk_pace: 0.0, leap_pace: 0.0 };
        self.policy().settle(Q::TITLE, &mut race, |race| race.answer.is_some(), &mut methods)?;
        race.answer.ok_or_else(|| Error::invalid("the method does not apply to this counter"))
    }

    /// The words from the start on, if the step is affine.
    fn affine_orbit(&self) -> Result<Option<&AffineOrbit>> {
        if self.algebra.get().is_none() {
            let orbit =
                self.counter().affine().map(|step| step.orbit(&self.start(), self.limits()));
            let _ = self.algebra.set(orbit.transpose()?);
        }
        Ok(self.algebra.get().and_then(Option::as_ref))
    }

    fn algebra_method<Q: Quest>(&self, quest: &Q) -> impl Resumable<Race<Q::Answer>> {
        method("algebra", move |race: &mut Race<_>, _| {
            let Some(orbit) = self.affine_orbit()? else { return Ok(Status::NoUse) };
            let answer = quest.by_algebra(self, orbit)?;
            Ok(answer.map_or(Status::NoUse, |answer| race.finish(answer, Way::Algebra)))
        })
    }

    fn walk_method<Q: Quest>(&self, quest: &Q) -> impl Resumable<Race<Q::Answer>> {
        let mut tour = Tour::new(Driver::new(self.stepper(), self.limits()), quest);
        // Without a tree, each step of a wide code is slow in a way that its work does not show.
        let limbs = self.known_tree().map_or(self.start().limbs().len(), |_| 1);
        method("walk", move |race: &mut Race<_>, budget| {
            let answer = match tour.behind.is_none() && budget != UNLIMITED {
                true => tour
                    .go(self, |driver, work| driver.go_watching(SHORT_TRIP / limbs as u64, work)),
                false => tour.go(self, Driver::go),
            };
            if let Some(answer) = answer? {
                return Ok(race.finish(answer, Way::Walk));
            }
            let (pace, left) = (tour.pace(), tour.traveller.work_left());
            let is_far = left / FAR > self.policy().spent();
            // The leap starts slowly, so it does not yield to a walk that is far from its end.
            race.walk_pace = if is_far { 0.0 } else { pace };
            let is_hopeless = is_far && self.known_tower().is_some()
                || left > HOPELESS_WORK && tour.traveller.knows_distance();
            let is_behind = is_hopeless || pace < race.leap_pace;
            Ok(if is_behind { Status::Behind } else { Status::Within(left) })
        })
    }

    fn leap_method<Q: Quest>(&self, quest: &Q) -> impl Resumable<Race<Q::Answer>> {
        let mut slot = None;
        method("leap", move |race: &mut Race<_>, _| {
            // Its memory is freed if it gives up.
            let new = || Tour::new(Leaper::new(self.stepper(), self.limits()), quest);
            let mut tour = slot.take().unwrap_or_else(new);
            race.leap_pace = 0.0;
            if let Some(answer) = tour.go(self, Leaper::go)? {
                return Ok(race.finish(answer, Way::Leap));
            }
            race.leap_pace = slot.insert(tour).pace();
            let is_behind = race.leap_pace < race.walk_pace || self.known_tower().is_some();
            Ok(if is_behind { Status::Behind } else { Status::Paused })
        })
    }

    fn tower_method<Q: Quest>(&self, quest: &Q) -> impl Resumable<Race<Q::Answer>> {
        let mut is_stuck = false;
        method("tower", move |race: &mut Race<_>, budget: u64| {
            let (was_standing, progress) = (self.known_tower().is_some(), self.tower_progress());
            let answer = self.ask_tower(|tower| quest.by_tower(self, tower));
            match answer.catch(|limit| limit == TURN_OVER) {
                Ok(Ok(answer)) => return Ok(race.finish(answer, Way::Tower)),
                Ok(Err(_)) => {}
                // A step that is wrong for some other word has no tree, but can still be followed.
                Err(error) => return error.limit().map_or(Ok(Status::NoUse), |_| Err(error)),
            }
            if was_standing {
                return Ok(Status::CutOff);
            }
            if self.known_tower().is_some() {
                // A tower that has just been built is likely to answer, so it goes next.
                return Ok(Status::Within(NEGLIGIBLE.saturating_add(budget)));
            }
            // Diagrams that make no headway in a long turn have most likely blown up.
            let long = |tree: &Dat| LONG_TURN + tree.node_count() as u64 * LONG_TURN_PER_NODE;
            let is_long = self.known_tree().is_some_and(|tree| budget > long(tree));
            is_stuck = self.tower_progress() == progress && (is_stuck || is_long);
            if is_stuck { Ok(Status::Behind) } else { Err(TURN_OVER.into()) }
        })
    }
}
