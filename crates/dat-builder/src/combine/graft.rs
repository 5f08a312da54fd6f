//! Operations on explicit trees, as the joining and composite lemmas use them.

use dat_model::{Dat, DatBuilder, Limit, Limits, Node, NodeId, Result, Rule, Word};

/// Copies `tree` with its bits moved up by `shift` and `extra` rules in every leaf. Returns each node's copy.
pub(super) fn copy(
    builder: &mut DatBuilder,
    tree: &Dat,
    shift: usize,
    extra: &[Rule],
) -> Result<Vec<NodeId>> {
    let mut copies: Vec<NodeId> = Vec::with_capacity(tree.node_count());
    for (_, node) in tree.nodes() {
        copies.push(match node {
            Node::Read { bit, zero, one } => {
                builder.read(bit + shift, copies[zero.index()], copies[one.index()])?
            }
            Node::Leaf(rules) => {
                builder.leaf(shifted(rules, shift).chain(extra.iter().copied()))?
            }
        });
    }
    Ok(copies)
}

fn shifted(rules: &[Rule], shift: usize) -> impl Iterator<Item = Rule> {
    rules.iter().map(move |rule| Rule::new(rule.bit() + shift, rule.value()))
}

/// Reads `bit`, and goes to `matched` if it has `value`.
pub(super) fn branch(
    builder: &mut DatBuilder,
    (bit, value): (usize, bool),
    matched: NodeId,
    other: NodeId,
) -> Result<NodeId> {
    if value { builder.read(bit, other, matched) } else { builder.read(bit, matched, other) }
}

/// The tree that steps `fast`, reads whether it has arrived at its start, and if so steps `slow`.
pub(super) fn composite_tree(slow: Option<&Dat>, fast: &Dat, limits: &Limits) -> Result<Dat> {
    let shift = slow.map_or(0, Dat::bits);
    let mut builder = DatBuilder::new(shift + fast.bits(), limits)?;
    builder.allow_scraps(fast.node_count(), fast.rule_count());
    let copies = copy(&mut builder, fast, shift, &[])?;
    let mut splitter = Splitter {
        slow,
        fast,
        shift,
        copies,
        arrivals: Arrivals::of(fast),
        with_slow: vec![None; fast.node_count()],
        is_read: Word::zeros(fast.bits()),
        strays: Vec::new(),
        work: 0,
    };
    let root = splitter.rebuild(&mut builder, limits)?;
    let start = slow.map_or_else(|| fast.start().clone(), |slow| slow.start().below(fast.start()));
    Ok(slow.into_iter().chain([fast]).fold(builder.finish(root, start)?, Dat::resting_on))
}

/// A leaf can arrive at the start only if each of its rules sets a bit to its start value.
///
/// This sums up those leaves, so that a path which cannot end in an arrival is left early.
struct Arrivals {
    /// For each node, the most rules of such a leaf below it.
    most_rules: Vec<usize>,
    /// The bits that any of them sets.
    settable: Word,
}

impl Arrivals {
    fn of(tree: &Dat) -> Self {
        let mut arrivals = Self { most_rules: Vec::new(), settable: Word::zeros(tree.bits()) };
        for (_, node) in tree.nodes() {
            let most = match node {
                Node::Read { zero, one, .. } => {
                    arrivals.most_rules[zero.index()].max(arrivals.most_rules[one.index()])
                }
                Node::Leaf(rules)
                    if rules.iter().all(|rule| tree.start().get(rule.bit()) == rule.value()) =>
                {
                    rules.iter().for_each(|rule| arrivals.settable.set(rule.bit(), true));
                    rules.len()
                }
                Node::Leaf(_) => 0,
            };
            arrivals.most_rules.push(most);
        }
        arrivals
    }
}

/// Rebuilds the few paths of the fast tree that may arrive at its start, and shares all the others.
struct Splitter<'a> {
    slow: Option<&'a Dat>,
    fast: &'a Dat,
    shift: usize,
    copies: Vec<NodeId>,
    arrivals: Arrivals,
    /// For a leaf, the slow tree with that leaf's rules added.
    with_slow: Vec<Option<NodeId>>,
    /// The bits read on the current path, and those among them that differ from the start.
    is_read: Word,
    strays: Vec<usize>,
    work: u64,
}

enum Task {
    Enter(NodeId),
    /// Enters a child by the value of `bit` that the start word does not have.
    Stray {
        bit: usize,
        child: NodeId,
    },
    /// Joins the two results for the children of a read of `bit`.
    Join {
        bit: usize,
    },
}

impl Splitter<'_> {
    fn rebuild(&mut self, builder: &mut DatBuilder, limits: &Limits) -> Result<NodeId> {
        let (mut tasks, mut results) = (vec![Task::Enter(self.fast.root())], Vec::new());
        while let Some(task) = tasks.pop() {
            self.work += 1;
            if self.work > limits.max_work {
                return Err(Limit::Work(limits.max_work).into());
            }
            match task {
                Task::Enter(id) if !self.may_arrive(id) => results.push(self.copies[id.index()]),
                Task::Enter(id) => match self.fast.node(id) {
                    Node::Leaf(rules) => {
                        limits.check_time()?;
                        results.push(self.split_leaf(builder, id, rules)?);
                    }
                    Node::Read { bit, zero, one } => {
                        let (same, child) =
                            if self.fast.start().get(bit) { (one, zero) } else { (zero, one) };
                        self.is_read.set(bit, true);
                        tasks.extend([
                            Task::Join { bit },
                            Task::Stray { bit, child },
                            Task::Enter(same),
                        ]);
                    }
                },
                Task::Stray { bit, child } => {
                    self.strays.push(bit);
                    tasks.push(Task::Enter(child));
                }
                Task::Join { bit } => {
                    self.strays.pop();
                    self.is_read.set(bit, false);
                    let (strayed, same) =
                        results.pop().zip(results.pop()).expect("one result for each child");
                    results.push(branch(builder, self.at_start(bit), same, strayed)?);
                }
            }
        }
        Ok(results[0])
    }

    /// To arrive, some leaf below `id` must set every stray bit back to its start value.
    fn may_arrive(&self, id: NodeId) -> bool {
        self.arrivals.most_rules[id.index()] >= self.strays.len().max(1)
            && self.strays.last().is_none_or(|&bit| self.arrivals.settable.get(bit))
    }

    /// Reads the bits that are still unknown, and steps the slow tree too if all are as at the start.
    fn split_leaf(
        &mut self,
        builder: &mut DatBuilder,
        id: NodeId,
        rules: &[Rule],
    ) -> Result<NodeId> {
        let plain = self.copies[id.index()];
        let is_set = |bit: usize| rules.binary_search_by_key(&bit, |rule| rule.bit()).is_ok();
        if !self.strays.iter().all(|&bit| is_set(bit)) {
            return Ok(plain);
        }
        let arrived = match (self.slow, self.with_slow[id.index()]) {
            (None, _) => plain,
            (_, Some(grafted)) => grafted,
            (Some(slow), None) => {
                let extra: Vec<Rule> = shifted(rules, self.shift).collect();
                *self.with_slow[id.index()]
                    .insert(copy(builder, slow, 0, &extra)?[slow.root().index()])
            }
        };
        self.work += self.fast.bits() as u64;
        let mut unknown =
            (0..self.fast.bits()).rev().filter(|&bit| !self.is_read.get(bit) && !is_set(bit));
        unknown.try_fold(arrived, |rest, bit| branch(builder, self.at_start(bit), rest, plain))
    }

    /// Where a bit of the fast code lies in the whole word, and its value at the start.
    fn at_start(&self, bit: usize) -> (usize, bool) {
        (bit + self.shift, self.fast.start().get(bit))
    }
}
