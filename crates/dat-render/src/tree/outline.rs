//! Which nodes a drawing holds, and the edges between them.

use std::collections::HashMap;

use dat_model::{Dat, Node, NodeId, Word};

use super::options::TreeOptions;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Read,
    Leaf,
    /// A read that stands for its whole subtree.
    Fold,
}

/// One drawn node.
pub(super) struct Shape {
    pub(super) node: NodeId,
    pub(super) kind: Kind,
    pub(super) depth: usize,
    /// Whether the chosen word comes here.
    pub(super) lit: bool,
    /// For a read, its edges for 0 and for 1.
    pub(super) branches: Option<[Branch; 2]>,
}

/// One drawn edge, between two shapes by their numbers.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) parent: usize,
    pub(super) child: usize,
    /// What was read.
    pub(super) value: bool,
    pub(super) lit: bool,
}

pub(super) struct Outline {
    /// Level by level, from the root.
    pub(super) shapes: Vec<Shape>,
    /// The levels of reads that are drawn, if there is a limit.
    pub(super) depth: Option<usize>,
}

impl Outline {
    /// Gives up as soon as there are more than `max_shapes`, however large the unfolded tree is.
    pub(super) fn new(tree: &Dat, options: &TreeOptions, max_shapes: usize) -> Option<Self> {
        let fitting = options.max_leaves.and_then(|max| fitting_depth(tree, max.min(max_shapes)));
        let deepest = options.depth.into_iter().chain(fitting).min();
        let shape = |node, depth| {
            let kind = match tree.node(node) {
                Node::Leaf(_) => Kind::Leaf,
                Node::Read { .. } if Some(depth) == deepest => Kind::Fold,
                Node::Read { .. } => Kind::Read,
            };
            Shape { node, kind, depth, lit: false, branches: None }
        };
        let (mut shapes, mut parent) = (vec![shape(tree.root(), 0)], 0);
        let mut drawn_at = HashMap::new();
        while let Some(&Shape { node, kind, depth, .. }) = shapes.get(parent) {
            if let (Kind::Read, Node::Read { zero, one, .. }) = (kind, tree.node(node)) {
                let branches = [(false, zero), (true, one)].map(|(value, node)| {
                    let new = shapes.len();
                    let child =
                        if options.shared { *drawn_at.entry(node).or_insert(new) } else { new };
                    shapes.extend((child == new).then(|| shape(node, depth + 1)));
                    Branch { parent, child, value, lit: false }
                });
                shapes[parent].branches = Some(branches);
            }
            if shapes.len() > max_shapes {
                return None;
            }
            parent += 1;
        }
        if let Some(word) = &options.word {
            light(&mut shapes, tree, word);
        }
        Some(Self { shapes, depth: deepest })
    }

    /// The shapes of one kind, each after its number.
    pub(super) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = (usize, &Shape)> {
        self.shapes.iter().enumerate().filter(move |(_, shape)| shape.kind == kind)
    }

    pub(super) fn branches(&self) -> impl Iterator<Item = Branch> {
        self.shapes.iter().filter_map(|shape| shape.branches).flatten()
    }
}

fn light(shapes: &mut [Shape], tree: &Dat, word: &Word) {
    let mut at = 0;
    shapes[at].lit = true;
    while let Node::Read { bit, .. } = tree.node(shapes[at].node)
        && let Some(branches) = &mut shapes[at].branches
    {
        let taken = &mut branches[usize::from(word.get(bit))];
        (taken.lit, at) = (true, taken.child);
        shapes[at].lit = true;
    }
}

/// The most levels of reads that end in at most `max_ends` leaves and folds, unless all of them do.
fn fitting_depth(tree: &Dat, max_ends: usize) -> Option<usize> {
    let children = |node| match tree.node(node) {
        Node::Read { zero, one, .. } => Some([zero, one]),
        Node::Leaf(_) => None,
    };
    let (mut level, mut ends, mut depth) = (vec![tree.root()], 1, 0);
    while !level.is_empty() {
        level = level.into_iter().filter_map(children).flatten().collect();
        ends += level.len() / 2;
        if ends > max_ends {
            return Some(depth);
        }
        depth += 1;
    }
    None
}
