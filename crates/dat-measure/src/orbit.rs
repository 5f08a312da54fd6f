//! What becomes of the start word: it returns, or it runs into a loop that it is not on.

use std::ops::ControlFlow::{self, Break, Continue};

use dat_affine::AffineOrbit;
use dat_diagram::Tower;
use dat_model::{Natural, Result, Word};

use crate::analysis::Analysis;
use crate::lasso::{Lasso, Orbit, Traced, orbit_of};
use crate::sums;
use crate::totals::Totals;
use crate::travel::{Quest, Route, Trip, Way};

/// The question of the length, and perhaps of the costs.
#[derive(Clone)]
struct Tracing {
    start: Word,
    expected_steps: Option<Natural>,
    wants_costs: bool,
    stage: Stage,
}

/// What the current trip is for.
#[derive(Clone)]
enum Stage {
    /// To come back to the start, or else to some word of a loop.
    Returning,
    /// To go once round the loop, which was reached within so many steps.
    Circling { on_loop: Natural },
    /// To go one loop ahead of the start.
    Leading { on_loop: Natural, loop_length: Natural },
    /// To move one word of the pair on. `moved` is where the first has come to.
    Bisecting { search: Bisection, moved: Option<Word> },
}

/// Two words a loop apart are equal once they are on the loop. This finds the last unequal pair.
#[derive(Clone)]
struct Bisection {
    /// The pair at step `off_loop`.
    pair: [Word; 2],
    off_loop: Natural,
    on_loop: Natural,
    loop_length: Natural,
}

impl Bisection {
    fn half(&self) -> Natural {
        (&self.on_loop - &self.off_loop) >> 1
    }
}

type Found = Orbit<(Natural, Option<Totals>)>;

impl Tracing {
    fn bisect(&mut self, search: Bisection) -> ControlFlow<Found, Route> {
        if search.half().is_zero() {
            return Break(Err(Lasso { tail: search.on_loop, loop_length: search.loop_length }));
        }
        let route = Route::of_steps(&search.pair[0], search.half());
        self.stage = Stage::Bisecting { search, moved: None };
        Continue(route)
    }
}

impl Quest for Tracing {
    type Answer = Found;

    const TITLE: &'static str = "the cycle";

    fn first_trip(&self, _: &Analysis<'_>) -> Route {
        let mut route = Route::until(&self.start, vec![self.start.clone()]);
        route.expected_steps.clone_from(&self.expected_steps);
        route
    }

    fn after(&mut self, Trip { end, totals }: Trip) -> ControlFlow<Found, Route> {
        let route;
        (route, self.stage) = match std::mem::replace(&mut self.stage, Stage::Returning) {
            Stage::Returning if end == self.start => {
                return Break(Ok((totals.steps.clone(), Some(totals))));
            }
            Stage::Returning => {
                (Route::until(&end, vec![end.clone()]), Stage::Circling { on_loop: totals.steps })
            }
            Stage::Circling { on_loop } => (
                Route::of_steps(&self.start, totals.steps.clone()),
                Stage::Leading { on_loop, loop_length: totals.steps },
            ),
            Stage::Leading { on_loop, loop_length } => {
                let pair = [self.start.clone(), end];
                return self.bisect(Bisection {
                    pair,
                    off_loop: Natural::ZERO,
                    on_loop,
                    loop_length,
                });
            }
            Stage::Bisecting { search, moved: None } => (
                Route::of_steps(&search.pair[1], search.half()),
                Stage::Bisecting { search, moved: Some(end) },
            ),
            Stage::Bisecting { mut search, moved: Some(first) } => {
                let middle = &search.off_loop + search.half();
                if first == end {
                    search.on_loop = middle;
                } else {
                    (search.off_loop, search.pair) = (middle, [first, end]);
                }
                return self.bisect(search);
            }
        };
        Continue(route)
    }

    fn by_tower(&self, analysis: &Analysis<'_>, tower: &Tower) -> Result<Found> {
        let costs = || sums::over_cycle(tower, analysis.tree()?, analysis.limits());
        let costs = (self.wants_costs && tower.returns()).then(costs).transpose()?;
        Ok(orbit_of(tower).map(|length| (length, costs)))
    }

    fn by_algebra(&self, analysis: &Analysis<'_>, orbit: &AffineOrbit) -> Result<Option<Found>> {
        let period = || orbit.period(analysis.limits());
        Ok(match orbit.tail() {
            0 if self.wants_costs => None,
            0 => Some(Ok((period()?, None))),
            tail => Some(Err(Lasso { tail: tail.into(), loop_length: period()? })),
        })
    }
}

impl Analysis<'_> {
    /// Follows the start word, unless that has been done.
    pub(crate) fn trace(&self, wants_costs: bool) -> Result<Traced> {
        let is_enough =
            |traced: &&Traced| !wants_costs || traced.orbit.is_err() || traced.costs.is_some();
        let known = self.known.orbit.get().filter(is_enough).cloned();
        known.map_or_else(
            || self.follow_start(wants_costs, None, self.claimed_length_from(&self.start())),
            Ok,
        )
    }

    /// Follows it by one method alone, which gives up early if `expected_steps` are too many.
    pub(crate) fn trace_by(&self, way: Way, expected_steps: Option<Natural>) -> Result<Traced> {
        self.follow_start(true, Some(way), expected_steps)
    }

    /// The length or the lasso by one method alone, for comparing the methods. It finds the costs too.
    pub fn orbit_by(&self, way: Way) -> Result<Orbit<Natural>> {
        Ok(self.follow_start(way != Way::Algebra, Some(way), None)?.orbit)
    }

    fn follow_start(
        &self,
        wants_costs: bool,
        only: Option<Way>,
        expected_steps: Option<Natural>,
    ) -> Result<Traced> {
        let quest =
            Tracing { start: self.start(), expected_steps, wants_costs, stage: Stage::Returning };
        let (found, way) = self.travel(&quest, only)?;
        let (orbit, costs) =
            found.map_or_else(|lasso| (Err(lasso), None), |(length, costs)| (Ok(length), costs));
        let traced = Traced { orbit, costs, is_walked: way == Way::Walk };
        let _ = self.known.orbit.set(traced.clone());
        Ok(traced)
    }
}
