//! The composite lemma: a fast code that steps a slow one each time it comes round.

use std::sync::Arc;

use dashu_base::DivRem;
use dat_interpreter::compile;
use dat_logic::{Logic, Role, rank_bits};
use dat_model::{
    Counter, Dat, Factors, Limits, Natural, Parts, Probe, Proven, Rank, Result, SharedCounter,
    Word, with_stack,
};

use super::graft::composite_tree;
use super::reversed::own_reverses;
use crate::field::Field;
use crate::operand::label;
use crate::parameters::total_bits;

/// `slow` in the low bits and `fast` above it. `fast` steps every time, and `slow` when `fast` arrives at its start.
pub fn composite(slow: SharedCounter, fast: SharedCounter) -> Result<SharedCounter> {
    let name = format!("composite({}, {})", label(&*slow), label(&*fast));
    named_composite(slow, fast, name)
}

pub(crate) fn named_composite(
    slow: SharedCounter,
    fast: SharedCounter,
    name: String,
) -> Result<SharedCounter> {
    total_bits(&[slow.bits(), fast.bits()])?;
    let low = Field::new(0, slow.bits());
    let (period, high) = (fast.length(), low.then(fast.bits()));
    let length = slow.length().zip(period.as_ref()).map(|(rounds, period)| rounds * period);
    let fast = Arc::new(Watched { start: fast.start(), code: fast });
    Ok(Arc::new(Composite { slow, fast, low, high, period, length, name }))
}

struct Composite {
    slow: SharedCounter,
    fast: Arc<Watched>,
    low: Field,
    high: Field,
    /// The length of the fast code.
    period: Option<Natural>,
    length: Option<Natural>,
    name: String,
}

impl Composite {
    /// The logic for `role`, from that of the slow and the fast code.
    fn composed(
        &self,
        role: Role,
        [of_slow, of_fast]: &[Logic; 2],
        parts: &mut dyn Parts,
    ) -> Result<Logic> {
        let name = format!("composite_{}{}", role.name(), self.bits());
        let about =
            "A fast code in the high bits, whose rounds a slow code counts in the low bits.";
        let mut sizes = || -> Result<(Natural, usize)> {
            let period = parts.length(&self.fast.code)?;
            let width = rank_bits(&(parts.length(&self.slow)? * &period));
            Ok((period, width))
        };
        if role == Role::Unrank {
            let (period, width) = sizes()?;
            return Ok(Logic::new(name, about, [width], |[rank]| {
                let (round, step) = rank.divided_by(&period);
                let slow = round.resized(of_slow.inputs()[0]).named("round").through(of_slow);
                slow.below(step.resized(of_fast.inputs()[0]).named("step").through(of_fast))
            }));
        }
        Logic::try_new(name, about, [self.bits()], |[word]| {
            let (slow, fast) = word.split(self.low.width);
            let (slow, fast) = (slow.named("slow"), fast.named("fast"));
            let (round, step) = (slow.through(of_slow), fast.through(of_fast));
            Ok(match role {
                Role::Next => {
                    step.named("stepped").is(&self.fast.start).select(round, slow).below(step)
                }
                Role::Previous => fast.is(&self.fast.start).select(round, slow).below(step),
                Role::Valid => round & step,
                _ => {
                    let (period, width) = sizes()?;
                    round.resized(width).times(&period) + step.resized(width)
                }
            })
        })
    }
}

impl Counter for Composite {
    fn bits(&self) -> usize {
        self.high.end()
    }

    fn step(&self, probe: &mut dyn Probe) {
        if self.fast.step_and_test(self.high, probe) {
            self.low.step(&*self.slow, probe);
        }
    }

    fn name(&self) -> Option<String> {
        Some(self.name.clone())
    }

    fn start(&self) -> Word {
        self.slow.start().below(&self.fast.start)
    }

    fn length(&self) -> Option<Natural> {
        self.length.clone()
    }

    fn last(&self) -> Option<Word> {
        Some(self.slow.last()?.below(&self.fast.code.last()?))
    }

    fn rank(&self, word: &Word) -> Rank {
        let Some(period) = &self.period else { return Rank::Unknown };
        let in_round = self.fast.code.rank(&word.field(self.high.bits()));
        in_round.and_then(|step| {
            self.slow
                .rank(&word.field(self.low.bits()))
                .and_then(|round| Rank::At(round * period + step))
        })
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        let (round, step) = rank.div_rem(self.period.as_ref()?);
        Some(self.slow.unrank(&round)?.below(&self.fast.code.unrank(&step)?))
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        own_reverses([&self.slow, &self.fast.code], limits)?
            .map(|(slow, fast)| composite(slow, fast))
            .transpose()
    }

    fn factors(&self) -> Option<Factors> {
        Some(Factors::new(self.slow.clone(), self.fast.code.clone(), self.fast.clone()))
    }

    fn logic(&self, role: Role, parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let halves = [parts.function(&self.slow, role)?, parts.function(&self.fast.code, role)?];
        self.composed(role, &halves, parts).map(Some)
    }

    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        let build = || {
            limits.check_time()?;
            let fast = compile(&*self.fast.code, limits)?;
            composite_tree(Some(&compile(&*self.slow, limits)?), &fast, limits)
        };
        Some(with_stack(build))
    }
}

/// The fast code, with the reads that tell whether a step has arrived at its start.
struct Watched {
    code: SharedCounter,
    start: Word,
}

impl Watched {
    fn step_and_test(&self, field: Field, probe: &mut dyn Probe) -> bool {
        field.step(&*self.code, probe);
        field.is(&self.start, probe)
    }
}

impl Counter for Watched {
    fn bits(&self) -> usize {
        self.start.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.step_and_test(Field::new(0, self.bits()), probe);
    }

    fn start(&self) -> Word {
        self.start.clone()
    }

    fn length(&self) -> Option<Natural> {
        self.code.length()
    }

    /// The test adds no write, and no read to a step that has read every bit.
    fn proven(&self, limits: &Limits) -> Proven {
        let mut proven = self.code.proven(limits);
        proven.worst_reads.take_if(|reads| *reads < self.bits());
        proven.average_reads.take_if(|reads| *reads < self.bits().into());
        proven
    }

    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        Some(compile(&*self.code, limits).and_then(|tree| composite_tree(None, &tree, limits)))
    }
}
