//! A small tree, unfolded into `if` and `else`.

use dat_model::{Dat, Node, NodeId, Rule};

use crate::printer::Printer;

/// More tests than this are no longer read by anyone. It also bounds the recursion here.
const MAX_READS: usize = 127;
/// The most reads and rules together, enough for a 64-bit binary counter.
const MAX_SIZE: usize = 2500;
/// Unfolding may make a tree at most this many times larger than it is stored.
const MAX_GROWTH: usize = 4;

#[derive(PartialEq)]
pub(crate) enum Branch<'a> {
    Leaf(&'a [Rule]),
    /// A read that decides nothing.
    IdleRead {
        bit: usize,
        then: Box<Self>,
    },
    /// `then` is the smaller side, so that chains become `else if` and nesting stays shallow.
    Fork {
        bit: usize,
        value: bool,
        then: Box<Self>,
        otherwise: Box<Self>,
    },
}

/// What becomes of a read whose two sides are alike.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum IdleReads {
    Keep,
    Drop,
}

/// How a language spells branches.
pub(crate) trait Syntax {
    /// What follows `if`, to test that `bit` has `value`.
    fn condition(&self, bit: usize, value: bool) -> String;

    fn leaf(&self, out: &mut Printer, rules: &[Rule]);

    /// Only a language in which a read has an effect needs to print it.
    fn idle_read(&self, _out: &mut Printer, _bit: usize) {}
}

impl<'a> Branch<'a> {
    /// The unfolded tree, if it is small.
    pub(crate) fn unfold(tree: &'a Dat, idle_reads: IdleReads) -> Option<Self> {
        let stored: usize = tree.nodes().map(|(_, node)| size(node)).sum();
        let size_left = MAX_SIZE.min(stored.saturating_mul(MAX_GROWTH));
        Unfolder { tree, idle_reads, reads_left: MAX_READS, size_left }.unfold(tree.root())
    }

    /// Whether two arms that follow each other in a chain of `else if` do the same.
    pub(crate) fn has_twin_arms(&self) -> bool {
        let Self::Fork { then, otherwise, .. } = self else { return false };
        matches!(&**otherwise, Self::Fork { then: next, .. } if next == then)
            || then.has_twin_arms()
            || otherwise.has_twin_arms()
    }

    pub(crate) fn print<S: Syntax>(&self, out: &mut Printer, syntax: &S) {
        match self {
            Self::Leaf(rules) => syntax.leaf(out, rules),
            Self::IdleRead { bit, then } => {
                syntax.idle_read(out, *bit);
                then.print(out, syntax);
            }
            Self::Fork { .. } => {
                let (mut rest, mut lead) = (self, "");
                while let Self::Fork { bit, value, then, otherwise } = rest {
                    out.line(format_args!("{lead}if {} {{", syntax.condition(*bit, *value)));
                    out.indented(|out| then.print(out, syntax));
                    (rest, lead) = (otherwise, "} else ");
                }
                out.block("} else {", "}", |out| rest.print(out, syntax));
            }
        }
    }

    /// The tests and the writes.
    pub(crate) fn statements(&self) -> usize {
        match self {
            Self::Leaf(rules) => rules.len(),
            Self::IdleRead { then, .. } => 1 + then.statements(),
            Self::Fork { then, otherwise, .. } => 1 + then.statements() + otherwise.statements(),
        }
    }

    fn forks(&self) -> usize {
        match self {
            Self::Leaf(_) => 0,
            Self::IdleRead { then, .. } => then.forks(),
            Self::Fork { then, otherwise, .. } => 1 + then.forks() + otherwise.forks(),
        }
    }
}

/// The bits that `rules` clear and set, with their value, if they are so many that masks read better.
pub(crate) fn masks(rules: &[Rule]) -> Option<impl Iterator<Item = (u64, bool)>> {
    let masks = [false, true].into_iter().filter_map(|value| {
        let rules = rules.iter().filter(|rule| rule.value() == value);
        Some((rules.map(|rule| 1 << rule.bit()).reduce(|mask, bit| mask | bit)?, value))
    });
    (rules.len() > 3).then_some(masks)
}

fn size(node: Node) -> usize {
    if let Node::Leaf(rules) = node { rules.len() } else { 1 }
}

struct Unfolder<'a> {
    tree: &'a Dat,
    idle_reads: IdleReads,
    reads_left: usize,
    size_left: usize,
}

impl<'a> Unfolder<'a> {
    fn unfold(&mut self, id: NodeId) -> Option<Branch<'a>> {
        let node = self.tree.node(id);
        self.size_left = self.size_left.checked_sub(size(node))?;
        let (bit, zero, one) = match node {
            Node::Leaf(rules) => return Some(Branch::Leaf(rules)),
            Node::Read { bit, zero, one } => (bit, zero, one),
        };
        self.reads_left = self.reads_left.checked_sub(1)?;
        let on_zero = self.unfold(zero)?;
        let on_one = if one == zero { None } else { Some(self.unfold(one)?) };
        Some(match on_one.filter(|on_one| *on_one != on_zero) {
            None if self.idle_reads == IdleReads::Drop => on_zero,
            None => Branch::IdleRead { bit, then: Box::new(on_zero) },
            Some(on_one) => {
                let value = on_one.forks() < on_zero.forks();
                let (then, otherwise) = if value { (on_one, on_zero) } else { (on_zero, on_one) };
                Branch::Fork { bit, value, then: Box::new(then), otherwise: Box::new(otherwise) }
            }
        })
    }
}
