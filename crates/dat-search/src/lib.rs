//! Find Decision Assignment Trees within bounds on reads and writes, or prove that there are none.
//!
//! State a [`Problem`], then call `search`, which needs the default feature `sat` and a C++
//! compiler, or hand its [`Formula`] to any other solver. A [`Question`] also asks for properties,
//! and goes to `search_for`. `docs/search-method.md` gives the method.
//!
//! ```
//! # #[cfg(feature = "sat")] {
//! use dat_search::{Options, Outcome, Problem, search};
//!
//! let options = Options::default().with_minimize_average(true);
//! let outcome = search(&Problem::new(4, 4, 1), &options, &dat_model::Limits::default())?;
//!
//! let Outcome::Least(gray) = outcome else { panic!("no limit was set") };
//! assert_eq!(gray.average_reads().to_string(), "13/4");
//! # }
//! # Ok::<(), dat_model::Error>(())
//! ```

// Without the solver, the methods that only it calls are left over.
#![cfg_attr(not(feature = "sat"), allow(dead_code))]

// A `Question` is checked into a `Task`. Then `parity` may refute it by counting, and otherwise
// `solve` gives turns to `walk`, a depth-first search, and to SAT solvers on the formula of `encode`.
// Either gives a `Code`, a list of words. `fit` makes its cheapest tree, and `found` checks that.
mod cnf;
mod code;
mod cube;
mod demands;
mod dimacs;
mod encode;
mod fit;
mod found;
mod outcome;
#[cfg(feature = "sat")]
mod parity;
mod problem;
mod question;
#[cfg(feature = "sat")]
mod solve;
mod symmetry;
mod task;
#[cfg(all(test, feature = "sat"))]
mod tests;
#[cfg(feature = "sat")]
mod walk;
mod watch;

pub use dimacs::Formula;
pub use found::Found;
pub use outcome::{Outcome, Proof};
pub use problem::Problem;
pub use question::{Goal, Question};
#[cfg(feature = "sat")]
pub use solve::{Options, search, search_for};
