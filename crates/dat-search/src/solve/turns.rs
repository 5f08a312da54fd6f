//! Who gets the next turn, and what is asked after each code that is found.

use dat_model::{Limit, Result};

use super::team::Team;
use super::{Options, scout};
use crate::code::Code;
use crate::encode::Encoding;
use crate::task::Task;
use crate::walk::Walk;
use crate::watch::Watch;
use crate::{Found, Goal, Outcome, Proof, Question, parity};

/// What each walk may do before a formula is made, and then for each conflict of a solver.
const FIRST_WORK: u64 = 1 << 21;
const WORK_PER_CONFLICT: u64 = 1000;

pub(super) fn search(question: Question, options: &Options, watch: Watch) -> Result<Outcome> {
    let mut search = Search { question, options, watch, best: None };
    search.run().or_else(|error| match (error.limit(), search.best) {
        (None, _) | (Some(Limit::Bits | Limit::Other { .. }), None) => Err(error),
        (Some(limit), best) => Ok(Outcome::Stopped { limit, best: best.map(|(_, found)| found) }),
    })
}

struct Search<'a> {
    question: Question,
    options: &'a Options,
    watch: Watch,
    best: Option<(Code, Found)>,
}

impl Search<'_> {
    fn run(&mut self) -> Result<Outcome> {
        loop {
            let proof = self.settle(Task::new(&self.question)?)?;
            let Some((_, found)) = &self.best else {
                return Ok(Outcome::Impossible(proof.expect("without a code there is a proof")));
            };
            match (self.question.goal, height(found).checked_sub(1)) {
                (None, _) => return Ok(Outcome::Found(found.clone())),
                // Fewer reads change the whole formula, so that is a new task.
                (Some(Goal::LeastHeight), Some(reads)) if proof.is_none() => {
                    self.question.problem.reads = reads;
                }
                _ => return Ok(Outcome::Least(found.clone())),
            }
        }
    }

    /// Gives turns to counting, the walks and the solvers. Each code found makes `task` ask for a better.
    ///
    /// Returns a proof that no code, or no better one, is left. It is `None` if there is nothing better to ask for.
    fn settle(&mut self, mut task: Task) -> Result<Option<Proof>> {
        let mut walks = None;
        let mut solvers: Option<(Encoding, Team)> = None;
        loop {
            if task.bounds.reductions
                && let Some(proof) = parity::trim_lengths(&mut task, &self.watch)?
            {
                return Ok(Some(proof));
            }
            let work =
                solvers.as_ref().map_or(FIRST_WORK, |(_, team)| team.effort * WORK_PER_CONFLICT);
            let length = task.bounds.shortest;
            for walk in walks.get_or_insert_with(|| Walk::all(&task)) {
                let asked = task.clone();
                walk.advance(&mut task, work, &self.watch)?;
                if let Some(code) = walk.best.take()
                    && !self.keep(code, &asked, &mut task)?
                {
                    return Ok(None);
                }
                if walk.is_over {
                    return Ok(Some(Proof::Exhausted));
                }
            }
            if length != task.bounds.shortest {
                // A walk that still gains words is better left to go on.
                self.watch.tick(&self.standing(), task.bounds.shortest as u64)?;
                continue;
            }
            let mut codes = Vec::new();
            // A formula is for one least length, so a longer code needs a new one.
            if solvers.as_ref().is_none_or(|(encoding, _)| encoding.task.bounds.shortest != length)
            {
                let encoding = Encoding::new(&task, &self.watch)?;
                let team = Team::new(self.options, &encoding, &self.watch);
                solvers = Some((encoding, team));
                if task.bounds.reductions && task.is_plain() {
                    let cycle = scout::find_cycle(&task.bounds, self.options, &self.watch)?;
                    codes.extend(cycle.map(Code::from));
                }
            }
            if let Some((encoding, team)) = solvers.as_mut().filter(|_| codes.is_empty()) {
                task.total_reads.map(|most| encoding.limit_total_reads(most)).transpose()?;
                let to_beat = self.best.as_ref().filter(|_| task.goal == Some(Goal::LeastAverage));
                let to_beat = to_beat.map(|(code, _)| code);
                match team.play_round(&self.standing(), encoding, to_beat, &self.watch)? {
                    Some(found) => codes = found,
                    None => return Ok(Some(Proof::Unsatisfiable)),
                }
            }
            let asked = task.clone();
            for code in codes {
                if !self.keep(code, &asked, &mut task)? {
                    return Ok(None);
                }
            }
        }
    }

    /// Checks that `code` is what was `asked`, and keeps it if it is the best so far.
    ///
    /// Returns whether `task` now asks for a better one.
    fn keep(&mut self, code: Code, asked: &Task, task: &mut Task) -> Result<bool> {
        let found = Found::new(&self.question, asked, &code)?;
        let goes_on = task.ask_for_better(found.length, found.total_reads);
        let is_best = self.best.as_ref().is_none_or(|(_, best)| match task.goal {
            Some(Goal::GreatestLength) => found.length > best.length,
            Some(Goal::LeastHeight) => height(&found) < height(best),
            _ => found.total_reads < best.total_reads,
        });
        if is_best {
            self.best = Some((code, found));
        }
        Ok(goes_on)
    }

    fn standing(&self) -> String {
        match (&self.best, self.question.goal) {
            (None, _) => "searching".to_owned(),
            (Some((_, best)), Some(Goal::GreatestLength)) => format!("best length {}", best.length),
            (Some((_, best)), Some(Goal::LeastHeight)) => format!("best height {}", height(best)),
            (Some((_, best)), _) => format!("best average {}", best.average_reads()),
        }
    }
}

/// The most reads of a step in any direction that is bounded.
fn height(found: &Found) -> usize {
    found.backward.iter().fold(found.tree.height(), |most, tree| most.max(tree.height()))
}
