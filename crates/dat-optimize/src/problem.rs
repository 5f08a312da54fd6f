//! A list to be optimised, and the bits that are worth reading.

use dat_model::{Limits, Result};
use dat_words::WordList;
use dat_words::limbs::ones;
use rustc_hash::FxHashSet;

/// The most bits that matter for which the exact table of subcubes is made. 3^16 cells take 344 MB.
pub(crate) const MAX_EXACT_BITS: usize = 16;

pub(crate) struct Problem<'a> {
    pub(crate) list: &'a WordList,
    pub(crate) limits: &'a Limits,
    /// The bits that matter, lowest first. Any other is constant, or a copy or complement of one.
    pub(crate) bits: Vec<usize>,
    /// The same bits, as limbs.
    pub(crate) mask: Vec<u64>,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(list: &'a WordList, limits: &'a Limits) -> Result<Self> {
        // A longer list has too many distinct columns for an exact method anyway.
        let is_short = list.len() <= 1 << MAX_EXACT_BITS;
        let bits =
            if is_short { distinct_columns(list, limits)? } else { (0..list.bits()).collect() };
        let mut mask = vec![0; list.stride()];
        bits.iter().for_each(|bit| mask[bit / 64] |= 1 << (bit % 64));
        Ok(Self { list, limits, bits, mask })
    }
}

/// Whether the steps `a` and `b` cannot share a leaf: one changes a bit that they leave unequal.
///
/// A set of steps can share a leaf exactly if no two of them conflict.
#[inline]
pub(crate) fn conflict(list: &WordList, a: usize, b: usize) -> bool {
    let changed = list.change(a).zip(list.change(b)).map(|(a, b)| a | b);
    let unequal = list.next(a).iter().zip(list.next(b)).map(|(a, b)| a ^ b);
    changed.zip(unequal).any(|(changed, unequal)| changed & unequal != 0)
}

/// A column and its complement change in the same steps, so the first bit for each set of steps.
fn distinct_columns(list: &WordList, limits: &Limits) -> Result<Vec<usize>> {
    Limits::check_memory(list.bytes() + 64 * list.bits())?;
    let never = vec![0u64; list.len().div_ceil(64)];
    let (mut seen, mut bits) = (FxHashSet::from_iter([never.clone()]), Vec::new());
    for limb in 0..list.stride() {
        limits.tick("comparing columns", limb as u64, Some(list.stride() as u64))?;
        let mut columns = vec![never.clone(); 64];
        for step in 0..list.len() {
            let change = list.limbs(step)[limb] ^ list.next(step)[limb];
            ones([change]).for_each(|bit| columns[bit][step / 64] |= 1 << (step % 64));
        }
        bits.extend(
            (64 * limb..)
                .zip(columns)
                .filter_map(|(bit, column)| seen.insert(column).then_some(bit)),
        );
    }
    Ok(bits)
}
