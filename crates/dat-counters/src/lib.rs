#![doc = include_str!("../front-page.md")]

mod code;
mod commands;
mod files;
mod report;

pub use code::Code;
pub use commands::*;
pub use dat_builder as counters;
pub use dat_builder::{Coverage, Verification};
pub use dat_check::Property;
pub use dat_interpreter::{Engine, Step, Stepper, Tally};
pub use dat_measure::{Average, Lasso, Measurement, Method, Usage};
pub use dat_model as model;
pub use dat_model::{
    Counter, Dat, Diagnostic as Error, ErrorKind, Format, Fraction, Interrupt, Limit, Limits,
    Natural, Probe, Setting, SharedCounter, Word,
};
pub use dat_optimize::Objective;
pub use dat_reader::ListOptions;
pub use dat_source::{Entry, Family, Sizes, catalogue, parse_number};
pub use dat_words::WordList;
pub use files::{Input, remove_drafts, write_file};
pub use report::Report;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What most programs use: `use dat_counters::prelude::*`.
pub mod prelude {
    pub use crate::{
        CheckOptions, Code, Counter, Dat, DrawOptions, EmitOptions, Engine, FamilyTableOptions,
        Fraction, Language, Limits, ListOptions, MeasureOptions, Natural, Objective, PlotOptions,
        Probe, Problem, Property, Report, RunOptions, SearchOptions, Stepper, TableOptions, Word,
        counters,
    };
}

fn invalid(message: impl Into<String>) -> Error {
    model::Error::invalid(message).into()
}

fn no(message: impl Into<String>) -> Error {
    model::Error::no(message).into()
}
