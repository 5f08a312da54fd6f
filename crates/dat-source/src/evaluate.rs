//! From an expression to its counter.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dat_model::{Diagnostic, Error, Limits, Meter, Natural, Result, SharedCounter};
use dat_reader::ListOptions;

use crate::catalogue::{Entry, find_entry};
use crate::source::{Content, Opener, Source};
use crate::syntax::{Expression, Form, parse_expression, point_at};

/// About the work of making one small counter.
const CALL_WORK: u64 = 256;

/// The counter of an expression such as `composite(rpgc(8), rpgc(4))`.
///
/// `file("path")` in it reads that file, so give it no text that you would not trust with that.
pub fn parse(text: &str, limits: &Limits) -> Result<SharedCounter> {
    Opener::new(&ListOptions::default(), limits).expression(text)?.counter(limits)
}

/// The counter of the catalogue's entry `name`, given its numbers and its codes, each in their order.
pub fn construct(
    name: &str,
    numbers: &[Natural],
    codes: &[SharedCounter],
    limits: &Limits,
) -> Result<SharedCounter, Diagnostic> {
    let entry = find_entry(name, numbers.len() + codes.len())?;
    let (for_codes, for_numbers): (Vec<&str>, Vec<&str>) =
        entry.parameters.iter().partition(|&&name| name == "path" || is_code(name));
    match (for_codes.get(codes.len()), for_numbers.get(numbers.len())) {
        (Some(unmet), _) => Err(wrong_kind(entry, unmet, "a code")),
        (_, Some(unmet)) => Err(wrong_kind(entry, unmet, "a number")),
        _ => Ok((entry.build)(numbers, codes, limits)?),
    }
}

fn is_code(parameter: &str) -> bool {
    parameter.starts_with(char::is_uppercase)
}

fn wrong_kind(entry: &Entry, parameter: &str, kind: &str) -> Diagnostic {
    Error::invalid(format!("{parameter} in {} must be {kind}", entry.signature())).into()
}

impl Opener<'_> {
    /// The counter of an expression, with the notes on how its files were understood.
    pub fn expression(&self, text: &str) -> Result<Source, Diagnostic> {
        let (meter, notes, files) = (Meter::lenient(self.limits), Vec::new(), Vec::new());
        let mut evaluator = Evaluator { text, opener: self, meter, notes, files };
        let content = Content::Counter(evaluator.counter(&parse_expression(text)?)?);
        if evaluator.files.is_empty() {
            self.options.refuse_design("an expression")?;
        }
        Ok(Source { content, notes: evaluator.notes, files: evaluator.files })
    }
}

struct Evaluator<'a> {
    text: &'a str,
    opener: &'a Opener<'a>,
    meter: Meter<'a>,
    notes: Vec<String>,
    files: Vec<(PathBuf, bool)>,
}

impl Evaluator<'_> {
    fn counter(&mut self, call: &Expression) -> Result<SharedCounter, Diagnostic> {
        let (text, limits) = (self.text, self.opener.limits);
        let at = |part: &Expression, error| point_at(text, part.span.clone(), error);
        let Form::Call { name, arguments } = &call.form else {
            let error = Error::invalid("expected a code, such as rpgc(4) or file(\"my.dat\")");
            return Err(at(call, error.into()).with_values("a code", &text[call.span.clone()]));
        };
        self.meter.spend(CALL_WORK)?;
        let entry = find_entry(name, arguments.len()).map_err(|error| at(call, error))?;
        let (mut numbers, mut codes) = (Vec::new(), Vec::new());
        for (&parameter, argument) in entry.parameters.iter().zip(arguments) {
            let wrong = |kind: &str| {
                let error = at(argument, wrong_kind(entry, parameter, kind));
                error.with_values(kind, &text[argument.span.clone()])
            };
            match (parameter, &argument.form) {
                ("path", Form::Text(path)) => {
                    codes.push(self.file(path).map_err(|error| at(argument, error))?);
                }
                ("path", _) => return Err(wrong("in quotes")),
                _ if is_code(parameter) => codes.push(self.counter(argument)?),
                (_, Form::Number(number)) => numbers.push(number.clone()),
                _ => return Err(wrong("a number")),
            }
        }
        (entry.build)(&numbers, &codes, limits).map_err(|error| at(call, error.into()))
    }

    fn file(&mut self, path: &str) -> Result<SharedCounter, Diagnostic> {
        let (source, limits) = (self.opener.file(Path::new(path))?, self.opener.limits);
        self.files.extend_from_slice(source.files());
        self.notes.extend(source.notes().iter().map(|note| format!("{path}: {note}")));
        let counter = source.counter(limits).map_err(|error| error.at(path))?;
        // The name of the whole expression should say how to make it again.
        let tree = dat_builder::compile(&counter, limits)?;
        Ok(Arc::new(tree.with_name(Some(format!("file({path:?})")))))
    }
}
