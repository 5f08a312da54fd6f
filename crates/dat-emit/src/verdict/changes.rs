//! Whether any step from the start on changes more than one bit.

use dat_diagram::Tower;
use dat_interpreter::Recorder;
use dat_measure::analysis::{PROBE_WORK, Resumable, Status, method};
use dat_measure::{Analysis, Measurement};
use dat_model::{CatchLimit, Meter, Natural, Result, Rule, Word};

use super::effects::RuleEffects;
use crate::facts::{Facts, Length};

/// The work that the verdict is worth. It is no time, so that the verdict can be repeated.
const WORTH: u64 = 1_200_000_000;
const WORTH_FOR_SHORT_CYCLE: u64 = 16_000_000_000;
/// A cycle as long as the longest word list is worth walking to its end.
const SHORT_CYCLE: u32 = 1 << 24;
/// The walk pauses after so many calls on the probe, or after twice as many as it has made before.
const FIRST_CALLS: u64 = 1 << 18;

pub(super) enum Changes {
    AtMostOne,
    /// The first step that changes several bits is this one, from this word.
    First(Natural, Word),
    /// Some step, too far to walk to, changes so many bits.
    Somewhere(usize),
    Unknown,
}

/// A limit, the deadline included, only leaves the verdict open.
pub(super) fn changes(facts: &Facts, length: &Length, figures: &Measurement) -> Result<Changes> {
    if figures.worst_writes == Some(1) {
        return Ok(Changes::AtMostOne);
    }
    let (analysis, mut found, mut all_change) = (&facts.analysis, None, false);
    let words = match length {
        Length::Of(length) => Some(length.clone()),
        _ => facts.distinct_words().unless_limit()?.flatten(),
    };
    let is_short = words.as_ref().is_some_and(|words| *words <= SHORT_CYCLE.into());
    let mut rules = method("rules of the tree", |found: &mut Option<Changes>, _| {
        let Some(effects) = facts.spare_tree()?.map(RuleEffects::of) else {
            return Ok(Status::NoUse);
        };
        *found = (effects.most_changes <= 1).then_some(Changes::AtMostOne);
        all_change = effects.all_change;
        Ok(Status::Finished)
    });
    let mut tower = method("tower", |found: &mut Option<Changes>, _| {
        *found = Some(analysis.ask_tower(by_tower)?);
        Ok(Status::Finished)
    });
    let (policy, mut walk) = (analysis.policy(), walk(analysis, words));
    let settle = || {
        let methods: &mut [&mut dyn Resumable<_>] = &mut [&mut walk, &mut rules, &mut tower];
        policy.settle("a step that changes several bits", &mut found, Option::is_some, methods)
    };
    policy.within(if is_short { WORTH_FOR_SHORT_CYCLE } else { WORTH }, settle).unless_limit()?;
    drop(rules);
    let somewhere = figures.worst_writes.filter(|_| all_change).map(Changes::Somewhere);
    Ok(found.or(somewhere).unwrap_or(Changes::Unknown))
}

/// Steps from each of the first `words` words. It costs only what a step touches, however wide the word.
fn walk(analysis: &Analysis<'_>, words: Option<Natural>) -> impl Resumable<Option<Changes>> {
    let words = words.and_then(|words| u64::try_from(words).ok());
    let (mut word, mut step, mut calls) = (analysis.start(), 0, 0u64);
    let (mut recorder, mut meter) = (Recorder::new(word.bits()), Meter::lenient(analysis.limits()));
    method("walk", move |found: &mut Option<Changes>, budget| {
        let before = calls;
        let end = before + (2 * before).max(FIRST_CALLS).min(budget.div_ceil(PROBE_WORK));
        while found.is_none() && calls < end {
            let (made, rules) = rules_at(analysis, &mut recorder, &word);
            calls += made;
            meter.spend(made)?;
            let mut changing = rules.iter().filter(|rule| word.get(rule.bit()) != rule.value());
            match (changing.next(), changing.next()) {
                (Some(_), Some(_)) => *found = Some(Changes::First(step.into(), word.clone())),
                (Some(rule), None) if Some(step + 1) != words => word.flip(rule.bit()),
                // That was the last word, or one that repeats for ever.
                _ => *found = Some(Changes::AtMostOne),
            }
            step += 1;
        }
        analysis.policy().spend((calls - before) * PROBE_WORK);
        Ok(Status::Paused)
    })
}

/// The calls that the step from `word` makes on a probe, and its rules.
fn rules_at<'a>(
    analysis: &'a Analysis,
    recorder: &'a mut Recorder,
    word: &Word,
) -> (u64, &'a [Rule]) {
    // A tree needs no recorder, and is several times faster without one.
    if let Some(tree) = analysis.known_tree() {
        let (reads, rules) = tree.reads_and_rules(word);
        return ((reads + rules.len()) as u64, rules);
    }
    let before = recorder.work();
    recorder.record(analysis.stepper(), |bit| word.get(bit));
    (recorder.work() - before, recorder.rules())
}

fn by_tower(tower: &Tower) -> Result<Changes> {
    let diagram = tower.diagram();
    let (mut some, mut several) = (diagram.none(), diagram.none());
    for toggle in diagram.toggles()? {
        several = diagram.or(&several, &diagram.and(&some, &toggle)?)?;
        some = diagram.or(&some, &toggle)?;
    }
    Ok(tower
        .first_in(&several)?
        .map_or(Changes::AtMostOne, |(step, word)| Changes::First(step, word)))
}
