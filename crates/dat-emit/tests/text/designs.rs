//! What a design knows and says of its counter, against brute force.

use std::sync::Arc;
use std::time::Duration;

use dat_builder::{brgc, compile, composite, rpgc};
use dat_emit::{Design, Emitter, Function, Target};
use dat_logic::Role;
use dat_measure::Measurement;
use dat_model::Parts;
use dat_model::{
    Counter, Dat, ErrorKind, Interrupt, Limit, Limits, Probe, Result, SharedCounter, Word,
};
use dat_testkit::{half_mask, orbit, random_cycle, random_tree, scatter, tree_of_cycle};

fn emitter(target: Target) -> Emitter {
    Emitter::new(target, "gray").unwrap().with_figures(&Measurement::default())
}

fn design(counter: &dyn Counter) -> Design {
    emitter(Target::C).design(counter, &Limits::default()).unwrap()
}

fn parse(expression: &str) -> SharedCounter {
    dat_source::parse(expression, &Limits::default()).unwrap()
}

fn tree_of(counter: &dyn Counter) -> Dat {
    compile(counter, &Limits::default()).unwrap()
}

/// The answer and its reason, on one line.
fn verdict(code: &str, question: &str) -> String {
    let paragraph = code.split_once(question).unwrap().1.split_once("\n//\n").unwrap().0;
    paragraph.replace("\n// ", " ")
}

/// Without its comments.
fn statements(code: &str) -> Vec<&str> {
    code.lines().filter(|line| !line.starts_with("//")).collect()
}

#[test]
fn the_half_mask_is_found_exactly_where_there_is_one() {
    let expressions = "brgc(5) rpgc(5) rpgc(6) cycle(6) cycle(12) johnson(5) lazy(4) frenette(5) reverse(lucal(4)) \
        composite(cycle(6),brgc(2)) composite(johnson(3),cycle(6)) join(brgc(3),brgc(3)) join(brgc(3),rpgc(3))";
    let lists =
        (0..60).map(|seed| Arc::new(random_cycle(seed, 2, 2 + seed as usize % 3)) as SharedCounter);
    let odd = composite(Arc::new(random_cycle(1, 2, 3)), brgc(2).unwrap()).unwrap();
    for counter in expressions.split_whitespace().map(parse).chain(lists).chain([odd]) {
        let tree = tree_of(&counter);
        for design in [design(&counter), design(&tree)] {
            assert_eq!(design.half_mask(), half_mask(&tree).as_ref(), "{:?}", counter.name());
            assert_eq!(
                design.code().contains("#define GRAY_HALF_MASK"),
                design.half_mask().is_some()
            );
        }
    }
}

#[test]
fn a_long_cycle_has_its_half_mask_proved() {
    let saved = |expression| design(&tree_of(&parse(expression)));
    assert_eq!(saved("brgc(24)").half_mask(), Some(&Word::from_u64(24, 3 << 22)));
    // The halves differ only at their ends.
    assert!(saved("join(brgc(20), reverse(brgc(20)))").half_mask().is_some());
    assert!(saved("join(cycle(1e5), cycle(1e5))").half_mask().is_some());
    assert!(
        saved("join(brgc(20), cycle(1048572))").code().contains("Half mask:      none (exact)")
    );
    assert_eq!(design(&rpgc(64).unwrap()).half_mask(), Some(&Word::from_u64(64, u64::MAX)));
}

#[test]
fn the_verdict_on_power_loss_agrees_with_brute_force() {
    for tree in (0..400).map(|seed| random_tree(seed, 1 + seed as usize % 5)) {
        let words = orbit(&tree).0;
        let changes = |word: &Word| (word ^ &tree.successor(word)).ones().collect::<Vec<_>>();
        let said = verdict(&design(&tree).code(), "Power loss during a step: ");
        assert!(said.contains("the write of one bit is atomic"));
        let Some(step) = words.iter().position(|word| changes(word).len() > 1) else {
            assert!(said.starts_with("SAFE"), "{said}");
            continue;
        };
        let mut torn = words[step].clone();
        torn.flip(changes(&torn)[0]);
        let outcome = match words.iter().position(|word| *word == torn) {
            Some(rank) => format!("{torn} reads as count {rank}."),
            None => format!("{torn} is outside the cycle."),
        };
        assert!(
            said.starts_with(&format!("NOT SAFE The step from count {step} "))
                && said.contains(&outcome),
            "{said}"
        );
    }
}

#[test]
fn the_verdict_on_recovery_agrees_with_brute_force() {
    let question = "A word outside the cycle: ";
    let mut kinds = std::collections::HashSet::new();
    for tree in (0..300).map(|seed| random_tree(seed, 2 + seed as usize % 4)) {
        let (words, entry) = orbit(&tree);
        let (tree, cycle) = (tree.with_start(words[entry].clone()).unwrap(), &words[entry..]);
        let steps_from = |word| {
            let walk = std::iter::successors(Some(Word::from_u64(tree.bits(), word)), |word| {
                Some(tree.successor(word))
            });
            walk.take(1 << tree.bits()).position(|word| cycle.contains(&word))
        };
        let steps: Vec<_> = (0..1 << tree.bits()).map(steps_from).collect();
        let (trapped, most) = (
            steps.iter().filter(|steps| steps.is_none()).count(),
            steps.iter().flatten().max().unwrap(),
        );
        let said = verdict(&design(&tree).code(), question);
        let expected = match (trapped, most) {
            (0, 0) => "there is none".to_owned(),
            (0, _) => format!("recovers Every word reaches the cycle, in at most {most} step"),
            _ => format!("may never recover The cycle is never reached from {trapped} word"),
        };
        assert!(said.starts_with(&expected), "{said}");
        kinds.insert((trapped == 0, trapped == 0 && *most == 0));
        if trapped > 0 {
            let code = emitter(Target::C).with_recover(true).code(&tree);
            assert_eq!(verdict(&code, question), "recovers It goes to the start word in 1 step.");
        }
    }
    assert!(kinds.len() >= 2);
}

/// Hands on the logic of a counter whose step it does not take.
struct Wrapper(SharedCounter);

impl Counter for Wrapper {
    fn bits(&self) -> usize {
        self.0.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        probe.flip(0);
    }

    fn logic(&self, role: Role, parts: &mut dyn Parts) -> Result<Option<dat_logic::Logic>> {
        self.0.logic(role, parts)
    }
}

#[test]
fn an_offer_that_is_not_the_step_is_passed_over() {
    let wrapper = Wrapper(brgc(20).unwrap());
    assert_eq!(
        statements(&design(&wrapper).code()),
        statements(&design(&tree_of(&wrapper)).code())
    );
}

#[test]
fn a_deadline_gives_the_same_code_or_none() {
    let tree = scatter(&tree_of(&brgc(18).unwrap()), 1, 19);
    let emitter = Emitter::new(Target::Verilog, "gray")
        .unwrap()
        .with_functions([Function::Rank])
        .with_testbench(true);
    let code = |limits| emitter.design(&tree, &limits).map(|design| design.code());
    let patient = code(Limits::default()).unwrap();
    assert!(patient.contains("GRAY_HALF_MASK"));
    for milliseconds in [0, 1, 4, 16, 64, 256] {
        match code(Limits::default().with_timeout(Duration::from_millis(milliseconds))) {
            Ok(hurried) => {
                assert!(milliseconds > 0 && statements(&hurried) == statements(&patient))
            }
            Err(error) => assert!(matches!(error.limit(), Some(Limit::Time(_))), "{error}"),
        }
    }
}

#[test]
fn an_added_function_has_work_of_its_own() {
    let emitter = emitter(Target::C).with_functions([Function::Rank]);
    let limits = Limits::default().with_max_work(300_000);
    assert!(emitter.design(&parse("frenette(24)"), &limits).is_ok());
}

#[test]
fn an_interrupt_stops_it() {
    let interrupt = Interrupt::new();
    interrupt.raise();
    let outcome =
        emitter(Target::C).design(&random_tree(1, 4), &Limits::default().with_interrupt(interrupt));
    assert_eq!(outcome.err().and_then(|error| error.limit()), Some(Limit::Interrupted));
}

#[test]
fn a_counter_that_never_returns_has_only_a_step() {
    let tree = tree_of_cycle(2, &[0, 1]).with_start(Word::from_u64(2, 3)).unwrap();
    let outcome = |emitter: Emitter| {
        emitter.design(&tree, &Limits::default()).map(drop).map_err(|error| error.kind())
    };
    assert_eq!(outcome(emitter(Target::Vhdl).with_functions([Function::Next])), Ok(()));
    assert_eq!(outcome(emitter(Target::C).with_recover(true)), Err(ErrorKind::Invalid));
    for &function in &Function::ALL[1..] {
        assert_eq!(outcome(emitter(Target::C).with_functions([function])), Err(ErrorKind::Invalid));
    }
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let emit = || {
        let counter = parse("layered(4096, 256)");
        for target in [Target::C, Target::Verilog] {
            let emitter = emitter(target).with_functions(Function::ALL.iter().copied());
            assert!(
                emitter
                    .design(&counter, &Limits::default())
                    .unwrap()
                    .code()
                    .contains("composite_unrank")
            );
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(emit).unwrap().join().unwrap();
}
