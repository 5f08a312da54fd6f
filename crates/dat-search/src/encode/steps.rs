//! The variables that say which word follows which.

use dat_model::Result;

use crate::cnf::{Cnf, Lit};
use crate::symmetry::Symmetry;
use crate::task::Task;

/// A step that a word may take, and the literal that says it does.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    pub(crate) to: usize,
    pub(crate) lit: Lit,
}

/// For each word, the steps that it may take.
pub(crate) type Moves = Vec<Vec<Step>>;

/// Some words, in cycles and at most one path. One of them is the first.
#[derive(Debug)]
pub(crate) struct Steps {
    /// A literal that always holds.
    pub(crate) truth: Lit,
    /// For each word, whether the code has it.
    pub(crate) used: Vec<Lit>,
    /// For each word, whether the code starts there.
    pub(crate) first: Vec<Lit>,
    /// In a path, for each word, whether the code ends there.
    pub(crate) last: Option<Vec<Lit>>,
    /// Every word has the same masks of changed bits, in ascending order.
    pub(crate) from: Moves,
    /// The fewest words that are used.
    pub(crate) fewest: usize,
}

impl Steps {
    /// Any steps that change few enough bits, between as many words as `task` allows.
    pub(crate) fn any(cnf: &mut Cnf, task: &Task) -> Result<Self> {
        let (bounds, masks) = (&task.bounds, change_masks(task));
        let used = cnf.variables(bounds.words());
        let (truth, first) = choose_first(cnf, &Symmetry::of(task).starts, &used);
        let last = bounds.path.then(|| cnf.variables(bounds.words()));
        let mut from = Vec::new();
        let mut into = vec![Vec::new(); bounds.words()];
        for (word, &is_used) in used.iter().enumerate() {
            let mut lits = cnf.variables(masks.len());
            lits.extend(last.as_ref().map(|last| last[word]));
            into[word].extend(bounds.path.then_some(first[word]));
            cnf.one_exactly_if(is_used, &lits);
            let steps: Vec<Step> =
                masks.iter().zip(lits).map(|(mask, lit)| Step { to: word ^ mask, lit }).collect();
            steps.iter().for_each(|step| into[step.to].push(step.lit));
            from.push(steps);
            cnf.check_size()?;
        }
        for (&is_used, lits) in used.iter().zip(&into) {
            cnf.one_exactly_if(is_used, lits);
            cnf.check_size()?;
        }
        if let Some(last) = &last {
            cnf.one_exactly_if(truth, last);
            if bounds.writes == 0 {
                // Even a path of one word has a tree, and its leaf needs a rule.
                cnf.add([-truth]);
            }
        }
        let steps = Self { truth, used, first, last, from, fewest: bounds.shortest };
        steps.count_used(cnf, task)?;
        if bounds.shortest > 2 || bounds.path {
            steps.forbid_stepping_back(cnf);
        }
        Ok(steps)
    }

    fn count_used(&self, cnf: &mut Cnf, task: &Task) -> Result<()> {
        let bounds = &task.bounds;
        if bounds.is_full() || task.demands.words.is_some() {
            for (word, &lit) in self.used.iter().enumerate() {
                cnf.add([if task.demands.allows(word) { lit } else { -lit }]);
            }
            return Ok(());
        }
        let unused: Vec<Lit> = self.used.iter().map(|lit| -lit).collect();
        cnf.add([self.truth]);
        cnf.at_most_if(self.truth, &self.used, bounds.longest)?;
        cnf.at_most_if(self.truth, &unused, bounds.words() - self.fewest)
    }

    /// A step and its reverse share an index.
    fn forbid_stepping_back(&self, cnf: &mut Cnf) {
        for (word, steps) in self.from.iter().enumerate() {
            for (index, step) in steps.iter().enumerate().filter(|(_, step)| word < step.to) {
                cnf.add([-step.lit, -self.from[step.to][index].lit]);
            }
        }
    }

    /// The same steps backwards.
    pub(super) fn reversed(&self) -> Moves {
        let back =
            |(index, step): (usize, &Step)| Step { lit: self.from[step.to][index].lit, ..*step };
        self.from.iter().map(|steps| steps.iter().enumerate().map(back).collect()).collect()
    }

    /// For each word, a literal that is forced if it takes a step, forwards or else backwards.
    pub(super) fn moving(&self, cnf: &mut Cnf, forwards: bool) -> Vec<Lit> {
        let Some(last) = &self.last else { return self.used.clone() };
        let ends = if forwards { last } else { &self.first };
        self.used.iter().zip(ends).map(|(&used, &end)| cnf.both(used, -end)).collect()
    }

    /// The literal that says `word` steps to `to`, if it may.
    pub(crate) fn lit(&self, word: usize, to: usize) -> Option<Lit> {
        let steps = &self.from[word];
        let index = steps.binary_search_by_key(&(word ^ to), |step| word ^ step.to).ok()?;
        Some(steps[index].lit)
    }

    /// The cycles and the path of a model. The piece from the first word comes first.
    pub(crate) fn pieces(&self, holds: impl Fn(Lit) -> bool) -> Vec<Vec<usize>> {
        let mut is_left: Vec<bool> = self.used.iter().map(|&lit| holds(lit)).collect();
        let start = self.first.iter().position(|&lit| holds(lit));
        let mut pieces = Vec::new();
        for first in start.into_iter().chain(0..is_left.len()) {
            let words = std::iter::successors(Some(first), |&word| taken(&self.from[word], &holds));
            let piece: Vec<usize> =
                words.take_while(|&word| std::mem::take(&mut is_left[word])).collect();
            pieces.extend((!piece.is_empty()).then_some(piece));
        }
        pieces
    }
}

/// Where a model takes a word that has these `steps`.
pub(super) fn taken(steps: &[Step], holds: impl Fn(Lit) -> bool) -> Option<usize> {
    steps.iter().find(|step| holds(step.lit)).map(|step| step.to)
}

/// [`Steps::truth`] and [`Steps::first`]. A lone start needs no variable: that it is used is the truth.
fn choose_first(cnf: &mut Cnf, starts: &[usize], used: &[Lit]) -> (Lit, Vec<Lit>) {
    let (truth, lits) = if let [start] = *starts {
        (used[start], vec![used[start]])
    } else {
        let (truth, lits) = (cnf.variable(), cnf.variables(starts.len()));
        cnf.add([truth]);
        cnf.one_exactly_if(truth, &lits);
        starts.iter().zip(&lits).for_each(|(&start, &lit)| cnf.add([-lit, used[start]]));
        (truth, lits)
    };
    let mut first = vec![-truth; used.len()];
    starts.iter().zip(lits).for_each(|(&start, lit)| first[start] = lit);
    (truth, first)
}

/// The sets of bits that one step may change.
fn change_masks(task: &Task) -> Vec<usize> {
    let bounds = &task.bounds;
    let mut most = bounds.writes;
    if bounds.leaves_only_flip() {
        most = most.min(bounds.reads);
    }
    if task.is_gray_cycle() || task.is_gray() && bounds.path {
        most = most.min(1);
    }
    // In a cycle of one word that word stays as it is, and its leaf still needs a rule.
    let may_stay = bounds.shortest == 1 && !bounds.path && bounds.writes > 0;
    let masks = usize::from(!may_stay)..if bounds.longest == 1 { 1 } else { bounds.words() };
    masks.filter(|mask| mask.count_ones() as usize <= most).collect()
}
