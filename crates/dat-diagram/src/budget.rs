//! What the diagrams of one tree may spend: work, nodes and time.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dat_model::{Error, Limit, Limits, Result};

/// A few milliseconds.
const WORK_BETWEEN_TICKS: u64 = 1 << 17;
const WORK: &str = "units of work on decision diagrams";

/// A unit of work is one look at a pair of nodes, so it is the same on every machine.
#[derive(Debug, Clone)]
pub(crate) struct Budget {
    pub(crate) limits: Limits,
    work: Cell<u64>,
    allowed: Cell<u64>,
    next_tick: Cell<u64>,
    /// The nodes of all functions that are alive.
    pub(crate) stored: Arc<AtomicUsize>,
}

impl Budget {
    pub(crate) fn new(limits: &Limits, allowed: u64) -> Self {
        Self {
            limits: limits.clone(),
            work: Cell::new(0),
            allowed: Cell::new(allowed),
            next_tick: Cell::new(0),
            stored: Arc::default(),
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.work.get()
    }

    pub(crate) fn allow(&self, work: u64) {
        self.allowed.set(self.work().saturating_add(work));
    }

    /// The result of `task`, or `None` if it takes more than `work`. To pass the whole allowance is an error.
    pub(crate) fn attempt<T>(
        &self,
        work: u64,
        task: impl FnOnce() -> Result<T>,
    ) -> Result<Option<T>> {
        let whole = self.allowed.get();
        self.allowed.set(self.work().saturating_add(work).min(whole));
        let result = unless_spent(task());
        self.allowed.set(whole);
        result?.map_or_else(|| self.spend(0).map(|()| None), |answer| Ok(Some(answer)))
    }

    pub(crate) fn spend(&self, work: u64) -> Result<()> {
        self.work.set(self.work() + work);
        if self.work() > self.allowed.get() {
            return Err(Limit::Other { what: WORK, max: self.allowed.get() }.into());
        }
        if self.work() >= self.next_tick.get() {
            self.limits.tick("solving diagrams", self.work(), None)?;
            self.next_tick.set(self.work() + WORK_BETWEEN_TICKS);
        }
        self.expect_room(0)
    }

    /// Fails unless `nodes` more fit.
    pub(crate) fn expect_room(&self, nodes: usize) -> Result<()> {
        let max = self.limits.max_nodes;
        if self.stored.load(Ordering::Relaxed) + nodes > max {
            return Err(Limit::Nodes(max).into());
        }
        Ok(())
    }
}

/// `None` in place of the error for a spent allowance of work.
pub(crate) fn unless_spent<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(Limit::Other { what: WORK, .. })) => Ok(None),
        result => result.map(Some),
    }
}

/// Meters one operation from inside, through the callback that the library makes for each pair of nodes.
pub(crate) struct Operation<'a> {
    budget: &'a Budget,
    looks: Cell<usize>,
    failure: Cell<Option<Limit>>,
}

impl<'a> Operation<'a> {
    const BATCH: usize = 1 << 10;

    pub(crate) fn new(budget: &'a Budget) -> Self {
        Self { budget, looks: Cell::new(0), failure: Cell::new(None) }
    }

    /// Passes `answer` on. Past a limit every pair is called false, which ends the operation at once.
    #[inline]
    pub(crate) fn look(&self, answer: Option<bool>) -> Option<bool> {
        self.looks.set(self.looks.get() + 1);
        if self.looks.get().is_multiple_of(Self::BATCH) {
            self.settle_batch();
        }
        if self.failure.get().is_some() { Some(false) } else { answer }
    }

    #[cold]
    fn settle_batch(&self) {
        // The library's tables grow with the looks, so these count as nodes while it runs.
        let outcome = (self.budget.spend(Self::BATCH as u64))
            .and_then(|()| self.budget.expect_room(self.looks.get()));
        self.failure.set(self.failure.get().or(outcome.err().and_then(|error| error.limit())));
    }

    /// Fails if the result is not to be believed. `setup` is the work that no look has counted.
    pub(crate) fn finish(self, setup: usize) -> Result<()> {
        match self.failure.get() {
            Some(limit) => Err(limit.into()),
            None => self.budget.spend((self.looks.get() % Self::BATCH + setup) as u64),
        }
    }
}
