//! Registers with their logic, free inputs, a start, and the word that is watched.

use std::sync::{Arc, Mutex, OnceLock};

use dat_diagram::{Change, Machine, Plan, Successors, needed_inputs};
use dat_measure::analysis::{Policy, Resumable, Status, method};
use dat_model::gates::{Builder, Gates, Wire};
use dat_model::{CatchLimit, Error, Limits, Result, SharedCounter, Word};

use crate::answers::listed;
use crate::direct::Direct;
use crate::orders::candidates;
use crate::{Branching, Circuit, Course, Jump, Recovery, Signal, Signals};

/// The work to find the unknown values that nothing depends on. Those that stay only cost time.
const PRUNING_WORK: u64 = 1 << 24;

/// A design of one clock, out of reset.
pub struct Design {
    plan: Plan,
    signals: Signals,
    start: Word,
    direct: Option<Direct>,
    /// A question takes the diagrams out while it works, so that no thread waits for another.
    machine: Mutex<Option<Machine>>,
    course: OnceLock<Course>,
}

impl Design {
    /// `gates` lead from the registers and then the free inputs, to the next registers and then the word.
    ///
    /// `start` has each register after reset, unless it may have either value. The word must be
    /// the same for all of those, and depend on no free input but through a register.
    pub fn new(
        gates: Gates,
        start: Vec<Option<bool>>,
        signals: Signals,
        limits: &Limits,
    ) -> Result<Self> {
        let registers = start.len();
        let (gates, signals) = without_idle_unknowns(gates, registers, signals, limits)?;
        let plan = Plan { orders: candidates(&signals, &gates, registers), gates, start };
        if let Some(&input) = plan.gates.support(plan.word()).iter().find(|&&at| at >= registers) {
            let Signal { name, is_unknown, .. } = &signals.all[signals.places[input].0];
            return Err(Error::invalid(match is_unknown {
                true => {
                    format!("the code can be undefined: it follows {name} with no register between")
                }
                false => format!(
                    "the code follows {name} with no register between, so it can change between \
                     clocks: choose a register with `select=SIGNAL`, or pass `hold={name}=VALUE`"
                ),
            }));
        }
        let is_set = |input| plan.start.get(input) == Some(&Some(true));
        let outputs = plan.gates.evaluate(&Word::from_fn(plan.gates.inputs(), is_set));
        let start = outputs.field(registers..outputs.bits());
        let (machine, course) = Default::default();
        Ok(Self { direct: Direct::of(&plan), plan, signals, start, machine, course })
    }

    /// The width of the word.
    pub fn bits(&self) -> usize {
        self.start.bits()
    }

    /// The word after reset.
    pub fn start(&self) -> &Word {
        &self.start
    }

    /// The inputs that are free in every clock.
    pub fn free_inputs(&self) -> impl Iterator<Item = &Signal> {
        self.signals.among(self.free()).into_iter().map(|signal| &self.signals.all[signal])
    }

    /// Whether its states are the words of its counter, in the cycle and outside.
    pub fn is_its_counter(&self) -> bool {
        self.direct.is_some()
    }

    /// Whether it is a counter, and which.
    pub fn course(&self, limits: &Limits) -> Result<Course> {
        if let Some(course) = self.course.get() {
            return Ok(course.clone());
        }
        let successors = match &self.direct {
            Some(direct) => Successors::One(direct.step.clone()),
            None => self.ask("the successor of each word", Machine::successors, limits)?,
        };
        let course = match successors {
            Successors::One(step) => {
                Course::Counter(Arc::new(Circuit::new(step, self.start.clone(), limits)?))
            }
            Successors::Several(fork) => {
                let inputs = self.free_inputs().filter(|input| !input.is_unknown);
                Course::Branches(Branching {
                    fork,
                    inputs: inputs.map(|input| input.name.clone()).collect(),
                })
            }
        };
        Ok(self.course.get_or_init(|| course).clone())
    }

    /// Its counter. It is an error if some word has two successors.
    pub fn counter(&self, limits: &Limits) -> Result<SharedCounter> {
        match self.course(limits)? {
            Course::Counter(counter) => Ok(counter),
            Course::Branches(branch) => Err(Error::invalid(branch.to_string())),
        }
    }

    /// The earliest change of several bits under any inputs. With none, the design is Gray.
    pub fn first_jump(&self, limits: &Limits) -> Result<Option<Jump>> {
        let (title, policy) = ("the first change of several bits", Policy::new(limits));
        let mut diagrams = self.diagrams(Machine::first_jump, &policy);
        let change = match &self.direct {
            Some(direct) => policy
                .answer(title, &mut [&mut direct.walk(&self.start, &policy), &mut diagrams])?,
            None => policy.answer(title, &mut [&mut diagrams])?,
        };
        Ok(change.map(|change| self.jump(change)))
    }

    /// What becomes of the states that reset does not reach.
    pub fn recovery(&self, limits: &Limits) -> Result<Recovery> {
        let (trapped, state) =
            self.ask("the states that reset misses", Machine::trapped, limits)?;
        let text = |state: Word| listed(&self.signals.values(&state, 0..state.bits()));
        Ok(Recovery { trapped, example: state.map(text) })
    }

    /// Asks what only the diagrams can tell.
    fn ask<T>(&self, title: &str, ask: fn(&Machine) -> Result<T>, limits: &Limits) -> Result<T> {
        let policy = Policy::new(limits);
        policy.answer(title, &mut [&mut self.diagrams(ask, &policy)])
    }

    /// The method that builds the diagrams, unless an earlier question has, and asks them.
    fn diagrams<T>(
        &self,
        ask: fn(&Machine) -> Result<T>,
        policy: &Policy,
    ) -> impl Resumable<Option<T>> {
        method("diagrams", move |answer: &mut Option<T>, budget| {
            *answer = policy.within(budget, || self.ask_machine(ask, policy))?;
            Ok(if answer.is_some() { Status::Finished } else { Status::CutOff })
        })
    }

    fn ask_machine<T>(&self, ask: fn(&Machine) -> Result<T>, policy: &Policy) -> Result<T> {
        let limits = policy.limits();
        let mut machine = match self.machine.lock().ok().and_then(|mut kept| kept.take()) {
            Some(machine) => machine,
            None => policy.build_diagrams(|looks| Machine::within(&self.plan, limits, looks))?,
        };
        machine.diagram.set_limits(limits);
        let found = policy.solve(&machine.diagram, || ask(&machine));
        if let Ok(mut kept) = self.machine.lock() {
            *kept = Some(machine);
        }
        found
    }

    fn free(&self) -> std::ops::Range<usize> {
        self.plan.registers()..self.plan.gates.inputs()
    }

    fn jump(&self, Change { step, clocks, is_from_start }: Change) -> Jump {
        let (gates, registers) = (&self.plan.gates, self.plan.registers());
        let last = clocks.last().expect("a change has its clock");
        let word = |outputs: &Word| outputs.field(registers..outputs.bits());
        let outputs = gates.evaluate(last);
        let after = outputs.field(0..registers).below(&last.field(self.free()));
        let inputs = |clock| self.signals.values(clock, self.free());
        Jump {
            step,
            from: word(&outputs),
            to: word(&gates.evaluate(&after)),
            inputs: inputs(last),
            state: self.signals.values(last, 0..registers),
            trace: is_from_start.then(|| clocks.iter().map(inputs).collect()),
        }
    }
}

/// Drops each unknown value that is proved to change no output, such as that of a `case` with no gap.
fn without_idle_unknowns(
    gates: Gates,
    registers: usize,
    signals: Signals,
    limits: &Limits,
) -> Result<(Gates, Signals)> {
    let is_unknown = |input: usize| signals.all[signals.places[input].0].is_unknown;
    if !(0..gates.inputs()).any(is_unknown) {
        return Ok((gates, signals));
    }
    let needed =
        needed_inputs(&gates, &candidates(&signals, &gates, registers), limits, PRUNING_WORK)
            .unless_too_large()?;
    let Some(is_needed) = needed.flatten() else { return Ok((gates, signals)) };
    let (mut builder, mut places) = (Builder::new(0), Vec::new());
    let wire = |input: usize| {
        if is_unknown(input) && !is_needed[input] {
            return Wire::FALSE;
        }
        places.push(signals.places[input]);
        builder.add_input()
    };
    let inputs: Vec<Wire> = (0..gates.inputs()).map(wire).collect();
    let outputs = builder.insert(&gates, &inputs);
    Ok((builder.finish(&outputs), Signals { places, ..signals }))
}
