//! The logic of a cone, with its registers and free inputs numbered and named.

use dat_circuit::{Signal, Signals};
use dat_model::gates::{Builder, Gates, Wire};
use rustc_hash::FxHashMap;

use super::cone::{Cone, Register};
use super::ternary::Fixed;
use crate::lower::{Leaf, Lowering};

/// The inputs of each of these gates are the registers, and then the free inputs.
pub(super) struct Logic<'a> {
    pub(super) registers: Vec<Register<'a>>,
    pub(super) signals: Signals,
    pub(super) next: Gates,
    pub(super) forced: Gates,
    /// The sets and clears of all registers, in their order.
    pub(super) controls: Gates,
    pub(super) word: Gates,
    /// The free inputs that are ports of one bit, as a reset is.
    pub(super) pins: Vec<usize>,
}

impl<'a> Logic<'a> {
    pub(super) fn new(lowering: &Lowering<'a>, cone: Cone<'a>, word: &[Wire]) -> Self {
        let Cone { registers, free, .. } = cone;
        let leaves: Vec<usize> =
            registers.iter().map(|register| register.leaf).chain(free).collect();
        let mut builder = Builder::new(leaves.len());
        let mut inputs = vec![Wire::FALSE; lowering.leaves.len()];
        leaves.iter().zip(builder.inputs()).for_each(|(&leaf, wire)| inputs[leaf] = wire);
        let mut gates = |wires: Vec<Wire>| {
            let outputs = builder.insert(&lowering.gates.finish(&wires), &inputs);
            builder.finish(&outputs)
        };
        let signals = signals(lowering, &leaves);
        let is_pin = |&input: &usize| {
            matches!(lowering.leaves[leaves[input]], Leaf::Input(_))
                && signals.all[signals.places[input].0].bits == 1
        };
        Self {
            next: gates(registers.iter().map(|register| register.next).collect()),
            forced: gates(registers.iter().map(|register| register.forced).collect()),
            controls: gates(
                registers.iter().flat_map(|register| register.controls.clone()).collect(),
            ),
            word: gates(word.to_vec()),
            pins: (0..leaves.len()).filter(is_pin).collect(),
            registers,
            signals,
        }
    }

    pub(super) fn signal(&self, input: usize) -> &Signal {
        &self.signals.all[self.signals.places[input].0]
    }

    /// The next registers and the word under `fixed`, without the free inputs that they do not use.
    pub(super) fn finish(self, fixed: Fixed) -> (Gates, Signals) {
        let with_inputs = |inputs: &[usize]| {
            let mut builder = Builder::new(inputs.len());
            let mut wires = vec![Wire::FALSE; self.next.inputs()];
            inputs.iter().zip(builder.inputs()).for_each(|(&input, wire)| wires[input] = wire);
            fixed.iter().for_each(|&(input, level)| wires[input] = Wire::constant(level));
            let outputs = [&self.next, &self.word].map(|gates| builder.insert(gates, &wires));
            builder.finish(&outputs.concat())
        };
        let all = with_inputs(&(0..self.next.inputs()).collect::<Vec<_>>());
        let mut used: Vec<usize> =
            (0..self.registers.len()).chain(all.support(all.outputs())).collect();
        used.sort_unstable();
        used.dedup();
        let places = used.iter().map(|&input| self.signals.places[input]).collect();
        (with_inputs(&used), Signals { all: self.signals.all, places })
    }
}

fn signals(lowering: &Lowering<'_>, leaves: &[usize]) -> Signals {
    let (mut signals, mut known) = (Signals::default(), FxHashMap::default());
    for &leaf in leaves {
        let (text, name) = match &lowering.leaves[leaf] {
            &Leaf::Input(net) | &Leaf::Register(net, ..) => {
                let name = lowering.nets.name(net).expect("Yosys names every net");
                (name.text, Some(name))
            }
            Leaf::Unknown(text) => (&**text, None),
            Leaf::Memory | Leaf::Flaw(..) => unreachable!("a cone has none"),
        };
        let index = *known.entry(text).or_insert_with(|| {
            let bits = name.map_or(0, |name| name.signal.bits.len());
            signals.all.push(Signal { name: text.to_owned(), bits, is_unknown: name.is_none() });
            signals.all.len() - 1
        });
        let signal = &mut signals.all[index];
        signal.bits += usize::from(name.is_none());
        signals.places.push((index, name.map_or(signal.bits - 1, |name| name.bit)));
    }
    signals
}
