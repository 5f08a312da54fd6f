//! How one number is spelled.

use crate::keywords;

/// A number without its quotes, prefix and type suffix.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Literal<'a> {
    /// The base that a prefix or suffix declares.
    pub(crate) radix: Option<u32>,
    /// The width that Verilog's `4'b…` declares.
    pub(crate) size: Option<usize>,
    /// Not checked: a bad digit is reported when the value is read.
    pub(crate) digits: &'a str,
}

impl<'a> Literal<'a> {
    pub(crate) fn of(cell: &'a str) -> Self {
        if is_digits(cell) {
            return Self { radix: None, size: None, digits: cell };
        }
        if let Some((radix, digits)) = prefixed_digits(cell) {
            return Self { radix: Some(radix), size: None, digits };
        }
        if let Some(literal) = Self::verilog(cell) {
            return literal;
        }
        let text = unquoted(cell);
        let (radix, digits) = match text.as_bytes() {
            [b'0', b'x' | b'X', _, ..] | [b'x' | b'X', b'"', _, ..] => (Some(16), &text[2..]),
            [b'0', b'b' | b'B', _, ..] | [b'b' | b'B', b'"', _, ..] => (Some(2), &text[2..]),
            [b'0', b'o', _, ..] => (Some(8), &text[2..]),
            [b'$', _, ..] => (Some(16), &text[1..]),
            [b'%', _, ..] => (Some(2), &text[1..]),
            [b'0'..=b'9', .., b'h' | b'H'] => (Some(16), &text[..text.len() - 1]),
            _ => (None, text),
        };
        Self::verilog(text).unwrap_or(Self { radix, size: None, digits: without_type(digits) })
    }

    pub(super) fn verilog(text: &'a str) -> Option<Self> {
        let (size, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let rest = rest.strip_prefix('\'').or_else(|| rest.strip_prefix('’'))?;
        let (letter, digits) = rest.strip_prefix(['s', 'S']).unwrap_or(rest).split_at_checked(1)?;
        let radix = match letter {
            "b" | "B" => 2,
            "o" | "O" => 8,
            "d" | "D" => 10,
            "h" | "H" => 16,
            _ => return None,
        };
        let size = (!size.is_empty()).then(|| size.parse().unwrap_or(usize::MAX));
        let literal = Self { radix: Some(radix), size, digits };
        (!digits.is_empty() && !digits.ends_with('\'')).then_some(literal)
    }

    /// The digits that count: all but the underscores.
    pub(crate) fn width(&self) -> usize {
        self.digits.bytes().filter(|&byte| byte != b'_').count()
    }

    /// Whether the digits are all among `allowed`, underscores apart, and there is one.
    pub(crate) fn is_made_of(&self, allowed: impl Fn(u8) -> bool) -> bool {
        self.digits.bytes().all(|byte| byte == b'_' || allowed(byte)) && self.width() > 0
    }

    pub(crate) fn is_binary(&self) -> bool {
        self.is_made_of(|byte| matches!(byte, b'0' | b'1'))
    }

    pub(crate) fn is_hexadecimal(&self) -> bool {
        self.is_made_of(|byte| byte.is_ascii_hexdigit())
    }

    /// Whether it is binary, where a `.` may stand for 0.
    pub(crate) fn is_binary_or_dotted(&self) -> bool {
        self.is_made_of(|byte| b"01.".contains(&byte))
    }

    pub(crate) fn is_dots_and_ones(&self) -> bool {
        self.is_made_of(|byte| b".1".contains(&byte))
    }

    pub(crate) fn is_padded(&self) -> bool {
        self.digits.starts_with('0') && self.width() > 1
    }

    /// The same number without the `b` of `B0101` or `0101b`.
    pub(crate) fn unmarked(self) -> Self {
        let digits = self.digits.strip_prefix(['b', 'B']).or(self.digits.strip_suffix(['b', 'B']));
        Self { digits: digits.unwrap_or(self.digits), ..self }
    }

    /// The same number without the empty fraction that spreadsheets and NumPy add.
    pub(crate) fn whole(self) -> Self {
        if is_digits(self.digits) {
            return self;
        }
        let number = self.digits.strip_suffix("e+00").unwrap_or(self.digits);
        match number.split_once('.') {
            // Much of Europe writes a thousand as 1.000.
            Some((digits, zeros)) if is_digits(digits) && is_zeros(zeros) && zeros.len() != 3 => {
                Self { digits, ..self }
            }
            _ => self,
        }
    }

    /// The digits of a whole number such as `1.200000e+01`, if none can have been rounded away.
    pub(crate) fn without_exponent(&self) -> Option<String> {
        let (mantissa, exponent) = self.digits.split_once("e+")?;
        let (first, fraction) = mantissa.split_once('.')?;
        let (more, zeros) = fraction.split_at_checked(exponent.parse().ok()?)?;
        let digits = format!("{first}{more}");
        let is_exact = is_zeros(zeros) && digits.len() <= f64::DIGITS as usize;
        (is_digits(&digits) && is_exact).then_some(digits)
    }
}

#[inline]
pub(crate) fn is_digits(text: &str) -> bool {
    are_all(text.as_bytes(), |byte| byte.is_ascii_digit())
}

#[inline]
pub(crate) fn is_hex_digits(text: &str) -> bool {
    are_all(text.as_bytes(), |byte| digit_value(byte) < 16)
}

/// Whether there are `bytes`, and all pass the `test`.
#[inline]
fn are_all(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    // Without an early exit the scan has no branch to mispredict.
    !bytes.is_empty() && bytes.iter().fold(true, |all, &byte| all & test(byte))
}

/// Whether `cell` is hexadecimal digits that begin as the prefix of a binary number does.
pub(crate) fn is_like_binary(cell: &str) -> bool {
    matches!(cell.as_bytes(), [b'0', b'b' | b'B', _, ..]) && is_hex_digits(&cell.replace('_', ""))
}

fn is_zeros(text: &str) -> bool {
    text.bytes().all(|digit| digit == b'0')
}

/// The base and digits of a plain `0x…` or `0b…`, which long lists are full of.
#[inline]
pub(super) fn prefixed_digits(cell: &str) -> Option<(u32, &str)> {
    match cell.as_bytes() {
        [b'0', b'x', ..] => is_hex_digits(&cell[2..]).then(|| (16, &cell[2..])),
        [b'0', b'b', bits @ ..] => are_all(bits, |bit| bit | 1 == b'1').then(|| (2, &cell[2..])),
        _ => None,
    }
}

/// The value of a hexadecimal digit, and 255 for any other byte. A table spares the branches.
#[inline]
pub(crate) fn digit_value(byte: u8) -> u8 {
    static VALUES: [u8; 256] = {
        let (mut values, mut byte) = ([u8::MAX; 256], 0);
        while byte < 128u8 {
            if let Some(value) = (byte as char).to_digit(16) {
                values[byte as usize] = value as u8;
            }
            byte += 1;
        }
        values
    };
    VALUES[usize::from(byte)]
}

/// `cell` without the quotes and emphasis of source code, spreadsheets, Markdown and LaTeX.
pub(crate) fn unquoted(cell: &str) -> &str {
    let cell = cell.strip_prefix("=\"").unwrap_or(cell);
    let cell = cell.trim_matches(['"', '\'', '`', '*', '“', '”', '‘', '’', ' ']);
    let between = |(open, close): (&str, &str)| cell.strip_prefix(open)?.strip_suffix(close);
    [("$", "$"), ("\\texttt{", "}")].into_iter().find_map(between).unwrap_or(cell)
}

/// `digits` without a suffix such as C's `UL` or Rust's `u8`.
fn without_type(digits: &str) -> &str {
    let is_number = digits.starts_with(|first: char| first.is_ascii_hexdigit());
    let is_type = |at: usize| keywords::TYPE_SUFFIXES.split(' ').any(|name| name == &digits[at..]);
    match digits.find(['u', 'U', 'L', 'i']) {
        Some(at) if is_number && is_type(at) => &digits[..at],
        _ => digits,
    }
}
