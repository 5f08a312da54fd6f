//! The checks that every counter must pass.

use dat_builder::Coverage::{Exhaustive, NotClaimed};
use dat_builder::{compile, compile_by_forking, verify};
use dat_measure::{Measurement, Options, measure};
use dat_model::{Counter, Dat, Limits, Word};
use dat_testkit::orbit;

pub(crate) fn tree_of(counter: &dyn Counter) -> Dat {
    compile(counter, &Limits::default()).unwrap()
}

pub(crate) fn words_of(counter: &dyn Counter) -> Vec<Word> {
    let (words, entry) = orbit(&tree_of(counter));
    assert_eq!(entry, 0, "{:?} must return to its start", counter.name());
    words
}

pub(crate) fn figures_of(counter: &dyn Counter) -> Measurement {
    measure(counter, &Options::default(), &Limits::default()).unwrap()
}

/// The families that have a formula for ranks, and those with one for the word at a step.
const WITH_RANK: [&str; 12] = [
    "balanced",
    "binary",
    "brgc",
    "cycle",
    "fifo",
    "ladder",
    "long_run",
    "monotone",
    "odometer",
    "rpgc",
    "single_track",
    "spare",
];
const WITH_UNRANK_ALONE: [&str; 2] = ["johnson", "lucal"];

/// Checks all that a counter claims of itself, and returns the figures of a walk of its forked tree.
///
/// A counter that has lost a formula claims nothing false, so what it must claim is listed above.
pub(crate) fn verified(counter: &dyn Counter) -> Measurement {
    let (name, limits) = (counter.name().unwrap_or_default(), Limits::default());
    let report = verify(counter, &limits).unwrap_or_else(|error| panic!("{name}: {error}"));
    // Only of a wide word does `verify` not try every value that is outside the code.
    let is_wide = |claim| claim == "rank" && counter.bits() > 20;
    let mut claims = report.claims();
    assert!(
        claims.all(|(claim, coverage)| coverage <= Exhaustive || is_wide(claim)),
        "{name}:\n{report}"
    );
    let family = name.split('(').next().unwrap();
    let has_rank = WITH_RANK.contains(&family);
    assert!(!has_rank || report.rank != NotClaimed, "{name} has lost its rank formula");
    assert!(
        !(has_rank || WITH_UNRANK_ALONE.contains(&family)) || report.unrank != NotClaimed,
        "{name} has lost its unrank formula"
    );

    let walked = figures_of(&compile_by_forking(counter, &limits).unwrap());
    let best = figures_of(counter);
    let cycle = |figures: Measurement| {
        (
            figures.length,
            figures.worst_reads,
            figures.worst_writes,
            figures.average_reads,
            figures.average_writes,
        )
    };
    assert_eq!(cycle(best), cycle(walked.clone()), "{name}: the best method against the walk");
    walked
}
