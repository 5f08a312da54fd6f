//! Making gates. Constants are folded, and equal gates are one gate.

use rustc_hash::FxHashMap;

use super::{Gate, Gates, Wire, support};

/// [`Gates`] under construction.
#[derive(Debug, Clone)]
pub struct Builder {
    inputs: Vec<Wire>,
    gates: Vec<Gate>,
    known: FxHashMap<Gate, Wire>,
}

impl Builder {
    pub fn new(inputs: usize) -> Self {
        let mut builder =
            Self { inputs: Vec::new(), gates: vec![Gate::False], known: FxHashMap::default() };
        for _ in 0..inputs {
            builder.add_input();
        }
        builder
    }

    /// One more input, after all the others.
    pub fn add_input(&mut self) -> Wire {
        let wire = self.intern(Gate::Input(self.inputs.len()));
        self.inputs.push(wire);
        wire
    }

    pub fn input(&self, index: usize) -> Wire {
        self.inputs[index]
    }

    pub fn inputs(&self) -> Vec<Wire> {
        self.inputs.clone()
    }

    /// The gates so far. [`Wire::gate`] indexes them.
    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    /// As [`Gates::support`].
    pub fn support(&self, wires: &[Wire]) -> Vec<usize> {
        support(&self.gates, wires)
    }

    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        match (a.min(b), a.max(b)) {
            (Wire::TRUE, other) => other,
            (Wire::FALSE, _) => Wire::FALSE,
            _ if a == !b => Wire::FALSE,
            _ if a == b => a,
            (a, b) => self.intern(Gate::And([a, b])),
        }
    }

    pub fn or(&mut self, a: Wire, b: Wire) -> Wire {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Wire, b: Wire) -> Wire {
        let plain = match (Wire::of(a.min(b).gate()), Wire::of(a.max(b).gate())) {
            (Wire::FALSE, other) => other,
            (a, b) if a == b => Wire::FALSE,
            (a, b) => self.intern(Gate::Xor([a, b])),
        };
        plain.inverted_if(a.is_inverted() != b.is_inverted())
    }

    /// `then` if `test` is 1, and else `otherwise`.
    pub fn select(&mut self, test: Wire, then: Wire, otherwise: Wire) -> Wire {
        if test.is_inverted() {
            return self.select(!test, otherwise, then);
        }
        let given = |wire: Wire, value: bool| match wire.gate() == test.gate() {
            true => Wire::constant(value != wire.is_inverted()),
            false => wire,
        };
        match (given(then, true), given(otherwise, false)) {
            _ if test == Wire::FALSE => otherwise,
            (then, otherwise) if then == otherwise => then,
            (then, otherwise) if then == !otherwise => self.xor(test, otherwise),
            (Wire::TRUE, otherwise) => self.or(test, otherwise),
            (Wire::FALSE, otherwise) => self.and(!test, otherwise),
            (then, Wire::TRUE) => self.or(!test, then),
            (then, Wire::FALSE) => self.and(test, then),
            (then, otherwise) => self.intern(Gate::Select([test, then, otherwise])),
        }
    }

    /// Whether any of `wires` is 1.
    pub fn any(&mut self, wires: &[Wire]) -> Wire {
        wires.iter().fold(Wire::FALSE, |any, &wire| self.or(any, wire))
    }

    /// Whether two words of one width differ.
    pub fn differ(&mut self, a: &[Wire], b: &[Wire]) -> Wire {
        let changes: Vec<Wire> = a.iter().zip(b).map(|(&a, &b)| self.xor(a, b)).collect();
        self.any(&changes)
    }

    /// The sum of `carry` and two words of one width, bit 0 first, and the carry out of it.
    pub fn add(&mut self, a: &[Wire], b: &[Wire], mut carry: Wire) -> (Vec<Wire>, Wire) {
        let mut sum = Vec::with_capacity(a.len());
        for (&a, &b) in a.iter().zip(b) {
            let differ = self.xor(a, b);
            sum.push(self.xor(differ, carry));
            carry = self.select(differ, carry, a);
        }
        (sum, carry)
    }

    /// The outputs of `gates` when these wires are its inputs.
    pub fn insert(&mut self, gates: &Gates, inputs: &[Wire]) -> Vec<Wire> {
        gates.interpret(|gate| match gate {
            Gate::False => Wire::FALSE,
            Gate::Input(index) => inputs[index],
            Gate::And([a, b]) => self.and(a, b),
            Gate::Xor([a, b]) => self.xor(a, b),
            Gate::Select([test, a, b]) => self.select(test, a, b),
        })
    }

    /// The function with these outputs, without the gates that they do not need.
    pub fn finish(&self, outputs: &[Wire]) -> Gates {
        let mut is_used = vec![false; self.gates.len()];
        outputs.iter().chain(&[Wire::FALSE]).for_each(|wire| is_used[wire.gate()] = true);
        for (index, gate) in self.gates.iter().enumerate().rev() {
            if is_used[index] {
                gate.operands().iter().for_each(|wire| is_used[wire.gate()] = true);
            }
        }
        let (mut gates, mut places) = (Vec::new(), Vec::with_capacity(self.gates.len()));
        let moved = |places: &[usize], wire: Wire| {
            Wire::of(places[wire.gate()]).inverted_if(wire.is_inverted())
        };
        for (&gate, is_used) in self.gates.iter().zip(is_used) {
            places.push(gates.len());
            gates.extend(is_used.then(|| gate.map(|wire| moved(&places, wire))));
        }
        let outputs = outputs.iter().map(|&wire| moved(&places, wire)).collect();
        Gates { inputs: self.inputs.len(), gates, outputs }
    }

    fn intern(&mut self, gate: Gate) -> Wire {
        *self.known.entry(gate).or_insert_with(|| {
            self.gates.push(gate);
            Wire::of(self.gates.len() - 1)
        })
    }
}
