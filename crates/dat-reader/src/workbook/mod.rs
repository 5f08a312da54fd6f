//! A sheet of a workbook as CSV, with each row on its own line and each cell as it is shown.

mod formulas;
mod shown;

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{CellType, Data, Range, Reader, SheetType, SheetVisible, Sheets};
use dat_model::{Diagnostic, Limit, Limits, Meter};

use crate::fault::{Fault, Result, invalid};
use crate::literal::Kind;
use crate::source::{quoted, some_of};
use crate::text::MAX_FILE_BYTES;
use formulas::Uncomputed;

pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) note: Option<String>,
    pub(crate) uncomputed: Uncomputed,
}

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// The sheet called `wanted`, or else the only one with a list of numbers.
pub(crate) fn sheet(bytes: &[u8], wanted: Option<&str>, limits: &Limits) -> Result<Sheet> {
    if bytes.starts_with(b"PK") {
        check_unpacked_size(bytes, limits)?;
    }
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| {
        invalid("this archive is no workbook, or it is damaged or encrypted")
            .advise("save the list as CSV")
    })?;
    let mut all = workbook.sheets_metadata().to_vec();
    all.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let ask = |problem: &str, names: Vec<&str>| {
        Err(invalid(problem).choose("sheet", some_of(names.into_iter().map(quoted))))
    };
    let awaits_computing = formulas::awaits_computing(bytes) == Some(true);
    if let Some(wanted) = wanted {
        let is_like = |name: &str| name.trim().to_lowercase() == wanted.to_lowercase();
        let sheet = (all.iter().find(|sheet| sheet.name == wanted))
            .or_else(|| all.iter().find(|sheet| is_like(&sheet.name)))
            .or_else(|| all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
        let Some(sheet) = sheet else {
            let names = all.iter().map(|sheet| &*sheet.name).collect();
            return ask(&format!("no sheet is called {}", quoted(wanted)), names);
        };
        return cells(&mut workbook, &sheet.name, awaits_computing, limits)?
            .sheet(&sheet.name, None);
    }
    let (mut first, mut rivals, mut others) = (None, Vec::new(), Vec::new());
    for sheet in &all {
        let cells = cells(&mut workbook, &sheet.name, awaits_computing, limits)?;
        let entries = cells.numbers + cells.uncomputed.places.len();
        if entries > 1 && sheet.visible == SheetVisible::Visible || all.len() == 1 {
            first.get_or_insert(cells);
            rivals.push(&*sheet.name);
        } else if !cells.rows.is_empty() {
            others.push(&*sheet.name);
        }
    }
    match (first, &rivals[..]) {
        (Some(cells), &[name]) => {
            let skipped = some_of(others.iter().map(|name| quoted(name)));
            let note = (!others.is_empty()).then(|| format!("skipped the other sheets: {skipped}"));
            cells.sheet(name, note)
        }
        (Some(_), _) => ask("more than one sheet could hold the code", rivals),
        (None, _) if others.is_empty() => Err(invalid("there are no words in it")),
        (None, _) => ask("no visible sheet holds a list", others),
    }
}

/// Believes the sizes that the archive declares only after it has unpacked that much, and no more.
fn check_unpacked_size(bytes: &[u8], limits: &Limits) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0u64;
    for at in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(at).map_err(damaged)?.size());
    }
    check_bytes(total)?;
    for at in 0..archive.len() {
        let mut part = archive.by_index(at).map_err(damaged)?;
        let mut left = part.size();
        loop {
            limits.check_time()?;
            match io::copy(&mut part.by_ref().take(1 << 20), &mut io::sink()).map_err(damaged)? {
                0 => break,
                count if count > left => return Err(damaged("a part is longer than it says")),
                count => left -= count,
            }
        }
    }
    Ok(())
}

fn check_bytes(bytes: u64) -> Result<()> {
    let limit = Limit::Other { what: "bytes in an unpacked workbook", max: MAX_FILE_BYTES };
    if bytes > MAX_FILE_BYTES { Err(limit.into()) } else { Ok(()) }
}

fn damaged(error: impl Display) -> Diagnostic {
    invalid(format!("the workbook is damaged: {error}")).advise("save the list as CSV")
}

fn cells(
    workbook: &mut Workbook<'_>,
    name: &str,
    awaits_computing: bool,
    limits: &Limits,
) -> Result<Cells> {
    let (mut cells, mut meter) = (Cells::default(), Meter::new(limits));
    let mut uncomputed = Uncomputed::default();
    let mut add = |place, value: &Data, format: &str| {
        meter.tick(64, "reading", cells.text.len() as u64, None)?;
        cells.add(place, &shown::text(value, format))
    };
    match workbook {
        Sheets::Xlsx(workbook) => {
            let (mut empty, mut zeros) = (Vec::new(), Vec::new());
            let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
                let (place, value) = (cell.get_position(), cell.get_value().clone().into());
                match value {
                    Data::Empty => empty.push(place),
                    Data::Float(0.0) | Data::Int(0) if awaits_computing => zeros.push(place),
                    _ => {}
                }
                let format =
                    reader.styles().get(style).and_then(|style| style.number_format.as_ref());
                add(place, &value, format.map_or("", |format| &format.format_code))?;
            }
            drop(reader);
            // calamine gives a cell's formula or its style, but not both.
            let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
            let (mut stored_zeros, mut has_value) = (Vec::new(), false);
            while !(empty.is_empty() && zeros.is_empty())
                && let Some(cell) = reader.next_formula().map_err(damaged)?
            {
                meter.spend(64)?;
                let place = cell.get_position();
                match [&empty, &zeros].map(|all| all.binary_search(&place).is_ok()) {
                    _ if cell.get_value().is_empty() => {}
                    [true, _] => uncomputed.places.push(place),
                    [_, true] => stored_zeros.push(place),
                    _ => has_value = true,
                }
            }
            // A writer that gave one formula a value may have given the others theirs.
            uncomputed.places.extend(stored_zeros.into_iter().filter(|_| !has_value));
            uncomputed.is_sure = true;
        }
        // Of the other kinds calamine gives no formats.
        Sheets::Xlsb(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = reader.next_cell().map_err(damaged)? {
                add(cell.get_position(), &cell.get_value().clone().into(), "")?;
            }
        }
        _ => {
            let range = workbook.worksheet_range(name).map_err(damaged)?;
            placed(&range).try_for_each(|(place, value)| add(place, value, ""))?;
            let formulas = workbook.worksheet_formula(name).unwrap_or_default();
            let is_empty =
                |&place: &_| range.get_value(place).is_none_or(|value| *value == Data::Empty);
            uncomputed.places.extend(placed(&formulas).map(|(place, _)| place).filter(is_empty));
        }
    }
    Ok(Cells { uncomputed, ..cells })
}

/// The cells of `range` that hold something, each with its row and column in the sheet.
fn placed<T: CellType>(range: &Range<T>) -> impl Iterator<Item = ((u32, u32), &T)> {
    let (top, left) = range.start().unwrap_or_default();
    let place = move |row, column| (top + row as u32, left + column as u32);
    range.used_cells().map(move |(row, column, value)| (place(row, column), value))
}

/// The rows that hold something, without their line ends and the commas of their last empty cells.
#[derive(Default)]
struct Cells {
    text: String,
    /// Each row's number, its last column and its end in the text.
    rows: Vec<(u32, u32, usize)>,
    numbers: usize,
    uncomputed: Uncomputed,
}

impl Cells {
    fn add(&mut self, (row, column): (u32, u32), cell: &str) -> Result<()> {
        if cell.trim().is_empty() {
            return Ok(());
        }
        let commas = match self.rows.pop_if(|last| last.0 == row) {
            Some((_, last, _)) => column.checked_sub(last).filter(|&commas| commas > 0),
            None => self.rows.last().is_none_or(|last| last.0 < row).then_some(column),
        };
        let commas = commas.ok_or_else(|| damaged("its cells are out of order"))? as usize;
        check_bytes((self.text.len() + commas + cell.len()) as u64)?;
        self.text.extend(std::iter::repeat_n(',', commas));
        let cell = cell.replace(char::is_control, " ");
        if cell.contains([',', '"', ';', '|', '&']) {
            self.text.extend(["\"", &cell.replace('"', "\"\""), "\""]);
        } else {
            self.text.push_str(&cell);
        }
        self.numbers += match Kind::of(&cell) {
            Kind::List => 2,
            kind if kind.is_numeric() => 1,
            _ => usize::from(cell.chars().all(|level| "LH".contains(level))),
        };
        self.rows.push((row, column, self.text.len()));
        Ok(())
    }

    fn sheet(self, name: &str, note: Option<String>) -> Result<Sheet> {
        let Self { text, rows, mut uncomputed, .. } = self;
        let is_lost = |row: &u32| {
            let place = rows.binary_search_by_key(row, |&(row, ..)| row);
            place.is_err_and(|above| above > 0 || rows.is_empty())
        };
        uncomputed.lost_rows =
            uncomputed.places.iter().map(|place| place.0).filter(is_lost).collect();
        let widest = rows.iter().map(|&(_, column, _)| column).max().unwrap_or(0);
        let lines = rows.last().map_or(0, |last| u64::from(last.0));
        check_bytes(text.len() as u64 + rows.len() as u64 * u64::from(widest) + lines)?;
        let (mut csv, mut line, mut start) = (String::new(), 0, 0);
        for (row, column, end) in rows {
            csv.extend(std::iter::repeat_n('\n', (row - line) as usize));
            csv.push_str(&text[start..end]);
            csv.extend(std::iter::repeat_n(',', (widest - column) as usize));
            (line, start) = (row, end);
        }
        Ok(Sheet { name: name.to_owned(), text: csv, note, uncomputed })
    }
}
