//! An array's items, held to its declaration.

use dat_words::WordList;

use super::arrays::Array;
use super::code::{ArrayShape, Language, note_on_length};
use super::format::Scanner;
use super::row::Row;
use super::{keys, loose};
use crate::cells::{Piece, Pieces, cells};
use crate::fault::Result;
use crate::source::Source;

/// The rows of `array` from its lowest index up, and notes on what its declaration says.
pub(super) fn rows<'a>(
    source: Source<'a>,
    language: Language,
    array: &Array<'a>,
) -> Result<Scanner<'a>> {
    let (shape, origin) = (ArrayShape::of(source, language, array)?, array.origin());
    let mut rows =
        Scanner { origin: Some(origin.clone()), ..loose::array(array.inside, array.is_nested) };
    if shape.is_vector {
        rows.notes.push(format!(
            "read {origin} from left to right, though its first item is the top of one vector"
        ));
    }
    if shape.length.is_none() && !shape.descends {
        return Ok(rows);
    }
    let (mut count, mut kept) = (0, Vec::new());
    for_each_item(source, array.inside, |item| {
        count += 1;
        if shape.descends {
            WordList::check_size(kept.len().max(1), 1, source.limits)?;
            kept.push(item);
        }
        Ok(())
    })?;
    rows.notes.extend(shape.length.and_then(|length| note_on_length(&origin, length, count)));
    if kept.len() > 1 && run_downwards(&kept) {
        // Items of one cell each make one row, as they do on one line.
        let has_one_row = cells(kept[kept.len() - 1]).nth(1).is_none();
        rows.format.is_flat &= has_one_row;
        rows.fill = Box::new(move |row| scan_backwards(&kept, has_one_row, row));
        rows.notes.push(format!(
            "read {origin} in the order of its indices, from right to left: they run downwards"
        ));
    }
    Ok(rows)
}

fn scan_backwards<'a>(items: &[&'a str], has_one_row: bool, row: &mut Row<'_, 'a>) -> Result<()> {
    for item in items.iter().rev() {
        // SystemVerilog writes `'{…}`.
        cells(item).filter(|&cell| cell != "'").try_for_each(|cell| row.push(cell))?;
        if !has_one_row && !row.finish()? {
            return Ok(());
        }
    }
    row.finish().map(drop)
}

/// Items that name their indices, as `3 => "10"` does, may stand in any order.
fn run_downwards(items: &[&str]) -> bool {
    let names_index = |item: &&str| {
        let mut tokens = Pieces::new(item);
        let first = tokens.find(|token| !matches!(token, Piece::Newline | Piece::Comment(_)));
        matches!(first, Some(Piece::Cell(_)))
            && cells(item).nth(1).is_some()
            && item.contains([':', '='])
    };
    !items.iter().all(names_index)
        || keys::values(items.iter().filter_map(|item| cells(item).next()))
            .is_some_and(|indices| indices.is_sorted_by(|a, b| a > b))
}

/// Visits the texts between the commas of `inside` that hold a cell.
fn for_each_item<'a>(
    source: Source<'a>,
    inside: &'a str,
    mut visit: impl FnMut(&'a str) -> Result<()>,
) -> Result<()> {
    let (mut start, mut depth, mut has_cell) = (&inside[..0], 0usize, false);
    let (end, mut meter) = (&inside[inside.len()..], source.meter());
    for token in Pieces::new(inside) {
        meter.spend(8)?;
        match token {
            Piece::Open(_) => depth += 1,
            Piece::Close(_) => depth = depth.saturating_sub(1),
            Piece::Cell(_) => has_cell = true,
            Piece::Separator(mark) if depth == 0 => {
                if std::mem::take(&mut has_cell) {
                    visit(source.span(start, &mark[..0]))?;
                }
                start = &mark[1..];
            }
            _ => {}
        }
    }
    if has_cell { visit(source.span(start, end)) } else { Ok(()) }
}
