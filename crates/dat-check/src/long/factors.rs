//! The changes of a composite, from those of its factors.
//!
//! A factor steps exactly when all faster ones take their wraps.

use dat_measure::analysis::Status;
use dat_measure::{last_word, unrank};
use dat_model::{Counter, Limits, Natural, Result, SharedCounter, Word};

use super::inquiry::Inquiry;
use crate::findings::Findings;
use crate::property::Property;
use crate::reasons::Spot;

type Check = fn(&dyn Counter, Option<&[Property]>, &Limits) -> Result<Findings>;

/// `check` is asked only about factors that have none of their own.
pub(super) fn combine(inquiry: &mut Inquiry<'_, '_>, check: Check) -> Result<Status> {
    let (counter, limits) = (inquiry.analysis.counter(), inquiry.analysis.limits());
    if counter.factors().is_none() || inquiry.findings.lasso.is_some() {
        return Ok(Status::NoUse);
    }
    let required = inquiry.required.map(|_| match inquiry.needs_flips() {
        true => &[Property::Gray, Property::Balanced][..],
        false => &[Property::Gray],
    });
    // Of the factors so far, which are faster: their steps in a round, and the bits that their wraps change.
    let (mut period, mut carried) = (Natural::ONE, 0);
    let (mut last, mut most, mut first_bad) = (Word::zeros(0), Some(0), Some(None));
    let mut flips = Some(Vec::<Natural>::new());
    for factor in fastest_first(counter) {
        limits.check_time()?;
        let found = check(&factor, required, limits)?;
        let length =
            found.length.clone().map_or_else(|| dat_measure::length(&factor, limits), Ok)?;
        let own_last = last_word(&factor, limits)?;
        let wrap = &own_last ^ &found.start;
        if first_bad == Some(None) && !length.is_one() {
            first_bad = match found.holds(Property::Gray) {
                _ if carried > 0 => Some(Some(&period - 1u8)),
                Some(true) => Some(None),
                _ => found.first_bad_step.clone(),
            };
        }
        // The fastest factor that moves changes some bit twice in each round, and no slower one does.
        if carried == 0 && found.holds(Property::Cyclic) == Some(true) && found.min_run.is_some() {
            inquiry.findings.min_run = found.min_run;
        }
        most = most.zip(found.max_changes).map(|(most, own)| most.max(own + carried));
        flips = flips.zip(found.flips).map(|(faster, mut own)| {
            if wrap.ones().count() != 1 {
                wrap.ones().for_each(|bit| own[bit] += 1u8);
            }
            own.into_iter().chain(faster.into_iter().map(|flips| flips * &length)).collect()
        });
        (last, carried) = (own_last.below(&last), carried + wrap.ones().count());
        period *= length;
    }
    let evidence = &mut inquiry.evidence;
    (evidence.last, evidence.lap_flips) = (Some(last), flips);
    if let Some(most) = most {
        (evidence.most_seen, evidence.most_possible) = (most, most);
    }
    evidence.first_bad = match first_bad {
        _ if evidence.first_bad.is_some() => return Ok(Status::Finished),
        Some(Some(step)) => {
            let (from, to) =
                (unrank(counter, &step, limits)?, unrank(counter, &(&step + 1u8), limits)?);
            Some(Some((Spot::new(step, from), to)))
        }
        none => none.map(|_| None),
    };
    Ok(Status::Finished)
}

fn fastest_first(counter: &dyn Counter) -> Vec<SharedCounter> {
    let halves =
        |counter: &dyn Counter| counter.factors().map(|factors| [factors.slow, factors.fast]);
    let (mut pending, mut plain) =
        (Vec::from_iter(halves(counter).into_iter().flatten()), Vec::new());
    while let Some(factor) = pending.pop() {
        match halves(&factor) {
            Some(halves) => pending.extend(halves),
            None => plain.push(factor),
        }
    }
    plain
}
