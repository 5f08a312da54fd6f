//! `quarter`, and the finite facts of its proof. Those use the manual's table and none of the construction.

use dat_builder::{Coverage, frenette, quarter, reverse, splice, third, verify};
use dat_measure::{Options, measure};
use dat_model::{Counter, Fraction, Limits, Natural, Result, SharedCounter};

use crate::common::{figures_of, tree_of, verified, words_of};
use crate::manual;

/// For each state, the bit that it flips at each pattern. A state outside the table has an empty row.
type Table = Vec<Vec<usize>>;

fn switch() -> Table {
    let (page, mut table) = (manual("unread-bits"), vec![Vec::new(); 32]);
    let cells: Vec<&str> = page.split('|').map(|cell| cell.trim().trim_matches('`')).collect();
    for pair in cells.windows(2) {
        let digits: Option<Vec<_>> =
            pair[1].chars().map(|c| Some(c.to_digit(5)? as usize)).collect();
        if let (Ok(state), Some(row)) =
            (pair[0].parse::<usize>(), digits.filter(|row| row.len() == 16))
        {
            table[state] = row;
        }
    }
    table
}

fn states(table: &Table) -> Vec<usize> {
    (0..32).filter(|&state| !table[state].is_empty()).collect()
}

/// The least depth of a decision tree that tells `row` on these patterns.
fn depth(row: &[usize], patterns: &[usize]) -> usize {
    if patterns.iter().all(|&v| row[v] == row[patterns[0]]) {
        return 0;
    }
    let by_flag = (0..4).filter_map(|flag| {
        let (set, clear): (Vec<_>, Vec<_>) = patterns.iter().partition(|&&v| v >> flag & 1 == 1);
        (!set.is_empty() && !clear.is_empty()).then(|| 1 + depth(row, &set).max(depth(row, &clear)))
    });
    by_flag.min().unwrap()
}

fn greatest_depth(table: &Table) -> Option<usize> {
    states(table).into_iter().map(|state| depth(&table[state], &Vec::from_iter(0..16))).max()
}

#[test]
fn the_two_paths_cover_the_switch_and_cross_where_a_field_is_zero() {
    let table = switch();
    assert_eq!(states(&table), [3, 7].into_iter().chain(8..32).collect::<Vec<_>>());
    for v in 0..16 {
        let mut covered = Vec::new();
        let ends = [3, 7].map(|mut state: usize| {
            while let Some(bit) = table[state].get(v) {
                assert!(!covered.contains(&state), "pattern {v} comes to {state} twice");
                covered.push(state);
                state ^= 1 << bit;
            }
            state
        });
        assert_eq!(covered.len(), 26, "pattern {v}");
        assert_eq!(ends, if v & 7 == 7 || v & 8 == 8 { [4, 0] } else { [0, 4] }, "pattern {v}");
    }
}

#[test]
fn each_row_of_the_switch_and_of_its_inverse_reads_three_flags() {
    let (table, mut inverse) = (switch(), vec![Vec::new(); 32]);
    for v in 0..16 {
        for state in states(&table) {
            inverse[state ^ 1 << table[state][v]].push(table[state][v]);
        }
    }
    assert_eq!(states(&inverse), [0, 4].into_iter().chain(8..32).collect::<Vec<_>>());
    assert!(inverse.iter().all(|row| [0, 16].contains(&row.len())));
    assert_eq!((greatest_depth(&table), greatest_depth(&inverse)), (Some(3), Some(3)));
}

/// The bit that the definition flips in `word`.
fn defined_flip(table: &Table, d: usize, word: u64) -> usize {
    let mut ends = vec![5];
    (0..4).for_each(|block| ends.push(ends[block] + (d - 5 + 3 - block) / 4));
    let bits = |low: usize, end: usize| word >> low & ((1 << (end - low)) - 1);
    let c = bits(0, 5) as usize;
    let v: usize = (0..4).map(|i| usize::from(bits(ends[i], ends[i + 1]) == 0) << i).sum();
    let (low, end) = if c < 4 { (ends[0], ends[3]) } else { (ends[3], ends[4]) };
    let field = bits(low, end);
    table[c].get(v).copied().unwrap_or(match (c % 4, field.count_ones() % 2) {
        (1, 0) => low,
        (2, 1) => (low + field.trailing_zeros() as usize + 1).min(end - 1),
        (_, parity) => parity as usize,
    })
}

fn both_ways(d: usize) -> Result<[SharedCounter; 2]> {
    Ok([quarter(d)?, reverse(quarter(d)?, &Limits::default())?])
}

#[test]
fn quarter_has_the_words_of_its_definition() -> Result<()> {
    let table = switch();
    for d in 9..=18 {
        let words = words_of(&quarter(d)?);
        assert_eq!(words.len(), 1 << d);
        for (word, next) in words.iter().zip(words.iter().cycle().skip(1)) {
            let [word, next] = [word, next].map(|word| word.limbs()[0]);
            assert_eq!(word ^ next, 1 << defined_flip(&table, d, word));
        }
        match d {
            13 => assert_eq!(words[5000].to_string(), "0100100001001"),
            18 => assert_eq!(words[5000].to_string(), "000000011000100100"),
            _ => {}
        }
    }
    Ok(())
}

#[test]
fn quarter_bears_out_its_claims_both_ways() -> Result<()> {
    let limits = Limits::default();
    for d in 9..=14 {
        for code in both_ways(d)? {
            assert_eq!(verified(&code).worst_reads, Some(d - (d - 5) / 4));
        }
    }
    for code in [both_ways(64)?, both_ways(103)?].concat() {
        let (proven, summed) = (code.proven(&limits), figures_of(&code));
        assert_eq!(proven.worst_reads, Some(tree_of(&code).height()));
        assert!(summed.nodes.is_some(), "so its average is a sum over the tree");
        assert_eq!(proven.average_reads.as_ref(), summed.average_reads.unwrap().exact());
    }
    let report = verify(&quarter(150)?, &limits.clone().with_max_work(5_000_000))?;
    assert_eq!(report.backward, Coverage::Sampled);
    assert!(quarter(8).err().unwrap().to_string().contains("at least 9"));
    Ok(())
}

#[test]
fn a_splice_of_quarter_has_a_small_average() -> Result<()> {
    let limits = Limits::default();
    assert_eq!(verified(&splice(quarter(13)?, 15, &limits)?).worst_reads, Some(13));
    let wide = splice(quarter(246)?, 256, &limits)?.proven(&limits);
    assert_eq!((wide.worst_reads, wide.worst_writes), (Some(196), Some(1)));
    assert!(wide.average_reads.unwrap() < Fraction::from(6));
    Ok(())
}

#[test]
fn the_last_word_of_a_wide_code_is_one_step_back() -> Result<()> {
    let limits = Limits::default();
    for code in [quarter(256)?, third(90)?, frenette(256)?] {
        let mut word = dat_measure::last_word(&code, &limits)?;
        dat_interpreter::Recorder::new(code.bits()).step(&code, &mut word);
        assert_eq!(word, code.start());
    }
    Ok(())
}

#[test]
fn an_average_of_many_digits_is_reduced() -> Result<()> {
    let limits = Limits::default();
    let mean = |code: SharedCounter| code.proven(&limits).average_reads.unwrap();
    for d in [20_005, 131_088, 196_623, 350_000] {
        // Three states of 32 read y and three read x, and the rest is a constant.
        let rest = mean(quarter(d)?).to_f64().value() - 3.0 * d as f64 / 32.0;
        assert_eq!(rest, 32.46875 - 24.0);
    }
    for d in [20_005, 131_088, 196_623] {
        assert_eq!(mean(splice(quarter(d)?, d + 9000, &limits)?).to_f64().value(), 5.25);
    }
    Ok(())
}

#[test]
#[ignore = "walks 2^27 words"]
fn quarter_is_walked_both_ways_up_to_25_bits() -> Result<()> {
    for d in 9..=25 {
        for code in both_ways(d)? {
            let walked = measure(&code, &Options::default().with_walk(true), &Limits::default())?;
            assert_eq!(walked.length, Some(Natural::ONE << d));
            assert_eq!((walked.worst_reads, walked.worst_writes), (Some(d - (d - 5) / 4), Some(1)));
        }
    }
    Ok(())
}
