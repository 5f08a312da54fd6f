//! Where in the rows the entries are: in every cell, in one row, or in a column.
//!
//! An entry is the text of one word. In a next-state or decode table each has a key beside it.

mod candidate;
mod columns;
mod extras;
mod folded;
mod guess;
mod pairs;
mod row;
mod shape;
mod shortlist;
mod table;
mod tracks;
mod values;
mod wrapped;

use crate::ListOptions;
use crate::body::Body;
use crate::fault::Result;
pub(crate) use shape::Layout;
use table::Table;

/// The layout of the keys, if the table has any, and that of the entries.
pub(crate) fn choose<'a>(body: &Body<'a>) -> Result<(Option<Layout<'a>>, Layout<'a>)> {
    let options = body.source.options;
    let column = options.column.as_deref();
    let is_all = column == Some("all") && !body.header.contains(&"all");
    let column = column.filter(|_| !is_all);
    if options.column.is_none() && options.row.is_none() {
        guess::refuse_ternary(body)?;
    }
    let entries = match column {
        _ if let Some(number) = options.row => row::layout(body, number, column),
        _ if !is_all && row::is_one_with_list(body) => row::layout(body, 1, column),
        _ if is_all && !options.transpose => wrapped::layout(body),
        None if options.successors && row::are_two_named(body) => {
            return Ok((Some(row::layout(body, 1, None)?), row::layout(body, 2, None)?));
        }
        None if let Some(number) = row::only_uncounting(body) => row::layout(body, number, None),
        _ if options.transpose => transposed(body, column),
        None if options.is_keyed() && wrapped::has_no_keys(body) => wrapped::layout(body),
        _ if options.is_keyed() => {
            let (keys, entries) = pairs::choose(body)?;
            let layout = |columns| Layout::table(body, Table::named(body, columns));
            return Ok((keys.map(layout), layout(entries)));
        }
        Some(column) => guess::named(body, column),
        None => {
            tracks::refuse_doubtful(body)?;
            match wrapped::is_wrapped(body)? {
                true => wrapped::layout(body),
                false => guess::layout(body),
            }
        }
    };
    Ok((None, entries?))
}

/// The rows are tracks if they hold bits, and else a list that is folded into columns.
fn transposed<'a>(body: &Body<'a>, column: Option<&str>) -> Result<Layout<'a>> {
    ListOptions::refuse("a log with labels", &[(body.format.has_labels, "transpose=true")])?;
    let columns = column.map(|column| match body.columns_named(column) {
        folds if folds.len() > 1 => Ok(folds),
        _ => body.resolve(column, body.longest_row()),
    });
    let columns = columns.transpose()?;
    let steps = columns.clone().unwrap_or_else(|| tracks::step_columns(body));
    if tracks::are_bits(body, &steps) {
        tracks::layout(body, &steps)
    } else {
        folded::layout(body, columns)
    }
}
