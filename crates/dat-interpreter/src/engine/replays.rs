//! Replays, for trees whose steps mostly *write* a few bits, however many they read.
//!
//! The steps until one writes a colder bit are recorded, with a guard for each chain of cold reads
//! that they pass. When the hot bits come round again and every chain still leads where it did,
//! the same steps follow, whatever the cold bits are now.

use rustc_hash::FxHashMap;

use super::Tally;
use super::profile::Profile;
use super::program::{Instruction, Program, bit_of, in_mask};
use super::trials::READS_PER_WORK;

const MAX_STEPS: usize = 1 << 15;
const MAX_READS: u128 = 1 << 23;
/// The most recordings that begin at the same hot bits.
const MAX_VARIANTS: usize = 4;
/// All recordings are dropped when they hold this many windows and guards.
const MAX_STORED: usize = 1 << 21;

/// A chain of reads of cold bits, and where it leads.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Guard {
    from: u32,
    to: u32,
    reads: u32,
}

impl Guard {
    fn work(&self) -> u64 {
        1 + u64::from(self.reads) / READS_PER_WORK
    }
}

#[derive(Default)]
pub(super) struct Replay {
    guards: Vec<Guard>,
    /// The hot bits before each step, and after the last.
    pub(super) windows: Vec<u64>,
    pub(super) tally: Tally,
}

#[derive(Default)]
pub(super) struct Replays {
    /// The hot bits.
    pub(super) mask: u64,
    recordings: FxHashMap<u64, Vec<Replay>>,
    stored: usize,
    /// Steps recorded and guards checked so far.
    pub(super) work: u64,
    /// The reads in checking those guards.
    pub(super) checked_reads: u64,
}

impl Replays {
    /// `None` if the profile shows no bits that are colder than others.
    pub(super) fn new(program: &Program, profile: &Profile) -> Option<Self> {
        let mask = program.window_mask(|bit| profile.often_writes(bit));
        let has_cold_bits = (mask.count_ones() as usize) < program.bits();
        has_cold_bits.then(|| Self { mask, ..Self::default() })
    }

    /// The steps from `limbs` that write only hot bits. There may be none.
    pub(super) fn replay(&mut self, program: &Program, limbs: &[u64]) -> &Replay {
        if self.stored > MAX_STORED {
            self.recordings.clear();
            self.stored = 0;
        }
        let (mask, work, checked_reads) = (self.mask, &mut self.work, &mut self.checked_reads);
        let variants = self.recordings.entry(limbs[0] & mask).or_default();
        let mut holds = |guard: &Guard| {
            let chain = follow_cold_reads(program, mask, limbs, guard.from);
            *work += chain.work();
            *checked_reads += u64::from(chain.reads);
            chain == *guard
        };
        let found = variants.iter().position(|replay| replay.guards.iter().all(&mut holds));
        let index = found.unwrap_or_else(|| {
            let replay = record(program, mask, limbs, &mut self.work);
            self.stored += 16 + replay.windows.len() + replay.guards.len();
            if variants.len() == MAX_VARIANTS {
                variants.remove(0);
            }
            variants.push(replay);
            variants.len() - 1
        });
        self.work += 1;
        &variants[index]
    }
}

fn follow_cold_reads(program: &Program, mask: u64, limbs: &[u64], from: u32) -> Guard {
    let mut guard = Guard { from, to: from, reads: 0 };
    while let Instruction::Read { bit, children } = program.instruction(guard.to)
        && !in_mask(mask, bit)
    {
        guard.to = children[bit_of(limbs, bit)];
        guard.reads += 1;
    }
    guard
}

fn record(program: &Program, mask: u64, limbs: &[u64], work: &mut u64) -> Replay {
    let mut window = limbs[0] & mask;
    let mut replay = Replay { windows: vec![window], ..Replay::default() };
    // The cold bits stay as they are, so each chain is followed once.
    let (mut chains, mut new_chains) = (FxHashMap::default(), Vec::new());
    let (mut node, mut reads) = (program.root(), 0);
    while replay.windows.len() <= MAX_STEPS && replay.tally.reads < MAX_READS {
        match program.instruction(node) {
            Instruction::Read { bit, children } if in_mask(mask, bit) => {
                node = children[(window >> bit & 1) as usize];
                reads += 1;
            }
            Instruction::Read { .. } => {
                let chain = *chains.entry(node).or_insert_with(|| {
                    let chain = follow_cold_reads(program, mask, limbs, node);
                    *work += chain.work();
                    new_chains.push(chain);
                    chain
                });
                node = chain.to;
                reads += chain.reads as usize;
            }
            // The step that ends the replay is not part of it, so its chains need no guards.
            Instruction::Leaf(leaf) if !leaf.is_within(mask) => break,
            Instruction::Leaf(leaf) => {
                replay.guards.append(&mut new_chains);
                *work += 1;
                window = window & leaf.keep | leaf.set;
                replay.windows.push(window);
                replay.tally.count_step(reads, leaf.writes);
                (node, reads) = (program.root(), 0);
            }
        }
    }
    replay
}

#[cfg(test)]
mod tests {
    use dat_model::{Rule, Word};

    use super::*;

    #[test]
    fn each_read_of_a_checked_guard_is_counted() {
        let mut builder = dat_testkit::builder(20);
        let [set, clear] = [true, false].map(|value| builder.leaf([Rule::new(0, value)]).unwrap());
        let toggle = builder.read(0, set, clear).unwrap();
        let root = (1..20).fold(toggle, |below, bit| builder.read(bit, below, below).unwrap());
        let tree = builder.finish(root, Word::zeros(20)).unwrap();
        let program = Program::new(&tree, &[]);
        let mut replays = Replays { mask: 1, ..Replays::default() };
        for expected in [0, 19, 38] {
            replays.replay(&program, &program.limbs_of(tree.start()));
            assert_eq!(replays.checked_reads, expected);
        }
    }
}
