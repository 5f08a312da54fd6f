//! Rows of free text, in which any separator parts the cells.

use super::format::{Format, Scanner};
use super::row::Row;
use crate::cells::{Piece, Pieces, cells};
use crate::fault::Result;
use crate::literal::Kind;
use crate::source::{head, is_in_time_of_day};

/// What ends a row.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RowEnd {
    Line,
    /// A line, or this separator: `0 0; 0 1; 1 1`.
    Separator(&'static str),
    /// The bracket that closes an item: `(0, 0), (0, 1)`.
    Bracket,
}

pub(super) fn lines(text: &str) -> Scanner<'_> {
    let end = RowEnd::of(text);
    Scanner::new(Format::FREE_TEXT, move |row| scan(text, end, row))
}

/// The text `inside` the brackets of an array.
pub(super) fn array(inside: &str, is_nested: bool) -> Scanner<'_> {
    let end = if is_nested { RowEnd::Bracket } else { RowEnd::of(inside) };
    let format = Format { is_flat: end == RowEnd::Line, ..Format::ARRAY };
    Scanner::new(format, move |row| scan(inside, end, row))
}

fn scan<'a>(text: &'a str, end: RowEnd, row: &mut Row<'_, 'a>) -> Result<()> {
    let (mut depth, mut separators) = (0usize, 0);
    let mut begins_line = true;
    for token in Pieces::new(text) {
        let ends_row = match token {
            Piece::Cell(cell) => {
                // Two separators in a row have an empty cell between them.
                if separators > 1 && !row.cells.is_empty() {
                    row.push(&cell[..0])?;
                }
                row.push(cell)?;
                separators = 0;
                false
            }
            Piece::Separator(_) => {
                separators += 1;
                end.is(token)
            }
            Piece::Open(_) => {
                depth += 1;
                false
            }
            Piece::Close(_) => {
                depth = depth.saturating_sub(1);
                end.is(token) && depth == 0
            }
            Piece::Newline => end != RowEnd::Bracket || depth == 0,
            Piece::Comment(comment) => {
                row.pass(comment)?;
                if begins_line && could_be_row(comment) {
                    row.skipped.add(comment);
                }
                false
            }
            Piece::Assign(_) => false,
            Piece::UnclosedComment(comment) => {
                return Err(row.source.error(comment, "this /* comment is never closed"));
            }
        };
        begins_line = matches!(token, Piece::Newline);
        if ends_row && !row.finish()? {
            return Ok(());
        }
    }
    row.finish().map(drop)
}

impl RowEnd {
    fn of(text: &str) -> Self {
        let ends = [Self::Bracket, Self::Separator(";"), Self::Separator(",")];
        ends.into_iter().find(|end| end.parts_lines(head(text))).unwrap_or(Self::Line)
    }

    fn is(self, token: Piece<'_>) -> bool {
        match (self, token) {
            (Self::Separator(end), Piece::Separator(mark)) => end == mark,
            (Self::Bracket, Piece::Close(_)) => true,
            _ => false,
        }
    }

    /// Whether most numbers are on lines that this parts into groups of several cells.
    fn parts_lines(self, text: &str) -> bool {
        let (mut grouped, mut all, mut on_line) = (0, 0, 0);
        let mut sizes = vec![0];
        for token in Pieces::new(text).chain([Piece::Newline]) {
            match (token, sizes.last_mut()) {
                // The brackets round a log's time hold no row.
                (Piece::Cell(cell), _)
                    if self == Self::Bracket && is_in_time_of_day(text, cell) => {}
                (Piece::Cell(cell), Some(size)) => {
                    *size += 1;
                    on_line += usize::from(Kind::of(cell).is_numeric());
                }
                (Piece::Newline, _) => {
                    let groups = sizes.iter().filter(|&&size| size > 1).count();
                    if sizes[0] > 1 && groups > 1.max(sizes.len() / 2) {
                        grouped += on_line;
                    }
                    all += std::mem::take(&mut on_line);
                    sizes.clear();
                    sizes.push(0);
                }
                (_, Some(1..)) if self.is(token) => sizes.push(0),
                _ => {}
            }
        }
        2 * grouped > all
    }
}

/// Whether a `comment` on a line of its own could be a row: `#7`, `// 011,`, or the `####` of a
/// column that was too narrow.
fn could_be_row(comment: &str) -> bool {
    let inside = comment.trim_matches(|mark: char| "#/*-%; \t".contains(mark));
    let (mut numbers, mut names) = (0, 0);
    for cell in cells(inside) {
        *(if Kind::of(cell).may_be_numeric() { &mut numbers } else { &mut names }) += 1;
    }
    let ends_in_number = cells(inside).last().is_some_and(|last| Kind::of(last).may_be_numeric());
    ends_in_number && numbers >= names || inside.is_empty() && comment.starts_with("###")
}
