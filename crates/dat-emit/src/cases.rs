//! The steps that a testbench checks, with the interpreter's answers.

use std::collections::{BTreeMap, HashSet};

use dat_interpreter::Recorder;
use dat_logic::{Body, Logic, Role};
use dat_model::text::counted;
use dat_model::{Natural, Rank, Result, Word};
use fastrand::Rng;

use crate::coverage::Coverage;
use crate::facts::{Facts, Length};
use crate::request::Request;
use crate::tables::rules_for;

const MAX_WALK: usize = 256;
const MAX_PROBES: usize = 1024;
/// Wide words get fewer cases, so that each list stays within about this many bits.
const MAX_LIST_BITS: usize = 1 << 19;
const MIN_CASES: usize = 2;
/// Words from all over the cycle, and words that may be outside it.
const FAR_WORDS: usize = 32;

/// One step.
pub(crate) struct Case {
    pub(crate) word: Word,
    pub(crate) next: Word,
    pub(crate) reads: usize,
    pub(crate) writes: usize,
    /// Where the word is known to be in the cycle.
    pub(crate) rank: Option<Natural>,
    /// Whether the word is outside the cycle, and so steps to the start.
    pub(crate) recovers: bool,
}

impl Case {
    /// The same step in a counter that stops at `last`.
    fn stopped(mut self, last: &Word, step: &Logic) -> Self {
        if let Body::Tree(tree) = step.body()
            && rules_for(tree, &self.word) == rules_for(tree, last)
        {
            // The accessors compare the word with the last, from bit 0 up.
            self.reads += (&self.word ^ last).ones().next().map_or(last.bits(), |bit| bit + 1);
        }
        if self.word == *last { Self { next: last.clone(), writes: 0, ..self } } else { self }
    }
}

/// A walk from the start, and probes: single steps that the walk missed.
pub(crate) struct Cases {
    pub(crate) walk: Vec<Case>,
    pub(crate) probes: Vec<Case>,
    /// For each function, arguments and their answers. The step's are the walk and the probes.
    pub(crate) answers: BTreeMap<Role, Vec<(Word, Word)>>,
    /// The branches of the stored tree that the steps take, and all that it has.
    branches: Option<(usize, usize)>,
}

impl Cases {
    /// `last` is the word at which the counter stops, if it does.
    pub(crate) fn new(
        request: &Request,
        facts: &Facts,
        functions: &BTreeMap<Role, Logic>,
        length: &Length,
        last: Option<&Word>,
    ) -> Result<Self> {
        let (counter, recovers) = (facts.counter(), request.recover);
        let needs_ranks = request.shadow || request.up_down || request.saturate;
        let length = match length {
            Length::Of(length) if needs_ranks || recovers || functions.len() > 1 => Some(length),
            _ => None,
        };
        let (bits, mut rng) = (counter.bits(), Rng::with_seed(0));
        let room = (MAX_LIST_BITS / bits).max(MIN_CASES);
        let mut recorder = Recorder::new(bits);
        let mut step = |word: Word, rank: Option<Natural>| {
            let mut next = word.clone();
            recorder.step(counter, &mut next);
            let (reads, writes) = (recorder.reads().len(), recorder.rules().len());
            let case = Case { word, next, reads, writes, rank, recovers: false };
            last.into_iter().fold(case, |case, last| case.stopped(last, &functions[&Role::Next]))
        };

        let (mut walk, mut seen, mut word) = (Vec::new(), HashSet::new(), counter.start());
        while walk.len() < MAX_WALK.min(room) && seen.insert(word.clone()) {
            walk.push(step(word, Some(walk.len().into())));
            word = walk[walk.len() - 1].next.clone();
        }
        let mut ranked: Vec<(Natural, Word)> =
            walk.iter().enumerate().map(|(rank, case)| (rank.into(), case.word.clone())).collect();
        let far = length.map(|length| far_words(facts, length, room, &mut rng)).transpose()?;
        let end = length.zip(last).map(|(length, last)| (length - Natural::ONE, last.clone()));
        let far = end.into_iter().chain(far.into_iter().flatten());
        ranked.extend(far.filter(|(_, word)| seen.insert(word.clone())));

        let mut words: Vec<Word> =
            ranked[walk.len()..].iter().map(|(_, word)| word.clone()).collect();
        let mut coverage = facts.spare_tree()?.map(Coverage::new);
        if let Some(coverage) = &mut coverage {
            ranked.iter().for_each(|(_, word)| coverage.take(word));
            words.extend(
                coverage
                    .words_for_the_rest(MAX_PROBES.min(room).saturating_sub(words.len()), &mut rng),
            );
        }
        if coverage.is_none() || length.is_some() {
            let random = std::iter::repeat_with(|| Word::from_fn(bits, |_| rng.bool()));
            let more = counter.last().into_iter().chain(random).take(FAR_WORDS.min(room));
            words.extend(more.filter(|word| seen.insert(word.clone())));
        }

        let (mut probes, mut memberships) = (Vec::new(), Vec::new());
        for (index, word) in words.into_iter().enumerate() {
            let rank = ranked.get(walk.len() + index).map(|(rank, _)| rank.clone());
            facts.limits().check_time()?;
            let is_asked = recovers || functions.contains_key(&Role::Valid);
            let is_member = if is_asked { is_member(facts, &word, length)? } else { None };
            memberships.extend(is_member.map(|is_member| (word.clone(), is_member)));
            match is_member {
                Some(false) if recovers => {
                    probes.push(Case { next: counter.start(), recovers: true, ..step(word, None) })
                }
                None if recovers => {}
                _ => probes.push(step(word, rank)),
            }
        }
        memberships.extend(walk.iter().map(|case| (case.word.clone(), true)));

        let answers = |role: Role, function: &Logic| -> Vec<(Word, Word)> {
            let ranked = ranked.iter().map(|(rank, word)| (rank, word.clone()));
            let steps = walk.iter().chain(&probes);
            match role {
                Role::Next => {
                    Vec::from_iter(steps.map(|case| (case.word.clone(), case.next.clone())))
                }
                Role::Previous => ranked
                    .map(|(_, word)| match facts.successor(&word) {
                        start if last == Some(&word) => (start.clone(), start),
                        next => (next, word),
                    })
                    .collect(),
                Role::Rank => ranked
                    .map(|(rank, word)| (word, Word::from_natural(function.output(), rank)))
                    .collect(),
                Role::Unrank => ranked
                    .map(|(rank, word)| (Word::from_natural(function.inputs()[0], rank), word))
                    .collect(),
                Role::Valid => (memberships.iter())
                    .map(|(word, is_member)| (word.clone(), Word::from_u64(1, (*is_member).into())))
                    .collect(),
            }
        };
        let answers = functions.iter().map(|(&role, logic)| (role, answers(role, logic))).collect();
        let branches = coverage.filter(|_| !recovers).map(|coverage| coverage.counts());
        Ok(Self { walk, probes, answers, branches })
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Case> {
        self.walk.iter().chain(&self.probes)
    }

    /// Lines for a comment.
    pub(crate) fn summary(&self) -> String {
        let (steps, probes) = (counted(self.walk.len(), "step"), self.probes.len());
        let mut text =
            format!("The test checks {steps} from the start word, and {probes} from other words.");
        if let Some((taken, all)) = self.branches {
            text += &format!(
                "\nTogether they take at least {taken} of the {all} branches of the stored tree."
            );
        }
        for (role, cases) in self.answers.iter().filter(|&(&role, _)| role != Role::Next) {
            text +=
                &format!("\nIt checks {} on {}.", role.name(), counted(cases.len(), "argument"));
        }
        text
    }
}

/// The last word, the middle one and some at random, as far as they are quick to find.
fn far_words(
    facts: &Facts,
    length: &Natural,
    room: usize,
    rng: &mut Rng,
) -> Result<Vec<(Natural, Word)>> {
    let bits = facts.counter().bits();
    let random =
        std::iter::repeat_with(|| Word::from_fn(bits, |_| rng.bool()).to_natural() % length);
    let has_formula =
        facts.counter().unrank(&Natural::ZERO).is_some() || facts.listing()?.is_some();
    let count = room.min(if has_formula { FAR_WORDS } else { FAR_WORDS / 8 });
    let mut found = Vec::new();
    for rank in [length - Natural::ONE, length >> 1].into_iter().chain(random).take(count) {
        found.extend(facts.unrank(&rank)?.map(|word| (rank, word)));
    }
    Ok(found)
}

fn is_member(facts: &Facts, word: &Word, length: Option<&Natural>) -> Result<Option<bool>> {
    if length == Some(&(Natural::ONE << word.bits())) {
        return Ok(Some(true));
    }
    match facts.known_rank(word)? {
        Rank::Unknown => facts.ask_tower(|tower| Ok(tower.diagram().contains(tower.words(), word))),
        rank => Ok(Some(rank != Rank::Absent)),
    }
}
