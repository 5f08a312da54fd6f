//! WineIncrement: the spinning counter with Gray codes for i and k, and so with few writes.

use std::sync::Arc;

use dat_interpreter::Engine;
use dat_model::{Counter, Error, Limits, Natural, Probe, Result, SharedCounter, Word};

use super::brgc;
use super::lazy::Fields;
use crate::backward::{at_own_cost, is_listable};
use crate::combine::reverse;
use crate::domain;
use crate::field::Field;
use crate::operand::{label, length_and_last};
use crate::parameters::power_of_two;

/// WineIncrement on `n` + log `n` + `g` bits, with reflected Gray codes for i and k.
pub fn wine(n: usize, g: usize) -> Result<SharedCounter> {
    domain::wine(&n.into(), &g.into())?;
    let fields = Fields::new("wine", n, g)?;
    let (i_code, k_code) = (brgc(fields.i.width)?, brgc(g)?);
    Wine::over(fields, i_code, k_code, format!("wine({n}, {g})"), &Limits::default())
}

/// WineIncrement with any full codes for i, of log `n` bits, and for k.
pub fn wine_over(
    n: usize,
    i_code: SharedCounter,
    k_code: SharedCounter,
    limits: &Limits,
) -> Result<SharedCounter> {
    domain::wine_over(&n.into(), i_code.bits())?;
    let fields = Fields::new("wine", n, k_code.bits())?;
    let name = format!("wine({n}, {}, {})", label(&i_code), label(&k_code));
    Wine::over(fields, i_code, k_code, name, limits)
}

/// Fails unless the code for `field` visits every word.
fn last_of_full_code(field: &str, code: &dyn Counter, limits: &Limits) -> Result<Word> {
    let ((length, last), bits) = (length_and_last(code, "wine", limits)?, code.bits());
    if length != power_of_two(bits) {
        return Err(Error::invalid(format!(
            "wine needs a full code for {field}, one that visits all 2^{bits} words, but this one visits {length}"
        )));
    }
    Ok(last)
}

#[derive(Clone)]
struct Wine {
    fields: Fields,
    i_code: SharedCounter,
    k_code: SharedCounter,
    i_start: Word,
    k_start: Word,
    k_last: Word,
    rank_of_i: Vec<u32>,
    name: String,
}

impl Wine {
    fn over(
        fields: Fields,
        i_code: SharedCounter,
        k_code: SharedCounter,
        name: String,
        limits: &Limits,
    ) -> Result<SharedCounter> {
        last_of_full_code("i", &i_code, limits)?;
        let k_last = last_of_full_code("k", &k_code, limits)?;
        let (mut rank_of_i, mut rank) = (vec![0; fields.n], 0);
        Engine::new(&i_code, limits).for_each_u64(fields.n as u64, |word| {
            rank_of_i[word as usize] = rank;
            rank += 1;
        })?;
        let (i_start, k_start) = (i_code.start(), k_code.start());
        Ok(Arc::new(Self { fields, i_code, k_code, i_start, k_start, k_last, rank_of_i, name }))
    }

    /// `i_of_rank` is the inverse of `rank_of_i`, and the two codes are those of i and k backwards.
    fn step_back(&self, i_of_rank: &[u32], codes: &[SharedCounter; 2], probe: &mut dyn Probe) {
        let (Fields { n, i, k }, [i_back, k_back]) = (self.fields, codes);
        if !k.is(&self.k_start, probe) {
            let begins_round = i.is(&self.i_start, probe);
            i.step(i_back, probe);
            if begins_round {
                k.step(k_back, probe);
            } else if k.is(&self.k_last, probe) {
                let cleared = self.rank_of_i[i.value(probe)] as usize;
                probe.write(cleared, true);
            }
            return;
        }
        // This round began where the carry ended: at the lowest 1 of b, or past its top.
        let end = Field::new(0, if i.is(&self.i_start, probe) { 1 } else { n }).lowest_one(probe);
        if !i.matches(probe, |place| i_of_rank[end.unwrap_or(0)] >> place & 1 == 1) {
            return i.step(i_back, probe);
        }
        probe.write(end.unwrap_or(n - 1), end.is_none());
        if end.is_none() {
            i.step(i_back, probe);
        }
        k.step(k_back, probe);
    }
}

impl Counter for Wine {
    fn bits(&self) -> usize {
        self.fields.k.end()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let Fields { i, k, .. } = self.fields;
        if k.is(&self.k_last, probe) {
            let index = self.rank_of_i[i.value(probe)] as usize;
            if probe.flip(index) {
                return k.step(&self.k_code, probe);
            }
        }
        i.step(&self.i_code, probe);
        if i.is(&self.i_start, probe) {
            k.step(&self.k_code, probe);
        }
    }

    fn name(&self) -> Option<String> {
        Some(self.name.clone())
    }

    fn start(&self) -> Word {
        Word::zeros(self.fields.n).below(&self.i_start).below(&self.k_start)
    }

    fn length(&self) -> Option<Natural> {
        let Fields { n, k, .. } = self.fields;
        Some(power_of_two(n + k.width) * n - power_of_two(n) * (n - 1) + (n - 1))
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        if is_listable(self, limits) {
            return Ok(None);
        }
        let codes = [reverse(self.i_code.clone(), limits)?, reverse(self.k_code.clone(), limits)?];
        let mut i_of_rank = vec![0; self.fields.n];
        (0..).zip(&self.rank_of_i).for_each(|(word, &rank)| i_of_rank[rank as usize] = word);
        Ok(Some(at_own_cost(self, move |wine, probe| wine.step_back(&i_of_rank, &codes, probe))))
    }
}
