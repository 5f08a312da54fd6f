//! The registers at the start, and the proof that from then on only the clock changes them.

use std::collections::BTreeSet;
use std::iter::zip;

use dat_model::gates::Gates;
use dat_model::{Limits, Meter};
use rustc_hash::FxHashSet;

use super::logic::Logic;
use super::ternary::{Fixed, Level, evaluate, join};
use crate::netlist::fault;
use crate::{Result, listed};

/// The gates that are evaluated to see a reset that is made inside the design come to its end.
const RELEASE_WORK: usize = 1 << 26;

/// What the registers become from any state, if `fixed` lasts long enough.
pub(super) fn forced_by(logic: &Logic<'_>, fixed: Fixed) -> Vec<Level> {
    settled(vec![None; logic.registers.len()], |state| evaluate(&logic.next, state, fixed))
}

/// Repeats `step` until it changes nothing, or until a change could have passed through every register.
fn settled(mut state: Vec<Level>, step: impl Fn(&[Level]) -> Vec<Level>) -> Vec<Level> {
    for _ in 0..=state.len() {
        let next = step(&state);
        if next == state {
            break;
        }
        state = next;
    }
    state
}

/// The same input at its other level.
pub(super) fn released(reset: Fixed) -> Fixed {
    reset.map(|(input, level)| (input, !level))
}

/// The registers after `reset`, or at power-up if there is none.
pub(super) fn start(logic: &Logic<'_>, reset: Fixed) -> Result<Vec<Level>> {
    let mut state: Vec<Level> = logic.registers.iter().map(|register| register.initial).collect();
    if reset.is_some() {
        let next = |state: &[Level]| evaluate(&logic.next, state, reset);
        // A register that reset leaves alone may go on from its initial value meanwhile.
        let either = |state: &[Level]| zip(state, next(state)).map(|(&a, b)| join(a, b)).collect();
        state = settled(settled(state, either), next);
    }
    let state = settled(state, |state| evaluate(&logic.forced, state, reset));
    let Some(undefined) = undefined(logic, &state, reset) else { return Ok(state) };
    let register = &logic.registers[undefined];
    let why = match reset {
        Some((input, _)) => {
            format!("the reset {} does not give it a value", logic.signal(input).name)
        }
        None => "it has no initial value, and no reset was found. Name one with `reset=NAME=LEVEL`"
            .to_owned(),
    };
    let enable = "A reset that waits for an enable needs that held, by `hold=NAME=VALUE`";
    let problem = format!("the start of {} is undefined: {why}. {enable}", register.name);
    Err(fault(register.place, problem))
}

/// A register of unknown value that the start word shows, or that never loses that value.
///
/// The others, such as the stages of a synchroniser, may begin with any value.
fn undefined(logic: &Logic<'_>, state: &[Level], reset: Fixed) -> Option<usize> {
    let is_open = |input: &usize| state.get(*input) == Some(&None);
    let word = evaluate(&logic.word, state, released(reset));
    let shown = logic.word.outputs().iter().zip(word).filter(|(_, level)| level.is_none());
    let shown = logic.word.support(&shown.map(|(&wire, _)| wire).collect::<Vec<_>>());
    let open = (0..state.len())
        .filter(|index| is_open(index) && logic.registers[*index].initial.is_none());
    let mut open: Vec<(usize, Vec<usize>)> =
        open.map(|index| (index, logic.next.support(&[logic.next.outputs()[index]]))).collect();
    // A register that reads no open one gets a value in time. Those that stay open are on or behind a loop.
    loop {
        let left: FxHashSet<usize> = open.iter().map(|(index, _)| *index).collect();
        open.retain(|(_, sources)| sources.iter().any(|source| left.contains(source)));
        if open.len() == left.len() {
            let keeps_itself = open.iter().find(|(index, sources)| sources.contains(index));
            return keeps_itself
                .or(open.first())
                .map(|(index, _)| *index)
                .or(shown.into_iter().find(is_open));
        }
    }
}

/// Fails unless every asynchronous set and clear, once it is inactive, stays so.
///
/// Each then acts just as if it were clocked. The proof simulates from `start` until the registers that
/// feed those controls repeat a state.
pub(super) fn expect_no_override(
    logic: &Logic<'_>,
    start: &[Level],
    reset: Fixed,
    limits: &Limits,
) -> Result<()> {
    let (fixed, controls) = (released(reset), &logic.controls);
    let matters = sources(logic, controls);
    let cost = logic.next.gates().len() + controls.gates().len();
    let (mut state, mut seen, mut meter) =
        (start.to_vec(), FxHashSet::default(), Meter::new(limits));
    let (mut is_over, mut clocks) = (vec![false; controls.outputs().len()], RELEASE_WORK / cost);
    let culprit = loop {
        meter.spend(cost as u64)?;
        let levels = evaluate(controls, &state, fixed);
        let comes =
            |(level, is_over): (&Level, &bool)| level.is_none_or(|is_active| is_active && *is_over);
        if let Some(culprit) = levels.iter().zip(&is_over).position(comes) {
            break culprit;
        }
        is_over = levels.iter().map(|level| *level == Some(false)).collect();
        if !seen.insert(matters.iter().map(|&index| state[index]).collect::<Vec<_>>()) {
            return Ok(());
        }
        if clocks == 0 {
            let in_any_state = evaluate(controls, &[], fixed);
            break in_any_state.iter().position(Option::is_none).unwrap_or(0);
        }
        (state, clocks) = (evaluate(&logic.next, &state, fixed), clocks - 1);
    };
    let mut owners =
        logic.registers.iter().flat_map(|owner| owner.controls.iter().map(move |_| owner));
    let register = owners.nth(culprit).expect("each control has its register");
    let causes = controls.support(&[controls.outputs()[culprit]]).into_iter();
    let causes = causes.filter(|&input| fixed.is_none_or(|(reset, _)| reset != input));
    let causes = listed(causes.map(|input| &logic.signal(input).name).collect::<BTreeSet<_>>());
    let problem = format!(
        "{} can be set or cleared between clocks, by {causes}, which cannot be modelled. If that is \
         an input, pass `hold=NAME=VALUE`",
        register.name
    );
    Err(fault(register.place, problem))
}

/// The registers that the outputs of `gates` depend on, through any number of clocks.
fn sources(logic: &Logic<'_>, gates: &Gates) -> Vec<usize> {
    let (mut sources, mut found) = (Vec::new(), gates.support(gates.outputs()));
    loop {
        found.retain(|input| *input < logic.registers.len() && !sources.contains(input));
        if found.is_empty() {
            return sources;
        }
        sources.extend(&found);
        found = logic
            .next
            .support(&found.iter().map(|&index| logic.next.outputs()[index]).collect::<Vec<_>>());
    }
}
