//! Formulas that a program wrote and no spreadsheet has computed.

use std::io::{Cursor, Read};

use dat_model::Diagnostic;
use dat_model::text::counted;

use crate::fault::{Fault, Result, invalid};
use crate::source::some_of;

const ADVICE: &str = "open the workbook in a spreadsheet, have it recalculate, and save it";

#[derive(Default)]
pub(crate) struct Uncomputed {
    /// The row and column of each, from 0.
    pub(super) places: Vec<(u32, u32)>,
    /// The rows that hold nothing else, and could be words.
    pub(super) lost_rows: Vec<u32>,
    /// Whether the format tells them from formulas whose value is an empty text.
    pub(super) is_sure: bool,
}

impl Uncomputed {
    /// Fails if one could be a part of a list that begins on the `first_line`, in these named `columns`.
    pub(crate) fn check(&self, first_line: usize, columns: &[usize]) -> Result<Option<String>> {
        let is_lost = |row: u32| self.lost_rows.binary_search(&row).is_ok();
        let matters = |&&(row, column): &&(u32, u32)| {
            let is_beside = !columns.is_empty() && !columns.contains(&(column as usize));
            let is_title = row as usize + 2 < first_line;
            self.is_sure && (is_lost(row) || !is_title && !is_beside)
        };
        let Some(place) = self.places.iter().find(matters) else { return Ok(self.note()) };
        let problem = invalid(format!("the formula in {} was never computed", address(place)));
        let fault = problem.on_line(place.0 as usize + 1).advise(ADVICE);
        let hint = "if the code is in other columns, name them with `column=…`";
        let may_be_beside = columns.is_empty() && !self.lost_rows.contains(&place.0);
        Err(if may_be_beside { fault.offer("column", hint) } else { fault })
    }

    /// `fault`, which they may have caused, with a word on them.
    pub(crate) fn explain(&self, fault: Diagnostic) -> Diagnostic {
        self.note().into_iter().fold(fault, Fault::advise)
    }

    fn note(&self) -> Option<String> {
        let formulas = counted(self.places.len(), "formula");
        let places = some_of(self.places.iter().map(address));
        let note =
            format!("found {formulas} with no computed value ({places}): to read them, {ADVICE}");
        (!self.places.is_empty()).then_some(note)
    }
}

/// Whether the writer of an `.xlsx` file asks for its formulas to be computed when it is opened.
/// Such a writer computes none itself, and may store a 0 for each.
pub(super) fn awaits_computing(bytes: &[u8]) -> Option<bool> {
    let (mut archive, mut xml) = (zip::ZipArchive::new(Cursor::new(bytes)).ok()?, String::new());
    archive.by_name("xl/workbook.xml").ok()?.read_to_string(&mut xml).ok()?;
    Some(xml.split_once("fullCalcOnLoad=")?.1.get(1..)?.starts_with(['1', 't']))
}

/// `B3`.
fn address(&(row, column): &(u32, u32)) -> String {
    let mut address = (u64::from(row) + 1).to_string();
    for rest in std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1)) {
        address.insert(0, char::from(b'A' + (rest % 26) as u8));
    }
    address
}
