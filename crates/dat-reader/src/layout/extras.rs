//! Columns of bits that stand beside a word and may be no part of it.

use super::candidate::Candidate;
use crate::body::Body;
use crate::fault::{Fault, Result, invalid};
use crate::keywords::{self, is_among};
use crate::literal::unquoted;
use crate::names::{numbered, says, words};

/// Fails if some of the columns of `code` could be the word by themselves, and the others look like
/// something else. Gives a note if they only look so, or have no names: a code may have even weight.
pub(super) fn check(body: &Body<'_>, code: &Candidate) -> Result<Option<String>> {
    let all = &code.columns[..];
    let (head, tail) = (&all[..all.len() - 1], &all[1..]);
    let is_word = |part: &[usize]| {
        Candidate::new(body, part).is_some_and(|part| part.distinct == code.distinct)
    };
    if all.len() > 2 && body.names(all).iter().all(|name| name.is_empty()) {
        let only = |part| format!("pass `column={}`", body.choices(std::iter::once(part)));
        let hint = if code.has_parity() {
            format!("if the last is a parity bit, {}; if the first is, {}", only(head), only(tail))
        } else if code.distinct >> head.len().min(31) == 1 && is_word(head) {
            format!("if the last is a flag, {}", only(head))
        } else {
            return Ok(None);
        };
        return Ok(Some(format!("took every column for a part of the word: {hint}")));
    }
    let ask = |why: &str, parts: &[&[usize]]| {
        let choices = body.choices([parts, &[all]].concat().into_iter());
        Err(invalid(format!("{} {why}", body.describe(all))).choose("column", choices))
    };
    if let Some(family) = &family(body, all) {
        if is_word(family) {
            return ask("are not all named alike", &[family]);
        }
        let others: Vec<usize> = all.iter().copied().filter(|at| !family.contains(at)).collect();
        let note = "for a part of the word: `column=…` can choose fewer";
        return Ok(Some(format!("took {} {note}", body.describe(&others))));
    }
    let may_be_parity = |end| body.name(end).is_empty() || says(body.name(end), keywords::PARITIES);
    let ends = [(all[all.len() - 1], head), (all[0], tail)].into_iter();
    let parts: Vec<_> = ends.filter(|&(end, _)| may_be_parity(end)).map(|(_, rest)| rest).collect();
    if all.len() > 2 && code.has_parity() && !parts.is_empty() {
        return ask("may include a parity bit", &parts);
    }
    Ok(None)
}

/// The `columns` that are named like another, as `A` and `B` are beside `LED`, if some are not.
fn family(body: &Body<'_>, columns: &[usize]) -> Option<Vec<usize>> {
    let names: Vec<&str> = columns.iter().map(|&column| unquoted(body.name(column))).collect();
    if names.iter().any(|name| says(name, keywords::BIT_ORDERS)) {
        return None;
    }
    // Names that are alike stand near each other, and a word may have very many bits.
    let has_kin = |&at: &usize| {
        let mut near = at.saturating_sub(4)..names.len().min(at + 5);
        near.any(|other| other != at && are_alike(names[at], names[other]))
    };
    let family: Vec<usize> = (0..names.len()).filter(has_kin).map(|at| columns[at]).collect();
    (2..columns.len()).contains(&family.len()).then_some(family)
}

fn are_alike(a: &str, b: &str) -> bool {
    let is_short = |name: &str| name.chars().filter(|c| c.is_alphanumeric()).count() <= 2;
    let is_inverse = |name: &str, of: &str| {
        let rest = name.strip_prefix(of).or_else(|| name.strip_suffix(of));
        rest.is_some_and(|rest| is_among(rest, keywords::INVERSES))
    };
    let but_last = |name: &str| name.to_lowercase().chars().rev().skip(1).collect::<String>();
    !a.is_empty()
        && !b.is_empty()
        && (is_short(a) && is_short(b)
            || numbered(a).is_some() && numbered(b).is_some()
            || but_last(a) == but_last(b)
            || is_inverse(a, b)
            || is_inverse(b, a)
            || words(a).iter().any(|word| words(b).contains(word)))
}
