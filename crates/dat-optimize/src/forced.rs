//! The reads that every tree must make.
//!
//! If two words differ in one bit and cannot share a leaf, only a read of that bit can part them.

use std::ops::ControlFlow;

use dat_model::{Limits, Result};
use dat_words::limbs::weight;
use dat_words::{Sorted, WordList};

use crate::problem::conflict;

pub(crate) struct Forced {
    stride: usize,
    limbs: Vec<u64>,
    /// Lower bounds on a tree's reads over the whole list, and on its height.
    pub(crate) reads: u64,
    pub(crate) height: u64,
}

impl Forced {
    pub(crate) fn new(list: &WordList, sorted: Sorted<'_>, limits: &Limits) -> Result<Self> {
        let stride = list.stride();
        Limits::check_memory(list.bytes())?;
        let mut limbs = vec![0; list.len() * stride];
        sorted.neighbours::<()>(limits, |a, b, bit| {
            let mark = u64::from(conflict(list, a, b)) << (bit % 64);
            limbs[a * stride + bit / 64] |= mark;
            limbs[b * stride + bit / 64] |= mark;
            ControlFlow::Continue(())
        })?;
        let counts = limbs.chunks(stride).map(|bits| weight(bits.iter().copied()) as u64);
        let (reads, height) =
            counts.fold((0, 0), |(sum, most), count| (sum + count, count.max(most)));
        Ok(Self { stride, limbs, reads, height })
    }

    /// The bits that `step` must read, as limbs.
    #[inline]
    pub(crate) fn of(&self, step: u32) -> &[u64] {
        &self.limbs[step as usize * self.stride..][..self.stride]
    }
}
