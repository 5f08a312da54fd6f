//! The step of the reflected Gray code, which many counters take on some of their bits.

use dat_model::{Natural, Probe, Word};

use crate::field::Field;

/// All that a Gray step needs to know of the bits that it has seen, lowest first.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Scan {
    pub(crate) seen: usize,
    pub(crate) is_odd: bool,
    pub(crate) lowest_one: Option<usize>,
    /// The bit above the lowest 1.
    pub(crate) above: bool,
}

impl Scan {
    /// Reads `field`, with a checkpoint after each bit.
    ///
    /// Call it first in a step, and only if the rest depends on the field through the result alone.
    pub(crate) fn with_checkpoints(field: Field, probe: &mut dyn Probe) -> Self {
        field.bits().fold(Self::default(), |scan, bit| {
            let scan = scan.then(probe.read(bit));
            probe.checkpoint(&[scan.seen, scan.index()]);
            scan
        })
    }

    pub(crate) fn then(self, value: bool) -> Self {
        Self {
            seen: self.seen + 1,
            is_odd: self.is_odd != value,
            lowest_one: self.lowest_one.or(value.then_some(self.seen)),
            above: if self.lowest_one.is_some_and(|place| place + 1 == self.seen) {
                value
            } else {
                self.above
            },
        }
    }

    /// A small number that tells apart the scans of equally many bits.
    pub(crate) fn index(self) -> usize {
        4 * self.lowest_one.map_or(0, |place| place + 1)
            + 2 * usize::from(self.above)
            + usize::from(self.is_odd)
    }

    /// The place that the step changes, and its new value. Backwards, the two parities trade their rules.
    pub(crate) fn change(self, is_backward: bool) -> (usize, bool) {
        match self.lowest_one {
            None if is_backward => (self.seen - 1, true),
            Some(place) if self.is_odd != is_backward && place + 1 == self.seen => (place, false),
            Some(place) if self.is_odd != is_backward => (place + 1, !self.above),
            lowest_one => (0, lowest_one != Some(0)),
        }
    }

    /// Whether the step is the one between the last word and all zeros.
    pub(crate) fn wraps(self, is_backward: bool) -> bool {
        self.lowest_one == (!is_backward).then(|| self.seen - 1)
    }

    /// Takes the step on `field`, which is what was scanned.
    pub(crate) fn apply(self, field: Field, is_backward: bool, probe: &mut dyn Probe) {
        let (place, value) = self.change(is_backward);
        probe.write(field.low + place, value);
    }
}

fn scan(field: Field, probe: &mut dyn Probe) -> Scan {
    field.bits().fold(Scan::default(), |scan, bit| scan.then(probe.read(bit)))
}

/// Reads all of `field` and takes a Gray step on it.
pub(crate) fn gray_step(field: Field, probe: &mut dyn Probe) {
    scan(field, probe).apply(field, false, probe);
}

/// Reads all of `field` and takes a Gray step back on it.
pub(crate) fn gray_step_back(field: Field, probe: &mut dyn Probe) {
    scan(field, probe).apply(field, true, probe);
}

/// A Gray step back on a short field. Returns the rank after it, which the undone step began at.
pub(crate) fn ranked_gray_step_back(field: Field, probe: &mut dyn Probe) -> usize {
    gray_step_back(field, probe);
    short_rank(field, probe)
}

/// A Gray step on a short field. Returns the rank from before the step.
pub(crate) fn ranked_gray_step(field: Field, probe: &mut dyn Probe) -> usize {
    let rank = short_rank(field, probe);
    gray_step(field, probe);
    rank
}

fn short_rank(field: Field, probe: &mut dyn Probe) -> usize {
    let word = field.value(probe);
    (0..field.width).fold(0, |rank, shift| rank ^ word >> shift)
}

pub(crate) fn gray_word(bits: usize, rank: &Natural) -> Word {
    Word::from_natural(bits, &(rank ^ (rank >> 1)))
}

pub(crate) fn gray_rank(word: &Word) -> Natural {
    let (mut rank, mut shift) = (word.to_natural(), 1);
    while shift < word.bits() {
        rank ^= &rank >> shift;
        shift *= 2;
    }
    rank
}
