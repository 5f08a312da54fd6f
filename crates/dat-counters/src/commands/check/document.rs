//! The JSON document of a check.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::options::RECOVERS;
use super::report::{CheckReport, Counterexample, Subject};
use crate::{Natural, Property, Word};

/// The largest count up to which every reader of JSON takes a number exactly.
const MAX_NUMBER: u64 = 1 << 53;
/// Their null says that there is no such step or run, so they are left out when unsettled.
const NULL_MEANS_NONE: [&str; 3] = ["first_bad_step", "min_run", "first_difference"];

impl CheckReport {
    /// The fields of the document that could not be settled, or that no requirement needed.
    pub fn unsettled(&self) -> Vec<&'static str> {
        let fields = self.fields().into_iter();
        fields.filter(|(_, value)| value.is_none()).map(|(name, _)| name).collect()
    }

    /// Each field that can be unsettled, with its value if it is not.
    fn fields(&self) -> Vec<(&'static str, Option<Value>)> {
        let step = |step: &Option<Natural>| step.as_ref().map(count).into();
        let found = &self.findings;
        let mut fields = vec![
            ("length", found.length.as_ref().map(text)),
            ("max_changes", found.max_changes.map(Value::from)),
            ("first_bad_step", found.first_bad_step.as_ref().map(step)),
            ("flips", found.flips.as_ref().map(|flips| flips.iter().map(count).collect())),
            ("min_run", found.min_run.map(|run| step(&run.map(Natural::from)))),
        ];
        fields.extend(
            Property::ALL.iter().map(|&kind| (kind.name(), found.holds(kind).map(Value::from))),
        );
        if self.options.equals.is_some() {
            fields.push(("first_difference", self.first_difference.as_ref().map(step)));
        }
        if let Some(upsets) = &self.upsets {
            let steps = upsets.recovery_steps.as_ref().map(text);
            fields.extend([
                (RECOVERS, upsets.recovers.map(Value::from)),
                ("trapped", upsets.trapped.as_ref().map(text)),
                ("recovery_steps", steps.or((!self.counts_recovery_steps).then_some(Value::Null))),
            ]);
        }
        fields
    }
}

impl Serialize for CheckReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (found, lasso) = (&self.findings, self.findings.lasso.as_ref());
        let mut document = json!({
            "bits": found.start.bits(),
            "length": null,
            "start": found.start.to_string(),
            "tail": lasso.map(|lasso| text(&lasso.tail)),
            "loop": lasso.map(|lasso| text(&lasso.loop_length)),
        });
        for (name, value) in self.fields() {
            // A design that branches has no runs at all.
            let has_no_run = name == "min_run" && self.branch.is_some();
            if value.is_some() || !NULL_MEANS_NONE.contains(&name) || has_no_run {
                document[name] = value.into();
            }
        }
        if self.upsets.is_some() {
            document["recovers_about"] = self.recovery_subject().into();
        }
        if let Some(single) = &found.single_track {
            document["track"] = single.track_text().into();
            document["offsets"] = json!(single.offsets);
        }
        if self.subject == Subject::Registers {
            document["counterexample"] = self.counterexample.as_ref().map(counterexample).into();
        }
        let failure = |&kind: &Property| (kind.name(), found.failure(kind).map(str::to_owned));
        let others = [(RECOVERS, self.recovery_failure()), ("equals", self.difference())];
        let failures = Property::ALL.iter().map(failure).chain(others);
        document["reasons"] = failures.filter_map(|(name, why)| Some((name, why?))).collect();
        document["hint"] = self.hint.clone().into();
        document["unsettled"] = self.unsettled().into();
        document["limit"] = self.why_unsettled().into();
        document["notes"] = json!(self.notes);
        document.serialize(serializer)
    }
}

fn counterexample(Counterexample { from, to, inputs, state, trace }: &Counterexample) -> Value {
    let by_name = |values: &Vec<(String, Word)>| -> Value {
        values.iter().map(|(name, value)| (name.clone(), value.to_string())).collect()
    };
    json!({
        "from": from.to_string(),
        "to": to.to_string(),
        "bits": (from ^ to).ones().collect::<Vec<_>>(),
        "inputs": by_name(inputs),
        "state": by_name(state),
        "trace": trace.as_ref().map(|clocks| clocks.iter().map(by_name).collect::<Value>()),
    })
}

fn text(number: &Natural) -> Value {
    number.to_string().into()
}

fn count(number: &Natural) -> Value {
    match u64::try_from(number) {
        Ok(number @ ..=MAX_NUMBER) => number.into(),
        _ => text(number),
    }
}
