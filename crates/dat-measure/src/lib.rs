//! Exact reads, writes, cycle length and ranks of counters.
//!
//! [`measure`] picks the best method by itself, and leaves unknown what it cannot settle.
//! [`rank`], [`unrank`] and [`word_after`] give random access to cycles far too long to walk.
//!
//! ```
//! use dat_measure::{Options, measure, unrank};
//! use dat_model::{Counter, Limits, Natural, Probe};
//!
//! struct Ripple;
//!
//! impl Counter for Ripple {
//!     fn bits(&self) -> usize {
//!         200
//!     }
//!
//!     fn step(&self, probe: &mut dyn Probe) {
//!         (0..200).find(|&bit| probe.flip(bit));
//!     }
//! }
//!
//! let limits = Limits::default();
//! let figures = measure(&Ripple, &Options::default(), &limits)?;
//! assert_eq!(figures.length, Some(Natural::ONE << 200));
//! assert_eq!(figures.worst_writes, Some(200));
//! assert!(unrank(&Ripple, &(Natural::ONE << 150), &limits)?.ones().eq([150]));
//! # Ok::<(), dat_model::Error>(())
//! ```

mod access;
#[doc(hidden)]
pub mod analysis;
mod average;
mod difference;
mod factors;
mod figures;
mod json;
mod lasso;
mod measure;
mod method;
mod orbit;
mod plain;
mod sample;
mod sums;
mod totals;
mod travel;
mod usage;
mod walk;
mod words;

pub use access::{last_word, length, length_from, rank, unrank, word_after};
pub use average::Average;
pub use figures::Measurement;
pub use lasso::Lasso;
pub use measure::{Options, measure};
pub use method::Method;
pub use usage::{Usage, expect_cell, usage, usage_by_cell};
pub use walk::{Walk, walk};
pub use words::for_each_word;
#[doc(hidden)]
pub use {
    analysis::{Analysis, Knowledge},
    average::ratio,
    lasso::{Orbit, orbit_of},
    travel::Way,
};
