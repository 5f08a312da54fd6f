//! Runs counters: one traced step at a time, or billions of steps a second.
//!
//! - [`Stepper`] shows each step's reads, leaf and writes.
//! - [`Engine`] gives the same words fast. It learns from the tree alone, and knows no counter.
//! - [`compile`] runs a step procedure on every path, which yields its explicit tree.
//!
//! ```
//! use dat_interpreter::{Engine, Stepper};
//! use dat_model::{Counter, Limits, Probe};
//!
//! struct Ripple;
//!
//! impl Counter for Ripple {
//!     fn bits(&self) -> usize {
//!         40
//!     }
//!
//!     fn step(&self, probe: &mut dyn Probe) {
//!         (0..40).find(|&bit| probe.flip(bit));
//!     }
//! }
//!
//! assert_eq!(Stepper::new(&Ripple).nth(3).unwrap().reads.len(), 3);
//!
//! let mut engine = Engine::new(&Ripple, &Limits::default());
//! engine.advance(5_000_000_000)?;
//! assert_eq!(engine.word().to_u64(), Some(5_000_000_000));
//! # Ok::<(), dat_model::Error>(())
//! ```

mod agreement;
mod checkpoints;
mod compiler;
mod engine;
mod held;
mod recorder;
mod stepper;

pub use compiler::{compile, compile_by_forking};
pub use engine::{Engine, Tally};
pub use recorder::Recorder;
pub use stepper::{Step, Stepper};
#[doc(hidden)]
pub use {
    agreement::{sample_word, sampled_difference},
    checkpoints::Scrutiny,
    compiler::compile_under,
    recorder::{Trace, after_step},
};
