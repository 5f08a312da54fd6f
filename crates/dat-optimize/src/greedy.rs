//! The heuristic for long lists of wide words: a guide chooses near the root, and `subcubes` below.

use std::hash::{Hash, Hasher};

use dat_model::{Dat, Error, Meter, Node, Result};
use dat_words::limbs::{ones, weight};
use rustc_hash::FxHasher;

use crate::cost::Objective;
use crate::forced::Forced;
use crate::grow::Fork;
use crate::problem::{MAX_EXACT_BITS, Problem};
use crate::subcubes::{self, Subcubes};

/// The cells of `subcubes` that one tree may use in all: about half a second.
const EXACT_CELLS: usize = 30_000_000;

/// A guide looks at this many steps and bits of a node.
const SAMPLE: usize = 512;

#[derive(Clone, Copy)]
pub(crate) enum Guide<'a> {
    /// The bit that most steps must read in any case. Entropy breaks ties.
    Forced(&'a Forced),
    /// The bit that tells most about which rules apply.
    Entropy,
    /// The next read of this tree that tells something. No step then reads more than it did.
    Tree(&'a Dat),
}

pub(crate) struct Greedy<'a> {
    problem: &'a Problem<'a>,
    guide: Guide<'a>,
    objective: Objective,
    /// The table of the subtree that is being grown, and where its steps end.
    exact: Option<(Subcubes<'a>, usize)>,
    /// n·log n for each count in a sample.
    n_log_n: Vec<f32>,
    meter: Meter<'a>,
}

impl<'a> Greedy<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, guide: Guide<'a>, objective: Objective) -> Self {
        let n_log_n = (0..=SAMPLE).map(|n| n as f32 * (n.max(1) as f32).log2()).collect();
        Self { problem, guide, objective, exact: None, n_log_n, meter: Meter::new(problem.limits) }
    }

    pub(crate) fn choose(&mut self, fork: &Fork<'_>) -> Result<usize> {
        if let Some((table, end)) = &self.exact
            && fork.range.end <= *end
        {
            return Ok(table.choose(fork));
        }
        if let Guide::Forced(forced) = self.guide
            && let Some(bit) = forced_for_all(forced, fork)
        {
            return Ok(bit);
        }
        if self.can_solve(fork) {
            let [inputs, outputs] = [fork.varying, fork.changed]
                .map(|limbs| ones(limbs.iter().copied()).collect::<Vec<_>>());
            self.exact = None;
            let table =
                Subcubes::solve(self.problem, fork.steps, &inputs, &outputs, self.objective)?;
            return Ok(self.exact.insert((table, fork.range.end)).0.choose(fork));
        }
        match self.guide {
            Guide::Forced(forced) => Ok(self.most_forced(forced, fork)),
            Guide::Entropy => Ok(self.most_telling(fork)),
            Guide::Tree(tree) => self.next_read(tree, fork),
        }
    }

    /// Whether the fork's share of the cells, by its number of steps, is enough to solve it.
    fn can_solve(&self, fork: &Fork<'_>) -> bool {
        let inputs = weight(fork.varying.iter().copied());
        let share = (EXACT_CELLS / self.problem.list.len()).clamp(6, 1000) * fork.steps.len();
        inputs <= MAX_EXACT_BITS
            && 3usize.pow(inputs as u32) <= share
            && weight(fork.changed.iter().copied()) <= subcubes::MAX_OUTPUTS
    }

    fn most_forced(&self, forced: &Forced, fork: &Fork<'_>) -> usize {
        let steps = sample(fork.steps);
        let needs = |step: u32| {
            ones(forced.of(step).iter().zip(fork.varying).map(|(forced, varying)| forced & varying))
        };
        let mut needed: Vec<usize> = steps.iter().flat_map(|&step| needs(step)).collect();
        needed.sort_unstable();
        let runs = needed.chunk_by(|a, b| a == b);
        match runs.clone().map(<[usize]>::len).max() {
            None => self.most_telling(fork),
            Some(most) => {
                let tied: Vec<usize> =
                    runs.filter(|run| run.len() == most).map(|run| run[0]).collect();
                if tied.len() == 1 { tied[0] } else { self.least_entropy(&steps, &sample(&tied)) }
            }
        }
    }

    fn most_telling(&self, fork: &Fork<'_>) -> usize {
        let bits: Vec<usize> = ones(fork.varying.iter().copied()).collect();
        if fork.steps.len() == 2 {
            bits[0]
        } else {
            self.least_entropy(&sample(fork.steps), &sample(&bits))
        }
    }

    /// The one of `bits` that leaves the least doubt about the rules that `steps` need.
    fn least_entropy(&self, steps: &[u32], bits: &[usize]) -> usize {
        let list = self.problem.list;
        let rules_of = |step: usize| {
            let mut hasher = FxHasher::default();
            list.change(step)
                .zip(list.next(step))
                .for_each(|(change, next)| (change, change & next).hash(&mut hasher));
            hasher.finish()
        };
        let mut by_rules: Vec<(u64, usize)> =
            steps.iter().map(|&step| (rules_of(step as usize), step as usize)).collect();
        by_rules.sort_unstable();
        let spread = |ones: usize, all: usize| self.n_log_n[ones] + self.n_log_n[all - ones];
        let scores = bits.iter().map(|&bit| {
            let (mut all_ones, mut settled) = (0, 0.0);
            for class in by_rules.chunk_by(|a, b| a.0 == b.0) {
                let ones = class.iter().filter(|&&(_, step)| list.get(step, bit)).count();
                all_ones += ones;
                settled += spread(ones, class.len());
            }
            // Rounding lets the more even split win what is a tie but for the last digits.
            (
                ((spread(all_ones, steps.len()) - settled) * 16.0).round() as i64,
                all_ones.abs_diff(steps.len() - all_ones),
                bit,
            )
        });
        scores.min().expect("distinct words differ in some bit").2
    }

    /// All steps of the fork take one path through `tree`, down to its first bit in which they differ.
    fn next_read(&mut self, tree: &Dat, fork: &Fork<'_>) -> Result<usize> {
        let Problem { list, mask, .. } = self.problem;
        let word = list.word(fork.steps[0] as usize);
        let is_copy = |bit: usize| mask[bit / 64] >> (bit % 64) & 1 == 0;
        let differs = |bit: usize| {
            fork.steps.iter().any(|&step| list.get(step as usize, bit) != word.get(bit))
        };
        let read = |id| if let Node::Read { bit, .. } = tree.node(id) { Some(bit) } else { None };
        for bit in tree.path(&word).filter_map(read) {
            self.meter.spend(if is_copy(bit) { fork.steps.len() as u64 } else { 1 })?;
            if fork.varies(bit) || is_copy(bit) && differs(bit) {
                return Ok(bit);
            }
        }
        Err(Error::invalid("the given tree does not step through the list"))
    }
}

/// A bit that every step must read. Reading it first loses nothing.
fn forced_for_all(forced: &Forced, fork: &Fork<'_>) -> Option<usize> {
    let common = fork.varying.iter().enumerate().map(|(at, &varying)| {
        let narrow = |common: u64, &step: &u32| {
            Some(common & forced.of(step)[at]).filter(|&common| common != 0)
        };
        fork.steps.iter().try_fold(varying, narrow).unwrap_or(0)
    });
    ones(common).next()
}

/// All of `items` if they are few, or else one from each of [`SAMPLE`] equal parts.
fn sample<T: Copy>(items: &[T]) -> Vec<T> {
    if items.len() <= SAMPLE {
        return items.to_vec();
    }
    // A fixed place in each part would keep time with the code's low bits.
    let jitter = |part: usize| {
        ((part as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % (items.len() / SAMPLE)
    };
    (0..SAMPLE).map(|part| items[part * items.len() / SAMPLE + jitter(part)]).collect()
}
