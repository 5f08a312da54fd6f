//! The costs of a run of steps.

use std::ops::AddAssign;

/// The exact costs of a run of steps.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The steps taken.
    pub steps: u64,
    /// The reads of all of them.
    pub reads: u128,
    /// The rules applied in all of them.
    pub writes: u128,
    /// The most reads in one step.
    pub worst_reads: usize,
    /// The most rules applied in one step.
    pub worst_writes: usize,
}

impl Tally {
    #[doc(hidden)]
    #[inline]
    pub fn count_step(&mut self, reads: usize, writes: usize) {
        *self += Self {
            steps: 1,
            reads: reads as u128,
            writes: writes as u128,
            worst_reads: reads,
            worst_writes: writes,
        };
    }
}

impl AddAssign for Tally {
    #[inline]
    fn add_assign(&mut self, later: Self) {
        self.steps += later.steps;
        self.reads += later.reads;
        self.writes += later.writes;
        self.worst_reads = self.worst_reads.max(later.worst_reads);
        self.worst_writes = self.worst_writes.max(later.worst_writes);
    }
}
