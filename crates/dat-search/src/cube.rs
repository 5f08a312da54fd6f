//! Subcubes: the sets of words that reach a node of a tree.

/// The words that agree with `base` outside the bits of `free`. `base` is 0 on those bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cube {
    pub(crate) free: usize,
    pub(crate) base: usize,
}

impl Cube {
    /// The cube that holds `word` and has the free bits `free`.
    pub(crate) fn around(word: usize, free: usize) -> Self {
        Self { free, base: word & !free }
    }

    /// All words of `bits` bits.
    pub(crate) fn whole(bits: usize) -> Self {
        Self::around(0, (1 << bits) - 1)
    }

    /// Every cube of `bits` bits, each after its halves.
    pub(crate) fn all(bits: usize) -> impl Iterator<Item = Self> {
        let mask = (1 << bits) - 1;
        (0..=mask).flat_map(move |free| subsets(mask & !free).map(move |base| Self { free, base }))
    }

    pub(crate) fn dimension(self) -> usize {
        self.free.count_ones() as usize
    }

    pub(crate) fn free_bits(self) -> impl Iterator<Item = usize> {
        ones(self.free)
    }

    /// The words in ascending order.
    pub(crate) fn words(self) -> impl Iterator<Item = usize> {
        subsets(self.free).map(move |low| self.base | low)
    }

    /// The halves in which the free `bit` is 0 and 1.
    pub(crate) fn halves(self, bit: usize) -> [Self; 2] {
        let free = self.free & !(1 << bit);
        [self.base, self.base | 1 << bit].map(|base| Self { free, base })
    }

    /// The cube that a read of the fixed `bit` would split into this one and its twin.
    pub(crate) fn widened(self, bit: usize) -> Self {
        Self::around(self.base, self.free | 1 << bit)
    }
}

/// The positions of the ones in `mask`, lowest first.
#[inline]
pub(crate) fn ones(mask: usize) -> impl Iterator<Item = usize> {
    let mut rest = mask;
    std::iter::from_fn(move || {
        let lowest = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
        rest &= rest - 1;
        Some(lowest)
    })
}

/// The words of `bits` bits that differ from `word` in one.
pub(crate) fn neighbours(word: usize, bits: usize) -> impl Iterator<Item = usize> {
    (0..bits).map(move |bit| word ^ 1 << bit)
}

/// The subsets of `mask` in ascending order.
pub(crate) fn subsets(mask: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), move |&set: &usize| {
        (set != mask).then(|| set.wrapping_sub(mask) & mask)
    })
}
