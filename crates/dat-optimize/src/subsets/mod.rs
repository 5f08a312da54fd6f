//! The exact method for short lists of wide words: branch and bound over the sets of steps.

mod search;
mod set;

use dat_model::{CatchLimit, Limit, Result};

use super::cost::{Best, Cost, Objective};
use super::problem::Problem;
use search::{Goal, Search};

/// Improves `best`, and returns whether it is now proved least.
pub(super) fn search(problem: &Problem<'_>, max_work: u64, best: &mut Best) -> Result<bool> {
    let search = match problem.list.len() {
        ..=64 => search_with::<1>,
        65..=128 => search_with::<2>,
        129..=256 => search_with::<4>,
        257..=1024 => search_with::<16>,
        _ => return Ok(false),
    };
    let mut is_proved = false;
    // Out of work, it keeps the trees and the proof that it has so far.
    let outcome = search(problem, max_work, best, &mut is_proved);
    outcome.catch(|limit| matches!(limit, Limit::Work(_))).map(|_| is_proved)
}

/// Proves the objective first, and spends what work is left on the ties.
fn search_with<const N: usize>(
    problem: &Problem<'_>,
    max_work: u64,
    best: &mut Best,
    is_proved: &mut bool,
) -> Result<()> {
    let mut search = Search::<N>::new(problem, max_work)?;
    let mut max_height = None;
    if best.objective == Objective::Height {
        while let Some(lower) = best.cost().height.checked_sub(1)
            && let Some(grown) = search.beat(Goal::Any, Some(lower), best.cost())?
        {
            best.offer(grown);
        }
        *is_proved = true;
        max_height = Some(best.cost().height);
    }
    for goal in [Goal::Reads, Goal::ReadsThenWrites] {
        if let Some(grown) = search.beat(goal, max_height, best.cost())? {
            best.offer(grown);
        }
        *is_proved = true;
    }
    search.hurry();
    while let (Objective::Average, cost @ Cost { height: 1.., .. }) = (best.objective, best.cost())
        && let just_dearer = (Cost { writes: cost.writes + 1, ..cost })
        && let Some(grown) =
            search.beat(Goal::ReadsThenWrites, Some(cost.height - 1), just_dearer)?
    {
        best.offer(grown);
    }
    Ok(())
}
