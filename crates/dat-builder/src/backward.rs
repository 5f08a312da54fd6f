//! A construction's backward step, as the counter that [`Counter::backward`] hands out.

use std::sync::Arc;

use dat_logic::{Logic, Role};
use dat_model::{Counter, Limits, Parts, Probe, Proven, Result, SharedCounter};
use dat_words::WordList;

use crate::parameters::power_of_two;

/// The counter that steps by `step_back`, at the same costs as `forward`.
pub(crate) fn at_equal_cost<C: Counter + Clone + 'static>(
    forward: &C,
    step_back: fn(&C, &mut dyn Probe),
) -> SharedCounter {
    Arc::new(Backward { forward: forward.clone(), step_back, has_equal_costs: true })
}

/// The counter that steps by `step_back`, at costs that must be measured.
pub(crate) fn at_own_cost<C: Counter + Clone + 'static>(
    forward: &C,
    step_back: impl Fn(&C, &mut dyn Probe) + Send + Sync + 'static,
) -> SharedCounter {
    Arc::new(Backward { forward: forward.clone(), step_back, has_equal_costs: false })
}

/// Whether `code` fits in a list.
///
/// A code with unused words then offers no backward step: the cheapest tree for its list, or
/// for that of a combination, makes better use of those words than one procedure for all sizes can.
pub(crate) fn is_listable(code: &dyn Counter, limits: &Limits) -> bool {
    let words = code.length().and_then(|length| usize::try_from(length).ok());
    words.is_some_and(|words| WordList::check_size(words, code.bits(), limits).is_ok())
}

struct Backward<C, F> {
    forward: C,
    step_back: F,
    has_equal_costs: bool,
}

impl<C: Counter, F: Fn(&C, &mut dyn Probe) + Send + Sync> Counter for Backward<C, F> {
    fn bits(&self) -> usize {
        self.forward.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        (self.step_back)(&self.forward, probe);
    }

    fn proven(&self, limits: &Limits) -> Proven {
        if self.has_equal_costs { self.forward.proven(limits) } else { Proven::default() }
    }

    /// Only in a full code is the word before defined for every word.
    fn logic(&self, role: Role, parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let is_full = self.forward.length() == Some(power_of_two(self.bits()));
        if role == Role::Next && is_full {
            self.forward.logic(Role::Previous, parts)
        } else {
            Ok(None)
        }
    }

    fn has_proved_checkpoints(&self) -> bool {
        self.forward.has_proved_checkpoints()
    }
}

#[cfg(test)]
mod tests {
    use dat_interpreter::{compile, compile_by_forking};
    use dat_testkit::{cost, orbit, random_cycle};

    use super::*;
    use crate::{
        brodal, cycle, doublespin, frenette, johnson, lazy, linear, lucal, rahman_munro, redundant,
        wine, wine_over,
    };

    /// Checks the own backward step on every word of `code`. Returns its most reads and writes.
    fn worst_back(code: &SharedCounter) -> Result<(usize, usize)> {
        let (name, limits) = (code.name(), Limits::default());
        let steps = code.backward(&limits.clone().with_max_words(0))?.expect("an own step");
        let tree = compile_by_forking(&steps, &limits)?;
        assert!(tree == compile(&steps, &limits)?, "{name:?}: a checkpoint is wrong");
        let (words, _) = orbit(&compile(code, &limits)?);
        assert_eq!(code.length(), Some(words.len().into()), "{name:?}");
        let costs = words.iter().zip(words.iter().cycle().skip(1)).map(|(word, next)| {
            assert_eq!(tree.successor(next), *word, "{name:?}");
            cost(&tree, next)
        });
        let (reads, writes): (Vec<_>, Vec<_>) = costs.unzip();
        let mean = |costs: &[usize]| {
            crate::parameters::ratio(costs.iter().sum::<usize>().into(), costs.len().into())
        };
        let proven = steps.proven(&limits);
        assert!(proven.average_reads.is_none_or(|claim| claim == mean(&reads)), "{name:?}");
        assert!(proven.average_writes.is_none_or(|claim| claim == mean(&writes)), "{name:?}");
        Ok((reads.into_iter().max().unwrap(), writes.into_iter().max().unwrap()))
    }

    #[test]
    fn some_codes_step_back_at_their_forward_costs() -> Result<()> {
        let families = |d| [brodal(d), frenette(d), linear(d), lucal(d), johnson(d), cycle(2 * d)];
        for code in (1..=11).flat_map(families).flatten() {
            let forward = dat_measure::measure(&code, &Default::default(), &Limits::default())?;
            assert_eq!(Some(worst_back(&code)?), forward.worst_reads.zip(forward.worst_writes));
        }
        Ok(())
    }

    #[test]
    fn undoing_a_carry_spares_a_read_where_words_are_unused() -> Result<()> {
        for n in 1..=12 {
            let (reads, writes) = worst_back(&rahman_munro(n)?)?;
            assert!(reads == n && writes <= 4, "rahman_munro({n}): {reads}, {writes}");
        }
        for (d, t) in (2..=11).flat_map(|d| (1..d.min(4)).map(move |t| (d, t))) {
            for w in [2, 3] {
                let (reads, writes) = worst_back(&redundant(d, t, w)?)?;
                assert!((d < 8 || reads < d) && writes <= w, "redundant({d}, {t}, {w}): {reads}");
            }
        }
        Ok(())
    }

    #[test]
    fn spinning_counters_step_back() -> Result<()> {
        for n in [1, 2, 4, 8] {
            worst_back(&lazy(n)?)?;
            for g in 1..=3 {
                worst_back(&doublespin(n, g)?)?;
                assert!(n == 1 || worst_back(&wine(n, g)?)?.1 == 3);
            }
        }
        let random =
            |seed, bits| -> SharedCounter { Arc::new(random_cycle(seed, bits, 1 << bits)) };
        for seed in 0..10 {
            worst_back(&wine_over(4, random(seed, 2), random(seed + 50, 3), &Limits::default())?)?;
        }
        Ok(())
    }
}
