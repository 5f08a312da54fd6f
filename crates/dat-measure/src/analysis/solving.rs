//! A counter's diagrams and its tower, each built once and a turn at a time.

use std::cell::{Cell, OnceCell};

use dat_diagram::{Diagram, Scaffold, Tower};
use dat_model::text::counted;
use dat_model::{Error, Limit, Limits, Result, Word};

use super::{Analysis, TURN_OVER};

/// The work of one look at a pair of nodes.
pub const LOOK_WORK: u64 = 30;
/// One analysis takes at most so many looks for each unit of [`Limits::max_work`].
const LOOKS_PER_MAX_WORK: u64 = 4;

/// What has been built.
#[derive(Default)]
pub(super) struct Solved {
    diagram: OnceCell<Diagram>,
    tower: OnceCell<Tower>,
}

impl Solved {
    pub(super) fn set_limits(&mut self, limits: &Limits) {
        self.diagram.get_mut().into_iter().for_each(|diagram| diagram.set_limits(limits));
        self.tower.get_mut().into_iter().for_each(|tower| tower.set_limits(limits));
    }

    pub(super) fn starting_at(&self, start: &Word) -> Self {
        let diagram = self.diagram.get().map(|diagram| diagram.clone().with_start(start.clone()));
        Self { diagram: diagram.map_or_else(OnceCell::new, OnceCell::from), ..Self::default() }
    }
}

/// How far the work on them has come.
#[derive(Default)]
pub(super) struct Attempts {
    scaffold: Cell<Option<Scaffold>>,
    progress: Cell<usize>,
    looks: Cell<u64>,
    /// The limit that has shown the tower to be too large.
    too_large: Cell<Option<Limit>>,
}

impl Analysis<'_> {
    /// Whether the diagrams come straight from gates, and need no tree.
    pub fn is_circuit(&self) -> bool {
        self.counter().gates().is_some()
    }

    /// The step on decision diagrams. Work on it through [`solve`](Self::solve).
    pub fn diagram(&self) -> Result<&Diagram> {
        if let Some(diagram) = self.solved.diagram.get() {
            return Ok(diagram);
        }
        let limits = self.limits();
        let diagram = match self.counter().gates() {
            Some(gates) => Diagram::of_gates(gates, &self.start(), limits, self.looks_left())?,
            None => Diagram::within(self.tree()?, limits, self.looks_left())?,
        };
        self.count_looks(diagram.as_ref().map_or_else(|| self.looks_left(), Diagram::work));
        let diagram = diagram.ok_or_else(|| self.out_of_looks())?.with_start(self.start());
        diagram.allow(u64::MAX);
        self.note(|| {
            format!("the diagram of the step: built, {}", counted(diagram.node_count(), "node"))
        });
        Ok(self.solved.diagram.get_or_init(|| diagram))
    }

    /// The tower, if it is at hand.
    pub fn known_tower(&self) -> Option<&Tower> {
        self.solved.tower.get()
    }

    /// The words from the start on. If the turn ends first, the next call goes on from there.
    pub fn tower(&self) -> Result<&Tower> {
        if let Some(tower) = self.known_tower() {
            return Ok(tower);
        }
        self.attempts.too_large.get().map_or(Ok(()), Err)?;
        let diagram = self.diagram()?;
        let mut scaffold = self.attempts.scaffold.take().unwrap_or_else(|| Scaffold::new(diagram));
        let tower = self.solve(diagram, || scaffold.build(diagram));
        self.attempts.progress.set(scaffold.progress());
        match tower.as_ref().err().and_then(Error::limit) {
            Some(limit) if limit == self.out_of_looks() => {
                self.attempts.scaffold.set(Some(scaffold))
            }
            limit => self.attempts.too_large.set(limit.filter(|limit| !limit.ends_all_work())),
        }
        let tower = tower?;
        self.note(|| format!("the tower: built, {}", counted(tower.height(), "level")));
        Ok(self.solved.tower.get_or_init(|| tower))
    }

    /// A number that grows with each piece of the tower that is kept for the next turn.
    pub(crate) fn tower_progress(&self) -> usize {
        self.attempts.progress.get()
    }

    /// Runs `task`, which works on `diagram`, within the current turn.
    pub fn solve<T>(&self, diagram: &Diagram, task: impl FnOnce() -> Result<T>) -> Result<T> {
        let before = diagram.work();
        let answer = diagram.attempt(self.looks_left(), task);
        self.count_looks(diagram.work() - before);
        Ok(answer?.ok_or_else(|| self.out_of_looks())?)
    }

    /// What `ask` makes of the tower.
    pub fn ask_tower<T>(&self, ask: impl FnOnce(&Tower) -> Result<T>) -> Result<T> {
        let tower = self.tower()?;
        self.solve(tower.diagram(), || ask(tower))
    }

    fn most_looks(&self) -> u64 {
        self.limits().max_work.saturating_mul(LOOKS_PER_MAX_WORK)
    }

    fn looks_left(&self) -> u64 {
        (self.policy.left() / LOOK_WORK)
            .min(self.most_looks().saturating_sub(self.attempts.looks.get()))
    }

    fn count_looks(&self, looks: u64) {
        self.attempts.looks.set(self.attempts.looks.get().saturating_add(looks));
        self.policy.spend(looks.saturating_mul(LOOK_WORK));
    }

    fn out_of_looks(&self) -> Limit {
        let what = "units of work on decision diagrams; raise it with `max_work=…`";
        let max = self.most_looks();
        if self.attempts.looks.get() >= max { Limit::Other { what, max } } else { TURN_OVER }
    }
}
