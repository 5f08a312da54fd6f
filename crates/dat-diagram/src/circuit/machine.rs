//! One clock of a design, under any inputs, as a relation between states.
//!
//! A state is the registers together with the word. A bit of the word that is no register of its
//! own gets a variable too, so that to see the word alone is to hide the other variables.

use std::borrow::Borrow;
use std::cell::OnceCell;

use biodivine_lib_bdd::BddVariable;
use dat_model::gates::{Builder, Gate, Gates, Wire};
use dat_model::{Limits, Result, Word};

use super::{contest, orders};
use crate::algebra::Algebra;
use crate::budget::{Budget, unless_spent};
use crate::diagram::Diagram;
use crate::order::Order;
use crate::predicate::{Predicate, Time, place_of};

/// A design, as the diagrams take it.
#[derive(Debug, Clone)]
pub struct Plan {
    /// From the registers and then the free inputs, to the next registers and then the word.
    /// The word depends on no free input.
    pub gates: Gates,
    /// Each register after reset, unless it may have either value.
    pub start: Vec<Option<bool>>,
    /// Orders of the inputs of `gates` that are worth a try.
    pub orders: Vec<Vec<usize>>,
}

impl Plan {
    /// The number of registers.
    pub fn registers(&self) -> usize {
        self.start.len()
    }

    /// The outputs that are the word.
    pub fn word(&self) -> &[Wire] {
        &self.gates.outputs()[self.registers()..]
    }

    /// For each bit of the word, the register that it is, unless a lower bit is that one too.
    pub fn word_registers(&self) -> Vec<Option<usize>> {
        let mut is_taken = vec![false; self.gates.inputs()];
        let register = |wire: &Wire| match self.gates.gates()[wire.gate()] {
            Gate::Input(input) if !wire.is_inverted() => {
                (!std::mem::replace(&mut is_taken[input], true)).then_some(input)
            }
            _ => None,
        };
        self.word().iter().map(register).collect()
    }
}

/// The moves of a design on decision diagrams.
#[derive(Debug)]
pub struct Machine {
    pub(super) plan: Plan,
    /// Its step is one clock.
    pub diagram: Diagram,
    /// The variable of each bit of the word.
    pub(super) word: Vec<usize>,
    /// The states whose word fits their registers.
    pub(super) states: Predicate,
    pub(super) start: Predicate,
    /// The clocks that keep the word.
    pub(super) waits: Predicate,
    /// The clocks that change it.
    pub(super) changes: Predicate,
    /// The clocks that change several bits of it.
    pub(super) jumps: Predicate,
    /// A set that holds every reachable state, once it has been found.
    pub(super) bound: OnceCell<Predicate>,
    /// The states near the start, once a search has gone through all of them.
    pub(super) near: OnceCell<Near>,
}

/// The states near the start, in layers by the fewest changes that lead to them, and then the waits.
#[derive(Debug, Clone)]
pub(super) struct Near {
    /// The states that are new in each layer, with their number of changes.
    pub(super) layers: Vec<(usize, Predicate)>,
    pub(super) states: Predicate,
    /// Whether no other state is reachable.
    pub(super) is_all: bool,
}

impl Borrow<Diagram> for Machine {
    fn borrow(&self) -> &Diagram {
        &self.diagram
    }
}

impl Machine {
    /// The moves of `plan`, in the best of a few orders. `None` if that takes more than `work`.
    pub fn within(plan: &Plan, limits: &Limits, work: u64) -> Result<Option<Self>> {
        unless_spent(Self::new(plan, Budget::new(limits, work)))
    }

    fn new(plan: &Plan, budget: Budget) -> Result<Self> {
        let (gates, registers) = (&plan.gates, plan.registers());
        let (inputs, mut fresh) = (gates.inputs(), gates.inputs()..);
        let variable = |register: Option<usize>| register.or_else(|| fresh.next());
        let word: Vec<usize> = plan.word_registers().into_iter().filter_map(variable).collect();
        let algebra = Algebra::new(fresh.start, budget)?;
        let orders = orders::of_gates(gates, registers, &plan.orders)?;
        let orders =
            orders.iter().map(|order| with_word(plan, order, &word)).collect::<Result<_>>()?;
        let states_of = |outputs: &[Predicate], order: &Order| {
            let mut bits = word.iter().zip(&outputs[registers..]);
            bits.try_fold(algebra.constant(true), |states, (&bit, value)| {
                let variable = algebra.literal(order.variable(bit, Time::Now));
                algebra.and(&states, &algebra.equal(&variable, value)?)
            })
        };
        let (order, clock) = contest(gates).run(orders, &algebra.budget, |order| {
            let outputs = algebra.outputs_of(gates, order)?;
            let is_free = |bit| (registers..inputs).contains(&bit);
            let clock = algebra.relation_of(&outputs[..registers], order, is_free)?;
            let states = states_of(&outputs, order)?;
            algebra.and(&algebra.and(&clock, &states)?, &algebra.retime(&states, |_| Time::Next))
        })?;
        let states = states_of(&algebra.outputs_of(gates, &order)?, &order)?;
        let known = order
            .bits()
            .iter()
            .filter_map(|&bit| Some((order.variable(bit, Time::Now), (*plan.start.get(bit)?)?)));
        let start = algebra.and(&states, &algebra.cube(known))?;
        let [same, near] = algebra.within_one_bit(word.iter().map(|&bit| order.place(bit)));
        let machine = Self {
            plan: plan.clone(),
            word,
            states,
            start,
            waits: algebra.and(&clock, &same)?,
            changes: algebra.minus(&clock, &same)?,
            jumps: algebra.minus(&clock, &near)?,
            diagram: Diagram::from_step(algebra, order, clock, Word::zeros(fresh.start)),
            bound: OnceCell::new(),
            near: OnceCell::new(),
        };
        machine.explain(|| format!("one clock is {} nodes", machine.diagram.step.size()));
        Ok(machine)
    }

    pub(super) fn algebra(&self) -> &Algebra {
        &self.diagram.algebra
    }

    pub(super) fn explain(&self, what: impl FnOnce() -> String) {
        if let Some(journal) = self.algebra().budget.limits.journal() {
            journal.write(|| format!("the design: {}", what()));
        }
    }

    /// The states from which `relation` leads somewhere.
    pub(super) fn sources(&self, relation: &Predicate) -> Result<Predicate> {
        self.algebra().preimage(relation, &self.algebra().constant(true))
    }

    /// The variables that make a state.
    pub(super) fn state_bits(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        let free = self.plan.registers()..self.plan.gates.inputs();
        self.diagram.order().iter().copied().filter(move |bit| !free.contains(bit))
    }

    /// Only `state`.
    pub(super) fn only(&self, state: &Word) -> Predicate {
        let literal = |bit| (self.diagram.order.variable(bit, Time::Now), state.get(bit));
        self.algebra().cube(self.state_bits().map(literal))
    }

    /// Values of all variables, now and next, that make `predicate` true. It must have some.
    pub(super) fn example(&self, predicate: &Predicate) -> [Word; 2] {
        let mut words = [0, 1].map(|_| Word::zeros(self.diagram.bits()));
        let mut node = predicate.root_pointer();
        while !node.is_terminal() {
            let (variable, value) = (predicate.var_of(node), predicate.low_link_of(node).is_zero());
            words[usize::from(Time::of(variable) == Time::Next)].set(self.bit_of(variable), value);
            node = predicate.children(node)[usize::from(value)];
        }
        assert!(node.is_one(), "there is an example");
        words
    }

    pub(super) fn bit_of(&self, variable: BddVariable) -> usize {
        self.diagram.order()[place_of(variable)]
    }

    pub(super) fn word_in(&self, state: &Word) -> Word {
        Word::from_fn(self.word.len(), |bit| state.get(self.word[bit]))
    }

    /// `from` with free inputs under which one clock leads to `to`, as the inputs of the gates.
    pub(super) fn cause(&self, from: &Word, to: &Word) -> Result<Word> {
        let (gates, registers) = (&self.plan.gates, self.plan.registers());
        let fixed = |state: &Word| -> Vec<Wire> {
            (0..registers).map(|bit| Wire::constant(state.get(bit))).collect()
        };
        let mut builder = Builder::new(gates.inputs());
        let inputs = [&fixed(from), &builder.inputs()[registers..]].concat();
        let next = builder.insert(gates, &inputs);
        let arrives = !builder.differ(&next[..registers], &fixed(to));
        let causes = self.algebra().outputs_of(&builder.finish(&[arrives]), &self.diagram.order)?;
        let [free, _] = self.example(&causes[0]);
        Ok(Word::from_fn(gates.inputs(), |bit| if bit < registers { from } else { &free }.get(bit)))
    }
}

/// `order`, with each new variable of the word after the last register that it is made of.
fn with_word(plan: &Plan, order: &Order, word: &[usize]) -> Result<Order> {
    let mut keyed: Vec<(usize, usize)> = order.bits().iter().copied().enumerate().collect();
    for (&bit, &wire) in word.iter().zip(plan.word()) {
        if bit >= plan.gates.inputs() {
            let places = plan.gates.support(&[wire]).into_iter().map(|input| order.place(input));
            keyed.push((places.max().unwrap_or(0), bit));
        }
    }
    keyed.sort_unstable();
    Order::new(keyed.iter().map(|&(_, bit)| bit).collect(), keyed.len())
}

impl Algebra {
    /// The relations in which the bits at `places` stay, and in which at most one of them changes.
    pub(super) fn within_one_bit(&self, places: impl Iterator<Item = usize>) -> [Predicate; 2] {
        let mut places: Vec<usize> = places.collect();
        places.sort_unstable();
        [0, 1].map(|changes| {
            let mut draft = self.draft();
            // By the number of changes that are still allowed, after a place for too many.
            let mut rest = [false, true, true].map(biodivine_lib_bdd::BddPointer::from_bool);
            for &place in places.iter().rev() {
                for allowed in [2, 1] {
                    let (kept, changed) = (rest[allowed], rest[allowed - 1]);
                    let by_now = [[kept, changed], [changed, kept]]
                        .map(|by_next| draft.branch(Time::Next.at(place), by_next));
                    rest[allowed] = draft.branch(Time::Now.at(place), by_now);
                }
            }
            draft.finish(rest[1 + changes])
        })
    }
}
