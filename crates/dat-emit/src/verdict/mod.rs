//! What can go wrong with the emitted counter, as far as that is settled.

mod changes;
mod effects;

use changes::{Changes, changes};
use dat_measure::Measurement;
use dat_model::text::{counted, shortened};
use dat_model::{CatchLimit, Error, Limit, Natural, Rank, Result, Word};

use crate::facts::{DIAGRAM_WORK, Facts, Length};
use crate::request::Request;

/// Longer numbers are rounded, and longer words are not shown.
const MAX_DIGITS: usize = 40;
const MAX_SHOWN_BITS: usize = 64;

const ATOMIC_WRITES: &str = "This assumes that the write of one bit is atomic. Where memory erases a \
    whole byte to write it, that takes a byte for each bit.";

const FOLLOWS_RANK: &str = "q is computed from rank, so the next step mends an upset of q. An upset of \
    rank changes the count. If that puts it past the end, q is unspecified until it has counted back in.";

pub(crate) struct Verdict {
    pub(crate) question: &'static str,
    pub(crate) answer: &'static str,
    pub(crate) reason: String,
}

pub(crate) fn number(number: &Natural) -> String {
    shortened(number, MAX_DIGITS).replace('…', "")
}

/// `length` is what the compiler found. The figures may know more.
///
/// `follows_rank` says that the word is computed from a rank. It fails for a FIFO that is not safe.
pub(crate) fn verdicts(
    request: &Request,
    facts: &mut Facts,
    length: &Length,
    figures: &Measurement,
    follows_rank: bool,
) -> Result<Vec<Verdict>> {
    let length = match (&figures.length, &figures.lasso) {
        (Some(length), _) => Length::Of(length.clone()),
        (_, Some(_)) => Length::NeverReturns,
        _ => length.clone(),
    };
    let changes = || {
        Ok(match (changes(facts, &length, figures)?, &length) {
            (changes, _) if !request.saturate => changes,
            (Changes::First(step, _), Length::Of(length)) if &step + 1u8 == *length => {
                Changes::AtMostOne
            }
            // That step may be the wrap, which is never taken.
            (Changes::Somewhere(_), _) => Changes::Unknown,
            (changes, _) => changes,
        })
    };
    let hazard = if request.is_hardware {
        let (answer, reason) = crossing(request, facts, &length, changes)?;
        Verdict { question: "Crossing clock domains", answer, reason }
    } else {
        let (answer, reason) = power_loss(facts, changes()?)?;
        let reason = format!("{reason} {ATOMIC_WRITES}");
        Verdict { question: "Power loss during a step", answer, reason }
    };
    if request.fifo {
        return for_fifo(hazard, facts).map_err(|error| error.at("`fifo=true`"));
    }
    let (answer, reason) = match follows_rank {
        true => ("recovers", FOLLOWS_RANK.to_owned()),
        false => recovery(facts, &length, request.recover)?,
    };
    let mut upset = Verdict { question: "A word outside the cycle", answer, reason };
    if request.up_down && !follows_rank && !request.recover && answer != "there is none" {
        upset.reason += " That is while counting up: a step down from such a word is unspecified.";
    }
    if request.shadow && !follows_rank {
        upset.reason += " After an upset, q and rank may disagree until a reset.";
    }
    Ok(vec![hazard, upset])
}

/// A FIFO rests on its pointers' crossing, so it is written only once that is proved safe.
fn for_fifo(crossing: Verdict, facts: &Facts) -> Result<Vec<Verdict>> {
    match crossing.answer {
        "SAFE" => {
            let reason = "Every step of a pointer, the wrap included, changes exactly one bit. The \
                          skew between its bits must be bounded, by the constraints below.";
            Ok(vec![Verdict { reason: reason.to_owned(), ..crossing }])
        }
        "NOT SAFE" => Err(Error::invalid(format!(
            "the pointers must count in a Gray cycle, such as fifo(n), and this is none. {}",
            crossing.reason
        ))),
        _ => {
            facts.limits().check_time()?;
            let what = "units of work on whether each step changes one bit";
            Err(Limit::Other { what, max: DIAGRAM_WORK }.into())
        }
    }
}

fn crossing(
    request: &Request,
    facts: &Facts,
    length: &Length,
    changes: impl FnOnce() -> Result<Changes>,
) -> Result<(&'static str, String)> {
    let steps =
        if request.saturate { "up to the last word" } else { "of the cycle, the wrap included," };
    let fails_at = |step: &Natural, changes| {
        let (step, changes) = (number(step), counted(changes, "bit"));
        (
            "NOT SAFE",
            format!("The step from word {step} changes {changes}. The start word is word 0."),
        )
    };
    match length {
        Length::NeverReturns => {
            return Ok(("NOT SAFE", "The counter never returns to its start word.".into()));
        }
        Length::Of(length) if length.is_one() => return Ok(fails_at(&Natural::ZERO, 0)),
        _ => {}
    }
    Ok(match changes()? {
        Changes::AtMostOne if *length == Length::Unknown => (
            "UNKNOWN",
            "No step changes more than one bit, but the start word is not known to return.".into(),
        ),
        // A step that changes nothing repeats for ever, so a longer cycle has none.
        Changes::AtMostOne => (
            "SAFE",
            format!(
                "Every step {steps} changes exactly one bit. A reset may change several. The \
                 receiver needs a synchroniser, and bounded skew on q."
            ),
        ),
        Changes::First(step, word) => {
            fails_at(&step, (&word ^ &facts.successor(&word)).ones().count())
        }
        Changes::Somewhere(changes) => {
            ("NOT SAFE", format!("A step of the cycle changes {changes} bits."))
        }
        Changes::Unknown => {
            ("UNKNOWN", "Not every step could be checked. Keep q in its own clock domain.".into())
        }
    })
}

fn power_loss(facts: &Facts, changes: Changes) -> Result<(&'static str, String)> {
    Ok(match changes {
        Changes::AtMostOne => (
            "SAFE",
            "No step from the start word on changes more than one bit, so a stored word is always the \
             old one or the new one."
                .into(),
        ),
        Changes::First(step, mut word) => {
            let changed: Vec<usize> = (&word ^ &facts.successor(&word)).ones().collect();
            word.flip(changed[0]);
            let outcome = match facts.rank(&word).unless_limit()?.unwrap_or(Rank::Unknown) {
                Rank::At(rank) => format!("reads as count {}", number(&rank)),
                Rank::Absent => "is outside the cycle".into(),
                Rank::Unknown => "is neither the old nor the new one".into(),
            };
            let (step, bits, first, word) = (number(&step), changed.len(), changed[0], shown(&word));
            let reason = format!(
                "The step from count {step} changes {bits} bits. If the power fails when only bit \
                 {first} has been written, the word{word} {outcome}."
            );
            ("NOT SAFE", reason)
        }
        Changes::Somewhere(changes) => (
            "NOT SAFE",
            format!("A step too far on to find changes {changes} bits, and the power can fail between them."),
        ),
        Changes::Unknown => ("UNKNOWN", "Not every step could be checked.".into()),
    })
}

/// With a space in front, or nothing.
fn shown(word: &Word) -> String {
    if word.bits() <= MAX_SHOWN_BITS { format!(" {word}") } else { String::new() }
}

/// Without `recovers`, the code steps every word as the counter does, so the counter is judged.
fn recovery(facts: &mut Facts, length: &Length, recovers: bool) -> Result<(&'static str, String)> {
    let unknown = || ("unknown", "It was not settled whether every word recovers.".to_owned());
    match length {
        Length::Of(length) if *length == Natural::ONE << facts.counter().bits() => {
            return Ok((
                "there is none",
                "Every word is in the cycle, so an upset recovers at once, as a wrong count."
                    .into(),
            ));
        }
        Length::NeverReturns => {
            return Ok(("never recovers", "There is no cycle through the start word.".into()));
        }
        _ if recovers => return Ok(("recovers", "It goes to the start word in 1 step.".into())),
        _ => {}
    }
    let Some(upsets) = facts.upsets().unless_limit()? else { return Ok(unknown()) };
    let at_most = |steps: &Natural| format!("at most {} (exact)", counted(number(steps), "step"));
    Ok(match (upsets.recovers, &upsets.recovery_steps) {
        (Some(true), Some(steps)) => {
            ("recovers", format!("Every word reaches the cycle, in {}.", at_most(steps)))
        }
        (Some(true), None) => (
            "recovers",
            "Every word reaches the cycle. The most steps that takes is unknown.".into(),
        ),
        (Some(false), steps) => {
            let trapped = upsets
                .trapped
                .as_ref()
                .map_or("some words".into(), |count| counted(number(count), "word"));
            let example = upsets.example.as_ref().map(shown).filter(|word| !word.is_empty());
            let example = example.map_or(String::new(), |word| format!(", such as{word}"));
            let others = steps
                .as_ref()
                .map_or(String::new(), |steps| format!(" Any other takes {}.", at_most(steps)));
            (
                "may never recover",
                format!("The cycle is never reached from {trapped}{example}.{others}"),
            )
        }
        (None, _) => unknown(),
    })
}
