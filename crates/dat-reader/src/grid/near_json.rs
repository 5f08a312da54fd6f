//! JSON as people and other languages write it, respelled as plain JSON on the same lines.

use serde::de::IgnoredAny;

use crate::fault::{Fault, Result, invalid};
use crate::lexer::Syntax;
use crate::literal::is_digits;
use crate::source::{Source, head};

const JSON: Syntax = Syntax {
    line_comments: &["//", "#"],
    block_comment: ["/*", "*/"],
    quotes: b"\"'",
    operators: &[],
    is_in_word: |mark| !mark.is_whitespace() && !"[]{}(),:;".contains(mark),
    takes_sign: |_| true,
};

/// The line on which `text`, which begins like JSON, is not, and why. `None` if it is, or begins otherwise.
pub(crate) fn fault(text: &str) -> Option<(usize, String)> {
    let values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    let error =
        values.filter(|_| text.trim_start().starts_with(['[', '{'])).find_map(Result::err)?;
    let message = error.to_string();
    let problem = message.rsplit_once(" at line").map_or(&*message, |(problem, _)| problem);
    Some((error.line().max(1), problem.to_owned()))
}

/// The text with whole numbers and strings written out and, if it has objects, its slips mended.
///
/// `None` if there is nothing to change, or the text is better read as source code.
pub(crate) fn mended(source: Source<'_>) -> Result<Option<(String, Option<String>)>> {
    let text = source.text;
    let has_objects = begins_with_object(head(text));
    let is_plain =
        || !text.contains('\\') && memchr::memchr3(b'e', b'E', b'.', text.as_bytes()).is_none();
    if !has_objects && (!text.trim_start().starts_with('[') || is_plain()) {
        return Ok(None);
    }
    let mut mender = Mender { source, out: String::new(), copied: 0, first_slip: None };
    mender.run()?;
    let Mender { mut out, copied, first_slip, .. } = mender;
    if copied > 0 {
        out.push_str(&text[copied..]);
    }
    match fault(if copied > 0 { &out } else { text }) {
        // Free text cannot tell the objects apart, but it can find an array.
        Some((line, problem)) if has_objects && text.matches('{').nth(1).is_some() => {
            Err(invalid(format!("this is not valid JSON: {problem}")).on_line(line))
        }
        None if copied > 0 && (has_objects || first_slip.is_none()) => {
            let line = first_slip.map(|slip| source.line(slip));
            let note = line.map(|line| format!("read as JSON, though line {line} is not quite"));
            Ok(Some((out, note)))
        }
        _ => Ok(None),
    }
}

fn begins_with_object(text: &str) -> bool {
    let mut tokens = JSON.tokens(text).skip_while(|&token| token == "[");
    tokens.next() == Some("{")
        && tokens
            .next()
            .is_some_and(|key| key.starts_with(|c: char| c.is_alphabetic() || "\"'_".contains(c)))
        && tokens.next() == Some(":")
}

struct Mender<'a> {
    source: Source<'a>,
    out: String,
    /// How much of the text `out` stands for.
    copied: usize,
    first_slip: Option<&'a str>,
}

impl<'a> Mender<'a> {
    fn run(&mut self) -> Result<()> {
        let (mut tokens, mut meter) = (JSON.lex(self.source.text), self.source.meter());
        let (mut depth, mut value_end) = (0usize, None::<&str>);
        while let Some(token) = tokens.next() {
            meter.spend(token.len() as u64 + 8)?;
            if JSON.is_comment(token) {
                self.mend(token, &token.replace(|c| c != '\n' && c != '\r', " "));
                continue;
            }
            let next = || tokens.clone().find(|token| !JSON.is_comment(token));
            let begins_value = !matches!(token, "]" | "}" | ")" | "," | ":" | ";");
            if depth > 0
                && begins_value
                && value_end.is_some_and(|end| self.lacks_comma(end, token))
            {
                self.mend(&token[..0], ",");
            }
            match token {
                "(" => self.mend(token, "["),
                ")" => self.mend(token, "]"),
                "," if depth == 0 || matches!(next(), Some("]" | "}" | ")")) => {
                    self.mend(token, " ")
                }
                ";" if depth == 0 => self.mend(token, " "),
                "[" | "]" | "{" | "}" | "," | ":" | ";" => {}
                _ => self.value(token, || next() == Some(":")),
            }
            let opens = matches!(token, "[" | "{" | "(");
            depth = (depth + usize::from(opens))
                .saturating_sub(matches!(token, "]" | "}" | ")").into());
            value_end = (!opens && !matches!(token, "," | ":")).then_some(token);
        }
        Ok(())
    }

    /// Within a line, two bare values may be one that is mistyped.
    fn lacks_comma(&self, previous: &str, token: &str) -> bool {
        let between = self.source.span(previous, &token[..0]);
        matches!(previous, "]" | "}") || between.contains('\n')
    }

    fn value(&mut self, token: &'a str, is_key: impl Fn() -> bool) {
        if token.starts_with('"') {
            if let Some(plain) = token.contains('\\').then(|| unescaped(token)).flatten() {
                self.replace(token, &plain);
            }
        } else if let Some(inside) =
            token.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''))
        {
            self.mend(token, &format!("\"{}\"", inside.replace(['"', '\\'], " ")));
        } else if is_key() || serde_json::from_str::<IgnoredAny>(token).is_err() {
            self.mend(token, &format!("\"{token}\""));
        } else if let Some(number) = written_out(token) {
            self.replace(token, &number);
        }
    }

    fn mend(&mut self, token: &'a str, with: &str) {
        self.first_slip.get_or_insert(token);
        self.replace(token, with);
    }

    /// Blanks keep what follows in its place, where they can.
    fn replace(&mut self, token: &str, with: &str) {
        let at = self.source.offset(token);
        self.out.extend([&self.source.text[self.copied..at], with]);
        self.out.extend(std::iter::repeat_n(' ', token.len().saturating_sub(with.len())));
        self.copied = at + token.len();
    }
}

/// A string without escapes. What would need one becomes a blank.
fn unescaped(string: &str) -> Option<String> {
    let plain = serde_json::from_str::<String>(string).ok()?;
    Some(format!("\"{}\"", plain.replace(|c: char| c.is_control() || "\"\\".contains(c), " ")))
}

/// The digits of a whole number that has a fraction or an exponent. `1e3` must not pass for
/// hexadecimal, so one that may have been rounded gets a sign there, which makes it no word.
fn written_out(number: &str) -> Option<String> {
    if is_digits(number) || !number.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exact = || {
        let digits = format!("{whole}{fraction}");
        let kept = digits.trim_end_matches('0');
        if kept.is_empty() {
            return Some(0);
        }
        let zeros =
            exponent.parse::<i64>().ok()?.checked_add(whole.len() as i64 - kept.len() as i64)?;
        let value =
            kept.parse::<u64>().ok()?.checked_mul(10u64.checked_pow(zeros.try_into().ok()?)?);
        value.filter(|&value| value < 1 << f64::MANTISSA_DIGITS)
    };
    let is_like_hex = is_digits(exponent) && mantissa.len() < number.len();
    exact()
        .map(|value| value.to_string())
        .or_else(|| is_like_hex.then(|| format!("{mantissa}e+{exponent}")))
}
