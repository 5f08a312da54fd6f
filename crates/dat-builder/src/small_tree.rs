//! A small tree written out in the source, as the core of a larger counter.

pub(crate) enum SmallTree {
    /// A bit, and the subtrees for 0 and 1.
    Read(usize, &'static SmallTree, &'static SmallTree),
    Flip(&'static [usize]),
}

impl SmallTree {
    /// Reads down to a leaf, and returns the bits that it would flip.
    pub(crate) fn leaf(&self, mut read: impl FnMut(usize) -> bool) -> &'static [usize] {
        match *self {
            Self::Read(bit, zero, one) => if read(bit) { one } else { zero }.leaf(read),
            Self::Flip(bits) => bits,
        }
    }
}
