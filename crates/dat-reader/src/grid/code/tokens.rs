//! The tokens of C, Rust, Python, Verilog and VHDL, as far as they are alike, and their constants.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::language::Language;
use crate::fault::Result;
use crate::keywords::{CONSTANTS, is_among};
use crate::literal::{Kind, Literal, Unknown};
use crate::source::{LineCursor, Source};

/// The tokens of a longer text would outweigh it many times, and nobody writes one by hand.
pub(super) const MAX_BYTES: usize = 1 << 26;
/// A `#define` with more tokens is a macro.
const MAX_DEFINE: usize = 64;

pub(super) struct Code<'a> {
    pub(super) source: Source<'a>,
    pub(super) language: Language,
    pub(super) tokens: Vec<&'a str>,
    /// The name and value of each `#define` that has one.
    pub(super) defines: Vec<(&'a str, &'a str)>,
    /// The number of each named constant. `None` if it has several.
    pub(super) constants: FxHashMap<&'a str, Option<&'a str>>,
    lines: RefCell<LineCursor<'a>>,
}

impl<'a> Code<'a> {
    /// The code in `text`, which is a part of the `source`.
    pub(super) fn new(source: Source<'a>, text: &'a str, language: Language) -> Result<Self> {
        let (mut tokens, mut meter) = (Vec::new(), source.meter());
        for token in language.syntax().tokens(text) {
            meter.spend(token.len() as u64 + 16)?;
            tokens.push(token);
        }
        let (constants, lines) = (FxHashMap::default(), RefCell::new(source.cursor()));
        let mut code = Self { source, language, tokens, defines: Vec::new(), constants, lines };
        code.defines = code.find_defines();
        let defines = code.defines.iter().copied().filter(|(_, value)| is_value(value));
        for (name, value) in defines.chain(code.declarations()) {
            code.constants.entry(name).and_modify(|known| *known = None).or_insert(Some(value));
        }
        Ok(code)
    }

    /// The token at `at`, or an empty one.
    pub(super) fn at(&self, at: usize) -> &'a str {
        self.tokens.get(at).copied().unwrap_or(&self.source.text[self.source.text.len()..])
    }

    /// What two spellings of one name have in common.
    pub(super) fn key(&self, name: &str) -> String {
        if self.language == Language::Vhdl { name.to_ascii_lowercase() } else { name.to_owned() }
    }

    pub(super) fn line(&self, token: &str) -> usize {
        self.lines.borrow_mut().line(token)
    }

    /// Whether no token follows the one at `at` on its line.
    pub(super) fn ends_line(&self, at: usize) -> bool {
        at + 1 >= self.tokens.len() || self.source.lines_between(self.at(at), self.at(at + 1)) > 0
    }

    /// Where the bracket that opens at `at` closes, if that is within `reach` tokens.
    pub(super) fn closer(&self, at: usize, reach: usize) -> Option<usize> {
        let tokens = within(self.tokens.get(at..)?, reach);
        Some(at + closer(tokens)).filter(|&close| close < at + tokens.len())
    }

    /// The number that `token` names, or else itself.
    pub(super) fn resolved<'t>(&self, token: &'t str) -> &'t str
    where
        'a: 't,
    {
        self.constants.get(token.trim_start_matches('`')).copied().flatten().unwrap_or(token)
    }

    /// The values in an expression: one, the items of a bracket, or else its whole text.
    pub(super) fn values(&self, tokens: &[&'a str]) -> Vec<&'a str> {
        match tokens {
            [] => Vec::new(),
            [value] => vec![self.resolved(value)],
            ["(" | "[" | "{", items @ .., ")" | "]" | "}"]
                if !items.is_empty()
                    && items.iter().skip(1).step_by(2).all(|&mark| mark == ",") =>
            {
                items.iter().step_by(2).map(|item| self.resolved(item)).collect()
            }
            _ => vec![self.source.whole(tokens)],
        }
    }

    fn find_defines(&self) -> Vec<(&'a str, &'a str)> {
        let define = |at: usize| {
            let last = (at + 1..at + MAX_DEFINE).find(|&last| self.ends_line(last))?;
            let value = match self.tokens.get(at + 2..=last)? {
                [] => return None,
                ["(", value, ")"] => *value,
                ["{", items @ .., "}"] if !items.is_empty() => self.source.whole(items),
                all => self.source.whole(all),
            };
            Some((self.at(at + 1), value))
        };
        let starts =
            (0..self.tokens.len()).filter(|&at| matches!(self.at(at), "#define" | "`define"));
        starts.filter_map(define).collect()
    }

    /// The name and number in `localparam A = 1, B = 2;`, `const A: u8 = 1;` and their like.
    fn declarations(&self) -> Vec<(&'a str, &'a str)> {
        let (mut found, mut is_constant, mut typed) = (Vec::new(), false, None);
        for (at, &token) in self.tokens.iter().enumerate() {
            let before = self.at(at.wrapping_sub(1));
            match token {
                ";" => (is_constant, typed) = (false, None),
                ":" if is_name(before) => typed = Some(before),
                "]" | "," => typed = None,
                "=" | ":=" if is_constant && is_value(self.at(at + 1)) => {
                    let is_whole = matches!(self.at(at + 2), "," | ";" | "}" | ")" | "");
                    found.extend(is_whole.then(|| (typed.unwrap_or(before), self.at(at + 1))));
                }
                _ => is_constant |= is_name(token) && is_among(token, CONSTANTS),
            }
        }
        found
    }
}

/// The first `reach` of `tokens`. A search for a bracket that never closes must end somewhere.
pub(super) fn within<'t, 'a>(tokens: &'t [&'a str], reach: usize) -> &'t [&'a str] {
    &tokens[..reach.min(tokens.len())]
}

/// How many of `tokens` stand before the first, outside all brackets, at which `ends` is true.
/// A bracket that closes is outside.
pub(super) fn length_until(tokens: &[&str], ends: impl Fn(usize) -> bool) -> usize {
    let mut depth = 0usize;
    let is_end = |&at: &usize| {
        match tokens[at] {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && ends(at)
    };
    (0..tokens.len()).find(is_end).unwrap_or(tokens.len())
}

/// Where the bracket that `tokens` begin with closes. It is 0 if they begin with none.
pub(super) fn closer(tokens: &[&str]) -> usize {
    length_until(tokens, |_| true)
}

/// Whether `token` is a number, or what a simulator has in place of one.
pub(super) fn is_value(token: &str) -> bool {
    let is_arduino =
        token.strip_prefix('B').is_some_and(|bits| bits.len() > 1 && Literal::of(bits).is_binary());
    let is_unknown = token.contains(['\'', '"']) && Unknown::of(token).is_some();
    matches!(Kind::of(token.trim_start_matches('-')), Kind::Number | Kind::Bits)
        || is_arduino
        || is_unknown
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphabetic() || first == '_' || first == '`')
}
