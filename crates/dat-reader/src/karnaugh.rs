//! Telling a Karnaugh map, whose margins would pass for words.

use crate::fault::{Fault, Result};
use crate::source::{Source, head, lines};

/// No map has more lines above it.
const MAX_TITLES: usize = 64;
/// The bits along the top of a map, and down its side.
const SIZES: [(usize, usize); 6] = [(3, 3), (3, 2), (2, 3), (2, 2), (2, 1), (1, 2)];

/// Fails if the text is a grid with reflected codes along its top and down its side.
pub(crate) fn refuse(source: Source<'_>) -> Result<()> {
    let cells = |line| {
        let parts = str::split(line, |mark: char| !mark.is_alphanumeric());
        parts.filter(|cell| !cell.is_empty()).take(32).collect::<Vec<_>>()
    };
    let rows: Vec<Vec<&str>> =
        lines(head(source.text)).map(cells).filter(|row| row.len() > 1).take(MAX_TITLES).collect();
    let is_top = |&at: &usize| SIZES.iter().any(|&size| is_map(&rows[at], &rows[at + 1..], size));
    let Some(top) = (0..rows.len()).find(is_top) else { return Ok(()) };
    let fault = source.error(rows[top][0], "this is a Karnaugh map, and no list");
    Err(fault.advise("write its words out in the order of their steps"))
}

/// Whether `top` and the rows `below` it are a map of so many bits `across` and `down`.
fn is_map(top: &[&str], below: &[Vec<&str>], (across, down): (usize, usize)) -> bool {
    let (margin, side) = (reflected(across), reflected(down));
    let Some(corner) = top.len().checked_sub(margin.len()) else { return false };
    let has_label = |(row, label): (&Vec<&str>, &String)| matches!(row.len().checked_sub(margin.len()), Some(left @ 1..=2) if row[left - 1] == label);
    let goes_on = |next: &Vec<&str>| next.len() == below[0].len() && next[0].len() == down;
    top[corner..] == margin
        && top[..corner].iter().all(|cell| cell.starts_with(char::is_alphabetic))
        && below.len() >= side.len()
        && below.iter().zip(&side).all(has_label)
        && !below.get(side.len()).is_some_and(goes_on)
}

fn reflected(bits: usize) -> Vec<String> {
    (0..1u8 << bits).map(|step| format!("{:0bits$b}", step ^ step >> 1)).collect()
}
