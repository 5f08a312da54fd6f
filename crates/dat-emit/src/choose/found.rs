//! The candidates that any counter has: from its tree, its words or its decision diagrams.

use std::collections::BTreeMap;
use std::ops::Range;

use dat_diagram::{Diagram, Nodes, Set, Tower};
use dat_logic::{Logic, Medium, Role, rank_bits};
use dat_model::{CatchLimit, Dat, Limit, Limits, Result, Word};

use super::cost::cost;
use super::decisions::{Decisions, Output};
use super::form::Form;
use super::mapping::Mapping;
use super::paths;
use crate::facts::{DIAGRAM_WORK, Facts};

/// Up to this width a step is also tried as a table of all words.
pub(super) const MAX_TABULATED_BITS: usize = 12;
/// The most nodes in the diagrams of a function of a long cycle.
const MAX_DECISIONS: usize = 50_000;
/// The widths at which a set of words is tried as a bitmap.
const BITMAP_BITS: Range<usize> = 5..20;
/// Decisions in one search for an order of the bits: many where gates are apt to win, and else few.
const FULL_EFFORT: usize = 1 << 20;
const LIGHT_EFFORT: usize = 1 << 15;
/// The work on the diagrams of a function of a long cycle, once its tower stands.
const FUNCTION_WORK: u64 = 5 * DIAGRAM_WORK;

/// A percentage of the estimated cost. An offer reads best, and tools shrink it more than gates.
const OFFER_WEIGHT: u64 = 60;
/// In hardware, gates must beat a table by more than the estimates are apt to be wrong: a percentage.
const TABLE_WEIGHT: u64 = 90;
/// But a long table that stands for a few gates is not worth reading.
const ROWS_PER_UNIT: u64 = 8;

/// Collects the candidates for one role.
pub(super) struct Finder<'a> {
    role: Role,
    medium: Medium,
    /// The decisions that a search for an order of the bits may make.
    effort: usize,
    limits: &'a Limits,
    /// Each after its weighted cost, in hundredths.
    pub(super) candidates: Vec<(u64, Logic)>,
}

impl<'a> Finder<'a> {
    /// The first candidate is the counter's own `offer`, if it has one.
    pub(super) fn new(
        role: Role,
        medium: Medium,
        offer: Option<Logic>,
        limits: &'a Limits,
    ) -> Self {
        let is_promising = medium == Medium::Hardware && offer.is_none();
        let effort = if is_promising { FULL_EFFORT } else { LIGHT_EFFORT };
        let offer = offer.map(|offer| (OFFER_WEIGHT * cost(&offer, medium), offer));
        Self { role, medium, effort, limits, candidates: Vec::from_iter(offer) }
    }

    pub(super) fn add(&mut self, functions: impl IntoIterator<Item = Logic>) {
        let weighed = |function| (100 * cost(&function, self.medium), function);
        self.candidates.extend(functions.into_iter().map(weighed));
    }

    /// The first of the cheapest, so that ties go to what reads best.
    pub(super) fn cheapest(self) -> Logic {
        self.candidates.into_iter().min_by_key(|(cost, _)| *cost).expect("a candidate").1
    }

    pub(super) fn steps_of(&mut self, tree: &Dat) -> Result<()> {
        let bits = tree.bits();
        if bits <= MAX_TABULATED_BITS {
            let words = (0..1 << bits).map(|word| Word::from_u64(bits, word));
            let rows = words.map(|word| (word.clone(), tree.successor(&word))).collect();
            self.rows(&Mapping { role: Role::Next, rows, otherwise: None })?;
        } else if let Some(Some(diagram)) =
            Diagram::within(tree, self.limits, DIAGRAM_WORK / 4).unless_too_large()?
            && let Some(toggles) = diagram.toggles().unless_too_large()?
        {
            self.diagrams(&diagram.export(&toggles), bits).unless_too_large()?;
        }
        for is_toggle in [true, false] {
            self.add(paths::projections(tree, is_toggle, self.medium, self.limits)?);
        }
        let (name, about) = Form::Tree.label(Role::Next, bits);
        match self.medium {
            Medium::Hardware => self.add([paths::netlist(tree, self.limits)?]),
            // Rust has one bit as a `bool`, which only gates work on.
            Medium::Software => self.add((bits > 1).then(|| Logic::tree(&name, &about, tree))),
        }
        Ok(())
    }

    /// For [`Role::Next`] that is the step which sends all other words to the start.
    pub(super) fn listed(&mut self, words: &[Word]) -> Result<()> {
        if (self.role, self.medium) == (Role::Valid, Medium::Software)
            && BITMAP_BITS.contains(&words[0].bits())
        {
            self.add([bitmap(words)]);
        }
        let width = rank_bits(&words.len().into());
        let (rank, flag) =
            (|step| Word::from_u64(width, step as u64), |value| Word::from_u64(1, value));
        let row = |(step, word): (usize, &Word)| {
            let (word, next) = (word.clone(), || words[(step + 1) % words.len()].clone());
            match self.role {
                Role::Next => (word, next()),
                Role::Previous => (next(), word),
                Role::Rank => (word, rank(step)),
                Role::Unrank => (rank(step), word),
                Role::Valid => (word, flag(1)),
            }
        };
        let otherwise = match self.role {
            Role::Next => Some(words[0].clone()),
            Role::Valid => Some(flag(0)),
            _ => None,
        };
        let rows = words.iter().enumerate().map(row).collect();
        self.rows(&Mapping { role: self.role, rows, otherwise })
    }

    fn rows(&mut self, rows: &Mapping) -> Result<()> {
        if rows.bits() > 1 {
            let function = rows.table();
            let gates = (self.medium == Medium::Hardware).then(|| rows.as_tabulated()).flatten();
            let mut cost = cost(gates.as_ref().unwrap_or(&function), self.medium);
            if self.medium == Medium::Hardware {
                cost = cost * TABLE_WEIGHT / 100 + rows.rows.len() as u64 / ROWS_PER_UNIT;
            }
            self.candidates.push((100 * cost, function));
        }
        self.add(rows.gates(self.medium, self.effort, self.limits)?);
        Ok(())
    }

    /// For a cycle that is too long to list.
    pub(super) fn solved(&mut self, facts: &Facts) -> Result<()> {
        let tower = facts.analysis.tower()?;
        let bits = match self.role {
            Role::Unrank => rank_bits(&tower.word_count()),
            _ => facts.counter().bits(),
        };
        // Not through `Analysis::solve`, under which a small `max_work` would refuse what a release has written.
        let nodes = tower.diagram().attempt(FUNCTION_WORK, || answer_bits(tower, self.role))?;
        let (what, max) = ("units of work on decision diagrams", FUNCTION_WORK);
        self.diagrams(&nodes.ok_or(Limit::Other { what, max })?, bits)
    }

    /// From a diagram for each bit of the answer, over an argument of `bits` bits.
    fn diagrams(&mut self, nodes: &Nodes, bits: usize) -> Result<()> {
        let (decisions, edges) = Decisions::of_sets(nodes);
        if decisions.len() > MAX_DECISIONS {
            let (what, max) = ("decisions in a function", MAX_DECISIONS as u64);
            return Err(Limit::Other { what, max }.into());
        }
        let outputs = Output::all(edges, self.role.is_step());
        self.add([decisions.function(self.role, bits, &outputs, self.medium)]);
        Ok(())
    }
}

/// The diagram of each bit of the answer, or for a step, of each bit's change.
fn answer_bits(tower: &Tower, role: Role) -> Result<Nodes> {
    let diagram = tower.diagram();
    let on_cycle = |sets: Vec<Set>| -> Result<Vec<Set>> {
        sets.iter().map(|set| diagram.simplify(set, tower.words())).collect()
    };
    Ok(diagram.export(&match role {
        Role::Next => unreachable!("the step needs no cycle"),
        Role::Previous => on_cycle(tower.backward_toggles()?)?,
        Role::Rank => on_cycle(tower.rank_bits()?)?,
        Role::Unrank => return tower.unrank_bits(),
        Role::Valid => vec![tower.words().clone()],
    }))
}

/// Whether a word is among `words`, with one bit of a table for each.
fn bitmap(words: &[Word]) -> Logic {
    let (bits, mut bytes) = (words[0].bits(), BTreeMap::new());
    for word in words.iter().map(|word| word.limbs()[0]) {
        *bytes.entry(word / 8).or_insert(0) |= 1 << (word % 8);
    }
    let row = |(index, byte)| (Word::from_u64(bits - 3, index), Word::from_u64(8, byte));
    let about = "For eight words in a row, a bit for each that is in the cycle.";
    let table = Logic::table(
        &format!("bitmap{bits}"),
        about,
        bytes.into_iter().map(row).collect(),
        Word::zeros(8),
    );
    let about = "Whether a word is in the cycle, from a bitmap.";
    Logic::new(format!("bitmap_valid{bits}"), about, [bits], |[word]| {
        let byte = word.split(3).1.through(&table).named("flags");
        (0..3)
            .rfold(byte, |flags, digit| word.bit(digit).select(flags >> (1 << digit), flags))
            .bit(0)
    })
}
