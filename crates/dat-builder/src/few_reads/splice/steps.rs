//! The step of a splice, which is the same procedure in both directions.

use std::sync::Arc;

use dat_interpreter::compile;
use dat_model::{Counter, Limits, Probe, Proven, Rule, Word};

use super::Stage;
use super::route::Route;
use crate::parameters::gray_figures;

pub(super) struct Steps {
    pub(super) stages: Arc<[Stage]>,
    pub(super) routes: Arc<[Route]>,
}

impl Counter for Steps {
    fn bits(&self) -> usize {
        self.stages[0].places.len() + self.stages.len() - 1
    }

    fn step(&self, probe: &mut dyn Probe) {
        let (base, bits) = (self.stages[0].places.len(), self.bits());
        let next_bit = (base..bits).rfind(|&bit| probe.read(bit)).map_or(base, |bit| bit + 1);
        let stage = &self.stages[next_bit - base];
        let route = &self.routes[stage.route];
        let handover = (next_bit < bits).then_some(&route.handover[..]);
        let mut view = View { probe, stage, handover, writes: Vec::new() };
        route.step(&mut view);
        let View { probe, handover, writes, .. } = view;
        if handover.is_some_and(|values| stage.has(values.iter().copied(), probe)) {
            probe.write(next_bit, true);
        } else if route.exit.as_ref().is_some_and(|exit| stage.has(values_of(exit), probe)) {
            probe.write(next_bit - 1, false);
        } else {
            let rules = writes.into_iter().map(|rule| stage.place(rule));
            rules.for_each(|rule| probe.write(rule.bit(), rule.value()));
        }
    }

    /// Past the first added bit, each one puts one read in front of the worst step.
    fn proven(&self, limits: &Limits) -> Proven {
        let (first, later) = self.stages.split_at(self.stages.len().min(2));
        let narrow = Self { stages: first.into(), routes: self.routes.clone() };
        let tree = compile(&narrow, &limits.share(16)).ok();
        gray_figures(tree.map(|tree| tree.height() + later.len()), None)
    }

    fn has_proved_checkpoints(&self) -> bool {
        let given = &self.routes[0].code;
        given.as_tree().is_some() || given.has_proved_checkpoints()
    }
}

fn values_of(word: &Word) -> impl Iterator<Item = Rule> + Clone {
    (0..word.bits()).map(|bit| Rule::new(bit, word.get(bit)))
}

impl Stage {
    /// Whether the route's bits have these values. It reads nothing if a known bit differs.
    fn has(&self, values: impl Iterator<Item = Rule> + Clone, probe: &mut dyn Probe) -> bool {
        let mut placed = values.map(|rule| self.place(rule));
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

    /// The route's key settles the whole step only if no handover or exit can still replace that step.
    fn checkpoint(&mut self, key: &[usize]) {
        if self.stage.route == 0 && self.handover.is_none() && self.writes.is_empty() {
            self.probe.checkpoint(key);
        }
    }
}
