//! One direction of a counter: its steps, held against its figures and factors.

use dat_interpreter::Recorder;
use dat_model::{Counter, Dat, Factors, Fraction, Limits, Natural, Result, Rule, Word};

use super::trees::{self, Trees};
use super::{Coverage, false_claim};
use crate::parameters::{power_of_two, ratio};

/// The reads or the writes of the steps so far.
#[derive(Default)]
struct Cost {
    total: u64,
    most: usize,
    dearest: Option<Word>,
}

pub(super) struct Side<'a> {
    counter: &'a dyn Counter,
    recorder: Recorder,
    /// The recorders of the slow and the fast factor.
    factors: Option<(Factors, [Recorder; 2])>,
    costs: [Cost; 2],
    trees: Trees,
}

/// What is known of the cycle that the steps were taken from.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    /// They were all of its steps, each once.
    Walked(usize),
    /// It is claimed to have every word, and samples bear that out.
    Full,
    Partial,
}

pub(super) struct Findings {
    pub(super) proven: Coverage,
    pub(super) factors: Coverage,
    pub(super) trees: Trees,
}

impl<'a> Side<'a> {
    pub(super) fn new(counter: &'a dyn Counter, limits: &Limits) -> Result<Self> {
        // The compiler comes first, as it also refuses a procedure that breaks the model.
        let trees = trees::check(counter, limits)?;
        let factors = counter.factors().map(|factors| {
            let widths = [&factors.slow, &factors.fast, &factors.watched].map(|part| part.bits());
            if widths[0] + widths[1] != counter.bits() || widths[1] != widths[2] {
                return Err(false_claim("factors", format_args!("their widths are {widths:?}")));
            }
            Ok((factors, [widths[0], widths[1]].map(Recorder::new)))
        });
        let (recorder, factors) = (Recorder::new(counter.bits()), factors.transpose()?);
        Ok(Self { counter, recorder, factors, costs: Default::default(), trees })
    }

    pub(super) fn work(&self) -> u64 {
        self.recorder.work()
    }

    /// The word after `word`, with no claim checked.
    pub(super) fn peek(&mut self, word: &Word) -> Result<Word> {
        let mut next = word.clone();
        self.recorder.try_step(self.counter, &mut next)?;
        Ok(next)
    }

    /// The word after `word`, which is in the cycle.
    pub(super) fn step(&mut self, word: &Word) -> Result<Word> {
        let next = self.peek(word)?;
        let spent = costs(&self.recorder);
        for (cost, spent) in self.costs.iter_mut().zip(spent) {
            cost.total += spent as u64;
            if spent > cost.most {
                (cost.most, cost.dearest) = (spent, Some(word.clone()));
            }
        }
        if let Some((factors, recorders)) = &mut self.factors
            && by_factors(factors, recorders, word)? != Some((next.clone(), spent))
        {
            let evidence = format!("at {word} they do not read and write as the step does");
            return Err(false_claim("factors", evidence));
        }
        Ok(next)
    }

    /// Checks the figures against the steps taken.
    pub(super) fn finish(self, extent: Extent, limits: &Limits) -> Result<Findings> {
        let claimed = self.counter.proven(limits);
        limits.check_time()?;
        let exact = |kind, cost: &Cost| match (extent, &self.trees.tree) {
            (Extent::Walked(steps), _) => Some((cost.most, ratio(cost.total.into(), steps.into()))),
            (Extent::Full, Some(tree)) if kind == "reads" => {
                Some((tree.height(), mean(tree, 1, |_| 0)))
            }
            (Extent::Full, Some(tree)) => Some((tree.max_rules(), mean(tree, 0, <[Rule]>::len))),
            _ => None,
        };
        let is_walked = matches!(extent, Extent::Walked(_));
        let coverage = if is_walked { Coverage::Exhaustive } else { Coverage::Sampled };
        let claims = [
            ("reads", claimed.worst_reads, claimed.average_reads),
            ("writes", claimed.worst_writes, claimed.average_writes),
        ];
        let mut proven = Coverage::NotClaimed;
        for ((kind, worst, average), cost) in claims.into_iter().zip(self.costs) {
            let exact = exact(kind, &cost);
            let most = exact.as_ref().map_or(cost.most, |exact| exact.0);
            if let Some(worst) = worst
                && (worst < most || worst > most && exact.is_some())
            {
                let word = cost.dearest.filter(|_| most == cost.most);
                let place = word.map(|word| format!(", at {word}")).unwrap_or_default();
                let evidence = format!("the worst {kind} are not {worst}, but {most}{place}");
                return Err(false_claim("proven", evidence));
            }
            if let (Some(claimed), Some((_, found))) = (&average, &exact)
                && claimed != found
            {
                let evidence = format!("the average {kind} are not {claimed}, but {found}");
                return Err(false_claim("proven", evidence));
            }
            let of_average = if exact.is_some() { coverage } else { Coverage::Unchecked };
            proven = proven.max(coverage.if_claimed(worst.is_some()));
            proven = proven.max(of_average.if_claimed(average.is_some()));
        }
        let factors = coverage.if_claimed(self.factors.is_some());
        Ok(Findings { proven, factors, trees: self.trees })
    }
}

fn costs(recorder: &Recorder) -> [usize; 2] {
    [recorder.reads().len(), recorder.rules().len()]
}

/// The next word and the costs, as the factors have them. `None` if the fast one differs when watched.
fn by_factors(
    factors: &Factors,
    [of_slow, of_fast]: &mut [Recorder; 2],
    word: &Word,
) -> Result<Option<(Word, [usize; 2])>> {
    let low = factors.slow.bits();
    let (mut slow, mut fast) = (word.field(0..low), word.field(low..word.bits()));
    let mut watched = fast.clone();
    of_fast.try_step(&factors.fast, &mut fast)?;
    of_fast.try_step(&factors.watched, &mut watched)?;
    let mut spent = costs(of_fast);
    if fast == factors.fast.start() {
        of_slow.try_step(&factors.slow, &mut slow)?;
        spent.iter_mut().zip(costs(of_slow)).for_each(|(sum, more)| *sum += more);
    }
    Ok((fast == watched).then(|| (slow.below(&fast), spent)))
}

/// The mean cost over all words.
fn mean(tree: &Dat, of_read: u8, of_leaf: fn(&[Rule]) -> usize) -> Fraction {
    let unit = power_of_two(tree.height());
    let total: Natural = tree
        .fold(|rules| &unit * of_leaf(rules), |_, zero, one| ((zero + one) >> 1) + &unit * of_read);
    ratio(total, unit)
}
