//! A tree's step, and the algebra of sets of words under it.

use std::collections::BTreeMap;

use biodivine_lib_bdd::{BddPointer, op_function};
use dat_model::gates::Gates;
use dat_model::{Dat, Limits, Natural, Node, Result, Word};

use crate::algebra::Algebra;
use crate::budget::{Budget, unless_spent};
use crate::contest::Contest;
use crate::order::Order;
use crate::predicate::{Predicate, Time, place_of};
use crate::relation::Relation;

/// The first try of an order may spend this on each node and each bit, which is ample for a good one.
const FIRST_WORK: u64 = 256;

/// A set of words. It has a meaning only for the [`Diagram`] that made it. Cloning shares it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Set(pub(crate) Predicate);

impl Set {
    /// Whether it has no word.
    pub fn is_empty(&self) -> bool {
        self.0.is_false()
    }

    /// The nodes that test a bit.
    pub fn node_count(&self) -> usize {
        self.0.branches().count()
    }
}

/// A counter's step on decision diagrams. Any operation can fail with a limit.
///
/// A clone shares the nodes, and counts its own work.
#[derive(Debug, Clone)]
pub struct Diagram {
    start: Word,
    pub(crate) algebra: Algebra,
    pub(crate) order: Order,
    pub(crate) step: Relation,
}

impl Diagram {
    /// The diagram of `step`, which gives every word one next word.
    pub(crate) fn from_step(algebra: Algebra, order: Order, step: Relation, start: Word) -> Self {
        Self { start, algebra, order, step }
    }

    /// The step of `tree`, in the best of a few orders.
    pub fn new(tree: &Dat, limits: &Limits) -> Result<Self> {
        Self::with_budget(tree, Budget::new(limits, u64::MAX))
    }

    /// The same, or `None` if it takes more than `work`. What is left of that stays the allowance.
    pub fn within(tree: &Dat, limits: &Limits, work: u64) -> Result<Option<Self>> {
        unless_spent(Self::with_budget(tree, Budget::new(limits, work)))
    }

    fn with_budget(tree: &Dat, budget: Budget) -> Result<Self> {
        let algebra = Algebra::new(tree.bits(), budget)?;
        algebra.budget.spend(tree.node_count() as u64)?;
        let first_work = FIRST_WORK * (tree.node_count() + tree.bits()) as u64;
        let contest = Contest { first_work, patience: 2, margin: 1 };
        let build = |order: &Order| algebra.step_of(tree, order);
        let (order, step) = contest.run(Order::candidates(tree)?, &algebra.budget, build)?;
        Ok(Self::from_step(algebra, order, step, tree.start().clone()))
    }

    /// The width of a word.
    pub fn bits(&self) -> usize {
        self.start.bits()
    }

    /// The word from which a tower on this step begins.
    pub fn start(&self) -> &Word {
        &self.start
    }

    /// The same step, with another start.
    #[must_use]
    pub fn with_start(self, start: Word) -> Self {
        Self { start, ..self }
    }

    /// Puts other limits on all further work.
    pub fn set_limits(&mut self, limits: &Limits) {
        self.algebra.budget.limits = limits.clone();
    }

    /// The nodes of the step.
    pub fn node_count(&self) -> usize {
        self.step.size()
    }

    /// The bits, from the root of each diagram down.
    pub fn order(&self) -> &[usize] {
        self.order.bits()
    }

    /// The work spent so far. It is the same on every machine.
    pub fn work(&self) -> u64 {
        self.algebra.budget.work()
    }

    /// Lets operations spend `work` from now on, and fail after that.
    pub fn allow(&self, work: u64) {
        self.algebra.budget.allow(work);
    }

    /// The result of `task`, or `None` if it takes more than `work`. Afterwards there is no allowance to keep to.
    pub fn attempt<T>(&self, work: u64, task: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        self.allow(work);
        let result = task();
        self.allow(u64::MAX);
        unless_spent(result)
    }

    /// Every word.
    pub fn all(&self) -> Set {
        Set(self.algebra.constant(true))
    }

    /// No word.
    pub fn none(&self) -> Set {
        Set(self.algebra.constant(false))
    }

    /// Only `word`.
    pub fn word(&self, word: &Word) -> Set {
        let literal = |&bit| (self.order.variable(bit, Time::Now), word.get(bit));
        Set(self.algebra.cube(self.order().iter().map(literal)))
    }

    /// The words in which `bit` has `value`.
    pub fn bit(&self, bit: usize, value: bool) -> Set {
        Set(self.algebra.cube([(self.order.variable(bit, Time::Now), value)].into_iter()))
    }

    /// The words that are not in `set`.
    pub fn not(&self, set: &Set) -> Set {
        Set(self.algebra.not(&set.0))
    }

    /// The words in both.
    pub fn and(&self, a: &Set, b: &Set) -> Result<Set> {
        self.algebra.and(&a.0, &b.0).map(Set)
    }

    /// The words in either.
    pub fn or(&self, a: &Set, b: &Set) -> Result<Set> {
        self.algebra.or(&a.0, &b.0).map(Set)
    }

    /// The words in just one.
    pub fn xor(&self, a: &Set, b: &Set) -> Result<Set> {
        self.algebra.combine(&a.0, &b.0, op_function::xor).map(Set)
    }

    /// The words of `a` that are not in `b`.
    pub fn minus(&self, a: &Set, b: &Set) -> Result<Set> {
        self.algebra.minus(&a.0, &b.0).map(Set)
    }

    /// The words that are in `set` once `bit` is given `value`.
    pub fn given(&self, set: &Set, bit: usize, value: bool) -> Result<Set> {
        self.algebra.given(&set.0, &[(self.order.variable(bit, Time::Now), value)]).map(Set)
    }

    /// The words of `set`, each with the bits of `mask` inverted.
    pub fn inverted(&self, set: &Set, mask: &Word) -> Result<Set> {
        let inverted = self.algebra.rebuild(&set.0, |draft, node, [zero, one]| {
            let children = if mask.get(self.bit_of(set, node)) { [one, zero] } else { [zero, one] };
            draft.branch(set.0.var_of(node), children)
        });
        inverted.map(Set)
    }

    /// The words one step after those of `set`.
    pub fn image(&self, set: &Set) -> Result<Set> {
        self.algebra.image(&self.step, &set.0).map(Set)
    }

    /// The words whose step leads into `set`.
    pub fn preimage(&self, set: &Set) -> Result<Set> {
        self.algebra.preimage(&self.step, &set.0).map(Set)
    }

    /// For each bit, the words whose step changes it.
    pub fn toggles(&self) -> Result<Vec<Set>> {
        let toggle = |bit| self.xor(&self.preimage(&self.bit(bit, true))?, &self.bit(bit, true));
        (0..self.bits()).map(toggle).collect()
    }

    /// The words from which `tree` steps elsewhere than this does.
    pub fn parting_from_tree(&self, tree: &Dat) -> Result<Set> {
        self.parting_from(&self.algebra.step_of(tree, &self.order)?)
    }

    /// The same for a step that is `gates`.
    pub fn parting_from_gates(&self, gates: &Gates) -> Result<Set> {
        let outputs = self.algebra.outputs_of(gates, &self.order)?;
        self.parting_from(&self.algebra.relation_of(&outputs, &self.order, |_| false)?)
    }

    fn parting_from(&self, step: &Relation) -> Result<Set> {
        let agreeing =
            self.algebra.product(&self.step, step, |variable| Time::of(variable) == Time::Next)?;
        Ok(self.not(&Set(agreeing)))
    }

    /// The number of words in `set`.
    pub fn count(&self, set: &Set) -> Result<Natural> {
        let function = &set.0;
        self.algebra.budget.spend((function.size() * (1 + self.bits() / 64)) as u64)?;
        let place = |node| place_of(function.var_of(node));
        let mut counts = vec![Natural::ZERO, Natural::ONE];
        for node in function.branches() {
            let [zero, one] = (function.children(node))
                .map(|child| &counts[child.to_index()] << (place(child) - place(node) - 1));
            counts.push(zero + one);
        }
        let root = function.root_pointer();
        Ok(&counts[root.to_index()] << place(root))
    }

    /// Whether `word` is in `set`.
    pub fn contains(&self, set: &Set, word: &Word) -> bool {
        let mut node = set.0.root_pointer();
        while !node.is_terminal() {
            node = set.0.children(node)[usize::from(word.get(self.bit_of(set, node)))];
        }
        node.is_one()
    }

    /// Some word of `set`.
    pub fn pick(&self, set: &Set) -> Option<Word> {
        let (mut node, mut word) = (set.0.root_pointer(), Word::zeros(self.bits()));
        while !node.is_terminal() {
            let value = set.0.low_link_of(node).is_zero();
            word.set(self.bit_of(set, node), value);
            node = set.0.children(node)[usize::from(value)];
        }
        node.is_one().then_some(word)
    }

    /// Pours `set` in at the root of `tree`, and hands `visit` the words that pass each node.
    ///
    /// They come apart by the number of reads before the node, and never as an empty set.
    pub fn pour(
        &self,
        tree: &Dat,
        set: &Set,
        mut visit: impl FnMut(Node<'_>, usize, &Set) -> Result<()>,
    ) -> Result<()> {
        let mut waiting = BTreeMap::from([((tree.root(), 0), set.clone())]);
        while let Some(((id, depth), words)) = waiting.pop_last() {
            if words.is_empty() {
                continue;
            }
            visit(tree.node(id), depth, &words)?;
            if let Node::Read { bit, zero, one } = tree.node(id) {
                for (child, value) in [(zero, false), (one, true)] {
                    let arriving = self.and(&words, &self.bit(bit, value))?;
                    let there = waiting.entry((child, depth + 1)).or_insert_with(|| self.none());
                    *there = self.or(there, &arriving)?;
                }
            }
        }
        Ok(())
    }

    pub(crate) fn follow(&self, relation: &Relation, word: &Word) -> Result<Option<Word>> {
        self.algebra.follow(relation, word, &self.order)
    }

    /// The bit that a node of `set` tests.
    pub(crate) fn bit_of(&self, set: &Set, node: BddPointer) -> usize {
        self.order()[place_of(set.0.var_of(node))]
    }
}
