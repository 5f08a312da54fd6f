//! After Brodal, Greve, Pandey and Satti (2014): a full counter that never reads all of its bits.

use std::sync::Arc;

use dat_model::{Counter, Fraction, Limits, Natural, Probe, Proven, Result, SharedCounter};

use crate::backward::at_equal_cost;
use crate::field::Field;
use crate::gray::Scan;
use crate::parameters::{dimension, figures, power_of_two, ratio};
use crate::small_tree::SmallTree::{self, Flip, Read};

/// All words of `d` bits, at least 4, with `d` − 1 reads and 3 writes.
pub fn brodal(d: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Brodal(dimension("brodal", d, CORE_BITS)?)))
}

const CORE_BITS: usize = 4;
/// Counts through 4 bits with 3 reads and 2 writes.
const CORE: SmallTree = Read(
    0,
    &Read(3, &Flip(&[0]), &Read(1, &Flip(&[3]), &Flip(&[1]))),
    &Read(2, &Read(1, &Flip(&[0, 1]), &Flip(&[0, 2])), &Read(3, &Flip(&[3]), &Flip(&[2]))),
);
/// Its inverse, which costs the same.
const CORE_BACK: SmallTree = Read(
    0,
    &Read(1, &Read(3, &Flip(&[3]), &Flip(&[1])), &Read(2, &Flip(&[0, 1]), &Flip(&[0, 2]))),
    &Read(3, &Flip(&[0]), &Read(2, &Flip(&[2]), &Flip(&[3]))),
);

#[derive(Clone)]
struct Brodal(usize);

impl Brodal {
    /// The high bits take a Gray step, and the core steps when they wrap.
    fn take_step(&self, is_backward: bool, probe: &mut dyn Probe) {
        let high = Field::new(CORE_BITS, self.0 - CORE_BITS);
        if high.width > 0 {
            let scan = Scan::with_checkpoints(high, probe);
            scan.apply(high, is_backward, probe);
            if !scan.wraps(is_backward) {
                return;
            }
        }
        for &bit in if is_backward { CORE_BACK } else { CORE }.leaf(|bit| probe.read(bit)) {
            probe.flip(bit);
        }
    }
}

impl Counter for Brodal {
    fn bits(&self) -> usize {
        self.0
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.take_step(false, probe);
    }

    fn name(&self) -> Option<String> {
        Some(format!("brodal({})", self.0))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.0))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(at_equal_cost(self, |brodal, probe| brodal.take_step(true, probe))))
    }

    /// The core's 16 steps have 44 reads and 20 writes, and each comes once in the cycle.
    fn proven(&self, _limits: &Limits) -> Proven {
        let (gray_reads, gray_writes) = (self.0 - CORE_BITS, usize::from(self.0 > CORE_BITS));
        let average =
            |each: usize, core: u8| Fraction::from(each) + ratio(core.into(), power_of_two(self.0));
        figures(
            (gray_reads + 3, average(gray_reads, 44)),
            (gray_writes + 2, average(gray_writes, 20)),
        )
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }
}
