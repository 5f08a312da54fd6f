//! How many 4-input lookup tables the single-bit gates of a graph need, by a quick mapping.

use dat_logic::{Graph, Id, Op, WordGate};

const INPUTS: usize = 4;
/// Only the best few cuts of each gate are kept.
const CUTS: usize = 5;
/// A larger graph is judged by its number of gates.
const MAX_GATES: usize = 200_000;

/// Signals from which one table can compute a gate.
#[derive(Clone, Copy, Default)]
struct Cut {
    leaves: [Id; INPUTS],
    len: usize,
}

impl Cut {
    fn leaves(&self) -> &[Id] {
        &self.leaves[..self.len]
    }

    fn with(mut self, more: &[Id]) -> Option<Self> {
        for &leaf in more {
            if !self.leaves().contains(&leaf) {
                *self.leaves.get_mut(self.len)? = leaf;
                self.len += 1;
            }
        }
        self.leaves[..self.len].sort_unstable();
        Some(self)
    }
}

pub(super) fn is_mapped(gate: &WordGate) -> bool {
    gate.width == 1 && matches!(gate.op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Select)
}

/// Maps by area flow. A cut costs one table plus its leaves' shares, and a gate's share is the cost of its
/// best cut divided among its users. The tables that the result then needs are counted.
pub(super) fn count(graph: &Graph) -> u64 {
    let gates = graph.gates();
    let is_table = |id: Id| is_mapped(graph.gate(id)) && graph.gate(id).op != Op::Not;
    if gates.len() > MAX_GATES {
        return (0..=graph.result()).filter(|&id| is_table(id)).count() as u64 / 2;
    }
    // An inverter is free, so its users are its operand's.
    let signal = |id: Id| match graph.gate(id) {
        WordGate { op: Op::Not, operands, width: 1 } => operands[0],
        _ => id,
    };
    let (mut users, mut is_needed) = (vec![0u32; gates.len()], vec![false; gates.len()]);
    is_needed[signal(graph.result()) as usize] = true;
    for (id, gate) in (0..).zip(gates).filter(|&(id, _)| signal(id) == id) {
        for &operand in &gate.operands {
            users[signal(operand) as usize] += 1;
            is_needed[signal(operand) as usize] |= !is_table(id);
        }
    }

    let (mut cuts, mut shares) = (vec![Vec::<Cut>::new(); gates.len()], vec![0.0; gates.len()]);
    for id in (0..=graph.result()).filter(|&id| is_table(id)) {
        let mut found = vec![Cut::default()];
        for operand in graph.gate(id).operands.iter().map(|&operand| signal(operand)) {
            let ways = || {
                cuts[operand as usize]
                    .iter()
                    .map(Cut::leaves)
                    .chain([std::slice::from_ref(&operand)])
            };
            found = found.iter().flat_map(|cut| ways().filter_map(|way| cut.with(way))).collect();
        }
        let area = |cut: &Cut| cut.leaves().iter().map(|&leaf| shares[leaf as usize]).sum::<f64>();
        found.sort_by(|a, b| {
            area(a).total_cmp(&area(b)).then((a.len, a.leaves).cmp(&(b.len, b.leaves)))
        });
        found.dedup_by_key(|cut| (cut.len, cut.leaves));
        found.truncate(CUTS);
        shares[id as usize] = (1.0 + area(&found[0])) / f64::from(users[id as usize].max(1));
        cuts[id as usize] = found;
    }

    let mut tables = 0;
    for id in (0..gates.len()).rev() {
        if let Some(cut) = cuts[id].first().filter(|_| is_needed[id]) {
            tables += 1;
            cut.leaves().iter().for_each(|&leaf| is_needed[leaf as usize] = true);
        }
    }
    tables
}
