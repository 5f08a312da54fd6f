//! From the bytes of a file to its text.

use std::borrow::Cow;

use dat_model::{Error, Result};

use crate::fault::{self, invalid};

/// The most bytes of a file that is held in memory, or that a workbook unpacks to. It is enough
/// for the JSON of the largest tree that the default limits allow.
#[doc(hidden)]
pub const MAX_FILE_BYTES: u64 = 3 << 29;

/// Whether `bytes` begin as a zip archive or an Office file of the old kind.
pub(crate) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// The text of a file in UTF-8, UTF-16 or Latin-1, without its byte-order mark.
///
/// Fails if the bytes are not text.
///
/// ```
/// assert_eq!(dat_reader::decode_text(b"\xff\xfe0\x001\x00")?, "01");
/// assert!(dat_reader::decode_text(b"PK\x03\x04").is_err());
/// # Ok::<(), dat_model::Error>(())
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    Ok(decode(bytes)?)
}

pub(crate) fn decode(bytes: &[u8]) -> fault::Result<Cow<'_, str>> {
    if is_archive(bytes) {
        return Err(invalid("this is a workbook or an archive, not text"));
    }
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8_or_latin1(rest),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [1..=127, 0, 1..=127, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=127, 0, 1..=127, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin1(bytes),
    };
    if refuse_controls(text.as_bytes()).is_ok() {
        return Ok(text);
    }
    let text = without_colours(&text);
    refuse_controls(text.as_bytes()).map(|()| text.into())
}

/// `text` with blanks for the codes that colour a log in a terminal.
fn without_colours(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let after = part.trim_start_matches(|mark: char| mark.is_ascii_digit() || mark == ';');
        match after.strip_prefix(['m', 'K']) {
            Some(rest) => plain.extend([&" ".repeat(2 + part.len() - rest.len()), rest]),
            None => plain.extend(["\x1b[", part]),
        }
    }
    plain
}

fn utf8_or_latin1(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(Error::invalid("the UTF-16 text is cut short in the middle of a character"));
    };
    char::decode_utf16(pairs.iter().map(|&pair| unit(pair)))
        .collect::<Result<_, _>>()
        .map_err(|_| Error::invalid("this is not text: it begins as UTF-16, but is not"))
}

fn refuse_controls(text: &[u8]) -> fault::Result<()> {
    // DOS ends a file with 0x1a.
    let text = text.strip_suffix(b"\x1a").unwrap_or(text);
    let is_control = |&byte: &u8| byte < b' ' && !(b'\t'..=b'\r').contains(&byte);
    // Without an early exit the scan is vectorised.
    let is_clean = !text.iter().fold(false, |found, byte| found | is_control(byte));
    let Some(at) = (!is_clean).then(|| text.iter().position(is_control)).flatten() else {
        return Ok(());
    };
    let line = 1 + text[..at].iter().filter(|&&byte| byte == b'\n').count();
    let problem =
        format!("this is not text: line {line} has the control character {:#04x}", text[at]);
    Err(invalid(problem).with_line(line).with_span(at..at + 1))
}
