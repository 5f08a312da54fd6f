//! The figures that a plot can show.

use std::fmt;
use std::str::FromStr;

use dat_model::{Fraction, Limit, Natural};

use crate::{Average, Error, Limits, Measurement, Result, invalid, no};

/// A cost of a counter. As text it has the name that it has in the JSON of `measure`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cost {
    /// The mean reads in a step of the cycle.
    #[default]
    AverageReads,
    /// The most reads in a step of the cycle.
    WorstReads,
    /// The mean writes in a step of the cycle.
    AverageWrites,
    /// The most writes in a step of the cycle.
    WorstWrites,
    /// The most reads on any path of the tree.
    Height,
    /// The most rules in any leaf of the tree.
    MaxRules,
    /// The leaves of the unfolded tree.
    Leaves,
    /// The nodes as stored.
    Nodes,
}

impl Cost {
    /// Every cost.
    pub const ALL: &[Self] = &[
        Self::AverageReads,
        Self::WorstReads,
        Self::AverageWrites,
        Self::WorstWrites,
        Self::Height,
        Self::MaxRules,
        Self::Leaves,
        Self::Nodes,
    ];

    /// Its name, such as `worst_reads`.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// Its name, the title of its plot, and what its axis counts.
    pub(super) fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::AverageReads => ("average_reads", "Average reads in a step", "bits read"),
            Self::WorstReads => ("worst_reads", "Most reads in a step", "bits read"),
            Self::AverageWrites => ("average_writes", "Average writes in a step", "bits written"),
            Self::WorstWrites => ("worst_writes", "Most writes in a step", "bits written"),
            Self::Height => ("height", "Height of the tree", "bits read"),
            Self::MaxRules => ("max_rules", "Most rules in a leaf", "rules"),
            Self::Leaves => ("leaves", "Leaves of the tree", "leaves"),
            Self::Nodes => ("nodes", "Stored nodes of the tree", "nodes"),
        }
    }

    /// Its value among `figures`, or why they lack it.
    pub(super) fn among(self, figures: &Measurement, limits: &Limits) -> Result<Average> {
        let exact = |count: Natural| Average::from(Fraction::from(count));
        let whole = |count: Option<usize>| count.map(|count| exact(count.into()));
        let (value, is_of_cycle) = match self {
            Self::AverageReads => (figures.average_reads.clone(), true),
            Self::WorstReads => (whole(figures.worst_reads), true),
            Self::AverageWrites => (figures.average_writes.clone(), true),
            Self::WorstWrites => (whole(figures.worst_writes), true),
            Self::Height => (whole(figures.height), false),
            Self::MaxRules => (whole(figures.max_rules), false),
            Self::Leaves => (figures.leaves.clone().map(exact), false),
            Self::Nodes => (whole(figures.nodes), false),
        };
        match (value, figures.limit) {
            (Some(value), _) if value.value().is_finite() => Ok(value),
            (Some(_), _) => {
                Err(Limit::Other { what: "binary digits in a plotted number", max: 1023 }.into())
            }
            (None, _) if is_of_cycle && figures.lasso.is_some() => {
                Err(no("its start word never returns"))
            }
            (None, Some(limit)) => Err(limit.into()),
            // If the cycle's figures need no tree, measuring gives it only a share of the work.
            (None, None) => {
                let why = format!("{self} needs the tree, and measuring gave that up");
                Err(Error::from(Limit::Work(limits.max_work)).at(why))
            }
        }
    }
}

impl FromStr for Cost {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|cost| cost.name() == name).ok_or_else(|| {
            let names = Self::ALL.iter().map(|cost| cost.name()).collect::<Vec<_>>().join(", ");
            invalid(format!("there is no cost {name:?}; the costs are {names}"))
                .with_values(names, name)
        })
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
