//! The clauses for what `check` judges.
//!
//! No variable says where in the code a word is. What a property must remember of the earlier
//! words is kept with each word, and handed on by its step.

use dat_model::Result;

use super::steps::{Moves, Step, Steps};
use super::track;
use crate::cnf::{Cnf, Lit};
use crate::cube::{neighbours, ones};
use crate::task::Task;

pub(super) fn require(cnf: &mut Cnf, task: &Task, steps: &Steps) -> Result<()> {
    let (asked, bits) = (&task.demands, task.bounds.bits);
    if asked.is_empty() {
        return Ok(());
    }
    let last = steps.last.clone().unwrap_or_else(|| last_of_cycle(cnf, steps));
    let counted = counted_steps(cnf, bits, steps, &last)?;
    let mut order = Order { cnf, bits, steps, last, counted };
    if asked.gray {
        order.allow_only_as_wrap(|word, next| (word ^ next).count_ones() != 1);
    }
    if asked.one_way {
        order.allow_only_as_wrap(|word, next| word & !next != 0);
    }
    if asked.cyclic {
        order.cyclic();
    }
    if asked.snake {
        order.snake();
    }
    if asked.monotone {
        order.monotone()?;
    }
    if asked.beckett {
        order.beckett()?;
    }
    if asked.min_run > 0 {
        order.min_run(asked.min_run)?;
    }
    order.flips(task)?;
    if asked.single_track {
        track::require(cnf, bits, steps)?;
    }
    cnf.check_size()
}

/// For each used word, whether it steps to the first.
fn last_of_cycle(cnf: &mut Cnf, steps: &Steps) -> Vec<Lit> {
    let last = cnf.variables(steps.used.len());
    each(&steps.from).for_each(|(word, s)| cnf.implies_equal(s.lit, last[word], steps.first[s.to]));
    last
}

/// The steps that `check` counts: all but the wrap, and the wrap too if it changes one bit.
fn counted_steps(cnf: &mut Cnf, bits: usize, steps: &Steps, last: &[Lit]) -> Result<Moves> {
    let (mut counted, is_path) = (steps.from.clone(), steps.last.is_some());
    for (word, moves) in counted.iter_mut().enumerate() {
        if is_path {
            let wrap = |to: usize| Step { to, lit: cnf.both(last[word], steps.first[to]) };
            moves.extend(neighbours(word, bits).map(wrap));
        } else {
            for step in moves.iter_mut().filter(|step| (word ^ step.to).count_ones() != 1) {
                step.lit = cnf.both(step.lit, -last[word]);
            }
        }
        cnf.check_size()?;
    }
    Ok(counted)
}

struct Order<'a> {
    cnf: &'a mut Cnf,
    bits: usize,
    steps: &'a Steps,
    last: Vec<Lit>,
    counted: Moves,
}

impl Order<'_> {
    fn allow_only_as_wrap(&mut self, is_barred: impl Fn(usize, usize) -> bool) {
        for (word, step) in each(&self.steps.from).filter(|(word, step)| is_barred(*word, step.to))
        {
            self.cnf.add([-step.lit, self.last[word]]);
        }
    }

    fn cyclic(&mut self) {
        for (word, &is_last) in self.last.iter().enumerate() {
            self.cnf.implies_any(is_last, neighbours(word, self.bits).map(|w| self.steps.first[w]));
        }
    }

    /// Of two used words that differ in one bit, one follows the other.
    fn snake(&mut self) {
        let used = &self.steps.used;
        let between = |from: usize, to| self.counted[from].iter().filter(move |s| s.to == to);
        for a in 0..used.len() {
            for b in neighbours(a, self.bits).filter(|&b| a < b) {
                let joined = between(a, b).chain(between(b, a)).map(|step| step.lit);
                self.cnf.add(joined.chain([-used[a], -used[b]]));
            }
        }
    }

    /// Each word remembers whether an earlier one had more ones.
    fn monotone(&mut self) -> Result<()> {
        let has_fallen = self.cnf.variables(self.last.len());
        for (word, step) in each(&self.steps.from) {
            let (before, after) = (has_fallen[word], has_fallen[step.to]);
            let mut unless_wrap = |lits: &[Lit]| {
                self.cnf.add([-step.lit, self.last[word]].iter().chain(lits).copied())
            };
            match word.count_ones().checked_sub(step.to.count_ones()) {
                None => {}
                Some(0) => unless_wrap(&[-before, after]),
                Some(1) => {
                    unless_wrap(&[-before]);
                    unless_wrap(&[after]);
                }
                Some(_) => unless_wrap(&[]),
            }
            self.cnf.check_size()?;
        }
        Ok(())
    }

    /// Each word remembers, for each two of its ones, whether the first has been 1 for longer.
    fn beckett(&mut self) -> Result<()> {
        let bits = self.bits;
        let memory = self.memory(bits * bits);
        let is_older = |word: usize, a: usize, b: usize| memory[word][a * bits + b];
        for (word, Step { to, lit }) in each(&self.counted) {
            for stays in ones(word & to) {
                for other in ones((word | to) & !(1 << stays)) {
                    let (before, after) =
                        (is_older(word, stays, other), is_older(to, stays, other));
                    match (word >> other & 1, to >> other & 1) {
                        (0, _) => self.cnf.add([-lit, after]),
                        (_, 0) => self.cnf.add([-lit, -before]),
                        _ => self.cnf.add([-lit, -before, after]),
                    }
                }
            }
            self.cnf.check_size()?;
        }
        Ok(())
    }

    /// Each word remembers which bits changed in each of the `least - 1` steps before it.
    fn min_run(&mut self, least: usize) -> Result<()> {
        let ages = least - 1;
        let memory = self.memory(self.bits * ages);
        let changed = |word: usize, bit: usize| &memory[word][bit * ages..][..ages];
        for (word, Step { to, lit }) in each(&self.counted) {
            for bit in 0..self.bits {
                let (before, after) = (changed(word, bit), changed(to, bit));
                if (word ^ to) >> bit & 1 == 1 {
                    before.iter().for_each(|&recent| self.cnf.add([-lit, -recent]));
                    self.cnf.add([-lit, after[0]]);
                } else {
                    before.iter().zip(&after[1..]).for_each(|(&a, &b)| self.cnf.add([-lit, -a, b]));
                }
            }
            self.cnf.check_size()?;
        }
        Ok(())
    }

    /// Counts each bit's changes. In a Gray cycle the rises will do, since as many falls follow.
    fn flips(&mut self, task: &Task) -> Result<()> {
        let (unit, truth) = (task.flip_unit(), self.steps.truth);
        let at_least = |count: &[Lit], least: usize| match least.checked_sub(1) {
            None => truth,
            Some(index) => count.get(index).copied().unwrap_or(-truth),
        };
        let mut counts = Vec::new();
        for bit in 0..self.bits {
            let Some(range) = task.flip_range(bit) else { return Ok(()) };
            let mut changes = Vec::new();
            for (word, steps) in self.counted.iter().enumerate() {
                let counts = |step: &&Step| {
                    (word ^ step.to) >> bit & 1 == 1 && (unit == 1 || word >> bit & 1 == 0)
                };
                let lits: Vec<Lit> = steps.iter().filter(counts).map(|step| step.lit).collect();
                changes.extend(self.cnf.any(&lits));
                self.cnf.check_size()?;
            }
            let too_many = range.end() / unit + 1;
            let count = self.cnf.count(&changes, too_many)?;
            self.cnf.add([at_least(&count, range.start().div_ceil(unit))]);
            self.cnf.add([-at_least(&count, too_many)]);
            counts.push(count);
        }
        let Some(spread) = task.spread() else { return Ok(()) };
        for count in &counts {
            for (index, &reached) in count.iter().skip(spread / unit).enumerate() {
                counts
                    .iter()
                    .for_each(|other| self.cnf.add([-reached, at_least(other, index + 1)]));
            }
        }
        Ok(())
    }

    fn memory(&mut self, lits_of_a_word: usize) -> Vec<Vec<Lit>> {
        self.last.iter().map(|_| self.cnf.variables(lits_of_a_word)).collect()
    }
}

fn each(moves: &Moves) -> impl Iterator<Item = (usize, Step)> {
    moves.iter().enumerate().flat_map(|(word, steps)| steps.iter().map(move |&step| (word, step)))
}
