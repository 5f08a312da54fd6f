//! Known answers, limits and repeatability.

use std::sync::atomic::Ordering;
use std::time::Duration;

use dat_model::{ErrorKind, Interrupt, Limit, Limits};
use dat_search::{Found, Options, Outcome, Problem, Proof, search};

fn run(problem: Problem, options: &Options) -> Outcome {
    search(&problem, options, &Limits::default()).unwrap()
}

fn found(problem: Problem, options: &Options) -> Found {
    match run(problem, options) {
        Outcome::Found(found) | Outcome::Least(found) => found,
        other => panic!("{problem}: {other:?}"),
    }
}

fn options(minimize_average: bool, seed: u64) -> Options {
    let options = Options::default().with_minimize_average(minimize_average).with_seed(seed);
    options.with_threads(3.try_into().unwrap())
}

#[test]
fn each_impossible_case_names_its_proof() {
    let tilings = |bits, dimension, tilings| Proof::EvenTilings { bits, dimension, tilings };
    for (problem, expected) in [
        (Problem::new(3, 2, 3), Proof::Unsatisfiable),
        (Problem::new(4, 3, 1), Proof::Unsatisfiable),
        (Problem::new(4, 2, 4), tilings(3, 2, 3)),
        (Problem::new(5, 3, 5), tilings(4, 2, 30)),
        (Problem::new(6, 4, 6), tilings(5, 2, 4380)),
        (Problem::new(7, 5, 7), tilings(6, 2, 186_200_325)),
        (Problem::new(7, 3, 7), Proof::SharedBits),
        (Problem::new(6, 6, 1).with_length(33), Proof::OddLength),
    ] {
        let outcome = run(problem, &options(false, 0));
        assert!(
            matches!(outcome, Outcome::Impossible(p) if p == expected),
            "{problem}: {outcome:?}"
        );
    }
}

#[test]
fn gray_codes_of_five_and_six_bits_can_skip_a_bit() {
    for bits in [5, 6] {
        let found = found(Problem::new(bits, bits - 1, 1), &options(false, 0));
        assert_eq!((found.length, found.tree.height()), (1 << bits, bits - 1));
    }
}

#[test]
fn loose_bounds_on_many_bits_are_met_from_narrower_cycles() {
    for problem in [
        Problem::new(9, 9, 1),
        Problem::new(8, 7, 2),
        Problem::new(7, 6, 7),
        Problem::new(8, 4, 2).with_length(12),
        Problem::new(8, 7, 3).with_both(true),
        Problem::new(7, 7, 1).with_both(true),
    ] {
        let words = dat_testkit::orbit(&found(problem, &options(false, 0)).tree).0;
        assert_eq!(words.len() as u64, problem.length.unwrap_or(1 << problem.bits));
    }
}

#[test]
fn eight_bits_can_skip_two() {
    let options = options(false, 1).with_threads(1.try_into().unwrap());
    let tree = found(Problem::new(8, 6, 2), &options).tree;
    assert_eq!((dat_testkit::orbit(&tree).0.len(), tree.height()), (256, 6));
}

#[test]
fn the_least_gray_averages_are_proved() {
    for (bits, least) in [(2, "2"), (3, "3"), (4, "13/4"), (5, "27/8")] {
        let outcome = run(Problem::new(bits, bits, 1), &options(true, 0));
        let Outcome::Least(found) = outcome else { panic!("{outcome:?}") };
        assert_eq!(found.average_reads().to_string(), least);
    }
}

#[test]
fn a_short_cycle_fits_in_a_very_wide_word() {
    let found = found(Problem::new(1000, 2, 2).with_length(5), &options(false, 0));
    assert_eq!((found.tree.bits(), dat_testkit::orbit(&found.tree).0.len()), (1000, 5));
}

#[test]
fn a_seed_fixes_the_tree_and_another_changes_it() {
    let tree = |seed| found(Problem::new(6, 5, 1), &options(false, seed)).tree;
    let first = tree(7);
    assert!((0..3).all(|_| tree(7) == first));
    assert!((8..11).any(|seed| tree(seed) != first));
}

#[test]
fn an_interrupt_keeps_the_best_tree() {
    let options = options(true, 0);
    let interrupt = options.interrupt.clone();
    let limits = Limits::default()
        .with_progress(move |step| interrupt.store(step.task.contains("best"), Ordering::Relaxed));
    let outcome = search(&Problem::new(6, 6, 1), &options, &limits).unwrap();
    let Outcome::Stopped { limit: Limit::Interrupted, best: Some(best) } = outcome else {
        panic!("{outcome:?}")
    };
    assert_eq!(best.length, 64);
}

#[test]
fn the_interrupt_of_the_limits_stops_the_solver_and_the_making_of_a_formula() {
    let interrupt = Interrupt::new();
    let limits = Limits::default().with_interrupt(interrupt.clone());
    let limits = limits.with_progress(move |_| interrupt.raise());
    // Had the second formula been made to the end, it would have been refused as too large.
    for problem in [Problem::new(6, 5, 1), Problem::new(12, 12, 12)] {
        let outcome = search(&problem, &options(false, 0), &limits).unwrap();
        assert!(matches!(outcome, Outcome::Stopped { limit: Limit::Interrupted, best: None }));
    }
}

#[test]
fn a_timeout_is_never_a_no() {
    for (problem, millis) in [(Problem::new(8, 6, 1), 200), (Problem::new(8, 5, 1), 1)] {
        let limits = Limits::default().with_timeout(Duration::from_millis(millis));
        let outcome = search(&problem, &options(false, 0), &limits).unwrap();
        assert!(matches!(outcome, Outcome::Stopped { limit: Limit::Time(_), best: None }));
    }
}

#[test]
fn bad_and_huge_problems_are_refused() {
    let kind =
        |problem| search(&problem, &options(false, 0), &Limits::default()).unwrap_err().kind();
    let small = Problem::new(3, 3, 3);
    for bad in [Problem::new(0, 1, 1), small.with_length(0), small.with_length(9)] {
        assert_eq!(kind(bad), ErrorKind::Invalid, "{bad}");
    }
    for bits in [12, 13, 64, usize::MAX] {
        assert!(matches!(kind(Problem::new(bits, bits, bits)), ErrorKind::Limit(_)), "{bits}");
    }
    assert!(matches!(kind(Problem::new(99, 99, 1).with_length(u64::MAX)), ErrorKind::Limit(_)));
}
