//! The JSON of the figures. Numbers that can pass 2^53 are decimal strings.

use dat_model::Natural;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::{Average, Measurement, Method};

/// `exact` is the reduced fraction, with its denominator even if that is 1.
impl Serialize for Average {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let exact = self.exact().map(|mean| format!("{}/{}", mean.numerator(), mean.denominator()));
        let mut fields = serializer.serialize_struct("Average", 4)?;
        fields.serialize_field("value", &self.value())?;
        fields.serialize_field("exact", &exact)?;
        fields.serialize_field("low", &self.low())?;
        fields.serialize_field("high", &self.high())?;
        fields.end()
    }
}

/// The document of `dat measure --json`.
impl Serialize for Measurement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let digits = |number: Option<&Natural>| number.map(Natural::to_string);
        let (lasso, efficiency) = (self.lasso.as_ref(), self.space_efficiency());
        let mut fields = serializer.serialize_struct("Measurement", 19)?;
        fields.serialize_field("bits", &self.bits)?;
        fields.serialize_field("length", &digits(self.length.as_ref()))?;
        fields.serialize_field("tail", &digits(lasso.map(|lasso| &lasso.tail)))?;
        fields.serialize_field("loop", &digits(lasso.map(|lasso| &lasso.loop_length)))?;
        fields
            .serialize_field("space_efficiency", &efficiency.map(|share| share.to_f64().value()))?;
        fields.serialize_field("height", &self.height)?;
        fields.serialize_field("max_rules", &self.max_rules)?;
        fields.serialize_field("worst_reads", &self.worst_reads)?;
        fields.serialize_field("worst_writes", &self.worst_writes)?;
        fields.serialize_field("average_reads", &self.average_reads)?;
        fields.serialize_field("average_writes", &self.average_writes)?;
        fields.serialize_field("leaves", &digits(self.leaves.as_ref()))?;
        fields.serialize_field("nodes", &self.nodes)?;
        fields.serialize_field("method", &self.method.map(Method::name))?;
        fields.serialize_field("believed_tree", &self.believed_tree)?;
        fields.serialize_field("limit", &self.limit.map(|limit| limit.to_string()))?;
        // New fields come last, as this is also the order of the columns of CSV.
        fields.serialize_field("maximal_period", &self.has_maximal_period)?;
        fields.serialize_field("random_word_reads", &self.random_word_reads)?;
        fields.serialize_field("random_word_writes", &self.random_word_writes)?;
        fields.end()
    }
}
