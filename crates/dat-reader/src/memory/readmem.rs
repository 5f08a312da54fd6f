//! The files of Verilog's `$readmemb` and `$readmemh`, if they have an `@address`. One that has
//! none is a plain list.

use dat_model::text::counted;

use super::image::Image;
use crate::cells::{Piece, Pieces, cells};
use crate::entry::{Notation, SAMPLE_ENTRIES};
use crate::fault::{Fault, Result};
use crate::literal::{Literal, Unknown, is_like_binary};
use crate::source::{Source, head, lines, offset};

/// Where the first word or address stands, if this is such a file.
pub(super) fn start(text: &str) -> Option<usize> {
    memchr::memchr(b'@', text.as_bytes())?;
    let is_content = |cell: &str| address(cell).is_some() || is_word(cell);
    let is_title = |line: &&str| !line.contains(['/', '@']) && !cells(line).all(is_content);
    let is_skipped =
        |line: &&str| is_title(line) || cells(line).next().is_none() && !line.contains('/');
    let titles = lines(head(text)).take_while(is_skipped).last();
    let start = titles.map_or(0, |last| offset(text, last) + last.len());
    let (all, fitting) = cells(head(&text[start..]))
        .fold((0, 0), |(all, fitting), cell| (all + 1, fitting + usize::from(is_content(cell))));
    (4 * fitting >= 3 * all && cells(&text[start..]).any(|cell| address(cell).is_some()))
        .then_some(start)
}

/// An address is hexadecimal, whatever the words are.
fn address(cell: &str) -> Option<u64> {
    u64::from_str_radix(&cell.strip_prefix('@')?.replace('_', ""), 16).ok()
}

fn is_word(cell: &str) -> bool {
    Literal::of(cell).is_made_of(|digit| digit.is_ascii_hexdigit() || b"xXzZ".contains(&digit))
}

pub(super) fn fill<'a>(image: &mut Image<'a>, text: &'a str) -> Result<()> {
    let source = image.source;
    let (options, mut meter) = (source.options, source.meter());
    let mut each = |visit: &mut dyn FnMut(u64, &'a str) -> Result<()>| {
        let mut next = 0;
        for token in Pieces::new(text) {
            meter.spend(16)?;
            match token {
                Piece::Cell(cell) if let Some(address) = address(cell) => next = address,
                Piece::Cell(cell) => {
                    visit(next, cell)?;
                    next = next.saturating_add(1);
                }
                Piece::UnclosedComment(comment) => {
                    return Err(source.error(comment, "this /* comment is never closed"));
                }
                _ => {}
            }
        }
        Ok(())
    };
    let (mut lowest, mut count) = (u64::MAX, 0);
    each(&mut |address, _| {
        (lowest, count) = (lowest.min(address), count + 1);
        Ok(())
    })?;
    // Where the address is a key, it counts from 0. In a plain list one beyond the count of words
    // must follow a gap, so it is capped, and the gap is reported with no memory spent on it.
    let (base, reach) = if options.is_keyed() { (0, u64::MAX) } else { (lowest, count) };
    let (mut replaced, mut first_replacement) = (0, None);
    each(&mut |address, cell| {
        if image.set((address - base).min(reach), cell)? {
            replaced += 1;
            first_replacement.get_or_insert(cell);
        }
        Ok(())
    })?;
    if let Some((gap, next)) = image.first_gap().filter(|_| !options.is_keyed()) {
        let problem = format!("the addresses leave a gap: nothing is at @{:x}", base + gap as u64);
        return Err(source.error(next, problem));
    }
    image.notes.extend(first_replacement.map(|cell| {
        let (words, line) = (counted(replaced, "word"), source.line(cell));
        format!("replaced {words} by later ones at the same address, first on line {line}")
    }));
    image.notes.extend((base > 0 && count > 0).then(|| format!("the words begin at @{base:x}")));
    image.radix = match options.radix {
        Some(told) => Some(told).filter(|&told| told == 16),
        None => radix(source, &image.cells)?,
    };
    Ok(())
}

/// The file does not say whether it is binary or hexadecimal, but it is never decimal.
fn radix(source: Source<'_>, cells: &[&str]) -> Result<Option<u32>> {
    let is_known = |cell: &&str| !cell.is_empty() && Unknown::of(cell).is_none();
    let sample: Vec<&str> = cells.iter().copied().filter(is_known).take(SAMPLE_ENTRIES).collect();
    let (notation, doubt) = Notation::guess(&sample, None);
    // The format has no prefixes, so `0b01` is hexadecimal, unless it is meant otherwise.
    let prefixed = sample.iter().position(|cell| is_like_binary(cell));
    let is_binary = match prefixed {
        Some(_) => sample.iter().all(|cell| Literal::of(cell).is_binary()),
        None => notation.radix == 2,
    };
    match prefixed.or(doubt.map(|doubt| doubt.entry)).map(|entry| sample[entry]) {
        Some(cell) if is_binary => {
            let fault = source.reject(cell, "could be binary or hexadecimal");
            Err(fault.advise("say which with `radix=2` or `radix=16`"))
        }
        _ => Ok((!is_binary).then_some(16)),
    }
}
