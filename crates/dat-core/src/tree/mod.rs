//! The explicit tree.

mod builder;
mod node;
mod read_once;
mod shape;

use std::sync::Arc;

pub use builder::DatBuilder;
use node::Store;
pub use node::{Node, NodeId, Rule};

use crate::{Result, Word};

/// A Decision Assignment Tree and its start word.
///
/// Equal subtrees are stored once, children come before their parents, and every node is reachable.
/// A value is always valid: it comes from a [`DatBuilder`] or a file, and both check it.
/// Cloning shares the nodes.
#[derive(Debug, Clone)]
pub struct Dat {
    store: Arc<Store>,
    start: Word,
    name: Option<String>,
    rests_on_sample: bool,
}

impl Dat {
    /// The width of a word.
    #[inline]
    pub fn bits(&self) -> usize {
        self.start.bits()
    }

    /// The word at step 0.
    pub fn start(&self) -> &Word {
        &self.start
    }

    /// Free text that names the tree.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The same tree under another name.
    #[must_use]
    pub fn with_name(self, name: Option<String>) -> Self {
        Self { name, ..self }
    }

    /// The same tree from another start word.
    pub fn with_start(self, start: Word) -> Result<Self> {
        start.expect_bits(self.bits())?;
        Ok(Self { start, ..self })
    }

    /// Whether it was compiled through checkpoints that only a sample of paths has checked.
    #[doc(hidden)]
    pub fn rests_on_sample(&self) -> bool {
        self.rests_on_sample
    }

    /// The same tree, which also rests on a sample if `is_sampled`.
    #[doc(hidden)]
    #[must_use]
    pub fn resting_on_sample(self, is_sampled: bool) -> Self {
        Self { rests_on_sample: self.rests_on_sample || is_sampled, ..self }
    }

    /// The same tree, no surer than the `part` that it was made from.
    #[doc(hidden)]
    #[must_use]
    pub fn resting_on(self, part: &Self) -> Self {
        self.resting_on_sample(part.rests_on_sample)
    }

    /// The node at which every step begins. It is the last one.
    #[inline]
    pub fn root(&self) -> NodeId {
        NodeId::new(self.store.len() - 1)
    }

    /// One node. Panics if `id` is past the end of this tree.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        self.store.get(id)
    }

    /// The stored nodes, children before parents.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = (NodeId, Node<'_>)> + ExactSizeIterator {
        self.store.iter()
    }

    /// The number of stored nodes.
    pub fn node_count(&self) -> usize {
        self.store.len()
    }

    /// The rules of all stored leaves, which [`Limits::max_rules`](crate::Limits::max_rules) bounds.
    #[doc(hidden)]
    pub fn rule_count(&self) -> usize {
        self.store.rule_count()
    }

    /// The nodes that `word` passes, from the root to its leaf. Panics if it is too narrow.
    pub fn path<'a>(&'a self, word: &'a Word) -> impl Iterator<Item = NodeId> + 'a {
        std::iter::successors(Some(self.root()), |&at| match self.node(at) {
            Node::Read { bit, zero, one } => Some(if word.get(bit) { one } else { zero }),
            Node::Leaf(_) => None,
        })
    }

    /// The number of reads in the step from `word`, and its rules. Panics if it is too narrow.
    #[doc(hidden)]
    #[inline]
    pub fn reads_and_rules(&self, word: &Word) -> (usize, &[Rule]) {
        let (reads, leaf) = self.path(word).enumerate().last().expect("a path has a leaf");
        let Node::Leaf(rules) = self.node(leaf) else { unreachable!("a path ends at a leaf") };
        (reads, rules)
    }

    /// The word after `word`, by following nodes one by one. Panics if it is too narrow.
    pub fn successor(&self, word: &Word) -> Word {
        let mut next = word.clone();
        let (_, rules) = self.reads_and_rules(word);
        rules.iter().for_each(|rule| next.set(rule.bit(), rule.value()));
        next
    }
}

/// Trees are equal if they unfold to the same tree and start alike, whatever their names and indices.
impl PartialEq for Dat {
    fn eq(&self, other: &Self) -> bool {
        if self.start != other.start || self.node_count() != other.node_count() {
            return false;
        }
        // Neither side stores a subtree twice, so each node can have only one partner.
        let mut partners = vec![None; self.node_count()];
        let mut pending = vec![(self.root(), other.root())];
        while let Some((mine, theirs)) = pending.pop() {
            match (partners[mine.index()].replace(theirs), self.node(mine), other.node(theirs)) {
                (Some(partner), ..) if partner == theirs => {}
                (None, Node::Leaf(a), Node::Leaf(b)) if a == b => {}
                (None, Node::Read { bit, zero, one }, Node::Read { bit: b, zero: z, one: o })
                    if bit == b =>
                {
                    pending.extend([(zero, z), (one, o)]);
                }
                _ => return false,
            }
        }
        true
    }
}

impl Eq for Dat {}
