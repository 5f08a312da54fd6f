//! From a text to its words, one stage after another.

use crate::body::Body;
use crate::entry::{Collected, Gaps};
use crate::fault::Result;
use crate::layout::{self, Layout};
use crate::source::Source;
use crate::{grid, karnaugh, memory, order};

/// The words of a file, and where in it they are, from the inside out.
pub(crate) struct Found {
    pub(crate) words: Collected,
    pub(crate) origin: Vec<String>,
    /// How many entries the file has. A table may leave some unused.
    pub(crate) entries: usize,
    /// The options that the notes offer.
    pub(crate) offers: Vec<&'static str>,
    /// The columns of the code, if the user or the header names them so.
    pub(crate) named_columns: Vec<usize>,
}

pub(crate) fn read(source: Source<'_>) -> Result<Found> {
    let Some(image) = memory::parse(source)? else { return read_rows(source) };
    let (origin, values) = (vec![image.format.to_owned()], image.words()?);
    let (entries, words) = (values.list.len(), order::arrange(source, None, values)?);
    Ok(Found { words, origin, entries, offers: Vec::new(), named_columns: Vec::new() })
}

fn read_rows(source: Source<'_>) -> Result<Found> {
    let (options, scanner) = (source.options, grid::scanner(source)?);
    if options.column.is_none() && options.row.is_none() && !scanner.format.is_array {
        karnaugh::refuse(source)?;
    }
    let mut body = Body::find(source, scanner)?;
    let (keys, entries) = layout::choose(&body)?;
    source.limits.check_time()?;
    body.focus(&[entries.columns(), keys.as_ref().map_or(&[], Layout::columns)].concat())?;
    let origin = match (keys.as_ref().and_then(|keys| keys.origin.as_ref()), &entries.origin) {
        (Some(keys), Some(entries)) => Some(format!("{keys} and {entries}")),
        _ => entries.origin.clone(),
    };
    let key_gaps =
        if options.successors || body.format.has_keys { Gaps::Defaults } else { Gaps::None };
    let keys = keys.map(|keys| keys.read(&body, key_gaps)).transpose()?;
    let values = entries.read(&body, Gaps::of(options))?;
    let (count, named_columns) = (values.list.len(), entries.named_columns(&body));
    let mut words = order::arrange(source, keys, values)?;
    words.notes.extend(entries.notes);
    let origin = origin.into_iter().chain(body.scanner.origin).collect();
    Ok(Found { words, origin, entries: count, offers: entries.offers, named_columns })
}
