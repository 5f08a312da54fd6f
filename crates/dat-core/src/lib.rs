//! Words, Decision Assignment Trees, their file formats, limits and errors.
//!
//! `dat-model` offers all of this, together with counters that are procedures.

mod catch;
mod diagnostic;
mod error;
mod file;
mod graph;
mod journal;
mod limit;
mod limits;
mod loop_watch;
mod meter;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod program;
mod setters;
mod setting;
mod stack;
#[doc(hidden)]
pub mod text;
mod tree;
mod word;

/// The version of petgraph that [`Dat::to_graph`] speaks.
pub use petgraph;

pub use diagnostic::Diagnostic;
pub use error::{Error, ErrorKind, Result};
pub use file::Format;
pub use journal::Journal;
pub use limit::{Limit, MAX_BITS};
pub use limits::{Interrupt, Limits, Progress};
pub use setting::Setting;
pub use tree::{Dat, DatBuilder, Node, NodeId, Rule};
pub use word::Word;
#[doc(hidden)]
pub use {catch::CatchLimit, loop_watch::LoopWatch, meter::Meter, stack::with_stack};

/// An unsigned integer of any size: a length, a rank or a count of steps.
pub type Natural = dashu_int::UBig;

/// An exact fraction in lowest terms.
pub type Fraction = dashu_ratio::RBig;
