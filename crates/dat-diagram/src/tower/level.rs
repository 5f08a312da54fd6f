//! One level of the tower: a step, and its first returns to the words with one bit fixed.

use dat_model::{Result, Word};

use crate::algebra::Algebra;
use crate::diagram::Diagram;
use crate::predicate::{Predicate, Time};
use crate::relation::Relation;

/// The words in which `bit` has `value` are *inside*. An *excursion* is a run of words outside.
///
/// Sets and relations above this level do not speak of `bit`. Those of the excursions do not either.
#[derive(Debug, Clone)]
pub(super) struct Level {
    pub(super) step: Relation,
    pub(super) bit: usize,
    value: bool,
    /// From inside to the first word of an excursion.
    pub(super) leave: Relation,
    /// 1, 2, 4, … steps within an excursion. Together they pass all of any that ends.
    pub(super) roams: Vec<Relation>,
    /// From outside to the first word inside.
    pub(super) enter: Relation,
}

impl Level {
    /// The level, and the step of the next one: from inside to the first return, if there is one.
    pub(super) fn new(
        diagram: &Diagram,
        step: Relation,
        bit: usize,
        value: bool,
    ) -> Result<(Self, Relation)> {
        let algebra = &diagram.algebra;
        let [now, next] = [Time::Now, Time::Next].map(|time| diagram.order.variable(bit, time));
        let part = |from, to| algebra.given(&step, &[(now, from), (next, to)]);
        let (stay, leave) = (part(value, value)?, part(value, !value)?);
        let (mut roam, mut enter) = (part(!value, !value)?, part(!value, value)?);
        let mut roams = Vec::new();
        loop {
            // The lengths of excursions leave no gap, so the first doubling to find none is the last.
            let longer = algebra.compose(&roam, &enter)?;
            if longer.is_false() {
                break;
            }
            enter = algebra.or(&enter, &longer)?;
            let twice = algebra.compose(&roam, &roam)?;
            roams.push(std::mem::replace(&mut roam, twice));
        }
        let first_return = algebra.or(&stay, &algebra.compose(&leave, &enter)?)?;
        Ok((Self { step, bit, value, leave, roams, enter }, first_return))
    }

    pub(super) fn is_inside(&self, word: &Word) -> bool {
        word.get(self.bit) == self.value
    }

    /// `word` moved to the other side, as by a step of `leave` or `enter`.
    pub(super) fn cross(&self, mut word: Word) -> Word {
        word.flip(self.bit);
        word
    }

    /// The part of `words` that is inside, and the part outside.
    pub(super) fn split(&self, diagram: &Diagram, words: &Predicate) -> Result<[Predicate; 2]> {
        let variable = diagram.order.variable(self.bit, Time::Now);
        let part = |value| diagram.algebra.given(words, &[(variable, value)]);
        Ok([part(self.value)?, part(!self.value)?])
    }

    pub(super) fn join(
        &self,
        diagram: &Diagram,
        inside: &Predicate,
        outside: &Predicate,
    ) -> Result<Predicate> {
        let (zero, one) = if self.value { (outside, inside) } else { (inside, outside) };
        diagram.algebra.choose(diagram.order.variable(self.bit, Time::Now), zero, one)
    }

    /// The words of the excursions that begin at `inside`.
    pub(super) fn excursions(&self, algebra: &Algebra, inside: &Predicate) -> Result<Predicate> {
        self.spread(algebra, algebra.image(&self.leave, inside)?, self.roams.len())
    }

    /// `outside`, and the words less than 2^`doublings` steps on in their excursions.
    pub(super) fn spread(
        &self,
        algebra: &Algebra,
        mut outside: Predicate,
        doublings: usize,
    ) -> Result<Predicate> {
        for roam in &self.roams[..doublings] {
            let further = algebra.image(roam, &outside)?;
            if further.is_false() {
                break;
            }
            outside = algebra.or(&outside, &further)?;
        }
        Ok(outside)
    }
}
