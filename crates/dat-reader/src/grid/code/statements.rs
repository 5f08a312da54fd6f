//! A list that is spread over statements, as rows that each begin with a key.

use dat_model::Diagnostic;

use super::tokens::{Code, is_value};
use crate::entry::Stated;
use crate::fault::{Fault, Result};
use crate::grid::format::{Format, Scanner};
use crate::grid::keys;
use crate::keywords::{CONDITIONS, is_among};
use crate::literal::{Literal, is_default, single_bit};
use crate::names::is_next;
use crate::source::{Source, lines, quoted, some_of};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Arms,
    /// Arms whose labels are named constants.
    NamedArms,
    Indexed,
    Defines,
}

pub(super) struct Statements<'a> {
    source: Source<'a>,
    /// The names of the columns: the key's, then those of what the statements set.
    pub(super) names: Vec<&'a str>,
    pub(super) rows: Vec<Vec<&'a str>>,
    pub(super) form: Form,
    pub(super) origin: String,
    pub(super) line: usize,
    /// The names by which the user may select it.
    pub(super) aliases: Vec<&'a str>,
    /// Its text.
    extent: &'a str,
    /// Why it cannot be read.
    pub(super) flaw: Option<Diagnostic>,
    /// The label of an arm that lacks its `break`.
    pub(super) falling: Option<&'a str>,
    pub(super) notes: Vec<String>,
    /// What the language says of the entries.
    pub(super) stated: Stated<'static>,
}

impl<'a> Statements<'a> {
    /// Without rows as yet. `what` describes the text `extent`.
    pub(super) fn new(code: &Code<'a>, form: Form, what: &str, extent: &'a str) -> Self {
        let (source, line) = (code.source, code.line(extent));
        let (names, rows, aliases, notes, flaw, falling, stated) = Default::default();
        let origin = format!("{what} on line {line}");
        Self {
            source,
            names,
            rows,
            form,
            origin,
            line,
            aliases,
            extent,
            flaw,
            falling,
            notes,
            stated,
        }
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        self.aliases.contains(&name) || name.parse() == Ok(self.line)
    }

    pub(super) fn overlaps(&self, text: &str) -> bool {
        let (start, other) = (self.source.offset(self.extent), self.source.offset(text));
        start < other + text.len() && other < start + self.extent.len()
    }

    pub(super) fn has_one_bit(&self) -> bool {
        self.rows.iter().all(|row| matches!(row[..], [_, value] if single_bit(value).is_some()))
    }

    /// Whether it has one value to a line, so that free text makes sense of it too.
    pub(super) fn is_like_free_text(&self) -> bool {
        self.names.len() <= 2
    }

    /// Puts the rows in the order of the list. Fails if they are no list, or have no order.
    fn arrange(&mut self) -> Result<()> {
        let (source, options) = (self.source, self.source.options);
        if let Some(flaw) = self.flaw.take() {
            return Err(flaw);
        }
        if let Some(label) = self.falling {
            return Err(source.error(label, "this case has no break, and runs on into the next"));
        }
        let mut firsts = lines(self.extent).filter_map(|line| line.split_whitespace().next());
        if let Some(condition) = firsts.find(|first| is_among(first, CONDITIONS)) {
            return Err(source.error(condition, "the list's entries depend on the preprocessor"));
        }
        let column = options.column.as_deref();
        let steps_itself = self.names[1..].contains(&self.names[0]);
        if steps_itself {
            self.names[0] = "case";
        }
        let is_next_state = self.names.len() == 2 && (steps_itself || is_next(self.names[1]));
        if !options.is_keyed() && column.is_none() && is_next_state {
            let problem = format!("{} gives each state its next state", self.origin);
            let hint = "pass `successors=true` to follow them";
            return Err(source.error(self.extent, problem).offer("successors", hint));
        }
        if let Some((default, key)) = self.default_in_gap(column).filter(|_| !options.is_keyed()) {
            let problem = format!("no arm has the label {key}, so this default may be its word");
            let hint = "give it an arm of its own, or remove the default";
            return Err(source.error(default, problem).advise(hint));
        }
        if !options.successors && self.form != Form::Defines {
            self.settle_default(options.positions);
        }
        if !options.is_keyed() {
            self.sort(column)?;
        }
        Ok(())
    }

    /// The rows in the order of the list.
    pub(super) fn scanner(mut self) -> Result<Scanner<'a>> {
        self.arrange()?;
        let format = Format { has_only_names: self.is_like_free_text(), ..Format::STATEMENTS };
        let Self { names, rows, origin, notes, stated, .. } = self;
        let scanner = Scanner::new(format, move |row| {
            for cells in &rows {
                cells.iter().try_for_each(|cell| row.push(cell))?;
                if !row.finish()? {
                    break;
                }
            }
            Ok(())
        });
        Ok(Scanner { names, origin: Some(origin), stated, notes, ..scanner })
    }

    fn has_arms(&self) -> bool {
        matches!(self.form, Form::Arms | Form::NamedArms)
    }

    /// The default arm, and a step before the last label that gets its word.
    fn default_in_gap(&self, column: Option<&str>) -> Option<(&'a str, u64)> {
        if !self.has_arms() || column == Some("1") || column == Some(self.names[0]) {
            return None;
        }
        let default = self.rows.iter().find(|row| is_default(row[0]))?;
        let word = keys::values(default[1..].iter().copied())?;
        let labelled = || self.rows.iter().filter(|row| !is_default(row[0]));
        // If the values count, this is a decode table, and its labels are words and not steps.
        if keys::are_steps(labelled().map(|row| row[1])) {
            return None;
        }
        let mut labels = keys::values(labelled().map(|row| row[0]))?;
        labels.sort_unstable();
        let (first, last) = (*labels.first()?, *labels.last()?);
        // Labels that lie far apart, as one-hot ones do, number no steps.
        if last - first >= 2 * labels.len() as u64 - 1 {
            return None;
        }
        let gap = labels.windows(2).find(|pair| pair[1] - pair[0] > 1).map(|pair| pair[0] + 1);
        let is_new =
            word.iter().any(|&value| value != 0) && labelled().all(|row| row[1..] != default[1..]);
        Some((default[0], gap.or((first == 1 && is_new).then_some(0))?))
    }

    /// The default arm is the last word if it has a new one, and the labels leave room for it.
    fn settle_default(&mut self, is_filler: bool) {
        let Some(at) = self.rows.iter().position(|row| is_default(row[0])) else { return };
        let default = self.rows.remove(at);
        let value = |row: &[&'a str]| keys::values(row[1..].iter().copied());
        let is_new =
            self.rows.iter().all(|row| row[1..] != default[1..] && value(row) != value(&default));
        let is_off = default[1..].iter().all(|cell| {
            single_bit(cell) == Some('0')
                || Literal::of(cell).is_made_of(|digit| b"0xXzZ-".contains(&digit))
        });
        let keys = keys::values(self.rows.iter().map(|row| row[0])).unwrap_or_default();
        let is_last = keys.first() == Some(&0) && keys::counts(&keys);
        let fills = (keys.len() + 1).is_power_of_two() && value(&default).is_some();
        let is_word = !is_filler
            && is_last
            && is_new
            && (fills || !is_off)
            && default[1..].iter().all(|cell| is_value(cell));
        // In a decode table where no arm gives step 0, the default may be the word that has it.
        let is_zero = |row: &Vec<&'a str>| value(row).is_some_and(|values| values == [0]);
        let line = self.source.line(default[0]);
        if is_filler && is_zero(&default) && !self.rows.iter().any(is_zero) {
            self.rows.push(default);
        } else if is_word {
            self.notes.push(format!("took the default on line {line} for the last word"));
            self.rows.push(default);
        } else {
            self.notes.push(format!("skipped the default on line {line}"));
        }
    }

    fn sort(&mut self, column: Option<&str>) -> Result<()> {
        let Some(keys) = keys::values(self.rows.iter().map(|row| row[0])) else { return Ok(()) };
        // Labels that are written in binary, or that lead to a count, may be the code themselves.
        let is_binary =
            |row: &Vec<&str>| row[0].len() > 1 && Literal::of(row[0]).radix.unwrap_or(2) == 2;
        let has_steps = keys::are_steps(self.rows.iter().map(|row| row[1]));
        let may_be_code = self.has_arms() && (self.rows.iter().all(is_binary) || has_steps);
        let wants_values = column.is_some_and(|column| self.names[1..].contains(&column));
        let may_sort = !may_be_code || wants_values && !has_steps && keys.contains(&0);
        if may_sort && let Some(order) = keys::order(&keys) {
            self.rows = order.into_iter().map(|at| std::mem::take(&mut self.rows[at])).collect();
            self.notes.push("put the rows in the order of their numbers".to_owned());
        } else if self.form == Form::Indexed {
            let mut sorted: Vec<(u64, usize)> = keys.into_iter().zip(0..).collect();
            sorted.sort_unstable();
            for (&(before, _), &(key, at)) in sorted.iter().zip(sorted.iter().skip(1)) {
                let problem = match key - before {
                    0 => format!("the index {key} is set twice"),
                    1 => continue,
                    _ => format!("the index {key} leaves a gap: nothing sets {}", before + 1),
                };
                return Err(self.source.error(self.rows[at][0], problem));
            }
        } else if self.has_arms() && !has_steps && !keys.is_sorted() {
            // The order of the arms means nothing to the compiler.
            let origin = &self.origin;
            let problem =
                format!("the labels of {origin} do not rise, so nothing orders its words");
            if column.is_none() {
                let names = some_of(self.names.iter().map(|name| quoted(name)));
                let fault = self.source.error(self.rows[0][0], problem).choose("column", names);
                return Err(fault.offer("positions", "for a decode table, pass `positions=true`"));
            }
            self.notes.push(format!("{problem}: read them in the order of the arms"));
        }
        Ok(())
    }
}
