//! A tree's step as a function on decision diagrams, and whole cycles from it without a walk.
//!
//! A `Diagram` holds the step and does algebra on `Set`s of words. A `Tower` adds the words that
//! follow from the start, with their count and their order. Neither knows any counter or bit order.
//! `docs/measurement.md` explains the method.
//!
//! This crate serves the other `dat` crates, and none of it is a stable API: use `dat-counters`.

mod algebra;
mod budget;
mod circuit;
mod contest;
mod diagram;
mod digits;
mod export;
mod order;
mod predicate;
mod recovery;
mod relation;
mod sketch;
mod tower;

#[doc(hidden)]
pub use {
    circuit::{Change, Fork, Machine, Plan, Successors, needed_inputs, tree_of_rules},
    diagram::{Diagram, Set},
    export::{Branch, Link, Nodes},
    tower::{Scaffold, Tower},
};
