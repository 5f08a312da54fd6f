//! What each operation means.

use dat_core::{Natural, Word};

use crate::logic::{Body, Graph, Logic, Op, Primitive};

impl Logic {
    /// The answer for `arguments`, which must have the widths of [`inputs`](Self::inputs).
    pub fn evaluate(&self, arguments: &[Word]) -> Word {
        match self.body() {
            Body::Graph(graph) => Word::from_natural(self.output(), &evaluate(graph, arguments)),
            Body::Tree(tree) => tree.successor(&arguments[0]),
            Body::Primitive(primitive) => by_definition(*primitive, &arguments[0]),
            Body::Table(table) => {
                let wanted = || arguments[0].limbs().iter().rev();
                let found =
                    table.rows.binary_search_by(|row| row.0.limbs().iter().rev().cmp(wanted()));
                found.map_or(&table.otherwise, |index| &table.rows[index].1).clone()
            }
        }
    }
}

fn by_definition(primitive: Primitive, word: &Word) -> Word {
    let (lowest, is_odd) = (word.ones().next(), word.ones().count() % 2 == 1);
    let mut parity_below = false;
    Word::from_fn(if primitive == Primitive::Parity { 1 } else { word.bits() }, |bit| {
        let answer = match primitive {
            Primitive::Parity => is_odd,
            Primitive::LowestOne => Some(bit) == lowest,
            Primitive::ParitiesFromTop => is_odd ^ parity_below,
            Primitive::ParitiesFromBottom => parity_below ^ word.get(bit),
        };
        parity_below ^= word.get(bit);
        answer
    })
}

/// Computes only the selected sides, and keeps its own stack, because a graph can be very deep.
fn evaluate(graph: &Graph, arguments: &[Word]) -> Natural {
    let mut values: Vec<Option<Natural>> = vec![None; graph.gates().len()];
    let mut pending = vec![graph.result()];
    while let Some(&id) = pending.last() {
        let gate = graph.gate(id);
        let mut needed = &gate.operands[..];
        if gate.op == Op::Select {
            let side =
                values[needed[0] as usize].as_ref().map(|bit| 1 + usize::from(bit.is_zero()));
            needed = std::slice::from_ref(&needed[side.unwrap_or(0)]);
        }
        let waiting = pending.len();
        pending.extend(needed.iter().filter(|&&operand| values[operand as usize].is_none()));
        if pending.len() > waiting {
            continue;
        }
        pending.pop();
        if values[id as usize].is_none() {
            let known = |&id| Some((values[id as usize].as_ref()?, graph.gate(id).width));
            let operands: Vec<_> = needed.iter().filter_map(known).collect();
            values[id as usize] = Some(match gate.op {
                Op::Input(index) => arguments[index].to_natural(),
                Op::Select => operands[0].0.clone(),
                _ => compute(&gate.op, &operands, gate.width),
            });
        }
    }
    values.pop().flatten().expect("the result was computed")
}

/// The result of `op` on numbers, each with its width.
pub(crate) fn compute(op: &Op, operands: &[(&Natural, usize)], width: usize) -> Natural {
    let (at, modulus) = (|index: usize| operands[index].0, || Natural::ONE << width);
    let mut result = match op {
        Op::Input(_) => unreachable!("an input is not computed"),
        Op::Constant(word) => word.to_natural(),
        Op::Slice(bits) | Op::ShiftDown(bits) => at(0) >> *bits,
        Op::ShiftUp(bits) => at(0) << width.min(*bits),
        Op::Concat => operands.iter().rfold(Natural::ZERO, |high, &(low, bits)| high << bits | low),
        Op::Not => modulus() - Natural::ONE - at(0),
        Op::And => at(0) & at(1),
        Op::Or => at(0) | at(1),
        Op::Xor => at(0) ^ at(1),
        Op::Add => at(0) + at(1),
        Op::Subtract => modulus() + at(0) - at(1),
        Op::Multiply => at(0) * at(1),
        Op::Divide => at(0) / at(1),
        Op::Equal => (at(0) == at(1)).into(),
        Op::Less => (at(0) < at(1)).into(),
        Op::Select => at(1 + usize::from(at(0).is_zero())).clone(),
        Op::Call(function) => {
            let words = operands.iter().map(|&(number, bits)| Word::from_natural(bits, number));
            function.evaluate(&words.collect::<Vec<_>>()).to_natural()
        }
    };
    result.clear_high_bits(width);
    result
}
