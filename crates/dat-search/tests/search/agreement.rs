//! The search, with its reductions and without, against brute force and the plain encoding.

use dat_model::Limits;
use dat_search::{Formula, Found, Options, Outcome, Problem, search};
use dat_testkit::{cost, orbit};

use crate::oracles::{brute, plain};

fn problem(bits: usize, reads: usize, writes: usize, length: usize, reductions: bool) -> Problem {
    Problem::new(bits, reads, writes).with_length(length as u64).with_reductions(reductions)
}

fn total_reads(problem: &Problem, Found { tree, total_reads, backward, .. }: &Found) -> usize {
    let (words, returns_to) = orbit(tree);
    assert_eq!((Some(words.len() as u64), returns_to), (problem.length, 0), "{problem}");
    assert_eq!(tree.bits(), problem.bits);
    assert!(tree.height() <= problem.reads && tree.max_rules() <= problem.writes, "{problem}");
    assert_eq!(words.iter().map(|word| cost(tree, word).0).sum::<usize>(), *total_reads);
    assert_eq!(backward.is_some(), problem.both);
    if let Some(back) = backward {
        assert!(back.height() <= problem.reads && back.max_rules() <= problem.writes, "{problem}");
        assert!(words.iter().all(|word| back.successor(&tree.successor(word)) == *word));
    }
    *total_reads
}

/// The total reads of the tree found, or `None` if there is proved to be none.
fn solve(problem: &Problem, minimize_average: bool) -> Option<usize> {
    let options = Options::default()
        .with_minimize_average(minimize_average)
        .with_threads(2.try_into().unwrap());
    match (search(problem, &options, &Limits::default()).unwrap(), minimize_average) {
        (Outcome::Found(found), false) | (Outcome::Least(found), true) => {
            Some(total_reads(problem, &found))
        }
        (Outcome::Impossible(_), _) => None,
        (other, _) => panic!("{problem}: {other:?}"),
    }
}

/// Solves the DIMACS text as an outside solver would, with no cuts, and reads the answer back.
fn solve_dimacs(problem: &Problem) -> Option<usize> {
    let (formula, mut text) = (Formula::new(problem).unwrap(), Vec::new());
    formula.write_dimacs(&mut text).unwrap();
    let mut solver: cadical::Solver = cadical::Solver::new();
    for line in String::from_utf8(text).unwrap().lines().filter(|l| !l.starts_with(['c', 'p'])) {
        solver.add_clause(line.split(' ').map(|lit| lit.parse().unwrap()).filter(|&lit| lit != 0));
    }
    if !solver.solve().unwrap() {
        return None;
    }
    let signed =
        |v| if v <= solver.max_variable() && solver.value(v) == Some(true) { v } else { -v };
    let model: String =
        (1..=formula.variables() as i32).map(|v| format!("v {}\n", signed(v))).collect();
    match formula.read_answer(&model).unwrap() {
        Outcome::Found(found) => Some(total_reads(problem, &found)),
        other => panic!("{problem}: {other:?}"),
    }
}

fn agrees_with_brute_force(bits: usize, reads: usize, writes: usize, reductions: &[bool]) {
    agrees_in_directions(false, [bits, reads, writes], reductions);
}

fn agrees_in_directions(both: bool, [bits, reads, writes]: [usize; 3], reductions: &[bool]) {
    let least = brute::least_reads(bits, reads, writes, both);
    for length in 1..=1 << bits {
        for &reductions in reductions {
            let problem = problem(bits, reads, writes, length, reductions).with_both(both);
            let expected = least.get(&length).copied();
            assert_eq!(solve(&problem, true), expected, "{problem:?}");
            assert_eq!(solve(&problem, false).is_some(), expected.is_some(), "{problem:?}");
            assert_eq!(solve_dimacs(&problem).is_some(), expected.is_some(), "{problem:?}");
        }
    }
}

#[test]
fn up_to_three_bits_every_answer_and_least_average_is_that_of_brute_force() {
    for bits in 1..=3 {
        for reads in 0..=bits + 1 {
            for writes in (0..=bits + 1).filter(|&writes| bits < 3 || reads.max(writes) <= 3) {
                agrees_with_brute_force(bits, reads, writes, &[true, false]);
            }
        }
    }
}

#[test]
fn four_bits_agree_with_brute_force() {
    for (reads, writes) in [(0, 2), (1, 1), (1, 4), (2, 1)] {
        agrees_with_brute_force(4, reads, writes, &[true, false]);
    }
    agrees_with_brute_force(4, 2, 2, &[true]);
    agrees_with_brute_force(4, 3, 1, &[true]);
}

#[test]
fn both_directions_agree_with_brute_force() {
    for bits in 1..=3 {
        for (reads, writes) in (0..=2).flat_map(|reads| (0..=bits).map(move |w| (reads, w))) {
            agrees_in_directions(true, [bits, reads, writes], &[true, false]);
        }
    }
    for bounds in [[3, 3, 1], [4, 1, 4], [4, 2, 1]] {
        agrees_in_directions(true, bounds, &[true]);
    }
    // With these bounds a backward tree has room to read bits that the forward one does not.
    let least = brute::least_reads(4, 2, 2, true);
    for length in 1..=8 {
        let problem = problem(4, 2, 2, length, true).with_both(true);
        assert_eq!(solve(&problem, true), least.get(&length).copied(), "{problem}");
    }
    // Were the two answers always alike, this would test nothing.
    assert_ne!(brute::least_reads(3, 2, 2, true), brute::least_reads(3, 2, 2, false));
}

#[test]
fn narrowing_loses_nothing_that_brute_force_finds_in_wider_words() {
    for (bits, reads, writes) in [(5, 1, 3), (5, 2, 1), (5, 2, 2)] {
        let least = brute::least_reads(bits, reads, writes, false);
        for length in 1..=12 {
            let problem = problem(bits, reads, writes, length, true);
            assert_eq!(solve(&problem, true), least.get(&length).copied(), "{problem}");
        }
    }
}

#[test]
fn the_plain_encoding_agrees() {
    let three_bits = (0..=3).flat_map(|reads| (0..=3).map(move |writes| (3, reads, writes)));
    for (bits, reads, writes) in three_bits.chain([(4, 1, 4), (4, 2, 1), (4, 4, 2)]) {
        for length in 1..=1 << bits {
            let problem = problem(bits, reads, writes, length, true);
            let expected = plain::exists(bits, reads, writes, length);
            assert_eq!(solve(&problem, false).is_some(), expected, "{problem}");
        }
    }
}

#[test]
fn full_codes_get_the_same_answer_without_reductions() {
    for (bits, reads, writes) in [(4, 2, 4), (4, 3, 1), (4, 3, 2), (5, 2, 2)] {
        let [with, without] =
            [true, false].map(|on| solve(&problem(bits, reads, writes, 1 << bits, on), true));
        assert_eq!(with, without, "{bits} {reads} {writes}");
    }
}
