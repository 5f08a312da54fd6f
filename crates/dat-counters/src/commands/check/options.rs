//! What a check is asked.

use crate::{Code, Natural, Property, Result, invalid};

pub(super) const RECOVERS: &str = "recovers";

/// Choices for [`Code::check`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The properties without which the report's [verdict](crate::Report::verdict) is no.
    ///
    /// If anything is required, a code that is too long to list gets only the work that this needs.
    pub require: Vec<Property>,
    /// Also require that every word reaches the cycle. This implies `upsets`.
    pub require_recovery: bool,
    /// Find what becomes of the words outside the cycle.
    pub upsets: bool,
    /// Also require this number of words.
    pub length: Option<Natural>,
    /// Also require the words of this code, in its order from its start.
    pub equals: Option<Code>,
    /// Count the wrap in `flips`, `balanced` and `min_run`, however many bits it changes.
    pub closed: bool,
}

dat_model::setters!(CheckOptions {
    with_require(require: impl IntoIterator<Item = Property>) => require.into_iter().collect();
    with_require_recovery(require_recovery: bool);
    with_upsets(upsets: bool);
    with_length(length: impl Into<Natural>) => Some(length.into());
    with_equals(equals: Code) => Some(equals);
    with_closed(closed: bool);
});

impl CheckOptions {
    /// The names that [`requiring`](Self::requiring) takes: those of the properties, and `recovers`.
    pub fn requirements() -> impl Iterator<Item = &'static str> {
        Property::ALL.iter().map(|property| property.name()).chain([RECOVERS])
    }

    /// Also requires what is called `name` in a report.
    pub fn requiring(mut self, name: &str) -> Result<Self> {
        match Property::ALL.iter().find(|property| property.name() == name.replace('-', "_")) {
            Some(&property) => self.require.push(property),
            None if name == RECOVERS => self.require_recovery = true,
            None => {
                let names = Self::requirements().collect::<Vec<_>>().join(", ");
                return Err(invalid(format!(
                    "{name:?} cannot be required, but these can: {names}"
                )));
            }
        }
        Ok(self)
    }

    pub(super) fn requires_something(&self) -> bool {
        !self.require.is_empty() || self.require_recovery || self.needs_one_counter()
    }

    /// Whether it requires what makes sense only if each word has one successor.
    pub(super) fn needs_one_counter(&self) -> bool {
        self.require.iter().any(|&property| property != Property::Gray)
            || self.length.is_some()
            || self.equals.is_some()
    }

    pub(super) fn wants_upsets(&self) -> bool {
        self.upsets || self.require_recovery
    }

    /// The properties to settle of a counter, or `None` for all.
    pub(super) fn needed(&self) -> Option<Vec<Property>> {
        // To recover or to have a length, it needs a cycle, and `distinct` finds that.
        let cycle = (self.require_recovery || self.length.is_some()).then_some(Property::Distinct);
        self.requires_something().then(|| self.require.iter().copied().chain(cycle).collect())
    }
}
