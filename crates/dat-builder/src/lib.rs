//! Gray and quasi-Gray counters, their combinators, and the check of a counter's claims.
//!
//! Each function here returns a counter: one step procedure, which can be compiled, run and
//! measured. `docs/counters.md` describes them all. [`verify`] checks one of your own.
//!
//! ```
//! use dat_builder::{compile, composite, rpgc};
//! use dat_model::Limits;
//!
//! let counter = composite(rpgc(8)?, rpgc(4)?)?;
//! let tree = compile(&counter, &Limits::default())?;
//! assert_eq!((tree.bits(), tree.max_rules()), (12, 2));
//! # Ok::<(), dat_model::Error>(())
//! ```

// The folders hold the counters, one to a file or subfolder, and `verify`. The files beside them are
// what those share. `thesis/binary.rs` is the simplest to copy.
mod backward;
mod combine;
#[doc(hidden)]
pub mod domain;
mod few_reads;
mod field;
mod gray;
mod later;
mod listed;
mod logic;
mod operand;
mod parameters;
mod small_tree;
mod thesis;
mod to_order;
mod unread;
mod verify;

pub use combine::{composite, join, reverse};
pub use dat_interpreter::{compile, compile_by_forking};
pub use few_reads::*;
pub use later::*;
pub use thesis::*;
pub use to_order::*;
pub use unread::*;
pub use verify::{Coverage, Verification, verify};
