//! From words to their steps and back, level by level.

use dat_model::{Natural, Result, Word};

use super::Tower;
use super::level::Level;
use crate::diagram::Set;
use crate::predicate::Predicate;

const ON_CYCLE: &str = "every excursion from a word of the cycle ends";

impl Tower {
    /// The first step at which `word` occurs, if it does.
    pub fn rank(&self, word: &Word) -> Result<Option<Natural>> {
        let (diagram, stack) = (&self.diagram, &self.stack);
        word.expect_bits(diagram.bits())?;
        if !diagram.contains(self.words(), word) {
            return Ok(None);
        }
        // On the way up, go to the end of each excursion. On the way down, gather all that was passed.
        let (mut word, mut passed) = (word.clone(), Vec::new());
        for (height, level) in stack.levels.iter().enumerate() {
            let mut rest = diagram.none().0;
            if !level.is_inside(&word) {
                rest = stack.lift(diagram, height + 1, std::slice::from_ref(&word))?;
                word = level.cross(diagram.follow(&level.enter, &word)?.expect(ON_CYCLE));
            }
            passed.push(level.spread(&diagram.algebra, rest, level.roams.len())?);
        }
        let index = stack.top_words.iter().position(|top| *top == word).expect(ON_CYCLE);
        let to_come = if index == 0 { &[] } else { &stack.top_words[index..] };
        let mut ahead = stack.lift(diagram, stack.levels.len(), to_come)?;
        for (level, rest) in stack.levels.iter().zip(passed).rev() {
            let outside =
                diagram.algebra.or(&level.excursions(&diagram.algebra, &ahead)?, &rest)?;
            ahead = level.join(diagram, &ahead, &outside)?;
        }
        Ok(Some((self.word_count() - diagram.count(&Set(ahead))?) % self.word_count()))
    }

    /// The word at `step`. Steps past the last word go round the loop again.
    pub fn unrank(&self, step: &Natural) -> Result<Word> {
        let Self { diagram, stack, tail, loop_length, .. } = self;
        let mut left = if step < tail { step.clone() } else { tail + (step - tail) % loop_length };
        // Passes the steps from some words on a level, unless that is too far.
        let mut pass = |height: usize, words: Predicate| -> Result<bool> {
            if left.is_zero() {
                return Ok(false);
            }
            let steps = diagram.count(&stack.expand(diagram, height, words)?)?;
            let fits = steps <= left;
            if fits {
                left -= steps;
            }
            Ok(fits)
        };
        let (top, mut words) = (stack.levels.len(), &stack.top_words[..]);
        while words.len() > 1 {
            let (early, late) = words.split_at(words.len() / 2);
            words = if pass(top, stack.lift(diagram, top, early)?)? { late } else { early };
        }
        let mut word = words[0].clone();
        for (height, level) in stack.levels.iter().enumerate().rev() {
            let Some(first) = diagram.follow(&level.leave, &word)? else { continue };
            if !pass(height, stack.lift(diagram, height, &[word.clone()])?)? {
                continue;
            }
            word = level.cross(first);
            for (doublings, roam) in level.roams.iter().enumerate().rev() {
                let Some(further) = diagram.follow(roam, &word)? else { continue };
                let here = stack.lift(diagram, height + 1, &[word.clone()])?;
                let between = level.spread(&diagram.algebra, here, doublings)?;
                if pass(height, level.join(diagram, &diagram.none().0, &between)?)? {
                    word = further;
                }
            }
        }
        Ok(word)
    }

    /// The first word from the start that is in `set`, with its step.
    pub fn first_in(&self, set: &Set) -> Result<Option<(Natural, Word)>> {
        let (diagram, stack) = (&self.diagram, &self.stack);
        let mut meeting = diagram.and(set, self.words())?;
        if meeting.is_empty() {
            return Ok(None);
        }
        let mut approaches = Vec::new();
        for level in &stack.levels {
            let (approach, above) = self.approach(level, &meeting)?;
            approaches.push(approach);
            meeting = above;
        }
        let meets = |word: &&Word| diagram.contains(&meeting, word);
        let mut word = stack.top_words.iter().find(meets).expect(ON_CYCLE).clone();
        for (level, Approach { inside, outside }) in stack.levels.iter().zip(approaches).rev() {
            if diagram.contains(&inside, &word) {
                continue;
            }
            word = level.cross(diagram.follow(&level.leave, &word)?.expect(ON_CYCLE));
            for (roam, near) in level.roams.iter().zip(&outside).rev() {
                if !diagram.contains(near, &word) {
                    word = diagram.follow(roam, &word)?.expect(ON_CYCLE);
                }
            }
        }
        Ok(self.rank(&word)?.map(|step| (step, word)))
    }

    /// How `level` comes to `goal`, and the words whose step on the next level passes it.
    fn approach(&self, level: &Level, goal: &Set) -> Result<(Approach, Set)> {
        let algebra = &self.diagram.algebra;
        let [inside, mut near] = level.split(&self.diagram, &goal.0)?;
        let mut outside = Vec::new();
        for roam in &level.roams {
            let wider = algebra.or(&near, &algebra.preimage(roam, &near)?)?;
            outside.push(Set(std::mem::replace(&mut near, wider)));
        }
        let above = algebra.or(&inside, &algebra.preimage(&level.leave, &near)?)?;
        Ok((Approach { inside: Set(inside), outside }, Set(above)))
    }

    /// For each bit of a rank, from the lowest, the words whose rank has it.
    ///
    /// It squares the step once for each bit, so it suits short cycles and simple steps.
    pub fn rank_bits(&self) -> Result<Vec<Set>> {
        let (diagram, stack) = (&self.diagram, &self.stack);
        let algebra = &diagram.algebra;
        let step = stack.levels.first().map_or(&stack.top_step, |level| &level.step);
        // Without the step back to the start, nothing is carried past the last word.
        let start = diagram.word(diagram.start());
        let last = Set(algebra.preimage(step, &start.0)?);
        let mut jump = algebra.and(step, &diagram.minus(self.words(), &last)?.0)?;
        let (mut ranked, mut bits) = (start.0, Vec::<Predicate>::new());
        while !jump.is_false() {
            for bit in &mut bits {
                *bit = algebra.or(bit, &algebra.image(&jump, bit)?)?;
            }
            let upper = algebra.image(&jump, &ranked)?;
            ranked = algebra.or(&ranked, &upper)?;
            bits.push(upper);
            jump = algebra.compose(&jump, &jump)?;
        }
        Ok(bits.into_iter().map(Set).collect())
    }
}

/// The words of a level that are in a goal, or lead to it within their excursion.
struct Approach {
    inside: Set,
    /// Those that reach it in less than 1, 2, 4, … steps.
    outside: Vec<Set>,
}
