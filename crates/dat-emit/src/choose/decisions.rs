//! Decision diagrams of single bits, with inverted edges, and the gates that they become.

use std::ops::Not;

use dat_diagram::{Link, Nodes};
use dat_logic::{Logic, Medium, Role, Value};
use rustc_hash::FxHashMap;

use super::form::Form;
use super::gather::gather;

/// A node's index times two, plus one if its answer is inverted. Node 0 answers no.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Edge(u32);

impl Edge {
    pub(super) fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub(super) fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }

    fn node(self) -> usize {
        self.0 as usize / 2
    }

    /// Its gate, given the gate of each node.
    fn value<'g>(self, values: &[Value<'g>]) -> Value<'g> {
        if self.is_inverted() { !values[self.node()] } else { values[self.node()] }
    }

    fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }
}

impl Not for Edge {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

/// `zero` is never inverted, so that a function and its inverse share their nodes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Decision {
    bit: usize,
    zero: Edge,
    one: Edge,
}

/// "`bit` is `value`, and `rest`".
#[derive(Clone, Copy)]
struct Conjunction {
    bit: usize,
    value: bool,
    rest: Edge,
}

/// One bit of an answer.
#[derive(Clone, Copy)]
pub(super) struct Output {
    pub(super) edge: Edge,
    /// Whether `edge` says if the answer differs here from the argument, and not what it is.
    pub(super) is_toggle: bool,
}

impl Output {
    pub(super) fn all(edges: Vec<Edge>, is_toggle: bool) -> Vec<Self> {
        edges.into_iter().map(|edge| Self { edge, is_toggle }).collect()
    }
}

/// Nodes, children first, each stored once. The paths need not share an order of the bits.
pub(super) struct Decisions {
    nodes: Vec<Decision>,
    unique: FxHashMap<Decision, Edge>,
}

impl Decisions {
    pub(super) fn new() -> Self {
        let no = Decision { bit: 0, zero: Edge(0), one: Edge(0) };
        Self { nodes: vec![no], unique: FxHashMap::default() }
    }

    /// The nodes of some sets, and the edge of each set.
    pub(super) fn of_sets(sets: &Nodes) -> (Self, Vec<Edge>) {
        let (mut decisions, mut edges) = (Self::new(), Vec::new());
        let edge = |edges: &[Edge], link| match link {
            Link::Branch(index) => edges[index],
            constant => Edge::constant(constant == Link::Yes),
        };
        for branch in &sets.branches {
            let (zero, one) = (edge(&edges, branch.zero), edge(&edges, branch.one));
            edges.push(decisions.decide(branch.bit, zero, one));
        }
        (decisions, sets.roots.iter().map(|&root| edge(&edges, root)).collect())
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn decide(&mut self, bit: usize, zero: Edge, one: Edge) -> Edge {
        if zero == one {
            return zero;
        }
        let invert = zero.is_inverted();
        let node = Decision { bit, zero: zero.inverted_if(invert), one: one.inverted_if(invert) };
        let edge = self.unique.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Edge(2 * (self.nodes.len() as u32 - 1))
        });
        edge.inverted_if(invert)
    }

    /// The nodes that `edge` reaches.
    pub(super) fn size(&self, edge: Edge) -> usize {
        self.uses([edge]).iter().skip(1).filter(|&&uses| uses > 0).count()
    }

    fn uses(&self, roots: impl IntoIterator<Item = Edge>) -> Vec<u32> {
        let mut uses = vec![0; self.nodes.len()];
        roots.into_iter().for_each(|root| uses[root.node()] += 1);
        for (index, node) in self.nodes.iter().enumerate().skip(1).rev() {
            if uses[index] > 0 {
                uses[node.zero.node()] += 1;
                uses[node.one.node()] += 1;
            }
        }
        uses
    }

    /// What `edge` says, if one of its sides is no.
    fn conjunction(&self, edge: Edge) -> Option<Conjunction> {
        let Decision { bit, zero, one } = self.nodes[edge.node()];
        match [zero, one].map(|side| side.inverted_if(edge.is_inverted())) {
            [Edge(0), Edge(0)] => None,
            [Edge(0), rest] => Some(Conjunction { bit, value: true, rest }),
            [rest, Edge(0)] => Some(Conjunction { bit, value: false, rest }),
            _ => None,
        }
    }

    /// The way to enter a node that makes it a conjunction, if there is one.
    fn as_conjunction(&self, node: usize) -> Option<(Edge, Conjunction)> {
        let edge = Edge(2 * node as u32);
        [edge, !edge].into_iter().find_map(|edge| Some((edge, self.conjunction(edge)?)))
    }

    /// The function of `bits` bits whose answer has these `outputs`.
    pub(super) fn function(
        &self,
        role: Role,
        bits: usize,
        outputs: &[Output],
        medium: Medium,
    ) -> Logic {
        let (name, about) = Form::Gates.label(role, bits);
        Logic::new(name, about, [bits], |[word]| {
            let values = self.gates(word, outputs);
            let answer = |output: &Output| output.edge.value(&values);
            if medium == Medium::Software && outputs.iter().all(|output| output.is_toggle) {
                let flips = outputs
                    .iter()
                    .enumerate()
                    .map(|(bit, output)| answer(output).named(format!("flip{bit}")));
                return word ^ gather(word, flips.collect(), medium);
            }
            let bits = outputs.iter().enumerate().map(|(bit, output)| match output.is_toggle {
                true if output.edge == Edge(0) => word.bit(bit),
                true => (word.bit(bit) ^ answer(output)).named(format!("bit{bit}")),
                false => answer(output).named(format!("bit{bit}")),
            });
            gather(word, bits.collect(), medium)
        })
    }

    /// The gate of each node.
    ///
    /// A diagram shares the ends of its paths, but not their beginnings. So a run of conjunctions that
    /// nothing else enters becomes `(a & b) & c`, and not `a & (b & c)`. Runs that begin alike then
    /// share gates, as in a carry chain.
    fn gates<'g>(&self, word: Value<'g>, outputs: &[Output]) -> Vec<Value<'g>> {
        let uses = self.uses(outputs.iter().map(|output| output.edge));
        let continuation = |link: &Conjunction| {
            self.conjunction(link.rest).filter(|_| uses[link.rest.node()] == 1)
        };
        let mut is_built: Vec<bool> = uses.iter().map(|&uses| uses > 0).collect();
        for node in (1..self.nodes.len()).filter(|&node| uses[node] > 0) {
            if let Some((_, link)) = self.as_conjunction(node)
                && continuation(&link).is_some()
            {
                is_built[link.rest.node()] = false;
            }
        }
        let mut values = vec![word.flag(false); self.nodes.len()];
        for node in (1..self.nodes.len()).filter(|&node| is_built[node]) {
            let Decision { bit, zero, one } = self.nodes[node];
            values[node] = if let Some((edge, first)) = self.as_conjunction(node) {
                let (mut all, mut rest) = (word.flag(true), first.rest);
                for link in std::iter::successors(Some(first), continuation) {
                    all = all & if link.value { word.bit(link.bit) } else { !word.bit(link.bit) };
                    rest = link.rest;
                }
                let all = all & rest.value(&values);
                if edge.is_inverted() { !all } else { all }
            } else if one == !zero {
                word.bit(bit) ^ zero.value(&values)
            } else {
                word.bit(bit).select(one.value(&values), zero.value(&values))
            };
        }
        values
    }
}
