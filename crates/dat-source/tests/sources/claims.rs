//! What every construction claims at about 64 bits, against the tower on its tree.

use dat_builder::compile;
use dat_diagram::Tower;
use dat_measure::{Options, measure};
use dat_model::{Fraction, Limits, Natural, Node};
use dat_source::{catalogue, parse};

const WIDE: &[&str] = &[
    "binary(64)",
    "brgc(64)",
    "layered(64, 12)",
    "lazy(64)",
    "spin(64)",
    "doublespin(64, 3)",
    "wine(64, 2)",
    "wine(64, rpgc(6), binary(3))",
    "rahman_munro(63)",
    "lucal(63)",
    "brodal(64)",
    "redundant(64, 2, 2)",
    "redundant(64, 3, 3)",
    "frenette(64)",
    "ladder(64)",
    "spare(64)",
    "splice(brgc(4), 64)",
    "cycle(1e19)",
    "fifo(1e18)",
    "odometer(64, 1e18)",
    "reverse(frenette(64))",
    "join(brgc(63), binary(63))",
    "composite(brodal(32), cycle(1e9))",
];

/// The tower cannot settle these at 64 bits, so it takes them narrower.
const NARROWER: &[&str] = &[
    // Its tree is too large to store.
    "rpgc(24)",
    // A shift or a product in a field has no small diagram.
    "johnson(20)",
    "linear(16)",
    "lfsr(10)",
    "tally(20)",
    "single_track(360, 9)",
    // Its tower takes seconds from 30 bits or so.
    "quarter(22)",
    // These exist only as lists.
    "balanced(8)",
    "long_run(8)",
    "monotone(8)",
];

/// No machine can store the tree of `logstar`, `third` is walked instead, and a file claims nothing.
const LEFT_OUT: &[&str] = &["logstar", "third", "file"];

#[test]
fn every_entry_is_named_here() {
    for entry in catalogue().iter().filter(|entry| !LEFT_OUT.contains(&entry.name)) {
        let is_call = |text: &&str| text.split('(').next() == Some(entry.name);
        assert!(WIDE.iter().chain(NARROWER).any(is_call), "add a wide {}", entry.name);
    }
}

#[test]
fn the_tower_confirms_every_claim() {
    let limits = Limits::default();
    for text in WIDE.iter().chain(NARROWER) {
        let counter = parse(text, &limits).unwrap();
        let tree = compile(&counter, &limits).unwrap();
        let tower = Tower::new(&tree, &limits).unwrap();
        let (diagram, length) = (tower.diagram(), tower.word_count());
        let (mut sums, mut worst) = ([Natural::ZERO; 2], [0; 2]);
        let visit = |node: Node<'_>, reads, words: &_| {
            if let Node::Leaf(rules) = node {
                for (index, cost) in [reads, rules.len()].into_iter().enumerate() {
                    sums[index] += diagram.count(words)? * cost;
                    worst[index] = worst[index].max(cost);
                }
            }
            Ok(())
        };
        diagram.pour(&tree, tower.words(), visit).unwrap();
        let means = sums.map(|sum| Fraction::from_parts(sum.into(), length.clone()));

        let (proven, claimed) = (counter.proven(&limits), counter.length());
        assert!(claimed.is_none_or(|claimed| tower.returns() && claimed == length), "{text}");
        let proven_means = [proven.average_reads, proven.average_writes];
        for (index, proven_worst) in
            [proven.worst_reads, proven.worst_writes].into_iter().enumerate()
        {
            assert!(proven_worst.is_none_or(|cost| cost == worst[index]), "{text}");
            assert!(
                proven_means[index].as_ref().is_none_or(|mean| *mean == means[index]),
                "{text}"
            );
        }
        for (step, word) in
            [(&length - 1u8, counter.last()), (&length / 7u8, counter.unrank(&(&length / 7u8)))]
        {
            assert!(word.is_none_or(|word| tower.rank(&word).unwrap() == Some(step)), "{text}");
        }

        // These come from formulas, factors or the leap wherever one of those applies.
        let figures = measure(&counter, &Options::default(), &limits).unwrap();
        if tower.returns() {
            assert_eq!(figures.length, Some(length), "{text}");
            assert_eq!([figures.worst_reads, figures.worst_writes], worst.map(Some), "{text}");
            let measured = [figures.average_reads, figures.average_writes];
            assert_eq!(
                measured.map(|mean| mean.unwrap().exact().cloned()),
                means.map(Some),
                "{text}"
            );
        } else {
            assert_eq!(figures.lasso.unwrap().loop_length, tower.loop_length(), "{text}");
        }
    }
}
