//! A counter's diagrams and its tower, each built once and a turn at a time.

use std::cell::{Cell, OnceCell, RefCell};

use dat_diagram::{Diagram, Scaffold, Tower};
use dat_model::text::counted;
use dat_model::{Error, Limit, Limits, Result, Word};

use super::Analysis;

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
    scaffold: RefCell<Option<Scaffold>>,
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
        let (limits, policy) = (self.limits(), self.policy());
        let diagram = match self.counter().gates() {
            Some(gates) => policy
                .build_diagrams(|looks| Diagram::of_gates(gates, &self.start(), limits, looks))?,
            None => {
                let tree = self.tree()?;
                policy.build_diagrams(|looks| Diagram::within(tree, limits, looks))?
            }
        };
        self.note(|| {
            format!("the diagram of the step: built, {}", counted(diagram.node_count(), "node"))
        });
        Ok(self.solved.diagram.get_or_init(|| diagram.with_start(self.start())))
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
        let (diagram, mut kept) = (self.diagram()?, self.attempts.scaffold.borrow_mut());
        let scaffold = kept.get_or_insert_with(|| Scaffold::new(diagram));
        let tower = self.solve(diagram, || scaffold.build(diagram));
        let limit = tower.as_ref().err().and_then(Error::limit);
        if limit != Some(self.policy.out_of_looks()) {
            *kept = None;
            self.attempts.too_large.set(limit.filter(|limit| !limit.ends_all_work()));
        }
        let tower = tower?;
        self.note(|| format!("the tower: built, {}", counted(tower.height(), "level")));
        Ok(self.solved.tower.get_or_init(|| tower))
    }

    /// A number that grows with each piece of the tower that is kept for the next turn.
    pub(crate) fn tower_progress(&self) -> usize {
        self.attempts.scaffold.borrow().as_ref().map_or(0, Scaffold::progress)
    }

    /// Runs `task`, which works on `diagram`, within the current turn.
    pub fn solve<T>(&self, diagram: &Diagram, task: impl FnOnce() -> Result<T>) -> Result<T> {
        self.policy.solve(diagram, task)
    }

    /// What `ask` makes of the tower.
    pub fn ask_tower<T>(&self, ask: impl FnOnce(&Tower) -> Result<T>) -> Result<T> {
        let tower = self.tower()?;
        self.solve(tower.diagram(), || ask(tower))
    }
}
