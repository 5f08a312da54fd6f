//! Logs whose values have labels: `t=15 ptr=011`, `Ptr = 011`, `ptr: 011`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{Field, fields};
use super::format::{Format, Scanner};
use super::row::Row;
use crate::cells::cells;
use crate::fault::{Fault, Result};
use crate::literal::{Kind, Literal};
use crate::source::{Source, head, is_in_time_of_day, lines, quoted, some_of};

/// No log has more labels that recur.
const MAX_LABELS: usize = 256;

/// A column for each label. A row ends when a label comes again, so it may span several lines.
struct Log<'a> {
    names: Vec<&'a str>,
    /// For each name, whether a longer label that ends in it is some other field.
    is_exact: Vec<bool>,
}

/// The log that the text is. With a header, it is one only if the user names its labels.
pub(super) fn detect(source: Source<'_>, is_headed: bool) -> Option<Scanner<'_>> {
    let options = source.options;
    if options.select.is_some() || options.row.is_some() || options.numbers_columns() {
        return None;
    }
    let survey = Survey::of(source.text)?;
    let wanted: Vec<&str> =
        options.column.iter().flat_map(|all| all.split(',')).map(str::trim).collect();
    // A state needs its successor, and a word its step.
    let is_complete = wanted.len() > usize::from(options.is_keyed());
    let least = if is_headed { survey.numeric_lines.div_ceil(2).max(2) } else { 2 };
    let is_there = |name: &&str| survey.count(|label| ends_in(label, name)) >= least;
    let log = if is_complete && wanted.iter().all(is_there) {
        survey.log(wanted)
    } else {
        Some(survey.log(survey.recurring())).filter(|log| !is_headed && survey.is_all_in(log))?
    };
    Some(Scanner {
        names: log.names.clone(),
        ..Scanner::new(Format::LOG, move |row| log.scan(row))
    })
}

impl<'a> Log<'a> {
    fn column(&self, label: &str) -> Option<usize> {
        let is_same = |name: &&str| *name == label;
        self.names.iter().position(is_same).or_else(|| {
            (0..self.names.len()).find(|&at| !self.is_exact[at] && ends_in(label, self.names[at]))
        })
    }

    /// Makes a note for each name that stood for several labels.
    fn scan(&self, row: &mut Row<'_, 'a>) -> Result<()> {
        let (source, width) = (row.source, self.names.len());
        // Only a line that has one of the wanted columns is part of a row.
        let is_wanted = |at| row.focus.as_ref().is_none_or(|focus| focus.contains(&at));
        let is_needed: Vec<bool> = (0..width).map(is_wanted).collect();
        let (mut values, mut found) = (vec![None; width], Vec::<(usize, Field<'_>)>::new());
        let mut spellings: Vec<(Option<&str>, Option<&str>)> = vec![(None, None); width];
        for line in lines(source.text) {
            row.pass(line)?;
            found.clear();
            for field in fields(line) {
                let Some(at) = self.column(field.label) else { continue };
                let Some((_, first)) = found.iter_mut().find(|(other, _)| *other == at) else {
                    found.push((at, field));
                    continue;
                };
                match [first.label, field.label].map(|label| label == self.names[at]) {
                    [false, true] => *first = field,
                    [true, false] => {}
                    _ if is_needed[at] => return Err(twice(source, first, &field)),
                    _ => {}
                }
            }
            if !found.iter().any(|&(at, _)| is_needed[at]) {
                row.skipped.add(line);
                continue;
            }
            let begins_row = found.iter().any(|&(at, _)| is_needed[at] && values[at].is_some());
            if begins_row && !hand_over(&mut values, row)? {
                return Ok(());
            }
            for (at, Field { label, value }) in found.drain(..) {
                values[at] = Some(value);
                let (first, other) = &mut spellings[at];
                if *first.get_or_insert(label) != label && is_needed[at] {
                    other.get_or_insert(label);
                }
            }
        }
        hand_over(&mut values, row)?;
        let note = |(first, other): (Option<&str>, Option<&str>)| {
            let (line, other, first) = (source.line(other?), quoted(other?), quoted(first?));
            Some(format!("took {other} on line {line} for the same field as {first}"))
        };
        row.notes.extend(spellings.into_iter().filter_map(note));
        Ok(())
    }
}

fn hand_over<'a>(values: &mut [Option<&'a str>], row: &mut Row<'_, 'a>) -> Result<bool> {
    let Some(any) = values.iter().find_map(|value| *value) else { return Ok(true) };
    row.cells.extend(values.iter_mut().map(|value| value.take().unwrap_or(&any[..0])));
    row.finish()
}

fn twice(source: Source<'_>, first: &Field<'_>, second: &Field<'_>) -> dat_model::Diagnostic {
    let (one, other) = (quoted(first.label), quoted(second.label));
    let fault = source.error(second.label, format!("this line has both {one} and {other}"));
    if one == other { fault } else { fault.advise("give `column=…` one of them in full") }
}

/// How to read `text` as a log, if labels recur in it and it was not read so.
pub(crate) fn advice(text: &str) -> Option<String> {
    let survey = Survey::of(text)?;
    let statements = survey.lines.iter().filter(|(line, _)| is_statement(line)).count();
    let labels = Some(survey.recurring()).filter(|_| 2 * statements < survey.numeric_lines)?;
    let choices = some_of(labels.iter().map(|label| quoted(label)));
    (!labels.is_empty() && !survey.is_all_in(&survey.log(labels)))
        .then(|| format!("if this is a log, give `column=…` the code's label, from {choices}"))
}

/// Whether `label` is `name` in any case, perhaps after other words or before a range of bits.
fn ends_in(label: &str, name: &str) -> bool {
    let ends = |label: &str| {
        let parts = label.split_at_checked(label.len().saturating_sub(name.len()));
        parts.is_some_and(|(before, end)| {
            end.eq_ignore_ascii_case(name)
                && (before.is_empty() || before.ends_with([' ', '.', '/']))
        })
    };
    let is_one_bit = |index: &str| index.trim_end_matches(']').parse::<usize>().is_ok();
    ends(label)
        || label.ends_with([']', ')'])
            && label
                .rsplit_once(['[', '('])
                .is_some_and(|(stem, index)| !is_one_bit(index) && ends(stem.trim_end()))
}

/// The last word of a label, with the number or bracket that follows it.
fn last_word(label: &str) -> &str {
    let starts_word = |&at: &usize| label[at..].starts_with(char::is_alphabetic);
    &label[label.rmatch_indices(' ').map(|(at, _)| at + 1).find(starts_word).unwrap_or(0)..]
}

/// The fields at the top of a file whose values could be words.
struct Survey<'a> {
    lines: Vec<(&'a str, Vec<Field<'a>>)>,
    /// Each label and how often it occurs, in order.
    labels: Vec<(&'a str, usize)>,
    numeric_lines: usize,
}

impl<'a> Survey<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let head = Some(head(text)).filter(|head| head.contains([':', '=']))?;
        let mut lines: Vec<_> = lines(head).map(|line| (line, fields(line).collect())).collect();
        trim_labels(&mut lines);
        lines.iter_mut().for_each(|(_, fields)| fields.retain(Field::may_be_word));
        let (mut labels, mut places) = (Vec::new(), FxHashMap::default());
        for field in lines.iter().flat_map(|(_, fields)| fields) {
            let at = *places.entry(field.label).or_insert(labels.len());
            labels.resize(labels.len().max(at + 1), (field.label, 0));
            labels[at].1 += 1;
        }
        let is_numeric =
            |(line, fields): &&(&str, Vec<_>)| !fields.is_empty() || numbers(line).next().is_some();
        Some(Self { numeric_lines: lines.iter().filter(is_numeric).count(), lines, labels })
    }

    fn count(&self, test: impl Fn(&str) -> bool) -> usize {
        self.labels.iter().filter(|(label, _)| test(label)).map(|(_, count)| count).sum()
    }

    /// The labels that end in `name` and have over a quarter of all such fields.
    fn main_labels(&self, name: &str) -> Vec<&'a str> {
        let all = self.count(|label| ends_in(label, name));
        let is_main = |&&(label, count): &&(&str, usize)| 4 * count > all && ends_in(label, name);
        self.labels.iter().filter(is_main).map(|&(label, _)| label).collect()
    }

    /// The names of the fields that many lines have.
    fn recurring(&self) -> Vec<&'a str> {
        let mut counts = FxHashMap::<&str, usize>::default();
        for (label, count) in &self.labels {
            *counts.entry(last_word(label)).or_default() += count;
        }
        let most = counts.values().copied().max().unwrap_or(0);
        let mut names = Vec::new();
        for word in self.labels.iter().map(|(label, _)| last_word(label)) {
            // `Step 1` and `S1` name rows, which recur only when the list goes round again.
            let share = if word.ends_with(|last: char| last.is_ascii_digit()) { 2 } else { 8 };
            let count = counts.remove(word).unwrap_or(0);
            let recurs = count > 1 && 2 * count >= most && share * count > self.numeric_lines;
            if recurs && names.len() < MAX_LABELS {
                let main = self.main_labels(word);
                let mut new = if main.len() > 1 { main } else { vec![self.common_end(word)] };
                new.retain(|name| !names.contains(name));
                names.extend(new);
            }
        }
        // Bits are joined in the order of first appearance, in which `b` and `B` are different labels.
        let first =
            |test: &dyn Fn(&str) -> bool| self.labels.iter().position(|(label, _)| test(label));
        names.sort_by_cached_key(|name| {
            let is_other_case = |label: &str| label != *name && label.eq_ignore_ascii_case(name);
            first(&|label| ends_in(label, name) && !is_other_case(label))
        });
        names
    }

    /// The words in which all labels end whose last is `word`.
    fn common_end(&self, word: &'a str) -> &'a str {
        let all =
            || self.labels.iter().map(|&(label, _)| label).filter(|label| last_word(label) == word);
        let first = all().next().unwrap_or(word);
        let mut ends =
            std::iter::once(first).chain(first.match_indices(' ').map(|(at, _)| &first[at + 1..]));
        ends.find(|end| all().all(|label| ends_in(label, end))).unwrap_or(word)
    }

    fn log(&self, names: Vec<&'a str>) -> Log<'a> {
        let is_exact = |name: &&str| {
            let main = self.main_labels(name);
            main.len() > 1 && main.contains(name)
        };
        Log { is_exact: names.iter().map(is_exact).collect(), names }
    }

    /// Whether the code must be among the columns of `log`: other numbers only tell the time.
    fn is_all_in(&self, log: &Log<'_>) -> bool {
        let (mut records, mut with_words, mut inside, mut outside) = (0, 0, 0, 0);
        let mut clock = Vec::new();
        for (line, fields) in &self.lines {
            let fields: Vec<_> = fields.iter().filter(|f| log.column(f.label).is_some()).collect();
            if fields.is_empty() || is_statement(line) {
                let count = numbers(line).count();
                if count > 0 && count == cells(line).count() {
                    return false;
                }
                outside += count;
                continue;
            }
            let others: Vec<&str> = numbers(line)
                .filter(|cell| !fields.iter().any(|field| field.covers(line, cell)))
                .collect();
            let now: Vec<f64> = others.iter().filter_map(|cell| cell.parse().ok()).collect();
            if now < clock && now.len() == clock.len() || now.len() < others.len() {
                return false;
            }
            let is_bits = |cell: &str| cell.len() > 1 && Literal::of(cell).is_binary();
            let has_word =
                others.iter().any(|cell| is_bits(cell) && !is_in_time_of_day(line, cell));
            with_words += usize::from(has_word);
            (records, inside, clock) = (records + 1, inside + fields.len() + others.len(), now);
        }
        records > 1
            && with_words < records
            && inside >= outside
            && 2 * records >= self.numeric_lines
    }
}

/// Takes the rest of a phrase off the label after it: `name=go left q=1` beside `name=idle q=0`.
fn trim_labels(lines: &mut [(&str, Vec<Field<'_>>)]) {
    let pairs = lines.iter().flat_map(|(_, fields)| fields.windows(2));
    let after_text: FxHashSet<(&str, &str)> = pairs
        .filter(|pair| !pair[0].may_be_word())
        .map(|pair| (pair[0].label, pair[1].label))
        .collect();
    for (_, fields) in lines {
        for at in 1..fields.len() {
            let (before, label) = (fields[at - 1].label, fields[at].label);
            let mut ends = label.rmatch_indices(' ').map(|(blank, _)| &label[blank + 1..]);
            let end = ends.find(|&end| after_text.contains(&(before, end)));
            fields[at].label = end.unwrap_or(label);
        }
    }
}

fn numbers(line: &str) -> impl Iterator<Item = &str> {
    cells(line).filter(|cell| Kind::of(cell) == Kind::Number)
}

/// Whether `line` is source code.
fn is_statement(line: &str) -> bool {
    line.trim_end().ends_with(';')
}
