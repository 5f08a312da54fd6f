//! The step of a splice, which is the same procedure in both directions.

use std::sync::Arc;

use dat_interpreter::compile;
use dat_model::{Counter, Limits, Node, Probe, Proven, Rule, SharedCounter, Word};

use super::Stage;
use crate::parameters::gray_figures;

/// A route in one direction.
pub(super) struct Way {
    steps: SharedCounter,
    /// Whether `steps` is a tree in which a node alone settles the rest of a step.
    has_no_idle_rule: bool,
    /// The values, sorted, at which the next stage takes over.
    handover: Vec<Rule>,
    /// Those at which this stage ends.
    end: Option<Vec<Rule>>,
}

impl Way {
    pub(super) fn new(steps: SharedCounter, handover: Vec<Rule>, end: Option<&Word>) -> Self {
        let has_no_idle_rule = steps.as_tree().is_some_and(|tree| tree.max_rules() == 1);
        let end =
            end.map(|word| (0..word.bits()).map(|bit| Rule::new(bit, word.get(bit))).collect());
        Self { steps, has_no_idle_rule, handover, end }
    }

    /// A stored tree gets a checkpoint at each node, so that what it shares stays shared.
    fn step(&self, probe: &mut dyn Probe) {
        let Some(tree) = self.steps.as_tree().filter(|_| self.has_no_idle_rule) else {
            return self.steps.step(probe);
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
}

pub(super) struct Steps {
    pub(super) stages: Arc<[Stage]>,
    /// One for each route.
    pub(super) ways: Arc<[Way]>,
}

impl Counter for Steps {
    fn bits(&self) -> usize {
        self.stages[0].places.len() + self.stages.len() - 1
    }

    fn step(&self, probe: &mut dyn Probe) {
        let (base, bits) = (self.stages[0].places.len(), self.bits());
        let next_bit = (base..bits).rfind(|&bit| probe.read(bit)).map_or(base, |bit| bit + 1);
        let stage = &self.stages[next_bit - base];
        let way = &self.ways[stage.route];
        let handover = (next_bit < bits).then_some(&way.handover[..]);
        let mut view = View { probe, stage, handover, writes: Vec::new() };
        way.step(&mut view);
        let View { probe, handover, writes, .. } = view;
        if handover.is_some_and(|values| stage.has(values, probe)) {
            probe.write(next_bit, true);
        } else if way.end.as_ref().is_some_and(|values| stage.has(values, probe)) {
            probe.write(next_bit - 1, false);
        } else {
            let rules = writes.into_iter().map(|rule| stage.place(rule));
            rules.for_each(|rule| probe.write(rule.bit(), rule.value()));
        }
    }

    /// Past the first added bit, each one puts one read in front of the worst step.
    fn proven(&self, limits: &Limits) -> Proven {
        let (first, later) = self.stages.split_at(self.stages.len().min(2));
        let narrow = Self { stages: first.into(), ways: self.ways.clone() };
        let mut proven = gray_figures(0, None);
        proven.worst_reads =
            compile(&narrow, &limits.share(16)).ok().map(|tree| tree.height() + later.len());
        proven
    }

    fn has_proved_checkpoints(&self) -> bool {
        let given = &self.ways[0].steps;
        given.as_tree().is_some() || given.has_proved_checkpoints()
    }
}

impl Stage {
    /// Whether the route's bits have these values. It reads nothing if a known bit differs.
    fn has(&self, values: &[Rule], probe: &mut dyn Probe) -> bool {
        let mut placed = values.iter().map(|&rule| self.place(rule));
        placed.clone().all(|rule| probe.known(rule.bit()) != Some(!rule.value()))
            && placed.all(|rule| probe.read(rule.bit()) == rule.value())
    }
}

/// What a route sees of the word. Its writes are held back, since the step may be another.
struct View<'a> {
    probe: &'a mut dyn Probe,
    stage: &'a Stage,
    /// The handover, until a read rules it out.
    handover: Option<&'a [Rule]>,
    writes: Vec<Rule>,
}

impl View<'_> {
    fn written(&self, bit: usize) -> Option<bool> {
        self.writes.iter().rfind(|rule| rule.bit() == bit).map(|rule| rule.value())
    }
}

impl Probe for View<'_> {
    fn read(&mut self, bit: usize) -> bool {
        self.written(bit).unwrap_or_else(|| {
            let place = self.stage.places[bit];
            let value = self.probe.read(place.bit()) != place.value();
            self.handover.take_if(|values| values.binary_search(&Rule::new(bit, !value)).is_ok());
            value
        })
    }

    fn write(&mut self, bit: usize, value: bool) {
        self.writes.push(Rule::new(bit, value));
    }

    fn write_always(&mut self, bit: usize, value: bool) {
        self.write(bit, value);
    }

    fn known(&self, bit: usize) -> Option<bool> {
        let place = self.stage.places[bit];
        self.written(bit).or_else(|| Some(self.probe.known(place.bit())? != place.value()))
    }

    /// A key speaks for the rest of the step only in the given code, and away from its handover.
    fn checkpoint(&mut self, key: &[usize]) {
        if self.stage.route == 0 && self.handover.is_none() && self.writes.is_empty() {
            self.probe.checkpoint(key);
        }
    }
}
