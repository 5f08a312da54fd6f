//! Tables in Verilog and VHDL. One is read only if it is all the logic that bears on it.
//!
//! The text becomes an outline: its assignments, each with the conditions around it (`parser`).
//! Each `case` or array then *claims* the assignments that it accounts for: those that fill it, and
//! those that only copy or reset its words (`table`, `wiring`). If any is left, the text is logic.

mod declarations;
mod expressions;
mod outline;
mod parser;
mod table;
mod wiring;

use dat_model::{Diagnostic, Natural};
use rustc_hash::FxHashSet;

use super::statements::Statements;
use super::tokens::Code;
use crate::fault::{Fault, Result};
use crate::keywords::{HDL_BLOCKS, HDL_OPENERS, is_among};
use crate::literal::single_bit;
use crate::source::{Source, lines, offset, quoted, some_of};
use outline::{Assignment, Process, names};
use table::CaseTable;
use wiring::{Checked, Path, Wiring, require};

/// The tables of a text that has no other logic.
#[derive(Default)]
pub(super) struct Tables<'a> {
    pub(super) cases: Vec<Statements<'a>>,
    /// The arrays of a module, or those that are looked up. One of them must be the list.
    pub(super) arrays: Vec<&'a str>,
}

/// `text` from its first line of code on, without the titles.
pub(super) fn below_titles(text: &str) -> &str {
    let is_code = |line: &&str| {
        let mut words = line.split(|mark: char| !mark.is_alphanumeric() && !"_`".contains(mark));
        let first = words.clone().find(|word| !word.is_empty()).unwrap_or_default();
        [";", "/*", "<="].iter().any(|mark| line.contains(mark)) && !line.starts_with("# ")
            || is_among(first, HDL_OPENERS) && !line.trim_start().starts_with('#')
            || first.starts_with('`') && !first.starts_with("```")
            || words.any(|word| is_among(word, "process") && line.contains(':'))
    };
    lines(text).find(is_code).map_or(text, |line| &text[offset(text, line)..])
}

pub(super) fn tables<'a>(code: &Code<'a>) -> Result<Tables<'a>> {
    let Source { options, limits, .. } = code.source;
    let outline = parser::outline(code);
    let wiring = Wiring::new(code, &outline);
    if let Some(unit) = outline.unit.filter(|_| options.design_option().is_some()) {
        return Err(logic(code, unit));
    }
    let wanted = options.select.as_deref();
    let (mut tables, mut claimed, mut blame) = (Tables::default(), FxHashSet::default(), None);
    let mut is_constant = wanted.is_some_and(|prefix| {
        wiring.width(prefix).is_none()
            && code.defines.iter().any(|(name, _)| name.starts_with(prefix))
    });
    // An unread statement may set any signal that it names, or govern the statements after it.
    let bears_on = |signals: &[&str], tokens: &[&str]| {
        tokens.iter().any(|token| {
            token.starts_with('`') && code.resolved(token) == *token
                || is_among(token, HDL_BLOCKS)
                || signals.iter().any(|signal| wiring.is_same(&[token], signal))
        })
    };
    let mut is_chosen = false;
    for case in &outline.cases {
        limits.check_time()?;
        match wiring.table(case) {
            Ok(CaseTable { has_state: true, .. }) if !options.successors => {
                let hint = "pass `successors=true` to read it as a table of next states";
                blame = Some(logic(code, case.text).offer("successors", hint));
            }
            Ok(CaseTable { statements, .. })
                if statements.has_one_bit() && !options.transitions => {}
            Ok(CaseTable { statements, path, .. }) => {
                let signals = [&statements.aliases[..], &case.selector[..]].concat();
                is_chosen |= wanted.is_some_and(|name| statements.is_called(name))
                    && !outline.others.iter().any(|other| bears_on(&signals, other));
                claimed.extend(path.claimed);
                tables.cases.push(statements);
            }
            Err(place) => _ = blame.get_or_insert_with(|| logic(code, place)),
        }
    }
    for (at, Assignment { target, .. }) in wiring.all.iter().enumerate() {
        if wiring.drivers(target[0]).first() == Some(&at)
            && let Ok(path) = wiring.array(target[0])
        {
            limits.check_time()?;
            let is_called = |names: &[&str]| wanted.is_some_and(|name| names.contains(&name));
            let is_fixed = outline.constants.contains(&target[0]) && is_called(&target[..1]);
            is_constant |= is_fixed
                || is_called(&path.signals)
                    && !outline.others.iter().any(|other| bears_on(&path.signals, other));
            if is_called(&path.signals)
                || wanted.is_none() && (outline.unit.is_some() || path.signals.len() > 1)
            {
                tables.arrays.push(target[0]);
            }
            claimed.extend(path.claimed);
        }
    }
    if is_chosen || is_constant {
        return Ok(tables);
    }
    let is_empty = tables.cases.is_empty() && tables.arrays.is_empty() && wanted.is_none();
    // Beside a table, another signal may have a first value, or be tied to one level.
    let is_fixed = |one: &Assignment<'a>| {
        let is_tied = matches!(one.value[..], [level] if single_bit(level).is_some())
            && wiring.drivers(one.target[0]).len() == 1;
        let is_initial = one.process == Process::Initial;
        one.guards.is_empty()
            && if is_empty { is_initial && outline.unit.is_none() } else { is_initial || is_tied }
    };
    let unclaimed =
        wiring.all.iter().enumerate().filter(|(at, one)| !claimed.contains(at) && !is_fixed(one));
    // The message quotes a statement that computes something, sooner than a reset or a copy.
    let mut unclaimed: Vec<&Assignment<'_>> = unclaimed.map(|(_, one)| one).collect();
    unclaimed.sort_by_key(|one| one.value.len() == 1 || names(&one.value).next().is_none());
    let place = (unclaimed.first().map(|one| one.place))
        .or_else(|| outline.others.iter().find_map(|tokens| tokens.first().copied()))
        .or(outline.unit.filter(|_| is_empty && code.constants.len() < 3));
    let Some(fault) = blame.or(place.map(|place| logic(code, place))) else { return Ok(tables) };
    let alone = some_of(tables.cases.iter().map(|case| quoted(case.aliases[0])));
    let hint = format!("for a table alone, choose with `select=…`, from {alone}");
    Err(if alone.is_empty() || wanted.is_some() { fault } else { fault.offer("select", hint) })
}

impl<'a> Wiring<'_, 'a> {
    /// The array `name`, if only constants fill it, all at once or item by item.
    fn array(&self, name: &'a str) -> Checked<'a, Path<'a>> {
        let (mut path, mut words) = (Path::default(), Vec::new());
        for &at in self.drivers(name) {
            let Assignment { place, target, value, guards, .. } = &self.all[at];
            let is_item =
                matches!(target[..], [_, "[", index, "]", ..] if self.constant(index).is_some());
            let is_plain = |token: &&'a str| {
                self.constant(token).is_some()
                    || token.ends_with('\'')
                    || is_among(token, "{ } ( ) , : => others default")
            };
            let is_whole = target.len() == 1 && value.contains(&",") && words.is_empty();
            require(guards.is_empty() && (is_item || is_whole), place)?;
            require(value.iter().all(is_plain), place)?;
            let is_word =
                |&at: &usize| !value.get(at + 1).is_some_and(|next| is_among(next, ": =>"));
            words.extend((0..value.len()).filter(is_word).filter_map(|at| self.number(value[at])));
            path.claimed.push(at);
        }
        let largest = words.iter().max().cloned().unwrap_or_default();
        let is_nested = self.drivers(name).iter().any(|&at| {
            self.all[at].value.iter().filter(|token| is_among(token, "{ (")).count() > 1
        });
        require(words.len() > 2 && (largest > Natural::ONE || is_nested), name)?;
        require(self.reaches(name, &largest), name)?;
        self.follow(name, (Some(words.len()), &largest), None, &mut path);
        self.start(&path, &words).map(|_| path)
    }
}

/// The refusal of a design, which quotes the line that `place` begins on.
fn logic(code: &Code<'_>, place: &str) -> Diagnostic {
    let (source, column) = (code.source, code.source.place_in_line(place).start);
    let line = lines(&source.text[source.offset(place) - column..]).next().unwrap_or_default();
    // A long line is quoted from the statement on.
    let (rest, skipped) =
        if column > 24 { (line.get(column..).unwrap_or(line), 0) } else { (line, column) };
    let end =
        rest.match_indices(';').find(|&(at, _)| at >= skipped).map_or(rest.len(), |(at, _)| at + 1);
    let statement = rest[..end.min(rest.floor_char_boundary(100))].trim();
    let problem = format!("this is logic, and not a table of words: see {statement:?}");
    source.error(&place[..crate::cells::line_length(place)], problem).into_logic()
}
