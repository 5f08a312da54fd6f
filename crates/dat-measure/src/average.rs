//! A mean cost, exact or sampled.

use std::fmt;

use dat_model::{Fraction, Natural};

/// `numerator / denominator`, for numbers of any size.
///
/// dashu 0.4's gcd panics if long numbers give a huge quotient after a small one. Adding a huge whole
/// part makes the first quotient the largest. Past `MAX_RAISED_BITS` that panics in its multiplication.
/// Such a denominator is mostly a power of two, and to divide by that in short pieces needs no long gcd.
pub fn ratio(numerator: Natural, denominator: Natural) -> Fraction {
    const MAX_RAISED_BITS: usize = 250_000;
    const PIECE_BITS: usize = 2_000;
    let twos = numerator.trailing_zeros().min(denominator.trailing_zeros()).unwrap_or(0);
    let (numerator, denominator) = (numerator >> twos, denominator >> twos);
    let shift = 8 * size_of_val(denominator.as_words()) + 64;
    if shift > MAX_RAISED_BITS {
        let Some(twos @ 1..) = denominator.trailing_zeros() else {
            return Fraction::from_parts(numerator.into(), denominator);
        };
        let pieces = (0..twos).step_by(PIECE_BITS).map(|done| PIECE_BITS.min(twos - done));
        let over_odd = ratio(numerator, denominator >> twos);
        return pieces.fold(over_odd, |mean, bits| mean / (Natural::ONE << bits));
    }
    let raised = numerator + (&denominator << shift);
    Fraction::from_parts(raised.into(), denominator) - (Natural::ONE << shift)
}

/// The mean reads or writes of a step, each leaf weighted by its visits in the cycle.
#[derive(Debug, Clone, PartialEq)]
pub struct Average {
    exact: Option<Fraction>,
    value: f64,
    low: f64,
    high: f64,
}

impl Average {
    pub(crate) fn sampled(value: f64, low: f64, high: f64) -> Self {
        Self { exact: None, value, low, high }
    }

    /// The mean as a fraction, or `None` if it was sampled.
    pub fn exact(&self) -> Option<&Fraction> {
        self.exact.as_ref()
    }

    /// The nearest float to the exact mean, or the estimate from sampling.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The lower end of the 99.9% interval, or the value if it is exact.
    pub fn low(&self) -> f64 {
        self.low
    }

    /// The upper end of the 99.9% interval, or the value if it is exact.
    pub fn high(&self) -> f64 {
        self.high
    }

    /// This cost in every step, and `extra` in one step of every `period`.
    pub(crate) fn plus_share(&self, extra: &Self, period: &Natural) -> Self {
        if let (Some(own), Some(extra)) = (&self.exact, &extra.exact) {
            let rounds = extra.denominator() * period;
            let sum = own.numerator() * &rounds + extra.numerator() * own.denominator();
            return ratio(sum.into_parts().1, own.denominator() * rounds).into();
        }
        let share = ratio(Natural::ONE, period.clone()).to_f64().value();
        // Rounding outwards keeps a part too small for a float inside the interval.
        let (low, high) = (self.low + extra.low * share, self.high + extra.high * share);
        Self::sampled(
            self.value + extra.value * share,
            low.next_down().next_down(),
            high.next_up().next_up(),
        )
    }
}

impl From<Fraction> for Average {
    fn from(exact: Fraction) -> Self {
        let value = exact.to_f64().value();
        Self { exact: Some(exact), value, low: value, high: value }
    }
}

/// The value and how it is known, such as `5.4375 (exactly 87/16)`.
impl fmt::Display for Average {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SCALE: f64 = 1e4;
        let Some(exact) = &self.exact else {
            let (low, high) =
                ((self.low * SCALE).floor() / SCALE, (self.high * SCALE).ceil() / SCALE);
            return write!(f, "{:.4} (sampled, 99.9% interval {low:.4} to {high:.4})", self.value);
        };
        // A mean that is cut short shows all eight decimals, so that it cannot pass for a round one.
        let is_round = (Natural::from(100_000_000u32) % exact.denominator()).is_zero();
        match exact.denominator() {
            whole if whole.is_one() => write!(f, "{exact} (exact)"),
            _ if is_round => write!(f, "{} (exactly {exact})", self.value),
            short if *short < Natural::from(u64::MAX) => {
                write!(f, "{:.8} (exactly {exact})", self.value)
            }
            _ => write!(f, "{:.8} (rounded from an exact fraction)", self.value),
        }
    }
}
