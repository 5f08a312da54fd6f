//! Telling a row of data from a line of prose.
//!
//! A doubtful row counts as data: then a fault in it is reported, where a title would be skipped.

use crate::keywords;
use crate::literal::{Kind, Literal, has_number, has_text, is_bit, is_hex_digits};
use crate::names::numbered;
use crate::source::{Source, commonest};

/// What the rows of data have in common.
pub(crate) struct Pattern {
    /// Whether a cell such as `C` is a number.
    is_hex: bool,
    /// Whether the rows themselves begin like captions.
    has_captions: bool,
    /// Whether they begin with names such as `fwd`, among which `rev` is no revision.
    has_names: bool,
    /// The column of the first number.
    lead: usize,
    /// For each cell of a typical row, whether it is text.
    texts: Vec<bool>,
    /// The columns of binary digits, and how long their cells are.
    binary: Vec<(usize, usize)>,
}

impl Pattern {
    pub(crate) fn learn(rows: &[Vec<&str>], is_hex: bool) -> Option<Self> {
        let is_hex = is_hex || has_hex_rows(rows);
        let is_number = |cell: &&str| is_number(cell, is_hex);
        let lead_of = |row: &[&str]| row.iter().position(is_number);
        // A row votes once for each number in it, so that one long row outweighs the titles.
        let votes = rows.iter().filter_map(|row| {
            let numbers = row.iter().copied().take(64).filter(is_number).count();
            let weight = if numbers == row.len() { 4 } else { 1 };
            Some(std::iter::repeat_n(lead_of(row)?, weight * numbers))
        });
        let lead = commonest(votes.flatten())?;
        let mut typical: Vec<&Vec<&str>> =
            rows.iter().filter(|row| lead_of(row) == Some(lead)).collect();
        let is_plain = |row: &&Vec<&str>| !has_text(&row[lead..]);
        if 2 * typical.iter().copied().filter(is_plain).count() >= typical.len() {
            typical.retain(is_plain);
        }
        let width = commonest(typical.iter().map(|row| row.len()))?;
        typical.retain(|row| row.len() == width);
        let model = typical[typical.len() / 2];
        let mut binary: Vec<(usize, usize)> =
            model.iter().map(|cell| cell.len()).enumerate().collect();
        binary.retain(|&(column, length)| typical.iter().all(|row| is_binary(row[column], length)));
        if binary.iter().map(|(_, length)| length).sum::<usize>() < 2 {
            binary.clear();
        }
        let texts: Vec<bool> = model.iter().map(|cell| Kind::of(cell) == Kind::Text).collect();
        let has_names = texts[0] && numbered(model[0]).is_none();
        Some(Self { is_hex, has_captions: is_caption(model), has_names, lead, texts, binary })
    }

    #[inline]
    pub(crate) fn matches(&self, source: Source<'_>, row: &[&str]) -> bool {
        // Random hexadecimal words begin with a digit or a letter at random: no branch asks which.
        let is_typical = self.lead == 0
            && match row {
                [word] if self.is_hex && is_hex_digits(word) => true,
                [first] => Kind::of(first).is_numeric(),
                _ => {
                    row[1].starts_with(|next: char| next.is_ascii_digit())
                        && Kind::of(row[0]).is_numeric()
                }
            };
        is_typical
            || self.has_leading_number(row) && !self.is_caption(row)
            || self.has_binary_cells(row)
            || self.is_labelled_list(source, row)
    }

    fn is_caption(&self, row: &[&str]) -> bool {
        let is_name = self.has_names && row[0].eq_ignore_ascii_case("rev");
        !self.has_captions && !is_name && is_caption(row)
    }

    fn has_leading_number(&self, row: &[&str]) -> bool {
        let lead = row.iter().take(self.lead + 1).position(|cell| is_number(cell, self.is_hex));
        let Some(at) = lead else {
            return row.get(self.lead).is_some_and(|cell| Kind::of(cell) == Kind::Letters)
                && self.has_typical_texts(row);
        };
        if Kind::of(row[at]) == Kind::Letters {
            return !has_text(&row[at..]) || self.has_typical_texts(row);
        }
        let is_first = row[..at].iter().all(|cell| cell.is_empty());
        let is_prose = || {
            self.texts.last() == Some(&false)
                && has_text(&row[at..])
                && row.len() != self.texts.len()
        };
        (is_first || at == self.lead && !is_prose()) && !self.is_count(row, at)
    }

    fn has_typical_texts(&self, row: &[&str]) -> bool {
        row.iter().map(|cell| Kind::of(cell) == Kind::Text).eq(self.texts.iter().copied())
            && has_number(row)
    }

    /// Whether the number at `at` counts something, as in "4 bit code" or "16 rows".
    fn is_count(&self, row: &[&str], at: usize) -> bool {
        let is_thing = |cell: &str| {
            keywords::COUNTED_STEMS.split(' ').any(|thing| {
                cell.get(..thing.len()).is_some_and(|start| start.eq_ignore_ascii_case(thing))
            })
        };
        row.get(at + 1).is_some_and(|next| next.starts_with(char::is_alphabetic) && is_thing(next))
            && self.texts.get(at + 1) != Some(&true)
            && !row[at].starts_with('0')
            && !self.has_binary_cells(row)
    }

    /// Whatever its label, a row with a word in the words' column is data.
    pub(crate) fn has_binary_cells(&self, row: &[&str]) -> bool {
        let fits = |&(column, length): &(usize, usize)| {
            row.get(column).is_some_and(|cell| {
                is_binary(cell, length) || cell.len() == length && Kind::of(cell) == Kind::Garbled
            })
        };
        !self.binary.is_empty() && self.binary.iter().all(fits)
    }

    /// `name: 0, 1, 3`, or numbers after one letter, which is a label or a slip.
    fn is_labelled_list(&self, source: Source<'_>, row: &[&str]) -> bool {
        let numbers = row.iter().rev().take_while(|cell| Kind::of(cell) == Kind::Number).count();
        match &row[..row.len() - numbers] {
            [.., label] if numbers >= 2 && source.is_label(label) => true,
            [first] if first.len() == 1 && *first != "#" && !source.is_label(first) => {
                numbers >= 3
                    || numbers > 0
                        && row.len() == self.texts.len()
                        && !first.starts_with(char::is_lowercase)
            }
            _ => false,
        }
    }
}

/// Whether `cell` is a number. One such as `C` is so only in a list that `is_hex`.
fn is_number(cell: &str, is_hex: bool) -> bool {
    let kind = Kind::of(cell);
    kind.is_numeric() || is_hex && kind == Kind::Letters
}

fn is_binary(cell: &str, length: usize) -> bool {
    cell.len() == length && (is_bit(cell) || Literal::of(cell).is_binary_or_dotted())
}

/// Whether a row of nothing but numbers has hexadecimal letters. Names above the first number do not count.
fn has_hex_rows(rows: &[Vec<&str>]) -> bool {
    let has_word = |row: &Vec<&str>| row.iter().any(|cell| Kind::of(cell) == Kind::Number);
    let first_plain = rows.iter().position(|row| has_word(row) && !has_text(row));
    let first = first_plain.or_else(|| rows.iter().position(has_word)).unwrap_or(0);
    let is_hex = |cell: &&str| matches!(Kind::of(cell), Kind::Number | Kind::Letters | Kind::Empty);
    let has_letters = |cell: &&str| {
        Literal::of(cell).radix.is_none() && cell.contains(char::is_alphabetic) && !is_bit(cell)
    };
    rows[first..].iter().any(|row| row.iter().all(is_hex) && row.iter().any(has_letters))
}

/// Whether `row` begins like "Table 1" or "Page 2".
fn is_caption(row: &[&str]) -> bool {
    keywords::is_among(row[0], keywords::CAPTIONS)
}
