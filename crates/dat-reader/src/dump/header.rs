//! The declarations of a VCD file.

use super::tokens::Tokens;
use crate::fault::{Fault, Result, invalid};
use crate::keywords::{NO_BITS, is_among};
use crate::source::quoted;

pub(super) struct Variable {
    /// Its scope, counted in [`Header::scopes`].
    pub(super) scope: Option<usize>,
    pub(super) name: String,
    pub(super) indices: Indices,
    pub(super) id: Vec<u8>,
    pub(super) width: usize,
    pub(super) is_parameter: bool,
}

/// Which bits of its name a variable has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Indices {
    None,
    /// From the left index to the right.
    Range(i64, i64),
    /// One bit. `is_apart` is true of `g [2]`, and false of `g[2]`.
    Bit {
        index: i64,
        is_apart: bool,
    },
}

impl Variable {
    /// The indices of its left and its right bit.
    pub(super) fn range(&self) -> (i64, i64) {
        match self.indices {
            Indices::None => (i64::try_from(self.width - 1).unwrap_or(i64::MAX), 0),
            Indices::Range(left, right) => (left, right),
            Indices::Bit { index, .. } => (index, index),
        }
    }

    /// Its lowest and its highest index.
    pub(super) fn span(&self) -> (i64, i64) {
        let (left, right) = self.range();
        (left.min(right), left.max(right))
    }

    /// Whether it is one bit, and no part of a vector.
    pub(super) fn is_scalar(&self) -> bool {
        self.width == 1 && !matches!(self.indices, Indices::Bit { .. })
    }
}

#[derive(Default)]
pub(super) struct Header {
    /// Each scope's parent and name.
    scopes: Vec<(Option<usize>, String)>,
    /// Those that have bits.
    pub(super) variables: Vec<Variable>,
    /// What one unit of time is, such as `10ns`.
    timescale: String,
}

impl Header {
    pub(super) fn read(tokens: &mut Tokens<'_>) -> Result<Self> {
        let (mut header, mut scope) = (Self::default(), None);
        loop {
            let (keyword, line) = tokens.next()?;
            let keyword =
                String::from_utf8_lossy(keyword).trim_start_matches('\u{feff}').to_owned();
            let fail = |problem: &str| Err(invalid(problem).on_line(line));
            match &*keyword {
                "" => return fail("the VCD file ends before $enddefinitions"),
                // sigrok begins with a line `META samplerate: 1000`.
                _ if line == 1 && !keyword.starts_with('$') => continue,
                _ if !keyword.starts_with('$') => {
                    return fail(&format!("{} is no VCD declaration", quoted(&keyword)));
                }
                _ => {}
            }
            match (&*keyword, &tokens.until_end()?[..]) {
                ("$enddefinitions", _) => return Ok(header),
                ("$timescale", words) => header.timescale = words.concat(),
                ("$scope", [_, name @ ..]) => {
                    header.scopes.push((scope, name.join(" ")));
                    scope = Some(header.scopes.len() - 1);
                }
                ("$upscope", _) => scope = scope.and_then(|scope| header.scopes[scope].0),
                ("$var", [kind, ..]) if is_among(kind, NO_BITS) => {}
                ("$var", [kind, width, id, name @ ..])
                    if let (Ok(width), [_, ..]) = (width.parse(), name) =>
                {
                    let (name, indices) = reference(&name.join(" "), width);
                    let (id, is_parameter) = (id.clone().into_bytes(), kind == "parameter");
                    let variable = Variable { scope, name, indices, id, width, is_parameter };
                    header.variables.extend((width > 0).then_some(variable));
                }
                ("$var", _) => return fail("a $var has a type, a width, an identifier and a name"),
                _ => {}
            }
        }
    }

    /// The name of `variable` after those of its scopes.
    pub(super) fn path(&self, variable: &Variable) -> String {
        let scopes = std::iter::successors(variable.scope, |&scope| self.scopes[scope].0);
        let mut names: Vec<&str> = scopes.take(256).map(|scope| &*self.scopes[scope].1).collect();
        names.reverse();
        names.push(&variable.name);
        names.join(".")
    }

    /// A time as the file writes it, and in its unit.
    pub(super) fn time(&self, time: u64) -> String {
        let unit = self.timescale.trim_start_matches(|digit: char| digit.is_ascii_digit());
        match self.timescale[..self.timescale.len() - unit.len()].parse::<u64>() {
            Ok(factor) => format!("#{time} ({} {unit})", u128::from(time) * u128::from(factor)),
            Err(_) => format!("#{time}"),
        }
    }
}

/// The name and the indices in `ptr [2:0]` or `ptr[2]`. In `memory[2]` of 8 bits all is name.
fn reference(text: &str, width: usize) -> (String, Indices) {
    let text = text.trim_start_matches('\\');
    let Some((name, (left, right))) = split_range(text) else {
        return (text.to_owned(), Indices::None);
    };
    let indices = match text[name.len()..].contains(':') {
        true if left.abs_diff(right) == (width as u64).wrapping_sub(1) => {
            Indices::Range(left, right)
        }
        true => Indices::None,
        false if width == 1 => Indices::Bit { index: left, is_apart: name.ends_with(' ') },
        false => return (text.to_owned(), Indices::None),
    };
    (name.trim_end().to_owned(), indices)
}

/// What stands before a closing `[left:right]` or `[index]`, and those indices.
pub(super) fn split_range(text: &str) -> Option<(&str, (i64, i64))> {
    let (name, range) = text.strip_suffix(']')?.rsplit_once('[')?;
    let (left, right) = range.split_once(':').unwrap_or((range, range));
    Some((name, (left.trim().parse().ok()?, right.trim().parse().ok()?)))
}
