//! The search: the walks and the solvers take turns, and the first with an answer wins.
//!
//! A turn is measured in work, not in time, and solvers hear of each other only between rounds.
//! So the result does not depend on the machine's speed, or on how the threads are scheduled.

mod guided;
mod scout;
mod solver;
mod team;
mod turns;
mod worker;

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use dat_model::{Limits, Result};

use crate::watch::Watch;
use crate::{Goal, Outcome, Problem, Question};

/// How to search. The same options give the same tree, unless a limit cuts the search short.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// Whether to go on until the average reads are proved least, if the question has no goal.
    pub minimize_average: bool,
    /// Steers the solvers.
    pub seed: u64,
    /// The most solvers to run at once; by default one for each core. Large formulas get fewer.
    pub threads: NonZeroUsize,
    /// Setting this, from any thread, stops the search, as the interrupt of the [`Limits`] does.
    pub interrupt: Arc<AtomicBool>,
}

impl Default for Options {
    fn default() -> Self {
        let threads = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        Self { minimize_average: false, seed: 0, threads, interrupt: Arc::default() }
    }
}

dat_model::setters!(Options {
    with_minimize_average(minimize_average: bool);
    with_seed(seed: u64);
    with_threads(threads: NonZeroUsize);
    with_interrupt(interrupt: Arc<AtomicBool>);
});

/// Finds a tree for `problem`, or proves that there is none.
///
/// A problem that is malformed or too large to encode is an error. A search that runs out of time
/// or is interrupted is [`Outcome::Stopped`], with the best tree so far.
///
/// ```
/// use dat_search::{Options, Outcome, Problem, search};
///
/// let (options, limits) = (Options::default(), dat_model::Limits::default());
/// let Outcome::Found(found) = search(&Problem::new(4, 3, 2), &options, &limits)? else { panic!() };
/// assert_eq!(found.tree.height(), 3);
///
/// let gray = search(&Problem::new(4, 3, 1), &options, &limits)?;
/// assert!(matches!(gray, Outcome::Impossible(_)));
/// # Ok::<(), dat_model::Error>(())
/// ```
pub fn search(problem: &Problem, options: &Options, limits: &Limits) -> Result<Outcome> {
    search_for(&(*problem).into(), options, limits)
}

/// The same as [`search`], for a code that must also have properties, or be best in some way.
///
/// ```
/// use dat_search::{Goal, Options, Outcome, Problem, Question, search_for};
///
/// let snake = Question::from(Problem::new(5, 5, 1)).requiring("snake")?;
/// let longest = snake.with_goal(Goal::GreatestLength);
/// let outcome = search_for(&longest, &Options::default(), &Default::default())?;
/// assert!(matches!(outcome, Outcome::Least(found) if found.length == 14));
/// # Ok::<(), dat_model::Error>(())
/// ```
pub fn search_for(question: &Question, options: &Options, limits: &Limits) -> Result<Outcome> {
    let goal = question.goal.or(options.minimize_average.then_some(Goal::LeastAverage));
    let watch = Watch { limits: limits.clone(), interrupt: options.interrupt.clone() };
    turns::search(Question { goal, ..question.clone() }, options, watch)
}
