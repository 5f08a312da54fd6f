//! Checking what a counter claims of itself against its step procedure.

mod cycle;
mod keys;
mod side;
mod trees;

use std::fmt;

use dat_model::{Counter, Error, Limits, Result};
use serde::Serialize;

/// The most samples of one kind.
const MAX_SAMPLES: u64 = 1 << 14;

/// How far a claim was checked. No check found it false.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Coverage {
    /// The counter does not make this claim.
    NotClaimed,
    /// On every word or path that it speaks of.
    Exhaustive,
    /// On some, so it may still be false.
    Sampled,
    /// Not at all, within the limits.
    Unchecked,
}

/// What [`verify`] checked, for each optional method of [`Counter`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// [`Counter::length`]. A cycle too long to walk is sampled through its ranks.
    pub length: Coverage,
    /// [`Counter::last`].
    pub last: Coverage,
    /// [`Counter::rank`], on words outside the cycle too.
    pub rank: Coverage,
    /// [`Counter::unrank`].
    pub unrank: Coverage,
    /// [`Counter::backward`], with that counter's own figures, factors, tree and checkpoints.
    pub backward: Coverage,
    /// [`Counter::proven`]: the least checked of its figures.
    pub proven: Coverage,
    /// That the [`Counter::factors`] step as the whole does. Their own claims are for calls of their own.
    pub factors: Coverage,
    /// [`Counter::build_tree`] and [`Counter::as_tree`].
    pub build_tree: Coverage,
    /// That trusting the checkpoints, if there are any, gives the tree of the procedure.
    pub checkpoints: Coverage,
}

/// Checks all that `counter` claims against plain stepping and forking.
///
/// A false claim is an [`Error::No`], which names the word that shows it wherever one word can. What
/// is too large for the limits on work, nodes and words is sampled, always alike, or left unchecked.
/// Only a timeout or an interrupt is an [`Error::Limit`].
///
/// ```
/// use dat_builder::{Coverage, verify};
/// use dat_model::{Counter, Limits, Natural, Probe};
///
/// struct Ripple(u32);
///
/// impl Counter for Ripple {
///     fn bits(&self) -> usize {
///         4
///     }
///
///     fn step(&self, probe: &mut dyn Probe) {
///         (0..4).find(|&bit| probe.flip(bit));
///     }
///
///     fn length(&self) -> Option<Natural> {
///         Some(self.0.into())
///     }
/// }
///
/// let limits = Limits::default();
/// assert_eq!(verify(&Ripple(16), &limits)?.length, Coverage::Exhaustive);
/// assert!(verify(&Ripple(15), &limits).unwrap_err().to_string().contains("1111"));
/// # Ok::<(), dat_model::Error>(())
/// ```
pub fn verify(counter: &dyn Counter, limits: &Limits) -> Result<Verification> {
    counter.start().expect_bits(counter.bits())?;
    cycle::check(counter, limits)
}

impl Verification {
    /// Each claim by the name of its field.
    pub fn claims(&self) -> impl Iterator<Item = (&'static str, Coverage)> {
        [
            ("length", self.length),
            ("last", self.last),
            ("rank", self.rank),
            ("unrank", self.unrank),
            ("backward", self.backward),
            ("proven", self.proven),
            ("factors", self.factors),
            ("build_tree", self.build_tree),
            ("checkpoints", self.checkpoints),
        ]
        .into_iter()
    }

    /// Whether every claim that is made was checked in full.
    pub fn is_exhaustive(&self) -> bool {
        self.claims().all(|(_, coverage)| coverage <= Coverage::Exhaustive)
    }
}

impl Coverage {
    fn if_claimed(self, is_claimed: bool) -> Self {
        if is_claimed { self } else { Self::NotClaimed }
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NotClaimed => "not claimed",
            Self::Exhaustive => "exhaustive",
            Self::Sampled => "sampled",
            Self::Unchecked => "unchecked",
        })
    }
}

/// One line for each claim.
impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.claims().try_for_each(|(claim, coverage)| writeln!(f, "{claim:<13}{coverage}"))
    }
}

fn false_claim(claim: &str, evidence: impl fmt::Display) -> Error {
    Error::no(format!("`{claim}` is false: {evidence}"))
}

/// How many words of `bits` bits a small share of the limit on work pays for.
fn sample_count(bits: usize, limits: &Limits) -> u64 {
    (limits.max_work / 256 / bits as u64).clamp(4, MAX_SAMPLES)
}
