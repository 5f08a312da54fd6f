//! A sequence of words of one width.

use std::borrow::Cow;

use dat_core::{Error, Limit, Limits, MAX_BITS, Result, Word};

use crate::origin::{Ending, Origin};
use crate::spot::Spot;

/// The most memory that the words of one list may take: 2 GiB.
const MAX_BYTES: u64 = 1 << 31;

/// A sequence of words of one width, stored flat: eight bytes a word up to 64 bits.
///
/// ```
/// let mut list = dat_words::WordList::new(2);
/// [0, 1, 3, 2].into_iter().for_each(|value| list.push_limbs(&[value]));
/// assert_eq!((list.len(), list.word(3).to_string()), (4, "10".to_owned()));
/// ```
#[derive(Debug, Clone)]
pub struct WordList {
    bits: usize,
    len: usize,
    limbs: Vec<u64>,
    /// The line of each word, as far as the words came from a file.
    lines: Vec<u32>,
    origin: Origin,
    /// The index of the word that follows the last.
    wraps_to: usize,
}

impl WordList {
    /// An empty list for words of `bits` bits. Panics if `bits` is 0.
    pub fn new(bits: usize) -> Self {
        assert!(bits > 0, "a code needs at least 1 bit");
        Self {
            bits,
            len: 0,
            limbs: Vec::new(),
            lines: Vec::new(),
            origin: Origin::Plain,
            wraps_to: 0,
        }
    }

    /// The width of a word.
    #[inline]
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The number of words.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no word.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends a word. Panics if it has another width.
    pub fn push(&mut self, word: &Word) {
        assert_eq!(word.bits(), self.bits, "a word of another width");
        self.push_limbs(word.limbs());
    }

    /// Appends the word that [`Word::from_limbs`] would make.
    #[inline]
    pub fn push_limbs(&mut self, limbs: &[u64]) {
        let (top, limb) = (self.stride() - 1, |at: usize| limbs.get(at).copied().unwrap_or(0));
        self.limbs.extend((0..top).map(limb));
        self.limbs.push(limb(top) & u64::MAX >> (self.bits.wrapping_neg() % 64));
        self.len += 1;
    }

    /// The word at `index`. Panics if that is past the end.
    pub fn word(&self, index: usize) -> Word {
        Word::from_limbs(self.bits, self.limbs(index))
    }

    /// The line of its file on which the word at `index` stands, if it was read from one.
    pub fn line(&self, index: usize) -> Option<usize> {
        self.lines.get(index).map(|&line| line as usize)
    }
}

/// For the `dat` crates, and no part of their API.
#[doc(hidden)]
impl WordList {
    /// Fails if `words` words of `bits` bits are more than `limits` allows, or than fit in 2 GiB.
    pub fn check_size(words: usize, bits: usize, limits: &Limits) -> Result<()> {
        if bits > MAX_BITS {
            Err(Limit::Bits.into())
        } else if words > limits.max_words {
            Err(Limit::Words(limits.max_words).into())
        } else if (words as u64).saturating_mul(8 * bits.div_ceil(64) as u64) > MAX_BYTES {
            Err(Limit::Other { what: "bytes of words in a list", max: MAX_BYTES }.into())
        } else {
            Ok(())
        }
    }

    /// Makes room for `words` words of `bits` bits in all, or fails where a push or a resize would abort.
    ///
    /// The room doubles as a vector's does, but not past the most that a list may take.
    #[inline]
    pub fn reserve(&mut self, words: usize, bits: usize) -> Result<()> {
        let needed = words.saturating_mul(bits.max(self.bits).div_ceil(64));
        let room = self.limbs.capacity();
        if needed > room {
            let wanted = needed.max((2 * room).min((MAX_BYTES / 8) as usize));
            Limits::check_memory((wanted - room).saturating_mul(8))?;
            self.limbs.try_reserve_exact(wanted - self.limbs.len()).map_err(|_| Limit::Memory)?;
        }
        Ok(())
    }

    /// Fails if the list is empty or too large.
    pub fn expect_usable(&self, limits: &Limits) -> Result<()> {
        if self.is_empty() {
            return Err(Error::invalid("there are no words in it"));
        }
        Self::check_size(self.len, self.bits, limits)
    }

    /// What kind of source the words came from.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn set_origin(&mut self, origin: Origin) {
        self.origin = origin;
    }

    /// The words that a tree must step through. After a lead-in, the last of them leads into the loop.
    pub fn for_tree(&self) -> Cow<'_, Self> {
        let Some(tail) = self.origin.tail() else { return Cow::Borrowed(self) };
        let mut list = Self { origin: Origin::Plain, wraps_to: tail, ..self.clone() };
        list.truncate(self.len - 1);
        Cow::Owned(list)
    }

    /// The word at `index` and its place, for a message. A file of one line has no lines to name.
    pub fn spot(&self, index: usize) -> Spot {
        let line = self.line(index).filter(|_| self.lines.first() != self.lines.last());
        Spot { step: index.into(), word: self.word(index), line }
    }

    /// The memory that the words take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.limbs[..])
    }

    /// The limbs in a word.
    #[inline]
    pub fn stride(&self) -> usize {
        self.bits.div_ceil(64)
    }

    #[inline]
    pub fn limbs(&self, index: usize) -> &[u64] {
        &self.limbs[index * self.stride()..][..self.stride()]
    }

    #[inline]
    pub fn get(&self, index: usize, bit: usize) -> bool {
        self.limbs[index * self.stride() + bit / 64] >> (bit % 64) & 1 == 1
    }

    /// The index after `index`, around the cycle.
    #[inline]
    pub fn after(&self, index: usize) -> usize {
        if index + 1 == self.len { self.wraps_to } else { index + 1 }
    }

    /// The limbs of the bits that change from the word at `index` to the next, around the cycle.
    #[inline]
    pub fn change(&self, index: usize) -> impl Iterator<Item = u64> + '_ {
        self.limbs(index).iter().zip(self.next(index)).map(|(a, b)| a ^ b)
    }

    /// The limbs of the word after the one at `index`, around the cycle.
    #[inline]
    pub fn next(&self, index: usize) -> &[u64] {
        self.limbs(self.after(index))
    }

    pub fn push_from_line(&mut self, limbs: &[u64], line: usize) {
        self.push_limbs(limbs);
        self.lines.push(u32::try_from(line).unwrap_or(u32::MAX));
    }

    /// Drops a last word that repeats the first, and says whether there was one.
    pub fn drop_closing_word(&mut self) -> bool {
        let closed = match self.origin {
            Origin::Plain => Origin::Plain,
            Origin::Unfinished | Origin::Recording(Ending::Stops) => {
                Origin::Recording(Ending::Wraps)
            }
            _ => return false,
        };
        let closes = self.len > 1 && self.limbs(0) == self.limbs(self.len - 1);
        if closes {
            self.truncate(self.len - 1);
            self.origin = closed;
        }
        closes
    }

    /// Keeps at most the first `len` words.
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.limbs.truncate(self.len * self.stride());
        self.lines.truncate(self.len);
    }

    /// Changes the width. No word may have a 1 past the new width.
    pub fn resize(&mut self, bits: usize) {
        let (old, new) = (self.stride(), bits.div_ceil(64));
        if new > old {
            self.limbs.reserve_exact(self.len * (new - old));
            self.limbs.resize(self.len * new, 0);
            for index in (0..self.len).rev() {
                self.limbs.copy_within(index * old..(index + 1) * old, index * new);
                self.limbs[index * new + old..(index + 1) * new].fill(0);
            }
        } else if new < old {
            for index in 0..self.len {
                self.limbs.copy_within(index * old..index * old + new, index * new);
            }
            self.limbs.truncate(self.len * new);
            self.limbs.shrink_to_fit();
        }
        self.bits = bits;
    }

    /// Reverses the order of the words, in place.
    pub fn reverse(&mut self) {
        let stride = self.stride();
        self.limbs.reverse();
        self.limbs.chunks_exact_mut(stride).for_each(<[u64]>::reverse);
        self.lines.reverse();
    }

    /// Reverses the order of the bits in every word.
    pub fn mirror(&mut self) {
        let (stride, spare) = (self.stride(), self.bits.wrapping_neg() % 64);
        for word in self.limbs.chunks_exact_mut(stride) {
            word.reverse();
            for at in 0..stride {
                let above = word.get(at + 1).map_or(0, |limb| limb.reverse_bits());
                let pair = u128::from(above) << 64 | u128::from(word[at].reverse_bits());
                word[at] = (pair >> spare) as u64;
            }
        }
    }
}
