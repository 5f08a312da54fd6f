//! Words as bare limbs. Shared among the `dat` crates, and no part of their API.

/// The positions of the ones in `limbs`, lowest first.
#[inline]
pub fn ones(limbs: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    limbs.into_iter().enumerate().flat_map(|(at, mut rest)| {
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| 64 * at + rest.trailing_zeros() as usize);
            rest &= rest.wrapping_sub(1);
            bit
        })
    })
}

/// The number of ones in `limbs`.
#[inline]
pub fn weight(limbs: impl IntoIterator<Item = u64>) -> usize {
    limbs.into_iter().map(|limb| limb.count_ones() as usize).sum()
}

/// The number of bits in which `a` and `b` differ, whatever zeros lead them.
#[inline]
pub fn distance(a: &[u64], b: &[u64]) -> usize {
    let limb = |limbs: &[u64], at: usize| limbs.get(at).copied().unwrap_or(0);
    weight((0..a.len().max(b.len())).map(|at| limb(a, at) ^ limb(b, at)))
}

/// The least width that holds `limbs`.
#[inline]
pub fn significant_bits(limbs: &[u64]) -> usize {
    let top = limbs.iter().rposition(|&limb| limb != 0);
    top.map_or(0, |at| 64 * (at + 1) - limbs[at].leading_zeros() as usize)
}
