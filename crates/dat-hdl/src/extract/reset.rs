//! Telling which input is the reset, by its name and its effect.

use super::logic::Logic;
use super::start::{forced_by, start};
use super::ternary::Fixed;
use crate::netlist::find;
use crate::{Result, invalid, listed};

/// Names that are taken for a reset only in a design that has no start without one.
const LESSER_NAMES: [&str; 10] =
    ["clr", "clear", "aclr", "sclr", "res", "por", "init", "mr", "preset", "restart"];
/// Words that only happen to hold the letters of a reset.
const LOOKALIKES: [&str; 4] = ["first", "burst", "worst", "preset"];

/// The input that the user calls the reset.
pub(super) fn named(logic: &Logic<'_>, name: &str, level: bool) -> Result<Fixed> {
    let free =
        (logic.registers.len()..logic.next.inputs()).filter(|&input| logic.signal(input).bits == 1);
    let free = free.map(|input| (&logic.signal(input).name, input));
    let Some((_, input)) = find(free.clone(), name) else {
        return Err(invalid(format!(
            "the reset {name:?} is no free input of one bit that the code depends on, but these are: {}",
            listed(free.map(|(name, _)| name))
        )));
    };
    if effect(logic, input, level) == 0 && effect(logic, input, !level) > 0 {
        let (level, other) = (u8::from(level), u8::from(!level));
        return Err(invalid(format!(
            "{name} = {level} resets nothing: pass `reset={name}={other}`"
        )));
    }
    Ok(Some((input, level)))
}

/// The input that is most like a reset, with its active level.
pub(super) fn found(logic: &Logic<'_>) -> Result<Fixed> {
    let is_control = logic.controls.support(logic.controls.outputs());
    let needs_one = start(logic, None).is_err();
    // The signs of a reset, the strongest first.
    let likeness = |input: usize| {
        let name = logic.signal(input).name.to_ascii_lowercase();
        let plain = LOOKALIKES.iter().fold(name.clone(), |name, word| name.replace(word, "_"));
        let is_named = plain.contains("rst") || plain.contains("reset");
        [is_named, is_control.contains(&input), needs_one && has_lesser_name(&name)]
    };
    let mut candidates = Vec::new();
    for &input in logic.pins.iter().filter(|&&input| likeness(input).contains(&true)) {
        let effects = [false, true].map(|level| (level, effect(logic, input, level)));
        let most = effects[0].1.max(effects[1].1);
        let levels = effects.into_iter().filter(|&(_, effect)| effect > 0 && effect == most);
        candidates.extend(levels.map(|(level, _)| (input, level)));
    }
    let best = candidates.iter().map(|&(input, _)| likeness(input)).max();
    candidates.retain(|&(input, _)| Some(likeness(input)) == best);
    match candidates[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => {
            let choice = |&(input, level): &(usize, bool)| {
                format!("`reset={}={}`", logic.signal(input).name, u8::from(level))
            };
            Err(invalid(format!(
                "several inputs could be the reset: pass one of {}. Another stays free unless you \
                 pass `hold=NAME=VALUE`",
                listed(candidates.iter().map(choice))
            )))
        }
    }
}

fn has_lesser_name(name: &str) -> bool {
    name.split('_').any(|word| {
        let forms = [Some(word), word.strip_prefix('n'), word.strip_suffix(['n', 'b'])];
        forms.into_iter().flatten().any(|form| LESSER_NAMES.contains(&form))
    })
}

/// The registers that get a known value while `input` is at `level`.
fn effect(logic: &Logic<'_>, input: usize, level: bool) -> usize {
    let known = |fixed| forced_by(logic, fixed).iter().flatten().count();
    known(Some((input, level))) - known(None)
}
