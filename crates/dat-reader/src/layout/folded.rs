//! A list that is folded into columns, and is read down one and then down the next.

use dat_words::WordList;

use super::shape::{Layout, Shape};
use crate::body::Body;
use crate::entry::Notation;
use crate::fault::{Fault, Result, invalid};
use crate::literal::Kind;

/// The list in the user's `columns`, or else in all that hold words.
pub(super) fn layout<'a>(body: &Body<'a>, columns: Option<Vec<usize>>) -> Result<Layout<'a>> {
    let (source, width) = (body.source, body.longest_row());
    let columns = columns.map_or_else(|| word_columns(body, width), Ok)?;
    let (mut folds, mut rows) = (vec![Vec::new(); columns.len()], 0);
    let skipped = body.scan(|row| {
        if row.len() > width {
            return Err(source.ragged(row, row.len(), width, "cell"));
        }
        for (fold, &column) in folds.iter_mut().zip(&columns) {
            let Some(&cell) = row.get(column).filter(|cell| !cell.is_empty()) else { continue };
            if fold.len() < rows {
                return Err(source.error(cell, "a word is missing above this one"));
            }
            fold.push(cell);
        }
        rows += 1;
        Ok(WordList::check_size(rows * columns.len() / 2, 1, source.limits)?)
    })?;
    let shape = Shape::Cells { cells: folds.into_iter().flatten().collect(), skipped };
    Ok(Layout::new(shape, Some("the cells, column by column".to_owned())))
}

/// The columns that hold words and no index.
fn word_columns(body: &Body<'_>, width: usize) -> Result<Vec<usize>> {
    let cells = |column: usize| body.cells(column).filter(|cell| !cell.is_empty());
    let is_name = |cell| Kind::of(cell) == Kind::Letters && body.source.is_label(cell);
    let has_words = |&column: &usize| {
        !body.is_mostly(column, |kind| kind == Kind::Text) && !cells(column).all(is_name)
    };
    let all: Vec<_> = (usize::from(body.format.has_keys)..width).filter(has_words).collect();
    // Each fold may be a group of columns, of which the first is an index.
    let of_each = |group: usize, at: usize| all.iter().copied().skip(at).step_by(group);
    let is_indexed = |&group: &usize| {
        let index: Vec<&str> = of_each(group, 0).flat_map(cells).collect();
        all.len().is_multiple_of(group) && index.len() > 3 && Notation::is_index(&index)
    };
    match (2..=all.len().min(8)).find(is_indexed) {
        None => Ok(all),
        Some(2) => Ok(of_each(2, 1).collect()),
        Some(group) => {
            let codes = (1..group).map(|at| of_each(group, at).collect::<Vec<_>>());
            let fault = invalid("more than one column of each fold could be the code");
            Err(fault.choose("column", body.choices(codes)))
        }
    }
}
