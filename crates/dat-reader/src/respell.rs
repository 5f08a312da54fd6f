//! Spellings that only the whole file gives away. Each is replaced by a plain one of the same length,
//! so that every cell keeps its place.

use std::borrow::Cow;

use dat_model::{Limits, Meter};

use crate::cells::cells;
use crate::fault::Result;
use crate::keywords::{self, is_among};
use crate::literal::{Kind, Literal, Unknown, is_digits};
use crate::source::{head, lines, offset};

const DOTS: [char; 4] = ['.', '…', '⋮', '⋯'];
const DASHES: [char; 3] = ['-', '–', '—'];

/// Whether a text has the spelling.
type Applies = fn(&str) -> bool;
/// Changes one line in place.
type Respell = fn(&str, &mut [u8]);

/// `text` in plain spelling, with a note on each change.
pub(crate) fn plain<'t>(text: &'t str, limits: &Limits) -> Result<(Cow<'t, str>, Vec<String>)> {
    let all: [(Applies, Respell, Option<&str>); 4] = [
        (is_transcript, unmark, Some("every row begins like a comment, so none was taken for one")),
        (has_levels, write_levels, Some("took L for 0 and H for 1")),
        (has_chains, part_chains, None),
        (has_reports, write_signs, None),
    ];
    let (mut text, mut notes, mut meter) = (Cow::Borrowed(text), Vec::new(), Meter::new(limits));
    for (applies, respell, note) in all {
        if applies(&text) {
            let mut bytes = text.as_bytes().to_vec();
            for line in lines(&text) {
                meter.spend(line.len() as u64)?;
                respell(line, &mut bytes[offset(&text, line)..][..line.len()]);
            }
            text = String::from_utf8(bytes).expect("whole characters were replaced").into();
            notes.extend(note.map(str::to_owned));
        }
    }
    Ok((text, notes))
}

/// The dots that end `text`, if they say that its list goes on.
pub(crate) fn closing_dots(text: &str) -> Option<&str> {
    let before = text.trim_end_matches(|mark: char| {
        DOTS.contains(&mark) || mark.is_whitespace() || ",;|])}`\"\x1a".contains(mark)
    });
    let tail = &text[before.len()..];
    let dots =
        Some(tail.trim_matches(|mark| !DOTS.contains(&mark))).filter(|dots| !dots.is_empty())?;
    // The dots may not end a sentence or a comment, nor be the zeros of a word.
    let line = text[..offset(text, dots) + dots.len()].rsplit(['\n', '\r']).next()?;
    let is_marks = |cell: &&str| !cell.contains(char::is_alphanumeric);
    let last = cells(line).filter(|cell| !is_marks(cell)).last();
    let follows_word =
        last.is_none_or(|last| Kind::of(last.trim_end_matches(DOTS)).may_be_numeric());
    let is_dotted = |cell: &str| {
        let is_mixed = cell.contains('.') && cell.contains('1') && cell != "1.";
        cell == "." || is_mixed && cell.bytes().all(|mark| b".1".contains(&mark))
    };
    let is_ellipsis = dots.matches('.').count() > 1 || dots.contains(['…', '⋮', '⋯']);
    (is_ellipsis
        && follows_word
        && cells(line).last()?.contains(DOTS)
        && !cells(head(before)).any(is_dotted))
    .then_some(dots)
}

/// `text` with blanks for the `dots` in it.
pub(crate) fn without(text: &str, dots: &str) -> String {
    let blank = |mark: char| {
        if DOTS.contains(&mark) { " ".repeat(mark.len_utf8()) } else { mark.into() }
    };
    let (before, rest) = text.split_at(offset(text, dots));
    before.to_owned() + &rest.chars().map(blank).collect::<String>()
}

fn numbers(text: &str) -> usize {
    cells(text).filter(|cell| Kind::of(cell).is_numeric()).count()
}

/// What follows the `# ` that a simulator puts before each line that it prints.
fn after_mark(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let is_apart =
        |rest: &&str| rest.starts_with(|next: char| next.is_whitespace() || next.is_ascii_digit());
    line.strip_prefix('#').filter(is_apart).or_else(|| line.strip_prefix("//"))
}

/// Whether `line` is one that the user typed at the simulator's prompt.
fn is_command(line: &str) -> bool {
    line.split([' ', '>']).next().is_some_and(|first| is_among(first, keywords::SIMULATOR_COMMANDS))
}

/// Whether the list itself is behind such marks: hardly a number stands anywhere else.
fn is_transcript(text: &str) -> bool {
    let (mut rows, mut outside) = (0, 0);
    for line in lines(text).filter(|line| !is_command(line)) {
        match after_mark(line) {
            Some(rest) => rows += usize::from(rows < 8 && numbers(rest) > 0),
            None if cells(line).next().is_some_and(|first| Kind::of(first) == Kind::Number) => {
                return false;
            }
            None => outside += numbers(head(line)),
        }
        if outside > 2 {
            return false;
        }
    }
    rows >= if outside == 0 { 2 } else { 4 }
}

fn unmark(line: &str, bytes: &mut [u8]) {
    match after_mark(line) {
        Some(rest) => bytes[..offset(line, rest)].fill(b' '),
        None if is_command(line) => bytes[0] = b'#',
        None => {}
    }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|mark: char| !mark.is_alphanumeric() && mark != '_').filter(|word| !word.is_empty())
}

/// The words of `line` that are levels: `L`, `HHL`, `low`, `HI`.
fn levels(line: &str) -> impl Iterator<Item = &str> {
    // Among A to G, an H is a name.
    let is_other_letter =
        |word: &&str| matches!(word.as_bytes(), [b'A'..=b'G' | b'I'..=b'K' | b'M'..=b'W']);
    let has_letters = words(line).filter(is_other_letter).nth(2).is_some();
    words(line).filter(move |word| {
        let is_label = line[offset(line, word) + word.len()..].trim_start().starts_with([':', '=']);
        !is_label
            && (word.bytes().all(|level| b"LH".contains(&level)) && !has_letters
                || is_among(word, keywords::LEVELS))
    })
}

fn has_levels(text: &str) -> bool {
    let head = head(text);
    if !head.contains(['H', 'h']) {
        return false;
    }
    // These two are bits in any file.
    let all = lines(head).flat_map(levels).filter(|word| !matches!(*word, "LOW" | "HIGH"));
    let (mut low, mut high) = (0, 0);
    for word in all {
        let is_name = is_among(word, keywords::LEVELS);
        for level in word.bytes().take(if is_name { 1 } else { usize::MAX }) {
            *(if level.eq_ignore_ascii_case(&b'L') { &mut low } else { &mut high }) += 1;
        }
    }
    low.min(high) > 2
}

fn write_levels(line: &str, bytes: &mut [u8]) {
    for word in levels(line) {
        let bytes = &mut bytes[offset(line, word)..][..word.len()];
        if is_among(word, keywords::LEVELS) {
            bytes[1..].fill(b' ');
        }
        for level in bytes.iter_mut().filter(|level| **level != b' ') {
            *level = if level.eq_ignore_ascii_case(&b'L') { b'0' } else { b'1' };
        }
    }
}

/// The runs of numbers with dashes between them in `line`, as in `2-3-1`, and how long each is.
fn chains(line: &str) -> impl Iterator<Item = (&str, usize)> {
    let is_in_run = |mark: char| mark.is_ascii_digit() || mark == ' ' || DASHES.contains(&mark);
    line.split(move |mark| !is_in_run(mark)).filter_map(|run| {
        let parts: Vec<&str> = run.trim().trim_end_matches(DASHES).split(DASHES).collect();
        let [first, inner @ .., last] = &parts[..] else { return None };
        // An index may stand before the chain.
        let (first, last) =
            (first.trim_end().rsplit(' ').next()?, last.trim_start().split(' ').next()?);
        let all = || inner.iter().map(|part| part.trim()).chain([first, last]);
        let is_alike = all().all(|part| {
            part.len() == first.len() && (part.len() == 1 || Literal::of(part).is_binary())
        });
        // Three parts that are not alike are a date, and `3 -1 -2` has negative numbers.
        let is_spaced_evenly =
            parts.windows(2).all(|pair| pair[0].ends_with(' ') == pair[1].starts_with(' '));
        let is_chain = all().all(is_digits)
            && is_spaced_evenly
            && (inner.len() > 1 || inner.len() == 1 && is_alike);
        is_chain.then_some((run, parts.len()))
    })
}

/// Whether most numbers are in chains.
fn has_chains(text: &str) -> bool {
    let head = head(text);
    let dashed = lines(head).filter(|line| line.contains(DASHES));
    let chained: usize = dashed.flat_map(chains).map(|(_, length)| length).sum();
    let all =
        || head.split(|mark: char| !mark.is_ascii_digit()).filter(|run| !run.is_empty()).count();
    chained > 0 && 2 * chained > all()
}

fn part_chains(line: &str, bytes: &mut [u8]) {
    for (chain, _) in chains(line) {
        let bytes = &mut bytes[offset(line, chain)..][..chain.len()];
        bytes.iter_mut().filter(|byte| !byte.is_ascii_digit()).for_each(|byte| *byte = b' ');
    }
}

/// Where `is` stands between a label and its value, if `line` is a VHDL report: `Note: q is 011`.
fn verbs(line: &str) -> impl Iterator<Item = usize> {
    let is_report = line.contains("(report note)") || line.contains("Note: ");
    let is_value = |cell: &str| Kind::of(cell).is_numeric() || Unknown::of(cell).is_some();
    let report = if is_report { line } else { "" };
    let all = report.match_indices(" is ").map(|(at, _)| at + 1);
    all.filter(move |at| cells(&line[at + 2..]).next().is_some_and(is_value))
}

fn has_reports(text: &str) -> bool {
    let head = head(text);
    head.contains(" is ") && lines(head).flat_map(verbs).nth(2).is_some()
}

fn write_signs(line: &str, bytes: &mut [u8]) {
    verbs(line).for_each(|at| bytes[at..at + 2].copy_from_slice(b"= "));
}
