//! The columns of the sampled rows: what they hold, how the user names them, and how messages do.

use crate::body::Body;
use crate::fault::{Fault, Result, invalid};
use crate::literal::{Kind, unquoted};
use crate::names::{LeftColumn, numbered};
use crate::source::{noun, quoted, some_of};

impl<'a> Body<'a> {
    /// The name of `column`, which may be empty.
    pub(super) fn name(&self, column: usize) -> &'a str {
        self.header.get(column).copied().unwrap_or_default()
    }

    /// The cells in `column`, of the rows that reach it.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.sample.iter().filter_map(move |row| row.get(column).copied())
    }

    pub(super) fn longest_row(&self) -> usize {
        self.sample.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// Whether most rows pass the `test` in `column`.
    pub(super) fn is_mostly(&self, column: usize, test: impl Fn(Kind) -> bool) -> bool {
        2 * self.cells(column).filter(|cell| test(Kind::of(cell))).count() > self.sample.len()
    }

    pub(super) fn is_filled(&self, column: usize) -> bool {
        self.is_mostly(column, |kind| kind != Kind::Empty)
    }

    /// The columns that the user means: a name or number, a range `2-5`, several with commas, or the
    /// stem that the names of bits share.
    pub(super) fn resolve(&self, wanted: &str, width: usize) -> Result<Vec<usize>> {
        let one = |wanted: &str| match wanted.trim().parse::<usize>() {
            Ok(number) => (1..=width).contains(&number).then(|| number - 1),
            Err(_) if let [only] = self.columns_named(wanted.trim())[..] => Some(only),
            Err(_) => None,
        };
        let range = |wanted: &str| -> Option<Vec<usize>> {
            let (from, to) =
                wanted.split_once('-').and_then(|(from, to)| one(from).zip(one(to)))?;
            Some(if from <= to { (from..=to).collect() } else { (to..=from).rev().collect() })
        };
        let family = |wanted: &str| {
            let is_stem = |stem: &str| {
                stem.trim_end_matches(['_', ' ', '[', '(']).eq_ignore_ascii_case(wanted)
            };
            let columns = self.named_so(|name| numbered(name).is_some_and(|name| is_stem(name.0)));
            (columns.len() > 1).then(|| self.bit_order(&columns, false))
        };
        let part = |wanted: &str| {
            one(wanted).map(|only| vec![only]).or_else(|| range(wanted)).or_else(|| family(wanted))
        };
        let several = || Some(wanted.split(',').map(part).collect::<Option<Vec<_>>>()?.concat());
        part(wanted).or_else(several).ok_or_else(|| {
            let choices = self.choices((0..width).map(|column| [column]));
            let count = if self.columns_named(wanted).is_empty() { "no" } else { "more than one" };
            invalid(format!("{count} column is {}", quoted(wanted)))
                .offer("column", format!("`column=…` takes {choices}"))
        })
    }

    /// The columns called `wanted`, in any case if none is called exactly so.
    pub(super) fn columns_named(&self, wanted: &str) -> Vec<usize> {
        let exact = self.named_so(|name| unquoted(name) == wanted);
        let is_alike = |name: &str| unquoted(name).to_lowercase() == wanted.to_lowercase();
        if exact.is_empty() { self.named_so(is_alike) } else { exact }
    }

    fn named_so(&self, test: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.header.len()).filter(|&column| test(self.header[column])).collect()
    }

    pub(super) fn names(&self, columns: &[usize]) -> Vec<&'a str> {
        columns.iter().map(|&column| self.name(column)).collect()
    }

    /// Columns of bits, highest first as their names say, unless the user has told their order.
    pub(super) fn bit_order(&self, columns: &[usize], is_told: bool) -> Vec<usize> {
        match LeftColumn::of(&self.names(columns)) {
            LeftColumn::Lowest if !is_told => columns.iter().rev().copied().collect(),
            _ => columns.to_vec(),
        }
    }

    /// Groups of columns as the user must give them, each with its name or else an example.
    pub(super) fn choices(&self, groups: impl ExactSizeIterator<Item: AsRef<[usize]>>) -> String {
        let example = &self.sample[self.sample.len() / 2];
        some_of(groups.map(|columns| {
            let label = self.label(&self.bit_order(columns.as_ref(), false));
            match *columns.as_ref() {
                [only] if self.name(only).is_empty() && only < example.len() => {
                    format!("{label} (with {})", quoted(example[only]))
                }
                _ => label,
            }
        }))
    }

    /// Such as `column 2 ("gray")`.
    pub(super) fn describe(&self, columns: &[usize]) -> String {
        let one = if self.format.has_labels { "the label" } else { "column" };
        format!("{} {}", noun(columns.len(), one), self.label(columns))
    }

    fn label(&self, columns: &[usize]) -> String {
        if self.format.has_only_names {
            return format!("{:?}", self.names(columns).join(","));
        }
        let (first, last) = (columns[0], columns[columns.len() - 1]);
        let numbers = if first != last && columns.array_windows().all(|[a, b]| a.abs_diff(*b) == 1)
        {
            format!("{}-{}", first + 1, last + 1)
        } else {
            columns.iter().map(|column| (column + 1).to_string()).collect::<Vec<_>>().join(",")
        };
        match (self.name(first), self.name(last)) {
            ("", "") => numbers,
            (name, _) if first == last => format!("{numbers} ({})", quoted(name)),
            (from, to) => format!("{numbers} ({} to {})", quoted(from), quoted(to)),
        }
    }
}
