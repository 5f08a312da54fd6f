//! What a check finds, and whether that meets what was required.

use dat_circuit::Jump;
use dat_model::text::counted;

use super::options::{CheckOptions, RECOVERS};
use super::{Findings, Upsets};
use crate::{Limit, Natural, Property, Report, Result, Word, no};

/// What [`Code::check`](crate::Code::check) finds. Every figure that it has is exact.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CheckReport {
    /// What holds of the words.
    pub findings: Findings,
    /// What becomes of the other words, if that was asked.
    pub upsets: Option<Upsets>,
    /// The first step at which the code differs from [`CheckOptions::equals`], or `Some(None)`.
    pub first_difference: Option<Option<Natural>>,
    /// For a design that is not Gray, how to make it change several bits.
    pub counterexample: Option<Counterexample>,
    /// What a code that is not Gray seems to be instead.
    pub hint: Option<String>,
    /// Every remark that the reader made.
    pub notes: Vec<String>,
    pub(super) options: CheckOptions,
    /// A list may end in a loop. For a counter that is a failure, whatever is required.
    pub(super) is_list: bool,
    pub(super) subject: Subject,
    /// Of a design's registers they are not counted, which does not make them unsettled.
    pub(super) counts_recovery_steps: bool,
    /// For a design, registers from which it never recovers.
    pub(super) trapped_state: Option<String>,
    /// For a design that is not one counter, a word with two successors.
    pub(super) branch: Option<String>,
    /// Why `first_difference` or a design's `gray` is unsettled.
    stop: Option<Limit>,
}

/// A clock in which a design changes several bits of its word.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The word before it.
    pub from: Word,
    /// The word after it.
    pub to: Word,
    /// The free inputs in that clock, by name.
    pub inputs: Vec<(String, Word)>,
    /// The registers before it, by name.
    pub state: Vec<(String, Word)>,
    /// The free inputs in each clock from reset up to and with that one, unless those are many.
    pub trace: Option<Vec<Vec<(String, Word)>>>,
}

impl Counterexample {
    pub(super) fn of(Jump { from, to, inputs, state, trace, .. }: Jump) -> Self {
        Self { from, to, inputs, state, trace }
    }
}

/// What takes the steps from words outside the cycle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Tree,
    Rows,
    Registers,
}

/// Whether one requirement is met.
enum Met {
    Yes,
    No(String),
    Unsettled,
}

impl CheckReport {
    pub(super) fn new(findings: Findings, options: &CheckOptions) -> Self {
        Self {
            findings,
            upsets: None,
            first_difference: None,
            counterexample: None,
            hint: None,
            notes: Vec::new(),
            options: options.clone(),
            is_list: false,
            subject: Subject::Tree,
            counts_recovery_steps: true,
            trapped_state: None,
            branch: None,
            stop: None,
        }
    }

    pub(super) fn stopped_by(&mut self, limit: Limit) {
        self.stop.get_or_insert(limit);
    }

    /// Why something is [unsettled](Self::unsettled), if it is.
    pub fn why_unsettled(&self) -> Option<String> {
        let limit = self.limit().or(self.findings.unstated.map(Limit::Unstated));
        let why = limit.map(|limit| limit.to_string()).or(self.branch.clone());
        let not_needed = || "the rest is not needed for what is required".to_owned();
        (!self.unsettled().is_empty()).then(|| why.unwrap_or_else(not_needed))
    }

    /// For a design that is not one counter, a sentence that shows a word with two successors.
    #[doc(hidden)]
    pub fn branch(&self) -> Option<&str> {
        self.branch.as_deref()
    }

    /// What `recovers` is about.
    #[doc(hidden)]
    pub fn recovery_subject(&self) -> &'static str {
        match self.subject {
            Subject::Tree => "the tree that emit would write",
            Subject::Rows => "the rows of the table",
            Subject::Registers => "the registers of the design",
        }
    }

    /// Why the code does not recover, if that is known.
    #[doc(hidden)]
    pub fn recovery_failure(&self) -> Option<String> {
        let upsets = self.upsets.as_ref().filter(|upsets| upsets.recovers == Some(false))?;
        upsets.failure().or_else(|| {
            let example =
                upsets.example.as_ref().map(Word::to_string).or(self.trapped_state.clone());
            let goal = if self.subject == Subject::Registers {
                "no state after reset is ever"
            } else {
                "the cycle is never"
            };
            Some(format!("{goal} reached from {}", example.as_deref().unwrap_or("some states")))
        })
    }

    /// Why the code is not that of [`CheckOptions::equals`], if that is known.
    #[doc(hidden)]
    pub fn difference(&self) -> Option<String> {
        let (step, other) =
            (self.first_difference.as_ref()?.as_ref()?, self.options.equals.as_ref()?);
        let (bits, name) = (self.findings.start.bits(), other.label().unwrap_or("the other code"));
        Some(match other.bits() {
            others if others != bits => {
                format!("it has {}, and {name} has {others}", counted(bits, "bit"))
            }
            _ => format!("it first differs from {name} at step {step}"),
        })
    }

    /// The limit that left open something that was asked.
    fn limit(&self) -> Option<Limit> {
        let upsets = self.upsets.as_ref().filter(|_| self.options.wants_upsets());
        self.stop.or(self.findings.limit).or(upsets.and_then(|upsets| upsets.limit))
    }

    fn answers(&self) -> Vec<Met> {
        let of = |is_settled: bool, name: &str, failure: Option<String>| match failure {
            Some(why) => Met::No(format!("not {name}: {why}")),
            None if is_settled => Met::Yes,
            None => Met::Unsettled,
        };
        let (options, found) = (&self.options, &self.findings);
        let of_property = |&property: &Property| {
            let hint = self.hint.iter().filter(|_| property == Property::Gray);
            let explained = |why: &str| hint.fold(why.to_owned(), |why, hint| why + "; " + hint);
            of(
                found.holds(property).is_some(),
                property.name(),
                found.failure(property).map(explained),
            )
        };
        let mut answers: Vec<Met> = options.require.iter().map(of_property).collect();
        if options.require_recovery {
            let is_settled = self.upsets.as_ref().is_some_and(|upsets| upsets.recovers.is_some());
            answers.push(of(is_settled, RECOVERS, self.recovery_failure()));
        }
        answers.extend(options.length.iter().map(|wanted| self.has_length(wanted)));
        if options.equals.is_some() {
            answers.push(of(self.first_difference.is_some(), "equal", self.difference()));
        }
        answers
    }

    fn has_length(&self, wanted: &Natural) -> Met {
        let found = &self.findings;
        let fails = |why: String| Met::No(format!("not {} long: {why}", counted(wanted, "word")));
        match (&found.lasso, &found.length) {
            (Some(lasso), _) => fails(format!(
                "it has a tail of {} and a loop of {}",
                lasso.tail, lasso.loop_length
            )),
            (None, Some(length)) if found.unstated.is_none() => match length == wanted {
                true => Met::Yes,
                false => fails(format!("it has {length}")),
            },
            // Without a wrap, only too many different words settle it.
            (None, Some(seen))
                if seen > wanted && found.holds(Property::Distinct) == Some(true) =>
            {
                fails(format!("it has at least {seen}"))
            }
            _ => Met::Unsettled,
        }
    }
}

impl Report for CheckReport {
    fn verdict(&self) -> Result<()> {
        let answers = self.answers();
        let is_open = answers.iter().any(|answer| matches!(answer, Met::Unsettled));
        let limit = self.limit().filter(|_| is_open || answers.is_empty());
        // A limit that can be raised outranks a failure. What the source does not state ranks below one.
        if let Some(limit) = limit.filter(|limit| !matches!(limit, Limit::Unstated(_))) {
            return Err(limit.into());
        }
        let lasso = self.findings.lasso.iter().filter(|_| !self.is_list).map(ToString::to_string);
        let failures = answers.into_iter().filter_map(|answer| match answer {
            Met::No(why) => Some(why),
            _ => None,
        });
        let failures: Vec<String> = lasso.chain(failures).collect();
        if !failures.is_empty() {
            return Err(no(failures.join("\n")));
        }
        let unstated = Limit::Unstated(self.findings.unstated.unwrap_or("it is not settled"));
        limit.or(is_open.then_some(unstated)).map_or(Ok(()), |limit| Err(limit.into()))
    }
}
