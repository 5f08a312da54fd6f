//! A circuit against plain stepping, and how a design chooses its methods. `dat-hdl` tests their answers.

use dat_diagram::{Diagram, Scaffold};
use dat_interpreter::compile;
use dat_model::gates::{Builder, Gates, Wire};
use dat_model::{Counter, Journal, Limits, Probe, Word};
use fastrand::Rng;

use crate::{Circuit, Course, Design, Signal, Signals};

fn random_gates(bits: usize, rng: &mut Rng) -> Gates {
    let mut builder = Builder::new(bits);
    let mut wires = builder.inputs();
    for _ in 0..rng.usize(..12) {
        let [a, b, c] = [0; 3].map(|_| wires[rng.usize(..wires.len())].inverted_if(rng.bool()));
        wires.push(match rng.u8(..6) {
            0 => builder.and(a, b),
            1 => builder.select(a, b, c),
            _ => builder.xor(a, b),
        });
    }
    builder.finish(&(0..bits).map(|_| wires[rng.usize(..wires.len())]).collect::<Vec<_>>())
}

/// Only the procedure of a circuit, so that its tree is found by forking.
struct Procedure<'a>(&'a Circuit);

impl Counter for Procedure<'_> {
    fn bits(&self) -> usize {
        self.0.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.0.step(probe);
    }
}

#[test]
fn every_form_of_a_random_circuit_gives_its_step() {
    let (limits, mut rng, mut affine) = (Limits::default(), Rng::with_seed(1), 0);
    for _ in 0..300 {
        let bits = rng.usize(1..=5);
        let (gates, start) = (random_gates(bits, &mut rng), Word::zeros(bits));
        let circuit = Circuit::new(gates.clone(), start.clone(), &limits).unwrap();
        let tree = circuit.build_tree(&limits).unwrap().unwrap();
        assert_eq!(tree, compile(&Procedure(&circuit), &limits).unwrap());

        let next = |word| gates.evaluate(&Word::from_u64(bits, word)).to_u64().unwrap();
        let mut pairs = (0..1 << bits).flat_map(|a| (0..a).map(move |b| (a, b)));
        let is_affine = pairs.all(|(a, b)| next(a) ^ next(b) ^ next(0) == next(a ^ b));
        assert_eq!(circuit.affine().is_some(), is_affine);
        affine += usize::from(is_affine);

        let mut words = vec![0];
        while !words.contains(&next(words[words.len() - 1])) {
            words.push(next(words[words.len() - 1]));
        }
        let diagram = Diagram::of_gates(&gates, &start, &limits, u64::MAX).unwrap().unwrap();
        assert_eq!(
            Scaffold::new(&diagram).build(&diagram).unwrap().word_count(),
            words.len().into()
        );
    }
    assert!((50..280).contains(&affine), "{affine}");
}

#[test]
fn one_exception_among_all_words_makes_a_step_not_affine() {
    let mut builder = Builder::new(64);
    let mut next = builder.inputs();
    next.rotate_left(1);
    let rotation = builder.finish(&next);
    let is_rare = !builder.differ(&next, &[[Wire::TRUE, Wire::FALSE]; 32].concat());
    next[7] = builder.xor(next[7], is_rare);
    let is_affine = |gates| {
        Circuit::new(gates, Word::zeros(64), &Limits::default()).unwrap().affine().is_some()
    };
    assert!(is_affine(rotation) && !is_affine(builder.finish(&next)));
}

type Step = fn(&mut Builder, &[Wire]) -> Vec<Wire>;

/// A register that is its own word. It steps by `next`, or with a free input by either of two.
fn design(bits: usize, next: &[Step]) -> Design {
    let mut builder = Builder::new(bits + next.len() - 1);
    let inputs = builder.inputs();
    let mut outputs = next[0](&mut builder, &inputs[..bits]);
    if let [_, other] = next {
        let other = other(&mut builder, &inputs[..bits]);
        outputs =
            (0..bits).map(|at| builder.select(inputs[bits], other[at], outputs[at])).collect();
    }
    outputs.extend(&inputs[..bits]);
    let signal = |name: &str, bits| Signal { name: name.into(), bits, is_unknown: false };
    let places = (0..inputs.len()).map(|input| (input / bits, input % bits)).collect();
    let signals = Signals { all: vec![signal("q", bits), signal("way", 1)], places };
    Design::new(builder.finish(&outputs), vec![Some(false); bits], signals, &Limits::default())
        .unwrap()
}

/// A Johnson counter's step.
fn shifted_up(_: &mut Builder, word: &[Wire]) -> Vec<Wire> {
    [&[!word[word.len() - 1]], &word[..word.len() - 1]].concat()
}

fn shifted_down(_: &mut Builder, word: &[Wire]) -> Vec<Wire> {
    [&word[1..], &[!word[0]]].concat()
}

/// The reflected code, which goes back to 0 from its first word with the top bit set.
fn reflected_half(builder: &mut Builder, word: &[Wire]) -> Vec<Wire> {
    let is_odd = word.iter().fold(Wire::FALSE, |sum, &bit| builder.xor(sum, bit));
    let (mut next, mut is_lowest) = (vec![builder.xor(word[0], !is_odd)], is_odd);
    for pair in word.windows(2) {
        let flips = builder.and(is_lowest, pair[0]);
        next.push(builder.xor(pair[1], flips));
        is_lowest = builder.and(is_lowest, !pair[0]);
    }
    next.iter().map(|&bit| builder.and(bit, !word[word.len() - 1])).collect()
}

#[test]
fn all_questions_about_a_design_share_its_diagrams() {
    let journal = Journal::new();
    let limits = Limits::default().with_journal(journal.clone());
    let design = design(4, &[shifted_up, shifted_down]);
    assert_eq!(design.first_jump(&limits).unwrap(), None);
    assert!(matches!(design.course(&limits).unwrap(), Course::Branches(_)));
    assert_eq!(design.recovery(&limits).unwrap().trapped, 8u8.into());
    let text = journal.to_string();
    let counts = ["one clock is", "single clocks", "a bound on", "gave the answer"]
        .map(|of| text.matches(of).count());
    assert_eq!(counts, [1, 1, 1, 3], "{text}");
}

#[test]
fn the_search_ends_at_an_early_jump() {
    let journal = Journal::new();
    let limits = Limits::default().with_journal(journal.clone());
    let jump = design(30, &[shifted_up, reflected_half]).first_jump(&limits).unwrap().unwrap();
    // The reflected code takes 11 to 10, which shifts to 101.
    assert_eq!(jump.step, 3u8.into());
    assert!(journal.to_string().contains(": 3 single clocks reach some states"), "{journal}");
}

#[test]
fn the_walk_finds_a_near_jump_and_the_diagrams_a_far_one() {
    for (bits, method) in [(10, "walk"), (30, "diagrams")] {
        let journal = Journal::new();
        let limits = Limits::default().with_journal(journal.clone());
        let jump = design(bits, &[reflected_half]).first_jump(&limits).unwrap().unwrap();
        assert_eq!(jump.step, (1u64 << (bits - 1)).into());
        let text = journal.to_string();
        let winner = text.lines().find(|line| line.ends_with("gave the answer")).unwrap();
        assert!(winner.trim_start().starts_with(method), "{text}");
    }
}
