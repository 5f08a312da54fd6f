//! The value of an entry, in the notation of its list.

use dat_model::text::counted;
use dat_model::{Diagnostic, Limit, MAX_BITS, Natural, Word};
use dat_words::limbs::significant_bits;

use super::short::{short_binary, short_number};
use crate::fault::{Fault, Result, invalid};
use crate::literal::{Literal, Unknown, is_hex_digits, unquoted};
use crate::source::quoted;

/// How to read the entries that do not declare their own base.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Notation {
    pub(crate) radix: u32,
    /// Whether `.` stands for 0.
    pub(super) has_dots: bool,
    /// Whether each entry is marked as binary by a `b`, as in `B0101` or `0101b`.
    pub(super) is_marked: bool,
    /// Whether `0b…` is hexadecimal like its neighbours.
    pub(super) ignores_0b: bool,
    /// The digits of every entry, if they are binary and padded.
    pub(super) width: Option<usize>,
    /// Whether an entry may lack its leading zeros all the same.
    pub(super) may_be_short: bool,
    /// Whether so many entries are binary that one in another base is a slip.
    pub(super) is_all_binary: bool,
}

/// How an entry was written.
#[derive(Clone, Copy)]
pub(crate) struct Spelling {
    pub(crate) radix: u32,
    /// Its binary digits, or the size that it declares.
    pub(crate) width: Option<usize>,
}

impl Notation {
    /// The notation of a file that states its base. No prefix then counts, unless it agrees.
    pub(crate) fn stated(radix: u32) -> Self {
        Self { radix, ignores_0b: radix == 16, ..Self::default() }
    }

    /// `literal` without the marks that this notation allows around its digits.
    pub(super) fn plain<'t>(&self, literal: Literal<'t>) -> Literal<'t> {
        match self {
            Self { has_dots: true, .. } => literal,
            Self { is_marked: true, .. } => literal.unmarked(),
            _ => literal.whole(),
        }
    }

    /// Puts the value of `entry` into `limbs`.
    #[inline]
    pub(crate) fn read(&self, entry: &str, limbs: &mut Vec<u64>) -> Result<Spelling> {
        limbs.clear();
        if let Some((value, radix)) = self.read_short(entry) {
            limbs.push(value);
            return Ok(Spelling { radix, width: self.width });
        }
        // Among binary words of three digits, `0x1` has an unknown bit.
        if self.width == Some(entry.len()) && Unknown::among_bits(entry).is_some() {
            return Err(no_word(entry));
        }
        let mut literal = Literal::of(entry);
        if self.ignores_0b && literal.radix == Some(2) && literal.size.is_none() {
            literal = Literal { radix: None, size: None, digits: unquoted(entry) };
        }
        let literal = if literal.radix.is_none() { self.plain(literal) } else { literal };
        let radix = literal.radix.unwrap_or(self.radix);
        let digits = self.read_digits(entry, literal, radix, limbs)?;
        if self.is_all_binary && radix != 2 && !matches!(entry, "0" | "1") {
            let base = radix_name(radix);
            let problem = format!("{} is {base}, but the other words are binary", quoted(entry));
            let fault = invalid(problem).with_values("binary", base);
            return Err(fault.advise("pass `radix=…` if both are meant"));
        }
        let has_fixed_width = literal.radix.is_none() && !self.may_be_short;
        if let Some(width) = self.width.filter(|&width| has_fixed_width && width != digits) {
            let (entry, has) = (quoted(entry), counted(digits, "digit"));
            let problem = format!("{entry} has {has}, but the other words have {width}");
            let fault = invalid(problem).with_values(width, digits);
            return Err(fault.advise("if words only lack their leading zeros, pass `radix=2`"));
        }
        Ok(Spelling { radix, width: literal.size.or((radix == 2).then_some(digits)) })
    }

    /// The value and base of an entry that is as plain and short as those of very long lists.
    #[inline]
    fn read_short(&self, entry: &str) -> Option<(u64, u32)> {
        let may_be_binary = || entry.starts_with("0b") || entry.starts_with("0B");
        match self.width {
            Some(width) if width == entry.len() && !self.has_dots => {
                Some((short_binary(entry)?, 2))
            }
            Some(_) => None,
            None if self.is_all_binary => None,
            None if let Some(hex) = entry.strip_prefix("0x") => Some((short_number(hex, 16)?, 16)),
            None if self.radix == 2 || !self.ignores_0b && may_be_binary() => None,
            None => Some((short_number(entry, self.radix)?, self.radix)),
        }
    }

    /// Returns the number of digits.
    fn read_digits(
        &self,
        entry: &str,
        literal: Literal<'_>,
        radix: u32,
        limbs: &mut Vec<u64>,
    ) -> Result<usize> {
        if let Some(value) = short_number(literal.digits, radix) {
            limbs.push(value);
            return Ok(literal.digits.len());
        }
        if let Some(digits) = literal.without_exponent().filter(|_| radix <= 10) {
            return self.read_digits(entry, Literal { digits: &digits, ..literal }, radix, limbs);
        }
        let digit = |digit: char| {
            if self.has_dots && digit == '.' { Some(0) } else { digit.to_digit(radix) }
        };
        let (mut count, mut value) = (0, Some(0u64));
        for character in literal.digits.chars().filter(|&character| character != '_') {
            let digit = digit(character)
                .ok_or_else(|| bad_digit(entry, character, radix, literal.radix.is_none()))?;
            value =
                value.and_then(|value| value.checked_mul(radix.into())?.checked_add(digit.into()));
            count += 1;
        }
        match value {
            _ if entry.is_empty() => return Err(invalid("a word is missing")),
            _ if count == 0 => return Err(no_word(entry)),
            _ if count > MAX_BITS => return Err(Limit::Bits.into()),
            Some(value) => limbs.push(value),
            None => {
                let digits = literal.digits.replace('.', "0");
                let value =
                    Natural::from_str_radix(&digits, radix).expect("the digits were checked");
                let bits = count * ((radix - 1).ilog2() as usize + 1);
                limbs.extend(Word::from_natural(bits, &value).limbs());
            }
        }
        Ok(count)
    }

    /// The value of `entry` in as few bits as it needs, if it has one.
    pub(crate) fn value(&self, entry: &str) -> Option<Word> {
        let mut limbs = Vec::new();
        Self { width: None, ..*self }.read(entry, &mut limbs).ok()?;
        Some(Word::from_limbs(significant_bits(&limbs), &limbs))
    }
}

fn no_word(entry: &str) -> Diagnostic {
    invalid(format!("{} is not a word", quoted(entry)))
}

fn bad_digit(entry: &str, digit: char, radix: u32, is_bare: bool) -> Diagnostic {
    if entry.len() > 1 && !entry.contains(char::is_numeric) && !is_hex_digits(entry) {
        return no_word(entry).with_values("a word", entry);
    }
    let base = radix_name(radix);
    let fault = invalid(format!("{} has {digit:?}, which is no {base} digit", quoted(entry)))
        .with_values(format_args!("a {base} digit"), digit);
    let is_all = |base| is_bare && entry.chars().all(|digit| digit.is_digit(base));
    if is_all(10) {
        fault.advise("if that is no slip, pass `radix=10` or `radix=16`")
    } else if is_all(16) {
        fault.advise("for hexadecimal numbers, pass `radix=16`")
    } else {
        fault
    }
}

pub(super) fn radix_name(radix: u32) -> &'static str {
    match radix {
        2 => "binary",
        8 => "octal",
        10 => "decimal",
        _ => "hexadecimal",
    }
}
