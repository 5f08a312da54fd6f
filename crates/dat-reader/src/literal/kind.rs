//! What a cell looks like.

use super::number::{Literal, is_digits, is_hex_digits, prefixed_digits, unquoted};
use crate::cells::cells;
use crate::keywords;

/// The digit of a cell that holds one bit.
#[inline]
pub(crate) fn single_bit(cell: &str) -> Option<char> {
    let digit = |text| match text {
        "0" | "." | "false" | "False" | "FALSE" | "off" | "Off" | "OFF" | "LOW" => Some('0'),
        "1" | "true" | "True" | "TRUE" | "on" | "On" | "ON" | "HIGH" => Some('1'),
        _ => None,
    };
    digit(cell).or_else(|| digit(Literal::of(cell).whole().digits))
}

#[inline]
pub(crate) fn is_bit(cell: &str) -> bool {
    single_bit(cell).is_some()
}

/// Whether each of `cells` holds one bit.
pub(crate) fn are_bits<'c>(cells: impl IntoIterator<Item = &'c &'c str>) -> bool {
    cells.into_iter().all(|cell| is_bit(cell))
}

/// Whether one of `cells` is surely no number.
pub(crate) fn has_text(cells: &[&str]) -> bool {
    cells.iter().any(|cell| Kind::of(cell) == Kind::Text)
}

/// Whether one of `cells` is surely no name.
pub(crate) fn has_number(cells: &[&str]) -> bool {
    cells.iter().any(|cell| Kind::of(cell).is_numeric())
}

/// How much of a simulator's value is `x`, `z` or `U`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unknown {
    Wholly,
    Partly,
}

impl Unknown {
    pub(crate) fn of(cell: &str) -> Option<Self> {
        Self::among_bits(cell).filter(|_| prefixed_digits(unquoted(cell)).is_none())
    }

    /// The same where the words are known to be binary, so that `0x1` is three bits.
    pub(crate) fn among_bits(cell: &str) -> Option<Self> {
        let is_unknown = |byte: u8| b"xXzZuU".contains(&byte);
        let text = unquoted(cell);
        if Literal::of(cell).is_made_of(is_unknown) {
            return Some(Self::Wholly);
        }
        let digits = Literal::verilog(text).map_or(text, |literal| literal.digits);
        let is_digit = |byte: u8| is_unknown(byte) || b"01_".contains(&byte);
        (digits.bytes().all(is_digit) && digits.bytes().any(is_unknown)).then_some(Self::Partly)
    }
}

/// Whether `key` labels the arm that is taken when no other is. That of a chain is empty.
pub(crate) fn is_default(key: &str) -> bool {
    key.is_empty() || keywords::is_among(key, keywords::DEFAULTS)
}

/// Whether `cell` stands where a word is lacking.
pub(crate) fn is_placeholder(cell: &str) -> bool {
    let cell = unquoted(cell);
    let is_failed_formula = cell.starts_with('#') && !cell.contains(char::is_lowercase);
    keywords::is_among(cell, keywords::PLACEHOLDERS)
        || !cell.is_empty() && cell.chars().all(|mark| "-–—?".contains(mark))
        || cell.len() > 1 && (is_failed_formula || Unknown::of(cell) == Some(Unknown::Wholly))
}

/// What a cell looks like, before anything is known of its neighbours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Empty,
    Number,
    /// Hexadecimal or a name: `C`, `b0`, `dec`.
    Letters,
    /// Meant as a number, but not a word: `01O1`, `-3`, `22.5`.
    Garbled,
    /// One word with its bits apart, `0 1 1`, or a byte in two halves.
    Bits,
    /// Three or more numbers.
    List,
    Text,
}

impl Kind {
    #[inline]
    pub(crate) fn of(cell: &str) -> Self {
        if is_digits(cell) || prefixed_digits(cell).is_some() {
            Self::Number
        } else if is_hex_digits(cell) {
            if cell.as_bytes()[0].is_ascii_digit() { Self::Number } else { Self::Letters }
        } else {
            Self::of_unusual(cell)
        }
    }

    fn of_unusual(cell: &str) -> Self {
        if cell.is_empty() {
            return Self::Empty;
        }
        let literal = Literal::of(cell).whole();
        let is_hex = literal.is_hexadecimal();
        let is_named = literal.digits.starts_with(|first: char| first.is_ascii_alphabetic());
        if is_hex && is_named && literal.radix.is_none() {
            Self::Letters
        } else if is_hex
            || literal.is_dots_and_ones()
            || is_bit(cell)
            || literal.without_exponent().is_some()
        {
            Self::Number
        } else if cell.contains([' ', ',', ';', '\t', '\n']) {
            Self::of_several(cell)
        } else if literal.radix.is_some() && !cell.starts_with(['$', '%'])
            || is_garbled(literal.digits)
        {
            Self::Garbled
        } else {
            Self::Text
        }
    }

    fn of_several(cell: &str) -> Self {
        let (mut parts, mut numbers, mut bits) = (0, 0, 0);
        for part in cells(cell) {
            parts += 1;
            numbers += usize::from(part.len() < cell.len() && Self::of(part).is_numeric());
            bits += usize::from(is_bit(part));
        }
        let is_nibble =
            |part: &str| part.len() == 4 && part.bytes().all(|bit| b"01".contains(&bit));
        match numbers {
            2.. if bits == parts => Self::Bits,
            2 if parts == 2 && cells(cell).all(is_nibble) => Self::Bits,
            3.. if 4 * numbers >= 3 * parts => Self::List,
            1.. if numbers == parts => Self::Garbled,
            _ => Self::Text,
        }
    }

    /// Whether this is surely no name, and so no part of a title or header.
    pub(crate) fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Garbled | Self::Bits | Self::List)
    }

    /// Whether this may be a number.
    pub(crate) fn may_be_numeric(self) -> bool {
        self.is_numeric() || self == Self::Letters
    }
}

/// Tells a mistyped number from `4-bit`, a date, `1/4` and `S10`.
fn is_garbled(text: &str) -> bool {
    let bytes = text.strip_prefix(['-', '+', '−']).unwrap_or(text).as_bytes();
    let count = |set: &[u8]| bytes.iter().filter(|byte| set.contains(byte)).count();
    if bytes.len() >= 3 && count(b"01") > 0 && count(b"01OolIxXzZ?") == bytes.len() {
        return true;
    }
    if bytes.first().is_some_and(u8::is_ascii_digit) {
        let has_name = bytes.windows(3).any(|run| run.iter().all(u8::is_ascii_alphabetic));
        return !has_name && count(b"/") == 0 && count(b"-") < 2;
    }
    count(b"01") >= 3 && count(b"01") + 1 == text.chars().count()
}
