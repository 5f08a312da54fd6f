//! Value change dumps (IEEE 1364), read as a stream. Once the words repeat, no more are stored.

mod bits;
mod header;
mod reset_column;
mod runs;
mod signals;
mod tokens;
mod trace;

use std::io::Read;

use dat_model::Limits;

use crate::ListOptions;
use crate::entry::Collected;
use crate::fault::{Fault, Result, invalid};
use crate::keywords::DUMP_LIMITS;
use crate::source::quoted;
use header::Header;
pub(crate) use reset_column::with_reset_column;
use tokens::Tokens;
use trace::Trace;

/// Whether a file that begins with `bytes` is a VCD file.
#[doc(hidden)]
pub fn is_dump(bytes: &[u8]) -> bool {
    let bytes = &bytes[..bytes.len().min(1 << 12)];
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let after_meta =
        bytes.strip_prefix(b"META ").and_then(|rest| rest.splitn(2, |&byte| byte == b'\n').nth(1));
    let first =
        after_meta.unwrap_or(bytes).trim_ascii_start().split(u8::is_ascii_whitespace).next();
    matches!(
        first,
        Some(b"$date" | b"$version" | b"$timescale" | b"$comment" | b"$scope" | b"$var")
    )
}

/// The values that the chosen signals take, and their names.
pub(crate) fn read(
    input: &mut dyn Read,
    options: &ListOptions,
    limits: &Limits,
) -> Result<(Collected, String)> {
    let unfit = [
        (options.row.is_some(), "row=…"),
        (options.sheet.is_some(), "sheet=…"),
        (options.radix.is_some_and(|radix| radix != 2), "radix=…"),
        (options.transitions, "transitions=true"),
        (options.successors, "successors=true"),
        (options.positions, "positions=true"),
        (options.transpose, "transpose=true"),
    ];
    ListOptions::refuse("a VCD file", &unfit)?;
    let tokens = &mut Tokens::new(input, limits);
    let header = Header::read(tokens)?;
    let mut trace = Trace::new(&header, options, limits)?;
    let mut value = Vec::new();
    loop {
        let (token, line) = tokens.next()?;
        let fail = |problem: &str| Err(invalid(problem).on_line(line));
        match token {
            [] => return trace.finish(),
            [b'#', time @ ..] => match parse_time(time) {
                Some(time) => trace.advance(time, line)?,
                None => return fail(&format!("{} is no time", shown(time))),
            },
            [b'b' | b'B' | b'r' | b'R' | b's' | b'S', bits @ ..] => {
                bits.clone_into(&mut value);
                match tokens.next()? {
                    ([], _) => return fail("the VCD file ends in the middle of a change"),
                    (id, line) => trace.set(id, &value, line)?,
                }
            }
            b"$dumpoff" => tokens.until_end().and_then(|_| trace.switch_off())?,
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$end" => {}
            [b'$', keyword @ ..] => {
                let keyword = String::from_utf8_lossy(keyword).into_owned();
                if tells_of_limit(&(keyword + &tokens.until_end()?.concat())) {
                    trace.cut_short();
                }
            }
            [bit, id @ ..] if !id.is_empty() && trace::level(*bit).is_some() => {
                trace.set(id, &[*bit], line)?
            }
            other => return fail(&format!("{} is no change of a value", shown(other))),
        }
    }
}

/// Whether a comment is the one that `$dumplimit` leaves. The standard does not fix its words.
fn tells_of_limit(comment: &str) -> bool {
    let comment = comment.to_lowercase();
    comment.contains("limit") && DUMP_LIMITS.split(' ').any(|of| comment.contains(of))
}

/// Some simulators write a fraction, which is zero.
fn parse_time(text: &[u8]) -> Option<u64> {
    let text = str::from_utf8(text).ok()?;
    text.parse().ok().or_else(|| text.strip_suffix(".0")?.parse().ok())
}

fn shown(token: &[u8]) -> String {
    quoted(&String::from_utf8_lossy(token))
}
