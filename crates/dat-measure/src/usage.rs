//! Wear on each bit or cell, and the histogram of path lengths.

use std::collections::BTreeMap;
use std::time::Instant;

use dat_diagram::Tower;
use dat_interpreter::Recorder;
use dat_model::{Counter, Dat, Error, Limit, Limits, Meter, Natural, Node, Result, Rule, Word};

use crate::analysis::{Analysis, PROBE_WORK, Resumable, Status, UNLIMITED, method};
use crate::sums::{Dyadic, mean};
use crate::travel::HOPELESS_WORK;

/// Counts over one whole cycle. All are exact.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// For each bit or cell, the steps that read it.
    pub reads: Vec<Natural>,
    /// For each bit or cell, the steps that apply a rule to it.
    pub writes: Vec<Natural>,
    /// For each number of bits read that occurs, the steps that read that many.
    pub path_lengths: BTreeMap<usize, Natural>,
}

impl Usage {
    fn new(cells: usize) -> Self {
        let zeros = vec![Natural::ZERO; cells];
        Self { reads: zeros.clone(), writes: zeros, path_lengths: BTreeMap::new() }
    }

    /// Counts `steps` that end at a leaf with `rules`, after `depth` reads.
    fn count_leaf(&mut self, rules: &[Rule], depth: usize, cell: usize, steps: Natural) {
        for same_cell in rules.chunk_by(|a, b| a.bit() / cell == b.bit() / cell) {
            self.writes[same_cell[0].bit() / cell] += &steps;
        }
        *self.path_lengths.entry(depth).or_default() += steps;
    }
}

/// A turn of single steps has this many calls on the probe, which shows what the rest would take.
const SLICE_CALLS: u64 = 1 << 22;
/// The counts of a sum over the tree are as wide as the word, so nodes times bits must stay below this.
const MAX_COUNT_BITS: u64 = 1 << 32;

/// How the cycle uses each bit. It is an [`Error::No`] if the start never returns.
pub fn usage(counter: &dyn Counter, limits: &Limits) -> Result<Usage> {
    usage_by_cell(counter, 1, limits)
}

/// How the cycle uses each cell of `cell` bits, from bit 0 up. The last cell may be narrower.
///
/// A step counts once for a cell, however many of its bits it reads or writes.
pub fn usage_by_cell(counter: &dyn Counter, cell: usize, limits: &Limits) -> Result<Usage> {
    Analysis::new(counter, limits).usage(cell)
}

impl Analysis<'_> {
    /// The same as [`usage_by_cell`].
    pub fn usage(&self, cell: usize) -> Result<Usage> {
        expect_cell(cell)?;
        let length = self.orbit()??;
        let is_full = length == Natural::ONE << self.counter().bits();
        let mut counts = StepCounts::new(self, cell, length.try_into().unwrap_or(u64::MAX));
        let mut sum = method(
            if is_full { "sum over the tree" } else { "tower" },
            |usage: &mut Option<Usage>, _| {
                let tree = match self.tree() {
                    // A step that is wrong for some other word has no tree, but can still be followed.
                    Err(error) if error.limit().is_none() && !is_full => return Ok(Status::NoUse),
                    tree => tree?,
                };
                *usage = Some(match is_full {
                    true => of_all_words(tree, cell, self.limits())?,
                    false => self.ask_tower(|tower| of_tower(tower, tree, cell))?,
                });
                Ok(Status::Finished)
            },
        );
        self.policy().answer("the use of each bit", &mut [&mut counts, &mut sum])
    }
}

/// Fails unless `cell` is a width that a cell can have.
#[doc(hidden)]
pub fn expect_cell(cell: usize) -> Result<()> {
    if cell == 0 {
        Err(Error::invalid("`cell=0` is no width: a cell has at least 1 bit"))
    } else {
        Ok(())
    }
}

/// The counts from taking the steps one by one.
struct StepCounts<'a, 'c> {
    analysis: &'a Analysis<'c>,
    recorder: Recorder,
    word: Word,
    cell_of: Vec<usize>,
    done: u64,
    length: u64,
    /// For each cell, its count and the last step that was counted.
    reads: Vec<(u64, u64)>,
    writes: Vec<(u64, u64)>,
    path_lengths: Vec<u64>,
}

impl<'a, 'c> StepCounts<'a, 'c> {
    fn new(analysis: &'a Analysis<'c>, cell: usize, length: u64) -> Self {
        let bits = analysis.counter().bits();
        let cells = vec![(0, 0); bits.div_ceil(cell)];
        Self {
            analysis,
            recorder: Recorder::new(bits),
            word: analysis.start(),
            cell_of: (0..bits).map(|bit| bit / cell).collect(),
            done: 0,
            length,
            reads: cells.clone(),
            writes: cells,
            path_lengths: vec![0; bits + 1],
        }
    }

    /// Counts one step, and returns its calls on the probe.
    fn step(&mut self) -> u64 {
        let before = self.recorder.work();
        self.recorder.step(self.analysis.stepper(), &mut self.word);
        self.done += 1;
        let count = |(count, last): &mut (u64, u64)| {
            *count += u64::from(std::mem::replace(last, self.done) != self.done);
        };
        let (reads, rules) = (self.recorder.reads(), self.recorder.rules());
        reads.iter().for_each(|&(bit, _)| count(&mut self.reads[self.cell_of[bit]]));
        rules.iter().for_each(|rule| count(&mut self.writes[self.cell_of[rule.bit()]]));
        self.path_lengths[reads.len()] += 1;
        1 + self.recorder.work() - before
    }

    fn usage(&self) -> Usage {
        let widen = |counts: &[(u64, u64)]| counts.iter().map(|&(count, _)| count.into()).collect();
        let occurring = self.path_lengths.iter().enumerate().filter(|&(_, &steps)| steps > 0);
        let path_lengths = occurring.map(|(reads, &steps)| (reads, steps.into())).collect();
        Usage { reads: widen(&self.reads), writes: widen(&self.writes), path_lengths }
    }
}

impl Resumable<Option<Usage>> for StepCounts<'_, '_> {
    fn name(&self) -> &'static str {
        "single steps"
    }

    fn resume(&mut self, usage: &mut Option<Usage>, budget: u64) -> Result<Status> {
        let (limits, policy) = (self.analysis.limits(), self.analysis.policy());
        let (mut meter, began, before) = (Meter::lenient(limits), Instant::now(), self.done);
        let mut calls = 0;
        while self.done < self.length && calls < SLICE_CALLS {
            let step_calls = self.step();
            calls += step_calls;
            meter.tick(step_calls, "counting", self.done, Some(self.length))?;
        }
        policy.spend(calls * PROBE_WORK);
        *usage = (self.done == self.length).then(|| self.usage());
        let slices_left = (self.length - self.done) as f64 / (self.done - before) as f64;
        let work_left = (slices_left * (calls * PROBE_WORK) as f64) as u64;
        if budget == UNLIMITED {
            limits.check_forecast(slices_left * began.elapsed().as_secs_f64())?;
        }
        if work_left > HOPELESS_WORK {
            Err(Limit::Other {
                what: "on the work that single steps are forecast to take",
                max: HOPELESS_WORK,
            })?;
        }
        Ok(Status::Within(work_left))
    }
}

/// Pours the cycle in at the root, and counts the words at each node.
fn of_tower(tower: &Tower, tree: &Dat, cell: usize) -> Result<Usage> {
    let diagram = tower.diagram();
    let mut usage = Usage::new(tree.bits().div_ceil(cell));
    let mut reading = vec![diagram.none(); usage.reads.len()];
    diagram.pour(tree, tower.words(), |node, depth, words| {
        match node {
            // No step reads a bit twice, but it may a cell.
            Node::Read { bit, .. } if cell == 1 => usage.reads[bit] += diagram.count(words)?,
            Node::Read { bit, .. } => {
                reading[bit / cell] = diagram.or(&reading[bit / cell], words)?
            }
            Node::Leaf(rules) => usage.count_leaf(rules, depth, cell, diagram.count(words)?),
        }
        Ok(())
    })?;
    for (reads, words) in usage.reads.iter_mut().zip(&reading) {
        *reads += diagram.count(words)?;
    }
    Ok(usage)
}

/// Pours all words in at the root, and halves them at each read.
fn of_all_words(tree: &Dat, cell: usize, limits: &Limits) -> Result<Usage> {
    let bits = tree.bits();
    if tree.node_count() as u64 * bits as u64 > MAX_COUNT_BITS {
        let what = "nodes times bits for counting each bit's use";
        return Err(Limit::Other { what, max: MAX_COUNT_BITS }.into());
    }
    let (mut usage, mut meter) = (Usage::new(bits.div_ceil(cell)), Meter::new(limits));
    let mut words_by_depth = vec![BTreeMap::<usize, Natural>::new(); tree.node_count()];
    words_by_depth[tree.root().index()].insert(0, Natural::ONE << bits);
    let sum_work = 8 + bits as u64 / 64;
    for (id, node) in tree.nodes().rev() {
        for (depth, words) in std::mem::take(&mut words_by_depth[id.index()]) {
            match node {
                Node::Read { bit, zero, one } => {
                    meter.spend(4 * sum_work)?;
                    for child in [zero, one] {
                        *words_by_depth[child.index()].entry(depth + 1).or_default() += &words >> 1;
                    }
                    usage.reads[bit / cell] += words;
                }
                Node::Leaf(rules) => {
                    meter.spend(rules.len() as u64 * sum_work)?;
                    usage.count_leaf(rules, depth, cell, words);
                }
            }
        }
    }
    // That has counted a step once for each bit of a cell that it reads.
    for (index, reads) in usage.reads.iter_mut().enumerate().filter(|_| cell > 1) {
        let share = |bit, zero: &Dyadic, one: &Dyadic| {
            if bit / cell == index { Dyadic::whole(1) } else { zero.mean_with(one, 0) }
        };
        *reads = mean(tree, &mut meter, |_| 0, share)?.total(bits);
    }
    Ok(usage)
}

#[cfg(test)]
mod tests {
    use dat_testkit::{orbit, random_cycle, random_tree};

    use super::*;
    use crate::sums::over_cycle;

    fn plain_usage(tree: &Dat, words: &[Word], cell: usize) -> Usage {
        let mut usage = Usage::new(tree.bits().div_ceil(cell));
        for word in words {
            let path: Vec<Node<'_>> = tree.path(word).map(|id| tree.node(id)).collect();
            for index in 0..usage.reads.len() {
                let is_in = |bit: usize| bit / cell == index;
                let reads = |node: &Node<'_>| matches!(node, Node::Read { bit, .. } if is_in(*bit));
                let writes = |node: &Node<'_>| matches!(node, Node::Leaf(rules) if rules.iter().any(|rule| is_in(rule.bit())));
                usage.reads[index] += u8::from(path.iter().any(reads));
                usage.writes[index] += u8::from(path.iter().any(writes));
            }
            *usage.path_lengths.entry(path.len() - 1).or_default() += 1u8;
        }
        usage
    }

    #[test]
    fn every_way_of_counting_agrees_with_a_plain_count() {
        let limits = Limits::default();
        for seed in 0..150 {
            let (bits, cell) = (3 + seed as usize % 5, 1 + seed as usize % 4);
            let tree = match seed % 3 {
                0 => random_cycle(seed, bits, 2.max((1 << bits) - seed as usize % 7)),
                _ => random_tree(seed, bits),
            };
            let all: Vec<Word> = (0..1 << bits).map(|word| Word::from_u64(bits, word)).collect();
            assert_eq!(of_all_words(&tree, cell, &limits).unwrap(), plain_usage(&tree, &all, cell));

            let (words, entry) = orbit(&tree);
            let (tower, plain) =
                (Tower::new(&tree, &limits).unwrap(), plain_usage(&tree, &words, cell));
            assert_eq!(of_tower(&tower, &tree, cell).unwrap(), plain);
            assert_eq!(usage_by_cell(&tree, cell, &limits).ok(), (entry == 0).then_some(plain));

            let mut totals = crate::totals::Totals::default();
            let costs = words.iter().map(|word| dat_testkit::cost(&tree, word));
            costs.for_each(|(reads, writes)| totals.count_step(reads, writes));
            assert_eq!(over_cycle(&tower, &tree, &limits).unwrap(), totals);
        }
    }
}
