//! Counters that between them bring out every form of logic.

use std::sync::Arc;

use dat_emit::{Emitter, Function, Target};
use dat_measure::Measurement;
use dat_model::{Counter, Dat, Limits, Natural, SharedCounter};
use dat_testkit::{orbit, random_cycle, random_tree, scatter};

use crate::tools::{self, NAME};

pub(crate) fn parse(expression: &str) -> SharedCounter {
    dat_source::parse(expression, &Limits::default()).unwrap()
}

pub(crate) fn tree_of(counter: &dyn Counter) -> Dat {
    dat_builder::compile(counter, &Limits::default()).unwrap()
}

/// The example of each construction in the catalogue, but for those whose trees are huge.
pub(crate) fn constructions() -> impl Iterator<Item = SharedCounter> {
    let entries = dat_source::catalogue().iter();
    entries
        .filter(|entry| !["logstar", "third", "file"].contains(&entry.name))
        .map(|entry| parse(entry.example))
}

/// Cycles of up to 12 bits.
pub(crate) fn narrow() -> Vec<SharedCounter> {
    let expressions = "brgc(1) brgc(2) brgc(8) brgc(12) rpgc(3) rpgc(8) rpgc(11) rpgc(12) binary(1) binary(8) \
        binary(11) lucal(9) cycle(2) cycle(6) cycle(1000) johnson(1) johnson(12) reverse(rpgc(10)) \
        composite(cycle(100),johnson(3)) composite(johnson(3),cycle(200)) composite(frenette(5),rpgc(6)) \
        join(brgc(9),rpgc(9))";
    let lists = [(1, 2), (3, 2), (4, 16), (7, 40), (8, 256), (9, 300), (12, 9)];
    let lists = lists.map(|(bits, length)| random_cycle(length as u64, bits, length));
    let random = (0..).map(|seed| random_tree(seed, 2 + seed as usize % 9));
    // From a word of its loop, any tree has a cycle.
    let looping = random.take(12).map(|tree| {
        let (words, entry) = orbit(&tree);
        tree.with_start(words[entry].clone()).unwrap()
    });
    let saved = scatter(&tree_of(&parse("brgc(10)")), 1, 12);
    let trees =
        lists.into_iter().chain(looping).chain([saved]).map(|tree| Arc::new(tree) as SharedCounter);
    let small = constructions().filter(|counter| counter.bits() <= 12);
    expressions.split_whitespace().map(parse).chain(small).chain(trees).collect()
}

/// Cycles too wide for every word, at and around the sizes of the machine types.
pub(crate) fn wide() -> Vec<SharedCounter> {
    let expressions = "brgc(16) brgc(64) brgc(65) rpgc(32) rpgc(67) rpgc(140) binary(72) \
        lucal(70) cycle(1e12) cycle(1e30) johnson(70) composite(cycle(1000),cycle(30)) \
        composite(brgc(40),cycle(1e6)) composite(brgc(61),cycle(1e6)) composite(johnson(66),frenette(9)) \
        frenette(18)";
    let saved = |expression, bits| scatter(&tree_of(&parse(expression)), 1, bits);
    let list = random_cycle(1, 6, 40);
    let trees = [
        saved("brgc(18)", 18),
        saved("cycle(1e5)", 70),
        scatter(&list, 2, 32),
        scatter(&list, 3, 300),
    ];
    expressions
        .split_whitespace()
        .map(parse)
        .chain(trees.map(|tree| Arc::new(tree) as SharedCounter))
        .collect()
}

/// With every function.
pub(crate) fn emitter(target: Target, name: &str) -> Emitter {
    Emitter::new(target, name).unwrap().with_functions(Function::ALL.iter().copied())
}

/// The code, under a header that is not to be believed.
///
/// Figures and verdicts can take seconds, and only comments depend on them. So the emitter is
/// given those of a full Gray code, which leave it nothing to find out.
pub(crate) fn code(emitter: &Emitter, counter: &dyn Counter) -> String {
    let mut figures = Measurement::default();
    (figures.length, figures.worst_writes) = (Some(Natural::ONE << counter.bits()), Some(1));
    judged_code(&emitter.clone().with_figures(&figures), counter)
}

pub(crate) fn judged_code(emitter: &Emitter, counter: &dyn Counter) -> String {
    let design = emitter.design(counter, &Limits::default());
    design.unwrap_or_else(|error| panic!("{:?}: {error}", counter.name())).code()
}

/// The testbench in each of `codes` must fail.
#[track_caller]
pub(crate) fn expect_failures(target: Target, codes: &[String]) {
    let each = |passes: fn(&str) -> bool| Vec::from_iter(codes.iter().map(|code| passes(code)));
    let passes = match target {
        Target::Rust => tools::rust_testbenches_pass(codes),
        Target::Verilog => each(tools::verilog_testbench_passes),
        Target::Vhdl => each(|code| tools::vhdl_testbench_passes(code, NAME)),
        _ => each(tools::c_testbench_passes),
    };
    assert!(!passes.contains(&true), "{target:?}: {passes:?}");
}
