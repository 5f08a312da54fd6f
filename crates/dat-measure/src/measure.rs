//! The figures of a counter, from the surest source that has them.

use dat_interpreter::compile_by_forking;
use dat_model::{CatchLimit, Counter, Error, Limits, Natural, Result};

use crate::analysis::Analysis;
use crate::plain::Plain;
use crate::sample::Sampling;
use crate::travel::Way;
use crate::{Measurement, factors, sums};

/// A tree that is not essential gets this share of the limits on work and nodes.
const QUICK_SHARE: u32 = 10;
/// Up to this width a full code's tree gets all of the limits before sampling takes over.
const MAX_PATIENT_BITS: usize = 40;
/// Logic without a tree is walked for its costs if that takes at most so many times [`Limits::max_work`].
const WALK_FOR_COSTS: u64 = 8;
/// A cycle is sampled if it misses at most one word in 2^this.
const NEARLY_FULL: usize = 20;
/// The limit on work for a sample that only stands in for figures that may stay unknown.
const GLANCE_WORK: u64 = 1 << 19;

/// Choices for [`measure`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Pass over every state, and believe no figure of the construction. The result says if its tree was believed.
    pub walk: bool,
    /// The seed for sampling.
    pub seed: u64,
}

dat_model::setters!(Options {
    with_walk(walk: bool);
    with_seed(seed: u64);
});

/// The figures of `counter`, as far as `limits` allow.
///
/// Reaching a limit is no error: what was settled is returned, and [`Measurement::limit`] is set.
pub fn measure(counter: &dyn Counter, options: &Options, limits: &Limits) -> Result<Measurement> {
    Analysis::new(counter, limits).measure(options)
}

impl Analysis<'_> {
    /// The same as [`measure`].
    pub fn measure(&self, options: &Options) -> Result<Measurement> {
        let mut figures =
            if options.walk { self.measure_by_walk()? } else { self.measure_best(options.seed)? };
        // Every leaf is on the cycle.
        if figures.height.is_none() && figures.is_full() {
            (figures.height, figures.max_rules) = (figures.worst_reads, figures.worst_writes);
        }
        let period =
            figures.length.as_ref().or(figures.lasso.as_ref().map(|lasso| &lasso.loop_length));
        figures.has_maximal_period = period
            .filter(|_| self.counter().affine().is_some())
            .map(|period| period + Natural::ONE >= Natural::ONE << figures.bits);
        Ok(figures)
    }

    fn measure_best(&self, seed: u64) -> Result<Measurement> {
        let (counter, limits) = (self.counter(), self.limits());
        let mut figures = Measurement::unknown(counter);
        // These come first, as the cycle may use up the time.
        let tree = self.quick_tree(QUICK_SHARE)?.ok();
        figures.take_shape(tree, limits)?;
        let glance = (tree.is_none() && counter.length().is_none()).then(|| {
            let limits = limits.clone().with_max_work(GLANCE_WORK);
            Sampling::new(seed).means(counter, &figures, &limits).or_limit()
        });
        let glance = glance.transpose()?.and_then(Result::ok);

        let outcome = self.settle_costs(Sampling::new(seed), &mut figures);
        figures.take_outcome(outcome)?;
        figures.take_shape(self.known_tree().filter(|_| tree.is_none()), limits)?;
        if let (None, None, Some([reads, writes])) = (&figures.length, &figures.lasso, glance) {
            (figures.random_word_reads, figures.random_word_writes) = (Some(reads), Some(writes));
        }
        Ok(figures)
    }

    /// The figures of a factor's cycle alone, so that no tree is built for its shape.
    fn measure_factor(&self, sampling: Sampling) -> Result<Measurement> {
        let mut figures = Measurement::unknown(self.counter());
        if self.counter().factors().is_none() {
            let _ = self.quick_tree(QUICK_SHARE)?;
        }
        let outcome = self.settle_costs(sampling, &mut figures);
        figures.take_outcome(outcome)?;
        figures.believed_tree |= self.known_tree().is_some_and(|tree| tree.rests_on_sample());
        Ok(figures)
    }

    /// Fills in the figures of the cycle. An error leaves what was known by then.
    fn settle_costs(&self, sampling: Sampling, figures: &mut Measurement) -> Result<()> {
        let (counter, limits) = (self.counter(), self.limits());
        figures.length = counter.length();
        if !(figures.is_full() && self.known_tree().is_some()) {
            figures.take_proven(counter.proven(limits));
            if figures.length.is_some() && figures.has_every_cost() {
                self.note(|| "the cycle: by the construction's formulas".into());
                return Ok(());
            }
            if let Some(factors) = counter.factors()
                && factors::combine(&factors, sampling, limits, figures, |factor, sampling| {
                    self.ask_of(factor, |factor| factor.measure_factor(sampling))
                })?
            {
                self.note(|| "the cycle: from those of the two factors".into());
                return Ok(());
            }
        }
        let is_logic =
            self.known_tree().is_none() && (self.is_circuit() || counter.affine().is_some());
        match (figures.is_full(), is_logic) {
            (true, _) => {}
            (false, true) if self.trace_logic(figures)? => {}
            (false, true) => return Ok(()),
            (false, false) => return self.trace(true).map(|traced| figures.take_traced(traced)),
        }
        if !is_logic && counter.bits() <= MAX_PATIENT_BITS {
            let _ = self.quick_tree(1)?;
        }
        match self.known_tree().filter(|_| figures.is_full()) {
            Some(tree) => {
                self.note(|| {
                    "the costs: by a sum over the tree, as every word is in the cycle".into()
                });
                figures.take_proven(sums::over_all_words(tree, limits)?);
            }
            None if figures.has_averages() => {}
            None => {
                self.note(|| "the averages: sampled, as the tree is out of reach".into());
                sampling.estimate(
                    counter,
                    &limits.share(if is_logic { QUICK_SHARE } else { 1 }),
                    figures,
                )?;
            }
        }
        Ok(())
    }

    /// Finds the length of logic that has no tree, and its costs if a walk is short.
    ///
    /// Returns whether the costs are left to a sample. If not, to leave them unknown is no failure.
    fn trace_logic(&self, figures: &mut Measurement) -> Result<bool> {
        if figures.length.is_none() {
            figures.take_traced(self.trace(false)?);
        }
        let Some(length) = figures.length.clone().filter(|_| !figures.has_every_cost()) else {
            return Ok(false);
        };
        if &length * self.step_work() <= Natural::from(self.limits().max_work) * WALK_FOR_COSTS {
            figures.take_traced(self.trace_by(Way::Walk, Some(length))?);
            return Ok(false);
        }
        Ok(((Natural::ONE << figures.bits) - &length) << NEARLY_FULL <= length)
    }

    /// Passes every word, and believes nothing but the step.
    fn measure_by_walk(&self) -> Result<Measurement> {
        let (counter, limits) = (self.counter(), self.limits());
        let (mut figures, plain) = (Measurement::unknown(counter), Plain(counter));
        let tree = match self.quick_tree(QUICK_SHARE) {
            Ok(Ok(claimed)) => {
                figures.believed_tree = plain.needs(claimed, limits).or_limit()? == Ok(true);
                match figures.believed_tree {
                    true => Some(claimed.clone()),
                    false => plain.tree(claimed, limits).or_limit()?.ok().flatten(),
                }
            }
            Ok(Err(_)) => None,
            // A false checkpoint is no matter to a walk.
            Err(Error::No(_)) => compile_by_forking(counter, limits).or_limit()?.ok(),
            Err(error) => return Err(error),
        };
        figures.take_shape(tree.as_ref(), limits)?;
        let stepper: &dyn Counter = tree.as_ref().map_or(&plain, |tree| tree);
        let traced = Analysis::new(stepper, limits).trace_by(Way::Walk, counter.length());
        let outcome = traced.map(|traced| figures.take_traced(traced));
        figures.take_outcome(outcome)?;
        Ok(figures)
    }
}
