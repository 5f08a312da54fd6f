//! Noticing that a run of states goes round a loop.

use crate::Natural;

/// Brent's method: compare each state with a mark, which moves up whenever the run has doubled.
///
/// A loop is noticed within three times as many states as there are distinct ones.
pub struct LoopWatch<S> {
    /// The states so far.
    pub seen: u64,
    next_mark: u64,
    /// The marked state, and the steps that led to it.
    mark: Option<(S, Natural)>,
}

impl<S> Default for LoopWatch<S> {
    fn default() -> Self {
        Self { seen: 0, next_mark: 1, mark: None }
    }
}

impl<S: Clone + PartialEq> LoopWatch<S> {
    /// The state that each new one is compared with.
    pub fn mark(&self) -> Option<&S> {
        self.mark.as_ref().map(|(state, _)| state)
    }

    /// How many states may be passed before the mark must move.
    pub fn room(&self) -> u64 {
        self.next_mark - self.seen
    }

    /// Moves `passed` states on, to `state` at `steps`. If that is the mark, it gives the steps since.
    ///
    /// None of the states between may be the mark.
    pub fn period(&mut self, passed: u64, state: &S, steps: &Natural) -> Option<Natural> {
        let period =
            self.mark.as_ref().filter(|(mark, _)| mark == state).map(|(_, then)| steps - then);
        self.seen += passed;
        if self.seen >= self.next_mark {
            (self.mark, self.next_mark) = (Some((state.clone(), steps.clone())), 2 * self.seen);
        }
        period
    }
}
