//! Out along the reflected code and back, with three low bits to remember the way.
//!
//! The bits above those three are u. Its lowest bit is a, and the bit above its lowest 1 is b.

mod rank;

use std::sync::Arc;

use dat_logic::{Logic, Role};
use dat_model::{
    Counter, Fraction, Limits, Natural, Parts, Probe, Proven, Rank, Result, SharedCounter, Word,
};

use crate::parameters::{dimension, gray_figures, power_of_two, ratio};
use crate::small_tree::SmallTree::{self, Flip, Read};

/// A Gray code through all words of `d` bits, at least 5, with fewer than 4.75 reads on average.
pub fn ladder(d: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Ladder { bits: dimension("ladder", d, 5)?, is_backward: false }))
}

/// In the trees below, a and b stand beside the three low bits.
const A: usize = 3;
const B: usize = 4;
/// The bit that flips in place of b where there is none.
const TURN: usize = 1;

const F0: &SmallTree = &Flip(&[0]);
const F1: &SmallTree = &Flip(&[1]);
const F2: &SmallTree = &Flip(&[2]);
const FA: &SmallTree = &Flip(&[A]);
const FB: &SmallTree = &Flip(&[B]);

/// The table of the code, in the order of reads that is cheapest when b may be far away.
const FORWARD: SmallTree = Read(
    2,
    &Read(
        0,
        &Read(1, &Read(A, FA, F1), F2),
        &Read(1, &Read(A, &Read(B, F2, F1), FA), &Read(A, F0, &Read(B, F2, FB))),
    ),
    &Read(
        A,
        &Read(0, &Read(1, F2, &Read(B, F1, F0)), &Read(1, &Read(B, FB, F0), &Read(B, F2, FB))),
        &Read(B, &Read(1, &Read(0, FB, F2), F1), &Read(0, F0, F2)),
    ),
);

/// The same for its inverse.
const BACKWARD: SmallTree = Read(
    0,
    &Read(
        1,
        &Read(2, &Read(A, F2, FA), &Read(A, &Read(B, F1, F0), &Read(B, F1, FB))),
        &Read(2, &Read(A, F0, F1), F2),
    ),
    &Read(
        2,
        &Read(1, &Read(A, FA, F2), &Read(A, &Read(B, F2, F1), &Read(B, FB, F2))),
        &Read(A, &Read(1, &Read(B, F2, FB), &Read(B, FB, F0)), &Read(B, &Read(1, F1, F2), F0)),
    ),
);

struct Ladder {
    bits: usize,
    is_backward: bool,
}

/// The place among the low bits, a and b that a step flips.
fn flipped(is_backward: bool, read: impl FnMut(usize) -> bool) -> usize {
    if is_backward { BACKWARD } else { FORWARD }.leaf(read)[0]
}

impl Ladder {
    /// Where b is, reading up to the lowest 1 of u.
    fn find_b(&self, probe: &mut dyn Probe) -> Option<usize> {
        (A..self.bits - 1).find(|&bit| probe.read(bit)).map(|bit| bit + 1)
    }

    /// The value of b, which counts as 0 where there is none.
    fn read_b(&self, probe: &mut dyn Probe) -> bool {
        // With only three bits left, b is 0 unless the middle one is 1, and that saves reads.
        let middle = self.bits - 2;
        let is_past_middle = middle > A && (A..middle - 1).all(|bit| !probe.read(bit));
        (!is_past_middle || probe.read(middle))
            && self.find_b(probe).is_some_and(|bit| probe.read(bit))
    }
}

impl Counter for Ladder {
    fn bits(&self) -> usize {
        self.bits
    }

    fn step(&self, probe: &mut dyn Probe) {
        let read = |place| if place == B { self.read_b(probe) } else { probe.read(place) };
        let bit = match flipped(self.is_backward, read) {
            B => self.find_b(probe).unwrap_or(TURN),
            place => place,
        };
        probe.flip(bit);
    }

    fn name(&self) -> Option<String> {
        Some(format!("ladder({})", self.bits))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.bits))
    }

    fn rank(&self, word: &Word) -> Rank {
        Rank::At(rank::rank(self, word))
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        Some(rank::unrank(self, rank))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(Arc::new(Self { is_backward: !self.is_backward, ..*self })))
    }

    /// The limit is the mean of the small tree. The searches for b that the top of the word cuts short save the rest.
    fn proven(&self, _limits: &Limits) -> Proven {
        let limit = ratio(if self.is_backward { 77u8 } else { 76 }.into(), 16u8.into());
        let saved = if self.bits < 7 { 24u8 } else { 36 };
        let average: Fraction = limit - ratio(saved.into(), power_of_two(self.bits));
        gray_figures(self.bits, Some(average))
    }

    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let role = role.directed(self.is_backward);
        if !matches!(role, Role::Next | Role::Previous) {
            return Ok(None);
        }
        let row = |bits: u64| {
            let place = flipped(role == Role::Previous, |place| bits >> place & 1 == 1);
            (Word::from_u64(5, bits), Word::from_u64(5, 1 << place))
        };
        let table = Logic::table(
            &format!("ladder_{}_table5", role.name()),
            "Which of the three low bits, a and b flips.",
            (0..32).map(row).collect(),
            Word::zeros(5),
        );
        let name = format!("ladder_{}{}", role.name(), self.bits);
        let about =
            "Flips one of the four low bits, or b: the bit above the lowest 1 from bit 3 up.";
        Ok(Some(Logic::new(name, about, [self.bits], |[word]| {
            let (low, high) = word.split(B);
            let b_mask = word.slice(A..self.bits - 1).lowest_one().named("b_mask");
            let flips = low.below(!(high & b_mask).is_zero()).through(&table).named("flips");
            let (low_flips, flips_b) = flips.split(B);
            let turns = (flips_b & b_mask.is_zero()).resized(B) << TURN;
            (low ^ low_flips ^ turns).below(flips_b.select(high ^ b_mask, high))
        })))
    }
}
