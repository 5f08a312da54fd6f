//! Checking a design, which answers for all its inputs and need not be one counter.

use dat_circuit::{Course, Design};
use dat_model::CatchLimit;

use super::options::CheckOptions;
use super::report::{CheckReport, Counterexample, Subject};
use super::{Findings, Upsets, unsettled_upsets};
use crate::commands::OPEN_ENDED;
use crate::{Code, Limits, Property, Result, invalid};

impl Code {
    pub(super) fn check_design(
        &self,
        design: &Design,
        options: &CheckOptions,
        limits: &Limits,
    ) -> Result<CheckReport> {
        let jump = design.first_jump(limits).or_limit()?;
        // What nobody asked for is worth a short wait only.
        let briefly = || limits.clone().with_timeout(OPEN_ENDED);
        let needs_counter = options.needs_one_counter();
        let is_asked = needs_counter || !options.requires_something();
        let for_counter = &if is_asked { limits.clone() } else { briefly() };

        let mut report = CheckReport::new(Findings::unsettled(design.start().clone()), options);
        match design.course(for_counter).or_limit()? {
            Ok(Course::Branches(branch)) if needs_counter => {
                return Err(invalid(branch.to_string()));
            }
            Ok(Course::Branches(branch)) => report.branch = Some(branch.to_string()),
            Ok(Course::Counter(_)) => {
                // The search for a jump settles `gray`. If it found none, `cyclic` needs only the
                // length, which comes with `distinct`.
                let mut needed = options.needed();
                if let Some(needed) = &mut needed {
                    needed.retain(|&property| match property {
                        Property::Gray => false,
                        Property::Cyclic => jump != Ok(None),
                        _ => true,
                    });
                    needed.push(Property::Distinct);
                }
                report.findings = self.findings(needed.as_deref(), options, for_counter)?;
                judge_wrap(&mut report.findings, jump == Ok(None));
            }
            Err(limit) => report.findings.limit = Some(limit),
        }

        // In a design `gray` covers every clock. In a counter it leaves out the wrap, so it is replaced.
        let found = &mut report.findings;
        let failure = jump.as_ref().ok().map(|jump| jump.as_ref().map(ToString::to_string));
        found.overrule(Property::Gray, failure);
        found.first_bad_step = jump.as_ref().ok().map(|jump| Some(jump.as_ref()?.step.clone()));
        match jump {
            Ok(jump) => report.counterexample = jump.map(Counterexample::of),
            Err(limit) => report.stopped_by(limit),
        }

        report.subject = Subject::Registers;
        if options.wants_upsets() {
            self.add_recovery(design, &mut report, limits)?;
        } else if report.branch.is_some() && !options.requires_something() {
            self.add_recovery(design, &mut report, &briefly())?;
        }
        Ok(report)
    }

    fn add_recovery(
        &self,
        design: &Design,
        report: &mut CheckReport,
        limits: &Limits,
    ) -> Result<()> {
        if design.is_its_counter() {
            report.upsets = Some(self.upsets(limits)?);
            return Ok(());
        }
        report.counts_recovery_steps = false;
        report.upsets = Some(match design.recovery(limits).or_limit()? {
            Ok(recovery) => {
                report.trapped_state = recovery.example;
                let mut upsets = Upsets::default();
                upsets.recovers = Some(recovery.trapped.is_zero());
                upsets.trapped = Some(recovery.trapped);
                upsets
            }
            Err(limit) => unsettled_upsets(limit),
        });
        Ok(())
    }
}

/// In a design, `cyclic` is about the change back to the start word, so there must be one.
fn judge_wrap(found: &mut Findings, is_gray: bool) {
    let failure = match (&found.lasso, &found.length) {
        (Some(lasso), _) => Some(Some(lasso.to_string())),
        (None, Some(length)) if length.is_one() => {
            Some(Some("the start word never changes".into()))
        }
        (None, Some(_)) if is_gray => Some(None),
        _ => None,
    };
    if failure.is_some() {
        found.overrule(Property::Cyclic, failure);
    }
    if is_gray {
        found.max_changes = found.max_changes.map(|most| most.min(1));
    }
}
