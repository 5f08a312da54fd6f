//! Simulation in which a bit may be unknown.

use dat_model::gates::{Gate, Gates, Wire};

/// 0, 1, or either.
pub(super) type Level = Option<bool>;

/// A free input that is fixed, by its number among the inputs of the gates, and its level.
pub(super) type Fixed = Option<(usize, bool)>;

/// The outputs when the first inputs are `state`, and the others are unknown unless `fixed`.
///
/// It goes gate by gate, so it may call an output unknown that is in fact constant.
pub(super) fn evaluate(gates: &Gates, state: &[Level], fixed: Fixed) -> Vec<Level> {
    let get =
        |levels: &[Level], wire: Wire| levels[wire.gate()].map(|level| level != wire.is_inverted());
    let mut levels = Vec::with_capacity(gates.gates().len());
    for gate in gates.gates() {
        let get = |wire| get(&levels, wire);
        levels.push(match *gate {
            Gate::False => Some(false),
            Gate::Input(index) => match fixed {
                Some((input, level)) if input == index => Some(level),
                _ => state.get(index).copied().flatten(),
            },
            Gate::And(wires) if wires.map(get).contains(&Some(false)) => Some(false),
            Gate::And([a, b]) => get(a).and(get(b)),
            Gate::Xor([a, b]) => get(a).zip(get(b)).map(|(a, b)| a != b),
            Gate::Select([test, a, b]) => match get(test) {
                Some(test) => get(if test { a } else { b }),
                None => join(get(a), get(b)),
            },
        });
    }
    gates.outputs().iter().map(|&wire| get(&levels, wire)).collect()
}

/// What is known of a bit that is `a` or `b`.
pub(super) fn join(a: Level, b: Level) -> Level {
    a.filter(|_| a == b)
}
