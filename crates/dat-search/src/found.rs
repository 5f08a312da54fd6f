//! A code that a search gave, checked by the interpreter and by `check`.

use std::collections::{HashSet, VecDeque};

use dat_interpreter::{Stepper, Tally};
use dat_model::{Dat, Fraction, Natural, Result, Word};

use crate::code::Code;
use crate::cube::neighbours;
use crate::fit::Fit;
use crate::problem::Bounds;
use crate::task::Task;
use crate::{Goal, Question};

/// A tree that the interpreter has stepped through its whole code and found within the bounds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Found {
    /// The tree. No other within the bounds reads less on the same sequence of words, unless it
    /// also has to close a path or to recover.
    ///
    /// The tree of a [path](Question::path) takes the last word back to the first if no reads are
    /// bounded or counted, whatever that writes. Otherwise the last word may go anywhere.
    pub tree: Dat,
    /// The number of words in its cycle or path.
    pub length: usize,
    /// The reads of all steps together.
    pub total_reads: usize,
    /// For [`both`](crate::Problem::both), a tree within the same bounds that was seen to undo each step.
    pub backward: Option<Dat>,
    /// The words, from the start.
    pub words: Vec<Word>,
    /// The most reads in a step.
    pub worst_reads: usize,
    /// The most writes in a step.
    pub worst_writes: usize,
    /// A path has one step fewer than words.
    steps: usize,
}

impl Found {
    /// The exact mean reads in a step.
    pub fn average_reads(&self) -> Fraction {
        Fraction::from_parts(self.total_reads.into(), Natural::from(self.steps.max(1)))
    }

    /// The cheapest tree for `code`. Panics if that fails a check, which no input can cause.
    pub(crate) fn new(question: &Question, task: &Task, code: &Code) -> Result<Self> {
        let (bounds, width) = (&task.bounds, question.problem.bits);
        let (length, steps) = (code.words.len(), code.steps(bounds.path));
        let mut fit = Fit::new(bounds, &steps).with_strays(&code.strays);
        if task.recovers && code.strays.is_empty() {
            fit = fit.with_strays(&shortest_ways_back(bounds, &code.words));
        }
        if bounds.path && !task.has_tree() && task.goal != Some(Goal::LeastHeight) {
            fit = fit.with_wrap(code.words[length - 1], code.words[0]);
        }
        let words: Vec<Word> =
            code.words.iter().map(|&w| Word::from_u64(width, w as u64)).collect();
        let tree = fit.tree(&words[0])?;
        let holds = (bounds.shortest..=bounds.longest).contains(&length)
            && (!task.recovers || recovers(&tree))
            && task.demands.are_met_by(bounds.bits, &code.words)?;
        let costs = verify(&tree, bounds, &words)
            .filter(|costs| {
                holds && task.total_reads.is_none_or(|most| costs.reads <= most as u128)
            })
            .unwrap_or_else(|| panic!("the tree found is not one for {question}"));

        let mut met = question.clone();
        if met.min_length.take().is_some() || met.goal == Some(Goal::GreatestLength) {
            met.problem.length = Some(length as u64);
        }
        let backward = bounds.both.then(|| backward_tree(bounds, &steps, &words)).transpose()?;
        Ok(Self {
            tree: tree.with_name(Some(met.to_string())),
            length,
            total_reads: costs.reads as usize,
            backward: backward
                .map(|tree| tree.with_name(Some(format!("{met}: the backward step")))),
            words,
            worst_reads: costs.worst_reads,
            worst_writes: costs.worst_writes,
            steps: steps.len(),
        })
    }
}

/// A cycle runs back from its first word, and a path from its last.
fn backward_tree(bounds: &Bounds, steps: &[(usize, usize)], words: &[Word]) -> Result<Dat> {
    let mut words: Vec<Word> = words.iter().rev().cloned().collect();
    words.rotate_right(usize::from(!bounds.path));
    let tree = Fit::backwards(bounds, steps).tree(&words[0])?;
    assert!(verify(&tree, bounds, &words).is_some(), "the backward tree does not undo the steps");
    Ok(tree)
}

/// What the steps cost, if `tree` takes them through the distinct `words` within `bounds`.
fn verify(tree: &Dat, bounds: &Bounds, words: &[Word]) -> Option<Tally> {
    let (mut costs, later) = (Tally::default(), words[1..].iter());
    for (next, step) in later.chain((!bounds.path).then_some(&words[0])).zip(Stepper::new(tree)) {
        if step.next != *next {
            return None;
        }
        costs.count_step(step.reads.len(), step.writes.len());
    }
    let writes = if bounds.path { costs.worst_writes } else { tree.max_rules() };
    let is_distinct = words.iter().collect::<HashSet<_>>().len() == words.len();
    let is_bounded = tree.height() <= bounds.reads && writes <= bounds.writes;
    (*tree.start() == words[0] && is_distinct && is_bounded).then_some(costs)
}

/// Whether every word reaches the start.
fn recovers(tree: &Dat) -> bool {
    let (bits, words) = (tree.bits(), 1usize << tree.bits());
    let value = |word: &Word| word.limbs()[0] as usize;
    let next: Vec<usize> =
        (0..words).map(|word| value(&tree.successor(&Word::from_u64(bits, word as u64)))).collect();
    let orbit = |word| std::iter::successors(Some(word), |&word: &usize| Some(next[word]));
    (0..words).all(|word| orbit(word).take(words).any(|word| word == value(tree.start())))
}

/// For each word off `cycle`, a step of one bit that takes it nearer.
fn shortest_ways_back(bounds: &Bounds, cycle: &[usize]) -> Vec<(usize, usize)> {
    let mut seen: HashSet<usize> = cycle.iter().copied().collect();
    let (mut queue, mut steps) = (VecDeque::from(cycle.to_vec()), Vec::new());
    while let Some(near) = queue.pop_front() {
        for far in neighbours(near, bounds.bits).filter(|&far| seen.insert(far)) {
            steps.push((far, near));
            queue.push_back(far);
        }
    }
    steps
}

#[cfg(test)]
mod tests {
    use dat_testkit::lists::words_of;
    use dat_testkit::tree_of_cycle;

    use super::*;
    use crate::Problem;

    #[test]
    fn verification_refuses_each_kind_of_wrong_tree() {
        let binary = tree_of_cycle(2, &[0, 1, 2, 3]);
        let total = |reads, writes, path, words: &[u64]| {
            let bounds = Problem::new(2, reads, writes).bounds(None, false).unwrap();
            let words = words_of(2, words.iter().copied());
            verify(&binary, &Bounds { path, ..bounds }, &words).map(|costs| costs.reads)
        };
        assert_eq!(total(2, 2, false, &[0, 1, 2, 3]), Some(8));
        assert_eq!(total(1, 2, false, &[0, 1, 2, 3]), None);
        assert_eq!(total(2, 1, false, &[0, 1, 2, 3]), None);
        assert_eq!(total(2, 2, false, &[0, 1, 3, 2]), None);
        assert_eq!(total(2, 2, false, &[0, 1, 2]), None);
        assert_eq!(total(2, 2, true, &[0, 1, 2]), Some(4));
        assert_eq!(total(2, 2, true, &[0, 1, 2, 3, 0]), None);
        assert_eq!(total(2, 2, true, &[1]), None);
    }

    #[test]
    fn a_trapped_word_is_noticed() {
        let bounds = Problem::new(2, 2, 1).bounds(None, false).unwrap();
        let tree = |strays: &[(usize, usize)]| {
            Fit::new(&bounds, &[(0, 1), (1, 0)]).with_strays(strays).tree(&Word::zeros(2)).unwrap()
        };
        assert!(recovers(&tree(&[(2, 3), (3, 1)])));
        assert!(!recovers(&tree(&[(2, 3), (3, 2)])));
    }
}
