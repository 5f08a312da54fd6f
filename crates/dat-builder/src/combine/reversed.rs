//! A code's words backwards, given the steps that lead there.

use std::sync::Arc;

use dat_interpreter::{after_step, compile};
use dat_logic::{Logic, Role, rank_bits};
use dat_measure::Analysis;
use dat_model::{
    Counter, Dat, Factors, Limits, Natural, Parts, Probe, Proven, Rank, Result, SharedCounter,
    Word, with_stack,
};

use crate::operand::{label, length_of};

/// The reverse by the code's own backward step.
pub(super) fn own_reverse(code: &SharedCounter, limits: &Limits) -> Result<Option<SharedCounter>> {
    limits.check_time()?;
    let Some(steps) = with_stack(|| code.backward(limits))? else { return Ok(None) };
    let length = length_of(&Analysis::new(code, limits), "reverse")?;
    Reversed::over(code, steps, Some(length)).map(Some)
}

/// Both by their own backward steps.
pub(super) fn own_reverses(
    codes: [&SharedCounter; 2],
    limits: &Limits,
) -> Result<Option<(SharedCounter, SharedCounter)>> {
    Ok(own_reverse(codes[0], limits)?.zip(own_reverse(codes[1], limits)?))
}

pub(super) struct Reversed {
    forward: SharedCounter,
    /// Only its steps are of use, and its figures if it has them.
    steps: SharedCounter,
    start: Word,
    length: Option<Natural>,
}

impl Reversed {
    pub(super) fn over(
        forward: &SharedCounter,
        steps: SharedCounter,
        length: Option<Natural>,
    ) -> Result<SharedCounter> {
        let start = after_step(&steps, forward.start())?;
        Ok(Arc::new(Self { forward: forward.clone(), steps, start, length }))
    }

    fn mirrored(&self, rank: &Natural) -> Option<Natural> {
        Some(self.length.as_ref()? - 1u8 - rank)
    }
}

impl Counter for Reversed {
    fn bits(&self) -> usize {
        self.start.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.steps.step(probe);
    }

    fn name(&self) -> Option<String> {
        Some(format!("reverse({})", label(&self.forward)))
    }

    fn start(&self) -> Word {
        self.start.clone()
    }

    fn length(&self) -> Option<Natural> {
        self.length.clone()
    }

    fn last(&self) -> Option<Word> {
        Some(self.forward.start())
    }

    fn rank(&self, word: &Word) -> Rank {
        self.forward
            .rank(word)
            .and_then(|rank| self.mirrored(&rank).map_or(Rank::Unknown, Rank::At))
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        self.forward.unrank(&self.mirrored(rank)?)
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(self.forward.clone()))
    }

    fn proven(&self, limits: &Limits) -> Proven {
        self.steps.proven(limits)
    }

    fn factors(&self) -> Option<Factors> {
        self.steps.factors()
    }

    fn logic(&self, role: Role, parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let forward = match role {
            Role::Next => return parts.function(&self.steps, role).map(Some),
            Role::Previous => return parts.function(&self.forward, Role::Next).map(Some),
            Role::Valid => return parts.function(&self.forward, role).map(Some),
            Role::Rank | Role::Unrank => parts.function(&self.forward, role)?,
        };
        let (length, is_rank) = (parts.length(&self.forward)?, role == Role::Rank);
        let name = format!("reverse_{}{}", role.name(), self.bits());
        let width = if is_rank { self.bits() } else { rank_bits(&length) };
        Ok(Some(Logic::new(name, "The steps count from the last word.", [width], |[value]| {
            let step = if is_rank { value.through(&forward) } else { value };
            let mirrored = step.number(&length - 1u8) - step;
            if is_rank { mirrored } else { mirrored.through(&forward) }
        })))
    }

    fn half_mask(&self) -> Option<Word> {
        self.forward.half_mask()
    }

    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        Some(compile(&self.steps, limits).and_then(|tree| tree.with_start(self.start())))
    }
}
