//! A counter from the list of its words, for constructions that make them all at once.

use std::ops::Range;
use std::sync::Arc;

use dat_model::{
    Counter, Dat, DatBuilder, Fraction, Limits, Natural, NodeId, Probe, Proven, Rank, Result, Rule,
    SharedCounter, Word,
};
use dat_words::limbs::ones;

use crate::parameters::{figures, ratio};

/// The cycle through `words`, which are distinct, at least two, and at most 64 bits wide.
///
/// A step reads every bit from the top down. A word outside the cycle moves one bit closer to the
/// start word, as soon as the bits read show that it is outside.
pub(crate) fn listed(name: String, bits: usize, words: Vec<u64>) -> SharedCounter {
    let mut sorted: Vec<(u64, usize)> = words.iter().copied().zip(0..).collect();
    sorted.sort_unstable();
    Arc::new(Listed { name, bits, stride: 1, words: words.into(), sorted: sorted.into() })
}

/// The words that the steps lead through from zero, if each flips the bit in `flips` and the last returns.
pub(crate) fn words_by_flips(flips: &[u8]) -> Vec<u64> {
    flips.iter().scan(0, |word, bit| Some(std::mem::replace(word, *word ^ 1 << bit))).collect()
}

#[derive(Clone)]
struct Listed {
    name: String,
    bits: usize,
    /// How far a step moves in the list, modulo its length.
    stride: usize,
    words: Arc<[u64]>,
    /// Each word with its step.
    sorted: Arc<[(u64, usize)]>,
}

impl Listed {
    /// Parts a range of `sorted`, whose words agree above `bit`, by that bit.
    fn halves(&self, range: Range<usize>, bit: usize) -> [Range<usize>; 2] {
        let zeros = if range.len() as u64 >> bit == 2 {
            range.len() / 2
        } else {
            self.sorted[range.clone()].partition_point(|(word, _)| word >> bit & 1 == 0)
        };
        [range.start..range.start + zeros, range.start + zeros..range.end]
    }

    /// The rules for the words that have `seen` from `bit` up, of which `range` are in the cycle.
    fn rules(&self, seen: u64, bit: usize, range: Range<usize>) -> impl Iterator<Item = Rule> {
        let changes = match self.sorted[range].first() {
            Some((word, step)) => word ^ self.words[(step + self.stride) % self.words.len()],
            None => 1 << ((seen ^ self.words[0]) >> bit << bit).ilog2(),
        };
        ones([changes]).map(move |bit| Rule::new(bit, seen >> bit & 1 == 0))
    }

    fn subtree(
        &self,
        seen: u64,
        unread: usize,
        range: Range<usize>,
        builder: &mut DatBuilder,
    ) -> Result<NodeId> {
        if unread == 0 || range.is_empty() {
            return builder.leaf(self.rules(seen, unread, range));
        }
        let bit = unread - 1;
        let [zeros, ones] = self.halves(range, bit);
        let zero = self.subtree(seen, bit, zeros, builder)?;
        let one = self.subtree(seen | 1 << bit, bit, ones, builder)?;
        builder.read(bit, zero, one)
    }
}

impl Counter for Listed {
    fn bits(&self) -> usize {
        self.bits
    }

    fn step(&self, probe: &mut dyn Probe) {
        let (mut seen, mut unread, mut range) = (0, self.bits, 0..self.words.len());
        while unread > 0 && !range.is_empty() {
            unread -= 1;
            let (value, [zeros, ones]) = (probe.read(unread), self.halves(range, unread));
            seen |= u64::from(value) << unread;
            range = if value { ones } else { zeros };
        }
        self.rules(seen, unread, range).for_each(|rule| probe.write(rule.bit(), rule.value()));
    }

    fn name(&self) -> Option<String> {
        Some(self.name.clone())
    }

    fn start(&self) -> Word {
        Word::from_u64(self.bits, self.words[0])
    }

    fn length(&self) -> Option<Natural> {
        Some(self.words.len().into())
    }

    fn rank(&self, word: &Word) -> Rank {
        let found = self.sorted.binary_search_by_key(&word.limbs()[0], |&(word, _)| word);
        found.map_or(Rank::Absent, |index| Rank::At(self.sorted[index].1.into()))
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        Some(Word::from_u64(self.bits, *self.words.get(usize::try_from(rank).ok()?)?))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(Arc::new(Self { stride: self.words.len() - self.stride, ..self.clone() })))
    }

    fn proven(&self, _limits: &Limits) -> Proven {
        let following = self.words.iter().cycle().skip(1);
        let writes = self.words.iter().zip(following).map(|(a, b)| (a ^ b).count_ones() as usize);
        let average = ratio(writes.clone().sum::<usize>().into(), self.words.len().into());
        figures((self.bits, Fraction::from(self.bits)), (writes.max(), average))
    }

    fn half_mask(&self) -> Option<Word> {
        let (first, second) = self.words.split_at(self.words.len() / 2);
        let mask = first[0] ^ second[0];
        let repeats = first.iter().map(|word| word ^ mask).eq(second.iter().copied());
        repeats.then(|| Word::from_u64(self.bits, mask))
    }

    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        Some(DatBuilder::new(self.bits, limits).and_then(|mut builder| {
            let root = self.subtree(0, self.bits, 0..self.words.len(), &mut builder)?;
            builder.finish(root, self.start())
        }))
    }
}
