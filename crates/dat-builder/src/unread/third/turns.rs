//! The turns of one lap of the clock. Together they add 2 to w, then exchange 0 and 1 if y = 0 or x = 0.
//!
//! They are derived from the tiling when first needed. The words of `third` depend on their order.

use std::sync::LazyLock;

use super::permutation::Permutation;
use super::shuffle::{PATTERNS, Shuffle};
use crate::unread::face::{Face, Unread};

/// The flags of y and of x.
const Y: usize = 0b000_111_111;
const X: usize = 0b111_000_000;

/// A permutation of w that depends on the flags.
pub(super) enum Turn {
    /// The shuffle of the word's pattern with these flags inverted.
    Shuffle(&'static Shuffle, usize),
    /// This permutation if the pattern lies in the face, and else none.
    If(Face, Permutation),
    /// One permutation for each pattern of y's flags.
    ByY(Vec<Permutation>),
}

static SHUFFLE: LazyLock<Shuffle> = LazyLock::new(|| Shuffle::new(false));
static SHUFFLE_BACK: LazyLock<Shuffle> = LazyLock::new(|| Shuffle::new(true));
static TURNS: LazyLock<Vec<Turn>> = LazyLock::new(derive);
static TURNS_BACK: LazyLock<Vec<Turn>> = LazyLock::new(|| TURNS.iter().map(Turn::undo).collect());

/// The turn for each time from 0 on, or the one that undoes it.
pub(super) fn all(is_backward: bool) -> &'static [Turn] {
    if is_backward { &TURNS_BACK } else { &TURNS }
}

impl Turn {
    /// Where `w` goes, if the `known` flags tell.
    pub(super) fn image(&self, w: usize, known: Face) -> Result<usize, Unread> {
        match self {
            Self::Shuffle(shuffle, inverted) => shuffle.image(w, known.inverted(*inverted)),
            Self::If(face, moved) if moved.of(w) != w && known.lies_in(*face)? => Ok(moved.of(w)),
            Self::If(..) => Ok(w),
            Self::ByY(by_pattern) => known.require(Y).map(|()| by_pattern[known.ones].of(w)),
        }
    }

    /// `so_far`, followed by what this turn does at `pattern`.
    fn after(&self, so_far: Permutation, pattern: usize) -> Permutation {
        match self {
            Self::Shuffle(shuffle, inverted) => so_far.then(shuffle.at(pattern ^ inverted)),
            Self::If(face, moved) if face.contains(pattern) => so_far.then(moved),
            Self::If(..) => so_far,
            Self::ByY(by_pattern) => so_far.then(&by_pattern[pattern & Y]),
        }
    }

    fn undo(&self) -> Self {
        match self {
            Self::Shuffle(_, inverted) => Self::Shuffle(&SHUFFLE_BACK, *inverted),
            Self::If(face, moved) => Self::If(*face, moved.inverse()),
            Self::ByY(by_pattern) => {
                Self::ByY(by_pattern.iter().map(Permutation::inverse).collect())
            }
        }
    }
}

fn exchange() -> Permutation {
    Permutation::moving([(0, 1), (1, 0)])
}

fn wanted(pattern: usize) -> Permutation {
    let crosses = pattern & Y == Y || pattern & X == X;
    if crosses { Permutation::adding(2).then(&exchange()) } else { Permutation::adding(2) }
}

fn derive() -> Vec<Turn> {
    let mut turns = with_the_right_sign();
    let rest = |pattern| {
        let done =
            turns.iter().fold(Permutation::adding(0), |so_far, turn| turn.after(so_far, pattern));
        done.inverse().then(&wanted(pattern))
    };
    let cycles: Vec<_> = (0..PATTERNS).map(|pattern| rest(pattern).as_two_cycles()).collect();
    turns.extend(by_renaming(&cycles));
    turns
}

/// Turns whose product is odd exactly where y = 0 or x = 0.
fn with_the_right_sign() -> Vec<Turn> {
    let odd = (0..PATTERNS).filter(|&u| SHUFFLE.at(u).is_odd());
    let shuffles = odd.map(|u| Turn::Shuffle(&SHUFFLE, u ^ (X | Y)));
    shuffles.chain([Y, X].map(|flags| Turn::If(Face::all_of(flags), exchange()))).collect()
}

/// Turns that apply each pattern's two `cycles`: rename by y's flags, add 1 by x's, and rename back.
fn by_renaming(cycles: &[[Permutation; 2]]) -> Vec<Turn> {
    let (mut turns, mut back) = (Vec::new(), vec![Permutation::adding(0); Y + 1]);
    for factor in [0, 1] {
        for x in (0..=X).step_by(Y + 1) {
            let names: Vec<_> = (0..=Y).map(|y| cycles[x | y][factor].renaming()).collect();
            let merged = back.into_iter().zip(&names).map(|(back, name)| back.then(name));
            turns.push(Turn::ByY(merged.collect()));
            turns.push(Turn::If(Face { fixed: X, ones: x }, Permutation::adding(1)));
            back = names.iter().map(Permutation::inverse).collect();
        }
    }
    turns.push(Turn::ByY(back));
    turns
}
