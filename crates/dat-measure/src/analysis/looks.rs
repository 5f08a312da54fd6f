//! Work on decision diagrams, within a turn of the policy.
//!
//! The diagrams count their work in *looks*, each at one pair of nodes.

use std::borrow::Borrow;

use dat_diagram::Diagram;
use dat_model::{Limit, Result};

use super::policy::Policy;
use super::record::TURN_OVER;

/// The work of one look.
pub const LOOK_WORK: u64 = 30;
/// One policy allows so many looks for each unit of [`Limits::max_work`](dat_model::Limits::max_work).
const LOOKS_PER_MAX_WORK: u64 = 4;

impl Policy {
    /// The diagrams that `build` makes with the looks that are left. It gives `None` if they are too few.
    pub fn build_diagrams<T: Borrow<Diagram>>(
        &self,
        build: impl FnOnce(u64) -> Result<Option<T>>,
    ) -> Result<T> {
        let built = build(self.looks_left())?;
        self.count_looks(built.as_ref().map_or(self.looks_left(), |built| built.borrow().work()));
        let built = built.ok_or_else(|| self.out_of_looks())?;
        built.borrow().allow(u64::MAX);
        Ok(built)
    }

    /// Runs `task`, which works on `diagram`, with the looks that are left.
    pub fn solve<T>(&self, diagram: &Diagram, task: impl FnOnce() -> Result<T>) -> Result<T> {
        let before = diagram.work();
        let answer = diagram.attempt(self.looks_left(), task);
        self.count_looks(diagram.work() - before);
        Ok(answer?.ok_or_else(|| self.out_of_looks())?)
    }

    /// Why there are no looks left: the turn is over, or the limit on all of them is reached.
    pub(super) fn out_of_looks(&self) -> Limit {
        let what = "units of work on decision diagrams; raise it with `max_work=…`";
        let max = self.most_looks();
        if self.looks.get() >= max { Limit::Other { what, max } } else { TURN_OVER }
    }

    fn most_looks(&self) -> u64 {
        self.limits.max_work.saturating_mul(LOOKS_PER_MAX_WORK)
    }

    fn looks_left(&self) -> u64 {
        (self.left() / LOOK_WORK).min(self.most_looks().saturating_sub(self.looks.get()))
    }

    fn count_looks(&self, looks: u64) {
        self.looks.set(self.looks.get().saturating_add(looks));
        self.spend(looks.saturating_mul(LOOK_WORK));
    }
}
