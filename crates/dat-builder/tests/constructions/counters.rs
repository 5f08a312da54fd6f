//! Each family, at every small size, against a walk and against its published figures.

use dat_builder::*;
use dat_measure::{Measurement, Method};
use dat_model::{ErrorKind, Fraction, Limit, Limits, Natural, Rank, Result, SharedCounter};

use crate::common::{figures_of, tree_of, verified, words_of};

fn length(figures: &Measurement) -> u64 {
    figures.length.as_ref().unwrap().try_into().unwrap()
}

fn worst(figures: &Measurement) -> (usize, usize) {
    (figures.worst_reads.unwrap(), figures.worst_writes.unwrap())
}

fn log_ceiling(number: usize) -> usize {
    number.next_power_of_two().ilog2() as usize
}

#[test]
fn full_codes_visit_every_word() -> Result<()> {
    for d in 1..=13 {
        let mut cases = vec![
            (binary(d)?, (d, d)),
            (brgc(d)?, (d, 1)),
            (rpgc(d)?, (d, 1)),
            (lucal(d)?, (d, d.min(2))),
        ];
        cases.extend(brodal(d).map(|code| (code, (d - 1, if d == 4 { 2 } else { 3 }))));
        cases.extend(frenette(d).map(|code| (code, (d - 1, 1))));
        cases.extend((1..=3).filter_map(|c| Some((layered(d, c).ok()?, (d, c)))));
        for (code, bounds) in cases {
            let figures = verified(&code);
            assert_eq!((length(&figures), worst(&figures)), (1 << d, bounds), "{:?}", code.name());
        }
    }
    Ok(())
}

#[test]
fn first_words_are_those_of_the_definitions() -> Result<()> {
    let listed = |code: SharedCounter| {
        words_of(&code).iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(listed(rpgc(3)?), "000 100 110 010 011 111 101 001");
    assert_eq!(listed(brgc(3)?), "000 001 011 010 110 111 101 100");
    assert_eq!(listed(johnson(3)?), "000 001 011 111 110 100");
    assert_eq!(listed(cycle(6u8)?), "000 001 011 111 101 100");
    Ok(())
}

#[test]
fn averages_equal_those_of_an_independent_implementation() -> Result<()> {
    let cases = [
        (rpgc(5)?, "77/16"),
        (rpgc(16)?, "7699/1024"),
        (composite(rpgc(8)?, rpgc(4)?)?, "1015/256"),
        (layered(14, 3)?, "10171/2048"),
        (spin(8)?, "4091/1279"),
        (doublespin(8, 2)?, "11002/3327"),
        (wine(8, 2)?, "28961/6407"),
        (wine_over(8, rpgc(3)?, rpgc(4)?, &Limits::default())?, "155668/30983"),
        (rahman_munro(16)?, "67169/16384"),
        (linear(12)?, "23949/4064"),
    ];
    for (code, average) in cases {
        assert_eq!(
            figures_of(&code).average_reads.unwrap().exact().unwrap().to_string(),
            average,
            "{:?}",
            code.name()
        );
    }
    for (d, average) in [(64, 11.679_604_106_803_41), (256, 15.816_900_609_420_475)] {
        let found = rpgc(d)?.proven(&Limits::default()).average_reads.unwrap().to_f64().value();
        assert!((found - average).abs() < 1e-12, "rpgc({d}) averages {found}");
    }
    Ok(())
}

#[test]
fn the_recurrence_equals_the_sum_over_the_tree() -> Result<()> {
    for d in [14, 18, 20, 24, 32] {
        let code = rpgc(d)?;
        let summed = figures_of(&code).average_reads.unwrap();
        assert_eq!(
            code.proven(&Limits::default()).average_reads.as_ref(),
            summed.exact(),
            "rpgc({d})"
        );
    }
    let tree = tree_of(&rpgc(32)?);
    assert_eq!(
        (tree.leaf_count(), tree.node_count()),
        (213_972u32.into(), 9469 + 64),
        "reads + leaves"
    );
    Ok(())
}

#[test]
fn spinning_counters_have_their_lengths_and_worst_cases() -> Result<()> {
    for n in [1usize, 2, 4, 8] {
        let (log_n, b) = (log_ceiling(n), 1u64 << n);
        assert_eq!(length(&verified(&lazy(n)?)), 2 * b - 2);
        assert_eq!(length(&verified(&spin(n)?)), (n as u64 + 2) * b - 2);
        for g in 1..=3 {
            assert_eq!(worst(&verified(&doublespin(n, g)?)), (log_n + g + 1, log_n + g + 1));
            if n > 1 {
                assert_eq!(worst(&verified(&wine(n, g)?)), (log_n + g + 1, 3));
            }
        }
    }
    Ok(())
}

#[test]
fn wine_takes_any_full_codes() -> Result<()> {
    let random = |seed, bits| -> SharedCounter {
        std::sync::Arc::new(dat_testkit::random_cycle(seed, bits, 1 << bits))
    };
    for seed in 0..10 {
        let figures =
            verified(&wine_over(4, random(seed, 2), random(seed + 50, 3), &Limits::default())?);
        assert_eq!(length(&figures), 467);
    }
    Ok(())
}

#[test]
fn leaps_find_the_proven_lengths_from_the_bare_tree() -> Result<()> {
    for code in [doublespin(128, 7)?, wine(256, 8)?, lazy(256)?, rahman_munro(100)?, binary(300)?] {
        let figures = figures_of(&tree_of(&code));
        assert_eq!((figures.length, figures.method), (code.length(), Some(Method::Structure)));
    }
    Ok(())
}

#[test]
fn counters_with_spare_words_meet_their_published_bounds() -> Result<()> {
    for d in 1..=13usize {
        let (reads, writes) = worst(&verified(&rahman_munro(d)?));
        assert!(reads <= d.ilog2() as usize + 4 && writes <= 4, "rahman_munro({d})");
        if d > 1 {
            let figures = verified(&linear(d)?);
            assert!((1 << d) - length(&figures) <= 8 * d as u64, "linear({d})");
            assert!(
                worst(&figures).0 <= log_ceiling(d) + 4 && worst(&figures).1 <= 2,
                "linear({d})"
            );
        }
    }
    for d in 14..=72 {
        let figures = figures_of(&linear(d)?);
        assert!(
            (Natural::ONE << d) - figures.length.as_ref().unwrap() <= (8 * d).into(),
            "linear({d})"
        );
        assert!(worst(&figures).0 <= log_ceiling(d) + 4, "linear({d})");
    }
    for (d, t, w) in (2..=12)
        .chain([40, 100])
        .flat_map(|d| (1..d.min(4)).flat_map(move |t| [(d, t, 2), (d, t, 3)]))
    {
        let figures =
            if d <= 12 { verified(&redundant(d, t, w)?) } else { figures_of(&redundant(d, t, w)?) };
        let promised = Fraction::ONE - Fraction::from_parts(1.into(), Natural::ONE << t);
        assert!(figures.space_efficiency().unwrap() >= promised, "redundant({d}, {t}, {w})");
        assert!(
            worst(&figures).0 <= log_ceiling(d) + t + 4 - w && worst(&figures).1 <= w,
            "redundant({d}, {t}, {w})"
        );
    }
    Ok(())
}

#[test]
fn practical_codes_are_cyclic_gray_codes() -> Result<()> {
    let cycles = (1..=70).map(|half| (cycle(2 * half), 2 * half, log_ceiling(2 * half)));
    for (code, words, bits) in cycles.chain((1..=20).map(|d| (johnson(d), 2 * d, d))) {
        let figures = verified(&code?);
        assert_eq!(
            (length(&figures), figures.bits, figures.max_rules),
            (words as u64, bits, Some(1))
        );
    }
    Ok(())
}

#[test]
fn wide_ranks_round_trip_and_follow_the_steps() -> Result<()> {
    let mut rng = fastrand::Rng::with_seed(1);
    for d in [37, 100, 1023, 4096] {
        let code = composite(reverse(rpgc(d)?, &Limits::default())?, brgc(1)?)?;
        for code in [rpgc(d)?, code] {
            let word = dat_testkit::random_word(&mut rng, code.bits());
            let Rank::At(rank) = code.rank(&word) else { panic!("a formula was expected") };
            for (offset, step) in
                dat_interpreter::Stepper::from_word(&code, word)?.take(20).enumerate()
            {
                assert_eq!(code.unrank(&(&rank + offset)), Some(step.word));
            }
        }
    }
    assert_eq!(
        rpgc(32)?.unrank(&1_000_000_000u32.into()).unwrap().to_string(),
        "10101110110011001111101101101111"
    );
    Ok(())
}

#[test]
fn a_bad_parameter_says_what_is_allowed() -> Result<()> {
    let limits = Limits::default();
    let cases = [
        (rpgc(0), "at least 1"),
        (lazy(6), "power of two"),
        (logstar(100), "use layered"),
        (layered(5, 2), "needs more than the 5"),
        (layered(100, usize::MAX), "not defined"),
        (cycle(7u8), "parity"),
        (frenette(4), "at least 5"),
        (linear(73), "2 to 72"),
        (redundant(9, 1, 4), "2 or 3"),
        (wine_over(8, rpgc(2)?, rpgc(2)?, &limits), "3 bits, not 2"),
        (wine_over(8, johnson(3)?, rpgc(2)?, &limits), "full code for i"),
        (join(rpgc(2)?, rpgc(3)?, &limits), "2 and 3 bits"),
    ];
    for (made, advice) in cases {
        let error = made.err().unwrap();
        assert!(
            error.kind() == ErrorKind::Invalid && error.to_string().contains(advice),
            "{error}"
        );
    }
    for made in [
        rpgc((1 << 20) + 1),
        lazy(1 << 20),
        wine(4, usize::MAX),
        composite(rpgc(1 << 20)?, rpgc(1)?),
    ] {
        assert_eq!(made.err().unwrap().limit(), Some(Limit::Bits));
    }
    Ok(())
}
