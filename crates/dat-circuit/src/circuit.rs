//! A counter whose step is gates.

use dat_diagram::tree_of_rules;
use dat_logic::{Logic, Role, Value};
use dat_model::gates::{Builder, Gate, Gates, Wire};
use dat_model::{Affine, Counter, Dat, Fraction, Limits, Parts, Probe, Proven, Result, Word};

/// A counter whose step is gates. Like hardware, it reads every bit in each step.
#[derive(Debug, Clone)]
pub struct Circuit {
    gates: Gates,
    start: Word,
    affine: Option<Affine>,
    name: Option<String>,
}

impl Circuit {
    /// The counter that steps by `gates`, which have an input and an output for each bit of `start`.
    pub fn new(gates: Gates, start: Word, limits: &Limits) -> Result<Self> {
        start.expect_bits(gates.inputs())?;
        start.expect_bits(gates.outputs().len())?;
        Ok(Self { affine: crate::affine::recognise(&gates, limits)?, gates, start, name: None })
    }

    /// The same counter under a name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// For each bit, whether the step sets it to 0, and whether to 1.
    fn rules(&self) -> Gates {
        let mut builder = Builder::new(self.bits());
        let now = builder.inputs();
        let next = builder.insert(&self.gates, &now);
        let stays = !builder.differ(&now, &next);
        let mut rules = Vec::new();
        for (bit, (&now, &next)) in now.iter().zip(&next).enumerate() {
            let changes = builder.xor(now, next);
            let is_set = builder.or(changes, if bit == 0 { stays } else { Wire::FALSE });
            rules.extend([builder.and(is_set, !next), builder.and(is_set, next)]);
        }
        builder.finish(&rules)
    }

    fn next<'g>(&self, word: Value<'g>) -> Value<'g> {
        Value::concat(&self.gates.interpret(|gate: Gate<Value<'g>>| match gate {
            Gate::False => word.flag(false),
            Gate::Input(bit) => word.bit(bit),
            Gate::And([a, b]) => a & b,
            Gate::Xor([a, b]) => a ^ b,
            Gate::Select([test, a, b]) => test.select(a, b),
        }))
    }
}

impl Counter for Circuit {
    fn bits(&self) -> usize {
        self.start.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let word = Word::from_fn(self.bits(), |bit| probe.read(bit));
        let next = self.gates.evaluate(&word);
        if next == word {
            // A leaf has at least one rule.
            probe.write_always(0, word.get(0));
        }
        (&word ^ &next).ones().for_each(|bit| probe.write(bit, next.get(bit)));
    }

    fn name(&self) -> Option<String> {
        self.name.clone()
    }

    fn start(&self) -> Word {
        self.start.clone()
    }

    fn proven(&self, _limits: &Limits) -> Proven {
        let mut proven = Proven::default();
        proven.worst_reads = Some(self.bits());
        proven.average_reads = Some(Fraction::from(self.bits()));
        proven
    }

    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        Some(tree_of_rules(&self.rules(), self.start(), limits))
    }

    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let (bits, about) = (self.bits(), "The next word, gate by gate.");
        let next = || Logic::new(format!("gates{bits}"), about, [bits], |[word]| self.next(word));
        Ok((role == Role::Next).then(next))
    }

    fn gates(&self) -> Option<&Gates> {
        Some(&self.gates)
    }

    fn affine(&self) -> Option<Affine> {
        self.affine.clone()
    }
}
