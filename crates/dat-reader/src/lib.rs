//! Reading a list of words as people keep it.
//!
//! A file is told by its content. Memory files (`memory`) and VCD dumps (`dump`) are read by their
//! specifications, and a sheet of a workbook becomes CSV (`workbook`). Any other text becomes rows
//! of cells, by the reader of its format (`grid`). The rows lose their titles and footers (`body`),
//! some of their cells are chosen (`layout`), those become words (`entry`), and those of a
//! next-state or decode table are put in order (`order`). Each stage decides from the top of the
//! file, and then holds every row to its decision.
//!
//! A *cell* is a slice of the text. An *entry* is the text of one word, from one cell or from a cell
//! for each bit. Its *key* says where it belongs: an index, a state, or the label of a `case` arm.
//! The *sample* is the first rows, from which the stages decide.

mod advice;
mod body;
mod cells;
mod decoration;
mod dump;
mod entry;
mod fault;
mod grid;
mod karnaugh;
mod keywords;
mod layout;
mod lexer;
mod literal;
mod memory;
mod names;
mod options;
mod order;
mod pattern;
mod pipeline;
mod reading;
mod records;
mod respell;
mod skipped;
mod source;
mod text;
mod titles;
mod workbook;

use std::io::Read;

use dat_model::{Diagnostic, Limits, Result};
use dat_words::Origin;
pub use dump::is_dump;
pub use options::ListOptions;
pub use reading::Reading;
pub use text::{MAX_FILE_BYTES, decode_text};

use grid::Language;
use pipeline::Found;
use source::{Source, quoted};

/// Reads a list of words from text, a table, JSON, source code, a memory file, a workbook or a VCD dump.
///
/// A last word that repeats the first is dropped. If the file can be read in two ways, the error's
/// hint names the option that settles it; a bad digit or a ragged row has its line and span.
///
/// ```
/// use dat_reader::{ListOptions, read};
///
/// let (options, limits) = (ListOptions::default(), Default::default());
/// let reading = read(b"step,gray\n0,00\n1,01\n2,11\n3,10\n", &options, &limits)?;
/// assert_eq!(reading.list.word(2).to_string(), "11");
/// assert_eq!(reading.notes, [r#"read 4 words of 2 bits in binary, from column 2 ("gray"): 00, 01, 11, 10"#]);
///
/// let ragged = read(b"000\n001\n11\n", &options, &limits).unwrap_err();
/// assert_eq!((ragged.line(), ragged.span()), (Some(3), Some(8..10)));
/// assert_eq!((ragged.expected(), ragged.actual()), (Some("3"), Some("2")));
/// # Ok::<(), dat_model::Error>(())
/// ```
pub fn read(bytes: &[u8], options: &ListOptions, limits: &Limits) -> Result<Reading, Diagnostic> {
    options.validate(limits)?;
    let found = if text::is_archive(bytes) {
        let sheet = workbook::sheet(bytes, options.sheet.as_deref(), limits)?;
        let place = format!("the sheet {}", quoted(&sheet.name));
        let mut found = read_text(Source::new(&sheet.text, options, limits).without_spans())
            .map_err(|fault| sheet.uncomputed.explain(fault.at(&place)))?;
        let first_line = found.words.list.line(0).filter(|_| !options.is_keyed()).unwrap_or(0);
        let uncomputed = sheet.uncomputed.check(first_line, &found.named_columns);
        let uncomputed = uncomputed.map_err(|fault| fault.at(&place))?;
        found.origin.push(place);
        found.words.notes.extend(sheet.note.into_iter().chain(uncomputed));
        found
    } else if is_dump(bytes) {
        return read_dump(bytes, options, limits);
    } else {
        let text = text::decode(bytes)?;
        if is_dump(text.as_bytes()) {
            return read_dump(text.as_bytes(), options, limits);
        }
        ListOptions::refuse("a file that is no workbook", &[(options.sheet.is_some(), "sheet=…")])?;
        read_text(Source::new(&text, options, limits))?
    };
    Reading::new(found.words, &found.origin.join(" of "), options, limits)
}

/// [`read`] with an error that has only its message and its variant.
pub fn read_list(bytes: &[u8], options: &ListOptions, limits: &Limits) -> Result<Reading> {
    Ok(read(bytes, options, limits)?)
}

/// [`read`] for a VCD file of any length, which is never held in memory.
#[doc(hidden)]
pub fn read_dump(
    mut input: impl Read,
    options: &ListOptions,
    limits: &Limits,
) -> Result<Reading, Diagnostic> {
    options.validate(limits)?;
    ListOptions { reset: None, ..options.clone() }.refuse_design("a VCD file")?;
    let (words, origin) = dump::read(&mut input, options, limits)?;
    Reading::new(words, &origin, options, limits)
}

fn read_text(source: Source<'_>) -> Result<Found, Diagnostic> {
    let Source { text, options, limits, .. } = source;
    let is_hdl = Language::of(text).is_hdl();
    // In a module, these options make even a table a design.
    if !is_hdl {
        options.refuse_design("a list of words")?;
    }
    let dots = respell::closing_dots(text).filter(|_| !is_hdl);
    let undotted = dots.map(|dots| respell::without(text, dots));
    let text = undotted.as_deref().unwrap_or(text);
    let mended = grid::mended_json(source.with_text(text))?;
    let (plain, notes) = match &mended {
        _ if is_hdl || memory::is_memory(text) => (text.into(), Vec::new()),
        Some((mended, _)) => respell::plain(mended, limits)?,
        None => respell::plain(text, limits)?,
    };
    let source = source.with_text(&plain);
    let found = match options.reset.as_ref().filter(|_| options.samples) {
        Some(reset) => dump::with_reset_column(source, reset),
        None => pipeline::read(source),
    };
    let mut found = found.map_err(|fault| advice::on_fault(source, fault))?;
    options.refuse_design("a list of words")?;
    if dots.is_some() && matches!(found.words.list.origin(), Origin::Plain) {
        found.words.list.set_origin(Origin::Unfinished);
    }
    let mending = mended.as_ref().and_then(|(_, note)| note.clone());
    found.words.notes.extend(notes.into_iter().chain(mending));
    advice::on_list(source, &mut found);
    Ok(found)
}
