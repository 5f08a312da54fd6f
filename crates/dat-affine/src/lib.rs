//! Steps in which every next bit is an XOR of bits and a constant, as in a shift register.
//!
//! Such a step is a matrix over GF(2). It defeats decision diagrams, but algebra gives the period,
//! the word at any step and the step of a word.
//!
//! This crate serves the other `dat` crates, and none of it is a stable API: use `dat-counters`.
//!
//! ```
//! use dat_affine::Affine;
//! use dat_core::{Limits, Word};
//!
//! let xorshift = Affine::from_fn(64, |word| {
//!     let mut x = word.to_u64().unwrap();
//!     x ^= x << 13;
//!     x ^= x >> 7;
//!     Word::from_u64(64, x ^ x << 17)
//! });
//! let limits = Limits::default();
//! let orbit = xorshift.unwrap().orbit(&Word::from_u64(64, 1), &limits)?;
//! assert_eq!((orbit.tail(), orbit.period(&limits)?), (0, u64::MAX.into()));
//! # Ok::<(), dat_core::Error>(())
//! ```

mod logarithm;
mod map;
mod orbit;
mod order;
mod polynomial;
mod primes;

pub use map::Affine;
pub use orbit::AffineOrbit;
pub use order::{least_primitive, sparsest_primitive};

#[cfg(test)]
mod tests;
