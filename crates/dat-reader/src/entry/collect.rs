//! Reading the entries of one column, row or memory as words.

use dat_model::Natural;
use dat_words::WordList;

use super::notation::{Notation, Spelling};
use super::radix::favour_hexadecimal;
use super::transitions::{Transitions, resemble_transitions};
use super::words::{Collected, Words};
use crate::ListOptions;
use crate::fault::{Fault, Result, invalid};
use crate::literal::{Kind, Unknown, is_default, is_digits, unquoted};
use crate::skipped::Skipped;
use crate::source::{Source, quoted};

/// The base is told from this many entries at the top.
pub(crate) const SAMPLE_ENTRIES: usize = 1 << 14;

/// The text of one word or transition.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'t, 'a> {
    pub(crate) text: &'t str,
    /// A slice of the file on its line. The text itself may be joined from several cells.
    pub(crate) place: &'a str,
}

impl<'a> Entry<'a, 'a> {
    pub(crate) fn of(cell: &'a str) -> Self {
        Self { text: cell, place: cell }
    }
}

/// Takes one entry.
pub(crate) type Visit<'v, 'a> = &'v mut dyn FnMut(Entry<'_, 'a>) -> Result<()>;

/// The entries that hold a place and are no word.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Gaps {
    #[default]
    None,
    /// The label of a default arm, or a next state that does not matter.
    Defaults,
    /// The filler of a decode table.
    Fillers,
}

impl Gaps {
    /// Those among the entries of a table that has keys.
    pub(crate) fn of(options: &ListOptions) -> Self {
        match options {
            ListOptions { positions: true, .. } => Self::Fillers,
            ListOptions { successors: true, .. } => Self::Defaults,
            _ => Self::None,
        }
    }

    #[inline]
    fn has(self, entry: &str) -> bool {
        match self {
            Self::None => false,
            _ if is_default(entry) || Unknown::of(entry) == Some(Unknown::Wholly) => true,
            Self::Defaults => unquoted(entry).chars().all(|mark| mark == '-') || entry == "-1",
            // An expression has a value, which may well be a step.
            Self::Fillers if is_expression(entry) => false,
            Self::Fillers => entry.starts_with('-') || Kind::of(entry) == Kind::Text,
        }
    }
}

/// What the file says of its entries.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stated<'a> {
    /// The name of their column.
    pub(crate) name: &'a str,
    pub(crate) radix: Option<u32>,
    pub(crate) width: Option<usize>,
    /// Which entries are skipped before the first word: those like `xxx`, or those like `0x1` too.
    pub(crate) unknown: Option<Unknown>,
    pub(crate) gaps: Gaps,
    /// Whether they stand one to a line with no header, so that the first could count the others.
    pub(crate) may_be_counted: bool,
}

fn is_expression(entry: &str) -> bool {
    let inner = entry.trim_matches(|mark: char| !mark.is_alphanumeric());
    inner.contains(['|', '&', '<', '>', '+', '*', '^']) || inner.contains(" - ")
}

/// The words of the entries that `scan` visits. `sample` has the first of them.
pub(crate) fn collect<'a>(
    source: Source<'a>,
    sample: &[Entry<'_, 'a>],
    stated: Stated<'_>,
    scan: impl FnOnce(Visit<'_, 'a>) -> Result<Vec<String>>,
) -> Result<Collected> {
    let options = &source.options.for_entries();
    let is_skipped = |text: &str| Unknown::of(text).is_some_and(|how| Some(how) <= stated.unknown);
    let known = sample.iter().skip_while(|entry| is_skipped(entry.text));
    let known: Vec<&Entry<'_, 'a>> = known.filter(|entry| !stated.gaps.has(entry.text)).collect();
    let texts: Vec<&str> = known.iter().map(|entry| entry.text).collect();
    let (mut lines, mut count) = (source.cursor(), 0);
    let mut collected = if options.transitions {
        let mut transitions = Transitions::new(source, &texts, stated.radix);
        let notes = scan(&mut |Entry { text, place }| {
            count += 1;
            transitions.push(text, lines.line(place)).map_err(|fault| source.locate(place, fault))
        })?;
        Collected { notes, ..transitions.finish()? }
    } else {
        let notation = match stated.radix {
            Some(radix) => Notation::stated(radix),
            None => Notation::choose(&texts, options, stated.name)
                .map_err(|doubt| source.locate(known[doubt.entry].place, doubt.fault))?,
        };
        let mut reader = Reader::new(notation, stated, Words::new(options, source.limits));
        let notes = scan(&mut |Entry { text, place }| {
            count += 1;
            reader.push(text, place, lines.line(place)).map_err(|fault| source.locate(place, fault))
        })?;
        let mut collected = reader.finish(source, &texts)?;
        collected.notes.splice(..0, notes);
        collected
    };
    if let Some(first) = known.first().filter(|_| stated.may_be_counted) {
        collected.notes.extend(note_on_count(source, first.place, &texts, count)?);
    }
    Ok(collected)
}

struct Reader<'o, 'a> {
    notation: Notation,
    stated: Stated<'o>,
    words: Words<'o>,
    limbs: Vec<u64>,
    gaps: Vec<usize>,
    unknowns: Skipped<'a>,
    /// The first entry without the prefix of the others.
    stray: Option<&'a str>,
    /// The first binary entry with more or fewer digits than most.
    ragged: Option<&'a str>,
}

impl<'o, 'a> Reader<'o, 'a> {
    fn new(notation: Notation, stated: Stated<'o>, words: Words<'o>) -> Self {
        let (limbs, gaps, unknowns, stray, ragged) = Default::default();
        Self { notation, stated, words, limbs, gaps, unknowns, stray, ragged }
    }

    #[inline]
    fn push(&mut self, text: &str, place: &'a str, line: usize) -> Result<()> {
        if self.stated.gaps.has(text) {
            self.gaps.push(self.words.len());
            return self.words.push(&[0], Spelling { radix: 0, width: None }, text, line);
        }
        let spelling = match self.notation.read(text, &mut self.limbs) {
            Ok(spelling) => Spelling { width: self.stated.width.or(spelling.width), ..spelling },
            Err(fault) => return self.excuse(text, place, fault),
        };
        let Notation { is_all_binary, may_be_short, width, .. } = self.notation;
        if is_all_binary && spelling.radix != 2 {
            self.stray.get_or_insert(place);
        }
        if may_be_short && width.is_some() && spelling.width != width {
            self.ragged.get_or_insert(place);
        }
        self.words.push(&self.limbs, spelling, text, line)
    }

    /// Skips a value from before the reset, and fails on any other that is no word.
    #[cold]
    fn excuse(&mut self, text: &str, place: &'a str, fault: dat_model::Diagnostic) -> Result<()> {
        let is_first = self.words.len() == 0;
        let Some(unknown) = Unknown::among_bits(text) else { return Err(fault) };
        if is_first && Some(unknown) <= self.stated.unknown {
            self.unknowns.add(place);
            return Ok(());
        }
        let fault =
            invalid(format!("{} has unknown bits", quoted(text))).with_values("a word", text);
        let hint = "if a recording begins so, pass `samples=true`";
        Err(if is_first { fault.advise(hint) } else { fault })
    }

    fn finish(self, source: Source<'_>, sample: &[&str]) -> Result<Collected> {
        let options = source.options;
        if let Some(first) = self.unknowns.first().filter(|_| self.words.len() == 0) {
            return Err(source.error(first, "this value and all after it have unknown bits"));
        }
        let mut all = Collected { gaps: self.gaps, ..self.words.finish()? };
        let unknowns =
            self.unknowns.note_on_run(source, "the unknown values before the first word");
        all.notes.splice(..0, unknowns);
        all.notes.extend(self.stray.map(|stray| {
            let (text, line) = (quoted(stray), source.line(stray));
            format!("took {text} on line {line} for a word, though the others are marked as binary")
        }));
        all.notes.extend(self.ragged.map(|ragged| {
            let (text, line) = (quoted(ragged), source.line(ragged));
            format!("filled the shorter words up with zeros on the left: {text} on line {line} is not as long as most")
        }));
        if options.is_keyed() {
            return Ok(all);
        }
        let mut note = |hint: &str| all.notes.push(hint.to_owned());
        if !options.samples && resembles_recording(&all.list) {
            note("if this is a recording, with held samples or several laps, pass `samples=true`");
        }
        let is_decimal = options.radix.or(self.stated.radix).is_none() && self.notation.radix == 10;
        if !options.samples && resemble_transitions(sample) {
            note("if these are not words but the bits that flip, pass `transitions=true`");
        } else if is_decimal && favour_hexadecimal(sample) {
            note("more steps change one bit if these are hexadecimal: for that, pass `radix=16`");
        }
        Ok(all)
    }
}

/// Whether a word repeats the one before it or the first, other than to close the cycle.
fn resembles_recording(list: &WordList) -> bool {
    if list.is_empty() {
        return false;
    }
    // The lowest limbs nearly always differ, which spares comparing the rest.
    let are_same = |a: &[u64], b: &[u64]| a[0] == b[0] && a == b;
    let (first, mut previous) = (list.limbs(0), list.limbs(0));
    (1..list.len()).any(|at| {
        let word = list.limbs(at);
        let is_held = are_same(std::mem::replace(&mut previous, word), word);
        if are_same(word, first) { at + 1 < list.len() } else { is_held }
    })
}

/// Says if the first of `count` entries is the number of the others. Fails if it is unlike them too.
fn note_on_count(
    source: Source<'_>,
    first: &str,
    sample: &[&str],
    count: usize,
) -> Result<Option<String>> {
    let closes = count == sample.len() && sample.get(1) == sample.last();
    let others =
        count - 1 - usize::from(closes && sample[0].parse() == Ok(count.saturating_sub(2)));
    if others < 3 || sample[0] != others.to_string() {
        return Ok(None);
    }
    let is_narrower = |entry: &&str| {
        let value = entry.parse::<Natural>().ok().filter(|_| is_digits(entry));
        value.is_none_or(|value| value < Natural::from(1u8) << others.ilog2() as usize)
    };
    let number = quoted(sample[0]);
    if sample[1..].iter().all(is_narrower) {
        let fault = source.error(first, format!("{number} could be a word or the number of words"));
        return Err(fault.advise("put # before a count, or pass `column=1` for a word"));
    }
    let line = source.line(first);
    Ok(Some(format!(
        "took {number} on line {line} for a word: if it counts the others, put # before it"
    )))
}
