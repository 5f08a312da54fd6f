//! What the values of a column say about it, and about its neighbours.

use dat_model::Word;
use rustc_hash::{FxHashMap, FxHashSet};

use super::candidate::{Candidate, small, steps};
use crate::names::Role;
use crate::order::are_steps;

impl Candidate {
    /// Whether values repeat so often that this is a weight, a flag or the bit that changed.
    pub(super) fn recurs(&self) -> bool {
        self.values.len() > 2 && 4 * self.distinct <= 3 * (self.values.len() - 1)
    }

    /// The width of the largest value.
    pub(super) fn bits(&self) -> usize {
        self.values.iter().flatten().map(Word::bits).max().unwrap_or(0)
    }

    /// Whether each bit is the parity of the others, in too many words for chance. Words of one
    /// weight, as in a one-hot code, are so by nature.
    pub(super) fn has_parity(&self) -> bool {
        let weights: FxHashSet<u64> = self.values.iter().flatten().map(ones).collect();
        let parities: FxHashSet<u64> = weights.iter().map(|weight| weight % 2).collect();
        let enough = if self.columns.len() == 3 { 4 } else { 6 };
        weights.len() > 1 && parities.len() == 1 && self.distinct >= enough
    }

    /// Whether it only says how many ones each of the `words` has.
    pub(super) fn is_weight_of(&self, words: &Self) -> bool {
        let weighs = |(own, word): (_, &Option<Word>)| {
            word.as_ref().is_some_and(|word| small(own) == Some(ones(word)))
        };
        !self.is_binary
            && self.values.len() > 3
            && self.values.iter().zip(&words.values).all(weighs)
            && self.values != words.values
    }

    /// Whether a value is less than the one before it.
    pub(super) fn falls(&self) -> bool {
        steps(&self.values).any(|(from, to)| to < from)
    }

    /// Whether values repeat only as held samples and as laps.
    pub(super) fn is_recording(&self) -> bool {
        let mut words: Vec<&Word> = self.values.iter().flatten().collect();
        words.dedup();
        let lap = words.iter().collect::<FxHashSet<_>>().len();
        lap > 3 && words.iter().zip(&words[lap..]).all(|(a, b)| a == b)
    }

    /// Whether this is a decimal scale that only rises, such as an angle or an altitude.
    pub(super) fn is_scale(&self) -> bool {
        let strides: FxHashSet<u64> =
            steps(&self.values).map(|(from, to)| to.wrapping_sub(from)).collect();
        !self.is_binary
            && self.values.len() > 3
            && steps(&self.values).all(|(from, to)| from < to)
            && strides.len() <= 3
            && !strides.contains(&1)
    }

    /// Whether its values need no more bits than `other` has or is written in.
    pub(super) fn is_within(&self, other: &Self) -> bool {
        self.bits() <= other.bits().max(other.digits)
    }

    /// Whether this may be taken for the code, when nothing else among `all` could.
    pub(super) fn could_be_code(&self, all: &[Self]) -> bool {
        // One bit is a code of two words, and more likely a flag beside a count that is the code.
        let is_flag = self.distinct <= 2 && self.values.len() > 2 && !self.is_binary;
        let is_beside_count =
            all.iter().any(|other| other.role != Role::Index && other.distinct > 2);
        match self.role {
            Role::Code => true,
            // A number that never changes is part of a date, an address or the like.
            Role::Unknown if self.distinct == 1 && self.values.len() > 2 => false,
            Role::Unknown => {
                self.is_binary
                    || self.is_pointer
                    || self.counts && self.has_prefix
                    || !(self.counts || self.is_scale() || is_flag && is_beside_count)
            }
            _ => false,
        }
    }

    /// Whether most of its values are among those of `states`, as next states are.
    pub(super) fn leads_among(&self, states: &Self) -> bool {
        let known: FxHashSet<_> = states.values.iter().collect();
        let found = self.values.iter().filter(|value| known.contains(value)).count();
        4 * found >= 3 * self.values.len() && self.values != states.values
    }

    /// Whether it plainly gives the state after each of `states`. Read downwards, that is another
    /// sequence. They are `named` if the file calls them states, or has them as keys.
    pub(super) fn is_next_state_of(&self, states: &Self, named: bool) -> bool {
        let changes = states.values.iter().zip(&self.values);
        let changes = changes.filter_map(|(from, to)| Some(small(from)? ^ small(to)?));
        let (near, all) =
            (changes.filter(|bits| bits.is_power_of_two()).count(), self.values.len());
        all > 3
            && self.values != states.values
            && (states.counts && near == all
                || self.is_next && self.leads_among(states)
                || (named || !states.counts || 4 * near >= 3 * all) && self.goes_round(states))
    }

    /// Whether, as the next states of `states`, it leads through nearly all of them. Many a code
    /// beside its count does so by chance.
    pub(super) fn goes_round(&self, states: &Self) -> bool {
        let is_spelled_alike = self.is_binary && states.is_binary && !states.is_plain_binary;
        if self.values.len() <= 3 || !is_spelled_alike || self.role == Role::Code {
            return false;
        }
        let next: FxHashMap<_, _> = states.values.iter().zip(&self.values).collect();
        let from = &self.values[1];
        let path = std::iter::successors(Some(from), |state| next.get(state).copied());
        let lap = path.skip(1).take(next.len()).position(|state| state == from);
        lap.is_some_and(|last| last + 1 >= 4.max(next.len().saturating_sub(2)))
    }

    /// Whether it could be the steps of a decode table.
    pub(super) fn has_steps(&self) -> bool {
        are_steps(&self.values.iter().map(small).collect::<Vec<_>>())
    }

    /// The first sampled row at which an index does not go up by one. The last may start again.
    pub(super) fn first_gap(&self) -> Option<usize> {
        let values = &self.values
            [..self.values.len() - usize::from(self.values.first() == self.values.last())];
        let is_gap = |pair| steps(pair).any(|(from, to)| to != from.wrapping_add(1));
        let is_shuffled = self.role == Role::Index && steps(values).any(|(from, to)| to < from);
        let gap = values.windows(2).position(is_gap)? + 1;
        ((self.counts || is_shuffled) && !self.recurs()).then_some(gap)
    }
}

fn ones(word: &Word) -> u64 {
    word.ones().count() as u64
}
