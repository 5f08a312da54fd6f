//! Counters and designs that are given as logic, and not as a tree.
//!
//! A `Circuit` is a counter whose step is gates. A `Design` also has registers behind its word, and
//! inputs that are free in every clock. It is a counter only if each word has one successor.
//! `docs/designs.md` explains the method.
//!
//! This crate serves the other `dat` crates, and none of it is a stable API: use `dat-counters`.

mod affine;
mod answers;
mod circuit;
mod design;
mod direct;
mod orders;
mod signals;
#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use {
    answers::{Branching, Course, Jump, Recovery, Values},
    circuit::Circuit,
    design::Design,
    signals::{Signal, Signals},
};
