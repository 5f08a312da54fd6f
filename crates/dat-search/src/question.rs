//! Everything that can be asked of a code.

use std::fmt;

use dat_check::Property;
use dat_model::text::counted;
use dat_model::{Error, Result};
use dat_words::WordList;

use crate::Problem;

const RECOVERS: &str = "recovers";

/// The bounds of a [`Problem`], and what else the code must be.
///
/// Each property and figure means what it does in [`dat_check::check`].
///
/// ```
/// use dat_search::{Problem, Question};
///
/// let question = Question::from(Problem::new(5, 5, 1)).requiring("beckett")?.with_min_run(2);
/// assert_eq!(
///     question.to_string(),
///     "all words of 5 bits with at most 5 reads and 1 write (beckett, runs of 2 or more)"
/// );
/// # Ok::<(), dat_model::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Question {
    /// The width, the length, and the bounds on each step.
    pub problem: Problem,
    /// The properties that the code must have.
    pub require: Vec<Property>,
    /// Whether the tree must lead every other word into the cycle.
    pub require_recovery: bool,
    /// The fewest steps between two changes of one bit.
    pub min_run: Option<u64>,
    /// How often each bit changes, bit 0 first.
    pub flips: Option<Vec<u64>>,
    /// The words of the code, in any order.
    pub words: Option<WordList>,
    /// Whether the last word need not lead to the first.
    pub path: bool,
    /// The fewest words, in place of an exact [`Problem::length`].
    pub min_length: Option<u64>,
    /// The most reads of all steps together.
    pub total_reads: Option<u64>,
    /// What to make best, if any code will not do.
    pub goal: Option<Goal>,
}

/// What a search improves until it is proved best.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The mean reads in a step.
    LeastAverage,
    /// The most reads in a step.
    LeastHeight,
    /// The number of words.
    GreatestLength,
}

impl From<Problem> for Question {
    fn from(problem: Problem) -> Self {
        Self {
            problem,
            require: Vec::new(),
            require_recovery: false,
            min_run: None,
            flips: None,
            words: None,
            path: false,
            min_length: None,
            total_reads: None,
            goal: None,
        }
    }
}

dat_model::setters!(Question {
    with_min_run(min_run: u64) => Some(min_run);
    with_path(path: bool);
    with_goal(goal: Goal) => Some(goal);
});

impl Question {
    /// Also requires what `dat check` calls `name`: a property, or `recovers`.
    pub fn requiring(mut self, name: &str) -> Result<Self> {
        match Property::ALL.iter().find(|property| property.name() == name.replace('-', "_")) {
            Some(property) if self.require.contains(property) => {}
            Some(&property) => self.require.push(property),
            None if name == RECOVERS => self.require_recovery = true,
            None => {
                let names = names(Property::ALL, true).join(", ");
                return Err(Error::invalid(format!(
                    "{name:?} cannot be required, but these can: {names}"
                )));
            }
        }
        Ok(self)
    }

    /// The names of all that is required.
    pub fn requirements(&self) -> Vec<&'static str> {
        names(&self.require, self.require_recovery)
    }
}

fn names(properties: &[Property], recovers: bool) -> Vec<&'static str> {
    properties.iter().map(|property| property.name()).chain(recovers.then_some(RECOVERS)).collect()
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = match (&self.words, self.problem.length, self.min_length) {
            (Some(words), ..) => format!("the given {}", counted(words.len(), "word")),
            (_, Some(length), _) => counted(length, "word"),
            (.., Some(least)) => format!("at least {}", counted(least, "word")),
            _ if self.goal == Some(Goal::GreatestLength) => "any words".to_owned(),
            _ => "all words".to_owned(),
        };
        write!(f, "{words} {}", self.problem.without_length())?;
        let mut more: Vec<String> = self.requirements().into_iter().map(str::to_owned).collect();
        more.extend(self.min_run.map(|run| format!("runs of {run} or more")));
        more.extend(self.flips.as_ref().map(|flips| {
            flips.iter().fold("flips".to_owned(), |text, flips| format!("{text} {flips}"))
        }));
        more.extend(
            self.total_reads.map(|most| format!("at most {} in all", counted(most, "read"))),
        );
        more.extend(self.path.then(|| "as a path".to_owned()));
        if more.is_empty() { Ok(()) } else { write!(f, " ({})", more.join(", ")) }
    }
}
