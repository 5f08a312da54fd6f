//! Every candidate is right, and not only the one that is chosen.

use dat_logic::{Medium, Role};
use dat_model::{Counter, Dat, Limits, Word};
use dat_testkit::{answers, orbit, random_cycle, random_tree, scatter};

use super::found::Finder;
use crate::facts::Facts;

fn expect_right(tree: &Dat, role: Role, rows: &[(Word, Word)], find: impl Fn(&mut Finder, &Facts)) {
    for medium in [Medium::Hardware, Medium::Software] {
        let facts = Facts::new(tree as &dyn Counter, &Limits::default());
        let mut finder = Finder::new(role, medium, None, facts.limits());
        find(&mut finder, &facts);
        assert!(!finder.candidates.is_empty());
        for (index, (_, candidate)) in finder.candidates.iter().enumerate() {
            for (argument, answer) in rows {
                let found = candidate.evaluate(std::slice::from_ref(argument));
                assert_eq!(
                    found, *answer,
                    "candidate {index} for {role:?} of {argument} in {medium:?}"
                );
            }
        }
    }
}

#[test]
fn each_form_of_a_step_is_the_tree() {
    for seed in 0..50 {
        let tree = random_tree(seed, 1 + seed as usize % 7);
        expect_right(&tree, Role::Next, &answers(&tree, Role::Next), |finder, _| {
            finder.steps_of(&tree).unwrap()
        });

        let (wide, mut rng) =
            (scatter(&tree, seed, 13 + seed as usize), fastrand::Rng::with_seed(seed));
        let words = std::iter::repeat_with(|| dat_testkit::random_word(&mut rng, wide.bits()));
        let rows: Vec<_> =
            words.take(20).map(|word| (word.clone(), wide.successor(&word))).collect();
        expect_right(&wide, Role::Next, &rows, |finder, _| finder.steps_of(&wide).unwrap());
    }
}

#[test]
fn each_form_of_the_other_functions_is_the_cycle() {
    for seed in 0..24 {
        let bits = 1 + seed as usize % 6;
        let tree = random_tree(seed, bits);
        let (words, entry) = orbit(&tree);
        let list = random_cycle(seed, bits, 2 + seed as usize % ((1 << bits) - 1));
        for tree in [tree.with_start(words[entry].clone()).unwrap(), list] {
            for role in Role::ALL.into_iter().skip(1) {
                expect_right(&tree, role, &answers(&tree, role), |finder, facts| {
                    finder.listed(&facts.listing().unwrap().unwrap().words).unwrap();
                    // Diagrams are for long cycles, whose ranks have digits.
                    if tree.successor(tree.start()) != *tree.start() {
                        finder.solved(facts).unwrap();
                    }
                });
            }
        }
    }
}
