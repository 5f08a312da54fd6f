//! The two shortcuts to a counter's tree, checkpoints and its own builder, against the procedure.

use std::collections::HashSet;

use dat_interpreter::{Scrutiny, compile_under, sampled_difference};
use dat_model::{CatchLimit, Counter, Dat, Limits, Meter, Node, Result, Word};

use super::{Coverage, false_claim, keys, sample_count};

/// Each tree, and the check of its paths, gets this share of the limits.
const SHARE: u32 = 8;

pub(super) struct Trees {
    pub(super) checkpoints: Coverage,
    pub(super) own: Coverage,
    /// The best checked of them.
    pub(super) tree: Option<Dat>,
}

pub(super) fn check(counter: &dyn Counter, limits: &Limits) -> Result<Trees> {
    let (share, samples) = (limits.share(SHARE), sample_count(counter.bits(), limits));
    let sample = 3 * samples * counter.bits() as u64;
    let scrutiny = Scrutiny { every_path: share.max_work, sample, always: true };
    let compiled = compile_under(counter, scrutiny, &share).unless_too_large()?;
    if compiled.is_none() {
        keys::check(counter, limits)?;
    }
    let exact = compiled.as_ref().filter(|tree| !tree.rests_on_sample());
    let coverage = if exact.is_some() { Coverage::Exhaustive } else { Coverage::Sampled };

    let built = counter.as_tree().cloned().map(Ok).or_else(|| counter.build_tree(&share));
    let mut own = Coverage::Unchecked.if_claimed(built.is_some());
    let built = built.transpose().unless_too_large()?.flatten();
    if let Some(built) = &built {
        let (start, claimed) = (counter.start(), built.start());
        if *claimed != start {
            let evidence = format_args!("its tree starts at {claimed}, not at {start}");
            return Err(false_claim("build_tree", evidence));
        }
        let wrong = match exact {
            Some(exact) => first_difference(exact, built, limits)?,
            None => sampled_difference(counter, built, samples, limits)?,
        };
        if let Some(word) = wrong {
            let evidence =
                format_args!("at {word} its tree does not read and write as the step does");
            return Err(false_claim("build_tree", evidence));
        }
        own = coverage;
    }
    Ok(Trees { checkpoints: coverage, own, tree: compiled.or(built) })
}

/// A word on which the two trees part.
fn first_difference(left: &Dat, right: &Dat, limits: &Limits) -> Result<Option<Word>> {
    let (mut met, mut path, mut meter) = (HashSet::new(), Vec::new(), Meter::new(limits));
    let mut pending = vec![(left.root(), right.root(), 0, None)];
    while let Some((mine, theirs, depth, edge)) = pending.pop() {
        meter.spend(8)?;
        path.truncate(depth);
        path.extend(edge);
        match (left.node(mine), right.node(theirs)) {
            _ if !met.insert((mine, theirs)) => {}
            (Node::Leaf(a), Node::Leaf(b)) if a == b => {}
            (Node::Read { bit, zero, one }, Node::Read { bit: b, zero: z, one: o }) if bit == b => {
                pending.push((one, o, path.len(), Some((bit, true))));
                pending.push((zero, z, path.len(), Some((bit, false))));
            }
            _ => {
                let mut word = Word::zeros(left.bits());
                path.into_iter().for_each(|(bit, value)| word.set(bit, value));
                return Ok(Some(word));
            }
        }
    }
    Ok(None)
}
