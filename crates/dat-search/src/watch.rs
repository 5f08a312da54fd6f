//! The two reasons to stop early: the clock and the user.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use dat_model::{Limit, Limits, Result};

#[derive(Debug, Clone, Default)]
pub(crate) struct Watch {
    pub(crate) limits: Limits,
    pub(crate) interrupt: Arc<AtomicBool>,
}

impl Watch {
    pub(crate) fn check(&self) -> Result<()> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Limit::Interrupted.into());
        }
        self.limits.check_time()
    }

    /// Reports progress, then checks.
    pub(crate) fn tick(&self, task: &str, done: u64) -> Result<()> {
        self.limits.tick(task, done, None)?;
        self.check()
    }
}
