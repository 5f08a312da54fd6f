//! The words that an affine step visits from a start.
//!
//! Give each word one more bit that is always 1, and the step becomes a matrix M. The first word that is
//! a sum of earlier ones then gives the least polynomial m with m(M)·start = 0. Step k is x^k modulo m.

use std::sync::OnceLock;

use dashu_int::ops::BitTest;
use dat_core::{Limits, Meter, Natural, Result, Word};

use crate::logarithm::logarithm;
use crate::map::{Affine, sum};
use crate::order::order_of_x;
use crate::polynomial::{Ring, X};

/// A tail of words that never return, and then a loop.
#[derive(Debug, Clone)]
pub struct AffineOrbit {
    /// The first words, as far as they are independent.
    words: Vec<Word>,
    /// Sums of those words that differ in their highest bit, each at that bit and with its terms.
    basis: Vec<Option<(Natural, Natural)>>,
    minimal: Natural,
    period: OnceLock<Vec<Natural>>,
}

impl Affine {
    /// The words from `start` on.
    pub fn orbit(&self, start: &Word, limits: &Limits) -> Result<AffineOrbit> {
        start.expect_bits(self.bits())?;
        let mut meter = Meter::lenient(limits);
        let (mut words, mut basis, mut word) = (vec![], vec![None; self.bits() + 1], start.clone());
        loop {
            meter.spend((self.bits() * (8 + self.bits() / 32)) as u64)?;
            let (rest, mut terms) = eliminate(&basis, &word);
            terms.set_bit(words.len());
            let Some(highest) = rest.bit_len().checked_sub(1) else {
                return Ok(AffineOrbit { words, basis, minimal: terms, period: OnceLock::new() });
            };
            basis[highest] = Some((rest, terms));
            let next = self.apply(&word);
            words.push(std::mem::replace(&mut word, next));
        }
    }
}

/// What is left of `word` after taking sums of the basis from it, and the terms that were taken.
fn eliminate(basis: &[Option<(Natural, Natural)>], word: &Word) -> (Natural, Natural) {
    let (mut rest, mut terms) = (word.to_natural() << 1 | Natural::ONE, Natural::ZERO);
    while let Some((sum, its_terms)) =
        rest.bit_len().checked_sub(1).and_then(|at| basis[at].as_ref())
    {
        rest ^= sum;
        terms ^= its_terms;
    }
    (rest, terms)
}

impl AffineOrbit {
    /// The steps before the loop. It is 0 if the start returns.
    pub fn tail(&self) -> usize {
        self.minimal.trailing_zeros().expect("the polynomial is not zero")
    }

    /// The length of the loop. Above 128 bits, the factoring that this needs can reach its limit.
    pub fn period(&self, limits: &Limits) -> Result<Natural> {
        Ok(self.primes_of_period(limits)?.iter().product())
    }

    /// The word after any number of `steps`.
    pub fn word_at(&self, steps: &Natural, limits: &Limits) -> Result<Word> {
        let terms = Ring(&self.minimal).power(&X, steps, &mut Meter::lenient(limits))?;
        let words = self.words.iter().enumerate().filter(|(step, _)| terms.bit(*step));
        Ok(sum(Word::zeros(self.words[0].bits()), words.map(|(_, word)| word)))
    }

    /// The first step at which `word` occurs, or none if it never does.
    ///
    /// A period with a prime factor above 2^44 is a limit, unless the word is among the very first.
    pub fn rank(&self, word: &Word, limits: &Limits) -> Result<Option<Natural>> {
        word.expect_bits(self.words[0].bits())?;
        if let Some(step) = self.words.iter().position(|early| early == word) {
            return Ok(Some(step.into()));
        }
        let (rest, terms) = eliminate(&self.basis, word);
        if !rest.is_zero() {
            return Ok(None);
        }
        let (primes, periodic) = (self.primes_of_period(limits)?, &self.minimal >> self.tail());
        let ring = Ring(&periodic);
        let meter = &mut Meter::lenient(limits);
        let Some(mut step) = logarithm(&ring, &ring.reduce(terms), primes, meter)? else {
            return Ok(None);
        };
        while step < self.tail().into() {
            step += primes.iter().product::<Natural>();
        }
        Ok((self.word_at(&step, limits)? == *word).then_some(step))
    }

    fn primes_of_period(&self, limits: &Limits) -> Result<&[Natural]> {
        if let Some(primes) = self.period.get() {
            return Ok(primes);
        }
        let primes = order_of_x(&(&self.minimal >> self.tail()), &mut Meter::lenient(limits))?;
        Ok(self.period.get_or_init(|| primes))
    }
}
