//! Numbers as a user gives them to a design.

use dat_model::Natural;
use dat_model::number::parse_number;

/// The value of a parameter or an input: any such number, or one with a base as Verilog writes it.
pub(crate) fn parse_value(text: &str) -> Option<Natural> {
    let text = text.to_ascii_lowercase().replace('_', "");
    let based = match text.split_once('\'') {
        Some((width, based)) if width.bytes().all(|digit| digit.is_ascii_digit()) => Some(based),
        _ => text.strip_prefix('0'),
    };
    let (radix, digits) = match based.and_then(|based| based.split_at_checked(1)) {
        Some(("x" | "h", digits)) => (16, digits),
        Some(("d", digits)) => (10, digits),
        Some(("o", digits)) => (8, digits),
        Some(("b", digits)) => (2, digits),
        _ => (10, &*text),
    };
    Natural::from_str_radix(digits, radix).ok().or_else(|| parse_number(&text).ok())
}
