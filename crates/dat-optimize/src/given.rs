//! Whether a new tree is worth having in place of the given one.

use std::cmp::Ordering;

use dat_interpreter::Tally;
use dat_model::{Dat, Limits, Meter, Result};
use dat_words::WordList;

use crate::cost::Objective;

/// What the steps of `list` cost in `tree`, unless it does not take them.
fn costs(tree: &Dat, list: &WordList, limits: &Limits) -> Result<Option<Tally>> {
    let (mut tally, mut meter) = (Tally::default(), Meter::new(limits));
    for step in 0..list.len() {
        let mut word = list.word(step);
        let (reads, rules) = tree.reads_and_rules(&word);
        rules.iter().for_each(|rule| word.set(rule.bit(), rule.value()));
        if word.limbs() != list.next(step) {
            return Ok(None);
        }
        tally.count_step(reads, rules.len());
        meter.spend((reads + rules.len() + list.stride()) as u64)?;
    }
    Ok(Some(tally))
}

/// `new`, unless `given` is better.
///
/// The objective decides, then the other count of reads. Among the other costs, and after them
/// among the sizes, `new` must gain in one if it loses in one.
pub(crate) fn better_of(
    given: &Dat,
    new: Dat,
    list: &WordList,
    objective: Objective,
    limits: &Limits,
) -> Result<Dat> {
    let (Some(before), Some(after)) = (costs(given, list, limits)?, costs(&new, list, limits)?)
    else {
        return Ok(new);
    };
    let (reads, height) = (after.reads.cmp(&before.reads), new.height().cmp(&given.height()));
    let on_balance = |figures: &[Ordering]| {
        figures.iter().copied().filter(|figure| figure.is_ne()).min().unwrap_or(Ordering::Equal)
    };
    let order =
        if objective == Objective::Height { height.then(reads) } else { reads.then(height) }
            .then(on_balance(&[
                after.writes.cmp(&before.writes),
                after.worst_writes.cmp(&before.worst_writes),
            ]))
            .then(on_balance(&[
                after.worst_reads.cmp(&before.worst_reads),
                new.max_rules().cmp(&given.max_rules()),
            ]))
            .then(new.leaf_count_within(limits)?.cmp(&given.leaf_count_within(limits)?))
            .then(new.node_count().cmp(&given.node_count()));
    if order.is_gt() { given.clone().with_name(None).with_start(list.word(0)) } else { Ok(new) }
}
