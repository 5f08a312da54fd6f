//! Counters that the thesis cites, or that were published since.
//!
//! They are reconstructions from the papers' abstracts: their increments meet the published bounds,
//! but they may differ from the authors' own constructions.

mod brodal;
mod frenette;
mod linear;
mod lucal;
mod redundant;

pub use brodal::brodal;
pub use frenette::frenette;
pub use linear::linear;
pub use lucal::lucal;
pub(crate) use lucal::{lucal_rank, lucal_step, lucal_step_back};
pub use redundant::redundant;
