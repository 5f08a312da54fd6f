//! CaDiCaL, made to find single cycles and to stop after a repeatable amount of work.

use fastrand::Rng;

use crate::cnf::{Cnf, Lit};
use crate::encode::Steps;
use crate::watch::Watch;

/// Learned clauses up to this long are worth passing to the other solvers.
const SHARED_LENGTH: usize = 6;

/// What a call costs beside its conflicts, in conflicts, so that cuts too use up the effort.
const CALL_EFFORT: u64 = 20;

/// What a solver knows after some effort.
#[derive(Debug)]
pub(super) enum Verdict {
    /// The words of a model's only piece, from the first.
    Words(Vec<usize>),
    Unsatisfiable,
    Unknown,
}

/// Hears from CaDiCaL as it runs.
struct Listener {
    watch: Watch,
    conflicts: u64,
    short_clauses: Vec<Vec<Lit>>,
}

impl cadical::Callbacks for Listener {
    fn terminate(&mut self) -> bool {
        self.watch.check().is_err()
    }

    fn max_length(&self) -> i32 {
        i32::MAX
    }

    fn learn(&mut self, clause: &[Lit]) {
        self.conflicts += 1;
        if clause.len() <= SHARED_LENGTH {
            self.short_clauses.push(clause.to_vec());
        }
    }
}

/// One solver. It sees the variables in a random order, which is how a seed steers it.
pub(super) struct Solver {
    cadical: cadical::Solver<Listener>,
    /// CaDiCaL's number for each variable of the formula, and the reverse. Both start with 0.
    inward: Vec<Lit>,
    outward: Vec<Lit>,
    loaded_clauses: usize,
    cuts: Vec<Vec<Lit>>,
}

impl Solver {
    pub(super) fn new(watch: &Watch) -> Self {
        let mut cadical = cadical::Solver::new();
        let listener = Listener { watch: watch.clone(), conflicts: 0, short_clauses: Vec::new() };
        cadical.set_callbacks(Some(listener));
        Self { cadical, inward: vec![0], outward: vec![0], loaded_clauses: 0, cuts: Vec::new() }
    }

    /// Takes in what `cnf` has gained since the last call. Returns false if told to stop first.
    pub(super) fn catch_up(&mut self, cnf: &Cnf, rng: &mut Rng) -> bool {
        let known = self.inward.len();
        self.inward.extend(known as Lit..=cnf.variable_count() as Lit);
        rng.shuffle(&mut self.inward[known..]);
        self.outward.resize(self.inward.len(), 0);
        for (variable, &number) in self.inward.iter().enumerate().skip(known) {
            self.outward[number as usize] = variable as Lit;
        }
        for clause in cnf.clauses(self.loaded_clauses) {
            if self.loaded_clauses.is_multiple_of(1 << 14) && self.must_stop() {
                return false;
            }
            self.add(clause);
            self.loaded_clauses += 1;
        }
        true
    }

    pub(super) fn add(&mut self, clause: &[Lit]) {
        self.cadical.add_clause(clause.iter().map(|&lit| translate(&self.inward, lit)));
    }

    /// Looks for a model in one piece under `assumptions`, and cuts off those with several.
    pub(super) fn solve(
        &mut self,
        steps: &Steps,
        assumptions: &[Lit],
        effort: &mut u64,
    ) -> Verdict {
        while *effort > 0 && !self.must_stop() {
            let before = self.conflicts();
            let limit = i32::try_from(*effort).unwrap_or(i32::MAX);
            self.cadical.set_limit("conflicts", limit).expect("CaDiCaL can limit conflicts");
            let answer =
                self.cadical.solve_with(assumptions.iter().map(|&a| translate(&self.inward, a)));
            *effort = effort.saturating_sub(self.conflicts() - before + CALL_EFFORT);
            match answer {
                None => break,
                Some(false) => return Verdict::Unsatisfiable,
                Some(true) => {
                    let mut pieces = steps.pieces(|lit| self.holds(lit));
                    if pieces.len() == 1 {
                        return Verdict::Words(pieces.remove(0));
                    }
                    pieces.iter().for_each(|piece| self.cut(steps, piece));
                }
            }
        }
        *effort = 0;
        Verdict::Unknown
    }

    /// Rules out the piece `short`: a code that has its first word must step out of its words somewhere.
    ///
    /// Two kinds need not: a path that ends among them, and a cycle that starts there if they are enough.
    fn cut(&mut self, steps: &Steps, short: &[usize]) {
        let mut inside = vec![false; steps.from.len()];
        short.iter().for_each(|&word| inside[word] = true);
        let exits = short.iter().flat_map(|&word| &steps.from[word]).filter(|s| !inside[s.to]);
        let mut clause: Vec<Lit> =
            exits.map(|step| step.lit).chain([-steps.used[short[0]]]).collect();
        if let Some(ends) =
            steps.last.as_ref().or((short.len() >= steps.fewest).then_some(&steps.first))
        {
            clause.extend(short.iter().map(|&word| ends[word]));
        }
        self.add(&clause);
        self.cuts.push(clause);
    }

    /// The cuts and short learned clauses since the last call. Each follows from the formula and
    /// the condition of one piece, whatever was assumed, so every solver of it may use them.
    pub(super) fn take_lessons(&mut self) -> Vec<Vec<Lit>> {
        let mut lessons = std::mem::take(&mut self.listener().short_clauses);
        lessons.iter_mut().flatten().for_each(|lit| *lit = translate(&self.outward, *lit));
        lessons.append(&mut self.cuts);
        lessons
    }

    pub(super) fn conflicts(&mut self) -> u64 {
        self.listener().conflicts
    }

    fn must_stop(&mut self) -> bool {
        self.listener().watch.check().is_err()
    }

    /// Whether `lit` holds in the latest model. A variable that is in no clause counts as false.
    pub(super) fn holds(&self, lit: Lit) -> bool {
        let variable = translate(&self.inward, lit.abs());
        let is_known = variable <= self.cadical.max_variable();
        (is_known && self.cadical.value(variable) == Some(true)) == (lit > 0)
    }

    fn listener(&mut self) -> &mut Listener {
        self.cadical.get_callbacks().expect("set on creation")
    }
}

fn translate(numbers: &[Lit], lit: Lit) -> Lit {
    numbers[lit.unsigned_abs() as usize] * lit.signum()
}
