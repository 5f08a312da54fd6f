//! The rows above the list: titles, a header, or a first word with a fault in it.

use crate::fault::{Fault, Result};
use crate::grid::Format;
use crate::keywords::{self, is_among};
use crate::literal::{Kind, Unknown, are_bits, has_number, has_text, is_bit, is_placeholder};
use crate::names::{are_weights, is_beside_code, is_prose, mark, says};
use crate::source::{Source, quoted};

/// No file has more lines of titles with numbers in them.
const MAX_TITLES: usize = 32;

/// How many of the first `rows` have numbers as data has, and yet are titles or a header.
pub(crate) fn count_among(source: Source<'_>, rows: &[Vec<&str>]) -> usize {
    let is_above = |&at: &usize| {
        let (row, below) = (&rows[at], &rows[at + 1..]);
        is_title(source, row, below) || is_ruler(row, below)
    };
    (0..rows.len().min(MAX_TITLES)).take_while(is_above).count()
}

/// The name of each column, from among the `titles` above the `data`, or nothing.
pub(crate) fn header<'a>(
    source: Source<'a>,
    format: Format,
    mut titles: Vec<Vec<&'a str>>,
    data: &[Vec<&'a str>],
    width: usize,
) -> Result<Vec<&'a str>> {
    if let Some(ruler) = titles.pop_if(|row| row.len() == width && is_ruler(row, data)) {
        return Ok(ruler);
    }
    if let Some(last) = titles.last().filter(|last| last.len() == width)
        && !is_heading(source, format, last, &titles)
    {
        let text = quoted(source.whole(last));
        return Err(source.error(last[0], format!("{text} is neither a header nor a word")));
    }
    let is_exact = format.has_exact_cells;
    if !is_exact {
        for row in &mut titles {
            *row = spaced_names(source, row, width).unwrap_or_else(|| numbered_names(source, row));
        }
    }
    let last = titles.last().filter(|_| !is_exact);
    let indented = last.and_then(|last| indented(source, last, data.first()?));
    let header = header_among(titles, width, is_exact);
    if !header.is_empty() || format.is_array {
        return Ok(header);
    }
    let named = indented.or_else(|| labels_in(data, width));
    Ok(named.or_else(|| commented(source, data, width)).unwrap_or_default())
}

/// `names` for the right columns of a `row`, if each stands above its own and none above the others,
/// as pandas prints them.
fn indented<'a>(source: Source<'a>, names: &[&'a str], row: &[&str]) -> Option<Vec<&'a str>> {
    let unnamed = row.len().checked_sub(names.len()).filter(|&unnamed| unnamed > 0)?;
    let place = |cell: &str| source.place_in_line(cell);
    let is_above = |(name, cell): (&&str, &&str)| {
        let (above, below) = (place(name), place(cell));
        above.start < below.end && below.start < above.end && !Kind::of(name).is_numeric()
    };
    (names.len() <= MAX_TITLES
        && !is_prose(names)
        && place(row[unnamed - 1]).end <= place(names.first()?).start
        && names.iter().zip(&row[unnamed..]).all(is_above))
    .then(|| std::iter::repeat_n(&names[0][..0], unnamed).chain(names.iter().copied()).collect())
}

/// The names in rows such as `clk 1 ptr 011`, where each stands before its value.
fn labels_in<'a>(data: &[Vec<&'a str>], width: usize) -> Option<Vec<&'a str>> {
    let first = data.first().filter(|first| first.len() == width && data.len() > 2)?;
    let is_label = |&column: &usize| {
        Kind::of(first[column]) == Kind::Text
            && data.iter().all(|row| row.get(column) == Some(&first[column]))
    };
    let name = |column: usize| match column.checked_sub(1).filter(is_label) {
        Some(label) if !is_label(&column) => first[label],
        _ => &first[column][..0],
    };
    let names: Vec<&str> = (0..width).map(name).collect();
    (names.iter().filter(|name| !name.is_empty()).count() > 1 && !is_prose(&names)).then_some(names)
}

/// The names in a comment straight above the data, as NumPy and gnuplot write them.
fn commented<'a>(source: Source<'a>, data: &[Vec<&str>], width: usize) -> Option<Vec<&'a str>> {
    let above = &source.text[..source.offset(data.first()?[0])];
    let line = above.rsplit(['\n', '\r']).skip(1).find(|line| !line.trim().is_empty())?;
    let line = line.strip_prefix('#').or_else(|| line.strip_prefix("//"))?;
    let names: Vec<&str> =
        line.split([',', ';', ' ', '\t']).filter(|name| !name.is_empty()).collect();
    let has_role = names.iter().any(|name| is_beside_code(name));
    let are_names = names.iter().all(|name| name.starts_with(char::is_alphabetic));
    (names.len() == width && are_names && has_role && !is_prose(&names)).then_some(names)
}

fn is_title(source: Source<'_>, row: &[&str], below: &[Vec<&str>]) -> bool {
    let Some(last) = below.last() else { return false };
    match row {
        // "8×3 char array", "3 x 8"
        [shape, ..] if is_shape(shape) => !is_shape(last[0]),
        [_, "x" | "×", _, ..] => last.get(1) != row.get(1),
        // "1. Gray code"
        [number, name, ..] if number.ends_with('.') && Kind::of(name) == Kind::Text => {
            !last[0].ends_with('.') && !has_text(last)
        }
        // "12:30:01"
        [hour, minute, _] if source.is_label(hour) && source.is_label(minute) => {
            !source.is_label(last[0])
        }
        [name, value] if Kind::of(name) == Kind::Text && !value.starts_with('0') => {
            let end = last[last.len() - 1];
            // "n = 3", above rows that assign nothing
            let is_assignment = source.follower(name) == Some('=')
                && Kind::of(last[0]) == Kind::Text
                && !source.whole(last).contains(['=', ':'])
                && source.follower(end) != Some('=');
            // "bits: 3"
            let is_setting = source.is_label(name)
                && (value.len() < 3 || end.len() != value.len())
                && !last.iter().any(|cell| source.is_label(cell))
                && (last[0].starts_with(|first: char| !first.is_alphabetic())
                    || source.lines_between(value, below[0][0]) > 1);
            is_assignment || is_setting
        }
        _ => false,
    }
}

fn is_shape(cell: &str) -> bool {
    let is_size = |size: &str| size.parse::<usize>().is_ok() && !size.starts_with('0');
    cell.split_once(['x', '×']).is_some_and(|(rows, columns)| is_size(rows) && is_size(columns))
        && cell.contains(|character| !matches!(character, '0' | '1' | 'x'))
}

/// Whether `row` numbers or weighs the columns of bits `below` it, as `8 4 2 1` does.
fn is_ruler(row: &[&str], below: &[Vec<&str>]) -> bool {
    let mut marks: Vec<u64> = row.iter().rev().map_while(|cell| mark(cell)).collect();
    if marks.first() > marks.last() {
        marks.reverse();
    }
    let has_bits =
        |row: &[&str]| row.len().checked_sub(marks.len()).is_some_and(|at| are_bits(&row[at..]));
    let counts = matches!(marks[..], [0 | 1, ..])
        && marks.windows(2).all(|m| m[0].checked_add(1) == Some(m[1]));
    let no_bits = row.iter().filter(|cell| !is_bit(cell)).count();
    // In a full row, a lone 2 may be a slip for a bit.
    marks.len() > 2
        && (counts || are_weights(&marks))
        && below.first().is_some_and(|first| no_bits > 1 || first.len() > row.len())
        && 4 * below.iter().filter(|row| has_bits(row)).count() >= 3 * below.len()
}

/// Fails if the first of the `rows` of data could as well be a title or the number of words.
pub(crate) fn refuse_doubtful_first_row(source: Source<'_>, rows: &[Vec<&str>]) -> Result<()> {
    let [first, rest @ ..] = rows else { return Ok(()) };
    let is_doubtful = match first[..] {
        _ if rest.is_empty() || first[0].starts_with('0') => false,
        [count] => {
            rest[0].len() > 2
                && !matches!(source.follower(count), Some(',' | ';'))
                && [rest.len(), rest.iter().map(Vec::len).sum()].map(Ok).contains(&count.parse())
        }
        [number, ..] => {
            has_text(&first[1..])
                && rest.iter().all(|row| row.len() == 1)
                && (number.len() == 1 || number.len() != rest[0][0].len())
        }
        [] => false,
    };
    if !is_doubtful {
        return Ok(());
    }
    let text = quoted(source.whole(first));
    Err(source
        .error(first[0], format!("{text} could be a title or a word"))
        .advise("put # before a title"))
}

/// Whether the last `row` of the `titles`, which is as wide as the data, can be no word with a fault in it.
fn is_heading(source: Source<'_>, format: Format, row: &[&str], titles: &[Vec<&str>]) -> bool {
    let (first, rest, width) = (row[0], &row[1..], row.len());
    let numbers: Vec<i64> = rest.iter().filter_map(|cell| cell.parse().ok()).collect();
    let counts = |by: i64| {
        numbers.len() == rest.len()
            && numbers.windows(2).all(|pair| pair[0].checked_add(by) == Some(pair[1]))
    };
    let is_parted_alike =
        |row: &&Vec<&str>| row.len() == width && source.follower(row[0]) == source.follower(first);
    match rest {
        [] => !format.is_array && !is_missing_value(first),
        _ if rest.iter().any(|cell| cell.len() > 1 && is_left_open(cell)) => false,
        _ if source.is_label(first) || !rest.iter().all(|cell| Kind::of(cell).is_numeric()) => true,
        // pandas leaves the corner empty, and numbers the columns.
        _ if first.is_empty() => {
            titles.iter().filter(is_parted_alike).count() == 1 && counts(1) && numbers[0] == 0
        }
        [_] => !matches!(source.follower(first), Some(',' | ';' | '|')),
        _ => rest.len() > 2 && (counts(1) || counts(-1)),
    }
}

/// Whether `cell` stands for a word that was left open, and not for a simulator's unknown one.
fn is_left_open(cell: &str) -> bool {
    is_placeholder(cell) && Unknown::of(cell).is_none()
}

fn is_missing_value(cell: &str) -> bool {
    is_left_open(cell)
        || cell == "#"
        || cell.bytes().all(|letter| b"OolI".contains(&letter))
        || cell.contains(char::is_numeric)
            && !cell.contains(char::is_alphabetic)
            && !cell.is_ascii()
}

/// The fullest of the rows above the data that has a cell for each column, and the last in a tie.
fn header_among(titles: Vec<Vec<&str>>, width: usize, has_exact_cells: bool) -> Vec<&str> {
    let names = |row: &Vec<&str>| {
        row.iter().filter(|cell| !cell.is_empty() && !cell.starts_with(['(', '['])).count()
    };
    let is_title = |row: &[&str]| {
        has_number(row)
            || matches!(row, [a, b] if is_among(a, keywords::GRAY) && is_among(b, "code codes"))
            || row.iter().any(|cell| says(cell, keywords::NO_HEADERS))
    };
    let fits = |row: &Vec<&str>| {
        (if has_exact_cells { row.len() >= width } else { row.len() == width && !is_title(row) })
            && 2 * names(row) >= width
            && !row.iter().all(|cell| cell.len() > 1 && Unknown::of(cell).is_some())
    };
    titles.into_iter().filter(fits).max_by_key(names).unwrap_or_default()
}

/// Blanks part the names of free text, but `Bit 0  Bit 1` are two names and not four.
fn numbered_names<'a>(source: Source<'a>, row: &[&'a str]) -> Vec<&'a str> {
    let is_numbered = |name: &&str, number: &&str| {
        name.starts_with(char::is_alphabetic) && number.parse::<usize>().is_ok()
    };
    let names: Vec<&str> = row.chunk_by(is_numbered).map(|name| source.whole(name)).collect();
    if names.len() + 2 <= row.len() { names } else { row.to_vec() }
}

/// The names in `row`, if wide gaps part it into one for each column, as in `Step   Gray code`.
fn spaced_names<'a>(source: Source<'a>, row: &[&'a str], width: usize) -> Option<Vec<&'a str>> {
    let gap = |left: &str, right: &str| {
        source.text.get(source.offset(left) + left.len()..source.offset(right))
    };
    let is_joined = |left: &&str, right: &&str| gap(left, right) == Some(" ");
    let is_blank = |pair: &[&str]| gap(pair[0], pair[1]).is_some_and(|gap| gap.trim().is_empty());
    let names: Vec<&str> = row.chunk_by(is_joined).map(|name| source.whole(name)).collect();
    (width > 1 && names.len() == width && names.len() < row.len() && row.windows(2).all(is_blank))
        .then_some(names)
}
