//! A design whose registers are its word, and whose inputs only say whether it steps.
//!
//! Its own gates are then its counter, with no search, which a shift register would defeat.

use dat_diagram::{Change, Plan};
use dat_measure::analysis::{Policy, Resumable, Status, method};
use dat_model::gates::{Builder, Gates, Wire};
use dat_model::{Limit, LoopWatch, Meter, Natural, Word};

/// Every value of so many free inputs is tried.
const MAX_INPUTS: usize = 8;
/// The work of evaluating one gate.
const GATE_WORK: u64 = 2;
/// A longer walk is given without its clocks.
const MAX_TRACE: u64 = 512;

#[derive(Debug)]
pub(crate) struct Direct {
    pub(crate) step: Gates,
    /// The register of each bit of the word.
    registers: Vec<usize>,
    /// Free inputs under which it steps.
    enable: Word,
}

impl Direct {
    pub(crate) fn of(plan: &Plan) -> Option<Self> {
        let registers: Vec<usize> = plan.word_registers().into_iter().collect::<Option<_>>()?;
        let (bits, free) = (registers.len(), plan.gates.inputs() - plan.registers());
        if bits != plan.registers() || free > MAX_INPUTS {
            return None;
        }
        let mut builder = Builder::new(bits);
        let (word, mut inputs) = (builder.inputs(), vec![Wire::FALSE; bits + free]);
        registers.iter().zip(&word).for_each(|(&register, &wire)| inputs[register] = wire);
        let (mut step, mut enable) = (word.clone(), 0);
        for value in 0..1 << free {
            (0..free).for_each(|bit| inputs[bits + bit] = Wire::constant(value >> bit & 1 == 1));
            let outputs = builder.insert(&plan.gates, &inputs);
            let next: Vec<Wire> = registers.iter().map(|&register| outputs[register]).collect();
            if next != word && next != step {
                if step != word {
                    return None;
                }
                (step, enable) = (next, value);
            }
        }
        Some(Self { step: builder.finish(&step), registers, enable: Word::from_u64(free, enable) })
    }

    /// The method that follows the step from `start`, to the first change of several bits or round a loop.
    pub(crate) fn walk<'a>(
        &'a self,
        start: &Word,
        policy: &'a Policy,
    ) -> impl Resumable<Option<Option<Change>>> + use<'a> {
        let (mut word, mut watch, mut clocks) = (start.clone(), LoopWatch::default(), Vec::new());
        let (limits, gates) = (policy.limits(), (self.step.gates().len() + start.bits()) as u64);
        let mut meter = Meter::new(limits);
        method("walk", move |answer: &mut Option<_>, _| {
            while answer.is_none() && policy.left() > 0 {
                let step = watch.seen;
                if step * gates > limits.max_work {
                    let what = "gates in a walk; raise it with `max_work=…`";
                    Err(Limit::Other { what, max: limits.max_work })?;
                }
                meter.spend(gates)?;
                policy.spend(gates * GATE_WORK);
                let (next, is_from_start) = (self.step.evaluate(&word), step < MAX_TRACE);
                clocks.extend(is_from_start.then(|| self.clock(&word)));
                if (&word ^ &next).ones().nth(1).is_some() {
                    let clocks =
                        if is_from_start { clocks.clone() } else { vec![self.clock(&word)] };
                    *answer = Some(Some(Change { step: step.into(), clocks, is_from_start }));
                } else if watch.period(1, &next, &Natural::ZERO).is_some() {
                    *answer = Some(None);
                }
                word = next;
            }
            Ok(Status::Behind)
        })
    }

    /// The inputs of the design's gates in a clock that steps from `word`.
    fn clock(&self, word: &Word) -> Word {
        let mut state = Word::zeros(word.bits());
        word.ones().for_each(|bit| state.set(self.registers[bit], true));
        state.below(&self.enable)
    }
}
