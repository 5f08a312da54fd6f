//! Checkpoints tried without a tree: two steps that pass one key must go on alike.

use std::collections::HashMap;
use std::rc::Rc;

use dat_interpreter::{Recorder, Trace, sample_word};
use dat_model::{Counter, Limits, Meter, Result, Word};
use fastrand::Rng;

use super::{false_claim, sample_count};

/// A word and what its step did, shared among all the keys that it passed.
type Step = Rc<(Word, Trace)>;

/// Gives a random word the bits that an earlier one read after a key that both pass.
pub(super) fn check(counter: &dyn Counter, limits: &Limits) -> Result<()> {
    let (bits, mut rng, mut meter) = (counter.bits(), Rng::with_seed(3), Meter::new(limits));
    let mut recorder = Recorder::new(bits);
    // For each key, the first step that passed it, and how many of its reads came before.
    let mut first_at: HashMap<Vec<usize>, (Step, usize)> = HashMap::new();
    for _ in 0..sample_count(bits, limits) {
        meter.spend(16 * bits as u64)?;
        let word = sample_word(&mut rng, bits);
        let passed = recorder.checkpoints(counter, &word)?;
        let trace = recorder.trace();
        if let Some((key, depth)) = rng.choice(&passed)
            && let Some((first, first_depth)) = first_at.get(key)
        {
            let (first_word, first) = &**first;
            let (mut mixed, rest) = (word.clone(), &first.reads[*first_depth..]);
            for &(bit, value) in rest.iter().chain(&trace.reads[..*depth]) {
                mixed.set(bit, value);
            }
            recorder.checkpoints(counter, &mixed)?;
            let Trace { reads, rules } = recorder.trace();
            if reads.get(*depth..) != Some(rest) || rules != first.rules {
                let key = counter.show_key(key);
                let evidence =
                    format!("{first_word} and {mixed} pass the key {key}, and go on differently");
                return Err(false_claim("checkpoint", evidence));
            }
        }
        let step = Rc::new((word, trace));
        for (key, depth) in passed {
            first_at.entry(key).or_insert_with(|| (step.clone(), depth));
        }
    }
    Ok(())
}
