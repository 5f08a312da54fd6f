//! The Gray code that a stage follows: the given cycle, or a small one cut open into a path.

use std::sync::{Arc, OnceLock};

use dat_interpreter::{Recorder, Stepper, after_step, compile};
use dat_measure::{Options, measure};
use dat_model::{Counter, Fraction, Limits, Node, Probe, Result, Rule, SharedCounter, Word};

use super::index::Index;
use super::{leaf, saved};
use crate::parameters::{power_of_two, ratio};
use crate::{brgc, ladder, reverse};

pub(super) struct Route {
    pub(super) code: SharedCounter,
    /// Whether `code` is a tree in which a node alone settles the rest of a step.
    has_no_idle_rule: bool,
    /// The values, sorted, at which the next stage takes over, and the bit that `code` flips there.
    pub(super) handover: Vec<Rule>,
    pub(super) flipped: usize,
    pub(super) first: Word,
    /// The last word of a path, from which the stage ends. A cycle has none.
    pub(super) exit: Option<Word>,
    index: OnceLock<Option<Index>>,
}

impl Route {
    fn new(code: SharedCounter, handover: Vec<Rule>, flipped: usize) -> Self {
        let has_no_idle_rule = code.as_tree().is_some_and(|tree| tree.max_rules() == 1);
        let (first, index) = (code.start(), OnceLock::new());
        Self { code, has_no_idle_rule, handover, flipped, first, exit: None, index }
    }

    /// The whole of `code`, which hands over at a shallowest leaf.
    pub(super) fn cycle(code: SharedCounter, limits: &Limits) -> Result<Self> {
        let handover = leaf::shallowest(&code, limits)?;
        let mut word = Word::zeros(code.bits());
        handover.iter().for_each(|rule| word.set(rule.bit(), rule.value()));
        let flipped = difference(&word, &after_step(&code, word.clone())?);
        Ok(Self::new(code, handover, flipped))
    }

    /// The cheapest cycle at hand, cut at a deepest leaf, since the exit must be told from all other words.
    pub(super) fn path(bits: usize, limits: &Limits) -> Result<Self> {
        let code = match bits {
            ..=3 => Arc::new(compile(&brgc(bits)?, &Limits::default())?),
            4 => saved(include_bytes!("b4-r4-w1-t52.json")),
            5 => saved(include_bytes!("b5-r4-w1-t108.json")),
            _ => ladder(bits)?,
        };
        let exit = if bits <= 5 {
            let steps = Stepper::new(&code).take(1 << bits);
            steps.max_by_key(|step| step.reads.len()).expect("a step").word
        } else {
            Word::from_fn(bits, |bit| [0, 2, bits - 2].contains(&bit))
        };
        let first = after_step(&code, exit.clone())?;
        Ok(Self { exit: Some(exit), first, ..Self::cycle(code, limits)? })
    }

    /// The same route the other way. A detour now begins at the word to which it led.
    pub(super) fn backward(&self, limits: &Limits) -> Result<Self> {
        let code = match self.code.backward(limits)? {
            Some(steps) => steps,
            None => Arc::new(compile(&reverse(self.code.clone(), limits)?, &limits.for_parts())?),
        };
        let after =
            |rule: &Rule| Rule::new(rule.bit(), rule.value() != (rule.bit() == self.flipped));
        let mut back = Self::new(code, self.handover.iter().map(after).collect(), self.flipped);
        if let Some(exit) = &self.exit {
            (back.first, back.exit) = (exit.clone(), Some(self.first.clone()));
        }
        Ok(back)
    }

    /// A stored tree gets a checkpoint at each node, so that what it shares stays shared.
    pub(super) fn step(&self, probe: &mut dyn Probe) {
        let Some(tree) = self.code.as_tree().filter(|_| self.has_no_idle_rule) else {
            return self.code.step(probe);
        };
        let mut at = tree.root();
        loop {
            probe.checkpoint(&[at.index()]);
            match tree.node(at) {
                Node::Read { bit, zero, one } => at = if probe.read(bit) { one } else { zero },
                Node::Leaf(rules) => return probe.write(rules[0].bit(), rules[0].value()),
            }
        }
    }

    /// The places at which this path leads from the values `fixed` to those with bit `flipped` inverted.
    pub(super) fn laid_on(&self, mut fixed: Vec<Rule>, flipped: usize) -> Box<[Rule]> {
        let cut = difference(self.exit.as_ref().expect("a path"), &self.first);
        let place = fixed.iter().position(|rule| rule.bit() == flipped).expect("it was read");
        fixed.swap(cut, place);
        let seen =
            |(bit, rule): (usize, Rule)| Rule::new(rule.bit(), rule.value() != self.first.get(bit));
        fixed.into_iter().enumerate().map(seen).collect()
    }

    /// Built on first use. A wide route may have none.
    pub(super) fn index(&self) -> Option<&Index> {
        self.index.get_or_init(|| Index::new(&self.code, &self.first, &self.handover)).as_ref()
    }

    /// The most reads of the cycle, and the mean of the route, with those that single out its exit.
    pub(super) fn reads(&self, limits: &Limits) -> (Option<usize>, Option<Fraction>) {
        let (proven, bits) = (self.code.proven(limits), self.code.bits());
        let (worst, average) = match (proven.worst_reads, proven.average_reads) {
            known @ (Some(_), Some(_)) => known,
            known => measure(&self.code, &Options::default(), limits).map_or(known, |found| {
                (found.worst_reads, found.average_reads.and_then(|mean| mean.exact().cloned()))
            }),
        };
        let unread = self.exit.as_ref().map_or(0, |exit| {
            let mut recorder = Recorder::new(bits);
            recorder.record(&self.code, |bit| exit.get(bit));
            bits - recorder.reads().len()
        });
        let extra = ratio(power_of_two(unread + 1) - 2u8, power_of_two(bits));
        (worst, average.map(|average| average + extra))
    }
}

fn difference(word: &Word, neighbour: &Word) -> usize {
    (word ^ neighbour).ones().next().expect("a step changes a bit")
}
