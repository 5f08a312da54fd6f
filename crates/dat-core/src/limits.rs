//! What a computation may spend.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Journal, Limit, Result};

/// How far a long task has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being done, such as "walking".
    pub task: &'a str,
    /// The units of work finished.
    pub done: u64,
    /// The units of work in all, if known.
    pub total: Option<u64>,
}

type Observer = Arc<dyn Fn(Progress<'_>) + Send + Sync>;

/// A switch that stops the work of all [`Limits`] that hold it, from any thread or a signal handler.
///
/// ```
/// use dat_core::{Interrupt, Limit, Limits};
///
/// let interrupt = Interrupt::new();
/// let limits = Limits::default().with_interrupt(interrupt.clone());
/// interrupt.raise();
/// assert_eq!(limits.check_time().unwrap_err().limit(), Some(Limit::Interrupted));
/// ```
#[derive(Debug, Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// A switch that has not been raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to stop. It ends with [`Limit::Interrupted`].
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`raise`](Self::raise) has been called on this or a clone.
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What a computation may spend, and who hears of its progress.
///
/// ```
/// use std::time::Duration;
///
/// let limits = dat_core::Limits::default().with_max_nodes(1000).with_timeout(Duration::from_secs(5));
/// assert!(limits.check_time().is_ok());
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Limits {
    /// The most stored nodes of a tree.
    pub max_nodes: usize,
    /// The most rules of a tree, summed over its stored leaves.
    pub max_rules: usize,
    /// The most reads that one compilation may perform.
    pub max_work: u64,
    /// The most words in a list.
    pub max_words: usize,
    deadline: Option<(Instant, Duration)>,
    observer: Option<Observer>,
    interrupt: Option<Interrupt>,
    journal: Option<Journal>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_nodes: 20_000_000,
            max_rules: 100_000_000,
            max_work: 300_000_000,
            max_words: 1 << 24,
            deadline: None,
            observer: None,
            interrupt: None,
            journal: None,
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("max_nodes", &self.max_nodes)
            .field("max_rules", &self.max_rules)
            .field("max_work", &self.max_work)
            .field("max_words", &self.max_words)
            .field("time_left", &self.time_left())
            .finish_non_exhaustive()
    }
}

crate::setters!(Limits {
    with_max_nodes(max_nodes: usize);
    with_max_rules(max_rules: usize);
    with_max_work(max_work: u64);
    with_max_words(max_words: usize);
});

impl Limits {
    /// Ends work `timeout` from now, unless an earlier deadline is already set.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        if let Some(end) = Instant::now().checked_add(timeout)
            && self.deadline.is_none_or(|(earlier, _)| end < earlier)
        {
            self.deadline = Some((end, timeout));
        }
        self
    }

    /// These limits, with `timeout` from now unless they have a deadline.
    #[must_use]
    pub fn or_timeout(&self, timeout: Duration) -> Self {
        if self.deadline.is_some() { self.clone() } else { self.clone().with_timeout(timeout) }
    }

    /// One of `parts` equal shares of the work and the nodes, for an attempt that may be given up.
    #[must_use]
    pub fn share(&self, parts: u32) -> Self {
        let parts = parts.max(1);
        self.clone()
            .with_max_work(self.max_work / u64::from(parts))
            .with_max_nodes(self.max_nodes / parts as usize)
    }

    /// These limits with no deadline, for work of a small bound whose result must not depend on the clock.
    #[doc(hidden)]
    #[must_use]
    pub fn without_deadline(&self) -> Self {
        Self { deadline: None, ..self.clone() }
    }

    /// These limits for a tree that is only a means to the result, and may be larger than it.
    ///
    /// Small limits are raised to a few megabytes, once: nesting does not raise them further.
    #[doc(hidden)]
    #[must_use]
    pub fn for_parts(&self) -> Self {
        self.clone()
            .with_max_nodes(self.max_nodes.max(1 << 18))
            .with_max_rules(self.max_rules.max(1 << 20))
    }

    /// Ends work soon after `interrupt` is raised.
    #[must_use]
    pub fn with_interrupt(self, interrupt: Interrupt) -> Self {
        Self { interrupt: Some(interrupt), ..self }
    }

    /// Calls `observer` now and then during long work, possibly from several threads.
    #[must_use]
    pub fn with_progress(
        mut self,
        observer: impl Fn(Progress<'_>) + Send + Sync + 'static,
    ) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Writes into `journal` each method that the work tries.
    #[must_use]
    pub fn with_journal(self, journal: Journal) -> Self {
        Self { journal: Some(journal), ..self }
    }

    /// The journal, if one is kept.
    #[doc(hidden)]
    pub fn journal(&self) -> Option<&Journal> {
        self.journal.as_ref()
    }

    /// The time until the deadline, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|(end, _)| end.saturating_duration_since(Instant::now()))
    }

    /// Fails with [`Limit::Time`] once the deadline has passed, and with [`Limit::Interrupted`] on request.
    pub fn check_time(&self) -> Result<()> {
        if self.interrupt.as_ref().is_some_and(Interrupt::is_raised) {
            return Err(Limit::Interrupted.into());
        }
        match self.deadline {
            Some((end, timeout)) if Instant::now() >= end => Err(Limit::Time(timeout).into()),
            _ => Ok(()),
        }
    }

    /// Fails with [`Limit::Forecast`] if `seconds` more are over four times the time that is left.
    pub fn check_forecast(&self, seconds: f64) -> Result<()> {
        match self.deadline.zip(self.time_left()) {
            Some(((_, timeout), left)) if seconds > 4.0 * left.as_secs_f64() => {
                Err(Limit::Forecast(timeout).into())
            }
            _ => Ok(()),
        }
    }

    /// Fails with [`Limit::Memory`] unless `bytes` more can be had, and some to spare for small things.
    ///
    /// An allocation that fails aborts, so a large one asks here first.
    #[doc(hidden)]
    pub fn check_memory(bytes: usize) -> Result<()> {
        const SMALL: usize = 1 << 23;
        const SPARE: usize = 1 << 27;
        let mut trial = Vec::<u8>::new();
        if bytes > SMALL {
            trial.try_reserve_exact(bytes.saturating_add(SPARE)).map_err(|_| Limit::Memory)?;
        }
        std::hint::black_box(&mut trial);
        Ok(())
    }

    /// Reports progress, then checks the time. Long loops call this every few milliseconds.
    pub fn tick(&self, task: &str, done: u64, total: Option<u64>) -> Result<()> {
        if let Some(observer) = &self.observer {
            observer(Progress { task, done, total });
        }
        self.check_time()
    }
}
