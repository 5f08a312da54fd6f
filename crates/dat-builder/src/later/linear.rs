//! After Chakraborty, Das, Koucký and Saurabh (2018): a linear map, applied one gate a step.

use std::sync::Arc;

use dashu_base::BitTest;
use dat_affine::least_primitive;
use dat_model::{Counter, Fraction, Limits, Natural, Probe, Proven, Result, SharedCounter};

use crate::backward::{at_equal_cost, is_listable};
use crate::domain;
use crate::field::Field;
use crate::gray::{ranked_gray_step, ranked_gray_step_back};
use crate::parameters::{figures, power_of_two, ratio};

/// All but O(`d`) words of `d` bits, from 2 to 72, with log `d` + O(1) reads and 2 writes.
pub fn linear(d: usize) -> Result<SharedCounter> {
    domain::linear(&d.into())?;
    let k = (1..d).find(|&k| 4 * (d - k - 1) <= 1 << k).unwrap_or(d - 1);
    let m = d - k;
    // Together the gates multiply by x modulo the polynomial: swaps rotate, and then the terms are added.
    let terms = least_primitive(m, &Limits::default())?;
    let swaps = (1..m).rev().flat_map(|i| [(i, i - 1), (i - 1, i), (i, i - 1)]);
    let gates = swaps.chain((1..m).filter(|&i| terms.bit(i)).map(|i| (i, 0))).collect();
    let index = Field::new(0, k);
    Ok(Arc::new(Linear { index, x: index.then(m), gates }))
}

#[derive(Clone)]
struct Linear {
    index: Field,
    /// A vector that is never zero, as its lowest bit is seen inverted.
    x: Field,
    /// Each is a target and the source that is added to it.
    gates: Vec<(usize, usize)>,
}

impl Linear {
    fn apply_gate(&self, rank: usize, probe: &mut dyn Probe) {
        if let Some(&(target, source)) = self.gates.get(rank)
            && probe.read(self.x.low + source) != (source == 0)
        {
            probe.flip(self.x.low + target);
        }
    }

    /// Each gate is its own inverse.
    fn step_back(&self, probe: &mut dyn Probe) {
        self.apply_gate(ranked_gray_step_back(self.index, probe), probe);
    }
}

impl Counter for Linear {
    fn bits(&self) -> usize {
        self.x.end()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.apply_gate(ranked_gray_step(self.index, probe), probe);
    }

    fn name(&self) -> Option<String> {
        Some(format!("linear({})", self.bits()))
    }

    fn length(&self) -> Option<Natural> {
        Some((power_of_two(self.x.width) - 1u8) << self.index.width)
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok((!is_listable(self, limits)).then(|| at_equal_cost(self, Self::step_back)))
    }

    /// Each gate meets every nonzero vector once, and fires for the 2^(m−1) that have its source set.
    fn proven(&self, _limits: &Limits) -> Proven {
        let (k, m, gates) = (self.index.width, self.x.width, self.gates.len());
        let has_gate = ratio(gates.into(), power_of_two(k));
        let fires = &has_gate * ratio(power_of_two(m - 1), power_of_two(m) - 1u8);
        let reads = (k + 2 * gates.min(1), Fraction::from(k) + has_gate + &fires);
        figures(reads, (1 + gates.min(1), Fraction::ONE + fires))
    }
}
