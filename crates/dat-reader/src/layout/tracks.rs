//! A table with a row for each bit and a word in each column, as in a timing diagram. Such a row is
//! a track.

use super::shape::{Layout, Shape};
use crate::body::Body;
use crate::fault::{Fault, Result, invalid};
use crate::keywords;
use crate::literal::{Kind, Literal, is_bit, single_bit};
use crate::names::{LeftColumn, numbered};

/// Fails on a few long rows of bits with a name before each, which could be tracks or words.
pub(super) fn refuse_doubtful(body: &Body<'_>) -> Result<()> {
    let (rows, width) = (&body.sample, body.width);
    let is_named = |row: &Vec<&str>| !Kind::of(row[0]).is_numeric() && !names_a_word(row[0]);
    let bits = rows.iter().flat_map(|row| &row[1..]).filter(|cell| is_bit(cell));
    if rows.len() < 2
        || width <= (rows.len() + 1).max(4)
        || body.format.has_labels
        || !rows.iter().all(is_named)
        || 8 * bits.count() < 7 * rows.len() * (width - 1)
    {
        return Ok(());
    }
    Err(invalid("each row could be a word, or one bit of all words")
        .offer("transpose", "if each row is a bit, pass `transpose=true`")
        .offer("column", format!("if it is a word, pass `column=2-{width}`")))
}

/// Whether a row called `name` is a word, as `S0` and `state1` are, and not a bit.
fn names_a_word(name: &str) -> bool {
    let stem = numbered(name).map_or(name, |(stem, _)| stem);
    keywords::is_among(stem, keywords::WORD_NAMES)
}

/// The columns between the names of the tracks and any remarks after them.
pub(super) fn step_columns(body: &Body<'_>) -> Vec<usize> {
    let is_number = |column: usize| {
        let is_unlike = |cell: &&str| !is_binary(cell) || body.source.is_label(cell);
        let unlike = body.cells(column).filter(is_unlike).count();
        // A lone 2 among bits is a slip, but 0, 1, 2 numbers the rows.
        let counts = body.cells(column).zip(0..).all(|(cell, number)| cell.parse() == Ok(number));
        2 * unlike >= body.sample.len()
            || counts && unlike > 0
            || column == 0 && body.format.has_keys
    };
    let is_text = |&column: &usize| !body.cells(column).any(|cell| Kind::of(cell).is_numeric());
    // A name may end in a number, as `Coil 1` does.
    let names = (0..body.width).take_while(is_text).count();
    let first = names + usize::from(is_number(names));
    (first..body.width - (first..body.width).rev().take_while(is_text).count()).collect()
}

/// Whether the `columns` mostly hold bits. A slip must not make the tracks a folded list.
pub(super) fn are_bits(body: &Body<'_>, columns: &[usize]) -> bool {
    let all = || columns.iter().flat_map(|&column| body.cells(column));
    match columns {
        [] => false,
        [_] => 2 * all().filter(|cell| is_binary(cell)).count() >= all().count(),
        _ => 4 * all().filter(|cell| is_bit(cell)).count() >= 3 * all().count(),
    }
}

fn is_binary(cell: &str) -> bool {
    is_bit(cell) || Literal::of(cell).is_binary() && cell.len() > 3
}

/// The tracks in these `columns`. If there is only one, each of its digits is a step.
pub(super) fn layout<'a>(body: &Body<'a>, columns: &[usize]) -> Result<Layout<'a>> {
    let (source, mut tracks) = (body.source, Vec::<Vec<u8>>::new());
    let skipped = body.scan(|row| {
        if row.len() != body.width || columns.iter().any(|&column| column >= row.len()) {
            return Err(source.ragged(row, row.len(), body.width, "cell"));
        }
        let mut track = Vec::new();
        for cell in columns.iter().map(|&column| row[column]) {
            match (single_bit(cell), Literal::of(cell)) {
                (Some(bit), _) => track.push(bit as u8),
                (None, run) if columns.len() == 1 && run.is_binary() => {
                    track.extend(run.digits.bytes().filter(|&digit| digit != b'_'));
                }
                _ => return Err(source.unlike(cell, "a bit")),
            }
        }
        if let Some(first) = tracks.first().filter(|first| first.len() != track.len()) {
            return Err(source.ragged(row, track.len(), first.len(), "bit"));
        }
        tracks.push(track);
        Ok(())
    })?;
    let named = body.sample.iter().filter(|_| columns[0] > 0 && !body.source.options.lsb_first);
    let names: Vec<_> = named.map(|row| source.whole(&row[..row.len().min(columns[0])])).collect();
    let (direction, note) = match LeftColumn::of(&names) {
        LeftColumn::Lowest => {
            tracks.reverse();
            ("upwards", Some("took the top row as bit 0, as its name says"))
        }
        LeftColumn::Doubtful => (
            "downwards",
            Some("took the bottom row as bit 0: pass `lsb_first=true` if it is the top one"),
        ),
        LeftColumn::Highest => ("downwards", None),
    };
    let origin = format!("the columns, read {direction}");
    let mut layout = Layout::new(Shape::Tracks { tracks, skipped }, Some(origin));
    layout.notes.extend(note.map(str::to_owned));
    Ok(layout)
}
