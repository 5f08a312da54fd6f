//! Which of the candidates could be the code. Whether one is a Gray code plays no part.

use super::candidate::Candidate;
use crate::ListOptions;
use crate::names::Role;

/// The candidates that could be the code, best first. More than one means that the user must choose.
pub(super) fn shortlist<'c>(all: &'c [Candidate], options: &ListOptions) -> Vec<&'c Candidate> {
    let mut left: Vec<&Candidate> = all.iter().collect();
    // A name outweighs the contents.
    if !options.transitions {
        prefer(&mut left, |one, _| one.role == Role::Code);
    }
    prefer(&mut left, |one, _| matches!(one.role, Role::Code | Role::Unknown));
    if !options.transitions {
        prefer(&mut left, |one, _| !all.iter().any(|words| one.is_weight_of(words)));
    }
    prefer(&mut left, |one, _| !one.is_scale());
    prefer(&mut left, |one, left| !one.counts || is_count_the_code(one, left, options));
    if options.transitions {
        prefer(&mut left, |one, _| one.recurs() && !one.is_binary);
    } else {
        // A weight or a flag recurs, but so do the words of a recording.
        prefer(&mut left, |one, left| {
            let is_recorded = one.is_recording() || options.samples && one.distinct > 2;
            !one.recurs()
                || one.is_binary
                || is_recorded && !left.iter().any(|other| other.is_binary)
        });
    }
    left.sort_by_key(|one| (!one.is_sure, !one.is_binary, !(one.counts && one.has_prefix)));
    if left.iter().all(|one| one.values == left[0].values) {
        left.truncate(1);
    }
    // A column of expected values is right whatever the design does, so ask if another differs.
    if let [best] = left[..]
        && best.is_reference
    {
        left.extend(all.iter().filter(|one| {
            let is_stimulus = one.is_plain_binary || one.counts && one.may_be_plain_count;
            one.role == Role::Unknown && !is_stimulus && one.values != best.values
        }));
    }
    left
}

/// Drops those that fail the test, unless all do.
fn prefer(left: &mut Vec<&Candidate>, is_better: impl Fn(&Candidate, &[&Candidate]) -> bool) {
    let better: Vec<&Candidate> = left.iter().copied().filter(|one| is_better(one, left)).collect();
    if !better.is_empty() {
        *left = better;
    }
}

/// A column that counts in binary is the index only of a table that turns each count into a code.
fn is_count_the_code(count: &Candidate, left: &[&Candidate], options: &ListOptions) -> bool {
    // A count that starts again where this one does not is no index of the same rows.
    let is_index = |one: &Candidate| one.counts && (!one.falls() || count.falls());
    let is_rival = |one: &&&Candidate| !is_index(one) && (options.transitions || !one.recurs());
    let mut rivals = left.iter().filter(is_rival).peekable();
    let is_converted = |rival: &&Candidate| {
        count.is_plain_binary
            || count.may_be_plain_count && (rival.is_binary || rival.is_within(count))
    };
    count.is_pointer
        || count.is_signal
        || count.is_binary && !(rivals.peek().is_some() && rivals.all(is_converted))
}
