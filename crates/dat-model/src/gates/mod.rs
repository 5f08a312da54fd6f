//! Logic on single bits: the form in which a design or a traced function gives its step. No part of the API.
//!
//! ```
//! use dat_model::Word;
//! use dat_model::gates::{Builder, Wire};
//!
//! let mut builder = Builder::new(3);
//! let word = builder.inputs();
//! let (sum, _) = builder.add(&word, &[Wire::FALSE; 3], Wire::TRUE);
//! assert_eq!(builder.finish(&sum).evaluate(&Word::from_u64(3, 3)).to_string(), "100");
//! ```

mod builder;

use std::ops::Not;

pub use builder::Builder;
use dat_core::Word;

/// The output of a gate, or its inverse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(u32);

impl Wire {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    /// Its value, if it is a constant.
    pub fn value(self) -> Option<bool> {
        (self.gate() == 0).then_some(self.is_inverted())
    }

    /// The index of its gate.
    pub fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    #[must_use]
    pub fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }

    fn of(gate: usize) -> Self {
        Self(u32::try_from(2 * gate).expect("memory ends before 2^31 gates"))
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

/// An operation on the wires of earlier gates, or on their values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Gate<W = Wire> {
    /// Gate 0, and no other.
    False,
    Input(usize),
    And([W; 2]),
    Xor([W; 2]),
    /// The second wire if the first is 1, and else the third.
    Select([W; 3]),
}

impl Gate {
    pub fn operands(&self) -> &[Wire] {
        match self {
            Self::False | Self::Input(_) => &[],
            Self::And(wires) | Self::Xor(wires) => wires,
            Self::Select(wires) => wires,
        }
    }

    /// The same operation on what `new` makes of each wire.
    #[inline]
    fn map<T>(self, new: impl Fn(Wire) -> T) -> Gate<T> {
        match self {
            Self::False => Gate::False,
            Self::Input(index) => Gate::Input(index),
            Self::And([a, b]) => Gate::And([new(a), new(b)]),
            Self::Xor([a, b]) => Gate::Xor([new(a), new(b)]),
            Self::Select([test, a, b]) => Gate::Select([new(test), new(a), new(b)]),
        }
    }
}

/// A function from bits to bits. Operands come before their gates, and an output needs each gate.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Gates {
    inputs: usize,
    gates: Vec<Gate>,
    outputs: Vec<Wire>,
}

impl Gates {
    /// The number of inputs, used or not.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    pub fn outputs(&self) -> &[Wire] {
        &self.outputs
    }

    /// The outputs for the inputs in `word`.
    pub fn evaluate(&self, word: &Word) -> Word {
        let outputs = self.evaluate_lanes(|input| word.get(input).into());
        Word::from_fn(outputs.len(), |bit| outputs[bit] & 1 == 1)
    }

    /// The outputs for 64 cases at once, one in each bit of a `u64`.
    pub fn evaluate_lanes(&self, mut input: impl FnMut(usize) -> u64) -> Vec<u64> {
        self.interpret(|gate: Gate<u64>| match gate {
            Gate::False => 0,
            Gate::Input(index) => input(index),
            Gate::And([a, b]) => a & b,
            Gate::Xor([a, b]) => a ^ b,
            Gate::Select([test, then, otherwise]) => test & then | !test & otherwise,
        })
    }

    /// The outputs as values of any kind, given how to `apply` each gate to such values.
    #[inline]
    pub fn interpret<T: Copy + Not<Output = T>>(
        &self,
        mut apply: impl FnMut(Gate<T>) -> T,
    ) -> Vec<T> {
        let mut values = Vec::with_capacity(self.gates.len());
        let get = |values: &[T], wire: Wire| {
            if wire.is_inverted() { !values[wire.gate()] } else { values[wire.gate()] }
        };
        for gate in &self.gates {
            values.push(apply(gate.map(|wire| get(&values, wire))));
        }
        self.outputs.iter().map(|&wire| get(&values, wire)).collect()
    }

    /// The inputs that `wires` are connected to, in the order in which a depth-first search meets them.
    pub fn support(&self, wires: &[Wire]) -> Vec<usize> {
        support(&self.gates, wires)
    }
}

fn support(gates: &[Gate], wires: &[Wire]) -> Vec<usize> {
    let (mut is_seen, mut inputs) = (vec![false; gates.len()], Vec::new());
    let mut pending: Vec<Wire> = wires.iter().rev().copied().collect();
    while let Some(wire) = pending.pop() {
        if !std::mem::replace(&mut is_seen[wire.gate()], true) {
            match &gates[wire.gate()] {
                Gate::Input(index) => inputs.push(*index),
                gate => pending.extend(gate.operands().iter().rev()),
            }
        }
    }
    inputs
}
