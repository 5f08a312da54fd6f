//! The changes to a code that keep it an answer, so that only one of each kind need be tried.
//!
//! None of the three alters a tree's reads or writes. `docs/search-method.md` has the proofs.
//!
//! | Change | Keeps all but |
//! |---|---|
//! | inverting a bit | `single_track`, `beckett`, `monotone`, `one_way`, given words |
//! | swapping two bits | given flips that differ, given words that the swap does not keep |
//! | starting at another word | a path, `monotone`, `one_way`, and whatever treats the wrap apart |

use crate::cube::ones;
use crate::task::Task;

pub(crate) struct Symmetry {
    /// The words at which a code need start, in ascending order. There is at least one.
    pub(crate) starts: Vec<usize>,
    /// For each bit, the lower bits that can be swapped with it.
    twins: Vec<usize>,
    /// Whether the first step of a cycle may be taken to change bit 0, which the root reads.
    pub(crate) root_changes: bool,
}

impl Symmetry {
    pub(crate) fn of(task: &Task) -> Self {
        let (bounds, demands) = (&task.bounds, &task.demands);
        let twins = (0..bounds.bits)
            .map(|bit| (0..bit).filter(|&other| swaps(task, bit, other)).map(|b| 1 << b).sum())
            .collect();
        let mut symmetry = Self { starts: vec![0], twins, root_changes: false };
        let mut words = (0..bounds.words()).filter(|&word| demands.allows(word));
        if inverts(task) {
            symmetry.root_changes = symmetry.renames_freely() && rotates(task) && !task.recovers;
        } else if rotates(task) && (bounds.is_full() || demands.words.is_some()) {
            symmetry.starts = words.next().into_iter().collect();
        } else {
            let has_ones_lowest =
                |&word: &usize| ones(word).all(|bit| symmetry.twins[bit] & !word == 0);
            symmetry.starts = words.filter(has_ones_lowest).collect();
        }
        symmetry
    }

    /// Whether the code starts at zero, and its bits can be renamed in every way.
    pub(crate) fn renames_freely(&self) -> bool {
        let is_twin_of_all = |(bit, &twins): (usize, &usize)| twins == (1 << bit) - 1;
        self.starts == [0] && self.twins.iter().enumerate().all(is_twin_of_all)
    }

    /// For each bit, the lower bits that can be swapped with it without changing `start`.
    pub(crate) fn twins_at(&self, start: usize) -> Vec<usize> {
        let alike = |bit: usize| if start >> bit & 1 == 1 { start } else { !start };
        self.twins.iter().enumerate().map(|(bit, twins)| twins & alike(bit)).collect()
    }
}

/// Without reductions, a cycle of which nothing is asked but its costs still starts at zero.
fn inverts(task: &Task) -> bool {
    let asked = &task.demands;
    let tells_ones_from_zeros =
        asked.single_track || asked.beckett || asked.monotone || asked.one_way;
    asked.is_empty() || task.bounds.reductions && !tells_ones_from_zeros && asked.words.is_none()
}

fn swaps(task: &Task, a: usize, b: usize) -> bool {
    let asked = &task.demands;
    let swapped = |word: usize| word ^ (((word >> a ^ word >> b) & 1) * (1 << a | 1 << b));
    task.bounds.reductions
        && asked.flips.as_ref().is_none_or(|flips| flips[a] == flips[b])
        && asked.words.as_ref().is_none_or(|has| (0..has.len()).all(|w| has[w] == has[swapped(w)]))
}

fn rotates(task: &Task) -> bool {
    let asked = &task.demands;
    // `check` counts a wrap only if it changes one bit, as every step of a Gray cycle does.
    let counts_steps =
        asked.balanced || asked.beckett || asked.min_run > 0 || asked.flips.is_some();
    let tells_the_wrap = (asked.gray || asked.cyclic || counts_steps) && !task.is_gray_cycle();
    task.bounds.reductions
        && !(task.bounds.path || asked.monotone || asked.one_way || tells_the_wrap)
}
