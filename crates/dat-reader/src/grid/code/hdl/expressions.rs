//! The conditions and assignments that may stand around a table.

use super::outline::{Assignment, Case, Guard, Process, bare};
use super::parser::Parser;
use crate::grid::code::chains::choices;
use crate::grid::code::tokens::length_until;
use crate::keywords::is_among;
use crate::literal::single_bit;

impl<'a> Parser<'_, 'a> {
    /// `None` unless the `condition` is an edge or a level of one signal.
    pub(super) fn guard(&self, condition: &[&'a str]) -> Option<Guard<'a>> {
        let is_event = |event: &str, signal| event.eq_ignore_ascii_case(&format!("{signal}'event"));
        let guard = match bare(condition)[..] {
            [edge, signal] if is_among(edge, "rising_edge falling_edge") => Guard::Edge(signal),
            [event, and, signal, "=", _] | [signal, "=", _, and, event]
                if is_event(event, signal) && is_among(and, "and") =>
            {
                Guard::Edge(signal)
            }
            [signal] => Guard::Level(signal, true),
            [not, signal] if is_among(not, "! ~ not") => Guard::Level(signal, false),
            [signal, "=" | "==", level] => {
                Guard::Level(signal, single_bit(self.code.resolved(level))? == '1')
            }
            _ => return None,
        };
        Some(guard)
    }

    pub(super) fn push_case(
        &mut self,
        what: &'static str,
        place: &'a str,
        selector: &[&'a str],
        arms: Vec<(Vec<&'a str>, std::ops::Range<usize>)>,
    ) {
        let text = self.code.source.span(place, self.code.at(self.at() - 1));
        let (selector, guards) = (selector.to_vec(), self.guards.clone());
        self.outline.cases.push(Case { what, text, selector, guards, arms });
    }

    /// `None` if the statement `tokens` is no assignment.
    pub(super) fn assignment(&mut self, tokens: &[&'a str]) -> Option<()> {
        let place = *tokens.first()?;
        let select = tokens.iter().position(|token| is_among(token, "select"));
        let (selector, tokens) = match select.filter(|_| is_among(place, "with")) {
            Some(at) => (&tokens[1..at], &tokens[at + 1..]),
            None => (&[][..], tokens),
        };
        let sign = length_until(tokens, |at| is_among(tokens[at], "= <= := return"));
        let target = match tokens[..sign] {
            [] if is_among(place, "return") => vec![*self.outline.functions.last()?],
            [_] | ["{", .., "}"] | [_, "[", .., "]"] => tokens[..sign].to_vec(),
            [_, "(", .., ")"] if self.is_vhdl => tokens[..sign].to_vec(),
            _ => return None,
        };
        let (["#", _, value @ ..] | value) = tokens.get(sign + 1..)?;
        let chain = choices(value, selector.first().copied());
        // Every bit is 0, or does not matter.
        let is_blank = |bit: &str| {
            single_bit(bit) != Some('1') && (bit.ends_with('\'') || bit.starts_with("1'"))
        };
        let process = self.process.unwrap_or(Process::Lone(self.at()));
        let first = self.outline.assignments.len();
        // Each value that the target may get, and the condition for it.
        let outcomes = match (value, &chain) {
            (_, Some((_, rows))) => {
                rows.iter().map(|&[_, value]| (vec![value], Some(Guard::Other(value)))).collect()
            }
            (&[copied, when, ref edge @ ..], _)
                if is_among(when, "when")
                    && let Some(edge @ Guard::Edge(_)) = self.guard(edge) =>
            {
                vec![(vec![copied], Some(edge))]
            }
            (&(["(", _, "=>", bit, ")"] | ["{", _, "{", bit, "}", "}"]), _) if is_blank(bit) => {
                vec![(vec![bit], None)]
            }
            _ => vec![(value.to_vec(), None)],
        };
        for (value, guard) in outcomes {
            let (target, guards) =
                (target.clone(), self.guards.iter().copied().chain(guard).collect());
            self.outline.assignments.push(Assignment { place, target, value, guards, process });
        }
        if let Some((name, rows)) = chain {
            let arms = (first..).zip(rows).map(|(at, [label, _])| (vec![label], at..at + 1));
            let selector = if selector.is_empty() { &[name] } else { selector };
            self.push_case("the chain of choices", place, selector, arms.collect());
        }
        Some(())
    }
}
