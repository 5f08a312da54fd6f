//! The cheapest tree that steps through a list.
//!
//! Every method here only says which bit to read for a set of words; `grow` makes the tree.
//! `subcubes` is exact up to 16 bits, `subsets` is exact for short lists, and `greedy` does the rest.

mod cost;
mod forced;
mod given;
mod greedy;
mod grow;
mod problem;
mod subcubes;
mod subsets;

use dat_model::{Dat, Error, Limits, Result};
use dat_words::{Sorted, WordList};

use cost::Best;
pub use cost::Objective;
use forced::Forced;
use greedy::{Greedy, Guide};
use grow::grow;
use problem::{MAX_EXACT_BITS, Problem};
use subcubes::Subcubes;

/// The best tree that was found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Cheapest {
    /// It starts at the first word, and steps from the last word to the first.
    /// What it does to words outside the list is unspecified.
    pub tree: Dat,
    /// Whether no tree does better on the objective.
    pub proved_least: bool,
}

/// The cheapest tree that steps through `list` and back to its first word.
///
/// It is proved least if at most 16 columns of the list differ, if an exhaustive search ends within
/// [`Limits::max_work`], or if it meets a lower bound. A repeated word is [`Error::No`].
pub fn cheapest_tree(list: &WordList, objective: Objective, limits: &Limits) -> Result<Cheapest> {
    within(limits, |limits| optimize(&list.for_tree(), None, objective, limits))
}

/// As [`cheapest_tree`], but never worse than `given`, which must step through `list`.
///
/// The result is never worse in one figure and better in none, and is taller only if it reads less.
pub fn improve_tree(
    given: &Dat,
    list: &WordList,
    objective: Objective,
    limits: &Limits,
) -> Result<Cheapest> {
    if given.bits() != list.bits() {
        return Err(Error::WrongWidth { expected: given.bits(), actual: list.bits() });
    }
    within(limits, |limits| {
        let Cheapest { tree, proved_least } = optimize(list, Some(given), objective, limits)?;
        Ok(Cheapest { tree: given::better_of(given, tree, list, objective, limits)?, proved_least })
    })
}

/// The limits on nodes and rules are about the tree that wins, not about those that were tried.
fn within(limits: &Limits, find: impl FnOnce(&Limits) -> Result<Cheapest>) -> Result<Cheapest> {
    let found = find(&limits.for_parts());
    let proved_least = found.as_ref().is_ok_and(|found| found.proved_least);
    Ok(Cheapest { tree: limits.admit(found.map(|found| found.tree))?, proved_least })
}

fn optimize(
    list: &WordList,
    given: Option<&Dat>,
    objective: Objective,
    limits: &Limits,
) -> Result<Cheapest> {
    list.expect_usable(limits)?;
    // The forced reads take as much as the list. If that cannot be had, say so before the sort.
    Limits::check_memory(list.bytes())?;
    let sorted = Sorted::new(list, limits)?;
    if let Some(repeat) = sorted.first_repeat() {
        return Err(Error::no(format!("{repeat}, so no tree can tell which word comes next")));
    }
    let problem = Problem::new(list, limits)?;
    let mut best = Best { objective, grown: None };
    let table_cells =
        (problem.bits.len() <= MAX_EXACT_BITS).then(|| 3u64.pow(problem.bits.len() as u32));
    // A short list is often settled by the search in a fraction of the time that a large table takes.
    let is_table_first = table_cells.is_some_and(|cells| cells < 1 << 20 || list.len() > 128);
    let mut proved_least = false;
    if !is_table_first {
        let forced = Forced::new(list, sorted, limits)?;
        let max_work = table_cells.unwrap_or(limits.max_work);
        proved_least = try_heuristics(&problem, &forced, given, &mut best)?
            || subsets::search(&problem, max_work, &mut best)?;
    }
    if !proved_least && table_cells.is_some() {
        solve_narrow(&problem, &mut best)?;
        proved_least = true;
    }
    Ok(Cheapest { tree: best.grown.expect("each method offers a tree").tree, proved_least })
}

fn solve_narrow(problem: &Problem<'_>, best: &mut Best) -> Result<()> {
    let steps: Vec<u32> = (0..problem.list.len() as u32).collect();
    for &objective in best.objective.with_fallback() {
        let mut table = Subcubes::solve(problem, &steps, &problem.bits, &problem.bits, objective)?;
        best.offer(grow(problem, |fork| Ok(table.choose(fork)))?);
        // The first of equal choices is kept wherever the height allows, so that trees stay as they are known.
        if objective == Objective::Average && best.cost().height > table.height_at_least_average() {
            table.minds_height = true;
            best.offer(grow(problem, |fork| Ok(table.choose(fork)))?);
        }
    }
    Ok(())
}

/// Returns whether a tree met the lower bound.
fn try_heuristics(
    problem: &Problem<'_>,
    forced: &Forced,
    given: Option<&Dat>,
    best: &mut Best,
) -> Result<bool> {
    // On a very long list each guide takes seconds, and this one seldom wins there.
    let entropy = (forced.reads > 0 && problem.list.len() <= 1 << 20).then_some(Guide::Entropy);
    for guide in
        [Some(Guide::Forced(forced)), given.map(Guide::Tree), entropy].into_iter().flatten()
    {
        for &objective in best.objective.with_fallback() {
            let mut greedy = Greedy::new(problem, guide, objective);
            best.offer(grow(problem, |fork| greedy.choose(fork))?);
            if best.cost().reads == forced.reads {
                return Ok(true);
            }
        }
    }
    Ok(best.objective == Objective::Height && best.cost().height == forced.height)
}
