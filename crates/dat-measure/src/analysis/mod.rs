//! One object for each counter, which holds what is known of it and answers every question about it.
//!
//! This module has what the methods share: the tree, the diagrams, the tower and the [`Policy`]. The
//! questions are in the files around it, and in `dat-check`.

mod looks;
mod policy;
mod record;
mod solving;
mod subject;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::sync::{Arc, Mutex, OnceLock};

use dat_affine::AffineOrbit;
use dat_model::{CatchLimit, Counter, Dat, Limit, Limits, Natural, Result, Word, with_stack};
pub use looks::LOOK_WORK;
pub(crate) use policy::NEGLIGIBLE;
pub use policy::{Policy, Resumable, Status, UNLIMITED, method};
pub(crate) use record::TURN_OVER;
use record::with_remedy;
use solving::{Attempts, Solved};
pub use subject::Handle;
use subject::Subject;

use crate::lasso::Traced;

/// The work of one call on a probe.
pub const PROBE_WORK: u64 = 5;
/// The work of storing one node of a tree.
const NODE_WORK: u64 = 200;

/// What is known of a counter, and outlives an [`Analysis`] of it. Clones share it.
#[derive(Clone, Default)]
pub struct Knowledge {
    tree: Arc<OnceLock<Dat>>,
    pub(crate) orbit: Arc<OnceLock<Traced>>,
    /// An analysis takes these out while it works, so that no thread waits for another.
    solved: Arc<Mutex<Solved>>,
}

impl Knowledge {
    /// The tree, if it has been built.
    pub fn tree(&self) -> Option<&Dat> {
        self.tree.get()
    }
}

/// A counter, what is known of it, and the limits under which more may be found.
pub struct Analysis<'a> {
    subject: Subject<'a>,
    pub(crate) known: Knowledge,
    policy: Policy,
    solved: Solved,
    attempts: Attempts,
    pub(crate) algebra: OnceCell<Option<AffineOrbit>>,
}

impl<'a> Analysis<'a> {
    /// An analysis that knows nothing yet.
    pub fn new(counter: &'a dyn Counter, limits: &Limits) -> Self {
        Self::knowing(Box::new(counter), Knowledge::default(), limits)
    }

    /// An analysis that begins with `known`, which must be about `counter`, and adds to it.
    pub fn knowing(counter: Handle<'a>, known: Knowledge, limits: &Limits) -> Self {
        let solved = known.solved.try_lock().map(|mut solved| std::mem::take(&mut *solved));
        let mut analysis = Self {
            subject: Subject::new(counter, known.tree.clone()),
            solved: solved.unwrap_or_default(),
            known: known.clone(),
            policy: Policy::new(limits),
            attempts: Attempts::default(),
            algebra: OnceCell::new(),
        };
        analysis.set_limits(limits);
        analysis
    }

    /// Puts other limits on all further work.
    pub fn set_limits(&mut self, limits: &Limits) {
        self.policy.limits = limits.clone();
        self.solved.set_limits(limits);
    }

    /// The counter, with all that its construction claims.
    pub fn counter(&self) -> &(dyn Counter + 'a) {
        self.subject.counter()
    }

    /// The counter's step and start, for an engine. If that compiles it, the tree is kept.
    pub fn stepper(&self) -> &(dyn Counter + 'a) {
        &self.subject
    }

    /// The first word.
    pub fn start(&self) -> Word {
        self.subject.start()
    }

    /// The length that the construction claims, if `from` is known to be on its cycle.
    pub(crate) fn claimed_length_from(&self, from: &Word) -> Option<Natural> {
        let is_full = |length: &Natural| *length == Natural::ONE << from.bits();
        self.counter().length().filter(|length| is_full(length) || *from == self.counter().start())
    }

    /// The limits on all its work.
    pub fn limits(&self) -> &Limits {
        &self.policy.limits
    }

    /// The policy, through which a question gives its methods their turns.
    pub fn policy(&self) -> &Policy {
        &self.policy
    }

    /// Adds a line to the journal, if one is kept.
    pub fn note(&self, line: impl FnOnce() -> String) {
        if let Some(journal) = self.limits().journal() {
            journal.write(line);
        }
    }

    /// About the work of handing out one word.
    pub fn step_work(&self) -> u64 {
        let bits = self.counter().bits() as u64;
        match self.known_tree() {
            Some(_) => 2 * PROBE_WORK * (1 + bits.div_ceil(64)),
            None => PROBE_WORK * (bits + 12) * self.call_weight(),
        }
    }

    /// How many times dearer a step is than its calls on the probe show. A circuit has its gates too.
    pub(crate) fn call_weight(&self) -> u64 {
        let gates = self.counter().gates().filter(|_| self.known_tree().is_none());
        gates.map_or(1, |gates| 2 + (gates.gates().len() / (2 * gates.inputs())) as u64)
    }

    /// The tree, if it is at hand.
    pub fn known_tree(&self) -> Option<&Dat> {
        self.subject.as_tree()
    }

    /// The tree. Like all else here, it keeps to the policy's current turn.
    pub fn tree(&self) -> Result<&Dat> {
        self.tree_under(self.limits())
    }

    /// The tree, if it takes at most one of `parts` equal shares of the limits.
    pub fn quick_tree(&self, parts: u32) -> Result<Result<&Dat, Limit>> {
        let tree = self.tree_under(&self.limits().share(parts)).or_limit()?;
        if let Err(limit) = tree {
            self.note(|| {
                format!("the tree: not built with 1/{parts} of the limits: {}", with_remedy(limit))
            });
        }
        Ok(tree)
    }

    fn tree_under(&self, limits: &Limits) -> Result<&Dat> {
        if let Some(tree) = self.known_tree() {
            return Ok(tree);
        }
        let left = self.policy.left();
        let affordable = |each| if left == UNLIMITED { left } else { left / each };
        let work = limits.max_work.min(affordable(PROBE_WORK));
        let nodes = limits.max_nodes.min(affordable(NODE_WORK).try_into().unwrap_or(usize::MAX));
        let in_turn = limits.clone().with_max_work(work).with_max_nodes(nodes);
        let built = self.subject.build(&in_turn, &in_turn.for_parts()).catch(|limit| match limit {
            Limit::Work(_) => work < limits.max_work,
            Limit::Nodes(_) => nodes < limits.max_nodes,
            _ => false,
        });
        let tree = built?.map_err(|_| TURN_OVER)?;
        self.policy.spend(tree.node_count() as u64 * NODE_WORK);
        Ok(tree)
    }

    /// An analysis of the same step from another word. The claims of its counter are about the old start.
    pub(crate) fn starting_at(&self, start: &Word) -> Result<Analysis<'_>> {
        let tree =
            self.known_tree().map(|tree| tree.clone().with_start(start.clone())).transpose()?;
        let mut moved = Analysis::new(self.counter(), self.limits());
        moved.subject.move_to(start, tree);
        moved.solved = self.solved.starting_at(start);
        Ok(moved)
    }

    /// Asks about another counter, such as a factor of this one, within the current turn.
    pub(crate) fn ask_of<T: Send>(
        &self,
        other: &dyn Counter,
        ask: impl FnOnce(&Analysis<'_>) -> Result<T> + Send,
    ) -> Result<T> {
        let (limits, left) = (self.limits(), self.policy.left());
        // Factors may be nested deeply, and there may be a million of them.
        let (answer, work) = with_stack(|| {
            limits.check_time()?;
            let other = Box::new(Analysis::new(other, limits));
            Ok((other.policy.within(left, || ask(&other)), other.policy.spent()))
        })?;
        self.policy.spend(work);
        Ok(answer?.ok_or(TURN_OVER)?)
    }

    /// Runs `task`, which asks `other`, within the current turn of this analysis.
    pub(crate) fn lend<T>(
        &self,
        other: &Analysis<'_>,
        task: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let before = other.policy.spent();
        let answer = other.policy.within(self.policy.left(), task);
        self.policy.spend(other.policy.spent() - before);
        Ok(answer?.ok_or(TURN_OVER)?)
    }
}

impl Drop for Analysis<'_> {
    fn drop(&mut self) {
        if let Ok(mut kept) = self.known.solved.try_lock() {
            *kept = std::mem::take(&mut self.solved);
        }
    }
}
