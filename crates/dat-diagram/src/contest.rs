//! Choosing among orders of the variables, by building the step in each.

use dat_model::{Limit, Result};

use crate::budget::Budget;
use crate::order::Order;
use crate::predicate::Predicate;

/// The rules by which orders compete.
pub(crate) struct Contest {
    /// The work that each may take at first. A bad order may never finish, so this grows in rounds.
    pub(crate) first_work: u64,
    /// Once one has finished, the others may take so many times its work.
    pub(crate) patience: u64,
    /// A later order must be so many times smaller to win.
    pub(crate) margin: usize,
}

impl Contest {
    /// The winner among `orders`, and what `build` gives in it.
    pub(crate) fn run(
        &self,
        mut orders: Vec<Order>,
        budget: &Budget,
        build: impl Fn(&Order) -> Result<Predicate>,
    ) -> Result<(Order, Predicate)> {
        let mut allowance = self.first_work;
        loop {
            let (mut best, mut failure): (Option<(Order, Predicate)>, _) = (None, None);
            for order in std::mem::take(&mut orders) {
                let began = budget.work();
                match budget.attempt(allowance, || build(&order)) {
                    Ok(Some(new)) => {
                        allowance = allowance.min(self.patience * (budget.work() - began));
                        if best
                            .as_ref()
                            .is_none_or(|(_, old)| self.margin * new.size() < old.size())
                        {
                            best = Some((order, new));
                        }
                    }
                    Ok(None) => orders.push(order),
                    // Another order may need fewer nodes.
                    Err(error) if matches!(error.limit(), Some(Limit::Nodes(_))) => {
                        failure = Some(error)
                    }
                    Err(error) => return best.ok_or(error),
                }
            }
            match (best, failure) {
                (Some(best), _) => return Ok(best),
                (None, Some(error)) if orders.is_empty() => return Err(error),
                _ => allowance = allowance.saturating_mul(4),
            }
        }
    }
}
