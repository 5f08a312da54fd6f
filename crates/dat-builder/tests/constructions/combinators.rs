//! `join`, `reverse` and `composite`: on trees and on procedures, against their definitions on word lists.

use std::sync::Arc;

use dat_builder::*;
use dat_model::{ErrorKind, Limits, Result, SharedCounter, Word};
use dat_testkit::{cost, offered_logic, orbit, random_cycle, random_tree};
use fastrand::Rng;

use crate::common::{figures_of, tree_of, verified, words_of};

/// A code of `bits` bits that returns to its start: built in or loaded, full or not, plain or combined.
fn random_code(rng: &mut Rng, bits: usize, depth: usize) -> Result<SharedCounter> {
    let limits = Limits::default();
    match rng.usize(..if depth == 0 || bits == 1 { 7 } else { 13 }) {
        0 => binary(bits),
        1 => brgc(bits),
        2 => rpgc(bits),
        3 => johnson(bits),
        4 => Ok(Arc::new(tree_of(&rpgc(bits)?))),
        5 => Ok(Arc::new(random_cycle(rng.u64(..), bits, rng.usize(2..=1 << bits)))),
        6 => {
            let tree = random_tree(rng.u64(..), bits);
            let (words, entry) = orbit(&tree);
            Ok(Arc::new(tree.with_start(words[entry].clone())?))
        }
        7 | 8 => reverse(random_code(rng, bits, depth - 1)?, &limits),
        9 | 10 => join(
            random_code(rng, bits - 1, depth - 1)?,
            random_code(rng, bits - 1, depth - 1)?,
            &limits,
        ),
        _ => {
            let low = rng.usize(1..bits);
            composite(random_code(rng, low, depth - 1)?, random_code(rng, bits - low, depth - 1)?)
        }
    }
}

fn under(words: &[Word], top: u64) -> Vec<Word> {
    words.iter().map(|word| word.below(&Word::from_u64(1, top))).collect()
}

#[test]
fn nested_combinators_have_the_words_of_their_definitions() -> Result<()> {
    let limits = Limits::default();
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let bits = rng.usize(1..=5);
        let (a, b) = (random_code(&mut rng, bits, 3)?, random_code(&mut rng, bits, 3)?);
        let (first, second) = (words_of(&a), words_of(&b));
        let cases: [(_, Vec<Word>); 3] = [
            (reverse(a.clone(), &limits)?, first.iter().rev().cloned().collect()),
            (join(a.clone(), b.clone(), &limits)?, [under(&first, 0), under(&second, 1)].concat()),
            (
                composite(a, b)?,
                first.iter().flat_map(|slow| second.iter().map(|fast| slow.below(fast))).collect(),
            ),
        ];
        for (code, words) in cases {
            assert_eq!(words_of(&code), words, "seed {seed}: {:?}", code.name());
            verified(&code);
            if seed < 60 {
                assert!(code.factors().is_some() || offered_logic(&code, tree_of).len() == 5);
            }
        }
    }
    Ok(())
}

#[test]
fn a_reflection_is_the_next_reflected_code() -> Result<()> {
    for d in 1..=8 {
        let joined = join(brgc(d)?, reverse(brgc(d)?, &Limits::default())?, &Limits::default())?;
        assert_eq!(words_of(&joined), words_of(&brgc(d + 1)?));
    }
    Ok(())
}

#[test]
fn a_last_word_is_split_off_with_the_fewest_reads() -> Result<()> {
    for seed in 0..300 {
        let code = random_code(&mut Rng::with_seed(seed), 6, 2)?;
        let (tree, words) = (tree_of(&code), words_of(&code));
        let (last, others) = words.split_last().unwrap();
        let reads = dat_interpreter::Stepper::from_word(&tree, last.clone())?.next().unwrap().reads;
        let already: u64 = reads.iter().map(|(bit, _)| 1 << bit).sum();
        let tells_apart =
            |mask: &u64| others.iter().all(|word| (word ^ last).limbs()[0] & (mask | already) != 0);
        let fewest = (0..64u64).filter(tells_apart).map(u64::count_ones).min().unwrap() as usize;

        let joined = tree_of(&join(code.clone(), code, &Limits::default())?);
        assert_eq!(
            cost(&joined, &last.below(&Word::zeros(1))).0,
            1 + reads.len() + fewest,
            "seed {seed}"
        );
    }
    Ok(())
}

#[test]
fn a_composite_of_any_two_trees_is_the_same_both_ways() -> Result<()> {
    for seed in 0..300 {
        let code =
            composite(Arc::new(random_tree(seed, 3)), Arc::new(random_tree(seed + 1000, 6)))?;
        assert_eq!(tree_of(&code), compile_by_forking(&code, &Limits::default())?, "seed {seed}");
    }
    Ok(())
}

#[test]
fn trees_with_astronomically_many_leaves_combine() -> Result<()> {
    let limits = Limits::default();
    let tree =
        tree_of(&composite(join(brgc(40)?, reverse(brgc(40)?, &limits)?, &limits)?, brgc(64)?)?);
    assert_eq!((tree.height(), tree.max_rules()), (105, 2));
    Ok(())
}

#[test]
fn a_loaded_permutation_is_inverted_without_listing_its_words() -> Result<()> {
    let forward = tree_of(&binary(100)?);
    let backward = tree_of(&reverse(Arc::new(forward.clone()), &Limits::default())?);
    let word = dat_testkit::random_word(&mut Rng::with_seed(1), 100);
    assert_eq!(
        (backward.start().ones().count(), backward.successor(&forward.successor(&word))),
        (100, word)
    );
    Ok(())
}

#[test]
fn wide_constructions_are_reversed_and_measured() -> Result<()> {
    let limits = Limits::default();
    for (code, worst_reads) in [
        (frenette(64)?, 63),
        (brodal(64)?, 63),
        (linear(72)?, 10),
        (rahman_munro(64)?, 64),
        (redundant(64, 3, 3)?, 63),
        (lazy(64)?, 70),
        (doublespin(64, 3)?, 73),
        (wine(64, 3)?, 73),
    ] {
        let (back, name) = (reverse(code.clone(), &limits)?, code.name());
        assert_eq!(tree_of(&code).successor(&back.start()), code.start(), "{name:?}");
        let figures = figures_of(&back);
        assert_eq!((figures.length, figures.worst_reads), (code.length(), Some(worst_reads)));
    }
    Ok(())
}

#[test]
fn codes_that_do_not_fit_in_a_list_are_reversed() -> Result<()> {
    let limits = Limits::default().with_max_words(1);
    for seed in 0..200 {
        let code = random_code(&mut Rng::with_seed(seed), 6, 2)?;
        let backwards: Vec<Word> = words_of(&code).into_iter().rev().collect();
        for code in [Arc::new(tree_of(&code)), code] {
            assert_eq!(words_of(&reverse(code, &limits)?), backwards, "seed {seed}");
        }
    }
    let forward = dat_testkit::scatter(&tree_of(&frenette(26)?), 1, 26);
    let backward = tree_of(&reverse(Arc::new(forward.clone()), &Limits::default())?);
    let mut rng = Rng::with_seed(1);
    for word in (0..100).map(|_| dat_testkit::random_word(&mut rng, 26)) {
        assert_eq!(backward.successor(&forward.successor(&word)), word);
    }
    Ok(())
}

#[test]
fn a_long_code_has_its_last_word_split_off_cheaply() -> Result<()> {
    // No other word of lazy has the highest index over a set top bit, so its own reads are enough.
    let code: SharedCounter = Arc::new(tree_of(&lazy(32)?));
    assert_eq!(tree_of(&join(code.clone(), code, &Limits::default())?).height(), 1 + 6);
    Ok(())
}

#[test]
fn a_code_that_never_returns_cannot_be_reversed_or_joined() {
    let stray: SharedCounter =
        Arc::new((0..).map(|seed| random_tree(seed, 4)).find(|tree| orbit(tree).1 > 0).unwrap());
    for made in
        [reverse(stray.clone(), &Limits::default()), join(stray.clone(), stray, &Limits::default())]
    {
        let error = made.err().unwrap();
        assert!(
            error.kind() == ErrorKind::Invalid && error.to_string().contains("never returns"),
            "{error}"
        );
    }
}

#[test]
fn random_access_through_the_factors_agrees_with_the_tree() -> Result<()> {
    let limits = Limits::default();
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let code =
            composite(Arc::new(random_tree(seed, 3)), Arc::new(random_tree(seed + 1000, 3)))?;
        let (word, steps) = (dat_testkit::random_word(&mut rng, 6), rng.u128(..).into());
        let answers = |code: &dyn dat_model::Counter| {
            let (length, rank) = (
                dat_measure::length_from(code, &word, &limits),
                dat_measure::rank(code, &word, &limits),
            );
            (length.ok(), rank.ok(), dat_measure::word_after(code, &word, &steps, &limits).unwrap())
        };
        assert_eq!(answers(&code), answers(&tree_of(&code)), "seed {seed}");
    }
    Ok(())
}

#[test]
fn a_composite_too_large_for_a_tree_has_the_figures_of_its_factors() -> Result<()> {
    let mut limits = Limits::default();
    limits.max_work = 1_000_000;
    let figures = dat_measure::measure(
        &composite(rpgc(4)?, layered(1000, 2)?)?,
        &Default::default(),
        &limits,
    )?;
    assert_eq!((figures.worst_reads, figures.worst_writes), (Some(1004), Some(3)));

    // Too few nodes for the whole tree, but enough for each factor's.
    (limits.max_work, limits.max_nodes) = (100_000_000, 1000);
    for code in [composite(rpgc(8)?, lazy(8)?)?, composite(wine(4, 2)?, rpgc(8)?)?] {
        let (by_factors, walked) =
            (dat_measure::measure(&code, &Default::default(), &limits)?, verified(&code));
        assert_eq!(by_factors.nodes, None);
        assert_eq!(
            (by_factors.length, by_factors.worst_reads),
            (walked.length, walked.worst_reads)
        );
        assert_eq!(
            (by_factors.average_reads, by_factors.average_writes),
            (walked.average_reads, walked.average_writes)
        );
    }
    Ok(())
}
