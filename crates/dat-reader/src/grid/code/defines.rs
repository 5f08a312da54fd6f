//! Runs of `#define` lines.

use super::statements::{Form, Statements};
use super::tokens::{Code, is_value};
use crate::grid::keys;
use crate::keywords;
use crate::literal::Literal;
use crate::names::{numbered, says};
use crate::skipped::Skipped;
use crate::source::quoted;

type Define<'a> = (&'a str, &'a str);

/// The runs that could be the list, or the one whose names begin with `prefix`.
pub(super) fn runs<'a>(code: &Code<'a>, prefix: Option<&str>) -> Vec<Statements<'a>> {
    let all = among_numbers(&code.defines);
    let mut runs: Vec<Vec<Define<'a>>> = Vec::new();
    let words: Vec<Define<'a>> =
        all.iter().copied().filter(|(name, _)| !says(name, keywords::SETTINGS)).collect();
    if let Some(prefix) = prefix {
        let is_wanted = |(name, _): &Define<'_>| name.starts_with(prefix) || prefix == "all";
        let named = |all: &[Define<'a>]| Vec::from_iter(all.iter().copied().filter(is_wanted));
        runs.push(Some(named(&words)).filter(|run| run.len() > 1).unwrap_or_else(|| named(&all)));
    } else {
        for alike in
            words.chunk_by(|a, b| !is_value(a.1) || !is_value(b.1) || style(a.1) == style(b.1))
        {
            let families: Vec<&[Define<'a>]> =
                alike.chunk_by(|a, b| family(a.0) == family(b.0)).collect();
            let large = families.iter().filter(|family| family.len() > 2);
            runs.extend(large.map(|family| family.to_vec()));
            // Strays beside a family, as IDLE beside S1 to S3, may be words too.
            runs.extend(families.iter().any(|family| family.len() <= 2).then(|| alike.to_vec()));
        }
        // Pins are numbered one after another, or named as a driver's inputs are.
        let are_pins = |run: &[Define<'_>]| {
            let are_named = run.iter().all(|(name, _)| says(name, keywords::PIN_NUMBERS));
            style(run[0].1) == 10 && (are_named || keys::are_steps(run.iter().map(|one| one.1)))
        };
        runs.retain(|run| run.len() > 2 && !are_pins(run));
    }
    runs.retain(|run| run.len() > 1);
    let is_only = runs.len() == 1;
    runs.iter().map(|run| table(code, run, if is_only { &all } else { &[] })).collect()
}

/// The numbers, and any other value that stands where a word should: reading it will fail.
fn among_numbers<'a>(all: &[Define<'a>]) -> Vec<Define<'a>> {
    let is_kept = |&at: &usize| {
        let beside =
            [at.wrapping_sub(1), at + 1].map(|at| all.get(at).filter(|other| is_value(other.1)));
        let (name, value) = all[at];
        let is_kin = |other: &&Define<'_>| family(other.0) == family(name);
        let kin = beside.iter().flatten().filter(|other| is_kin(other)).count();
        is_value(value) || kin > usize::from(family(name).is_empty())
    };
    (0..all.len()).filter(is_kept).map(|at| all[at]).collect()
}

fn table<'a>(code: &Code<'a>, run: &[Define<'a>], all: &[Define<'a>]) -> Statements<'a> {
    let (source, first, last) = (code.source, run[0].0, run[run.len() - 1].0);
    let what = format!("the constants {} to {}, which begin", quoted(first), quoted(last));
    let mut table = Statements::new(code, Form::Defines, &what, source.span(first, last));
    let is_family =
        run.iter().all(|(name, _)| family(name) == family(first)) && !family(first).is_empty();
    let key = |name: &'a str| match numbered(name) {
        Some((stem, _)) if is_family => &name[stem.len()..],
        _ => &name[..0],
    };
    table.rows = run.iter().map(|&(name, value)| vec![key(name), value]).collect();
    (table.names, table.aliases) =
        (vec!["index", "value"], vec![if is_family { family(first) } else { "all" }]);
    let (mut others, mut taken) = (Skipped::default(), run.iter().peekable());
    for (name, _) in all {
        if taken.next_if(|(next, _)| std::ptr::eq(*next, *name)).is_none() {
            others.add(name);
        }
    }
    table.notes.extend(others.note(source, "other constants"));
    table
}

/// The base in which `value` is written.
fn style(value: &str) -> u32 {
    Literal::of(value).radix.unwrap_or(if value.starts_with('B') { 2 } else { 10 })
}

/// What the names of a family have in common: `S` of `S1`, and `PHASE_` of `PHASE_AB`.
fn family(name: &str) -> &str {
    numbered(name).map_or(&name[..name.rfind('_').map_or(0, |at| at + 1)], |(stem, _)| stem)
}
