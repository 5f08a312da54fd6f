//! After Frenette (2016): a full Gray code that never reads all of its bits, against the thesis's conjecture.

use std::sync::Arc;

use dat_model::{Counter, Limits, Natural, Probe, Proven, Result, SharedCounter};

use crate::backward::at_equal_cost;
use crate::field::Field;
use crate::gray::Scan;
use crate::parameters::{dimension, gray_figures, power_of_two, ratio};
use crate::small_tree::SmallTree::{self, Flip, Read};

/// A Gray code through all words of `d` bits, at least 5, with `d` − 1 reads.
pub fn frenette(d: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Frenette(dimension("frenette", d, CORE_BITS)?)))
}

const CORE_BITS: usize = 5;
/// A Gray code through 5 bits with 4 reads.
const CORE: SmallTree = Read(
    0,
    &Read(
        1,
        &Read(2, &Flip(&[2]), &Flip(&[1])),
        &Read(2, &Read(4, &Flip(&[4]), &Flip(&[1])), &Flip(&[0])),
    ),
    &Read(
        2,
        &Read(4, &Flip(&[0]), &Read(3, &Flip(&[4]), &Flip(&[3]))),
        &Read(3, &Read(1, &Flip(&[3]), &Flip(&[1])), &Flip(&[2])),
    ),
);
/// Its inverse, which costs the same.
const CORE_BACK: SmallTree = Read(
    0,
    &Read(
        2,
        &Read(4, &Flip(&[0]), &Read(1, &Flip(&[1]), &Flip(&[4]))),
        &Read(1, &Flip(&[2]), &Flip(&[1])),
    ),
    &Read(
        2,
        &Read(3, &Read(4, &Flip(&[4]), &Flip(&[3])), &Flip(&[2])),
        &Read(1, &Read(3, &Flip(&[1]), &Flip(&[3])), &Flip(&[0])),
    ),
);

#[derive(Clone)]
struct Frenette(usize);

impl Frenette {
    /// A step either way. The detour stands in for the one leaf of the core that flips bit 4 under a set bit 0.
    fn take_step(&self, is_backward: bool, probe: &mut dyn Probe) {
        let high = Field::new(CORE_BITS, self.0 - CORE_BITS);
        if Scan::with_checkpoints(high, probe).lowest_one.is_none() {
            let bit = if is_backward { CORE_BACK } else { CORE }.leaf(|bit| probe.read(bit))[0];
            let takes_detour = high.width > 0 && probe.read(0) && bit == 4;
            if !takes_detour {
                probe.flip(bit);
                return;
            }
        }
        // The detour is a Gray step on all bits but bit 1, with bit 0 inverted.
        let lowest = Scan::default().then(!probe.read(0));
        let scan = (2..self.0).fold(lowest, |scan, bit| scan.then(probe.read(bit)));
        let (place, _) = scan.change(is_backward);
        probe.flip(if place == 0 { 0 } else { place + 1 });
    }
}

impl Counter for Frenette {
    fn bits(&self) -> usize {
        self.0
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.take_step(false, probe);
    }

    fn name(&self) -> Option<String> {
        Some(format!("frenette({})", self.0))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.0))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(at_equal_cost(self, |frenette, probe| frenette.take_step(true, probe))))
    }

    /// Only the core saves reads: 20 in all over its 32 words.
    fn proven(&self, _limits: &Limits) -> Proven {
        let words = power_of_two(self.0);
        gray_figures(self.0 - 1, Some(ratio(&words * (self.0 - 1) - 20u8, words)))
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }
}
