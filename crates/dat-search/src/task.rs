//! A question that has been checked, in the form that both methods work from.

use std::ops::RangeInclusive;

use dat_model::text::counted;
use dat_model::{Error, Result};

use crate::demands::Demands;
use crate::problem::Bounds;
use crate::{Goal, Problem, Question};

#[derive(Debug, Clone)]
pub(crate) struct Task {
    pub(crate) bounds: Bounds,
    pub(crate) demands: Demands,
    /// Whether there can be words off the cycle, and the tree must lead them into it.
    pub(crate) recovers: bool,
    pub(crate) total_reads: Option<usize>,
    pub(crate) goal: Option<Goal>,
}

impl From<Bounds> for Task {
    fn from(bounds: Bounds) -> Self {
        Self { bounds, demands: Demands::default(), recovers: false, total_reads: None, goal: None }
    }
}

impl Task {
    pub(crate) fn new(question: &Question) -> Result<Self> {
        refuse_contradictions(question)?;
        let given = question.words.as_ref().map(|words| words.len() as u64);
        let problem = Problem { length: given.or(question.problem.length), ..question.problem };
        let any_length = (question.goal == Some(Goal::GreatestLength)).then_some(1);
        // Dropping a bit keeps a cycle and its reads, but not what else may be asked.
        let may_narrow = question.requirements().iter().all(|&name| name == "distinct")
            && question.min_run.is_none()
            && question.flips.is_none()
            && question.words.is_none()
            && !question.path;
        let bounds = problem.bounds(question.min_length.or(any_length), may_narrow)?;
        let most_reads = (bounds.longest * bounds.reads) as u64;
        Ok(Self {
            bounds: Bounds { path: question.path, ..bounds },
            demands: Demands::of(question)?,
            recovers: question.require_recovery && !bounds.is_full(),
            total_reads: question.total_reads.filter(|&most| most < most_reads).map(|n| n as usize),
            goal: question.goal,
        })
    }

    pub(crate) fn counts_reads(&self) -> bool {
        self.total_reads.is_some() || self.goal == Some(Goal::LeastAverage)
    }

    /// Whether the tree limits the code. One that may read every bit can take any steps.
    pub(crate) fn has_tree(&self) -> bool {
        self.bounds.reads < self.bounds.bits || self.counts_reads()
    }

    /// Whether every step but the wrap changes one bit.
    pub(crate) fn is_gray(&self) -> bool {
        self.demands.gray || self.bounds.writes == 1
    }

    /// Whether the wrap does too, in a code of more than one word.
    pub(crate) fn is_gray_cycle(&self) -> bool {
        self.is_gray() && (self.demands.cyclic || self.bounds.writes == 1 && !self.bounds.path)
    }

    /// By how much the flips of two bits may differ. A single track changes all equally often.
    pub(crate) fn spread(&self) -> Option<usize> {
        if self.bounds.reductions && self.demands.single_track && self.is_gray_cycle() {
            return Some(0);
        }
        self.demands.balanced.then_some(2)
    }

    /// What the flips of every bit are a multiple of. In a Gray cycle each change is undone.
    pub(crate) fn flip_unit(&self) -> usize {
        if self.is_gray_cycle() { 2 } else { 1 }
    }

    /// How often `bit` can change, if that is limited.
    pub(crate) fn flip_range(&self, bit: usize) -> Option<RangeInclusive<usize>> {
        if let Some(flips) = &self.demands.flips {
            return Some(flips[bit]..=flips[bit]);
        }
        let (Bounds { bits, writes, shortest, longest, .. }, unit) =
            (self.bounds, self.flip_unit());
        // The flips of all bits add up to a total, and each of the others is within the spread.
        let slack = self.spread()? / unit * (bits - 1);
        let least_total = (shortest - 1).div_ceil(unit);
        let most_total = longest * if self.is_gray() { 1 } else { writes } / unit;
        let least = least_total.saturating_sub(slack).div_ceil(bits);
        Some(unit * least..=unit * ((most_total + slack) / bits))
    }

    /// Whether any cycle of one length within the bounds will do.
    pub(crate) fn is_plain(&self) -> bool {
        let Bounds { shortest, longest, path, .. } = self.bounds;
        self.demands.is_empty()
            && !(self.recovers || path)
            && self.total_reads.is_none()
            && shortest == longest
    }

    /// Asks for a code that is nearer the goal than one of `length` words and `total_reads`.
    ///
    /// Returns false if there is no such goal, or nothing can be nearer.
    pub(crate) fn ask_for_better(&mut self, length: usize, total_reads: usize) -> bool {
        match self.goal {
            Some(Goal::GreatestLength) if length < self.bounds.longest => {
                self.bounds.shortest = self.bounds.shortest.max(length + 1);
            }
            Some(Goal::LeastAverage) if total_reads > 0 => {
                let most = self.total_reads.unwrap_or(usize::MAX);
                self.total_reads = Some(most.min(total_reads - 1));
            }
            _ => return false,
        }
        true
    }
}

fn refuse_contradictions(question: &Question) -> Result<()> {
    let Question { problem, words, min_length, goal, .. } = question;
    let refuse = |message: &str| Err(Error::invalid(message));
    if let Some(words) = words {
        let (count, width) = (counted(words.len(), "word"), counted(words.bits(), "bit"));
        if words.bits() != problem.bits {
            return refuse(&format!("the given words have {width}, but `bits={}`", problem.bits));
        }
        if let Some(length) = problem.length.filter(|&length| length != words.len() as u64) {
            return refuse(&format!("`words=…` has {count}, but `length={length}`"));
        }
    }
    if min_length.is_some() && (problem.length.is_some() || words.is_some()) {
        return refuse("`min_length=…` cannot be used with `length=…` or `words=…`, which fix it");
    }
    if *goal == Some(Goal::GreatestLength) && problem.length.is_some() {
        return refuse("`maximize=length` cannot be used with `length=…`; `min_length=…` can");
    }
    if *goal == Some(Goal::LeastAverage) && min_length.is_some() {
        return refuse("`minimize=average` needs one length: give `length=…` for `min_length=…`");
    }
    if question.path && question.require_recovery {
        return refuse("a path has no cycle to return to, so it cannot require recovers");
    }
    Ok(())
}
