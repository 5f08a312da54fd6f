//! `check_code` and `upsets` on codes that are not listed, against lists and plain walks.

use std::collections::HashSet;
use std::sync::Arc;

use dat_builder::*;
use dat_check::{Findings, Property, check_code, upsets};
use dat_measure::walk;
use dat_model::{Counter, Dat, Limit, Limits, Natural, Result, SharedCounter, Word};
use dat_testkit::{orbit, random_cycle, random_tree, scatter};

use crate::common::tree_of;

fn settled(code: &dyn Counter) -> Result<Findings> {
    let findings = check_code(code, None, &Limits::default())?;
    assert_eq!(findings.limit, None, "{:?}", code.name());
    Ok(findings)
}

fn holding(findings: &Findings) -> Vec<&'static str> {
    let holds = |property: &&Property| findings.holds(**property) == Some(true);
    Property::ALL.iter().filter(holds).map(|property| property.name()).collect()
}

#[test]
fn long_constructions_are_settled() -> Result<()> {
    for code in [rpgc(32)?, brgc(100)?, frenette(40)?, cycle(1_000_000_000_000u64)?] {
        let found = settled(&code)?;
        assert_eq!(holding(&found), ["distinct", "gray", "cyclic"], "{:?}", code.name());
        assert_eq!((found.max_changes, found.first_bad_step), (Some(1), Some(None)));
        assert_eq!(Some(found.flips.unwrap().iter().sum::<Natural>()), code.length());
    }
    let flips = settled(&brgc(100)?)?.flips.unwrap();
    assert!((0..99).all(|bit| flips[bit] == Natural::ONE << (99 - bit)));

    let found = settled(&binary(70)?)?;
    assert_eq!((found.max_changes, found.min_run), (Some(70), Some(Some(1))));
    assert_eq!(found.flips.unwrap()[69], Natural::ONE);

    let found = settled(&composite(johnson(1000)?, brgc(40)?)?)?;
    assert_eq!(found.first_bad_step, Some(Some((Natural::ONE << 40) - 1u8)));
    // The wrap changes two bits, so its change of bit 999 does not count.
    assert_eq!(found.flips.unwrap()[999..1001], [Natural::ONE, Natural::from(2000u16) << 39]);
    Ok(())
}

#[test]
fn a_loaded_tree_fails_far_from_its_start() -> Result<()> {
    let tree = scatter(&tree_of(&brodal(40)?), 1, 40);
    let found = settled(&tree)?;
    let step = (Natural::ONE << 36) - 1u8;
    assert!(found.failure(Property::Gray).unwrap().starts_with(&format!("step {step} goes from")));
    assert_eq!((found.first_bad_step, found.max_changes), (Some(Some(step)), Some(3)));
    Ok(())
}

#[test]
fn what_is_out_of_reach_stays_unsettled() -> Result<()> {
    let limits = Limits::default().with_max_work(100_000);
    let found = check_code(&rpgc(1000)?, None, &limits)?;
    assert_eq!(holding(&found), ["distinct", "gray", "cyclic"]);
    assert_eq!((&found.flips, found.holds(Property::Balanced)), (&None, None));
    assert_eq!(found.limit, Some(Limit::Work(100_000)));
    let required = [Property::Gray, Property::Cyclic];
    assert_eq!(check_code(&rpgc(1000)?, Some(&required), &limits)?.limit, None);
    Ok(())
}

#[test]
fn a_code_with_no_room_for_its_list_gets_the_same_answers() -> Result<()> {
    let mut codes = vec![johnson(9)?, lazy(4)?, wine(4, 2)?, composite(johnson(3)?, brgc(2)?)?];
    codes.extend((0..100).map(|seed| Arc::new(random_tree(seed, 6)) as SharedCounter));
    for code in codes {
        let (listed, words) = (settled(&code)?, walk(&code, &Limits::default())?.list.len());
        let found = check_code(&code, None, &Limits::default().with_max_words(words / 3))?;
        assert_eq!((holding(&found), &found.limit), (holding(&listed), &None));
        assert_eq!((found.length, found.lasso), (listed.length, listed.lasso));
        assert_eq!((found.flips, found.single_track), (listed.flips, listed.single_track));
    }
    Ok(())
}

/// The trapped words and the most steps of any other, by stepping from each word.
fn plain_upsets(tree: &Dat) -> (usize, usize) {
    let (words, entry) = orbit(tree);
    let cycle: HashSet<&Word> = words[entry..].iter().collect();
    let steps = |value| {
        let (passed, _) =
            orbit(&tree.clone().with_start(Word::from_u64(tree.bits(), value)).unwrap());
        passed.iter().position(|word| cycle.contains(word))
    };
    let steps: Vec<Option<usize>> = (0..1 << tree.bits()).map(steps).collect();
    (
        steps.iter().filter(|steps| steps.is_none()).count(),
        steps.into_iter().flatten().max().unwrap(),
    )
}

#[test]
fn upsets_match_plain_walks() -> Result<()> {
    let mut trees: Vec<Dat> = (0..150).map(|seed| random_tree(seed, 6)).collect();
    trees.extend([random_cycle(1, 5, 9), tree_of(&cycle(130u8)?), tree_of(&johnson(7)?)]);
    let mut verdicts = HashSet::new();
    for tree in trees {
        let (trapped, steps) = plain_upsets(&tree);
        let found = upsets(&tree, &Limits::default())?;
        assert_eq!(
            (found.trapped, found.recovery_steps),
            (Some(trapped.into()), Some(steps.into()))
        );
        verdicts.insert(found.recovers);

        // With bits that never change, it is too wide to follow, and only one value of them recovers.
        let wide = scatter(&tree, 1, tree.bits() + 30);
        let found = upsets(&wide, &Limits::default())?;
        let recovering = Natural::from((1usize << tree.bits()) - trapped);
        assert_eq!(found.trapped, Some((Natural::ONE << wide.bits()) - recovering));
        assert_eq!(found.recovery_steps, Some(steps.into()));
        let (passed, _) = orbit(&wide.clone().with_start(found.example.unwrap())?);
        assert!(!passed.contains(orbit(&wide).0.last().unwrap()));
    }
    assert_eq!(verdicts, HashSet::from([Some(false), Some(true)]));
    Ok(())
}

#[test]
fn the_words_that_a_long_cycle_skips_all_lead_back_to_it() -> Result<()> {
    let length = 1_000_000_000_000u64;
    let found = upsets(&cycle(length)?, &Limits::default())?;
    assert_eq!(
        (found.recovers, found.recovery_steps),
        (Some(true), Some(((1 << 40) - length).into()))
    );
    Ok(())
}
