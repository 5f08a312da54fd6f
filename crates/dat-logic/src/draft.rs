//! A graph under construction, in which each gate is stored once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::logic::{Graph, Id, WordGate};

#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) graph: Graph,
    index: HashTable<Id>,
}

impl Draft {
    pub(crate) fn intern(&mut self, gate: WordGate) -> Id {
        let (gates, hash) = (&mut self.graph.gates, FxBuildHasher.hash_one(&gate));
        if let Some(&id) = self.index.find(hash, |&id| gates[id as usize] == gate) {
            return id;
        }
        let id = gates.len() as Id;
        gates.push(gate);
        self.index.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(&gates[id as usize]));
        id
    }

    /// Drops what `result` does not depend on.
    pub(crate) fn finish(self, result: Id) -> Graph {
        let Graph { mut gates, names } = self.graph;
        let mut is_used = vec![false; gates.len()];
        is_used[result as usize] = true;
        for (index, gate) in gates.iter().enumerate().rev() {
            if is_used[index] {
                gate.operands.iter().for_each(|&operand| is_used[operand as usize] = true);
            }
        }
        let (mut renumbered, mut kept) = (Vec::with_capacity(gates.len()), 0);
        gates.retain_mut(|gate| {
            gate.operands.iter_mut().for_each(|operand| *operand = renumbered[*operand as usize]);
            let keep = is_used[renumbered.len()];
            renumbered.push(kept);
            kept += Id::from(keep);
            keep
        });
        let names = names.into_iter().filter(|&(id, _)| is_used[id as usize]);
        Graph { gates, names: names.map(|(id, name)| (renumbered[id as usize], name)).collect() }
    }
}
