//! Every method of measuring, against a plain walk.

mod analysis;
mod limits;
mod trust;
mod wide;

use std::ops::ControlFlow;
use std::time::Duration;

use dat_measure::{Method, Options, for_each_word, last_word, measure, rank, unrank, usage};
use dat_model::{Counter, Dat, ErrorKind, Fraction, Limits, Natural, Probe};
use dat_testkit::{cost, orbit, random_cycle, random_tree, random_word};

fn trees() -> impl Iterator<Item = Dat> {
    (0..300).map(|seed| match seed % 3 {
        0 => random_cycle(seed, 6, 2 + seed as usize % 63),
        _ => random_tree(seed, 1 + seed as usize % 11),
    })
}

fn walking() -> Options {
    Options::default().with_walk(true)
}

/// A counter that claims to be full, so that it is summed or sampled and not walked.
struct Ripple(usize);

impl Counter for Ripple {
    fn bits(&self) -> usize {
        self.0
    }

    fn step(&self, probe: &mut dyn Probe) {
        (0..self.0).find(|&bit| probe.flip(bit));
    }

    fn length(&self) -> Option<Natural> {
        Some(Natural::ONE << self.0)
    }
}

#[test]
fn leaves_are_weighted_by_their_visits() {
    for tree in trees() {
        let (words, entry) = orbit(&tree);
        let figures = measure(&tree, &Options::default(), &Limits::default()).unwrap();
        assert_eq!(figures, measure(&tree, &walking(), &Limits::default()).unwrap());
        if entry > 0 {
            let lasso = figures.lasso.unwrap();
            assert_eq!(
                (lasso.tail, lasso.loop_length),
                (entry.into(), (words.len() - entry).into())
            );
            assert_eq!((figures.length, figures.average_reads, figures.limit), (None, None, None));
            continue;
        }
        let (reads, writes): (Vec<usize>, Vec<usize>) =
            words.iter().map(|word| cost(&tree, word)).unzip();
        let mean = |costs: &[usize]| {
            Fraction::from_parts(costs.iter().sum::<usize>().into(), costs.len().into())
        };
        assert_eq!(figures.length, Some(words.len().into()));
        assert_eq!(figures.average_reads.unwrap().exact(), Some(&mean(&reads)));
        assert_eq!(figures.average_writes.unwrap().exact(), Some(&mean(&writes)));
        assert_eq!(
            (figures.worst_reads, figures.worst_writes),
            (reads.into_iter().max(), writes.into_iter().max())
        );
    }
}

#[test]
fn random_access_and_listing_agree_with_the_walk() {
    let (limits, mut rng) = (Limits::default(), fastrand::Rng::with_seed(1));
    for tree in trees() {
        let (words, entry) = orbit(&tree);
        let word = random_word(&mut rng, tree.bits());
        let expected =
            words.iter().position(|other| *other == word).map(Natural::from).ok_or(ErrorKind::No);
        assert_eq!(rank(&tree, &word, &limits).map_err(|error| error.kind()), expected);
        let far = (Natural::from(words.len() - entry) << 100) + (words.len() - 1);
        assert_eq!(Some(&unrank(&tree, &far, &limits).unwrap()), words.last());
        assert_eq!(last_word(&tree, &limits).ok().as_ref(), words.last().filter(|_| entry == 0));

        let mut listed = Vec::new();
        let lasso = for_each_word(&tree, tree.start(), None, &limits, |word| {
            listed.push(word.clone());
            ControlFlow::Continue(())
        });
        assert_eq!((listed, lasso.unwrap().is_some()), (words, entry > 0));
    }
}

#[test]
fn a_tail_and_a_loop_too_long_to_walk_are_exact() {
    /// Counts through 90 bits, and then for ever through the low 70.
    struct Settling;
    impl Counter for Settling {
        fn bits(&self) -> usize {
            91
        }

        fn step(&self, probe: &mut dyn Probe) {
            if !(0..70).any(|bit| probe.flip(bit)) && !probe.read(90) {
                (70..91).find(|&bit| probe.flip(bit));
            }
        }
    }
    let lasso = measure(&Settling, &Options::default(), &Limits::default()).unwrap().lasso.unwrap();
    assert_eq!((lasso.tail, lasso.loop_length), (Natural::ONE << 90, Natural::ONE << 70));
}

#[test]
fn sums_over_the_tree_equal_the_walk() {
    let (counter, limits) = (Ripple(17), Limits::default());
    let (summed, walked) = (
        measure(&counter, &Options::default(), &limits).unwrap(),
        measure(&counter, &walking(), &limits).unwrap(),
    );
    assert_eq!((summed.method, walked.method), (Some(Method::Structure), Some(Method::Walk)));
    assert_eq!(
        (summed.average_reads, summed.average_writes),
        (walked.average_reads, walked.average_writes)
    );

    let wear = usage(&counter, &limits).unwrap();
    assert!(wear.writes.into_iter().eq((0..17).map(|bit| Natural::ONE << (17 - bit))));
    assert_eq!(
        (wear.path_lengths[&1].clone(), wear.path_lengths[&17].clone()),
        (Natural::ONE << 16, 2u8.into())
    );
}

#[test]
fn a_sampled_interval_holds_the_truth_and_is_repeatable() {
    let mut limits = Limits::default();
    (limits.max_nodes, limits.max_work) = (10, 400_000);
    for seed in 0..10 {
        let options = Options::default().with_seed(seed);
        let figures = measure(&Ripple(100), &options, &limits).unwrap();
        assert_eq!(figures, measure(&Ripple(100), &options, &limits).unwrap());
        let average = figures.average_reads.unwrap();
        assert_eq!(
            (figures.method, figures.worst_reads, average.exact()),
            (Some(Method::Sample), None, None)
        );
        assert!(
            average.low() < 2.0 && 2.0 < average.high() && average.high() - average.low() < 0.3,
            "{average}"
        );
    }
}

#[test]
fn a_ratio_of_very_long_numbers_is_exact_and_reduced() {
    let odd = (Natural::ONE << 300_000) + (Natural::ONE << 100_000) + 1u8;
    let reduced = dat_measure::ratio(&odd * 28u8, Natural::from(77u8) << 300_003);
    assert!(reduced.into_parts() == (odd.into(), Natural::from(11u8) << 300_001));
}

#[test]
fn a_limit_leaves_figures_unknown() {
    let figures =
        measure(&Ripple(100), &walking(), &Limits::default().with_timeout(Duration::ZERO)).unwrap();
    assert!(figures.limit.is_some());
    assert_eq!((figures.length, figures.average_reads, figures.method), (None, None, None));
}
