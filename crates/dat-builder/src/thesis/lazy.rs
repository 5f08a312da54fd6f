//! LazyIncrement, SpinIncrement and DoubleSpinIncrement.
//!
//! The fields, from bit 0: a binary counter b of n bits, an index i into it, and a count k of spins.

use std::sync::Arc;

use dat_model::{Counter, Limits, Natural, Probe, Result, SharedCounter};

use crate::backward::{at_own_cost, is_listable};
use crate::domain;
use crate::field::Field;
use crate::parameters::{power_of_two, total_bits};

/// LazyIncrement on `n` + log `n` bits: it carries one bit a step. `n` is a power of two.
pub fn lazy(n: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Lazy { fields: Fields::new("lazy", n, 0)?, name: format!("lazy({n})") }))
}

/// SpinIncrement on `n` + log `n` + 1 bits: [`doublespin`] with one bit for k.
pub fn spin(n: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Lazy { fields: Fields::new("spin", n, 1)?, name: format!("spin({n})") }))
}

/// DoubleSpinIncrement on `n` + log `n` + `g` bits: i spins 2^`g` − 1 times between increments of b.
pub fn doublespin(n: usize, g: usize) -> Result<SharedCounter> {
    domain::doublespin(&n.into(), &g.into())?;
    let fields = Fields::new("doublespin", n, g)?;
    Ok(Arc::new(Lazy { fields, name: format!("doublespin({n}, {g})") }))
}

#[derive(Clone, Copy)]
pub(super) struct Fields {
    pub(super) n: usize,
    pub(super) i: Field,
    pub(super) k: Field,
}

impl Fields {
    pub(super) fn new(family: &str, n: usize, g: usize) -> Result<Self> {
        domain::indexed(family, &n.into())?;
        let i = Field::new(n, n.ilog2() as usize);
        total_bits(&[n, i.width, g])?;
        Ok(Self { n, i, k: i.then(g) })
    }
}

/// With no bits for k, DoubleSpinIncrement is LazyIncrement.
#[derive(Clone)]
struct Lazy {
    fields: Fields,
    name: String,
}

impl Lazy {
    fn step_back(&self, probe: &mut dyn Probe) {
        let Fields { n, mut i, k } = self.fields;
        let carry_end =
            |probe: &mut dyn Probe| Field::new(0, n - 1).lowest_one(probe).unwrap_or(n - 1);
        if k.width == 0 {
            // With no spins i never passes the lowest 1 of b, so its high bits are known to be 0.
            i.width = (carry_end(probe) + 1).next_power_of_two().ilog2() as usize;
        }
        if let Some(place) = i.lowest_one(probe) {
            probe.checkpoint(&[i.width, place]);
            i.decrement(probe);
            if k.matches(probe, |_| true) {
                let cleared = i.value(probe);
                probe.write_always(cleared, true);
            }
            return;
        }
        let index = if k.is_zero(probe) {
            let index = carry_end(probe);
            probe.flip(index);
            index
        } else {
            n - 1
        };
        (0..i.width).for_each(|place| probe.write(i.low + place, index >> place & 1 == 1));
        k.decrement(probe);
    }
}

impl Counter for Lazy {
    fn bits(&self) -> usize {
        self.fields.k.end()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let Fields { i, k, .. } = self.fields;
        if k.matches(probe, |_| true) {
            lazy_increment(i, probe);
            if i.is_zero(probe) {
                k.clear(probe);
            }
        } else {
            i.increment(probe);
            if i.is_zero(probe) {
                k.increment(probe);
            }
        }
    }

    fn name(&self) -> Option<String> {
        Some(self.name.clone())
    }

    /// Each of the 2^n values of b has its spins, and all of them take 2^(n+1) − 2 lazy steps.
    fn length(&self) -> Option<Natural> {
        let Fields { n, k, .. } = self.fields;
        Some((((power_of_two(k.width) - 1u8) * n) << n) + power_of_two(n + 1) - 2u8)
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok((!is_listable(self, limits)).then(|| at_own_cost(self, Self::step_back)))
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }
}

fn lazy_increment(i: Field, probe: &mut dyn Probe) {
    let index = i.value(probe);
    if probe.flip(index) { i.clear(probe) } else { i.increment(probe) }
}
