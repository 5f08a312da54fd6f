//! Choosing the columns of a table, or saying why the user must.

use dat_model::Diagnostic;

use super::candidate::Candidate;
use super::extras;
use super::shape::Layout;
use super::shortlist::shortlist;
use super::table::Table;
use crate::body::Body;
use crate::fault::{Fault, Result, invalid};
use crate::keywords;
use crate::literal::Kind;
use crate::names::{LeftColumn, Role, numbered, says};

/// The table whose code is where the user says.
pub(super) fn named<'a>(body: &Body<'a>, column: &str) -> Result<Layout<'a>> {
    let columns = body.resolve(column, body.longest_row())?;
    if holds_lists(body, columns[0]) {
        return Err(invalid("each row of that column holds a list of its own")
            .advise("choose one with `row=…`"));
    }
    Ok(Layout::table(body, Table::named(body, columns)))
}

/// The table whose code is in the only columns that could hold it.
pub(super) fn layout<'a>(body: &Body<'a>) -> Result<Layout<'a>> {
    let options = body.source.options;
    refuse_lists(body)?;
    let is_used = |&column: &usize| body.is_filled(column) || !body.name(column).is_empty();
    let used: Vec<usize> = (0..body.width).filter(is_used).collect();
    if used.len() == 1 {
        return Ok(Layout::table(body, Table::guessed(body, used)));
    }
    let ask = |problem: &str| invalid(problem).choose("column", body.choices(used.chunks(1)));
    let all = Candidate::all(body);
    let left = shortlist(&all, options);
    if let Some(column) = lacking_column(body, &all, left.first().copied()) {
        let is_empty = body.is_mostly(column, |kind| kind == Kind::Empty);
        let state = if is_empty { "is empty" } else { "has few words" };
        let column = body.describe(&[column]);
        return Err(ask(&format!("{column} {state}, but its name makes it a part of the code")));
    }
    let is_keyed_by_index = body.format.has_keys
        && body.width == 2
        && all.iter().all(|one| one.columns != [0] || one.role == Role::Index);
    let code = match left[..] {
        [only] if is_keyed_by_index && only.columns == [1] => only,
        [only] if only.could_be_code(&all) || is_named_count(body, only, &all) => only,
        [] | [_] => return Err(ask("no column looks like a code")),
        _ => return Err(ambiguity(body, &left)),
    };
    refuse_next_states(body, code, &all)?;
    let columns = body.bit_order(&code.columns, options.lsb_first);
    let mut layout = Layout::table(body, Table::guessed(body, columns));
    layout.notes.extend(extras::check(body, code)?);
    note_on_order(&mut layout, body, code, &all);
    note_on_others(&mut layout, body, code, &all);
    Ok(layout)
}

/// Fails if the `code` is plainly the next state of another column.
fn refuse_next_states(body: &Body<'_>, code: &Candidate, all: &[Candidate]) -> Result<()> {
    let is_named = |state: &Candidate| {
        body.format.has_keys || says(body.name(state.columns[0]), keywords::STATES)
    };
    let Some(state) = all.iter().find(|state| code.is_next_state_of(state, is_named(state))) else {
        return Ok(());
    };
    let (next, state) = (body.describe(&code.columns), body.describe(&state.columns));
    let fault = invalid(format!("{next} looks like the state after {state}"));
    let hint = "pass `successors=true` to follow the states, or `column=…` to read one downwards";
    Err(fault.offer("successors", hint).with_offer("column"))
}

/// Says in which order the words and the bits of the `code` were taken, where it may be another.
fn note_on_order(layout: &mut Layout<'_>, body: &Body<'_>, code: &Candidate, all: &[Candidate]) {
    if let Some(state) = all.iter().find(|state| code.goes_round(state)) {
        let state = body.describe(&state.columns);
        let hint = format!("if each is the state after {state}, pass `successors=true`");
        layout.offer("successors", format!("read the words downwards: {hint}"));
    }
    let note = match LeftColumn::of(&body.names(&code.columns)) {
        LeftColumn::Lowest => Some("took the left column as bit 0, as the header says"),
        LeftColumn::Doubtful => {
            Some("took the right column as bit 0: pass `lsb_first=true` if it is the left one")
        }
        LeftColumn::Highest => None,
    };
    layout.notes.extend(note.filter(|_| !body.source.options.lsb_first).map(str::to_owned));
    let (bits, rows) = (code.columns.len(), body.sample.len());
    if bits > 2 && rows <= bits && body.cells(0).all(|name| says(name, keywords::PINS)) {
        let note = "took each row for a word: if it is a pin, pass `transpose=true`";
        layout.offer("transpose", note);
    }
}

/// Says what the columns beside the `code` were taken for, where they may be meant otherwise.
fn note_on_others(layout: &mut Layout<'_>, body: &Body<'_>, code: &Candidate, all: &[Candidate]) {
    for control in all.iter().filter(|one| one.role == Role::Control && code.columns.len() > 1) {
        let name = body.describe(&control.columns);
        layout.notes.push(format!("took {name} for no part of the word: `column=…` can join it"));
    }
    let others = || all.iter().filter(|other| other.values != code.values);
    if let Some((index, row)) = others().find_map(|index| Some((index, index.first_gap()?))) {
        let (name, line) = (body.describe(&index.columns), line_of(body, row));
        let note = format!(
            "{name} numbers the rows, but does not go up by one on line {line}: \
             is a row missing or out of place?"
        );
        if index.has_steps() && !index.counts {
            let hint = "; if it gives each word its step, pass `positions=true`";
            layout.offer("positions", note + hint);
        } else {
            layout.notes.push(note);
        }
    }
    // A decimal count without a name, or called `decimal`, is plainly an index.
    let could_be_meant = |one: &&Candidate| {
        let is_plain = one.is_plain_binary || body.name(one.columns[0]).is_empty();
        one.counts && one.role == Role::Unknown && (one.is_binary || !is_plain && one.distinct > 2)
    };
    if let Some(count) = others().find(could_be_meant).filter(|_| code.role != Role::Code) {
        let hint = "if that count is the code, give it to `column=…`";
        layout.notes.push(format!("took {} for an index: {hint}", body.describe(&count.columns)));
    }
}

fn line_of(body: &Body<'_>, row: usize) -> usize {
    body.source.line(body.sample[row][0])
}

/// Whether a decimal `count` is an `encoder`'s, or a `word` that another column bears out.
fn is_named_count(body: &Body<'_>, count: &Candidate, all: &[Candidate]) -> bool {
    let twins = || all.iter().filter(|one| one.role == Role::Unknown && one.values == count.values);
    let is_called = |word| twins().any(|one| says(body.name(one.columns[0]), word));
    count.counts
        && count.role == Role::Unknown
        && (is_called("encoder") || twins().count() > 1 && is_called("word"))
}

fn holds_lists(body: &Body<'_>, column: usize) -> bool {
    body.is_mostly(column, |kind| kind == Kind::List)
}

fn refuse_lists(body: &Body<'_>) -> Result<()> {
    let lists: Vec<usize> = (0..body.width).filter(|&column| holds_lists(body, column)).collect();
    if lists.is_empty() {
        return Ok(());
    }
    let hint = format!(
        "choose with `row=…` and `column=…`, from {}; \
         add `transitions=true` if it names the bits that flip",
        body.choices(lists.chunks(1))
    );
    Err(invalid("each row holds a list of its own").offer("column", hint))
}

/// Fails if several columns at the right are digits up to 2, and each has twos.
pub(super) fn refuse_ternary(body: &Body<'_>) -> Result<()> {
    let is_trit = |&column: &usize| {
        body.sample.iter().all(|row| matches!(row.get(column), Some(&("0" | "1" | "2"))))
            && body.cells(column).filter(|&cell| cell == "2").count() > 1
    };
    let trits = (0..body.width).rev().take_while(is_trit);
    if body.source.options.transitions || body.sample.len() < 6 || trits.count() < 2 {
        return Ok(());
    }
    let fault = invalid("the rows look like ternary words, and only binary codes are read");
    Err(fault.offer("column", "if one column is the code, choose it with `column=…`"))
}

/// A column without words that is named as the code, or like the bits of the `best` beside it.
fn lacking_column(body: &Body<'_>, all: &[Candidate], best: Option<&Candidate>) -> Option<usize> {
    let is_bit = |column: usize| Candidate::is_bit_column(body, column);
    let is_lacking = |&column: &usize| {
        let own = body.name(column);
        let is_empty = body.is_mostly(column, |kind| kind == Kind::Empty) || column >= body.width;
        let has_word = || body.cells(column).any(|cell| Kind::of(cell) == Kind::Number);
        let is_like = |other: &str| {
            numbered(own).is_some() && numbered(other).is_some()
                || own.len() == other.len() && own.len() < 4
                || own.len() > 1 && other.get(..own.len() - 1) == own.get(..own.len() - 1)
        };
        let is_beside_bit = [column.wrapping_sub(1), column + 1]
            .into_iter()
            .any(|other| other < body.width && is_bit(other) && is_like(body.name(other)));
        let is_code = Role::of(own) == Role::Code
            && best.is_none_or(|best| best.role != Role::Code)
            && body.format.has_exact_cells;
        !own.is_empty()
            && !all.iter().any(|one| one.columns == [column])
            && (is_empty && (is_beside_bit || is_code) || is_code && has_word() && !is_bit(column))
    };
    (0..body.header.len()).find(is_lacking)
}

fn ambiguity(body: &Body<'_>, rivals: &[&Candidate]) -> Diagnostic {
    let mut columns: Vec<&Vec<usize>> = rivals.iter().map(|rival| &rival.columns).collect();
    columns.sort_by_key(|columns| columns[0]);
    let parting = match rivals[0].values.iter().zip(&rivals[1].values).position(|(a, b)| a != b) {
        Some(row @ 3..) => format!(" (they agree until line {})", line_of(body, row)),
        _ => String::new(),
    };
    let is_wide = body.width > body.sample.len() && !body.format.has_labels;
    let or_row = if is_wide { "; or a row with `row=…`" } else { "" };
    invalid(format!("more than one column could be the code{parting}"))
        .choose("column", body.choices(columns.into_iter()) + or_row)
}
