//! Telling a list that is wrapped over several lines from a table.

use rustc_hash::FxHashSet;

use super::candidate::Candidate;
use super::shape::{Layout, Shape, without_labels};
use crate::body::Body;
use crate::entry::{Notation, resemble_transitions};
use crate::fault::{Fault, Result, invalid};
use crate::literal::{Kind, Literal, are_bits, is_bit};
use crate::names::{is_beside_code, is_prose};
use crate::source::quoted;

/// Every cell, row by row.
pub(super) fn layout<'a>(body: &Body<'a>) -> Result<Layout<'a>> {
    let (source, options, is_array) = (body.source, body.source.options, body.format.is_array);
    // A filler may begin every line of a decode table.
    let labels = if options.is_keyed() && is_array { 0 } else { label_columns(body) };
    let mut cells = body.sample.iter().flat_map(|row| without_labels(source, row, labels));
    // The 3 of `3:5` begins a range, or labels the 5.
    if let Some(cell) = cells.find(|cell| Kind::of(cell) == Kind::Number && source.is_label(cell)) {
        let problem = "is a label or begins a range: write out the words alone";
        return Err(source.reject(cell, problem));
    }
    let is_grid = body.sample.len() > 1 && body.width > 1 && !is_array;
    let origin = is_grid.then(|| "all cells, row by row".to_owned());
    let mut layout = Layout::new(Shape::Wrapped { labels }, origin);
    if body.header.iter().any(|name| !name.is_empty()) && body.scanner.names.is_empty() {
        layout.notes.push(format!("skipped the title {}", quoted(source.whole(&body.header))));
    }
    if is_grid && options.column.is_none() && !options.transitions && !is_continued(body) {
        layout.offer("transpose", "if the list is folded into columns, pass `transpose=true`");
    }
    Ok(layout)
}

/// Whether every cell is an entry. Fails if the file can be read both ways.
pub(super) fn is_wrapped(body: &Body<'_>) -> Result<bool> {
    if body.format.is_all_data {
        return Ok(false);
    }
    let (source, options, labels) = (body.source, body.source.options, label_columns(body));
    let is_headed = !body.header.is_empty() && body.format.has_exact_cells;
    let rows: Vec<_> = body.sample.iter().map(|row| without_labels(source, row, labels)).collect();
    if let [row] = rows[..] {
        let is_record = are_bits(row) || row.len() < 4;
        return Ok(!(is_headed && is_record));
    }
    let cells: Vec<&str> = rows.concat();
    let bits = cells.iter().filter(|cell| is_bit(cell)).count();
    let is_bit_matrix = !options.transitions && 8 * bits >= 7 * cells.len();
    let has_roles = body.header.iter().any(|name| is_beside_code(name)) && !is_prose(&body.header);
    if is_headed || is_bit_matrix || has_roles || rows.iter().all(|row| row.len() == 1) {
        return Ok(false);
    }
    let is_distinct = 4 * distinct(&cells) > 3 * cells.len();
    // Being a Gray code is no reason to take the cells for one list, but it is a reason to ask.
    let could_be_list =
        || is_distinct && Notation::guess(&cells, options.radix).0.is_mostly_gray(&cells);
    let answer = is_wrapped_by_shape(body, &rows, is_distinct);
    answer.filter(|&is_wrapped| is_wrapped || !could_be_list()).ok_or_else(|| {
        let problem = "the rows hold several numbers each, and the code could be a column, a row or all of them";
        let hint = "pass `column=N`, `row=N`, `column=all` to read across, `transpose=true` to read \
                    downwards, or `column=1-2` to join two parts of a word";
        invalid(problem).offer("column", hint).with_offer("transpose")
    })
}

/// Whether a next-state or decode table is a bare run of entries, each of which has its index for a key.
pub(super) fn has_no_keys(body: &Body<'_>) -> bool {
    let (source, first) = (body.source, &body.sample[0]);
    let is_labelled = body.sample.len() > 1
        && body.width == 2
        && body.sample.iter().all(|row| source.is_label(row[0]));
    let has_bits = body.sample.iter().all(|row| are_bits(&row[1..]));
    let is_block = body.header.is_empty() && body.width > 3 && !has_bits;
    let is_flat = body.format.is_flat && (body.width != 2 || is_continued(body));
    !body.format.is_all_data
        && !is_labelled
        && (is_flat || is_block || body.sample.len() == 1 && first.len() > 1)
}

/// Whether each row but the last ends in a comma.
fn is_continued(body: &Body<'_>) -> bool {
    let above_last = &body.sample[..body.sample.len() - 1];
    above_last.iter().all(|row| body.source.follower(row[row.len() - 1]) == Some(','))
}

/// Whether the shape of the `rows` makes them one list. `None` if it does not tell.
fn is_wrapped_by_shape(body: &Body<'_>, rows: &[&[&str]], is_distinct: bool) -> Option<bool> {
    let (source, options, cells) = (body.source, body.source.options, rows.concat());
    let has_bits = !options.transitions && rows.iter().all(|row| are_bits(row.iter().skip(1)));
    // A comma may end each row of a table too.
    let is_index = |first: Candidate| first.counts || first.is_scale();
    let is_bit_table = has_bits && rows.len() > 3 && rows.iter().all(|row| row.len() > 2);
    if is_bit_table && Candidate::new(body, &[0]).is_some_and(is_index) {
        return Some(false);
    }
    let is_item =
        |cell: &&str| Kind::of(cell) == Kind::Number && source.follower(cell) == Some(',');
    if body.format.is_flat && cells.iter().rev().skip(1).all(is_item) {
        return Some(true);
    }
    let has_index = || {
        let all: Vec<_> =
            (0..body.width.min(8)).filter_map(|at| Candidate::new(body, &[at])).collect();
        // The time in a recording rises evenly, as every column of a wrapped count does.
        let is_timed = matches!(&all[..], [time, next, ..] if time.is_scale() && !next.is_scale());
        is_timed || all.iter().any(|column| column.counts)
    };
    let is_continued = is_continued(body);
    let is_uniform = is_uniform(body, label_columns(body));
    let is_indexed_pairs = body.width == 2 && rows.len() > 2 && has_index();
    if is_uniform && (body.format.is_flat && !is_indexed_pairs || is_continued && body.width > 3) {
        return Some(true);
    }
    let may_be_table = rows.len() > 2 || body.width == 2 || has_bits;
    if !is_uniform || body.width == 1 || may_be_table && has_index() {
        return Some(false);
    }
    let is_ragged = rows.iter().any(|row| row.len() != rows[0].len());
    let is_one_list = if options.transitions {
        !rows.iter().all(|row| is_closed_walk(row))
    } else {
        is_distinct && (is_continued || is_ragged || body.width >= 4)
            || resemble_transitions(&cells) && !rows.iter().all(|row| distinct(row) == row.len())
    };
    is_one_list.then_some(true)
}

fn distinct(cells: &[&str]) -> usize {
    cells.iter().collect::<FxHashSet<_>>().len()
}

/// Whether the columns are all spelled alike, as those of a wrapped list are.
fn is_uniform(body: &Body<'_>, labels: usize) -> bool {
    let full: Vec<&Vec<&str>> = body.sample.iter().filter(|row| row.len() == body.width).collect();
    let styles = (labels..body.width).map(|column| {
        let is_mostly = |test: &dyn Fn(&str) -> bool| {
            2 * full.iter().filter(|row| test(row[column])).count() > full.len()
        };
        [
            is_mostly(&|cell| matches!(Kind::of(cell), Kind::Number | Kind::Letters)),
            is_mostly(&|cell| Literal::of(cell).radix.is_some()),
            is_mostly(&|cell| cell.len() > 2 && Literal::of(cell).is_binary_or_dotted()),
            is_mostly(&|cell| body.source.is_label(cell)),
        ]
    });
    let styles: FxHashSet<[bool; 4]> = styles.collect();
    styles.len() <= 1 && styles.iter().all(|&[is_number, ..]| is_number)
}

/// Whether every entry occurs an even number of times, so that as transitions they return to zero.
fn is_closed_walk(row: &[&str]) -> bool {
    let mut sorted = row.to_vec();
    sorted.sort_unstable();
    sorted.chunks(2).all(|pair| matches!(pair, [a, b] if a == b))
}

/// How many cells at the start of each row are the same directive, or the address of its first word.
fn label_columns(body: &Body<'_>) -> usize {
    let first = &body.sample[0];
    let is_directive = |&column: &usize| {
        let cell = first[column];
        let is_repeated = body.sample.iter().all(|row| row.get(column) == Some(&cell));
        is_repeated
            && Kind::of(cell) != Kind::Number
            && (body.sample.len() > 1 || cell.starts_with('.'))
    };
    let is_addressed = body.width > 2
        && body.sample.iter().all(|row| body.source.is_label(row[0]))
        && Candidate::new(body, &[0]).is_some_and(|column| !column.counts);
    if is_addressed { 1 } else { (0..first.len()).take_while(is_directive).count() }
}
