//! From a step procedure to its explicit tree.
//!
//! The procedure is run once for each leaf, depth first: a run replays the choices of the run
//! before up to the last fork that still has a side to try, and takes 0 at every new read.

use dat_model::{Counter, Dat, DatBuilder, Error, Limit, Limits, NodeId, Result, Word};
use fastrand::Rng;

use crate::agreement::follows;
use crate::checkpoints::{Checkpoints, Scrutiny, false_checkpoint};
use crate::recorder::{BitSource, Recorder, Trace, fickle_step, wrong_step};

const WORK_BETWEEN_TICKS: u64 = 1 << 20;
/// So many paths are run twice more at the end, since one run cannot show that a leaf varies.
const SPOT_CHECKS: usize = 8;

/// The explicit tree of `counter`, under its name, by the fastest way that the counter offers.
///
/// The limits on nodes and rules are about that tree, not about the parts that it is made from.
///
/// Forking calls the step once for each leaf that checkpoints do not spare, and 16 times more. A
/// step that writes no bit, or names one past its width, is an error. So is one that is seen to
/// do different things on the same bits: those 16 calls are a spot check, and no proof.
///
/// If checkpoints spared some leaves, the tree is then compared with the step: on every path if
/// those have 2^20 reads or fewer in all, and else on a sample. A false checkpoint is an
/// [`Error::No`] that names a word and the key.
pub fn compile(counter: &dyn Counter, limits: &Limits) -> Result<Dat> {
    compile_within(counter, limits, &limits.for_parts())
}

/// The same tree as [`compile`], by visiting every leaf and trusting no shortcut.
///
/// Compare the two in a test, to check a counter's own way to build its tree.
pub fn compile_by_forking(counter: &dyn Counter, limits: &Limits) -> Result<Dat> {
    Ok(fork(counter, Trust::Ignore, limits)?.with_name(counter.name()))
}

/// The tree of the step alone, with its checkpoints checked as `scrutiny` says. No part of the API.
pub fn compile_under(counter: &dyn Counter, scrutiny: Scrutiny, limits: &Limits) -> Result<Dat> {
    fork(counter, Trust::Check(scrutiny), limits)
}

/// A tree within `limits`. A counter that builds its own does so within `for_parts`.
pub(crate) fn compile_within(
    counter: &dyn Counter,
    limits: &Limits,
    for_parts: &Limits,
) -> Result<Dat> {
    let built = counter.as_tree().cloned().map(Ok).or_else(|| counter.build_tree(for_parts));
    let is_proved = counter.has_proved_checkpoints();
    let trust = if is_proved { Trust::Believe } else { Trust::Check(Scrutiny::USUAL) };
    let tree = limits.admit(built.unwrap_or_else(|| fork(counter, trust, limits)))?;
    Ok(tree.with_name(counter.name()))
}

/// What is made of checkpoints.
#[derive(Clone, Copy, Default)]
enum Trust {
    #[default]
    Ignore,
    Believe,
    Check(Scrutiny),
}

fn fork(counter: &dyn Counter, trust: Trust, limits: &Limits) -> Result<Dat> {
    let (mut builder, start) = (DatBuilder::new(counter.bits(), limits)?, counter.start());
    start.expect_bits(counter.bits())?;
    let mut recorder = Recorder::new(counter.bits());
    let mut search = Search { trust, rng: Rng::with_seed(0), ..Search::default() };
    let (mut runs, mut samples, mut next_tick) = (0u64, Vec::new(), WORK_BETWEEN_TICKS);
    let root = loop {
        let subtree = search.run(counter, &mut recorder, &mut builder)?;
        runs += 1;
        let root = search.backtrack(subtree, &mut builder)?;
        if runs.is_power_of_two() || root.is_some() {
            samples.push(recorder.trace());
        }
        if let Some(root) = root {
            break root;
        }
        if recorder.work() > limits.max_work {
            return Err(Limit::Work(limits.max_work).into());
        }
        if recorder.work() >= next_tick {
            limits.tick("compiling", recorder.work(), None)?;
            next_tick = recorder.work() + WORK_BETWEEN_TICKS;
        }
        // A step may be slow in ways that its work does not show.
        limits.check_time()?;
    };
    for sample in samples.iter().rev().cycle().take(SPOT_CHECKS) {
        (0..2).try_for_each(|_| repeat(sample, counter, &mut recorder))?;
    }
    let is_sampled = match trust {
        Trust::Check(scrutiny) if search.has_spared || scrutiny.always => {
            search.checkpoints.check(counter, (&builder, &search.nodes), scrutiny, limits)?
        }
        _ => false,
    };
    match builder.finish(root, start) {
        Err(error @ Error::InvalidNode { .. }) if search.has_spared => {
            Err(false_checkpoint(format_args!("if it is trusted, {error}")))
        }
        tree => Ok(tree?.resting_on_sample(is_sampled && search.has_spared)),
    }
}

/// Fails unless the step does the same again as it did `before`.
fn repeat(before: &Trace, counter: &dyn Counter, recorder: &mut Recorder) -> Result<()> {
    let mut values = before.reads.iter().map(|&(_, value)| value);
    recorder.record_from(counter, &mut |_| values.next().unwrap_or(false))?;
    if recorder.trace() == *before {
        return Ok(());
    }
    let agreed = before.reads.iter().zip(recorder.reads()).take_while(|(a, b)| a == b).count();
    Err(fickle_step(&before.reads[..agreed]))
}

/// A read on the current path. The path goes on to 1 once the subtree for 0 is done.
struct Fork {
    bit: usize,
    zero: Option<NodeId>,
}

#[derive(Default)]
struct Search {
    path: Vec<Fork>,
    /// How much of `path` the current run repeats.
    replayed: usize,
    /// The depth at which it first read another bit than the run before.
    strayed_at: Option<usize>,
    trust: Trust,
    /// The checkpoints on the path, with their depths, whose subtrees are not done yet.
    open: Vec<(usize, Box<[usize]>)>,
    checkpoints: Checkpoints,
    /// The subtree of a checkpoint met before. The rest of the run then only serves to check it.
    remembered: Option<NodeId>,
    /// The bits of that rest.
    rng: Rng,
    has_spared: bool,
    /// All nodes in their order, if they are to be checked.
    nodes: Vec<NodeId>,
}

impl Search {
    fn is_checking(&self) -> bool {
        matches!(self.trust, Trust::Check(_))
    }

    /// Runs the step along the path and on to its end. Returns what hangs there.
    fn run(
        &mut self,
        counter: &dyn Counter,
        recorder: &mut Recorder,
        builder: &mut DatBuilder,
    ) -> Result<NodeId> {
        self.replayed = self.path.len();
        recorder.record_from(counter, self)?;
        let (reads, rules) = (recorder.reads(), recorder.rules());
        let ended_at = (reads.len() < self.replayed).then_some(reads.len());
        if let Some(depth) = self.strayed_at.or(ended_at) {
            return Err(fickle_step(&reads[..depth]));
        }
        let Some(subtree) = self.remembered.take() else {
            if rules.is_empty() {
                return Err(wrong_step("writes nothing, and changes no bit after reading", reads));
            }
            return Ok(self.note(builder.leaf(rules.iter().copied())?));
        };
        self.has_spared = true;
        let node = |id| builder.node(id);
        if self.is_checking() && !follows(node(subtree), node, &reads[self.path.len()..], rules) {
            let mut word = Word::zeros(counter.bits());
            reads.iter().for_each(|&(bit, value)| word.set(bit, value));
            return Err(self.checkpoints.blame(counter, builder, &word));
        }
        Ok(subtree)
    }

    fn note(&mut self, node: NodeId) -> NodeId {
        if self.is_checking() && node.index() == self.nodes.len() {
            self.nodes.push(node);
        }
        node
    }

    /// Hangs `subtree` at the end of the path and moves to the next fork. Returns the root at the end.
    fn backtrack(
        &mut self,
        mut subtree: NodeId,
        builder: &mut DatBuilder,
    ) -> Result<Option<NodeId>> {
        loop {
            while let Some((_, key)) = self.open.pop_if(|(depth, _)| *depth == self.path.len()) {
                self.checkpoints.insert(key, subtree);
            }
            match self.path.pop() {
                None => return Ok(Some(subtree)),
                Some(Fork { bit, zero: Some(zero) }) => {
                    subtree = self.note(builder.read(bit, zero, subtree)?)
                }
                Some(Fork { bit, zero: None }) => {
                    self.path.push(Fork { bit, zero: Some(subtree) });
                    return Ok(None);
                }
            }
        }
    }
}

impl BitSource for Search {
    fn bit(&mut self, bit: usize, depth: usize) -> bool {
        if let Some(fork) = self.path.get(depth) {
            if fork.bit != bit {
                self.strayed_at.get_or_insert(depth);
            }
            return fork.zero.is_some();
        }
        if self.remembered.is_some() {
            return self.is_checking() && self.rng.bool();
        }
        self.path.push(Fork { bit, zero: None });
        false
    }

    fn checkpoint(&mut self, key: &[usize], depth: usize) {
        let is_new = depth >= self.replayed && self.remembered.is_none();
        if is_new && !matches!(self.trust, Trust::Ignore) {
            self.remembered = self.checkpoints.get(key);
            if self.remembered.is_none() {
                self.open.push((depth, key.into()));
            }
        }
    }
}
