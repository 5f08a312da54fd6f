//! One more bit for one more read: the words of one leaf each make a detour through the new half.
//!
//! The code is a stack of *stages*: the given code, and one more for each added bit. The highest added
//! bit that is 1 tells the stage of a word. A stage follows a *route*, a Gray code on some of the bits.
//! At one leaf of its route, the *handover*, it sets the next added bit, and the next stage begins.
//! That one runs through all values of the bits which the leaf has read, and then clears its bit again.

mod index;
mod leaf;
mod rank;
mod route;
mod steps;

use std::sync::Arc;

use dashu_base::UnsignedAbs;
use dat_model::text::shortened;
use dat_model::{
    Counter, Dat, Error, Fraction, Limits, Meter, Natural, Probe, Proven, Rank, Result, Rule,
    SharedCounter, Word,
};

use crate::operand::{label, length_and_last};
use crate::parameters::{dimension, gray_figures, power_of_two, ratio};
use route::Route;
use steps::Steps;

/// A Gray code through all words of `d` bits, from `code`, which must be one of no more bits.
///
/// Each added bit costs one read in the worst case, and takes the average halfway to 5.25. The words
/// depend on the tree of `code`, and not only on its words.
pub fn splice(code: SharedCounter, d: usize, limits: &Limits) -> Result<SharedCounter> {
    let name = format!("splice({}, {d})", label(&code));
    dimension("splice", d, code.bits())?;
    Splice::build(name, code, d, limits)
}

/// A Gray code through all words of `d` bits, at least 8, that steps forwards with `d` − 2 reads.
pub fn spare(d: usize) -> Result<SharedCounter> {
    let code = saved(include_bytes!("b8-r6-w1.json"));
    dimension("spare", d, code.bits())?;
    Splice::build(format!("spare({d})"), code, d, &Limits::default())
}

/// A tree that the search found. The words of these codes depend on it, so it must never change.
fn saved(file: &[u8]) -> SharedCounter {
    Arc::new(Dat::from_bytes(file, &Limits::default()).expect("a valid tree"))
}

/// A route, laid on some bits of the word.
#[derive(Clone)]
struct Stage {
    /// An index, since all stages but the first few take the same route.
    route: usize,
    /// For each bit of the route, the bit of the word and whether it is seen inverted.
    places: Box<[Rule]>,
}

struct Splice {
    name: String,
    forward: Steps,
    last: Word,
}

impl Splice {
    fn build(
        name: String,
        code: SharedCounter,
        d: usize,
        limits: &Limits,
    ) -> Result<SharedCounter> {
        let (length, last) = length_and_last(&code, "splice", limits)?;
        if length != power_of_two(code.bits()) {
            return Err(Error::invalid(format!(
                "splice needs a full Gray code, one that visits all 2^{} words, but this one visits {}",
                code.bits(),
                shortened(&length, 30)
            )));
        }
        leaf::expect_gray(&code, limits)?;
        let (base, mut meter) = (code.bits(), Meter::new(limits));
        let mut stages =
            vec![Stage { route: 0, places: (0..base).map(|bit| Rule::new(bit, false)).collect() }];
        let mut routes = vec![Route::cycle(code, limits)?];
        for added in base..d {
            meter.spend(64)?;
            let stage = &stages[stages.len() - 1];
            let from = &routes[stage.route];
            let mut fixed: Vec<Rule> =
                from.handover.iter().map(|&rule| stage.place(rule)).collect();
            fixed.extend((added > base).then(|| Rule::new(added - 1, true)));
            fixed.sort_unstable();
            let flipped = stage.places[from.flipped].bit();
            let known = (1..routes.len()).find(|&route| routes[route].code.bits() == fixed.len());
            if known.is_none() {
                routes.push(Route::path(fixed.len(), limits)?);
            }
            let route = known.unwrap_or(routes.len() - 1);
            stages.push(Stage { route, places: routes[route].laid_on(fixed, flipped) });
        }
        let mut wider_last = last.below(&Word::zeros(d - base));
        if d > base && routes[0].handover.iter().all(|rule| last.get(rule.bit()) == rule.value()) {
            wider_last = routes[0].first.below(&Word::from_u64(d - base, 1));
        }
        let forward = Steps { stages: stages.into(), routes: routes.into() };
        Ok(Arc::new(Self { name, forward, last: wider_last }))
    }
}

impl Stage {
    /// What a value of a bit of the route is in the word.
    fn place(&self, rule: Rule) -> Rule {
        let place = self.places[rule.bit()];
        Rule::new(place.bit(), rule.value() != place.value())
    }
}

impl Counter for Splice {
    fn bits(&self) -> usize {
        self.last.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.forward.step(probe);
    }

    fn name(&self) -> Option<String> {
        Some(self.name.clone())
    }

    fn start(&self) -> Word {
        Word::from_limbs(self.bits(), self.forward.routes[0].first.limbs())
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.bits()))
    }

    fn last(&self) -> Option<Word> {
        Some(self.last.clone())
    }

    fn rank(&self, word: &Word) -> Rank {
        rank::rank(&self.forward, word).map_or(Rank::Unknown, Rank::At)
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        rank::unrank(&self.forward, rank)
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        let Steps { stages, routes } = &self.forward;
        let routes = routes.iter().map(|route| route.backward(limits)).collect::<Result<_>>()?;
        Ok(Some(Arc::new(Steps { stages: stages.clone(), routes })))
    }

    /// A stage whose path averages p reads takes the average x halfway to p + 2.
    fn proven(&self, limits: &Limits) -> Proven {
        let Steps { stages, routes } = &self.forward;
        let (worst, average) = routes[0].reads(limits);
        let mut runs = stages[1..].chunk_by(|a, b| a.route == b.route);
        let average = average.and_then(|average| {
            runs.try_fold(average, |average, run| {
                let limit = routes[run[0].route].reads(limits).1? + Fraction::from(2);
                let (sum, unit) = (average + limit * (power_of_two(run.len()) - 1u8)).into_parts();
                Some(ratio(sum.unsigned_abs(), unit << run.len()))
            })
        });
        gray_figures(worst.map(|reads| reads + stages.len() - 1), average)
    }

    fn has_proved_checkpoints(&self) -> bool {
        self.forward.has_proved_checkpoints()
    }
}
