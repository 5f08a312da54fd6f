//! The choice of method: every width is quick, the default is near the best method, and nothing is built twice.

use std::process::Command;
use std::time::{Duration, Instant};

use dat_measure::{Analysis, Options, Way, measure};
use dat_model::{Dat, Limits, Natural};
use dat_testkit::{random_tree, random_word, scatter};

use crate::{Bench, built};

const FAMILIES: [&str; 2] = ["frenette", "brgc"];
const WIDTHS: std::ops::RangeInclusive<usize> = 24..=40;
/// Between them they favour each method. From a random start, many never return.
const MIX: [&str; 14] = [
    "rpgc(24)",
    "rpgc(28)",
    "binary(48)",
    "lucal(36)",
    "brodal(30)",
    "rahman_munro(32)",
    "redundant(36, 4, 2)",
    "cycle(3e9)",
    "johnson(100)",
    "linear(22)",
    "doublespin(32, 3)",
    "wine(32, 2)",
    "composite(brgc(14), johnson(20))",
    "composite(linear(12), frenette(20))",
];

fn renumbered(source: &str, seed: u64) -> Dat {
    let tree = built(source);
    scatter(&tree, seed, tree.bits())
}

fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let began = Instant::now();
    let answer = work();
    (began.elapsed(), answer)
}

fn dat(arguments: &[&str]) -> std::process::Output {
    Command::new(env!("CARGO_BIN_EXE_dat")).args(arguments).output().unwrap()
}

fn missed_unless(is_met: bool) -> &'static str {
    if is_met { "" } else { ", missed" }
}

pub(crate) fn rows(bench: &Bench) {
    every_width(bench);
    for family in FAMILIES {
        let trees = WIDTHS
            .map(|bits| format!("{family}({bits})"))
            .map(|source| (renumbered(&source, 1), source));
        beside_the_best(bench, &format!("`{family}(24..40)`"), trees);
    }
    let short_tail =
        || Dat::from_bytes(include_bytes!("short-tail.json"), &Limits::default()).unwrap();
    beside_the_best(
        bench,
        "`short-tail.json`",
        std::iter::once_with(|| (short_tail(), "short-tail.json".into())),
    );
    beside_the_best(bench, "a seeded mix", mix());
    built_once(bench);
}

fn mix() -> impl Iterator<Item = (Dat, String)> {
    let counters = (0..).zip(MIX).flat_map(|(seed, source)| {
        let tree = renumbered(source, seed);
        let start = random_word(&mut fastrand::Rng::with_seed(seed), tree.bits());
        let moved = tree.clone().with_start(start).unwrap();
        [(tree, source.to_owned()), (moved, format!("{source} from a random word"))]
    });
    counters.chain((0..8).map(|seed| (random_tree(seed, 48), format!("random tree {seed}"))))
}

fn every_width(bench: &Bench) {
    const TARGET: Duration = Duration::from_secs(1);
    for family in FAMILIES {
        let row = format!("analysis: `measure` of `{family}(24..40)`, renumbered, the slowest");
        if !bench.wants(&row) {
            continue;
        }
        let time = |bits: usize| {
            let file = bench.save("wide.dat", &renumbered(&format!("{family}({bits})"), 1));
            let (time, output) = timed(|| dat(&["measure", file.to_str().unwrap(), "--json"]));
            let figures: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
            assert_eq!(figures["length"], (Natural::ONE << bits).to_string());
            (time, bits)
        };
        let (time, bits) = WIDTHS.map(time).max().unwrap();
        println!(
            "| {row} | {time:.1?} | at {bits} bits | | | {TARGET:?}{} |",
            missed_unless(time <= TARGET)
        );
    }
}

/// The tree on which the default comes nearest to 4 times the best single method, plus 0.2 s.
fn beside_the_best(bench: &Bench, name: &str, trees: impl Iterator<Item = (Dat, String)>) {
    let row = format!("analysis: the default on {name}, the worst");
    if !bench.wants(&row) {
        return;
    }
    let within = |time| Limits::default().with_timeout(time);
    let compare = |(tree, name): (Dat, String)| {
        let (time, figures) = timed(|| {
            measure(&tree, &Options::default(), &within(Duration::from_secs(20))).unwrap()
        });
        let found = figures.length.map(Ok).or(figures.lasso.map(Err));
        // A method that is slower than the default need not be waited for.
        let mut best = (time, "none faster".to_owned());
        for way in [Way::Tower, Way::Leap, Way::Walk] {
            if let (alone, Ok(orbit)) =
                timed(|| Analysis::new(&tree, &within(best.0)).orbit_by(way))
            {
                assert_eq!(Some(orbit), found, "{name}");
                best = best.min((alone, format!("{way:?}").to_lowercase()));
            }
        }
        (time.as_secs_f64() / (4.0 * best.0.as_secs_f64() + 0.2), time, best, name)
    };
    let (ratio, time, (best, way), name) =
        trees.map(compare).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let target = format!("1{}", missed_unless(ratio <= 1.0));
    println!("| {row} | {time:.1?} | {way}, on `{name}` | {best:.1?} | {ratio:.2} | {target} |");
}

fn built_once(bench: &Bench) {
    let row = "analysis: `check --upsets` of `rahman_munro(40)`";
    if bench.wants(row) {
        let (time, output) = timed(|| dat(&["check", "rahman_munro(40)", "--upsets", "--explain"]));
        let journal = String::from_utf8(output.stderr).unwrap();
        let [trees, towers] =
            ["the tree: built", "the tower: built"].map(|line| journal.matches(line).count());
        let verdict = missed_unless([trees, towers] == [1, 1]);
        println!(
            "| {row} | {time:.1?} | {trees} tree, {towers} tower | | | one of each{verdict} |"
        );
    }
}
