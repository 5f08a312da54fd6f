//! What a walk remembers of its words, to drop a step that no answer can take.
//!
//! These tests only save work: `check` has the last word. So each may pass a wrong code, but
//! must never fail the beginning of a right one.

use crate::cube::{neighbours, ones};
use crate::problem::MAX_ENCODED_BITS;
use crate::task::Task;

/// The end of a list of words.
#[derive(Clone, Copy, Default)]
pub(super) struct Trail {
    pub(super) word: usize,
    pub(super) length: usize,
    /// Whether no word may follow, as in a snake that has come beside its start.
    pub(super) must_end: bool,
    most_ones: u32,
    /// For each bit, the words before its latest change, or 0 if it has not changed.
    changed_after: [u16; MAX_ENCODED_BITS],
    flips: [u16; MAX_ENCODED_BITS],
}

/// What is the same for every trail from one start.
pub(super) struct Course {
    pub(super) start: usize,
    /// For each word, whether the trail has it.
    pub(super) seen: Vec<bool>,
    most_flips: Vec<usize>,
    /// The most bits that a step may change, if the last word must lead to the first.
    stride: Option<usize>,
}

impl Course {
    pub(super) fn new(task: &Task) -> Self {
        let bounds = &task.bounds;
        let most_flips = |bit| task.flip_range(bit).map_or(usize::MAX, |range| *range.end());
        Self {
            start: 0,
            seen: vec![false; bounds.words()],
            most_flips: (0..bounds.bits).map(most_flips).collect(),
            stride: task.is_gray_cycle().then_some(1).or((!bounds.path).then_some(bounds.writes)),
        }
    }
}

impl Trail {
    pub(super) fn new(start: usize) -> Self {
        Self { word: start, length: 1, most_ones: start.count_ones(), ..Self::default() }
    }

    /// The trail after a step to `next`, which is not the wrap, unless no answer begins so.
    pub(super) fn then(&self, next: usize, task: &Task, course: &Course) -> Option<Self> {
        let (asked, bounds, changed) = (&task.demands, &task.bounds, self.word ^ next);
        if course.seen[next] || self.must_end || self.length >= bounds.longest {
            return None;
        }
        let way_home = (next ^ course.start).count_ones() as usize;
        let is_barred = !asked.allows(next)
            || course.stride.is_some_and(|most| way_home > most * (bounds.longest - self.length))
            || asked.one_way && changed & self.word != 0
            || asked.monotone && next.count_ones() + 2 <= self.most_ones
            || asked.beckett && self.clears_early(next)
            || asked.snake && self.touches(next, bounds.bits, course)
            || ones(changed).any(|bit| {
                self.is_too_soon(bit, asked.min_run)
                    || usize::from(self.flips[bit]) >= course.most_flips[bit]
            });
        if is_barred {
            return None;
        }
        let mut longer = Self {
            word: next,
            length: self.length + 1,
            must_end: asked.snake && way_home == 1 && self.length > 1,
            most_ones: self.most_ones.max(next.count_ones()),
            ..*self
        };
        for bit in ones(changed) {
            longer.changed_after[bit] = self.length as u16;
            longer.flips[bit] += 1;
        }
        Some(longer)
    }

    /// Whether the code may end here, as far as the wrap and the counts of flips can tell.
    pub(super) fn may_end(&self, task: &Task, start: usize) -> bool {
        let (asked, wrap) = (&task.demands, self.word ^ start);
        let is_cyclic = wrap.count_ones() == 1;
        if self.length < task.bounds.shortest || asked.cyclic && !is_cyclic {
            return false;
        }
        let with = |wrap: usize| {
            (0..task.bounds.bits).map(move |bit| usize::from(self.flips[bit]) + (wrap >> bit & 1))
        };
        let spread = |wrap| with(wrap).max().unwrap_or(0) - with(wrap).min().unwrap_or(0);
        let counted = if is_cyclic { wrap } else { 0 };
        !(ones(counted).any(|bit| self.is_too_soon(bit, asked.min_run))
            || asked.balanced && spread(counted) > 2
            || asked.single_track && spread(wrap) > 0
            || asked.flips.as_ref().is_some_and(|flips| with(counted).ne(flips.iter().copied())))
    }

    fn is_too_soon(&self, bit: usize, min_run: usize) -> bool {
        let latest = usize::from(self.changed_after[bit]);
        latest > 0 && self.length - latest < min_run
    }

    /// The ones of the start count as equally old, which is the most that a wrap can allow.
    fn clears_early(&self, next: usize) -> bool {
        let ages = |bits| ones(bits).map(|bit| self.changed_after[bit]);
        ages(self.word & !next).max().is_some_and(|gone| ages(self.word & next).any(|s| s < gone))
    }

    /// Whether `next` is beside a word other than this one and the start.
    fn touches(&self, next: usize, bits: usize, course: &Course) -> bool {
        neighbours(next, bits)
            .any(|word| course.seen[word] && word != self.word && word != course.start)
    }
}
