//! Growing a tree from the root, given a way to choose each node's bit.

use std::ops::Range;

use dat_model::{DatBuilder, Limits, Meter, NodeId, Result, Rule};
use dat_words::limbs::ones;

use crate::cost::{Cost, Grown};
use crate::problem::Problem;

/// The steps that reach a node, and cannot share a leaf.
pub(crate) struct Fork<'a> {
    pub(crate) steps: &'a [u32],
    /// Where they are among all steps. A subtree's forks follow it, within its range.
    pub(crate) range: Range<usize>,
    /// The reads above the node.
    pub(crate) depth: usize,
    /// Of the bits that matter: those in which their words differ, and those that one of them changes.
    pub(crate) varying: &'a [u64],
    pub(crate) changed: &'a [u64],
}

impl Fork<'_> {
    pub(crate) fn varies(&self, bit: usize) -> bool {
        self.varying[bit / 64] >> (bit % 64) & 1 == 1
    }
}

enum Task {
    Grow {
        range: Range<usize>,
        depth: usize,
    },
    /// Reads this bit above the last two subtrees.
    Join(usize),
}

/// The tree in which each fork reads the bit that `choose` gives, which must be one that varies.
pub(crate) fn grow(
    problem: &Problem<'_>,
    mut choose: impl FnMut(&Fork<'_>) -> Result<usize>,
) -> Result<Grown> {
    let list = problem.list;
    let mut builder = DatBuilder::new(list.bits(), problem.limits)?;
    Limits::check_memory(2 * size_of::<u32>() * list.len())?;
    let mut order: Vec<u32> = (0..list.len() as u32).collect();
    let (mut survey, mut spare) = (Survey::default(), Vec::new());
    let (mut cost, mut meter) = (Cost::default(), Meter::new(problem.limits));
    let (mut tasks, mut subtrees) =
        (vec![Task::Grow { range: 0..list.len(), depth: 0 }], Vec::<NodeId>::new());
    while let Some(task) = tasks.pop() {
        let (range, depth) = match task {
            Task::Grow { range, depth } => (range, depth),
            Task::Join(bit) => {
                let (one, zero) =
                    subtrees.pop().zip(subtrees.pop()).expect("both sides were grown");
                subtrees.push(builder.read(bit, zero, one)?);
                continue;
            }
        };
        let work = (range.len() * list.stride()) as u64;
        meter.tick(work, "growing a tree", range.start as u64, Some(list.len() as u64))?;
        let steps = &mut order[range.clone()];
        if survey.fits_one_leaf(problem, steps) {
            let (rules, count) = (survey.rules(problem, steps[0]), steps.len() as u64);
            subtrees.push(builder.leaf(rules.inspect(|_| cost.writes += count))?);
            cost.reads += count * depth as u64;
            cost.height = cost.height.max(depth as u64);
            continue;
        }
        let (varying, changed) = survey.of_bits_that_matter(problem);
        let bit = choose(&Fork { steps, range: range.clone(), depth, varying, changed })?;
        let middle =
            range.start + partition(steps, &mut spare, |step| list.get(step as usize, bit));
        let side = |range| Task::Grow { range, depth: depth + 1 };
        tasks.extend([Task::Join(bit), side(middle..range.end), side(range.start..middle)]);
    }
    Ok(Grown { tree: builder.finish(subtrees[0], list.word(0))?, cost })
}

/// Moves the steps with a 0 to the front and counts them. The order is kept, which the cache likes.
fn partition(steps: &mut [u32], ones: &mut Vec<u32>, is_one: impl Fn(u32) -> bool) -> usize {
    ones.resize(ones.len().max(steps.len()), 0);
    let mut zeros = 0;
    for at in 0..steps.len() {
        let step = steps[at];
        (steps[zeros], ones[at - zeros]) = (step, step);
        zeros += usize::from(!is_one(step));
    }
    let rest = &mut steps[zeros..];
    rest.copy_from_slice(&ones[..rest.len()]);
    zeros
}

/// Bits, as limbs: where some words differ, where one of them changes, where their successors differ.
#[derive(Default)]
struct Survey {
    varying: Vec<u64>,
    changed: Vec<u64>,
    unequal: Vec<u64>,
}

impl Survey {
    /// Surveys `steps`, and says whether one set of rules serves them all.
    fn fits_one_leaf(&mut self, problem: &Problem<'_>, steps: &[u32]) -> bool {
        let (list, Self { varying, changed, unequal }) = (problem.list, self);
        for limbs in [&mut *varying, changed, unequal] {
            limbs.clear();
            limbs.resize(list.stride(), 0);
        }
        let (first, first_next) = (list.limbs(steps[0] as usize), list.next(steps[0] as usize));
        for &step in steps {
            let (word, next) = (list.limbs(step as usize), list.next(step as usize));
            for at in 0..word.len() {
                varying[at] |= word[at] ^ first[at];
                changed[at] |= word[at] ^ next[at];
                unequal[at] |= next[at] ^ first_next[at];
            }
        }
        changed.iter().zip(unequal).all(|(changed, unequal)| changed & *unequal == 0)
    }

    /// The fewest rules for the surveyed steps, of which `step` is one.
    fn rules(&self, problem: &Problem<'_>, step: u32) -> impl Iterator<Item = Rule> {
        let (list, next) = (problem.list, problem.list.after(step as usize));
        // A list of one word changes nothing, but a leaf needs a rule.
        let bits = ones(self.changed.iter().copied()).chain((list.len() == 1).then_some(0));
        bits.map(move |bit| Rule::new(bit, list.get(next, bit)))
    }

    fn of_bits_that_matter(&mut self, problem: &Problem<'_>) -> (&[u64], &[u64]) {
        for limbs in [&mut self.varying, &mut self.changed] {
            limbs.iter_mut().zip(&problem.mask).for_each(|(limb, mask)| *limb &= mask);
        }
        (&self.varying, &self.changed)
    }
}
