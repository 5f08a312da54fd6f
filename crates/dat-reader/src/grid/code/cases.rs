//! A `switch` or a `match` whose arms set constants.

use std::ops::Range;

use super::arms::{self, fill};
use super::statements::{Form, Statements};
use super::tokens::{Code, is_name};
use crate::fault::{Fault, Result, invalid};
use crate::source::quoted;

/// No selector has more tokens.
const MAX_SELECTOR: usize = 32;

pub(super) fn all<'a>(code: &Code<'a>) -> Result<Vec<Statements<'a>>> {
    let (mut found, mut meter) = (Vec::new(), code.source.meter());
    for at in 0..code.tokens.len() {
        if let Some(body) = body(code, at) {
            meter.spend(16 * body.len() as u64)?;
            found.extend(table(code, at, body));
        }
    }
    // An excerpt may have the arms alone.
    let is_arm = |&at: &usize| (code.at(at), code.at(at + 2)) == ("case", ":");
    if found.is_empty()
        && let Some(at) = (0..code.tokens.len()).find(is_arm)
    {
        found.extend(table(code, at, at..code.tokens.len()));
    }
    Ok(found)
}

/// The tokens of the arms, if a selection begins at `at`.
fn body(code: &Code<'_>, at: usize) -> Option<Range<usize>> {
    matches!(code.at(at), "switch" | "match").then_some(())?;
    let next = (at + 2..at + MAX_SELECTOR).find(|&at| matches!(code.at(at), "{" | ":" | ";"));
    let open = next.filter(|&at| code.at(at) == "{")?;
    Some(open + 1..code.closer(open, usize::MAX).unwrap_or(code.tokens.len()))
}

fn table<'a>(code: &Code<'a>, at: usize, body: Range<usize>) -> Option<Statements<'a>> {
    let (source, tokens) = (code.source, code.tokens.get(body.clone())?);
    if tokens.iter().filter(|token| matches!(**token, ":" | "=>")).count() < 2 {
        return None;
    }
    let keyword = if at == body.start && code.at(at) == "case" { "switch" } else { code.at(at) };
    let selector = code.tokens[at..body.start].iter().skip(1).find(|token| is_name(token));
    let is_named = tokens
        .windows(2)
        .any(|pair| matches!(pair[1], ":" | "=>") && code.resolved(pair[0]) != pair[0]);
    let form = if is_named { Form::NamedArms } else { Form::Arms };
    let extent = source.whole(&code.tokens[at..body.end]);
    let mut table = Statements::new(code, form, &format!("the {keyword}"), extent);
    let arms = arms::parse(code, tokens);
    table.falling =
        arms.as_deref().ok().filter(|_| keyword == "switch").and_then(arms::falling_through);
    let filled = arms.and_then(|arms| fill(code, &mut table, &arms).ok_or(code.at(at)));
    table.names.insert(0, selector.copied().unwrap_or("case"));
    table.aliases.extend(table.names.iter().rev());
    table.flaw = filled.err().map(|token| {
        let mut problem = format!("{} is more than a table of constants", table.origin);
        if source.offset(token) != source.offset(extent) {
            problem += &format!(" (see {})", quoted(token));
        }
        let fault = invalid(problem).on_line(code.line(token));
        fault.advise("list its words, or print them and read the log")
    });
    Some(table)
}
