//! The path of a start word, as far as its length goes.

use std::fmt;

use dat_diagram::Tower;
use dat_model::{Error, Natural};

use crate::totals::Totals;

/// The path of a word that never returns.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lasso {
    /// The steps before the loop.
    pub tail: Natural,
    /// The steps in the loop.
    pub loop_length: Natural,
}

impl Lasso {
    #[doc(hidden)]
    pub fn new(tail: impl Into<Natural>, loop_length: impl Into<Natural>) -> Self {
        Self { tail: tail.into(), loop_length: loop_length.into() }
    }
}

impl fmt::Display for Lasso {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the first word never returns: a tail of {} leads into a loop of {}",
            self.tail, self.loop_length
        )
    }
}

impl From<Lasso> for Error {
    fn from(lasso: Lasso) -> Self {
        Self::no(lasso.to_string())
    }
}

/// What is wanted of a cycle, or the lasso in its place.
pub type Orbit<T> = std::result::Result<T, Lasso>;

/// The length of the cycle of `tower`, or its lasso.
pub fn orbit_of(tower: &Tower) -> Orbit<Natural> {
    match tower.returns() {
        true => Ok(tower.loop_length()),
        false => Err(Lasso::new(tower.tail(), tower.loop_length())),
    }
}

/// What following the start word has shown.
#[derive(Clone)]
pub(crate) struct Traced {
    /// The length of the cycle.
    pub(crate) orbit: Orbit<Natural>,
    /// Its costs, if the method gave them.
    pub(crate) costs: Option<Totals>,
    pub(crate) is_walked: bool,
}
