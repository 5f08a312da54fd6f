//! The Binary Reflected Gray Code.

use std::sync::Arc;

use dat_logic::{Logic, Role};
use dat_model::{
    Counter, Dat, DatBuilder, Limit, Limits, Natural, NodeId, Parts, Probe, Proven, Rank, Result,
    Rule, SharedCounter, Word,
};

use crate::field::Field;
use crate::gray::{Scan, gray_rank, gray_word};
use crate::logic::gray_function;
use crate::parameters::{dimension, gray_figures, power_of_two};

/// The Binary Reflected Gray Code on `d` bits. Every step reads them all and writes one.
pub fn brgc(d: usize) -> Result<SharedCounter> {
    Ok(Arc::new(Brgc { bits: dimension("brgc", d, 1)?, is_backward: false }))
}

struct Brgc {
    bits: usize,
    is_backward: bool,
}

impl Brgc {
    /// One node for each scan, from the last bit up to the root. Forking would take d times longer.
    fn tree(&self, limits: &Limits) -> Result<Dat> {
        if 2 * (self.bits as u64 - 1).pow(2) > limits.max_nodes as u64 {
            return Err(Limit::Nodes(limits.max_nodes).into());
        }
        let mut builder = DatBuilder::new(self.bits, limits)?;
        let mut below: Vec<Option<NodeId>> = Vec::new();
        for seen in (0..=self.bits).rev() {
            let mut level = vec![None; 4 * (seen + 1)];
            for scan in possible_scans(seen) {
                let child = |value| below[scan.then(value).index()].expect("a possible scan");
                let node = if seen == self.bits {
                    let (bit, value) = scan.change(self.is_backward);
                    builder.leaf([Rule::new(bit, value)])
                } else {
                    builder.read(seen, child(false), child(true))
                };
                level[scan.index()] = Some(node?);
            }
            below = level;
        }
        builder.finish(below[0].expect("the empty scan"), self.start())
    }
}

fn possible_scans(seen: usize) -> impl Iterator<Item = Scan> {
    let zeros = Scan { seen, ..Scan::default() };
    let with_a_one = (0..seen).flat_map(move |place| {
        [(false, true), (true, false), (false, false), (true, true)]
            // Each bit past the lowest 1 doubles the cases, until both `above` and the parity are free.
            .into_iter()
            .take(1 << (seen - 1 - place).min(2))
            .map(move |(above, is_odd)| Scan { seen, lowest_one: Some(place), above, is_odd })
    });
    std::iter::once(zeros).chain(with_a_one)
}

impl Counter for Brgc {
    fn bits(&self) -> usize {
        self.bits
    }

    fn step(&self, probe: &mut dyn Probe) {
        let word = Field::new(0, self.bits);
        Scan::with_checkpoints(word, probe).apply(word, self.is_backward, probe);
    }

    fn name(&self) -> Option<String> {
        Some(format!("brgc({})", self.bits))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.bits))
    }

    fn rank(&self, word: &Word) -> Rank {
        Rank::At(gray_rank(word))
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        Some(gray_word(self.bits, rank))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(Arc::new(Self { is_backward: !self.is_backward, ..*self })))
    }

    fn proven(&self, _limits: &Limits) -> Proven {
        gray_figures(self.bits, Some(self.bits.into()))
    }

    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let role = role.directed(self.is_backward);
        Ok(Some(gray_function(role, self.bits)))
    }

    fn half_mask(&self) -> Option<Word> {
        self.unrank(&power_of_two(self.bits - 1))
    }

    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        Some(self.tree(limits))
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }
}
