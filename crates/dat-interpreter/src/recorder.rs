//! The probe behind every way of running a procedure. It turns pseudocode into reads and rules.

use std::cell::Cell;
use std::ops::Range;

use dat_model::{Counter, Error, Probe, Result, Rule, Word};

const KNOWN: u8 = 1;
const IS_ONE: u8 = 2;
const READ_ZERO: u8 = 4;
const READ_ONE: u8 = 8;
const WRITTEN: u8 = 16;
const ALWAYS_A_RULE: u8 = 32;

/// An error message lists at most this many reads.
const MAX_SHOWN_READS: usize = 64;

/// Where the bits of a step come from.
pub(crate) trait BitSource {
    /// The value of `bit`, which is read after `depth` others.
    fn bit(&mut self, bit: usize, depth: usize) -> bool;

    /// A checkpoint, passed after `depth` reads and before any write.
    fn checkpoint(&mut self, _key: &[usize], _depth: usize) {}
}

impl<F: FnMut(usize) -> bool> BitSource for F {
    fn bit(&mut self, bit: usize, _depth: usize) -> bool {
        self(bit)
    }
}

/// What one step did. No part of the API.
#[derive(PartialEq)]
pub struct Trace {
    /// The bits that were read, in order, with their values.
    pub reads: Vec<(usize, bool)>,
    /// Sorted, as the order of writes is no part of the tree.
    pub rules: Vec<Rule>,
}

/// The key of a checkpoint, and the number of reads before it.
type Checkpoint = (Vec<usize>, usize);

/// A word, and the checkpoints that its step passes.
struct Watch<'a> {
    word: &'a Word,
    passed: Vec<Checkpoint>,
}

impl BitSource for Watch<'_> {
    fn bit(&mut self, bit: usize, _depth: usize) -> bool {
        self.word.get(bit)
    }

    fn checkpoint(&mut self, key: &[usize], depth: usize) {
        self.passed.push((key.to_vec(), depth));
    }
}

/// Runs one step of a counter at a time, and keeps its reads and rules.
///
/// A step costs time for the bits that it touches, not for the width of the word.
#[derive(Debug, Clone)]
pub struct Recorder {
    flags: Vec<u8>,
    /// The [`KNOWN`] flags again, packed, and which of those limbs are not 0: to search wide fields quickly.
    known: Vec<u64>,
    known_limbs: Vec<u64>,
    reads: Vec<(usize, bool)>,
    written: Vec<usize>,
    rules: Vec<Rule>,
    work: Cell<u64>,
    /// The first bit past the width that the current step has named.
    absent_bit: Cell<Option<usize>>,
}

impl Recorder {
    /// A recorder for counters of `bits` bits. It panics if a procedure touches a bit past them.
    pub fn new(bits: usize) -> Self {
        let (reads, written, rules, work, absent_bit) = Default::default();
        Self {
            flags: vec![0; bits],
            known: vec![0; bits.div_ceil(64)],
            known_limbs: vec![0; bits.div_ceil(64 * 64)],
            reads,
            written,
            rules,
            work,
            absent_bit,
        }
    }

    /// Runs one step, asking `bit` once for each bit that is read.
    pub fn record(&mut self, counter: &dyn Counter, mut bit: impl FnMut(usize) -> bool) {
        self.record_from(counter, &mut bit).unwrap_or_else(|error| panic!("{error}"));
    }

    /// Runs one step on `word`, and applies its rules.
    pub fn step(&mut self, counter: &dyn Counter, word: &mut Word) {
        self.try_step(counter, word).unwrap_or_else(|error| panic!("{error}"));
    }

    /// The bits that the last step read, in order, with their values.
    pub fn reads(&self) -> &[(usize, bool)] {
        &self.reads
    }

    /// The rules of the last step, in the order of their first writes.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The calls that procedures have made on this recorder: a measure of time that is repeatable.
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    /// A copy of what the last step did.
    #[doc(hidden)]
    pub fn trace(&self) -> Trace {
        let mut rules = self.rules.clone();
        rules.sort_unstable();
        Trace { reads: self.reads.clone(), rules }
    }

    /// Runs one step from `word`, and returns the checkpoints that it passes before its first write.
    #[doc(hidden)]
    pub fn checkpoints(&mut self, counter: &dyn Counter, word: &Word) -> Result<Vec<Checkpoint>> {
        let mut watch = Watch { word, passed: Vec::new() };
        self.record_from(counter, &mut watch)?;
        Ok(watch.passed)
    }

    /// The same as [`step`](Self::step), but a bit past the width is an error.
    #[doc(hidden)]
    pub fn try_step(&mut self, counter: &dyn Counter, word: &mut Word) -> Result<()> {
        self.record_from(counter, &mut |bit| word.get(bit))?;
        self.rules.iter().for_each(|rule| word.set(rule.bit(), rule.value()));
        Ok(())
    }

    /// Fails if the step names a bit past the width.
    pub(crate) fn record_from(
        &mut self,
        counter: &dyn Counter,
        source: &mut impl BitSource,
    ) -> Result<()> {
        self.reads.clear();
        self.rules.clear();
        counter.step(&mut Recording { recorder: self, source });
        for &bit in &self.written {
            let flags = self.flags[bit];
            let value = flags & IS_ONE != 0;
            let idle = flags & if value { READ_ONE } else { READ_ZERO } != 0;
            if !idle || flags & ALWAYS_A_RULE != 0 {
                self.rules.push(Rule::new(bit, value));
            }
        }
        // A leaf needs a rule, so a step that leaves its word as it is keeps one idle write.
        if self.rules.is_empty()
            && let Some(&bit) = self.written.iter().min()
        {
            self.rules.push(Rule::new(bit, self.flags[bit] & IS_ONE != 0));
        }
        for bit in self.reads.iter().map(|&(bit, _)| bit).chain(self.written.drain(..)) {
            self.flags[bit] = 0;
            self.known[bit / 64] = 0;
            self.known_limbs[bit / (64 * 64)] = 0;
        }
        let Some(bit) = self.absent_bit.take() else { return Ok(()) };
        Err(Error::invalid(format!(
            "the step procedure names bit {bit}, but the bits are 0 to {}",
            self.flags.len().saturating_sub(1)
        )))
    }

    /// Notes that there is no such `bit`, and makes up a value for it.
    ///
    /// The values vary, so that a procedure which scans on for a 0 or a 1 comes to an end.
    #[cold]
    fn note_absent(&self, bit: usize) -> bool {
        self.absent_bit.set(self.absent_bit.get().or(Some(bit)));
        self.work.get().wrapping_pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 63 == 1
    }

    fn spend(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    fn assign(&mut self, bit: usize, value: bool, extra_flags: u8) {
        self.spend(1);
        let Some(flags) = self.flags.get_mut(bit) else {
            self.note_absent(bit);
            return;
        };
        if *flags & WRITTEN == 0 {
            self.written.push(bit);
        }
        *flags = *flags & !IS_ONE | KNOWN | WRITTEN | extra_flags | if value { IS_ONE } else { 0 };
        self.mark_known(bit);
    }

    fn mark_known(&mut self, bit: usize) {
        self.known[bit / 64] |= 1 << (bit % 64);
        self.known_limbs[bit / (64 * 64)] |= 1 << (bit / 64 % 64);
    }
}

/// The word that one step of `counter` leads to from `word`.
pub fn after_step(counter: &dyn Counter, mut word: Word) -> Result<Word> {
    word.expect_bits(counter.bits())?;
    Recorder::new(counter.bits()).try_step(counter, &mut word)?;
    Ok(word)
}

/// The error for a procedure that does `wrong` after `reads`.
pub(crate) fn wrong_step(wrong: &str, reads: &[(usize, bool)]) -> Error {
    let mut shown: Vec<String> = (reads.iter().take(MAX_SHOWN_READS))
        .map(|&(bit, one)| format!("b{bit}={}", u8::from(one)))
        .collect();
    if reads.len() > shown.len() {
        shown.push(format!("and {} more", reads.len() - shown.len()));
    }
    Error::invalid(format!("the step procedure {wrong} [{}]", shown.join(", ")))
}

pub(crate) fn fickle_step(reads: &[(usize, bool)]) -> Error {
    wrong_step("did different things after reading the same bits", reads)
}

struct Recording<'a, S> {
    recorder: &'a mut Recorder,
    source: &'a mut S,
}

impl<S: BitSource> Probe for Recording<'_, S> {
    fn read(&mut self, bit: usize) -> bool {
        self.known(bit).unwrap_or_else(|| {
            let recorder = &mut *self.recorder;
            let value = self.source.bit(bit, recorder.reads.len());
            recorder.flags[bit] = KNOWN | if value { IS_ONE | READ_ONE } else { READ_ZERO };
            recorder.mark_known(bit);
            recorder.reads.push((bit, value));
            value
        })
    }

    fn write(&mut self, bit: usize, value: bool) {
        self.recorder.assign(bit, value, 0);
    }

    fn write_always(&mut self, bit: usize, value: bool) {
        self.recorder.assign(bit, value, ALWAYS_A_RULE);
    }

    fn known(&self, bit: usize) -> Option<bool> {
        self.recorder.spend(1);
        let Some(flags) = self.recorder.flags.get(bit) else {
            return Some(self.recorder.note_absent(bit));
        };
        (flags & KNOWN != 0).then_some(flags & IS_ONE != 0)
    }

    fn first_known(&self, range: Range<usize>) -> Option<usize> {
        let mut from = range.start;
        while from < range.end.min(self.recorder.flags.len()) {
            self.recorder.spend(1);
            match self.recorder.known[from / 64] >> (from % 64) {
                0 => {
                    let later_limbs =
                        self.recorder.known_limbs[from / (64 * 64)] >> (from / 64 % 64) >> 1;
                    let skipped = (later_limbs.trailing_zeros() as usize).min(63 - from / 64 % 64);
                    from = (from / 64 + 1 + skipped) * 64;
                }
                rest => {
                    return Some(from + rest.trailing_zeros() as usize)
                        .filter(|&bit| bit < range.end);
                }
            }
        }
        None
    }

    fn checkpoint(&mut self, key: &[usize]) {
        // Writes made so far end up in the leaves below, and the key does not speak for them.
        if self.recorder.written.is_empty() {
            self.source.checkpoint(key, self.recorder.reads.len());
        }
    }
}
