//! Telling what a SOURCE is: standard input, a file, an expression or a typed list.

use std::io;
use std::path::Path;

use dat_model::{Diagnostic, Limits, Result};
use dat_reader::ListOptions;

use crate::catalogue::{catalogue, nearest_name};
use crate::source::{Opener, Source};

impl Source {
    /// Opens `-` as standard input, an existing path as a file, and other text as an expression or a typed list.
    pub fn open(text: &str, options: &ListOptions, limits: &Limits) -> Result<Self> {
        Ok(Opener::new(options, limits).open(text)?)
    }

    /// Reads a saved tree, a word list or a design, told by content.
    pub fn from_file(path: &Path, options: &ListOptions, limits: &Limits) -> Result<Self> {
        Ok(Opener::new(options, limits).file(path)?)
    }

    /// The same for a file's content. Verilog or VHDL that is more than a table needs its file.
    pub fn from_bytes(bytes: &[u8], options: &ListOptions, limits: &Limits) -> Result<Self> {
        Ok(Opener::new(options, limits).bytes(bytes)?)
    }
}

impl Opener<'_> {
    pub fn open(&self, text: &str) -> Result<Source, Diagnostic> {
        if text == "-" {
            return self.input().map_err(|error| error.at("standard input"));
        }
        let is_word = text.chars().all(|character| character.is_alphanumeric() || character == '_');
        if Path::new(text).exists() {
            self.file(Path::new(text))
        } else if is_typed_list(text) || self.options.transitions && is_transition_string(text) {
            self.bytes(text.as_bytes())
        } else if is_call(text) || is_word && (text.is_empty() || nearest_name(text).is_some()) {
            self.expression(text)
        } else {
            self.file(Path::new(text))
        }
    }

    fn input(&self) -> Result<Source, Diagnostic> {
        let mut is_expression = false;
        let mut source = self.stream(io::stdin().lock(), |bytes| {
            let trimmed = bytes.trim_ascii();
            let begins_with = |name: &str| {
                trimmed.strip_prefix(name.as_bytes()).is_some_and(|rest| rest.starts_with(b"("))
            };
            is_expression = trimmed.ends_with(b")")
                && catalogue().iter().any(|entry| begins_with(entry.name))
                && !is_printed_list(trimmed);
            match is_expression {
                true => self.expression(&String::from_utf8_lossy(trimmed)),
                false => self.content(Path::new("-"), bytes),
            }
        })?;
        source.files.push(("-".into(), !is_expression && source.is_counter()));
        Ok(source)
    }
}

/// Whether the first call only labels what follows, as in `brgc(2) = (0, 1, 3, 2)`.
fn is_printed_list(text: &[u8]) -> bool {
    let after_call = text.splitn(2, |&byte| byte == b')').nth(1).unwrap_or_default();
    matches!(after_call.trim_ascii_start(), [b'=' | b':', ..])
}

/// Numbers with something between them, and nothing that only a path or a call would have.
fn is_typed_list(text: &str) -> bool {
    let text = text.trim().trim_start_matches(['[', '{', ' ']).trim_end_matches(['.', '…']);
    let is_chain = text.matches('-').count() > 1
        && text.bytes().all(|byte| byte == b'-' || byte.is_ascii_digit());
    text.starts_with(|first: char| first.is_ascii_digit())
        && (text.contains([',', ';', ' ', '\t', '\n']) || is_chain)
        && !text.contains(['/', '\\', '.', '('])
}

/// Digits that run together, each the bit that flips.
fn is_transition_string(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// A parenthesis before anything that only a path would have.
fn is_call(text: &str) -> bool {
    let ends_as_file = Path::new(text)
        .extension()
        .is_some_and(|end| end.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic));
    !ends_as_file
        && text.find(['(', ')', '/', '\\']).is_some_and(|at| text[at..].starts_with(['(', ')']))
}
