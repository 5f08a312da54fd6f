//! A text file of any format as rows of cells.

mod arrays;
mod code;
mod declared;
mod delimited;
mod fields;
mod format;
mod json;
mod keys;
mod log;
mod loose;
mod near_json;
mod row;
mod splitter;

use crate::fault::{Result, invalid};
use crate::source::Source;
pub(crate) use code::Language;
use code::Listed;
use delimited::Delimited;
pub(crate) use format::{Format, Scanner};
pub(crate) use log::advice as advice_on_log;
pub(crate) use near_json::{fault as json_fault, mended as mended_json};

/// Finds the format of the text and, in JSON or source code, the part that holds the list.
pub(crate) fn scanner(source: Source<'_>) -> Result<Scanner<'_>> {
    if let Some(json) = json::select(source)? {
        return Ok(json);
    }
    let mut name = source.options.select.as_deref();
    let (table, language) = (Delimited::detect(source), Language::of(source.text));
    // Markdown may quote some HDL beside its table.
    let is_headed = name.is_none()
        && table.as_ref().is_some_and(|table| table.has_header)
        && (!language.is_hdl() || source.text.contains("```"));
    match (!is_headed).then(|| code::select(source, language)).transpose()? {
        Some(Listed::Statements(statements)) => return Ok(statements),
        Some(Listed::Array(array)) => name = Some(array),
        _ if let Some(log) = log::detect(source, is_headed) => return Ok(log),
        _ => {}
    }
    if !is_headed && let Some(array) = arrays::select(source, name)? {
        return declared::rows(source, language, &array);
    }
    if name.is_some() {
        return Err(invalid("`select=…` needs JSON, a VCD file, or source code with names"));
    }
    Ok(table.map_or_else(|| loose::lines(source.text), Delimited::scanner))
}
