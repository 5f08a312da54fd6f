//! The commands, one file each: their options, their call and their report.

mod build;
mod check;
mod draw;
mod emit;
mod explore;
mod family_table;
mod list;
mod measure;
mod optimize;
mod plot;
mod rank;
mod run;
mod search;
mod survey;
mod table;
mod verify;

use std::time::Duration;

pub use build::*;
pub use check::*;
pub use draw::*;
pub use emit::*;
pub use explore::*;
pub use family_table::*;
pub use list::*;
pub use measure::*;
pub use optimize::*;
pub use plot::*;
pub use rank::*;
pub use run::*;
pub use search::*;
pub use table::*;

/// The default time for a question whose cost cannot be told in advance.
const OPEN_ENDED: Duration = Duration::from_secs(20);
/// The default time for a run of a known number of steps. One that would take far longer is refused early.
const LONG_RUN: Duration = Duration::from_secs(600);
