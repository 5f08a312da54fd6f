//! The lengths that counting alone rules out.

use dat_model::Result;

use super::refute;
use crate::Proof;
use crate::problem::Bounds;
use crate::task::Task;
use crate::watch::Watch;

/// Takes such lengths off both ends of those that `task` allows. Gives a proof if none is left.
pub(crate) fn trim_lengths(task: &mut Task, watch: &Watch) -> Result<Option<Proof>> {
    let is_one_length = task.bounds.shortest == task.bounds.longest;
    while let Some(proof) = refute_length(task, task.bounds.shortest, watch)? {
        if task.bounds.shortest == task.bounds.longest {
            return Ok(Some(if is_one_length { proof } else { Proof::EachLength }));
        }
        task.bounds.shortest += 1;
    }
    while task.bounds.shortest < task.bounds.longest
        && refute_length(task, task.bounds.longest, watch)?.is_some()
    {
        task.bounds.longest -= 1;
    }
    Ok(None)
}

fn refute_length(task: &Task, length: usize, watch: &Watch) -> Result<Option<Proof>> {
    let returns = task.is_gray_cycle() && length > 1;
    if returns && length % 2 == 1 {
        return Ok(Some(Proof::OddLength));
    }
    if !flips_add_up(task, length, returns) {
        return Ok(Some(Proof::Flips));
    }
    if let Some(members) = task.demands.words.as_ref().filter(|_| task.is_gray()) {
        let odd = (0..members.len()).filter(|&w| members[w] && w.count_ones() % 2 == 1).count();
        if odd.abs_diff(length - odd) > 1 {
            return Ok(Some(Proof::Sides));
        }
    }
    if task.bounds.path {
        return Ok(None);
    }
    // What no cycle can do, no cycle with more properties can.
    refute(&Bounds { shortest: length, longest: length, ..task.bounds }, watch)
}

/// Each step but the wrap changes a bit. In a Gray cycle that `returns`, each bit changes back.
fn flips_add_up(task: &Task, length: usize, returns: bool) -> bool {
    let Bounds { bits, reads, path, .. } = task.bounds;
    // In a full cycle all the words of a leaf raise the same bit, or all lower it.
    let unit = if length == 1 << bits && !path { 2 << (bits - reads) } else { 2 };
    let must_be_equal = returns && task.spread().is_some_and(|spread| spread < unit);
    let given_fit = task.demands.flips.as_ref().is_none_or(|flips| {
        let total: usize = flips.iter().sum();
        if returns {
            total == length && flips.iter().all(|flips| flips % unit == 0)
        } else {
            total + 1 >= length && (total <= length || !task.is_gray())
        }
    });
    given_fit && (!must_be_equal || length.is_multiple_of(unit * bits))
}
