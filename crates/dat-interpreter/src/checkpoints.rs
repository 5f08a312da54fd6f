//! The subtrees that checkpoints stand for, and the search for a checkpoint that is false.

use dat_model::{Counter, DatBuilder, Error, Limits, Node, NodeId, Result, Word};
use rustc_hash::FxHashMap;

use crate::Recorder;
use crate::agreement::{Comparison, follows};
use crate::recorder::fickle_step;

/// Checkpoints are forgotten when they take about this many machine words.
const MAX_REMEMBERED: usize = 1 << 26;
/// However wide the word is.
const MIN_SAMPLES: u64 = 64;

/// How hard a tree is compared with its procedure. No part of the API.
#[derive(Debug, Clone, Copy)]
pub struct Scrutiny {
    /// Every path is tried if they have no more reads than this in all.
    pub every_path: u64,
    /// Otherwise words with about this many bits in all are.
    pub sample: u64,
    /// Whether to compare them even if no checkpoint spared a path.
    pub always: bool,
}

impl Scrutiny {
    /// All paths of 16 bits, in about a second of Python.
    ///
    /// It does not depend on the limits, so that a tree is as sure whoever asked for it.
    pub(crate) const USUAL: Self = Self { every_path: 1 << 20, sample: 1 << 18, always: false };
}

/// The subtree that follows each key.
#[derive(Default)]
pub(crate) struct Checkpoints {
    subtrees: FxHashMap<Box<[usize]>, NodeId>,
    /// The machine words that `subtrees` takes.
    stored: usize,
}

impl Checkpoints {
    pub(crate) fn get(&self, key: &[usize]) -> Option<NodeId> {
        self.subtrees.get(key).copied()
    }

    pub(crate) fn insert(&mut self, key: Box<[usize]>, subtree: NodeId) {
        self.stored += key.len() + 8;
        if self.stored > MAX_REMEMBERED {
            *self = Self::default();
        }
        self.subtrees.insert(key, subtree);
    }

    /// Fails if the tree of `nodes` is seen to differ from the step. Returns whether that was a sample.
    pub(crate) fn check(
        &self,
        counter: &dyn Counter,
        (builder, nodes): (&DatBuilder, &[NodeId]),
        scrutiny: Scrutiny,
        limits: &Limits,
    ) -> Result<bool> {
        let nodes: Vec<Node<'_>> = nodes.iter().map(|&id| builder.node(id)).collect();
        let mut comparison = Comparison::new(counter, &nodes, limits);
        let is_sampled = comparison.reads() > scrutiny.every_path;
        let samples = (scrutiny.sample / counter.bits() as u64 / 3).max(MIN_SAMPLES);
        let wrong = match is_sampled {
            true => comparison.on_a_sample(samples)?,
            false => comparison.on_every_path()?,
        };
        wrong.map_or(Ok(is_sampled), |word| Err(self.blame(counter, builder, &word)))
    }

    /// Why the tree is wrong at `word`: the last key on its way whose subtree is not the rest of its step.
    pub(crate) fn blame(&self, counter: &dyn Counter, builder: &DatBuilder, word: &Word) -> Error {
        let mut step = Recorder::new(word.bits());
        let passed = match step.checkpoints(counter, word) {
            Ok(passed) => passed,
            Err(error) => return error,
        };
        let is_false = |(key, depth): &&(Vec<usize>, usize)| {
            let (node, rest) = (|id| builder.node(id), &step.reads()[*depth..]);
            self.get(key).is_some_and(|top| !follows(node(top), node, rest, step.rules()))
        };
        match passed.iter().rfind(is_false) {
            Some((key, _)) => false_checkpoint(format_args!(
                "the word {word} passes the key {}, and then reads or writes otherwise than \
                 another word with that key",
                counter.show_key(key)
            )),
            None if self.subtrees.is_empty() => fickle_step(step.reads()),
            None => false_checkpoint(format_args!(
                "at {word} its tree does not read and write as the step does"
            )),
        }
    }
}

pub(crate) fn false_checkpoint(evidence: std::fmt::Arguments<'_>) -> Error {
    Error::no(format!(
        "`checkpoint` is false: {evidence}. A key must hold all that the rest of the step uses, \
         even the earlier value of a bit that it flips"
    ))
}
