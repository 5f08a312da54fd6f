//! Measuring each member of some families, for a plot or a table.

use std::time::Duration;

use crate::{
    Code, Error, Family, Input, Limit, Limits, ListOptions, MeasureOptions, Measurement, Result,
    Sizes,
};

/// How members are measured, and what is learnt on the way.
pub(super) struct Survey<'a> {
    list: &'a ListOptions,
    options: MeasureOptions,
    /// The time for one member, and how many are still to come.
    ration: Option<(Duration, usize)>,
    /// Under a deadline, the time that is kept back for each member to come.
    reserve: Option<Duration>,
    /// How lists were read, and which members are missing.
    pub(super) notes: Vec<String>,
    pub(super) inputs: Vec<Input>,
}

/// One member of a family, with its figures or the reason that it has none.
pub(super) struct Member {
    pub(super) source: String,
    /// Not known if the member could not be made.
    pub(super) bits: Option<usize>,
    pub(super) found: Result<Measurement>,
}

impl Member {
    /// Whether there is no such counter, however far the limits are raised.
    fn is_absent(&self) -> bool {
        self.bits.is_none() && self.found.as_ref().is_err_and(|error| error.limit().is_none())
    }
}

/// An error without the lines that point into the expression.
pub(super) fn reason(error: &Error) -> String {
    error.to_string().lines().take(1).collect()
}

impl<'a> Survey<'a> {
    pub(super) fn new(list: &'a ListOptions, seed: u64) -> Self {
        let options = MeasureOptions::default().with_seed(seed);
        Self { list, options, ration: None, reserve: None, notes: Vec::new(), inputs: Vec::new() }
    }

    /// Gives each of `members` at most `time`. Only the last may use up a deadline.
    pub(super) fn rationed(self, time: Duration, members: usize) -> Self {
        Self { ration: Some((time, members)), ..self }
    }

    /// Measures each member. One whose figures `accept` refuses is a gap, and gets a note that it has no `noun`.
    ///
    /// It fails only on an interrupt, or if the family has no member at all.
    pub(super) fn measure(
        &mut self,
        family: &Family,
        sizes: &Sizes,
        limits: &Limits,
        noun: &str,
        accept: impl Fn(&Measurement) -> Result<()>,
    ) -> Result<Vec<Member>> {
        let mut members = Vec::new();
        for (size, source) in family.sized_members(sizes) {
            let (mut bits, own_limits) = (None, self.for_next_member(limits));
            let code = match family.make(size, &own_limits) {
                Some(made) => made.map(Code::from),
                None => Code::open(&source, self.list, &own_limits),
            };
            let found = code.and_then(|code| {
                self.notes.extend_from_slice(code.notes());
                self.inputs.extend(code.inputs());
                bits = Some(code.counter(&own_limits)?.bits());
                let figures = code.measure(&self.options, &own_limits)?.figures;
                accept(&figures).map(|()| figures)
            });
            members.push(Member { source, bits, found });
            if limits.check_time().is_err_and(|error| error.limit() == Some(Limit::Interrupted)) {
                return Err(Limit::Interrupted.into());
            }
        }
        if !members.is_empty() && members.iter().all(Member::is_absent) {
            members.swap_remove(0).found?;
        }
        self.note_gaps(family, &members, noun);
        Ok(members)
    }

    fn for_next_member(&mut self, limits: &Limits) -> Limits {
        let Some((time, to_come)) = &mut self.ration else { return limits.clone() };
        *to_come -= 1;
        // Slow members must not leave the quick ones after them without time. So half of the time
        // is reserved in equal parts, and a member gets its part and half of what is not reserved.
        let share = limits.time_left().filter(|_| *to_come > 0).map(|left| {
            let members = u32::try_from(*to_come + 1).unwrap_or(u32::MAX);
            let reserve = *self.reserve.get_or_insert(left / 2 / members);
            let share = reserve + left.saturating_sub(reserve * members) / 2;
            Duration::from_millis(share.as_millis() as u64 + 1)
        });
        share.into_iter().chain([*time]).fold(limits.clone(), Limits::with_timeout)
    }

    /// Sizes that the family lacks can be thousands, and share a note.
    fn note_gaps(&mut self, family: &Family, members: &[Member], noun: &str) {
        let mut absent = 0;
        for member in members {
            let Err(error) = &member.found else { continue };
            absent += usize::from(member.is_absent());
            if absent == 1 || !member.is_absent() {
                self.notes.push(format!("no {noun} for {}: {}", member.source, reason(error)));
            }
        }
        if absent > 1 {
            self.notes.push(format!(
                "{family} has no member at {absent} of the sizes: the JSON lists them"
            ));
        }
    }
}
