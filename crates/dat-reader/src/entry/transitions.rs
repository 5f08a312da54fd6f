//! Collecting entries that name the bit that flips.

use dat_model::text::counted;
use dat_model::{Limit, Limits, MAX_BITS, Meter};
use dat_words::WordList;

use super::notation::Notation;
use super::words::Collected;
use crate::ListOptions;
use crate::fault::{Result, invalid};
use crate::literal::{Literal, unquoted};
use crate::source::{Source, quoted};

pub(super) struct Transitions<'a> {
    options: &'a ListOptions,
    limits: &'a Limits,
    /// `None` if the digits run together, and each is a transition.
    notation: Option<Notation>,
    limbs: Vec<u64>,
    /// Each bit that flips, and its line.
    flips: Vec<(u32, u32)>,
}

impl<'a> Transitions<'a> {
    pub(super) fn new(source: Source<'a>, sample: &[&str], stated: Option<u32>) -> Self {
        let Source { options, limits, .. } = source;
        // No bit's number is this long, or padded this far.
        let is_run = |entry: &&str| {
            let Literal { radix, digits, .. } = Literal::of(entry);
            radix.is_none()
                && !digits.contains('.')
                && (sample.len() == 1
                    || digits.len() > 7
                    || digits.len() > 2 && digits.starts_with('0') && !digits.starts_with("00"))
        };
        let notation = stated.map(Notation::stated).or_else(|| {
            (!sample.iter().any(is_run))
                .then(|| Notation::guess(sample, options.radix.or(Some(10))).0)
        });
        Self { options, limits, notation, limbs: Vec::new(), flips: Vec::new() }
    }

    pub(super) fn push(&mut self, entry: &str, line: usize) -> Result<()> {
        let Some(notation) = self.notation else {
            return unquoted(entry).chars().try_for_each(|digit| match digit.to_digit(16) {
                Some(bit) => self.flip(bit.into(), entry, line),
                None => Err(invalid(format!("{digit:?} is not the number of a bit"))),
            });
        };
        notation.read(entry, &mut self.limbs)?;
        let [bit] = self.limbs[..] else { return Err(Limit::Bits.into()) };
        self.flip(bit, entry, line)
    }

    fn flip(&mut self, bit: u64, entry: &str, line: usize) -> Result<()> {
        if let Some(bits) = self.options.bits.filter(|&bits| bits as u64 <= bit) {
            let problem = format!("{} flips bit {bit}, but `bits=…` is {bits}", quoted(entry));
            return Err(invalid(problem).with_values(format_args!("a bit below {bits}"), bit));
        }
        let bits = bit.min(MAX_BITS as u64) as usize + 1;
        WordList::check_size(self.flips.len() + 1, bits, self.limits)?;
        self.flips.push((bit as u32, u32::try_from(line).unwrap_or(u32::MAX)));
        Ok(())
    }

    /// The words from all zeros on.
    pub(super) fn finish(self) -> Result<Collected> {
        let needed = self.flips.iter().map(|&(bit, _)| bit as usize + 1).max().unwrap_or(1);
        let bits = self.options.bits.unwrap_or(needed);
        WordList::check_size(self.flips.len(), bits, self.limits)?;
        let (mut list, mut word) = (WordList::new(bits), vec![0; bits.div_ceil(64)]);
        list.reserve(self.flips.len() + 1, bits)?;
        list.push_from_line(&word, self.flips.first().map_or(1, |first| first.1 as usize));
        let mut meter = Meter::new(self.limits);
        for &(bit, line) in &self.flips {
            meter.spend(word.len() as u64)?;
            word[bit as usize / 64] ^= 1 << (bit % 64);
            list.push_from_line(&word, line as usize);
        }
        if self.options.lsb_first {
            list.mirror();
        }
        let each = if self.notation.is_none() { " of one digit each" } else { "" };
        let order =
            if self.options.lsb_first { ", with the bits numbered from the left" } else { "" };
        let transitions = counted(self.flips.len(), "transition");
        Ok(Collected::new(list, format!("as {transitions}{each}{order}")))
    }
}

/// Whether `entries` look like the bits that flip: a few small numbers, none twice in a row.
pub(crate) fn resemble_transitions(entries: &[&str]) -> bool {
    let never_stays = |values: &[u8]| {
        values.windows(2).filter(|pair| pair[0] == pair[1]).count() <= values.len() / 50
    };
    let recurs = |values: &[u8]| {
        let mut seen = [false; 256];
        values.iter().for_each(|&value| seen[usize::from(value)] = true);
        never_stays(values) && 2 * seen.iter().filter(|&&seen| seen).count() <= values.len()
    };
    let small: Option<Vec<u8>> =
        entries.iter().map(|entry| unquoted(entry).parse().ok().filter(|&bit| bit < 64)).collect();
    let digits = entries.concat().into_bytes();
    let has_high_digit = digits.iter().any(|digit| matches!(digit, b'2'..=b'9'));
    let is_run = entries.first().is_some_and(|first| first.len() >= 6) && has_high_digit;
    small.is_some_and(|values| {
        values.len() >= 4 && recurs(&values) && (has_high_digit || digits.len() == values.len())
    }) || is_run && recurs(&digits)
}
