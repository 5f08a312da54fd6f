//! From a text to its words, one stage after another.

use dat_model::Limits;

use crate::body::Body;
use crate::entry::{Collected, Gaps};
use crate::fault::Result;
use crate::grid::Grid;
use crate::layout::{self, Layout};
use crate::source::Source;
use crate::{ListOptions, karnaugh, memory, order};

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

impl Found {
    pub(crate) fn new(words: Collected, origin: Vec<String>, entries: usize) -> Self {
        Self { words, origin, entries, offers: Vec::new(), named_columns: Vec::new() }
    }
}

pub(crate) fn read(source: Source<'_>, options: &ListOptions, limits: &Limits) -> Result<Found> {
    let Some(image) = memory::parse(source, options, limits)? else {
        return read_rows(source, options, limits);
    };
    let origin = vec![image.format.to_owned()];
    let entries = image.words(source, &options.for_entries(), limits)?;
    let count = entries.list.len();
    Ok(Found::new(order::arrange(None, entries, options, limits)?, origin, count))
}

fn read_rows(source: Source<'_>, options: &ListOptions, limits: &Limits) -> Result<Found> {
    let grid = Grid::new(source, options, limits)?;
    if options.column.is_none() && options.row.is_none() && !grid.format.is_array {
        karnaugh::refuse(source)?;
    }
    let mut body = Body::find(grid, options)?;
    let (keys, entries) = layout::choose(&body, options)?;
    limits.check_time()?;
    body.focus(&[entries.columns(), keys.as_ref().map_or(&[], Layout::columns)].concat())?;
    let origin = match (keys.as_ref().and_then(|keys| keys.origin.as_ref()), &entries.origin) {
        (Some(keys), Some(entries)) => Some(format!("{keys} and {entries}")),
        _ => entries.origin.clone(),
    };
    let key_gaps =
        if options.successors || body.grid.format.has_keys { Gaps::Defaults } else { Gaps::None };
    let keys = keys.map(|keys| keys.read(&body, key_gaps, options, limits)).transpose()?;
    let values = entries.read(&body, Gaps::of(options), options, limits)?;
    let (count, named_columns) = (values.list.len(), entries.named_columns(&body, options));
    let mut words = order::arrange(keys, values, options, limits)?;
    words.notes.extend(entries.notes);
    let origin = origin.into_iter().chain(body.grid.origin).collect();
    Ok(Found { words, origin, entries: count, offers: entries.offers, named_columns })
}
