//! Stride tables: gather several bits at once, and look up where they lead.

mod batch;
mod build;
mod gather;

use std::sync::OnceLock;

use batch::{Batch, Shortlist};
pub(super) use gather::Gather;
use gather::Job;

use super::Tally;
use super::program::{Program, can_reach};

/// Where some reads lead: the index of a [`Target`], whether it is a leaf, and how many reads it took.
#[derive(Clone, Copy, Default)]
struct Entry(u32);

impl Entry {
    fn new(target: usize, is_leaf: bool, reads: usize) -> Self {
        Self((target as u32) << 8 | u32::from(is_leaf) << 7 | reads as u32)
    }

    #[inline(always)]
    fn target(self) -> usize {
        (self.0 >> 8) as usize
    }

    #[inline(always)]
    fn is_leaf(self) -> bool {
        self.0 & 0x80 != 0
    }

    #[inline(always)]
    fn reads(self) -> usize {
        (self.0 & 0x7f) as usize
    }
}

/// A table, a leaf, or a node too rare for a table. One shape for all lets a batch run without branches.
#[derive(Clone, Copy)]
struct Target {
    /// The bits that index the table, or 0 if there is none.
    mask: u64,
    /// The window becomes `window & keep | set`, which is no change except at a leaf.
    keep: u64,
    set: u64,
    /// The table's first entry, or the node to go on from.
    base: u32,
    writes: u32,
}

pub(super) struct Strides {
    /// The root is the first, and so is its table.
    targets: Vec<Target>,
    entries: Vec<Entry>,
    gather: Gather,
    /// Made for the first batch.
    shortlist: OnceLock<Shortlist>,
}

impl Strides {
    /// Takes `steps` steps, or fewer if one arrives at a stop.
    pub(super) fn advance(
        &self,
        program: &Program,
        limbs: &mut [u64],
        steps: u64,
        stops: &[Vec<u64>],
    ) -> Tally {
        self.gather.run(Advance { strides: self, program, limbs, steps, stops })
    }

    /// Puts the window into each of `windows` in turn, stepping after each. For words of one limb.
    pub(super) fn fill(&self, program: &Program, window: &mut u64, windows: &mut [u64]) {
        self.gather.run(Fill { strides: self, program, window, windows });
    }

    /// Steps each of `words` once. For words of one limb.
    pub(super) fn step_batch(&self, program: &Program, words: &mut [u64]) {
        if self.targets[0].mask == 0 {
            return words.iter_mut().for_each(|word| *word = program.successor(*word));
        }
        self.gather.run(Batch { strides: self, program, words });
    }

    /// One step of the word whose window is `window`. `limbs[0]` is scratch space.
    #[inline(always)]
    fn step(
        &self,
        program: &Program,
        window: &mut u64,
        limbs: &mut [u64],
        gather: impl Fn(u64, u64) -> usize,
    ) -> (usize, usize) {
        let (mut target, mut reads) = (&self.targets[0], 0);
        while target.mask != 0 {
            let entry = self.entries[target.base as usize + gather(*window, target.mask)];
            reads += entry.reads();
            target = &self.targets[entry.target()];
            if entry.is_leaf() {
                *window = *window & target.keep | target.set;
                return (reads, target.writes as usize);
            }
        }
        limbs[0] = *window;
        let (more_reads, writes) = program.finish_step(target.base, limbs);
        *window = limbs[0];
        (reads + more_reads, writes)
    }
}

struct Advance<'a> {
    strides: &'a Strides,
    program: &'a Program,
    limbs: &'a mut [u64],
    steps: u64,
    stops: &'a [Vec<u64>],
}

impl Job for Advance<'_> {
    type Output = Tally;

    #[inline(always)]
    fn run(self, gather: impl Fn(u64, u64) -> usize + Copy) -> Tally {
        let (mut tally, mut window) = (Tally::default(), self.limbs[0]);
        while tally.steps < self.steps {
            let (reads, writes) = self.strides.step(self.program, &mut window, self.limbs, gather);
            tally.count_step(reads, writes);
            self.limbs[0] = window;
            if can_reach(self.limbs, 0, self.stops) {
                break;
            }
        }
        tally
    }
}

struct Fill<'a> {
    strides: &'a Strides,
    program: &'a Program,
    window: &'a mut u64,
    windows: &'a mut [u64],
}

impl Job for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, gather: impl Fn(u64, u64) -> usize + Copy) {
        let mut window = *self.window;
        for slot in self.windows {
            *slot = window;
            self.strides.step(self.program, &mut window, &mut [0], gather);
        }
        *self.window = window;
    }
}
