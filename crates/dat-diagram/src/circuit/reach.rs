//! The states that a design can reach: bounds that are quick to find, and the exact set.

use dat_model::{Natural, Result, Word};

use super::Machine;
use crate::diagram::Set;
use crate::predicate::Predicate;

/// So many clocks are taken one by one before the relation is squared.
const SINGLE_CLOCKS: usize = 64;
/// Each round of a bound sees through one more stage of registers.
const BOUND_ROUNDS: usize = 3;
/// The work for a bound. It only saves time, and so may be given up.
const BOUND_WORK: u64 = 1 << 24;

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Back,
}

impl Machine {
    /// The number of states from which no inputs lead to one that reset reaches, and one of them.
    pub fn trapped(&self) -> Result<(Natural, Option<Word>)> {
        let reached = self.reached(&self.bound()?)?;
        let safe = self.spread(reached, &self.diagram.step, Direction::Back)?;
        let trapped = self.algebra().minus(&self.states, &safe)?;
        let registers = 0..self.plan.registers();
        let example = (!trapped.is_false()).then(|| self.example(&trapped)[0].field(registers));
        let free = self.plan.gates.inputs() - self.plan.registers();
        Ok((self.diagram.count(&Set(trapped))? >> free, example))
    }

    /// A set that holds every reachable state.
    ///
    /// Each such state is the start or follows a change of the word, with waits after that. This
    /// finds how a code and the count behind it belong together, which is most often all it takes.
    pub(super) fn bound(&self) -> Result<Predicate> {
        if let Some(bound) = self.bound.get() {
            return Ok(bound.clone());
        }
        let (algebra, mut bound) = (self.algebra(), self.states.clone());
        algebra.budget.attempt(BOUND_WORK, || {
            for _ in 0..BOUND_ROUNDS {
                let changed = algebra.or(&self.start, &algebra.image(&self.changes, &bound)?)?;
                let tighter = self.spread(changed, &self.waits, Direction::Forward)?;
                if std::mem::replace(&mut bound, tighter) == bound {
                    break;
                }
            }
            Ok(())
        })?;
        self.explain(|| format!("a bound on the reachable states is {} nodes", bound.size()));
        Ok(self.bound.get_or_init(|| bound).clone())
    }

    /// The reachable states, all of which are in `bound`.
    pub(super) fn reached(&self, bound: &Predicate) -> Result<Predicate> {
        let clock = self.algebra().and(&self.diagram.step, bound)?;
        let reached = self.spread(self.start.clone(), &clock, Direction::Forward)?;
        self.explain(|| format!("the reachable states are {} nodes", reached.size()));
        Ok(reached)
    }

    /// `states`, and all that any number of `moves` lead to from them, or from which they lead there.
    pub(super) fn spread(
        &self,
        mut states: Predicate,
        moves: &Predicate,
        direction: Direction,
    ) -> Result<Predicate> {
        let (algebra, mut leap) = (self.algebra(), moves.clone());
        for round in 0.. {
            let further = match direction {
                Direction::Forward => algebra.image(&leap, &states)?,
                Direction::Back => algebra.preimage(&leap, &states)?,
            };
            // A leap holds every single move, so a set that it leaves alone is closed.
            if algebra.minus(&further, &states)?.is_false() {
                break;
            }
            states = algebra.or(&states, &further)?;
            if round >= SINGLE_CLOCKS {
                leap = algebra.or(&leap, &algebra.compose(&leap, &leap)?)?;
            }
        }
        Ok(states)
    }

    /// `moves`, or no move from one of `states`.
    pub(super) fn or_stay(&self, moves: &Predicate, states: &Predicate) -> Result<Predicate> {
        let algebra = self.algebra();
        let [same, _] =
            algebra.within_one_bit(self.state_bits().map(|bit| self.diagram.order.place(bit)));
        algebra.or(moves, &algebra.and(&same, states)?)
    }
}
