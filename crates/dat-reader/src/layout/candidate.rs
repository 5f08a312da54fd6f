//! The columns that could hold the code, and what their names and values are like.

use dat_model::Word;
use rustc_hash::FxHashSet;

use super::table::join;
use crate::body::Body;
use crate::entry::Notation;
use crate::keywords;
use crate::literal::{Kind, Literal, Unknown, is_bit};
use crate::names::{Role, is_next, is_plain_binary, is_prose, is_time, numbered, says};
use crate::source::is_in_time_of_day;

/// One column of numbers, or several columns of one bit each.
pub(super) struct Candidate {
    pub(super) columns: Vec<usize>,
    /// A value for each sampled row, where it has one.
    pub(super) values: Vec<Option<Word>>,
    /// How many different ones there are.
    pub(super) distinct: usize,
    /// Whether it mostly goes up by one.
    pub(super) counts: bool,
    /// Whether it is written in two or more binary digits.
    pub(super) is_binary: bool,
    /// How many binary digits it is written in, or 0.
    pub(super) digits: usize,
    /// Whether its numbers state their base, as a plain index does not.
    pub(super) has_prefix: bool,
    /// Whether its base is beyond doubt.
    pub(super) is_sure: bool,
    /// What its name says, if its values bear that out. [`Role::Time`] is then an index.
    pub(super) role: Role,
    pub(super) is_next: bool,
    /// A pointer may well count, and is still no index.
    pub(super) is_pointer: bool,
    /// Beside a time, which numbers the rows, a count may be the faulty design under test.
    pub(super) is_signal: bool,
    /// Whether it is named as what a test expects, and not as what it found.
    pub(super) is_reference: bool,
    pub(super) is_plain_binary: bool,
    /// Whether it has no name, a part of a title for one, or one such as `input`.
    pub(super) may_be_plain_count: bool,
}

impl Candidate {
    /// `None` if fewer than half of the rows have a word there. A few faults must not hide the code.
    pub(super) fn new(body: &Body<'_>, columns: &[usize]) -> Option<Self> {
        Self::with_share(body, columns, 2)
    }

    fn with_share(body: &Body<'_>, columns: &[usize], share: usize) -> Option<Self> {
        let text_of =
            |row: &Vec<&str>| join(row, columns, &mut String::new()).map(str::to_owned).ok();
        let texts: Vec<Option<String>> = body.sample.iter().map(text_of).collect();
        let is_word = |text: &&str| matches!(Kind::of(text), Kind::Number | Kind::Letters);
        let words: Vec<&str> = texts.iter().flatten().map(String::as_str).filter(is_word).collect();
        let unknown =
            texts.iter().take_while(|text| text.as_deref().and_then(Unknown::of).is_some()).count();
        if words.is_empty() || share * words.len() < texts.len() - unknown {
            return None;
        }
        let (notation, doubt) = Notation::guess(&words, None);
        let values: Vec<_> = texts.iter().map(|text| notation.value(text.as_deref()?)).collect();
        let rises = steps(&values).filter(|&(from, to)| to == from.wrapping_add(1)).count();
        let last = Literal::of(words[words.len() - 1]);
        let name = match *columns {
            [column] => body.name(column),
            _ => stem(body, columns[0])
                .filter(|_| columns.iter().all(|&column| are_kin(body, columns[0], column)))
                .unwrap_or_default(),
        };
        let is_binary = last.radix.unwrap_or(notation.radix) == 2 && last.width() > 1;
        let is_prose = !body.format.is_all_data && is_prose(&body.header);
        let mut candidate = Self {
            counts: rises > 0 && 3 * rises >= 2 * (values.len() - 1).saturating_sub(unknown),
            is_binary,
            digits: if is_binary { last.width() } else { 0 },
            has_prefix: last.radix.is_some_and(|radix| radix != 10),
            is_sure: doubt.is_none(),
            role: Role::Unknown,
            is_next: is_next(body.name(columns[0])),
            is_pointer: name.to_lowercase().contains("ptr") || says(name, "pointer"),
            is_signal: !(name.is_empty() || is_plain_binary(name) || says(name, keywords::INPUTS))
                && body.header.iter().any(|name| is_time(name)),
            is_reference: says(name, keywords::REFERENCES),
            is_plain_binary: is_plain_binary(name),
            may_be_plain_count: name.len() < 2
                || is_prose
                || says(name, keywords::COUNTS)
                || Role::of(name) == Role::Index,
            distinct: values.iter().collect::<FxHashSet<_>>().len(),
            values,
            columns: columns.to_vec(),
        };
        candidate.role = candidate.role_by(body, name, is_prose);
        Some(candidate)
    }

    /// `is_prose` says that the header is more likely a title.
    fn role_by(&self, body: &Body<'_>, name: &str, is_prose: bool) -> Role {
        let is_wide = self.bits() > 1;
        let is_key = body.format.has_keys && self.columns == [0];
        // "Binary code" beside "Gray code", or the number of each "word".
        let names_count =
            self.is_plain_binary && !says(name, "gray") || !self.is_binary && says(name, "word");
        let rises = is_wide && !self.falls();
        match Role::of(name) {
            _ if is_key && (self.counts || name == "index") => Role::Index,
            Role::Code if self.counts && (names_count || is_prose) => Role::Unknown,
            Role::Code if !is_wide && self.values.len() > 2 => Role::Unknown,
            Role::Index | Role::Time | Role::Quantity if self.is_binary => Role::Unknown,
            Role::Time if rises => Role::Index,
            Role::Time => Role::Unknown,
            Role::Control if rises && says(name, keywords::CLOCKS) => Role::Index,
            Role::Control if is_wide => Role::Unknown,
            role => role,
        }
    }

    /// All of them, from left to right.
    pub(super) fn all(body: &Body<'_>) -> Vec<Self> {
        let is_bit: Vec<bool> = (0..body.width)
            .map(|column| !body.source.options.transitions && Self::is_bit_column(body, column))
            .collect();
        // The two outputs of a rotary encoder are often called CLK and DT.
        let is_encoder = body.header.iter().any(|name| name.eq_ignore_ascii_case("dt"));
        let is_control = |&column: &usize| {
            is_bit[column] && !is_encoder && Role::of(body.name(column)) == Role::Control
        };
        let (controls, columns): (Vec<usize>, Vec<usize>) =
            without_timestamps(body).into_iter().partition(is_control);
        // A column named like its neighbouring bits is one of them, whatever it holds.
        let runs = columns.chunk_by(|&a, &b| {
            is_bit[a] && is_bit[b] || (is_bit[a] || is_bit[b]) && are_kin(body, a, b)
        });
        // Most of a decode table may be filler.
        let share = if body.source.options.positions { body.sample.len() } else { 2 };
        let runs = runs.chain(controls.chunks(1));
        let whole = runs.filter_map(|run| Self::with_share(body, run, share));
        let mut all: Vec<Self> = whole.flat_map(|run| run.parted(body)).collect();
        all.sort_by_key(|one| one.columns[0]);
        all
    }

    pub(super) fn is_bit_column(body: &Body<'_>, column: usize) -> bool {
        let known = body.cells(column).skip_while(|cell| Unknown::of(cell).is_some());
        let cells: Vec<&str> = known.collect();
        4 * cells.iter().filter(|cell| is_bit(cell)).count() >= 3 * cells.len()
            && Role::of(body.name(column)) != Role::Index
            && !(column == 0 && body.format.has_keys)
            && !cells.iter().all(|cell| body.source.is_label(cell))
    }

    /// A run of bits may be several words, as in `b1 b0 g1 g0 parity`, if one of them can do alone.
    fn parted(self, body: &Body<'_>) -> Vec<Self> {
        let kind =
            |column: usize| (stem(body, column).map(str::to_lowercase), is_next(body.name(column)));
        let groups: Vec<&[usize]> = self.columns.chunk_by(|&a, &b| kind(a) == kind(b)).collect();
        if groups.len() == 1 {
            return self.halved(body);
        }
        let parts: Vec<Self> =
            groups.into_iter().filter_map(|group| Self::new(body, group)).collect();
        let stands_alone =
            |part: &Self| part.distinct == self.distinct || part.role == Role::Code || part.is_next;
        if parts.iter().any(stands_alone) { parts } else { vec![self] }
    }

    /// Textbooks print a binary count and its code side by side, bit by bit.
    fn halved(self, body: &Body<'_>) -> Vec<Self> {
        let (left, right) = self.columns.split_at(self.columns.len() / 2);
        let halves = (left.len() == right.len() && left.len() > 1 && self.values.len() > 3)
            .then(|| Self::new(body, left).zip(Self::new(body, right)));
        let is_index = |half: &Self| half.counts && !half.recurs();
        match halves.flatten() {
            Some((left, right)) if is_index(&left) != is_index(&right) && !self.counts => {
                vec![left, right]
            }
            _ => vec![self],
        }
    }
}

/// The columns, less the parts of a time of day. With no number beside it, `2:10:11` is a table's row.
fn without_timestamps(body: &Body<'_>) -> Vec<usize> {
    let text = body.source.text;
    let is_time = |column| body.cells(column).all(|cell| is_in_time_of_day(text, cell));
    let others: Vec<usize> = (0..body.width).filter(|&column| !is_time(column)).collect();
    if others.iter().any(|&column| body.is_mostly(column, Kind::may_be_numeric)) {
        others
    } else {
        (0..body.width).collect()
    }
}

/// The pairs of neighbours among `values` that are both small numbers.
pub(super) fn steps(values: &[Option<Word>]) -> impl Iterator<Item = (u64, u64)> {
    values.array_windows().filter_map(|[from, to]| small(from).zip(small(to)))
}

/// `value`, if there is one and it has at most 64 bits.
pub(super) fn small(value: &Option<Word>) -> Option<u64> {
    value.as_ref()?.to_u64()
}

fn stem<'a>(body: &Body<'a>, column: usize) -> Option<&'a str> {
    Some(numbered(body.name(column))?.0)
}

fn are_kin(body: &Body<'_>, a: usize, b: usize) -> bool {
    stem(body, a).zip(stem(body, b)).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
}
