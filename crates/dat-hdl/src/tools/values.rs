//! Names and values of the user's, in a form that a tool can only read as data.

use dat_model::number::parse_number;

use crate::number::parse_value;
use crate::{Result, invalid};

/// `name` as an escaped identifier of Verilog, which ends at the first blank.
pub(super) fn identifier(name: &str) -> Result<String> {
    if name.is_empty()
        || !name.bytes().all(|byte| byte.is_ascii_graphic() && !b"`\"/".contains(&byte))
    {
        return Err(invalid(format!("{name:?} is no name of a module or a parameter")));
    }
    Ok(format!("\\{name} "))
}

/// The value of a parameter as one Verilog literal.
pub(super) fn literal(name: &str, value: &str) -> Result<String> {
    let (sign, size) = value.strip_prefix('-').map_or(("", value), |size| ("-", size));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_real =
        size.split_once('.').is_some_and(|(whole, part)| is_digits(whole) && is_digits(part));
    let is_based = size.contains('\'') && parse_value(&size.replacen("'s", "'", 1)).is_some();
    if is_real || is_based {
        return Ok(value.to_owned());
    }
    // A sign belongs to the first term of a sum, and not to all of it.
    if let Some(number) =
        parse_value(size).filter(|_| sign.is_empty() || !size.contains(['+', '-']))
    {
        return Ok(format!("{sign}{number}"));
    }
    let Some(text) = quoted(value) else {
        return Err(invalid(format!(
            "the value {value:?} of {name} is no number, such as 12, 0xff or 8'hff, and no text in double quotes"
        )));
    };
    let escaped = text.bytes().map(|byte| match byte.is_ascii_alphanumeric() {
        true => char::from(byte).to_string(),
        false => format!("\\{byte:03o}"),
    });
    Ok(format!("\"{}\"", escaped.collect::<String>()))
}

/// The value of a generic as GHDL takes it: a vector as its bits, and a number in decimal.
pub(super) fn generic(value: &str) -> String {
    let digit = |digit: char| digit.to_digit(16).map(|digit| format!("{digit:04b}"));
    let hexadecimal = value.strip_prefix(['x', 'X']).and_then(quoted);
    let bits = hexadecimal.and_then(|text| text.chars().filter(|&c| c != '_').map(digit).collect());
    // Plain digits may be the bits of a vector, whose leading zeros must stay.
    let is_foreign = value.starts_with("0x") || value.contains(['e', '^']);
    let decimal = || parse_number(value).ok().filter(|_| is_foreign).map(|it| it.to_string());
    bits.or_else(decimal).unwrap_or_else(|| quoted(value).unwrap_or(value).to_owned())
}

fn quoted(value: &str) -> Option<&str> {
    value.strip_prefix('"')?.strip_suffix('"')
}
