//! Lists that source code spreads over statements: a `switch`, `name[i] = …` rows, `#define` lines.

mod arms;
mod cases;
mod chains;
mod defines;
mod hdl;
mod indexed;
mod language;
mod shape;
mod statements;
mod tokens;

use dat_model::Limit;

use super::arrays;
use super::format::Scanner;
use crate::fault::{Fault, Result, invalid};
use crate::source::{Source, head, quoted, some_of};
pub(crate) use language::Language;
pub(super) use shape::{ArrayShape, note_on_length};
use statements::{Form, Statements};
use tokens::{Code, MAX_BYTES};

/// Where the list is.
pub(super) enum Listed<'a> {
    Statements(Scanner<'a>),
    /// In the array literal of this name.
    Array(&'a str),
    /// In some array, or the text is no source code.
    Elsewhere,
}

/// Finds the list that the user selects, or else the only one. Plain tables and arrays come first,
/// then a run of `#define` lines. Last is a *flawed* table: a `switch` whose arms do more than set
/// constants, which only gives its error.
pub(super) fn select(source: Source<'_>, language: Language) -> Result<Listed<'_>> {
    let options = source.options;
    let top = head(source.text).to_ascii_lowercase();
    let has_mark = ["case", "match", "define", "?"].iter().any(|mark| top.contains(mark));
    // A long text with a single declaration has no indexed rows, and needs no tokens.
    let is_one_array = || {
        let closers = source.text.match_indices(']').map(|(at, _)| &source.text[at + 1..]);
        let mut inner = closers.filter(|after| !after.starts_with(';'));
        top.len() < source.text.len() && inner.nth(1).is_none()
    };
    let is_long = source.text.len() > MAX_BYTES;
    if language.is_hdl() && is_long {
        return Err(Limit::Other { what: "bytes of HDL", max: MAX_BYTES as u64 }.into());
    } else if !language.is_hdl() && (is_long || !(has_mark || top.contains(']') && !is_one_array()))
    {
        return Ok(Listed::Elsewhere);
    }
    let text = if language.is_hdl() { hdl::below_titles(source.text) } else { source.text };
    let code = Code::new(source, text, language)?;
    let (mut all, mut wanted) = (indexed::all(&code), options.select.as_deref());
    if language.is_hdl() {
        let hdl::Tables { cases, arrays } = hdl::tables(&code)?;
        // The arms of a `case` are read as decimal already.
        if language == Language::Verilog
            && options.radix.is_none()
            && (cases.is_empty() || !arrays.is_empty())
        {
            refuse_bare_bits(&code)?;
        }
        match arrays[..] {
            [only] if cases.is_empty() || wanted.is_some() => wanted = Some(only),
            [_, _, ..] => return Err(several(&arrays, &cases)),
            _ => {}
        }
        all.extend(cases);
    } else {
        all.extend(cases::all(&code)?.into_iter().chain(chains::all(&code)));
    }
    if options.select.is_none() && (options.numbers_columns() || options.row.is_some()) {
        all.retain(|one| one.flaw.is_none() && !one.is_like_free_text());
    }
    let (mut plain, mut flawed): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|one| one.flaw.is_none());
    let runs = defines::runs(&code, wanted);
    if plain.is_empty() && flawed.is_empty() && runs.is_empty() {
        return Ok(wanted.map_or(Listed::Elsewhere, Listed::Array));
    }
    let mut arrays = arrays::named(source)?;
    arrays.retain(|array| !plain.iter().chain(&flawed).any(|one| one.overlaps(array.inside)));
    let is_array = wanted.is_some_and(|name| arrays.iter().any(|array| array.is_called(name)));
    let arrays: Vec<&str> = arrays.iter().filter_map(|array| array.name).collect();
    if let Some(name) = wanted {
        if is_array {
            return Ok(Listed::Array(name));
        }
        let choices = choices(&arrays, &plain);
        plain.extend(flawed);
        plain.retain(|one| one.is_called(name));
        if plain.is_empty() {
            plain = runs;
        }
        if plain.is_empty() {
            let problem = invalid(format!("no list is called {}", quoted(name)));
            return Err(problem.offer("select", format!("`select=…` takes {choices}")));
        }
        return only(&[], plain);
    }
    // A single bit that is set here and there is no rival to an array.
    plain.retain(|one| options.transitions || !one.has_one_bit());
    if plain.is_empty() && arrays.is_empty() {
        // Constants that label the arms of a state machine are not in the order of its steps.
        let machine = flawed.iter_mut().find(|one| one.form == Form::NamedArms);
        match machine.and_then(|one| one.flaw.take()) {
            Some(flaw) if runs.is_empty() => return Err(flaw),
            Some(flaw) => return Err(flaw.choose("select", choices(&[], &runs))),
            None => plain = if runs.is_empty() { flawed } else { runs },
        }
    } else if plain.is_empty() && arrays.iter().all(|name| name.to_lowercase().ends_with("pins")) {
        // The numbers of the pins must not stand in for a switch that cannot be read.
        plain = flawed;
    }
    if plain.is_empty() { Ok(Listed::Elsewhere) } else { only(&arrays, plain) }
}

/// Fails on constants such as `0011`, which are written as bits and which Verilog takes for decimal.
fn refuse_bare_bits(code: &Code<'_>) -> Result<()> {
    let is_bare = |three: &&[&str]| {
        matches!(three[0], "=" | "{" | ",")
            && three[1].len() > 1
            && three[1].bytes().all(|digit| matches!(digit, b'0' | b'1'))
            && matches!(three[2], ";" | "," | "}")
    };
    let bare: Vec<&str> = code.tokens.windows(3).filter(is_bare).map(|three| three[1]).collect();
    let is_padded = bare.iter().any(|digits| digits.starts_with('0'));
    let differs = |digits: &&str| is_padded && digits.trim_start_matches('0').len() > 1;
    let Some(digits) = bare.into_iter().find(differs) else { return Ok(()) };
    let hint = "write 'b before it, or pass `radix=10` to check what the code does";
    Err(code.source.reject(digits, "looks binary, but is decimal in Verilog").offer("radix", hint))
}

fn only<'a>(arrays: &[&str], mut all: Vec<Statements<'a>>) -> Result<Listed<'a>> {
    if arrays.len() + all.len() > 1 && all[0].flaw.is_none() {
        return Err(several(arrays, &all));
    }
    all.swap_remove(0).scanner().map(Listed::Statements)
}

fn several(arrays: &[&str], all: &[Statements<'_>]) -> dat_model::Diagnostic {
    let problem = format!("the source code holds {} lists", arrays.len() + all.len());
    invalid(problem).choose("select", choices(arrays, all))
}

/// Each by a name that no other has, or else by its line.
fn choices(arrays: &[&str], all: &[Statements<'_>]) -> String {
    let choice = |one: &Statements<'_>| {
        let is_own = |name: &&&str| {
            !arrays.contains(name) && all.iter().filter(|other| other.is_called(name)).count() == 1
        };
        match one.aliases.iter().find(is_own) {
            Some(name) => quoted(name),
            None => format!("{} ({})", one.line, one.origin),
        }
    };
    some_of((0..arrays.len() + all.len()).map(|at| match arrays.get(at) {
        Some(name) => quoted(name),
        None => choice(&all[at - arrays.len()]),
    }))
}
