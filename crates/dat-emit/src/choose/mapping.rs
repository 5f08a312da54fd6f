//! A function that is given row by row, as a table or as gates.

use dat_logic::{Logic, Medium, Role};
use dat_model::{Limits, Result, Word};

use super::decisions::{Decisions, Edge, Output};
use super::form::Form;

/// The splitting recurses once for each bit of an argument.
const MAX_BITS: usize = 256;

/// Decisions made for one order.
const MAX_WORK: usize = 1 << 22;

/// Arguments with their answers. There is at least one.
#[derive(Clone)]
pub(super) struct Mapping {
    pub(super) role: Role,
    pub(super) rows: Vec<(Word, Word)>,
    /// The answer for all other arguments, unless any will do.
    pub(super) otherwise: Option<Word>,
}

impl Mapping {
    pub(super) fn bits(&self) -> usize {
        self.rows[0].0.bits()
    }

    fn output(&self) -> usize {
        self.rows[0].1.bits()
    }

    fn otherwise_or_zero(&self) -> Word {
        self.otherwise.clone().unwrap_or_else(|| Word::zeros(self.output()))
    }

    pub(super) fn table(&self) -> Logic {
        let (name, about) = Form::Table.label(self.role, self.bits());
        Logic::table(&name, &about, self.rows.clone(), self.otherwise_or_zero())
    }

    /// The gates that a synthesis tool starts from when it is given the table.
    pub(super) fn as_tabulated(&self) -> Option<Logic> {
        let total = Self { otherwise: Some(self.otherwise_or_zero()), ..self.clone() };
        total.work()?;
        let (mut decisions, order) = (Decisions::new(), Vec::from_iter((0..self.bits()).rev()));
        let outputs = Output::all(total.decide(&mut decisions, &order, false), false);
        Some(decisions.function(self.role, self.bits(), &outputs, Medium::Hardware))
    }

    /// Diagrams of the answer's bits. A step also gets those of its changes, and a mix of the two.
    ///
    /// The search for each order may make `effort` decisions.
    pub(super) fn gates(
        &self,
        medium: Medium,
        effort: usize,
        limits: &Limits,
    ) -> Result<Vec<Logic>> {
        let Some(work) = self.work() else { return Ok(Vec::new()) };
        let has_toggles = self.role.is_step() && self.otherwise.is_none();
        let mut functions = Vec::new();
        for is_toggle in [false, true].into_iter().take(1 + usize::from(has_toggles)) {
            let order = self.good_order(is_toggle, effort / work, limits)?;
            let mut decisions = Decisions::new();
            let mut outputs =
                Output::all(self.decide(&mut decisions, &order, is_toggle), is_toggle);
            functions.push(decisions.function(self.role, self.bits(), &outputs, medium));
            if is_toggle && work * self.output() <= MAX_WORK {
                for (output, edge) in
                    outputs.iter_mut().zip(self.decide(&mut decisions, &order, !is_toggle))
                {
                    if decisions.size(edge) < decisions.size(output.edge) {
                        *output = Output { edge, is_toggle: !is_toggle };
                    }
                }
                functions.push(decisions.function(self.role, self.bits(), &outputs, medium));
            }
        }
        Ok(functions)
    }

    /// About the cost of one diagram, if that is not too much.
    fn work(&self) -> Option<usize> {
        let spare_bits = self.bits().saturating_sub(self.rows.len().ilog2() as usize);
        let per_output = if self.otherwise.is_some() { 1 + spare_bits } else { 1 };
        let work = self.rows.len() * (self.output() * per_output + self.bits());
        (self.bits() <= MAX_BITS && work <= MAX_WORK).then_some(work)
    }

    /// Sifting: moves each bit to the place with the fewest nodes, for as many `tries` as there are.
    fn good_order(&self, is_toggle: bool, mut tries: usize, limits: &Limits) -> Result<Vec<usize>> {
        let sized = |order: Vec<usize>| {
            let mut decisions = Decisions::new();
            self.decide(&mut decisions, &order, is_toggle);
            (decisions.len(), order)
        };
        let bits = self.bits();
        let mut best = sized((0..bits).collect()).min(sized((0..bits).rev().collect()));
        loop {
            let before = best.0;
            for (bit, place) in (0..bits).flat_map(|bit| (0..bits).map(move |place| (bit, place))) {
                limits.check_time()?;
                if best.1[place] == bit {
                    continue;
                }
                let Some(left) = tries.checked_sub(1) else { return Ok(best.1) };
                let mut order: Vec<usize> =
                    best.1.iter().copied().filter(|&other| other != bit).collect();
                order.insert(place, bit);
                let tried = sized(order);
                (tries, best) = (left, if tried.0 < best.0 { tried } else { best });
            }
            if best.0 == before {
                return Ok(best.1);
            }
        }
    }

    fn decide(&self, decisions: &mut Decisions, order: &[usize], is_toggle: bool) -> Vec<Edge> {
        self.split(decisions, &mut self.rows.iter().collect::<Vec<_>>(), order, is_toggle)
    }

    /// A bit is not tested where the answer is free on one of its sides.
    fn split(
        &self,
        decisions: &mut Decisions,
        rows: &mut [&(Word, Word)],
        order: &[usize],
        is_toggle: bool,
    ) -> Vec<Edge> {
        let constants =
            |word: &Word| (0..word.bits()).map(|bit| Edge::constant(word.get(bit))).collect();
        match (&*rows, &self.otherwise) {
            ([], Some(otherwise)) => return constants(otherwise),
            ([(argument, answer)], otherwise) if otherwise.is_none() || order.is_empty() => {
                return if is_toggle { constants(&(argument ^ answer)) } else { constants(answer) };
            }
            _ => {}
        }
        let (bit, mut zeros) = (order[0], 0);
        for index in 0..rows.len() {
            if !rows[index].0.get(bit) {
                rows.swap(zeros, index);
                zeros += 1;
            }
        }
        if self.otherwise.is_none() && (zeros == 0 || zeros == rows.len()) {
            return self.split(decisions, rows, &order[1..], is_toggle);
        }
        let (low, high) = rows.split_at_mut(zeros);
        let mut edges = self.split(decisions, low, &order[1..], is_toggle);
        for (zero, one) in edges.iter_mut().zip(self.split(decisions, high, &order[1..], is_toggle))
        {
            *zero = decisions.decide(bit, *zero, one);
        }
        edges
    }
}
