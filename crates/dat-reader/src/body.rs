//! Which rows hold the list, and which are titles, a header or a footer.

use std::ops::ControlFlow;

use crate::cells::line_length;
use crate::fault::{Fault, Result, invalid};
use crate::grid::{Format, Scanner};
use crate::keywords;
use crate::literal::{Kind, Literal, Unknown, has_number, is_placeholder};
use crate::names::says;
use crate::pattern::Pattern;
use crate::records::{Records, header_row, is_units};
use crate::skipped::Skipped;
use crate::source::{Source, commonest};
use crate::titles;

/// The layout is told from this many rows and cells at the top. All rows are then held to it.
const SAMPLE_ROWS: usize = 5000;
const SAMPLE_CELLS: usize = 1 << 18;

/// The rows of data.
pub(crate) struct Body<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) format: Format,
    pub(crate) scanner: Scanner<'a>,
    /// The first rows.
    pub(crate) sample: Vec<Vec<&'a str>>,
    /// The usual number of cells in a row.
    pub(crate) width: usize,
    /// A name for each column, or nothing.
    pub(crate) header: Vec<&'a str>,
    /// The unit of each column, or nothing.
    pub(crate) units: Vec<&'a str>,
    /// What data looks like. `None` if every row is data.
    pattern: Option<Pattern>,
    /// Below the header of a table, a row's shape counts before its looks.
    records: Option<Records>,
}

impl<'a> Body<'a> {
    pub(crate) fn find(source: Source<'a>, scanner: Scanner<'a>) -> Result<Self> {
        let (format, header, sample) =
            (scanner.format, scanner.names.clone(), sample(source, &scanner)?);
        let (width, units, pattern, records) = Default::default();
        let mut body =
            Self { source, format, scanner, sample, width, header, units, pattern, records };
        // The filler of a decode table looks like no word.
        if !(format.is_all_data || source.options.positions && format.is_array) {
            body.drop_titles()?;
        }
        body.width = width_of(&body.sample)?;
        Ok(body)
    }

    /// Leaves only data in the sample, and finds the header.
    fn drop_titles(&mut self) -> Result<()> {
        let (source, mut rows) = (self.source, std::mem::take(&mut self.sample));
        let Some(pattern) = Pattern::learn(&rows, source.options.radix == Some(16)) else {
            return match rows.iter().flatten().find(|cell| !cell.is_empty()) {
                Some(first) => Err(source.reject(first, "is not a word, and no list follows")),
                None => Ok(()),
            };
        };
        let is_data = |row: &&Vec<&str>| pattern.matches(source, row);
        let first_data = rows.iter().position(|row| is_data(&row)).unwrap_or(0);
        let mut sample: Vec<Vec<&str>> = rows.iter().filter(is_data).cloned().collect();
        let is_table = self.format.has_records;
        let mut header_at = header_row(&rows, first_data, width_of(&sample)?)
            .filter(|&at| is_table && !self.is_outside(&rows[at]));
        if header_at.is_none() {
            let mut titles = rows[..first_data].to_vec();
            if !self.format.is_array {
                titles.extend(sample.drain(..titles::count_among(source, &sample)));
                titles::refuse_doubtful_first_row(source, &sample)?;
            }
            if self.header.is_empty() {
                self.header =
                    titles::header(source, self.format, titles, &sample, width_of(&sample)?)?;
            }
            header_at = rows.iter().position(|row| is_table && *row == self.header);
        }
        self.pattern = Some(pattern);
        if let Some(at) = header_at {
            let units = rows[at + 1..].iter().take_while(|row| is_units(row)).count();
            let below = rows.split_off(at + 1 + units);
            self.units = rows.get(at + 1).cloned().unwrap_or_default();
            self.header = rows.swap_remove(at);
            self.records = Some(Records::learn(&below, width_of(&sample)?.min(self.header.len())));
            sample.clear();
            for row in below {
                if self.is_data(&row, sample.last().map(|last| last[0])) {
                    sample.push(row);
                }
            }
        }
        self.sample = sample;
        Ok(())
    }

    /// Leaves out the lines of a log that have none of these `columns`.
    pub(crate) fn focus(&mut self, columns: &[usize]) -> Result<()> {
        if self.format.has_labels {
            self.scanner.focus = Some(columns.to_vec());
            self.sample = sample(self.source, &self.scanner)?;
        }
        width_of(&self.sample).map(drop)
    }

    /// `previous` is the first cell of the last row of data.
    #[inline]
    fn is_data(&self, row: &[&str], previous: Option<&str>) -> bool {
        let (Some(pattern), source) = (&self.pattern, self.source) else { return true };
        let by_shape =
            self.records.as_ref().and_then(|all| all.judge(source, pattern, row, previous));
        match by_shape {
            // A document may have text straight below the table, and other tables further down.
            Some(true) if self.format.is_drawn => {
                pattern.matches(source, row)
                    || !self.is_outside(row)
                        && previous
                            .is_none_or(|previous| source.lines_between(previous, row[0]) <= 1)
            }
            Some(is_data) => is_data,
            None => pattern.matches(source, row),
        }
    }

    /// Whether `row` is a line without a bar, beside a table that is drawn with them.
    fn is_outside(&self, row: &[&str]) -> bool {
        let source = self.source;
        self.format.is_drawn
            && row.len() == 1
            && source.place_in_line(row[0]).start == 0
            && !matches!(source.follower(row[0]), Some('|' | '│'))
    }

    /// Visits every row of data. Returns notes on what it skipped.
    pub(crate) fn scan(
        &self,
        mut visit: impl FnMut(&[&'a str]) -> Result<()>,
    ) -> Result<Vec<String>> {
        let source = self.source;
        let (mut above, mut below, mut last) = (Skipped::default(), Skipped::default(), None);
        let start = source.offset(self.sample[0][0]);
        let mut notes = self.scanner.scan(source, &mut |row| {
            let is_reached =
                last.is_some() || self.format.is_array || source.offset(row[0]) >= start;
            if is_reached && self.is_data(row, last) {
                if let Some(stray) = below.first() {
                    let line = source.line(row[0]);
                    let problem = format!("is not a word, but more words follow on line {line}");
                    return Err(source.reject(stray, problem));
                }
                last = Some(row[0]);
                visit(row)?;
            } else if last.is_some() || row != self.header {
                // The header needs no note: those on the column name it.
                if self.format.is_array || below.first().is_none() {
                    self.refuse_near_miss(row, last)?;
                }
                if last.is_none() { &mut above } else { &mut below }.add(source.whole(row));
            }
            Ok(ControlFlow::Continue(()))
        })?;
        notes.extend(above.note_on_run(source, "the text above the list"));
        notes.extend(below.note_on_run(source, "the text below the list"));
        Ok(notes)
    }

    /// Fails if a `row` that is not data, with the `last` word before it, is too like data to skip.
    fn refuse_near_miss(&self, row: &[&str], last: Option<&str>) -> Result<()> {
        let (source, text) = (self.source, self.source.whole(row));
        if self.format.is_array
            || self.is_beside(last.unwrap_or(self.sample[0][0]), row)
            || last.is_some_and(|last| self.is_failed_word(last, row))
        {
            return Err(source.unlike(text, "a word"));
        }
        if self.has_other_name(row, last) {
            let problem = "could be a row, but its name has more or fewer parts than the others";
            let fault = source.reject(text, problem);
            return Err(fault.advise("write names without blanks, or put # before a remark"));
        }
        Ok(())
    }

    /// Numbers on the same line as a `word` are no title or footer: that line is not understood.
    fn is_beside(&self, word: &str, row: &[&str]) -> bool {
        let source = self.source;
        let is_after = source.offset(word) < source.offset(row[0]);
        let between = if is_after { source.span(word, row[0]) } else { source.span(row[0], word) };
        has_number(row)
            && !source.is_label(row[row.len() - 1])
            && line_length(between) == between.len()
    }

    /// Whether `row` touches the data and has its words, after a name of another length, as
    /// `go left 0x2` has beside `idle 0x3`.
    fn has_other_name(&self, row: &[&str], last: Option<&str>) -> bool {
        let (source, model) = (self.source, &self.sample[0]);
        let name =
            |row: &[&str]| row.iter().take_while(|cell| Kind::of(cell) == Kind::Text).count();
        let (own, usual) = (name(row), name(model));
        let words = row.len() - own;
        if [own, usual, words].contains(&0) || own == usual || words != model.len() - usual {
            return false;
        }
        let is_alike = |(cell, other): (&&str, &&str)| {
            let (a, b) = (Literal::of(cell), Literal::of(other));
            let (here, there) = (source.place_in_line(cell), source.place_in_line(other));
            Kind::of(cell) == Kind::of(other)
                && a.radix == b.radix
                && (a.radix.is_some()
                    || a.is_binary() && b.is_binary() && cell.len() == other.len()
                    || here.start == there.start
                    || here.end == there.end)
        };
        let (from, to) = last.map_or((row[0], model[0]), |last| (last, row[0]));
        !self.format.has_exact_cells
            && !is_ending(row)
            && source.is_label(row[own - 1]) == source.is_label(model[usual - 1])
            && source.offset(from) < source.offset(to)
            && source.lines_between(from, to) <= 1
            && row[own..].iter().zip(&model[usual..]).all(is_alike)
    }

    /// A row straight below the data, and shaped like it, is more likely a bad word than a footer.
    fn is_failed_word(&self, last: &str, row: &[&str]) -> bool {
        let source = self.source;
        let is_named = !self.header.is_empty() && Kind::of(last) == Kind::Text;
        let has_shape = row.len() == self.width
            && self.records.is_none()
            && (is_named || row[1..].iter().all(|cell| Kind::of(cell).is_numeric()))
            && !is_ending(row)
            && !source.is_label(row[0]);
        let is_lacking = |cell: &&str| is_placeholder(cell) || Unknown::of(cell).is_some();
        let lacks_word = row.len() <= self.width && row[1..].iter().any(is_lacking);
        (has_shape || lacks_word) && source.lines_between(last, row[0]) <= 1
    }
}

/// Whether `row` begins like a footer: `Total`, `done` or `8 rows`.
fn is_ending(row: &[&str]) -> bool {
    let first = row[0].to_ascii_lowercase();
    keywords::FOOTER_STEMS.split(' ').any(|end| first.starts_with(end))
        || matches!(row, [count, things, ..] if count.parse::<usize>().is_ok() && says(things, keywords::COUNTED))
}

fn sample<'a>(source: Source<'a>, scanner: &Scanner<'a>) -> Result<Vec<Vec<&'a str>>> {
    let (mut rows, mut cells) = (Vec::new(), 0);
    scanner.scan(source, &mut |row| {
        rows.push(row[..row.len().min(8 * SAMPLE_CELLS)].to_vec());
        cells += row.len();
        let is_enough = rows.len() >= SAMPLE_ROWS || cells >= SAMPLE_CELLS && rows.len() >= 4;
        Ok(if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    Ok(rows)
}

/// The first row breaks a tie: it is the last that may be short.
fn width_of(rows: &[Vec<&str>]) -> Result<usize> {
    commonest(rows.iter().chain(rows).chain(rows.first()).map(Vec::len))
        .ok_or_else(|| invalid("there are no words in it"))
}
