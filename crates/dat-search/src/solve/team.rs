//! Running the workers side by side, a round at a time.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use dat_model::Result;
use fastrand::Rng;

use super::Options;
use super::solver::Verdict;
use super::worker::{Round, Worker};
use crate::cnf::{Lit, MAX_CLAUSES};
use crate::code::Code;
use crate::encode::Encoding;
use crate::watch::Watch;

/// Rounds start short, for easy problems, and grow until waiting for the slowest costs little.
const FIRST_EFFORT: u64 = 500;
const MAX_EFFORT: u64 = 10_000;

/// More solvers than this mostly repeat each other.
const MAX_WORKERS: usize = 256;

const TICK: Duration = Duration::from_millis(200);

pub(super) struct Team {
    workers: Vec<Worker>,
    lessons: Vec<Vec<Vec<Lit>>>,
    /// The conflicts that each worker gets in the next round.
    pub(super) effort: u64,
}

impl Team {
    pub(super) fn new(options: &Options, encoding: &Encoding, watch: &Watch) -> Self {
        // Each solver has its own copy of the formula, and the limit holds for all together.
        let room = (MAX_CLAUSES / encoding.cnf.clause_count()).clamp(1, MAX_WORKERS);
        let mut rng = Rng::with_seed(options.seed);
        let workers = (0..options.threads.get().min(room))
            .map(|index| Worker::new(index, rng.fork(), watch))
            .collect();
        Self { workers, lessons: Vec::new(), effort: FIRST_EFFORT }
    }

    /// The codes that the workers found, in a fixed order, or `None` if the formula is refuted.
    ///
    /// Progress is reported as `task`.
    pub(super) fn play_round(
        &mut self,
        task: &str,
        encoding: &Encoding,
        best: Option<&Code>,
        watch: &Watch,
    ) -> Result<Option<Vec<Code>>> {
        let conflicts = self.workers.iter_mut().map(|worker| worker.solver.conflicts()).sum();
        let task = format!("{task}, conflicts");
        let tick = || watch.tick(&task, conflicts);
        tick()?;
        let round = Round { encoding, lessons: &self.lessons, best, effort: self.effort, watch };
        let verdicts = play_all(&mut self.workers, &round, tick)?;
        let (mut codes, mut is_refuted) = (Vec::new(), false);
        for (worker, verdict) in self.workers.iter().zip(verdicts) {
            match verdict {
                Verdict::Words(words) => {
                    codes.push(encoding.code(words, |lit| worker.solver.holds(lit)))
                }
                Verdict::Unsatisfiable => is_refuted = true,
                Verdict::Unknown => {}
            }
        }
        assert!(!is_refuted || codes.is_empty(), "one solver refuted what another satisfied");
        self.lessons = self.workers.iter_mut().map(|worker| worker.solver.take_lessons()).collect();
        self.effort = (self.effort + self.effort / 4).min(MAX_EFFORT);
        Ok((!is_refuted).then_some(codes))
    }
}

/// Gives each worker a thread, and calls `tick` while they run.
fn play_all(
    workers: &mut [Worker],
    round: &Round<'_>,
    tick: impl Fn() -> Result<()>,
) -> Result<Vec<Verdict>> {
    thread::scope(|scope| {
        // Nothing is sent: the channel closes when the last worker ends.
        let (busy, all_done) = mpsc::channel::<()>();
        let mut running = Vec::new();
        for worker in workers {
            let busy = busy.clone();
            running.push(thread::Builder::new().spawn_scoped(scope, move || {
                let _busy = busy;
                worker.play(round)
            })?);
        }
        drop(busy);
        // At a limit the workers stop by themselves, and what they have found still counts.
        while all_done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) && tick().is_ok() {}
        let finished = running.into_iter().map(|thread| thread.join());
        Ok(finished.map(|end| end.unwrap_or_else(|why| panic::resume_unwind(why))).collect())
    })
}
