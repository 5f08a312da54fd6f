//! A code with given properties and bounds, or a proof that there is none.

use std::io::{self, Read, Write};
use std::num::NonZeroUsize;

use dat_search::Formula;
pub use dat_search::{Found, Goal, Outcome, Problem, Proof, Question};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::build::tree_document;
use crate::{Average, Code, Dat, Error, Limits, Report, Result, WordList, invalid, no};

/// Far more than the model of the largest formula.
const MAX_ANSWER_BYTES: u64 = 1 << 29;

/// Choices for [`search`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct SearchOptions {
    /// Go on until the average reads are proved least within the bounds.
    pub minimize_average: bool,
    /// The same seed and number of threads give the same tree.
    pub seed: u64,
    /// The most solvers to run at once. The default is one for each core.
    pub threads: Option<NonZeroUsize>,
}

dat_model::setters!(SearchOptions {
    with_minimize_average(minimize_average: bool);
    with_seed(seed: u64);
    with_threads(threads: NonZeroUsize) => Some(threads);
});

/// What [`search`] and [`read_answer`] give.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SearchReport {
    /// The bounds that were asked for.
    pub problem: Problem,
    /// All that was asked.
    pub question: Question,
    /// How it ended.
    pub outcome: Outcome,
}

/// What [`formula`] gives.
#[derive(Debug)]
pub struct FormulaReport(Formula, Question);

/// Finds a tree within bounds on reads and writes, or proves that there is none.
///
/// A deadline or an interrupt is no error: the report keeps the best tree so far. This needs the
/// default feature `sat`.
pub fn search(problem: &Problem, options: &SearchOptions, limits: &Limits) -> Result<SearchReport> {
    search_for(&(*problem).into(), options, limits)
}

/// The same as [`search`], for a code that must also have properties, or be best in some way.
pub fn search_for(
    question: &Question,
    options: &SearchOptions,
    limits: &Limits,
) -> Result<SearchReport> {
    let mut question = question.clone();
    question.goal = question.goal.or(options.minimize_average.then_some(Goal::LeastAverage));
    let outcome = solve(&question, options, limits)?;
    Ok(SearchReport { problem: question.problem, question, outcome })
}

/// The words of `code`, for [`Question::words`].
pub fn words_to_search(code: &Code, limits: &Limits) -> Result<WordList> {
    match code.list() {
        Some(list) => Ok(list.clone()),
        None => Ok(code.analysis(limits)?.list_words()?.list),
    }
}

#[cfg(feature = "sat")]
fn solve(question: &Question, options: &SearchOptions, limits: &Limits) -> Result<Outcome> {
    let mut solver = dat_search::Options::default().with_seed(options.seed);
    solver.threads = options.threads.unwrap_or(solver.threads);
    Ok(dat_search::search_for(question, &solver, limits)?)
}

#[cfg(not(feature = "sat"))]
fn solve(_: &Question, _: &SearchOptions, _: &Limits) -> Result<Outcome> {
    Err(invalid(
        "this build has no SAT solver: rebuild with the cargo feature `sat`, which needs a C++ \
         compiler, or use an outside solver through `dimacs=…` and `model=…`",
    ))
}

/// The complete formula of `problem`, for an outside solver.
pub fn formula(problem: &Problem) -> Result<FormulaReport> {
    formula_for(&(*problem).into())
}

/// The complete formula of `question`, which must have no goal.
pub fn formula_for(question: &Question) -> Result<FormulaReport> {
    Ok(FormulaReport(Formula::of(question)?, question.clone()))
}

/// Reads an outside solver's answer to the [`formula`] of `problem`, and verifies its tree.
pub fn read_answer(problem: &Problem, answer: impl Read) -> Result<SearchReport> {
    read_answer_for(&(*problem).into(), answer)
}

/// Reads an outside solver's answer to [`formula_for`] of `question`, and verifies its code.
pub fn read_answer_for(question: &Question, answer: impl Read) -> Result<SearchReport> {
    let (formula, mut bytes) = (Formula::of(question)?, Vec::new());
    if answer.take(MAX_ANSWER_BYTES).read_to_end(&mut bytes)? as u64 == MAX_ANSWER_BYTES {
        return Err(invalid("too long to be a solver's answer"));
    }
    let outcome = formula.read_answer(&dat_reader::decode_text(&bytes)?)?;
    Ok(SearchReport { problem: question.problem, question: question.clone(), outcome })
}

impl SearchReport {
    /// The tree, if there is one: the answer, or the best when the search was stopped.
    pub fn found(&self) -> Option<&Found> {
        match &self.outcome {
            Outcome::Found(found) | Outcome::Least(found) => Some(found),
            Outcome::Stopped { best, .. } => best.as_ref(),
            Outcome::Impossible(_) => None,
        }
    }

    /// Whether the code is proved best for the goal of the question.
    pub fn proved_least(&self) -> bool {
        matches!(self.outcome, Outcome::Least(_))
    }

    /// It holds the tree, unless that was saved as `file`.
    fn document(&self, file: Option<&str>) -> Value {
        let (result, proof, limit) = match &self.outcome {
            Outcome::Found(_) | Outcome::Least(_) => ("found", None, None),
            Outcome::Impossible(proof) => ("none", Some(proof.to_string()), None),
            Outcome::Stopped { limit, .. } => ("stopped", None, Some(limit.to_string())),
        };
        let found = self.found();
        let backward = found.and_then(|found| found.backward.as_ref());
        json!({
            "result": result,
            "bits": self.problem.bits,
            "length": found.map(|found| found.length.to_string()),
            "height": found.map(|found| found.tree.height()),
            "max_rules": found.map(|found| found.tree.max_rules()),
            "average_reads": found.map(|found| Average::from(found.average_reads())),
            "proved_least": self.proved_least(),
            "proof": proof,
            "limit": limit,
            "file": found.and(file),
            "tree": found.filter(|_| file.is_none()).map(|found| tree_document(&found.tree)),
            "both": self.problem.both,
            "backward_height": backward.map(Dat::height),
            "backward_tree": backward.map(tree_document),
            "total_reads": found.map(|found| found.total_reads),
            "words": found.map(|found| texts(&found.words)),
            "question": question_document(&self.question),
        })
    }
}

impl Serialize for SearchReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.document(None).serialize(serializer)
    }
}

impl Report for SearchReport {
    fn verdict(&self) -> Result<()> {
        match &self.outcome {
            Outcome::Found(_) | Outcome::Least(_) => Ok(()),
            Outcome::Impossible(proof) => {
                let goes = if self.question.path { "steps" } else { "cycles" };
                Err(no(format!("no tree {goes} through {}: {proof}", self.question)))
            }
            Outcome::Stopped { limit, best: Some(_) } => {
                Err(Error::from(*limit).at(match self.question.goal {
                    Some(Goal::GreatestLength) => "the greatest length is unknown",
                    Some(Goal::LeastHeight) => "the least height is unknown",
                    _ => "the least average is unknown",
                }))
            }
            Outcome::Stopped { limit, best: None } => {
                Err(Error::from(*limit).at("whether a tree exists is unknown"))
            }
        }
    }

    fn to_value_saved_as(&self, file: &str) -> Value {
        self.document(Some(file))
    }
}

impl FormulaReport {
    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.0.variables()
    }

    /// The number of clauses.
    pub fn clauses(&self) -> usize {
        self.0.clauses()
    }

    /// Writes the formula in the DIMACS format.
    pub fn write_dimacs(&self, out: &mut dyn Write) -> io::Result<()> {
        self.0.write_dimacs(out)
    }
}

impl Serialize for FormulaReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        json!({
            "variables": self.variables(),
            "clauses": self.clauses(),
            "question": question_document(&self.1),
        })
        .serialize(serializer)
    }
}

/// The field `question` of a document.
#[doc(hidden)]
pub fn question_document(question: &Question) -> Value {
    let Question { problem, goal, .. } = question;
    let words = |list: &WordList| texts((0..list.len()).map(|index| list.word(index)));
    json!({
        "bits": problem.bits,
        "reads": problem.reads,
        "writes": problem.writes,
        "length": problem.length.map(|length| length.to_string()),
        "min_length": question.min_length.map(|length| length.to_string()),
        "both": problem.both,
        "reductions": problem.reductions,
        "require": question.requirements(),
        "min_run": question.min_run,
        "flips": question.flips,
        "words": question.words.as_ref().map(words),
        "path": question.path,
        "total_reads": question.total_reads,
        "minimize": match goal {
            Some(Goal::LeastAverage) => Some("average"),
            Some(Goal::LeastHeight) => Some("height"),
            _ => None,
        },
        "maximize": (*goal == Some(Goal::GreatestLength)).then_some("length"),
    })
}

fn texts(words: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    words.into_iter().map(|word| word.to_string()).collect()
}

impl Report for FormulaReport {}
