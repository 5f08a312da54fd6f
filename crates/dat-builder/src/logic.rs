//! Word-level logic that several counters share.

use dat_logic::{Logic, Role, Value};

use crate::parameters::power_of_two;

/// The function for `role` of the reflected code on `bits` bits.
pub(crate) fn gray_function(role: Role, bits: usize) -> Logic {
    let about = match role {
        Role::Next => {
            "The reflected code: flips the bit above the lowest 1 if odd, and else bit 0."
        }
        Role::Previous => {
            "The reflected code backwards: flips bit 0 if odd, and else the bit above the lowest 1."
        }
        Role::Rank => "The step of a word of the reflected code.",
        Role::Unrank => "The word of the reflected code at a step.",
        Role::Valid => "The reflected code has every word.",
    };
    Logic::new(format!("gray_{}{bits}", role.name()), about, [bits], |[word]| match role {
        Role::Rank => word.parities_from_top(),
        Role::Unrank => word ^ word >> 1,
        Role::Valid => word.flag(true),
        _ if bits == 1 => !word,
        _ => {
            // The extra 1 makes the top bit flip at the wrap.
            let lowest = (word | word.number(power_of_two(bits - 2))).lowest_one().named("lowest");
            let (above, first) = (word ^ lowest << 1, word ^ word.number(1u8));
            let odd = word.parity().named("odd");
            if role == Role::Next { odd.select(above, first) } else { odd.select(first, above) }
        }
    })
}

/// Whether the ones of a word are all at the bottom.
pub(crate) fn is_run(word: Value<'_>) -> Value<'_> {
    (word & (word + word.number(1u8))).is_zero()
}

/// The number of ones, by bisection, of such a word.
pub(crate) fn run_length(run: Value<'_>) -> Value<'_> {
    let digits = run.width().ilog2() as usize + 1;
    let (mut rest, mut found) = (run.resized((1 << digits) - 1), Vec::new());
    for middle in (1..digits).rev().map(|digit| (1 << digit) - 1) {
        let passes = rest.bit(middle);
        rest = passes.select(rest.split(middle + 1).1, rest.slice(0..middle));
        found.push(passes);
    }
    found.push(rest);
    found.reverse();
    Value::concat(&found)
}
