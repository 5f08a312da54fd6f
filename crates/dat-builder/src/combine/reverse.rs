//! Finding the steps that take a code's words backwards.

use std::sync::Arc;

use dat_diagram::Tower;
use dat_measure::Analysis;
use dat_model::{Counter, Dat, Factors, Limits, Result, SharedCounter, with_stack};
use dat_optimize::{Objective, cheapest_tree};
use dat_words::WordList;

use super::composite::composite;
use super::invert::invert;
use super::reversed::{Reversed, own_reverse};
use crate::operand::length_of;

/// The words of `code` backwards, starting at its last word. It must return to its start.
///
/// The steps are the code's own backward steps if it has them. Otherwise a tree that permutes all
/// words is inverted, and a code that fits in a list gets the cheapest tree for it. A longer one
/// is reversed factor by factor if it is a composite, and else on decision diagrams.
pub fn reverse(code: SharedCounter, limits: &Limits) -> Result<SharedCounter> {
    if let Some(reversed) = own_reverse(&code, limits)? {
        return Ok(reversed);
    }
    let mut analysis = Analysis::new(&code, &limits.for_parts());
    let tree = analysis.tree();
    if let Ok(tree) = tree
        && let Some(inverse) = invert(tree, limits)?
    {
        return Reversed::over(&code, Arc::new(inverse), code.length());
    }
    let is_sampled = match tree {
        Err(error) if code.factors().is_none() => return Err(error),
        tree => tree.is_ok_and(Dat::rests_on_sample),
    };
    let length = length_of(&analysis, "reverse")?;
    let fits = |words| WordList::check_size(words, code.bits(), limits).is_ok();
    let steps: SharedCounter = if usize::try_from(&length).is_ok_and(fits) {
        Arc::new(rebuild_from_words(&analysis, limits)?.resting_on_sample(is_sampled))
    } else if let Some(Factors { slow, fast, .. }) = code.factors() {
        with_stack(|| composite(reverse(slow, limits)?, reverse(fast, limits)?))?
    } else {
        // No other method is left, so only the nodes and the deadline bound this one.
        analysis.set_limits(&limits.for_parts().with_max_work(u64::MAX));
        let steps = analysis.ask_tower(Tower::backward_tree);
        let steps = steps.map_err(|error| error.at("reversing a code that is too long to list"))?;
        Arc::new(steps.resting_on_sample(is_sampled))
    };
    Reversed::over(&code, steps, Some(length))
}

fn rebuild_from_words(analysis: &Analysis<'_>, limits: &Limits) -> Result<Dat> {
    let walked =
        analysis.list_words().map_err(|error| error.at("reversing a code word by word"))?;
    let mut list = walked.list;
    list.reverse();
    Ok(cheapest_tree(&list, Objective::Average, limits)?.tree)
}
