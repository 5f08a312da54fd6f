//! From gates to diagrams: a counter's step, and the moves of a design under free inputs.

mod course;
mod machine;
mod orders;
mod reach;
mod search;
mod tree;

use biodivine_lib_bdd::{BddVariable, op_function};
pub use course::{Fork, Successors};
use dat_model::gates::{Gate, Gates, Wire};
use dat_model::{Limits, Result, Word};
pub use machine::{Machine, Plan};
pub use search::Change;
pub use tree::tree_of_rules;

use crate::algebra::Algebra;
use crate::budget::{Budget, unless_spent};
use crate::contest::Contest;
use crate::diagram::Diagram;
use crate::order::Order;
use crate::predicate::{Predicate, Time, place_of};

impl Diagram {
    /// The step that `gates` give, or `None` if it takes more than `work`, as in [`within`](Self::within).
    pub fn of_gates(
        gates: &Gates,
        start: &Word,
        limits: &Limits,
        work: u64,
    ) -> Result<Option<Self>> {
        let algebra = Algebra::new(gates.inputs(), Budget::new(limits, work))?;
        let orders = orders::of_gates(gates, gates.inputs(), &[])?;
        let best = contest(gates).run(orders, &algebra.budget, |order| {
            algebra.relation_of(&algebra.outputs_of(gates, order)?, order, |_| false)
        });
        Ok(unless_spent(best)?
            .map(|(order, step)| Self::from_step(algebra, order, step, start.clone())))
    }
}

/// For each input, whether it can change an output. `None` if that takes more than `work`.
///
/// `hints` are orders of the inputs that are worth a try.
pub fn needed_inputs(
    gates: &Gates,
    hints: &[Vec<usize>],
    limits: &Limits,
    work: u64,
) -> Result<Option<Vec<bool>>> {
    let algebra = Algebra::new(gates.inputs(), Budget::new(limits, u64::MAX))?;
    let orders = orders::of_gates(gates, 0, hints)?;
    for order in &orders {
        let share = work / orders.len() as u64;
        if let Some(outputs) = algebra.budget.attempt(share, || algebra.outputs_of(gates, order))? {
            let mut is_needed = vec![false; gates.inputs()];
            for place in outputs.iter().flat_map(places_in) {
                is_needed[order.bits()[place]] = true;
            }
            return Ok(Some(is_needed));
        }
    }
    Ok(None)
}

/// The earlier orders are likelier to stay good as the relation is squared, so they get a margin.
fn contest(gates: &Gates) -> Contest {
    let first_work = 8 * ((gates.gates().len() + 64) * (gates.inputs() + 64)) as u64;
    Contest { first_work, patience: 1, margin: 2 }
}

fn places_in(predicate: &Predicate) -> impl Iterator<Item = usize> + '_ {
    predicate.branches().map(|node| place_of(predicate.var_of(node)))
}

impl Algebra {
    fn literal(&self, variable: BddVariable) -> Predicate {
        self.cube([(variable, true)].into_iter())
    }

    fn equal(&self, a: &Predicate, b: &Predicate) -> Result<Predicate> {
        self.combine(a, b, op_function::iff)
    }

    /// Each output of `gates`, over the variables of [`Time::Now`].
    pub(crate) fn outputs_of(&self, gates: &Gates, order: &Order) -> Result<Vec<Predicate>> {
        let mut last_use = vec![0; gates.gates().len()];
        for (index, gate) in gates.gates().iter().enumerate() {
            gate.operands().iter().for_each(|wire| last_use[wire.gate()] = index);
        }
        gates.outputs().iter().for_each(|wire| last_use[wire.gate()] = usize::MAX);
        let mut values: Vec<Option<Predicate>> = Vec::with_capacity(last_use.len());
        let get = |values: &[Option<Predicate>], wire: Wire| {
            let value = values[wire.gate()].as_ref().expect("it is kept until its last use");
            if wire.is_inverted() { self.not(value) } else { value.clone() }
        };
        for (index, gate) in gates.gates().iter().enumerate() {
            let get = |wire| get(&values, wire);
            values.push(Some(match *gate {
                Gate::False => self.constant(false),
                Gate::Input(input) => self.literal(order.variable(input, Time::Now)),
                Gate::And([a, b]) => self.and(&get(a), &get(b))?,
                Gate::Xor([a, b]) => self.combine(&get(a), &get(b), op_function::xor)?,
                Gate::Select([test, a, b]) => self.select(&get(test), &get(b), &get(a))?,
            }));
            for wire in gate.operands().iter().filter(|wire| last_use[wire.gate()] == index) {
                values[wire.gate()] = None;
            }
        }
        Ok(gates.outputs().iter().map(|&wire| get(&values, wire)).collect())
    }

    /// The relation in which each bit takes its value in `next`, for some values of the free bits.
    pub(crate) fn relation_of(
        &self,
        next: &[Predicate],
        order: &Order,
        is_free: impl Fn(usize) -> bool,
    ) -> Result<Predicate> {
        let bits: Vec<usize> =
            order.bits().iter().rev().copied().filter(|&bit| bit < next.len()).collect();
        // A free bit is hidden as soon as no bit that is still to come needs it.
        let mut last_use = vec![None; order.bits().len()];
        for &bit in &bits {
            let free = places_in(&next[bit]).filter(|&place| is_free(order.bits()[place]));
            free.for_each(|place| last_use[place] = Some(bit));
        }
        bits.into_iter().try_fold(self.constant(true), |relation, bit| {
            let takes = self.equal(&self.literal(order.variable(bit, Time::Next)), &next[bit])?;
            self.product(&relation, &takes, |variable| last_use[place_of(variable)] == Some(bit))
        })
    }
}
