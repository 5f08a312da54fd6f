//! A tree's own branches as gates.

use std::collections::BTreeMap;

use dat_logic::{Logic, Medium, Role, Value};
use dat_model::{Dat, Limit, Limits, Meter, Node, Result};

use super::decisions::{Decisions, Edge, Output};
use super::form::Form;
use super::gather::gather;

/// Visits to nodes for all bits together: about a tenth of a second.
const MAX_PROJECTION_WORK: usize = 1 << 22;

/// From the root down: a wire for each stored node, high when the word's path passes it.
pub(super) fn netlist(tree: &Dat, limits: &Limits) -> Result<Logic> {
    let (name, about) = Form::Tree.label(Role::Next, tree.bits());
    let mut meter = Meter::new(limits);
    Logic::try_new(name, about, [tree.bits()], |[word]| {
        let mut ways_in: Vec<Vec<Value>> = vec![Vec::new(); tree.node_count()];
        ways_in[tree.root().index()].push(word.flag(true));
        let mut writers: BTreeMap<usize, [Vec<Value>; 2]> = BTreeMap::new();
        for (id, node) in tree.nodes().rev() {
            let here = any(word, std::mem::take(&mut ways_in[id.index()])).named(format!("at{id}"));
            match node {
                Node::Read { zero, one, .. } if zero == one => ways_in[zero.index()].push(here),
                Node::Read { bit, zero, one } => {
                    ways_in[zero.index()].push(here & !word.bit(bit));
                    ways_in[one.index()].push(here & word.bit(bit));
                }
                Node::Leaf(rules) => rules.iter().for_each(|rule| {
                    writers.entry(rule.bit()).or_default()[usize::from(rule.value())].push(here);
                }),
            }
            spend(word, &mut meter, limits)?;
        }
        let mut bits: Vec<Value> = (0..tree.bits()).map(|bit| word.bit(bit)).collect();
        for (bit, leaves) in writers {
            let [clear, set] = leaves.map(|leaves| any(word, leaves));
            bits[bit] = bits[bit].select(!clear, set).named(format!("bit{bit}"));
            spend(word, &mut meter, limits)?;
        }
        Ok(gather(word, bits, Medium::Hardware))
    })
}

fn spend(word: Value, meter: &mut Meter, limits: &Limits) -> Result<()> {
    // A gate takes several times the memory of a node, but a small limit is not about memory.
    let max = limits.max_nodes.max(Limits::default().max_nodes);
    if word.gates_so_far() > max {
        return Err(Limit::Other { what: "gates", max: max as u64 }.into());
    }
    meter.spend(64)
}

/// A balanced OR.
fn any<'g>(word: Value<'g>, mut terms: Vec<Value<'g>>) -> Value<'g> {
    while terms.len() > 1 {
        terms = terms.chunks(2).map(|pair| pair[0] | pair[pair.len() - 1]).collect();
    }
    terms.pop().unwrap_or(word.flag(false))
}

/// From the leaves up: for each bit, the tree without the reads that do not matter to that bit.
///
/// It tells the bit's change if `is_toggle`, and else its new value.
pub(super) fn projections(
    tree: &Dat,
    is_toggle: bool,
    medium: Medium,
    limits: &Limits,
) -> Result<Option<Logic>> {
    if tree.node_count().saturating_mul(tree.bits()) > MAX_PROJECTION_WORK {
        return Ok(None);
    }
    let (mut decisions, mut edges) = (Decisions::new(), Vec::new());
    for output in 0..tree.bits() {
        limits.check_time()?;
        // For each node: if the output's old value is 0, if it is 1, and if it has not been read.
        let mut answers: Vec<[Edge; 3]> = Vec::with_capacity(tree.node_count());
        for (_, node) in tree.nodes() {
            let mut given = |zero, one| [zero, one, decisions.decide(output, zero, one)];
            answers.push(match node {
                Node::Leaf(rules) => {
                    let rule = rules.binary_search_by_key(&output, |rule| rule.bit()).ok();
                    let answer = |old| {
                        let new = rule.map_or(old, |index| rules[index].value());
                        Edge::constant(new != (is_toggle && old))
                    };
                    given(answer(false), answer(true))
                }
                Node::Read { bit, zero, one } if bit == output => {
                    given(answers[zero.index()][0], answers[one.index()][1])
                }
                Node::Read { bit, zero, one } => std::array::from_fn(|case| {
                    decisions.decide(bit, answers[zero.index()][case], answers[one.index()][case])
                }),
            });
        }
        edges.push(answers[tree.root().index()][2]);
    }
    Ok(Some(decisions.function(Role::Next, tree.bits(), &Output::all(edges, is_toggle), medium)))
}
