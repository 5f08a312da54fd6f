//! Which nodes a drawing holds, as a graph.

use std::collections::HashMap;

use dat_model::petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use dat_model::petgraph::visit::EdgeRef;
use dat_model::{Dat, Node, NodeId, Word};

use super::TreeOptions;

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
}

/// One drawn edge.
pub(super) struct Branch {
    /// What was read.
    pub(super) value: bool,
    pub(super) lit: bool,
}

pub(super) struct Outline {
    /// Its nodes are numbered level by level from the root.
    pub(super) graph: DiGraph<Shape, Branch>,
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
            Shape { node, kind, depth, lit: false }
        };
        let mut graph = DiGraph::new();
        let mut parent = graph.add_node(shape(tree.root(), 0));
        let mut drawn_at = HashMap::new();
        while let Some(&Shape { node, kind, depth, .. }) = graph.node_weight(parent) {
            if let (Kind::Read, Node::Read { zero, one, .. }) = (kind, tree.node(node)) {
                for (value, node) in [(false, zero), (true, one)] {
                    let mut add = || graph.add_node(shape(node, depth + 1));
                    let child = if options.shared {
                        *drawn_at.entry(node).or_insert_with(add)
                    } else {
                        add()
                    };
                    graph.add_edge(parent, child, Branch { value, lit: false });
                }
            }
            if graph.node_count() > max_shapes {
                return None;
            }
            parent = NodeIndex::new(parent.index() + 1);
        }
        let mut outline = Self { graph, depth: deepest };
        if let Some(word) = &options.word {
            outline.light(tree, word);
        }
        Some(outline)
    }

    pub(super) fn root(&self) -> NodeIndex {
        NodeIndex::new(0)
    }

    /// The edge that is taken from `shape` on reading `value`, and where it leads.
    pub(super) fn branch(&self, shape: NodeIndex, value: bool) -> Option<(EdgeIndex, NodeIndex)> {
        let edge = self.graph.edges(shape).find(|edge| edge.weight().value == value)?;
        Some((edge.id(), edge.target()))
    }

    fn light(&mut self, tree: &Dat, word: &Word) {
        let mut shape = self.root();
        self.graph[shape].lit = true;
        while let Node::Read { bit, .. } = tree.node(self.graph[shape].node)
            && let Some((edge, child)) = self.branch(shape, word.get(bit))
        {
            (self.graph[edge].lit, self.graph[child].lit) = (true, true);
            shape = child;
        }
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
