//! The commands as a user runs them. `emit`, `search` and the manual have test programs of their own.

#[path = "../common/mod.rs"]
mod common;

mod answers;
mod basics;
mod designs;
mod limits;
mod lists;
mod manual;
#[cfg(unix)]
mod outputs;
mod paper;
mod pictures;
mod released;
mod verdicts;
