//! The words of a memory, by address.

use dat_model::Limit;
use dat_model::text::counted;

use crate::ListOptions;
use crate::entry::{Collected, Entry, Gaps, SAMPLE_ENTRIES, Stated, collect};
use crate::fault::{Fault, Result, invalid};
use crate::literal::{Unknown, is_digits};
use crate::skipped::Skipped;
use crate::source::{Source, lines};

pub(crate) struct Image<'a> {
    /// Such as "the .mif file".
    pub(crate) format: &'static str,
    pub(super) source: Source<'a>,
    /// The text at each address, which is empty where the file gives none.
    pub(super) cells: Vec<&'a str>,
    pub(super) radix: Option<u32>,
    pub(super) width: Option<usize>,
    pub(super) notes: Vec<String>,
}

impl<'a> Image<'a> {
    /// An empty memory, with a note on the text `above` it.
    pub(super) fn new(format: &'static str, source: Source<'a>, above: &'a str) -> Self {
        let mut titles = Skipped::default();
        let is_title = |line: &&str| !line.trim_start().starts_with([';', '-', '%', '/', '*']);
        lines(above).filter(is_title).for_each(|line| titles.add(line));
        let notes = Vec::from_iter(titles.note_on_run(source, "the text above the list"));
        Self { format, source, cells: Vec::new(), radix: None, width: None, notes }
    }

    /// Puts `cell` at `address`, and says whether it replaces another.
    #[inline]
    pub(super) fn set(&mut self, address: u64, cell: &'a str) -> Result<bool> {
        let max_words = self.source.limits.max_words;
        // One word more may close the cycle.
        let at = usize::try_from(address).ok().filter(|&at| at <= max_words);
        let at = at.ok_or(Limit::Words(max_words))?;
        if at >= self.cells.len() {
            self.cells.resize(at + 1, &cell[..0]);
        }
        Ok(!std::mem::replace(&mut self.cells[at], cell).is_empty())
    }

    /// The first address that has no word, and the next word after it.
    pub(super) fn first_gap(&self) -> Option<(usize, &'a str)> {
        let gap = self.cells.iter().position(|cell| cell.is_empty())?;
        Some((gap, self.cells[gap..].iter().find(|cell| !cell.is_empty())?))
    }

    pub(crate) fn words(self) -> Result<Collected> {
        let Self { format, source, cells, radix, width, mut notes } = self;
        let options = source.options;
        let has_layout = [
            (options.select.is_some(), "select=…"),
            (options.row.is_some(), "row=…"),
            (options.transpose, "transpose=true"),
        ];
        ListOptions::refuse(format, &has_layout)?;
        if options.column.is_some() {
            notes.push(format!("{format} has no columns, so `column=…` is not needed"));
        }
        if let (Some(stated), Some(told)) = (radix, options.radix)
            && stated != told
        {
            let fault = invalid(format!("{format} is in base {stated}, not {told}"));
            return Err(fault.with_values(stated, told).advise("leave out `radix=…`"));
        }
        let sample: Vec<_> = cells.iter().copied().take(SAMPLE_ENTRIES).map(Entry::of).collect();
        let (gaps, unknown) = (Gaps::of(options), Some(Unknown::Wholly));
        let stated = Stated { radix, width, gaps, unknown, ..Stated::default() };
        let (mut meter, total) = (source.meter(), Some(cells.len() as u64));
        collect(source, &sample, stated, |visit| {
            for (done, &place) in (0..).zip(&cells) {
                meter.tick(place.len() as u64 + 1, "reading", done, total)?;
                match (radix, place.strip_prefix('-')) {
                    (Some(10), Some(digits)) if is_digits(digits) && !options.positions => {
                        let text = complement(digits, width.or(options.bits))
                            .map_err(|fault| source.locate(place, fault))?;
                        visit(Entry { text: &text, place })?;
                    }
                    (Some(2), _)
                        if place.starts_with("0x") && Unknown::among_bits(place).is_some() =>
                    {
                        return Err(source.reject(place, "has unknown bits"));
                    }
                    _ => visit(Entry::of(place))?,
                }
            }
            Ok(notes)
        })
    }
}

/// The decimal digits of minus `digits` in two's complement.
fn complement(digits: &str, width: Option<usize>) -> Result<String> {
    let Some(width) = width else {
        return Err(invalid(format!("-{digits} needs a width")).advise("pass `bits=…`"));
    };
    let range = u32::try_from(width).ok().and_then(|width| 1u128.checked_shl(width));
    match range.zip(digits.parse::<u128>().ok()) {
        Some((range, value)) if value <= range / 2 => Ok(((range - value) % range).to_string()),
        _ => Err(invalid(format!("-{digits} is not a signed number of {}", counted(width, "bit")))),
    }
}
