//! Whole numbers as people type them.

use dashu_int::ops::BitTest;

use crate::{Error, Limit, Natural, Result};

/// Far more than any rank needs, and still quick to compute.
const MAX_NUMBER_BITS: usize = 1 << 23;

/// Parses a whole number such as `1000000`, `1_000_000`, `1e6`, `2.5e9`, `2^40`, `2^64-1`, `0xB4` or `0b101`.
pub fn parse_number(text: &str) -> Result<Natural> {
    let malformed = || {
        Error::invalid(
            "expected a whole number of 0 or more, such as 1000000, 1_000_000, 1e6 or 2^40",
        )
    };
    let plain = text.replace(['_', ' '], "").to_ascii_lowercase();
    // In a hexadecimal number `e` is a digit, so a `+` after it is a sum.
    let plain = if plain.contains("0x") { plain } else { plain.replace("e+", "e") };
    let (mut added, mut subtracted, mut is_added) = (Natural::ZERO, Natural::ZERO, true);
    for piece in plain.split_inclusive(['+', '-']) {
        let sum = if is_added { &mut added } else { &mut subtracted };
        *sum += term(piece.strip_suffix(['+', '-']).unwrap_or(piece)).ok_or_else(malformed)??;
        is_added = !piece.ends_with('-');
    }
    if plain.is_empty() || plain.ends_with(['+', '-']) || subtracted > added {
        return Err(malformed());
    }
    Ok(added - subtracted)
}

/// `None` if it is malformed.
fn term(text: &str) -> Option<Result<Natural>> {
    for (prefix, radix) in [("0x", 16), ("0b", 2)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            return Natural::from_str_radix(digits, radix).ok().map(Ok);
        }
    }
    if let Some((base, exponent)) = text.split_once('^') {
        return Some(power(digits(base)?, &digits(exponent)?));
    }
    let Some((mantissa, exponent)) = text.split_once('e') else { return digits(text).map(Ok) };
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (decimals, exponent) = (decimals.trim_end_matches('0'), digits(exponent)?);
    let mantissa = digits(&format!("{whole}{decimals}"))?;
    (exponent >= decimals.len().into())
        .then(|| Ok(mantissa * power(10u8.into(), &(exponent - decimals.len()))?))
}

fn digits(text: &str) -> Option<Natural> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

fn power(base: Natural, exponent: &Natural) -> Result<Natural> {
    let fits =
        |exponent: &usize| exponent.saturating_mul(base.bit_len().max(2) - 1) <= MAX_NUMBER_BITS;
    let too_large = Limit::Other { what: "bits in a number", max: MAX_NUMBER_BITS as u64 };
    Ok(base.pow(usize::try_from(exponent).ok().filter(fits).ok_or(too_large)?))
}
