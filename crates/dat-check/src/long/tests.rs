//! Each method on its own against the list, since on short codes the first would leave nothing to the rest.

use std::sync::Arc;

use dat_measure::walk;
use dat_model::{Dat, Factors, Probe, SharedCounter, Word};
use dat_testkit::{orbit, random_cycle, random_tree, tree_of_cycle};
use fastrand::Rng;

use super::*;

/// Asserts that all that the method called `name` settles is as in the list, and returns it.
fn agreed(code: &dyn Counter, name: &str) -> Findings {
    agreed_as(code, name, true);
    agreed_as(code, name, false)
}

fn agreed_as(code: &dyn Counter, name: &str, closed: bool) -> Findings {
    let listed = Findings::of(&Analysis::new(code, &Limits::default()), None, closed).unwrap();
    let analysis = Analysis::new(code, &Limits::default().with_max_words(0));
    let only: Vec<_> = METHODS.into_iter().filter(|method| method.0 == name).collect();
    let found = by_methods(Inquiry::new(&analysis, None, closed), &only).unwrap();
    for &property in Property::ALL {
        let holds = found.holds(property);
        assert!(holds.is_none() || holds == listed.holds(property), "{property}: {found:?}");
    }
    for property in [Property::Distinct, Property::Gray, Property::Cyclic, Property::Balanced] {
        assert_eq!(found.failure(property), listed.failure(property));
        assert_eq!(found.holds(property), listed.holds(property));
    }
    assert_eq!((&found.length, &found.flips), (&listed.length, &listed.flips));
    assert_eq!(
        (&found.first_bad_step, found.max_changes),
        (&listed.first_bad_step, listed.max_changes)
    );
    assert!(found.min_run.is_none() || found.min_run == listed.min_run, "{found:?}\n{listed:?}");
    found
}

/// Any tree, a random cycle, or a path of single changes that may close to a Gray cycle.
fn random_code(seed: u64, bits: usize) -> Dat {
    let mut rng = Rng::with_seed(seed);
    match seed % 4 {
        0 | 1 => random_tree(seed, bits),
        2 => random_cycle(seed, bits, rng.usize(2..=1 << bits)),
        _ => {
            let mut words = vec![0, 1];
            for _ in 0..rng.usize(..30) {
                let word = words[words.len() - 1] ^ 1 << rng.usize(..bits);
                words.extend((!words.contains(&word)).then_some(word));
            }
            tree_of_cycle(bits, &words)
        }
    }
}

#[test]
fn diagrams_agree_with_the_list() {
    for seed in 0..600 {
        let tree = random_code(seed, 2 + seed as usize % 5);
        let found = agreed(&tree, "tree and diagrams");
        assert!(found.min_run.is_some(), "seed {seed}");
        assert!(found.holds(Property::Snake).is_some(), "seed {seed}");
    }
}

#[test]
fn a_stream_agrees_with_the_list() {
    for seed in 0..300 {
        let tree =
            dat_testkit::scatter(&random_code(seed, 5), seed, [5, 70][seed as usize % 3 / 2]);
        let found = agreed(&tree, "all steps");
        assert!(found.holds(Property::Beckett).and(found.holds(Property::Monotone)).is_some());
    }
}

/// Sets its bits one by one, and then clears them all at once.
struct Filling(usize);

impl Counter for Filling {
    fn bits(&self) -> usize {
        self.0
    }

    fn step(&self, probe: &mut dyn Probe) {
        match (0..self.0).find(|&bit| !probe.read(bit)) {
            Some(bit) => probe.write(bit, true),
            None => (0..self.0).for_each(|bit| probe.write(bit, false)),
        }
    }
}

#[test]
fn a_turn_too_short_for_the_first_steps_looks_at_as_many_as_it_can() {
    let analysis = Analysis::new(&Filling(300), &Limits::default());
    for (steps, is_gray) in [(300, None), (301, Some(false))] {
        let mut inquiry = Inquiry::new(&analysis, Some(&[Property::Gray]), false);
        inquiry.findings.length = Some(u64::MAX.into());
        let status = inquiry.stream_a_little(steps * analysis.step_work()).unwrap();
        inquiry.derive();
        assert!(matches!(status, Status::Needs(_)));
        assert_eq!(inquiry.findings.holds(Property::Gray), is_gray);
    }
}

/// The least that stands for a composite: its tree, and its factors.
struct Product(Dat, Factors);

impl Product {
    fn of(slow: SharedCounter, fast: SharedCounter) -> SharedCounter {
        let values = |code| {
            let list = walk(code, &Limits::default()).unwrap().list;
            (0..list.len()).map(move |index| list.limbs(index)[0])
        };
        let words = values(&slow).flat_map(|low| {
            let shift = slow.bits();
            values(&fast).map(move |high| high << shift | low)
        });
        let tree = tree_of_cycle(slow.bits() + fast.bits(), &words.collect::<Vec<_>>());
        Arc::new(Self(tree, Factors::new(slow, fast.clone(), fast)))
    }
}

impl Counter for Product {
    fn bits(&self) -> usize {
        self.0.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.0.step(probe);
    }

    fn start(&self) -> Word {
        self.0.start().clone()
    }

    fn factors(&self) -> Option<Factors> {
        Some(self.1.clone())
    }
}

#[test]
fn factors_agree_with_the_list() {
    let returning = |seed| -> SharedCounter {
        let tree = random_code(seed, 3);
        let (words, entry) = orbit(&tree);
        Arc::new(tree.with_start(words[entry].clone()).unwrap())
    };
    for seed in 0..100 {
        let [a, b, c] = [4 * seed + 2 + seed % 2, seed + 1000, seed / 3].map(returning);
        agreed(&Product::of(Product::of(a, b), c), "factors");
    }
}
