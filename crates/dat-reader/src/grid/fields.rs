//! The labelled values in one line of a log.

use crate::literal::{Kind, Literal, Unknown, is_digits, is_placeholder};
use crate::source::offset;

/// No label is longer.
const MAX_LABEL: usize = 200;

pub(super) struct Field<'a> {
    /// The words before the `=` or `:`.
    pub(super) label: &'a str,
    /// The sign itself if no value follows it.
    pub(super) value: &'a str,
}

impl Field<'_> {
    pub(super) fn may_be_word(&self) -> bool {
        may_be_word(self.value)
    }

    /// Whether `cell` of `line` is part of this field, or glosses it as in `g=011 (3)`.
    pub(super) fn covers(&self, line: &str, cell: &str) -> bool {
        let offset = |part: &str| offset(line, part);
        let (at, end) = (offset(cell), offset(self.value) + self.value.len());
        at >= offset(self.label) && (at < end || line[end..at].trim() == "(")
    }
}

fn may_be_word(value: &str) -> bool {
    Kind::of(value).may_be_numeric() || Unknown::of(value).is_some()
}

/// The fields of `line`, from left to right.
pub(super) fn fields(line: &str) -> impl Iterator<Item = Field<'_>> {
    // A label begins at `start` or later, and its sign is at `next` or later.
    let (mut start, mut next) = (0, 0);
    std::iter::from_fn(move || {
        loop {
            let at = next + memchr::memchr2(b'=', b':', &line.as_bytes()[next..])?;
            let sign = &line[at..line.len() - line[at..].trim_start_matches([':', '=', '>']).len()];
            next = at + sign.len();
            let before =
                &line[start.max(line.ceil_char_boundary(at.saturating_sub(MAX_LABEL)))..at];
            let Some(label) = label_at_end(before).filter(|_| !matches!(sign, "::" | "==")) else {
                continue;
            };
            start = next;
            let (value, after) = value_at_start(&line[next..]);
            let is_next_label = after.trim_start().starts_with([':', '='])
                && !value.starts_with(|first: char| first.is_ascii_digit());
            if value.is_empty() || is_next_label {
                if sign == "=" {
                    return Some(Field { label, value: sign });
                }
                continue;
            }
            let ends_field =
                after.trim_start().chars().next().is_none_or(|end| ",;|".contains(end));
            // After a colon a sentence may begin, as in `Note: Gray code = 011`.
            if sign != ":" || ends_field || may_be_word(value) || is_placeholder(value) {
                next = line.len() - after.len();
                start = next;
                return Some(Field { label, value });
            }
        }
    })
}

/// `ptr`, `Gray code`, `Hall 1` or `q[3:0]`.
fn label_at_end(text: &str) -> Option<&str> {
    let text = text.trim_end().trim_end_matches(['"', '\'']);
    let stem = match text.strip_suffix([']', ')']) {
        Some(inside) => inside[..inside.rfind(['[', '('])?].trim_end(),
        None => text,
    };
    let is_in_label = |c: char| c.is_alphanumeric() || " _./$+".contains(c);
    let mut label = &text[stem.trim_end_matches(is_in_label).len()..];
    let mut words = &label[..label.len() - (text.len() - stem.len())];
    // A wide gap or a number ends what came before, as in `10 ns  ptr`.
    let after_gap = words.rfind("  ").map_or(0, |at| at + 2);
    let mut numbers = words.match_indices(' ').map(|(at, _)| at + 1).filter(|&at| {
        let before = words[..at - 1].rsplit(' ').next().unwrap_or_default();
        !before.starts_with(|first: char| first.is_alphabetic() || first == '_')
    });
    let from = numbers.next_back().unwrap_or(0).max(after_gap);
    (label, words) = (&label[from..], &words[from..]);
    let label = label.trim_start_matches(['.', '/', '$', '+']);
    (!words.is_empty() && label.starts_with(|first: char| first.is_alphabetic() || first == '_'))
        .then_some(label)
}

/// The value at the start of `text`, and the text after it. Its bits may stand apart.
fn value_at_start(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    if let Some(inside) = text.strip_prefix(['[', '{', '(']) {
        let end = inside.find([']', '}', ')', '=', ':']).unwrap_or(inside.len());
        return (inside[..end].trim(), inside[end..].trim_start_matches([']', '}', ')']));
    }
    let token = |from: usize| {
        let rest = &text[from..];
        rest.split(|c: char| c.is_whitespace() || ",;|)]}:=(".contains(c)).next().unwrap_or(rest)
    };
    let first = token(0);
    let mut end = first.len();
    let is_bits =
        |part: &str| part.len() == first.len() && is_digits(part) && Literal::of(part).is_binary();
    while is_bits(first) {
        let from = text.len() - text[end..].trim_start_matches([' ', ',']).len();
        let part = token(from);
        let is_label = text[from + part.len()..].starts_with([':', '=']);
        if is_label || !(is_bits(part) || end > first.len() && is_digits(part)) {
            break;
        }
        end = from + part.len();
    }
    text.split_at(end)
}
