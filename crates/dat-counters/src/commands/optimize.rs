//! The cheapest tree for a code's words.

use dat_measure::{Options, measure};
use dat_optimize::{cheapest_tree, improve_tree};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::build::tree_document;
use crate::report::complete_unless;
use crate::{Code, Dat, Limits, Measurement, Objective, Report, Result, no};

/// What [`Code::optimize`] gives.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OptimizeReport {
    /// The best tree found.
    pub tree: Dat,
    /// What was made least.
    pub minimize: Objective,
    /// Whether no tree for these words is better in that.
    pub proved_least: bool,
    /// The figures of the given tree. A list has none.
    pub before: Option<Measurement>,
    /// The figures of the new tree.
    pub after: Measurement,
    /// Every remark that the reader made.
    pub notes: Vec<String>,
}

impl Code {
    /// Finds the tree that steps through the same words with the fewest reads.
    pub fn optimize(&self, minimize: Objective, limits: &Limits) -> Result<OptimizeReport> {
        let (cheapest, before) = match self.list() {
            Some(list) => (cheapest_tree(list, minimize, limits)?, None),
            None => {
                let walked = self.analysis(limits)?.list_words()?;
                if let Some(lasso) = walked.lasso {
                    return Err(no(lasso.to_string()));
                }
                let given = self.tree(&limits.for_parts())?;
                let improved = improve_tree(&given, &walked.list, minimize, limits)?;
                (improved, Some(figures(&given, &limits.for_parts())?))
            }
        };
        Ok(OptimizeReport {
            after: figures(&cheapest.tree, limits)?,
            tree: cheapest.tree,
            minimize,
            proved_least: cheapest.proved_least,
            before,
            notes: self.notes().to_vec(),
        })
    }
}

/// Walking every word also shows that the tree returns to its start.
fn figures(tree: &Dat, limits: &Limits) -> Result<Measurement> {
    let figures = measure(tree, &Options::default().with_walk(true), limits)?;
    if let Some(lasso) = &figures.lasso {
        return Err(no(lasso.to_string()));
    }
    complete_unless(figures.limit).map(|()| figures)
}

impl OptimizeReport {
    fn without_tree(&self) -> Value {
        json!({
            "minimize": if self.minimize == Objective::Height { "height" } else { "average" },
            "proved_least": self.proved_least,
            "before": self.before,
            "after": self.after,
            "notes": self.notes,
        })
    }
}

impl Serialize for OptimizeReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut document = self.without_tree();
        document["tree"] = tree_document(&self.tree);
        document.serialize(serializer)
    }
}

impl Report for OptimizeReport {
    fn to_value_saved_as(&self, file: &str) -> Value {
        let mut document = self.without_tree();
        document["file"] = file.into();
        document
    }
}
