//! What the declaration of an array says of its length and of the way its indices run.

use dat_model::text::counted;

use super::language::Language;
use super::tokens::{Code, MAX_BYTES};
use crate::fault::Result;
use crate::grid::arrays::Array;
use crate::keywords::is_among;
use crate::literal::Literal;
use crate::source::Source;

/// No bound of an array has more tokens.
const MAX_BOUND: usize = 64;
/// No type is named after more others.
const MAX_ALIASES: usize = 8;

#[derive(Clone, Copy, Default)]
pub(crate) struct ArrayShape {
    pub(crate) length: Option<u64>,
    /// Whether the first item has the highest index.
    pub(crate) descends: bool,
    /// Whether the items are joined into one vector, which only its use gives an order.
    pub(crate) is_vector: bool,
}

impl ArrayShape {
    /// What the code before `array` declares of it.
    pub(crate) fn of(source: Source<'_>, language: Language, array: &Array<'_>) -> Result<Self> {
        let start = source.offset(array.inside);
        if start > MAX_BYTES {
            return Ok(Self::default());
        }
        let (before, open) = source.text[..start].split_at(start - 1);
        let code = Code::new(source, before, language)?;
        Ok(declared(&code, open, array.is_nested).unwrap_or_default())
    }
}

/// The shape of the array that the bracket `open` begins, just after all of `code`.
fn declared(code: &Code<'_>, open: &str, is_nested: bool) -> Option<ArrayShape> {
    let mut head = &code.tokens[..];
    for marks in ["' &", "= := <=", "PROGMEM"] {
        // VHDL may name the type again: `rom'(…)`.
        if let [rest @ .., last] = head
            && (is_among(last, marks) || last.ends_with('\''))
        {
            head = rest;
        }
    }
    match (open, head) {
        ("(", _) => vhdl(code, head, MAX_ALIASES),
        ("{", [.., ",", length, ">", _]) => Some(sized(code, &[length])),
        ("{", _) => braced(code, head, is_nested),
        // Rust's `[u8; 8]`.
        (_, [.., ";", length, "]"]) => Some(sized(code, &[length])),
        _ => None,
    }
}

/// C and SystemVerilog.
fn braced(code: &Code<'_>, head: &[&str], is_nested: bool) -> Option<ArrayShape> {
    let (rest, mut bounds) = last_groups(head, "[", "]");
    if bounds.is_empty() {
        let (name, before) = rest.split_last()?;
        let (before, packed) = last_groups(before, "[", "]");
        // The bounds stand where the array or its type was declared, or before its name.
        let earlier = |name: &&str| {
            let at = before.windows(2).position(|pair| pair == [name, "["])?;
            Some(vec![group_at(code, at + 1)?])
        };
        bounds = match packed[..] {
            [] => earlier(name).or_else(|| earlier(before.last()?))?,
            [bits] => {
                let is_vector = bracketed(code, bits).descends;
                return Some(ArrayShape { is_vector, ..ArrayShape::default() });
            }
            [first, ..] => vec![first],
        };
    }
    let mut shape = bracketed(code, bounds[0]);
    for inner in bounds[1..].iter().filter(|_| !is_nested) {
        let both = shape.length.zip(bracketed(code, inner).length);
        shape.length = both.and_then(|(outer, inner)| outer.checked_mul(inner));
    }
    Some(shape)
}

/// `head` ends in a range, or in the name of something that was declared with one.
fn vhdl(code: &Code<'_>, head: &[&str], aliases: usize) -> Option<ArrayShape> {
    let (rest, ranges) = last_groups(head, "(", ")");
    if let Some(shape) = ranges.first().and_then(|range| vhdl_range(code, range)) {
        return Some(shape);
    }
    let (name, before) = rest.split_last()?;
    let at = before
        .windows(2)
        .rposition(|pair| pair[0].eq_ignore_ascii_case(name) && is_among(pair[1], "is :"))?;
    let end = if code.at(at + 3) == "(" { code.closer(at + 3, MAX_BOUND)? } else { at + 2 };
    vhdl(code, code.tokens.get(..=end)?, aliases.checked_sub(1)?)
}

pub(super) fn vhdl_range(code: &Code<'_>, tokens: &[&str]) -> Option<ArrayShape> {
    let first = tokens.split(|&token| token == ",").next()?;
    let range = first.rsplit(|token| is_among(token, "range")).next()?;
    let at = range.iter().position(|token| is_among(token, "to downto"))?;
    let length = between(number(code, &range[..at]), number(code, &range[at + 1..]));
    Some(ArrayShape { length, descends: is_among(range[at], "downto"), is_vector: false })
}

/// The shape of `[8]`, `[0:7]` or `[N-1:0]`.
pub(super) fn bracketed(code: &Code<'_>, tokens: &[&str]) -> ArrayShape {
    let Some(at) = tokens.iter().position(|&token| token == ":") else {
        return sized(code, tokens);
    };
    let (left, right) = (number(code, &tokens[..at]), number(code, &tokens[at + 1..]));
    let descends = right.is_some_and(|right| left.map_or(right <= 1, |left| left > right));
    ArrayShape { length: between(left, right), descends, is_vector: false }
}

fn sized(code: &Code<'_>, length: &[&str]) -> ArrayShape {
    ArrayShape { length: number(code, length), ..ArrayShape::default() }
}

fn between(left: Option<u64>, right: Option<u64>) -> Option<u64> {
    left?.abs_diff(right?).checked_add(1)
}

/// The value of a bound, if it is as plain as `8`, `N`, `N - 1` or `1 << N`.
pub(super) fn number(code: &Code<'_>, tokens: &[&str]) -> Option<u64> {
    let one = |token: &str| {
        let literal = Literal::of(code.resolved(token));
        u64::from_str_radix(literal.digits, literal.radix.unwrap_or(10)).ok()
    };
    match *tokens {
        [only] => one(only),
        [left, "-", right] => one(left)?.checked_sub(one(right)?),
        ["1", "<", "<", power] | ["2", "*", "*", power] => {
            1u64.checked_shl(one(power)?.try_into().ok()?)
        }
        _ => None,
    }
}

/// What is inside the bracket that opens at `at`.
fn group_at<'c, 'a>(code: &'c Code<'a>, at: usize) -> Option<&'c [&'a str]> {
    code.tokens.get(at + 1..code.closer(at, MAX_BOUND)?)
}

/// The tokens before the brackets in which `tokens` end, and the inside of each of those.
fn last_groups<'t, 'a>(
    mut tokens: &'t [&'a str],
    open: &str,
    close: &str,
) -> (&'t [&'a str], Vec<&'t [&'a str]>) {
    let mut groups = Vec::new();
    while tokens.last() == Some(&close) {
        let mut depth = 0;
        let opens = |&token: &&str| {
            depth += i64::from(token == close) - i64::from(token == open);
            depth == 0
        };
        let Some(at) = tokens.iter().rposition(opens) else { break };
        groups.push(&tokens[at + 1..tokens.len() - 1]);
        tokens = &tokens[..at];
    }
    groups.reverse();
    (tokens, groups)
}

pub(crate) fn note_on_length(origin: &str, declared: u64, given: usize) -> Option<String> {
    let rest = if declared > given as u64 { ": the rest were not read as words" } else { "" };
    (declared != given as u64).then(|| {
        format!("{origin} is declared with {} and given {given}{rest}", counted(declared, "item"))
    })
}
