//! The search itself, which remembers a cost or a lower bound for each set that it meets.
//!
//! It gives up with [`Limit::Work`] when its work is spent or its table is full.

use dat_model::{Limit, Limits, Result};
use dat_words::limbs::weight;
use rustc_hash::FxHashMap;

use super::set::Set;
use crate::cost::{Cost, Grown};
use crate::grow::{Fork, grow};
use crate::problem::{Problem, conflict};

/// The cost of a set that no tree of the allowed height serves. Several of them add up safely.
const IMPOSSIBLE: u64 = 1 << 60;

/// The search ends before its table takes more than about three times this.
const MAX_TABLE_BYTES: usize = 1 << 28;

/// The work of a look into the table, in operations on limbs.
const LOOKUP: usize = 12;

/// The work that a tie always gets: some hundredths of a second.
const TIE_WORK: u64 = 1 << 24;

/// What is minimised.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Nothing: any tree of the allowed height will do.
    Any,
    Reads,
    ReadsThenWrites,
}

impl Goal {
    /// `idle` counts the writes that change nothing.
    fn cost(self, reads: u64, idle: u64) -> u64 {
        match self {
            Self::Any => 0,
            Self::Reads => reads,
            Self::ReadsThenWrites => reads << 32 | idle,
        }
    }
}

/// Some steps, and the most reads that are left to each, if that is bounded.
type Key<const N: usize> = (Set<N>, Option<u16>);

#[derive(Clone, Copy)]
struct Known {
    /// The least cost if `is_exact`, and else a lower bound.
    cost: u64,
    is_exact: bool,
    /// The bit to read first, if the cost is exact and the set is no leaf.
    bit: u32,
}

struct Split<const N: usize> {
    sides: [Key<N>; 2],
    bounds: [u64; 2],
    bit: u32,
}

pub(super) struct Search<'a, const N: usize> {
    problem: &'a Problem<'a>,
    /// Each bit that matters, and the steps in whose word it is 1.
    columns: Vec<(u32, Set<N>)>,
    /// For each step, those with which it cannot share a leaf.
    conflicts: Vec<Set<N>>,
    goal: Goal,
    max_height: Option<u16>,
    table: FxHashMap<Key<N>, Known>,
    work: u64,
    max_work: u64,
}

impl<'a, const N: usize> Search<'a, N> {
    pub(super) fn new(problem: &'a Problem<'a>, max_work: u64) -> Result<Self> {
        let (list, steps) = (problem.list, 0..problem.list.len());
        let work = (list.len() * (list.len() * list.stride() + problem.bits.len())) as u64;
        if work > max_work {
            return Err(Limit::Work(max_work).into());
        }
        let those =
            |test: &dyn Fn(usize) -> bool| Set::of(steps.clone().filter(|&step| test(step)));
        let column = |&bit: &usize| (bit as u32, those(&|step| list.get(step, bit)));
        Ok(Self {
            problem,
            columns: problem.bits.iter().map(column).collect(),
            conflicts: steps.clone().map(|a| those(&|b| conflict(list, a, b))).collect(),
            goal: Goal::Any,
            max_height: None,
            table: FxHashMap::default(),
            work,
            max_work,
        })
    }

    /// Allows what follows only a little more work than has been spent.
    pub(super) fn hurry(&mut self) {
        self.max_work = self.max_work.min(self.work + self.work / 2 + TIE_WORK);
    }

    /// The best tree of at most `max_height`, if there is one, and it costs less than `rival`.
    pub(super) fn beat(
        &mut self,
        goal: Goal,
        max_height: Option<u64>,
        rival: Cost,
    ) -> Result<Option<Grown>> {
        (self.goal, self.max_height) = (goal, max_height.map(|height| height as u16));
        self.table.clear();
        let all = Set::of(0..self.problem.list.len());
        let idle = rival.writes.saturating_sub(self.changes(all));
        if goal == Goal::ReadsThenWrites && idle == 0 {
            return Ok(None);
        }
        let bound = goal.cost(rival.reads, idle).max(1);
        let is_better = self.solve((all, self.max_height), bound)? < bound;
        is_better.then(|| grow(self.problem, |fork| Ok(self.choose(fork)))).transpose()
    }

    fn choose(&self, fork: &Fork<'_>) -> usize {
        let set = Set::of(fork.steps.iter().map(|&step| step as usize));
        let height = self.max_height.map(|height| height - fork.depth as u16);
        self.table[&(set, height)].bit as usize
    }

    /// The least cost of `key` if that is below `bound`, and else a lower bound of at least `bound`.
    ///
    /// Each level of the recursion has a smaller set, so it is no deeper than the list is long.
    fn solve(&mut self, key: Key<N>, bound: u64) -> Result<u64> {
        let mut known = self.look_up(key)?;
        if known.is_exact || known.cost >= bound {
            return Ok(known.cost);
        }
        let here = self.goal.cost(key.0.len() as u64, 0);
        let (mut best, mut least) = (bound, IMPOSSIBLE);
        for Split { sides, bounds: [mut first, mut second], bit } in self.splits(key)? {
            if here + first + second < best {
                first = self.solve(sides[0], best - here - second)?;
            }
            if here + first + second < best {
                second = self.solve(sides[1], best - here - first)?;
            }
            least = least.min(here + first + second);
            if least < best {
                (best, known.is_exact, known.bit) = (least, true, bit);
            }
            if best <= known.cost {
                break;
            }
        }
        known.cost = least;
        self.table.insert(key, known);
        Ok(least)
    }

    /// The distinct ways to part `key`, the most promising first.
    fn splits(&mut self, (set, height): Key<N>) -> Result<Vec<Split<N>>> {
        self.spend(4 * N * self.columns.len())?;
        let parts = self
            .columns
            .iter()
            .map(|(bit, column)| (set.and(column).min(set.without(column)), *bit));
        let mut parts: Vec<(Set<N>, u32)> =
            parts.filter(|(part, _)| part.first().is_some()).collect();
        parts.sort_unstable();
        parts.dedup_by_key(|(part, _)| *part);
        let mut splits = Vec::with_capacity(parts.len());
        for (part, bit) in parts {
            let mut sides =
                [part, set.without(&part)].map(|side| (side, height.map(|height| height - 1)));
            sides.sort_by_key(|side| std::cmp::Reverse(side.0.len()));
            splits.push(Split {
                sides,
                bounds: [self.look_up(sides[0])?.cost, self.look_up(sides[1])?.cost],
                bit,
            });
        }
        splits.sort_by_cached_key(|split| {
            (split.bounds[0] + split.bounds[1], split.sides[0].0.len())
        });
        Ok(splits)
    }

    fn look_up(&mut self, key: Key<N>) -> Result<Known> {
        self.spend(LOOKUP + N)?;
        if let Some(&known) = self.table.get(&key) {
            return Ok(known);
        }
        self.spend(2 * LOOKUP + key.0.len() * N)?;
        let bytes = self.table.len() * size_of::<(Key<N>, Known)>();
        if bytes > MAX_TABLE_BYTES {
            return Err(Limit::Work(self.max_work).into());
        }
        if self.table.len() == self.table.capacity() {
            Limits::check_memory(3 * bytes)?;
        }
        let known = self.estimate(key)?;
        self.table.insert(key, known);
        Ok(known)
    }

    /// Steps that all conflict with each other need a leaf each, and so at least a balanced tree.
    /// The set is cut into such cliques, whose reads add up to a lower bound.
    fn estimate(&mut self, (set, height): Key<N>) -> Result<Known> {
        let (mut rest, mut reads, mut largest) = (set, 0, 0u64);
        while rest.first().is_some() {
            let (mut open, mut size) = (rest, 0u64);
            while let Some(step) = open.first() {
                open = open.and(&self.conflicts[step]);
                rest.remove(step);
                size += 1;
            }
            reads += (size * u64::from(size.ilog2()) + 2 * (size - (1 << size.ilog2()))).max(1);
            largest = largest.max(size);
        }
        let (cost, is_exact) = match height {
            _ if largest == 1 => (self.goal.cost(0, self.idle_writes(set)?), true),
            Some(height) if largest.next_power_of_two().ilog2() > height.into() => {
                (IMPOSSIBLE, true)
            }
            _ => (self.goal.cost(reads, 0), false),
        };
        Ok(Known { cost, is_exact, bit: 0 })
    }

    /// The writes that change nothing if `leaf` shares one set of rules, where the goal counts them.
    fn idle_writes(&mut self, leaf: Set<N>) -> Result<u64> {
        if self.goal != Goal::ReadsThenWrites {
            return Ok(0);
        }
        let list = self.problem.list;
        self.spend(2 * leaf.len() * list.stride())?;
        let changed = |at: usize| {
            leaf.members().fold(0, |limb, step| limb | list.limbs(step)[at] ^ list.next(step)[at])
        };
        Ok((leaf.len() * weight((0..list.stride()).map(changed))) as u64 - self.changes(leaf))
    }

    fn changes(&self, set: Set<N>) -> u64 {
        set.members().map(|step| weight(self.problem.list.change(step)) as u64).sum()
    }

    #[inline]
    fn spend(&mut self, work: usize) -> Result<()> {
        let (limits, before) = (self.problem.limits, self.work);
        self.work += work as u64;
        if self.work > self.max_work {
            return Err(Limit::Work(self.max_work).into());
        }
        if before >> 22 != self.work >> 22 {
            limits.tick("searching for a proof", self.work, Some(self.max_work))?;
        }
        Ok(())
    }
}
