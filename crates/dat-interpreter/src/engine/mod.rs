//! The fast engine.
//!
//! It spends on preparation only a small share of the steps that it is asked for. A short run
//! calls the step procedure. A longer one compiles the tree and runs it on a [`Machine`].
//!
//! The *horizon* is the number of steps that the run is known to take in all, and sizes every table.
//! A *slice* is the work between two looks at the clock. A *plain* step follows the tree, by
//! `strides` or by `resume`. A *shortcut*, `hops` or `replays`, takes many steps at once.

mod hops;
mod machine;
mod profile;
mod program;
mod replays;
mod resume;
mod strides;
mod tally;
mod tape;
mod trials;

use dat_model::{Counter, Error, Limits, Result, SharedCounter, Word};
use machine::Machine;
use strides::Gather;
pub use tally::Tally;

use crate::Recorder;
use crate::compiler::compile_within;
use crate::held::Held;

/// Below this many steps, no table pays for itself.
const FIRST_HORIZON: u64 = 1 << 12;
/// Compiling may take one part in this many of the work that the procedure would do in the run.
const COMPILING_SHARE: u64 = 3;
/// A tree that was too large is tried again when the budget has grown this many times.
const BUDGET_GROWTH: u64 = 4;
/// What a step of a procedure costs at least, and what storing a node costs, in calls on a probe.
const MIN_STEP_WORK: u64 = 12;
const NODE_WORK: u64 = 16;
/// A tree compiled only to run faster must not take gigabytes.
const MAX_COMPILED_NODES: u64 = 1 << 22;
/// The work between two looks at the clock, in reads or table lookups.
const SLICE: u64 = 1 << 20;
/// The same in calls of a procedure, which may be slow in ways that its work does not show.
const CALLS_PER_LOOK: u64 = 8;

/// Steps any counter fast, from a current word.
///
/// After a timeout or an interrupt it stands at the word that it had reached.
pub struct Engine<'a> {
    counter: Held<'a>,
    limits: Limits,
    gather: Gather,
    recorder: Recorder,
    word: Word,
    machine: Option<Machine>,
    /// The steps taken so far, and those among them that called the procedure.
    taken: u64,
    calls: u64,
    /// How many steps the caller has said that there will be in all.
    announced: u64,
    /// The least budget of work with which compiling is tried again.
    next_budget: Option<u64>,
}

impl Engine<'static> {
    /// The same as [`new`](Self::new), but it keeps `counter`: it can be stored, or sent to another thread.
    ///
    /// ```
    /// use std::sync::Arc;
    ///
    /// use dat_interpreter::Engine;
    /// use dat_model::{Counter, Limits, Probe};
    ///
    /// struct Ripple;
    ///
    /// impl Counter for Ripple {
    ///     fn bits(&self) -> usize {
    ///         2
    ///     }
    ///
    ///     fn step(&self, probe: &mut dyn Probe) {
    ///         (0..2).find(|&bit| probe.flip(bit));
    ///     }
    /// }
    ///
    /// let mut engine = Engine::owning(Arc::new(Ripple), &Limits::default());
    /// let filling = std::thread::spawn(move || {
    ///     let mut words = [0; 6];
    ///     engine.fill(&mut words).map(|()| words)
    /// });
    /// assert_eq!(filling.join().unwrap()?, [0, 1, 2, 3, 0, 1]);
    /// # Ok::<(), dat_model::Error>(())
    /// ```
    pub fn owning(counter: SharedCounter, limits: &Limits) -> Self {
        Self::holding(Held::Owned(counter), limits, Gather::detect())
    }
}

impl<'a> Engine<'a> {
    /// An engine at the start word, which uses BMI2 if the processor is quick at it.
    pub fn new(counter: &'a dyn Counter, limits: &Limits) -> Self {
        Self::holding(Held::Borrowed(counter), limits, Gather::detect())
    }

    /// An engine at the start word, which uses no special instruction.
    pub fn portable(counter: &'a dyn Counter, limits: &Limits) -> Self {
        Self::holding(Held::Borrowed(counter), limits, Gather::PORTABLE)
    }

    fn holding(counter: Held<'a>, limits: &Limits, gather: Gather) -> Self {
        Self {
            limits: limits.clone(),
            gather,
            recorder: Recorder::new(counter.bits()),
            word: counter.start(),
            counter,
            machine: None,
            taken: 0,
            announced: 0,
            calls: 0,
            next_budget: Some(0),
        }
    }

    /// The current word.
    pub fn word(&self) -> &Word {
        &self.word
    }

    /// What [`advance`](Self::advance) has spent so far: about nanoseconds, but the same on every machine.
    #[doc(hidden)]
    pub fn work(&self) -> u64 {
        let effort = self.machine.as_ref().map_or(0, Machine::effort);
        // Effort leaves out most of the cost of filling the caches, so it weighs more.
        9 * effort + 3 * (self.recorder.work() + self.calls * MIN_STEP_WORK)
    }

    /// Makes `word` the current word. It need not be in the code.
    pub fn seek(&mut self, word: &Word) -> Result<()> {
        word.expect_bits(self.counter.bits())?;
        self.word.clone_from(word);
        Ok(())
    }

    /// Says that `steps` more steps will be asked for in pieces, so that it prepares for all of them.
    #[doc(hidden)]
    pub fn announce(&mut self, steps: u64) {
        self.announced = self.taken.saturating_add(steps);
    }

    /// Takes `steps` steps, and returns their exact costs.
    pub fn advance(&mut self, steps: u64) -> Result<Tally> {
        self.advance_until(steps, &[])
    }

    /// Takes `steps` steps, but ends early after a step that arrives at one of `stops`.
    pub fn advance_until(&mut self, steps: u64, stops: &[Word]) -> Result<Tally> {
        self.advance_within(steps, stops, u64::MAX)
    }

    /// The same, but it also ends soon after it has added `work` to [`work`](Self::work).
    #[doc(hidden)]
    pub fn advance_within(&mut self, steps: u64, stops: &[Word], work: u64) -> Result<Tally> {
        stops.iter().try_for_each(|stop| stop.expect_bits(self.counter.bits()))?;
        let work_end = self.work().saturating_add(work);
        let (mut tally, goal) = (Tally::default(), self.taken.saturating_add(steps));
        while tally.steps < steps && self.work() < work_end {
            self.prepare(goal)?;
            let left = steps - tally.steps;
            let slice = match &mut self.machine {
                Some(machine) => machine.advance(&mut self.word, left, stops),
                None => self.call_procedure(left, stops, &mut |_| {})?,
            };
            tally += slice;
            self.taken = self.taken.saturating_add(slice.steps);
            if stops.contains(&self.word) {
                break;
            }
            self.limits.tick("stepping", self.taken, stops.is_empty().then_some(goal))?;
        }
        Ok(tally)
    }

    /// Hands the current word to `visit` and steps, `count` times.
    pub fn for_each(&mut self, count: u64, mut visit: impl FnMut(&Word)) -> Result<()> {
        self.in_slices(count, |engine, left| match &mut engine.machine {
            Some(machine) => Ok(machine.visit_words(&mut engine.word, left, &mut visit)),
            None => Ok(engine.call_procedure(left, &[], &mut visit)?.steps),
        })
    }

    /// The same as [`for_each`](Self::for_each) but much faster, for codes of at most 64 bits.
    #[inline]
    pub fn for_each_u64(&mut self, count: u64, mut visit: impl FnMut(u64)) -> Result<()> {
        // This loop is compiled with the caller's closure, so that the two can be vectorised together.
        self.for_each_block(count, &mut |flips, block| {
            block.iter().for_each(|word| visit(flips ^ word))
        })
    }

    /// Puts the current word into each of `words` in turn, and steps, for codes of at most 64 bits.
    ///
    /// The next call goes on where this one ends, so a long run can come in small pieces.
    pub fn fill(&mut self, mut words: &mut [u64]) -> Result<()> {
        self.for_each_block(words.len() as u64, &mut |flips, block| {
            let slots = words.split_off_mut(..block.len()).expect("no more words than were asked");
            slots.iter_mut().zip(block).for_each(|(slot, word)| *slot = flips ^ word);
        })
    }

    /// Replaces each of `words` by its successor, for codes of at most 64 bits.
    ///
    /// Bits past the code's width are left as they are, and so is the current word.
    pub fn step_batch(&mut self, mut words: &mut [u64]) -> Result<()> {
        self.expect_narrow()?;
        self.in_slices(words.len() as u64, |engine, left| {
            let most = if engine.machine.is_some() { SLICE } else { CALLS_PER_LOOK };
            let slice = words.split_off_mut(..left.min(most) as usize).expect("they are left");
            match &mut engine.machine {
                Some(machine) => machine.step_batch(slice),
                None => slice.iter_mut().try_for_each(|word| engine.call_procedure_on(word))?,
            }
            Ok(slice.len() as u64)
        })
    }

    /// Hands over blocks of words, each with the bits to invert in all of them.
    fn for_each_block(&mut self, count: u64, visit: &mut dyn FnMut(u64, &[u64])) -> Result<()> {
        self.expect_narrow()?;
        self.in_slices(count, |engine, left| match &mut engine.machine {
            Some(machine) => Ok(machine.visit_blocks(&mut engine.word, left, visit)),
            None => Ok(engine.call_procedure(left, &[], &mut |word| visit(0, word.limbs()))?.steps),
        })
    }

    /// Calls `slice` with the steps that are left, until it has taken `count` in all.
    fn in_slices(
        &mut self,
        count: u64,
        mut slice: impl FnMut(&mut Self, u64) -> Result<u64>,
    ) -> Result<()> {
        let (mut left, goal) = (count, self.taken.saturating_add(count));
        while left > 0 {
            self.prepare(goal)?;
            let steps = slice(self, left)?;
            left -= steps;
            self.taken = self.taken.saturating_add(steps);
            self.limits.tick("stepping", self.taken, None)?;
        }
        Ok(())
    }

    fn expect_narrow(&self) -> Result<()> {
        match self.counter.bits() {
            0..=64 => Ok(()),
            bits => Err(Error::invalid(format!("a word of {bits} bits does not fit in a u64"))),
        }
    }

    /// Gets ready for a run of `horizon` steps in all, and compiles the counter once that pays.
    fn prepare(&mut self, horizon: u64) -> Result<()> {
        let horizon = horizon.max(self.announced);
        if let Some(machine) = &mut self.machine {
            machine.plan_for(horizon);
            return Ok(());
        }
        self.word.expect_bits(self.counter.bits())?;
        let step_work = (self.recorder.work() / self.calls.max(1)).max(MIN_STEP_WORK);
        let budget = horizon.saturating_mul(step_work) / COMPILING_SHARE;
        if horizon < FIRST_HORIZON || self.next_budget.is_none_or(|next| budget < next) {
            return Ok(());
        }
        let mut limits = self.limits.clone();
        let nodes = (budget / NODE_WORK).min(MAX_COMPILED_NODES);
        let can_grow = budget < limits.max_work || nodes < MAX_COMPILED_NODES;
        self.next_budget = can_grow.then(|| budget.saturating_mul(BUDGET_GROWTH));
        if self.counter.as_tree().is_none() {
            limits.max_work = limits.max_work.min(budget);
            limits.max_nodes = limits.max_nodes.min(nodes as usize);
            limits.max_rules = limits.max_rules.min(4 * MAX_COMPILED_NODES as usize);
        }
        // Without a tree the procedure gives the same words, only later.
        if let Ok(tree) = compile_within(&*self.counter, &limits, &limits) {
            self.machine = Some(Machine::new(tree, &self.word, horizon, self.gather));
        }
        Ok(())
    }

    /// Takes a slice of up to `steps` steps, each after handing its word to `visit`.
    fn call_procedure(
        &mut self,
        steps: u64,
        stops: &[Word],
        visit: &mut dyn FnMut(&Word),
    ) -> Result<Tally> {
        let (mut tally, end) = (Tally::default(), self.recorder.work() + SLICE);
        while tally.steps < steps.min(SLICE) && self.recorder.work() < end {
            visit(&self.word);
            self.recorder.try_step(&*self.counter, &mut self.word)?;
            tally.count_step(self.recorder.reads().len(), self.recorder.rules().len());
            self.calls += 1;
            if stops.contains(&self.word) {
                break;
            }
            if self.calls.is_multiple_of(CALLS_PER_LOOK) {
                self.limits.check_time()?;
            }
        }
        Ok(tally)
    }

    fn call_procedure_on(&mut self, word: &mut u64) -> Result<()> {
        self.recorder.record_from(&*self.counter, &mut |bit| *word >> bit & 1 == 1)?;
        for rule in self.recorder.rules() {
            *word = *word & !(1 << rule.bit()) | u64::from(rule.value()) << rule.bit();
        }
        self.calls += 1;
        Ok(())
    }
}
