//! From an error to its message and exit code.

use std::error::Error as _;
use std::io;

use dat_counters::{Error, ErrorKind, Result};
use serde_json::json;

use crate::explain;
use crate::output::{has_printed, note, print_json};

pub(crate) fn report(outcome: Result<()>, wants_json: bool) -> u8 {
    let Err(error) = outcome else { return 0 };
    let said = error.to_string();
    let (code, message) = match error.kind() {
        ErrorKind::Io(io::ErrorKind::BrokenPipe) => return 0,
        ErrorKind::No => (1, said.clone()),
        ErrorKind::Limit(_) => (3, format!("error: {}", error.with_remedy())),
        _ => (2, format!("error: {said}")),
    };
    // The question was sound, so a program that asked for a document still gets one.
    if wants_json && code != 2 && !has_printed() {
        let _ = print_json(json!({if code == 1 { "no" } else { "limit" }: said}));
    }
    note(message);
    error.limit().and_then(explain::tried_before).into_iter().for_each(note);
    code
}

/// Prints the help, or why the arguments were refused. A number past a limit is no mistake in them.
pub(crate) fn report_usage(refusal: &clap::Error, wants_json: bool) -> u8 {
    let cause = refusal.source().and_then(|cause| cause.downcast_ref::<Error>());
    if let Some(limit) = cause.and_then(Error::limit) {
        let argument = refusal.get(clap::error::ContextKind::InvalidArg);
        let error = argument.into_iter().fold(Error::from(limit), Error::at);
        return report(Err(error), wants_json);
    }
    let _ = refusal.print();
    if refusal.use_stderr() { 2 } else { 0 }
}
