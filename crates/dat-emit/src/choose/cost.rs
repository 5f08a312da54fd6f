//! Estimates of size: in tenths of a 4-input lookup table, or in bytes on an 8-bit processor.
//!
//! They only have to rank the candidates for one function. `docs/emit.md` has measured sizes.

use dat_logic::{Body, Graph, Logic, Medium, Op, Primitive, WordGate};
use rustc_hash::FxHashMap;

use super::luts;
use crate::branches::{Branch, IdleReads};
use crate::library::{callees, reachable};
use crate::software::{table_bytes, type_bits, widest_value};

/// The loop that follows or searches a table.
const LOOKUP_BYTES: u64 = 40;
/// The routines for words of over 64 bits.
const WIDE_ROUTINE_BYTES: u64 = 600;

pub(super) fn cost(function: &Logic, medium: Medium) -> u64 {
    let functions = reachable([function]);
    if medium == Medium::Software {
        let has_wide = |function: &Logic| {
            !matches!(function.body(), Body::Tree(_)) && widest_value(function) > 64
        };
        let routines = WIDE_ROUTINE_BYTES * u64::from(functions.iter().any(has_wide));
        return routines + functions.iter().map(bytes).sum::<u64>();
    }
    let mut totals: FxHashMap<&Logic, u64> = FxHashMap::default();
    for function in &functions {
        let copies = callees(function).map(|callee| totals[callee]);
        totals.insert(function, copies.fold(area(function), u64::saturating_add));
    }
    totals[function]
}

/// Without its callees.
fn area(function: &Logic) -> u64 {
    let bits = function.inputs()[0] as u64;
    match function.body() {
        Body::Graph(graph) => {
            let words = graph.gates().iter().filter(|gate| !luts::is_mapped(gate));
            10 * luts::count(graph) + words.map(|gate| gate_area(graph, gate)).sum::<u64>()
        }
        Body::Table(table) => table.rows.len() as u64 * (3 * bits + 2 * function.output() as u64),
        Body::Primitive(Primitive::Parity) => 3 * bits,
        Body::Primitive(_) => 8 * bits,
        Body::Tree(_) => unreachable!("hardware has a tree as gates"),
    }
}

fn gate_area(graph: &Graph, gate: &WordGate) -> u64 {
    let Some(&last) = gate.operands.last() else { return 0 };
    let bits = graph.gate(last).width as u64;
    let constant = gate.operands.iter().find_map(|&operand| graph.gate(operand).constant());
    bits * match (&gate.op, constant) {
        (Op::And | Op::Or | Op::Xor, None) | (Op::Equal | Op::Select, Some(_)) => 3,
        (Op::Equal | Op::Select, None) => 6,
        (Op::Add | Op::Subtract | Op::Less, _) => 10,
        (Op::Multiply, Some(factor)) => 10 * factor.ones().count() as u64,
        (Op::Divide, _) => 10 * bits,
        _ => 0,
    }
}

/// Without its callees.
fn bytes(function: &Logic) -> u64 {
    match function.body() {
        Body::Graph(graph) => graph.gates().iter().map(|gate| gate_bytes(graph, gate)).sum(),
        Body::Primitive(primitive) => bytes(&primitive.by_arithmetic(function.inputs()[0])),
        Body::Tree(tree) if let Some(branch) = Branch::unfold(tree, IdleReads::Drop) => {
            4 * branch.statements() as u64
        }
        Body::Table(_) | Body::Tree(_) => {
            LOOKUP_BYTES
                + table_bytes(function, widest_value(function).div_ceil(8), IdleReads::Drop)
        }
    }
}

fn gate_bytes(graph: &Graph, gate: &WordGate) -> u64 {
    let widths = gate.operands.iter().map(|&operand| graph.gate(operand).width);
    let widest = widths.fold(gate.width, usize::max);
    let operation = if widest > 64 { 40 + widest / 32 } else { 2 + type_bits(widest) / 4 } as u64;
    match gate.op {
        Op::Input(_) | Op::Constant(_) => 0,
        Op::Concat => operation * (gate.operands.len() as u64 - 1),
        Op::Multiply | Op::Divide => 4 * operation,
        _ => operation,
    }
}
