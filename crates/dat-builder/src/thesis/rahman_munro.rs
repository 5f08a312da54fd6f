//! A reconstruction of the counter of Rahman and Munro (2008), the sixth row of the thesis's Table 1.

use std::sync::Arc;

use dat_model::{Counter, Limits, Natural, Probe, Result, SharedCounter};

use crate::backward::{at_own_cost, is_listable};
use crate::domain::at_least;
use crate::field::Field;
use crate::later::{lucal_rank, lucal_step, lucal_step_back};
use crate::parameters::{power_of_two, total_bits};

/// 2^`n` words in `n` + 1 bits, with at most log `n` + 4 reads and 4 writes.
pub fn rahman_munro(n: usize) -> Result<SharedCounter> {
    at_least("rahman_munro", "n", &n.into(), 1)?;
    total_bits(&[n, 1])?;
    let k = (1..n).find(|&k| n - k <= 1 << (k - 1)).unwrap_or(n);
    let c = Field::new(0, k);
    Ok(Arc::new(RahmanMunro { c, flag: k, b: Field::new(k + 1, n - k) }))
}

/// Each round of the counter c increments b: it carries one bit a step, until the flag says that it is done.
#[derive(Clone)]
struct RahmanMunro {
    c: Field,
    flag: usize,
    b: Field,
}

impl RahmanMunro {
    /// The flag is set exactly if c has passed the end of the carry. The longest carry leaves it unread.
    fn step_back(&self, probe: &mut dyn Probe) {
        let latest_end = self.b.width.saturating_sub(1);
        let end = Field::new(self.b.low, latest_end).lowest_one(probe).unwrap_or(latest_end);
        let is_done =
            if end < latest_end { probe.read(self.flag) } else { lucal_rank(self.c, probe) > end };
        if is_done {
            let word_after_end = (end + 1) ^ (end + 1) << 1;
            if self.c.matches(probe, |place| word_after_end >> place & 1 == 1) {
                probe.write(self.flag, false);
                if end < self.b.width {
                    probe.flip(self.b.low + end);
                }
            }
        } else {
            if end < latest_end {
                probe.checkpoint(&[]);
            }
            match lucal_rank(self.c, probe) {
                0 => probe.write(self.flag, true),
                rank if rank <= latest_end => probe.write_always(self.b.low + rank - 1, true),
                _ => {}
            }
        }
        lucal_step_back(self.c, probe);
    }
}

impl Counter for RahmanMunro {
    fn bits(&self) -> usize {
        self.b.end()
    }

    fn step(&self, probe: &mut dyn Probe) {
        if probe.read(self.flag) {
            if lucal_step(self.c, probe) {
                probe.write(self.flag, false);
            }
            return;
        }
        let rank = lucal_rank(self.c, probe);
        lucal_step(self.c, probe);
        let carry_ends = rank < self.b.width && probe.flip(self.b.low + rank);
        if carry_ends || rank + 1 >= self.b.width {
            probe.write(self.flag, true);
        }
    }

    fn name(&self) -> Option<String> {
        Some(format!("rahman_munro({})", self.bits() - 1))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.bits() - 1))
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok((!is_listable(self, limits)).then(|| at_own_cost(self, Self::step_back)))
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }
}
