//! The catalogue, as a report.

use serde::{Serialize, Serializer};
use serde_json::json;

use crate::{Entry, Report, catalogue};

/// What [`list`] gives.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ListReport {
    /// Every counter and combinator. A name with two forms has two entries.
    pub entries: &'static [Entry],
}

/// Every name that an expression can use.
pub fn list() -> ListReport {
    ListReport { entries: catalogue() }
}

impl Serialize for ListReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.entries.iter().map(|entry| {
            let Entry { name, parameters, summary, example, .. } = entry;
            json!({"name": name, "parameters": parameters, "summary": summary, "example": example})
        }))
    }
}

impl Report for ListReport {}
