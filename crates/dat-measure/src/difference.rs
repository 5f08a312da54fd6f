//! The first step at which two counters differ.

use dat_interpreter::Engine;
use dat_model::{LoopWatch, Natural, Result, Word};

use crate::analysis::{Analysis, Resumable, Status, method};

/// The walk compares at most this many limbs at a time.
const BATCH_LIMBS: usize = 1 << 12;

/// Once settled, the step if there is one.
type Difference = Option<Option<Natural>>;

impl Analysis<'_> {
    /// The first step at which this counter and `other`, each run for ever, have different words.
    pub fn first_difference(&self, other: &Analysis<'_>) -> Result<Option<Natural>> {
        if self.start() != other.start() {
            return Ok(Some(Natural::ZERO));
        }
        let mut ours = method("diagrams of the first", |found: &mut Difference, _| {
            *found = Some(self.difference_by_diagrams(other)?);
            Ok(Status::Finished)
        });
        let mut theirs = method("diagrams of the second", |found: &mut Difference, _| {
            *found = Some(self.lend(other, || other.difference_by_diagrams(self))?);
            Ok(Status::Finished)
        });
        let mut walk = self.side_by_side(other);
        self.policy().answer("the first difference", &mut [&mut walk, &mut ours, &mut theirs])
    }

    /// Runs both, until they differ or this one comes round.
    fn side_by_side<'s>(&'s self, other: &'s Analysis<'_>) -> impl Resumable<Difference> {
        let mut engines = [
            Engine::new(self.stepper(), self.limits()),
            Engine::new(other.stepper(), other.limits()),
        ];
        let (bits, mut watch) = (self.counter().bits(), LoopWatch::default());
        // The XOR of two affine runs obeys a linear recurrence, so it is zero for good if it is for so long.
        let are_affine = self.counter().affine().is_some() && other.counter().affine().is_some();
        let enough = if are_affine { 2 * bits as u64 + 2 } else { u64::MAX };
        method("walk", move |found: &mut Difference, _| {
            while self.policy().left() > 0 && found.is_none() {
                let count = (watch.seen + 16).min(BATCH_LIMBS.div_ceil(bits.div_ceil(64)) as u64);
                let mut batch: Vec<Word> = Vec::new();
                engines[0].for_each(count, |word| batch.push(word.clone()))?;
                let mut ours = batch.iter();
                engines[1].for_each(count, |theirs| match ours.next() {
                    _ if found.is_some() => {}
                    Some(ours) if ours == theirs => {
                        let has_looped = watch.period(1, ours, &Natural::ZERO).is_some();
                        *found = (has_looped || watch.seen > enough).then_some(None);
                    }
                    _ => *found = Some(Some(watch.seen.into())),
                })?;
                self.policy().spend(count * (self.step_work() + other.step_work()));
            }
            Ok(Status::Paused)
        })
    }

    /// Finds the words from which the two step differently, and then the first of them in this one's run.
    fn difference_by_diagrams(&self, other: &Analysis<'_>) -> Result<Option<Natural>> {
        let diagram = self.diagram()?;
        let parting = match other.counter().gates() {
            Some(gates) => self.solve(diagram, || diagram.parting_from_gates(gates))?,
            None => {
                let tree = self.lend(other, || other.tree())?;
                self.solve(diagram, || diagram.parting_from_tree(tree))?
            }
        };
        if parting.is_empty() {
            return Ok(None);
        }
        Ok(self.ask_tower(|tower| tower.first_in(&parting))?.map(|(step, _)| step + Natural::ONE))
    }
}
