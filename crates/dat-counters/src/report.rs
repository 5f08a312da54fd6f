//! What the results of all commands have in common.

use dat_model::Limit;
use serde::Serialize;
use serde_json::{Value, json};

use crate::Result;

/// The result of a command. It serialises to the document that the command prints with `--json`.
///
/// ```
/// use dat_counters::prelude::*;
///
/// let limits = Limits::default();
/// let required = CheckOptions::default().with_require([Property::Gray]);
/// let report = Code::parse("binary(3)", &limits)?.check(&required, &limits)?;
/// assert_eq!(report.to_value()["max_changes"], 3);
/// assert!(report.verdict().unwrap_err().to_string().starts_with("not gray"));
/// # Ok::<(), dat_counters::Error>(())
/// ```
pub trait Report: Serialize {
    /// Fails if the report is a no, or if a limit left part of it unknown. It is of use either way.
    fn verdict(&self) -> Result<()> {
        Ok(())
    }

    /// The JSON document.
    fn to_value(&self) -> Value {
        serde_json::to_value(self).expect("a report has only text for keys")
    }

    /// The JSON document once the tree, code or picture of the report is saved as `file`.
    fn to_value_saved_as(&self, file: &str) -> Value {
        let mut document = json!({"file": file});
        extend(&mut document, self.to_value());
        document
    }
}

/// Adds the fields of the object `more` to the object `document`.
pub(crate) fn extend(document: &mut Value, more: Value) {
    if let (Some(document), Value::Object(more)) = (document.as_object_mut(), more) {
        document.extend(more);
    }
}

/// The verdict of a report that `limit`, if any, has left incomplete.
pub(crate) fn complete_unless(limit: Option<Limit>) -> Result<()> {
    limit.map_or(Ok(()), |limit| Err(limit.into()))
}
