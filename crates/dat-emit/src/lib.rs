//! C, Rust, Verilog and VHDL from counters and their Decision Assignment Trees.
//!
//! Each function is the smallest of several candidates: the word-level logic that a construction
//! offers, decision diagrams, the tree's own branches, or a table. `docs/emit.md` has the interfaces.
//!
//! ```
//! use dat_emit::{Emitter, Target};
//! use dat_model::{DatBuilder, Limits, Rule, Word};
//!
//! let mut builder = DatBuilder::new(1, &Limits::default())?;
//! let set = builder.leaf([Rule::new(0, true)])?;
//! let clear = builder.leaf([Rule::new(0, false)])?;
//! let root = builder.read(0, set, clear)?;
//! let tree = builder.finish(root, Word::zeros(1))?;
//!
//! let code = Emitter::new(Target::C, "toggle")?.code(&tree);
//! assert!(code.contains("uint64_t toggle_next(uint64_t word)"));
//! # Ok::<(), dat_model::Error>(())
//! ```

mod assemble;
mod branches;
mod c;
mod cases;
mod choose;
mod code;
mod comment;
mod coverage;
mod design;
mod emitter;
mod facts;
mod fifo;
mod hardware;
mod language;
mod library;
mod moves;
mod output;
mod plan;
mod printer;
mod register;
mod request;
mod rust;
mod schedule;
mod software;
mod tables;
mod verdict;
mod verilog;
mod vhdl;
mod wide;

pub use design::Design;
pub use emitter::{Emitter, Function};
pub use language::{Language, Target};
