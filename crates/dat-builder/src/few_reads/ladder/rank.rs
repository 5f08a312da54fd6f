//! Rank and unrank: a formula finds the nearest rung, and a few steps do the rest.
//!
//! Rung j is the two values of u, of ranks 2j − 1 and 2j in the reflected code, that a flip of b
//! joins. Its 16 words are split between the way out and the way back. Rung 0 and the last have one
//! value each, where the code turns.

use dat_interpreter::Recorder;
use dat_model::{Natural, Word};

use super::{A, Ladder};
use crate::gray::{gray_rank, gray_word};
use crate::parameters::{bisect, power_of_two};

/// The most words that one way takes of a rung.
const LONGEST_VISIT: usize = 11;

/// How many words more the way back takes than half of rungs 1 to `rung`.
fn surplus(rung: &Natural) -> usize {
    let runs = |number: &Natural| (number ^ (number >> 1)).count_ones();
    runs(rung) + 2 * runs(&(rung >> 1))
}

/// The step at which the way out enters `rung`, from 1 up.
fn step_out(rung: &Natural) -> Natural {
    let before = rung - 1u8;
    (&before << 3) + 1u8 - surplus(&before)
}

/// The steps from where the way back enters `rung` to the end of the cycle.
fn steps_left(rung: &Natural) -> Natural {
    (rung << 3) + 7u8 + surplus(rung)
}

/// The words from where a flip of a leads to the value of u that has `rank`.
fn words_from(code: &Ladder, rank: &Natural) -> impl Iterator<Item = Word> {
    let u = gray_word(code.bits - A, rank);
    let mut recorder = Recorder::new(code.bits);
    let first = Word::from_u64(A, u64::from(!u.get(0))).below(&u);
    std::iter::successors(Some(first), move |word| {
        let mut next = word.clone();
        recorder.step(code, &mut next);
        Some(next)
    })
}

pub(super) fn rank(code: &Ladder, word: &Word) -> Natural {
    let (length, rung) =
        (power_of_two(code.bits), (gray_rank(&word.field(A..code.bits)) + 1u8) >> 1);
    let offset = |rank| words_from(code, &rank).take(LONGEST_VISIT).position(|at| at == *word);
    let on_way_out = if rung.is_zero() { None } else { offset((&rung << 1) - 1u8) };
    let step = match on_way_out {
        Some(offset) => step_out(&rung) + offset,
        None => &length - steps_left(&rung) + offset(&rung << 1).expect("one of the two ways"),
    };
    if step < length { step } else { step - length }
}

pub(super) fn unrank(code: &Ladder, rank: &Natural) -> Word {
    if rank.is_zero() {
        return Word::zeros(code.bits);
    }
    let (last_rung, left) = (power_of_two(code.bits - A - 1), power_of_two(code.bits) - rank);
    // The surplus is below three times the width, so a rung is within this of its estimate.
    let margin = code.bits;
    let (u_rank, offset) = if *rank < step_out(&last_rung) + 8u8 {
        let rung = first_from(rank >> 3, margin, |rung| {
            *rung >= last_rung || step_out(&(rung + 1u8)) > *rank
        });
        ((&rung << 1) - 1u8, rank - step_out(&rung))
    } else {
        let least = (&left >> 3).max(Natural::from(margin)) - margin;
        let rung = first_from(least, margin, |rung| steps_left(rung) >= left);
        (&rung << 1, steps_left(&rung) - left)
    };
    let offset = usize::try_from(offset).expect("within one visit");
    words_from(code, &u_rank).nth(offset).expect("the words never end")
}

/// The first number that `holds` of, which is from `least` to `least + margin`.
fn first_from(least: Natural, margin: usize, holds: impl Fn(&Natural) -> bool) -> Natural {
    &least + bisect(margin, |more| holds(&(&least + more)))
}
