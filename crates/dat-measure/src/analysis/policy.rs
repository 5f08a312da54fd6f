//! The one policy that decides which method works next, and for how long.
//!
//! No method is best for every counter, and none can tell beforehand whether it will succeed. So they
//! take turns. The method that has had the least work goes next, and each of its turns is half as long
//! as all its earlier ones together. The answer then costs a small multiple of the best method's work.
//!
//! A unit of *work* is about a nanosecond, but it is counted and never timed. So every machine picks
//! the same method, and a deadline can only end the search.

use std::cell::Cell;

use dat_model::{CatchLimit, Limits, Result};

use super::record::{Ending, Record, TURN_OVER, report};

/// The budget of a method that has no rival left.
pub const UNLIMITED: u64 = u64::MAX;

const FIRST_TURN: u64 = 20_000_000;
/// A method that is [`Status::Behind`] gets this part of what the others get.
const BEHIND_SHARE: u64 = 8;
/// The turns of a method that is [`Status::CutOff`] grow so many times, so that little is lost.
const RESTART_GROWTH: u64 = 3;
/// Too little work to be worth a race.
pub(crate) const NEGLIGIBLE: u64 = 120_000_000;

/// A way to answer questions of type `Q`, which can go on from where it stopped.
pub trait Resumable<Q> {
    /// What `--explain` calls it.
    fn name(&self) -> &'static str;

    /// Works on `question` for about `budget`, and tells the policy what it [spends](Policy::spend).
    ///
    /// A limit on size or work ends only this method. Any other error ends the question.
    fn resume(&mut self, question: &mut Q, budget: u64) -> Result<Status>;
}

/// The method that calls `resume` for each turn.
pub fn method<Q>(
    name: &'static str,
    resume: impl FnMut(&mut Q, u64) -> Result<Status>,
) -> impl Resumable<Q> {
    struct Named<F>(&'static str, F);
    impl<Q, F: FnMut(&mut Q, u64) -> Result<Status>> Resumable<Q> for Named<F> {
        fn name(&self) -> &'static str {
            self.0
        }

        fn resume(&mut self, question: &mut Q, budget: u64) -> Result<Status> {
            self.1(question, budget)
        }
    }
    Named(name, resume)
}

/// Where a method stands after a turn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// It has told all that it can.
    Finished,
    /// It has nothing to tell about this counter or this question.
    NoUse,
    /// It can go on.
    Paused,
    /// It can go on, but is unlikely to be first.
    Behind,
    /// It can go on, and expects to finish within this much more work.
    Within(u64),
    /// It cannot stop halfway, and needs a turn of this much work.
    Needs(u64),
    /// Its turn ended before its answer, and it must begin again.
    CutOff,
}

/// Hands out turns, and counts the work that is done in them.
pub struct Policy {
    pub(super) limits: Limits,
    spent: Cell<u64>,
    /// The value of `spent` at which the current turn or allowance ends.
    end: Cell<u64>,
    is_in_turn: Cell<bool>,
    /// The part of the work that was on decision diagrams, in their own unit.
    pub(super) looks: Cell<u64>,
}

/// A method's place in the queue.
#[derive(Default)]
struct Standing {
    record: Record,
    /// Its work, with that of the turns in which it was behind counted several times.
    charged: u64,
    status: Option<Status>,
}

impl Standing {
    /// The least work of its next turn.
    fn needs(&self) -> u64 {
        match self.status {
            Some(Status::Needs(work)) => work,
            _ => self.last_lap().unwrap_or(0),
        }
    }

    /// The work that it has left, if that is so little that the others should wait.
    fn last_lap(&self) -> Option<u64> {
        let Some(Status::Within(left)) = self.status else { return None };
        (left <= self.record.work.saturating_mul(2).saturating_add(NEGLIGIBLE)).then_some(left)
    }

    /// The method with the least of this goes next.
    fn due(&self) -> u64 {
        self.last_lap().map_or(self.charged.saturating_add(self.needs()), |_| 0)
    }

    fn weight(&self) -> u64 {
        if self.status == Some(Status::Behind) { BEHIND_SHARE } else { 1 }
    }

    /// The length of its next turn, given when the next rival is due.
    fn budget(&self, rival: Option<u64>) -> u64 {
        let Some(rival) = rival else { return UNLIMITED };
        let turn = rival.saturating_sub(self.charged).max(self.charged / 2).max(FIRST_TURN);
        (turn / self.weight()).max(self.needs())
    }
}

impl Policy {
    /// A policy that has spent nothing.
    pub fn new(limits: &Limits) -> Self {
        let (spent, is_in_turn, looks) = Default::default();
        Self { limits: limits.clone(), spent, end: Cell::new(UNLIMITED), is_in_turn, looks }
    }

    /// The limits on all its work.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Counts `work` as done.
    pub fn spend(&self, work: u64) {
        self.spent.set(self.spent.get().saturating_add(work));
    }

    /// All work so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// The work that is left of the current turn or allowance.
    pub fn left(&self) -> u64 {
        match self.end.get() {
            UNLIMITED => UNLIMITED,
            end => end.saturating_sub(self.spent()),
        }
    }

    /// The result of `task`, or `None` if the questions that it asks take more than `work`.
    pub fn within<T>(&self, work: u64, task: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let outer = self.end.get();
        self.end.set(self.spent().saturating_add(work).min(outer));
        let result = task();
        self.end.set(outer);
        Ok(result.catch(|limit| limit == TURN_OVER)?.ok())
    }

    /// Gives `methods` turns, the first listed first, until `question` is settled or none is left.
    ///
    /// If it stays open and a method has reached a limit, the last such limit is the error.
    pub fn settle<Q>(
        &self,
        title: &str,
        question: &mut Q,
        is_settled: impl Fn(&Q) -> bool,
        methods: &mut [&mut dyn Resumable<Q>],
    ) -> Result<()> {
        let mut queue: Vec<_> = methods.iter().map(|_| Standing::default()).collect();
        let (mut limit, is_nested) = (None, self.is_in_turn.replace(true));
        let mut outcome = Ok(());
        while outcome.is_ok() && !is_settled(question) {
            let mut open: Vec<_> =
                (0..queue.len()).filter(|&at| queue[at].record.is_open()).collect();
            open.sort_by_key(|&at| queue[at].due());
            let Some(&next) = open.first() else { break };
            let budget = queue[next].budget(open.get(1).map(|&rival| queue[rival].due()));
            let standing = &mut queue[next];
            outcome = self.turn(standing, budget, |budget| methods[next].resume(question, budget));
            match standing.record.ending {
                Ending::Limit(reached) if limit != Some(TURN_OVER) => limit = Some(reached),
                Ending::Limit(_) => {}
                _ if is_settled(question) => standing.record.ending = Ending::Answered,
                _ => {}
            }
        }
        self.is_in_turn.set(is_nested);
        if let (Ok(()), Some(limit), false) = (&outcome, limit, is_settled(question)) {
            outcome = Err(limit.into());
        }
        let stopped = outcome.as_ref().err().and_then(|error| error.limit());
        // A question within a turn is asked again in the next one.
        if let Some(journal) =
            self.limits.journal().filter(|_| !is_nested || stopped != Some(TURN_OVER))
        {
            let records =
                methods.iter().zip(&queue).map(|(method, at)| (method.name(), &at.record));
            report(journal, title, &records.collect::<Vec<_>>(), stopped);
        }
        outcome
    }

    /// The same for a question with one answer, which a method gives by setting it.
    pub fn answer<T>(
        &self,
        title: &str,
        methods: &mut [&mut dyn Resumable<Option<T>>],
    ) -> Result<T> {
        let mut answer = None;
        self.settle(title, &mut answer, Option::is_some, methods)?;
        Ok(answer.expect("a method that has not given up has the answer"))
    }

    fn turn(
        &self,
        standing: &mut Standing,
        budget: u64,
        resume: impl FnOnce(u64) -> Result<Status>,
    ) -> Result<()> {
        let (before, left) = (self.spent(), self.left());
        if left < standing.needs().max(1) && standing.last_lap().is_none() || left == 0 {
            standing.record.ending = Ending::Limit(TURN_OVER);
            return Ok(());
        }
        let budget = budget.min(left);
        let status = self.within(budget, || resume(budget));
        // Such a turn has taken its budget, so that no method can hold up the others with short ones.
        if matches!(status, Ok(None | Some(Status::Behind | Status::CutOff))) && budget != UNLIMITED
        {
            self.spent.set(self.spent().max(before.saturating_add(budget)));
        }
        let work = self.spent() - before;
        standing.record.add_turn(work);
        standing.status = status.as_ref().ok().map(|status| match *status {
            Some(Status::CutOff) => Status::Needs(budget.saturating_mul(RESTART_GROWTH)),
            status => status.unwrap_or(Status::Paused),
        });
        standing.charged = standing.charged.saturating_add(work.saturating_mul(standing.weight()));
        standing.record.ending = match status.or_limit()? {
            Ok(Some(Status::Finished)) => Ending::Finished,
            Ok(Some(Status::NoUse)) => Ending::NoUse,
            Ok(None) if budget == left => Ending::Limit(TURN_OVER),
            Ok(_) => Ending::Open,
            Err(limit) => Ending::Limit(limit),
        };
        match standing.record.ending {
            Ending::Limit(limit) if limit.ends_all_work() => Err(limit.into()),
            _ => Ok(()),
        }
    }
}
