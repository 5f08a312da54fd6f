//! The candidates that any counter has: from its tree, its words or its decision diagrams.

use std::collections::BTreeMap;
use std::ops::Range;

use dat_diagram::{Diagram, Nodes, Set};
use dat_logic::{Logic, Medium, Role, rank_bits};
use dat_model::{CatchLimit, Dat, Limit, Limits, Result, Word};

use super::cost::cost;
use super::decisions::{Decisions, Output};
use super::mapping::Mapping;
use super::paths;
use crate::facts::{DIAGRAM_WORK, Facts};

/// Up to this width a step is also tried as a table of all words.
pub(super) const MAX_TABULATED_BITS: usize = 12;
/// The most nodes in the diagrams of a function of a long cycle.
const MAX_DECISIONS: usize = 50_000;
/// The widths at which a set of words is tried as a bitmap.
const BITMAP_BITS: Range<usize> = 5..20;
/// In hardware, gates must beat a table by more than the estimates are apt to be wrong: a percentage.
const TABLE_WEIGHT: u64 = 90;
/// But a long table that stands for a few gates is not worth reading.
const ROWS_PER_UNIT: u64 = 8;

pub(super) struct Candidate {
    pub(super) function: Logic,
    pub(super) cost: u64,
}

/// Collects the candidates for one role.
pub(super) struct Finder<'a> {
    pub(super) role: Role,
    pub(super) medium: Medium,
    /// The decisions that a search for an order of the bits may make.
    pub(super) effort: usize,
    pub(super) limits: &'a Limits,
    pub(super) candidates: Vec<Candidate>,
}

impl Finder<'_> {
    pub(super) fn add(&mut self, function: Logic) {
        self.candidates.push(Candidate { cost: cost(&function, self.medium), function });
    }

    /// A function's name and comment.
    fn label(&self, form: &str, bits: usize) -> (String, String) {
        let what = match self.role {
            Role::Next => "The next word",
            Role::Previous => "The word before",
            Role::Rank => "The step of a word",
            Role::Unrank => "The word at a step",
            Role::Valid => "Whether a word is in the cycle",
        };
        let how = match form {
            "table" => "from a table",
            "tree" => "by the branches of the tree",
            _ => "from a decision diagram for each bit",
        };
        (format!("{form}_{}{bits}", self.role.name()), format!("{what}, {how}."))
    }

    pub(super) fn steps_of(&mut self, tree: &Dat) -> Result<()> {
        let bits = tree.bits();
        if bits <= MAX_TABULATED_BITS {
            let words = (0..1 << bits).map(|word| Word::from_u64(bits, word));
            let rows = words.map(|word| (word.clone(), tree.successor(&word))).collect();
            self.rows(&Mapping { rows, otherwise: None })?;
        } else if let Some(Some(diagram)) =
            Diagram::within(tree, self.limits, DIAGRAM_WORK / 4).unless_too_large()?
            && let Some(toggles) = diagram.toggles().unless_too_large()?
        {
            self.diagrams(&diagram.export(&toggles), bits).unless_too_large()?;
        }
        let (name, about) = self.label("gates", bits);
        for is_toggle in [true, false] {
            let found =
                paths::projections(tree, (&name, &about), is_toggle, self.medium, self.limits)?;
            found.into_iter().for_each(|function| self.add(function));
        }
        let (name, about) = self.label("tree", bits);
        match self.medium {
            Medium::Hardware => self.add(paths::netlist(tree, (&name, &about), self.limits)?),
            // Rust has one bit as a `bool`, which only gates work on.
            Medium::Software if bits == 1 => {}
            Medium::Software => self.add(Logic::tree(&name, &about, tree)),
        }
        Ok(())
    }

    /// For [`Role::Next`] that is the step which sends all other words to the start.
    pub(super) fn listed(&mut self, words: &[Word]) -> Result<()> {
        if (self.role, self.medium) == (Role::Valid, Medium::Software)
            && BITMAP_BITS.contains(&words[0].bits())
        {
            self.add(bitmap(words));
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
        self.rows(&Mapping { rows: words.iter().enumerate().map(row).collect(), otherwise })
    }

    fn rows(&mut self, rows: &Mapping) -> Result<()> {
        let bits = rows.rows[0].0.bits();
        if bits > 1 {
            let (name, about) = self.label("table", bits);
            let function = rows.table((&name, &about));
            let gates = (self.medium == Medium::Hardware).then(|| rows.as_tabulated()).flatten();
            let mut cost = cost(gates.as_ref().unwrap_or(&function), self.medium);
            if self.medium == Medium::Hardware {
                cost = cost * TABLE_WEIGHT / 100 + rows.rows.len() as u64 / ROWS_PER_UNIT;
            }
            self.candidates.push(Candidate { function, cost });
        }
        let (name, about) = self.label("gates", bits);
        let found =
            rows.gates((&name, &about), self.is_step(), self.medium, self.effort, self.limits)?;
        found.into_iter().for_each(|function| self.add(function));
        Ok(())
    }

    fn is_step(&self) -> bool {
        matches!(self.role, Role::Next | Role::Previous)
    }

    /// For a cycle that is too long to list.
    pub(super) fn solved(&mut self, facts: &Facts) -> Result<()> {
        let tower = facts.tower()?;
        let (diagram, bits) = (tower.diagram(), facts.counter().bits());
        let on_cycle = |sets: Vec<Set>| -> Result<Vec<Set>> {
            sets.iter().map(|set| diagram.simplify(set, tower.words())).collect()
        };
        diagram.allow(5 * DIAGRAM_WORK);
        let sets = match self.role {
            Role::Next => unreachable!("the step needs no cycle"),
            Role::Valid => vec![tower.words().clone()],
            Role::Previous => on_cycle(tower.backward_toggles()?)?,
            Role::Rank => on_cycle(tower.rank_bits()?)?,
            Role::Unrank => {
                return self.diagrams(&tower.unrank_bits()?, rank_bits(&tower.word_count()));
            }
        };
        self.diagrams(&diagram.export(&sets), bits)
    }

    /// From a diagram for each bit of the answer, over an argument of `bits` bits.
    fn diagrams(&mut self, nodes: &Nodes, bits: usize) -> Result<()> {
        let (decisions, edges) = Decisions::of_sets(nodes);
        if decisions.len() > MAX_DECISIONS {
            let (what, max) = ("decisions in a function", MAX_DECISIONS as u64);
            return Err(Limit::Other { what, max }.into());
        }
        let (name, about) = self.label("gates", bits);
        let outputs = Output::all(edges, self.is_step());
        self.add(decisions.function((&name, &about), bits, &outputs, self.medium));
        Ok(())
    }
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
