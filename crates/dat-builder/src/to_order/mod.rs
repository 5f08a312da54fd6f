//! Codes made to order: each meets one need of hardware or firmware.

mod balanced;
mod cycle;
mod fifo;
mod johnson;
mod lfsr;
mod long_run;
mod monotone;
mod odometer;
mod single_track;
mod tally;

pub use balanced::balanced;
pub use cycle::cycle;
pub use fifo::fifo;
pub use johnson::johnson;
pub use lfsr::{lfsr, lfsr_with_taps};
pub use long_run::long_run;
pub use monotone::monotone;
pub use odometer::odometer;
pub use single_track::single_track;
pub use tally::tally;
