//! A list that stands in one row.

use dat_model::text::counted;

use super::candidate::Candidate;
use super::shape::{Layout, Shape, without_labels};
use crate::body::Body;
use crate::cells::cells;
use crate::entry::Notation;
use crate::fault::{Fault, Result, invalid};
use crate::literal::Kind;

/// The list in the row `number`, from 1: in the user's `column`, its one list, or all its cells.
pub(super) fn layout<'a>(
    body: &Body<'a>,
    number: usize,
    column: Option<&str>,
) -> Result<Layout<'a>> {
    let (source, mut rows, mut row) = (body.source, 0, Vec::new());
    body.scan(|cells| {
        rows += 1;
        if rows == number {
            row = cells.to_vec();
        }
        Ok(())
    })?;
    if row.is_empty() {
        let rows = counted(rows, "row");
        return Err(invalid(format!("`row=…` is {number}, but the file has {rows} of data")));
    }
    let lists: Vec<usize> =
        (0..row.len()).filter(|&at| matches!(Kind::of(row[at]), Kind::List | Kind::Bits)).collect();
    let chosen: Vec<&str> = match (column, &lists[..]) {
        (Some(column), _) => {
            let lack = |at: usize| source.error(row[0], format!("this row has no column {at}"));
            let cell = |at: usize| row.get(at).copied().ok_or_else(|| lack(at + 1));
            body.resolve(column, row.len())?.into_iter().map(cell).collect::<Result<_>>()?
        }
        (None, &[only]) => vec![row[only]],
        (None, []) => without_labels(source, &row, labels(body, &row)).to_vec(),
        (None, _) => {
            let fault = source.error(row[0], "this row holds several lists");
            return Err(fault.choose("column", body.choices(lists.chunks(1))));
        }
    };
    let parts = |cell: &'a str| cells(cell).chain(cell.is_empty().then_some(cell));
    let cells = chosen.into_iter().flat_map(parts).collect();
    Ok(Layout::new(Shape::Cells { cells, skipped: Vec::new() }, Some(format!("row {number}"))))
}

/// Whether there is only one row, and one of its cells is a whole list.
pub(super) fn is_one_with_list(body: &Body<'_>) -> bool {
    matches!(&body.sample[..], [row] if row.iter().any(|cell| Kind::of(cell) == Kind::List))
}

/// Whether there are two long rows with a name before each, such as `state` and `next`.
pub(super) fn are_two_named(body: &Body<'_>) -> bool {
    body.sample.len() == 2 && are_named(body, 4)
}

/// The row of the code, from 1, if all other rows only count the columns.
pub(super) fn only_uncounting(body: &Body<'_>) -> Option<usize> {
    if body.format.has_labels || !(2..=3).contains(&body.sample.len()) || !are_named(body, 5) {
        return None;
    }
    let counts = |row: &[&str]| Notation::is_index(&row[labels(body, row)..]);
    let others: Vec<_> = body.sample.iter().zip(1..).filter(|(row, _)| !counts(row)).collect();
    if let [(_, number)] = others[..] { Some(number) } else { None }
}

fn are_named(body: &Body<'_>, least_cells: usize) -> bool {
    body.sample.iter().all(|row| row.len() >= least_cells && Kind::of(row[0]) == Kind::Text)
}

/// How many cells at the start of `row` name or number it.
fn labels(body: &Body<'_>, row: &[&str]) -> usize {
    let is_numbered = body.source.is_label(row[0])
        || body.format.has_keys
        || body.sample.len() > 2 && Candidate::new(body, &[0]).is_some_and(|first| first.counts);
    let names = row.iter().take_while(|cell| Kind::of(cell) == Kind::Text).count();
    names.max(is_numbered.into())
}
