//! The step back along the cycle, as sets and as a tree.

use std::cmp::Reverse;
use std::collections::VecDeque;

use dat_model::{Dat, DatBuilder, Error, Result, Rule};
use rustc_hash::FxHashMap;

use super::Tower;
use crate::diagram::Set;
use crate::export::{Branch, Link, Nodes};

impl Tower {
    /// For each bit, the words of the cycle that differ in it from the word before.
    pub fn backward_toggles(&self) -> Result<Vec<Set>> {
        let diagram = &self.diagram;
        let after_change = |toggle: &Set| diagram.image(&diagram.and(toggle, self.words())?);
        diagram.toggles()?.iter().map(after_change).collect()
    }

    /// A tree from the same start that steps back along the cycle. It reads in the diagram's order.
    ///
    /// What it does to other words is unspecified. It is an [`Error::No`] if the start never returns.
    pub fn backward_tree(&self) -> Result<Dat> {
        if !self.returns() {
            return Err(Error::no(
                "the first word never returns, so there is no step back from it",
            ));
        }
        let (diagram, start) = (&self.diagram, self.diagram.start());
        let (mut rules, mut sets) = (Vec::new(), Vec::new());
        for (bit, toggle) in self.backward_toggles()?.iter().enumerate() {
            for value in [false, true] {
                let applies = diagram.minus(toggle, &diagram.bit(bit, value))?;
                rules.push(Rule::new(bit, value));
                sets.push(diagram.simplify(&applies, self.words())?);
            }
        }
        sets.push(self.words().clone());
        let Nodes { branches, mut roots } = diagram.export(&sets);
        let cycle = roots.split_off(rules.len());
        let rules = rules.into_iter().zip(roots).filter(|&(_, link)| link != Link::No).collect();
        let plan = self.plan(State { rules, cycle }, &branches)?;

        let mut builder = DatBuilder::new(start.bits(), &diagram.algebra.budget.limits)?;
        let mut deepest_first: Vec<usize> = (0..plan.len()).collect();
        deepest_first.sort_by_key(|&index| Reverse(plan[index].place()));
        let mut ids = vec![None; plan.len()];
        for index in deepest_first {
            ids[index] = match &plan[index] {
                // A cycle of one word changes nothing, but a leaf needs a rule.
                Planned::Leaf(rules) if rules.is_empty() => {
                    Some(builder.leaf([Rule::new(0, start.get(0))])?)
                }
                Planned::Leaf(rules) => Some(builder.leaf(rules.iter().copied())?),
                Planned::Read { place, children } => match children.map(|child| ids[child?]) {
                    [Some(zero), Some(one)] if zero != one => {
                        Some(builder.read(diagram.order()[*place], zero, one)?)
                    }
                    [zero, one] => zero.or(one),
                },
            };
        }
        builder.finish(ids[0].expect("the cycle has a word"), start.clone())
    }

    /// What to do in each state that a word of the cycle can come to. The first is `root`.
    fn plan(&self, root: State, branches: &[Branch]) -> Result<Vec<Planned>> {
        let (budget, order) = (&self.diagram.algebra.budget, &self.diagram.order);
        let place = |link: Link| match link {
            Link::Branch(index) => Some(order.place(branches[index].bit)),
            _ => None,
        };
        let follow = |link: Link, at: usize, value: bool| match link {
            Link::Branch(index) if place(link) == Some(at) => {
                if value {
                    branches[index].one
                } else {
                    branches[index].zero
                }
            }
            _ => link,
        };
        let mut indices = FxHashMap::from_iter([(root.clone(), 0)]);
        let (mut pending, mut plan, mut held) = (VecDeque::from([root]), Vec::new(), 0);
        while let Some(State { rules, mut cycle }) = pending.pop_front() {
            held += 4 * (4 + rules.len() + cycle.len());
            budget.spend((4 + rules.len() + cycle.len()) as u64)?;
            budget.expect_room(held)?;
            let Some(at) = rules.iter().filter_map(|&(_, link)| place(link)).min() else {
                plan.push(Planned::Leaf(rules.into_iter().map(|(rule, _)| rule).collect()));
                continue;
            };
            // A bit that is not read may have either value.
            while let Some(unread) =
                cycle.iter().filter_map(|&link| place(link)).min().filter(|&first| first < at)
            {
                budget.spend(cycle.len() as u64)?;
                let both = cycle
                    .iter()
                    .flat_map(|&link| [false, true].map(|value| follow(link, unread, value)));
                cycle = distinct_but_no(both);
            }
            let children = [false, true].map(|value| {
                let rules = rules.iter().map(|&(rule, link)| (rule, follow(link, at, value)));
                let child = State {
                    rules: rules.filter(|&(_, link)| link != Link::No).collect(),
                    cycle: distinct_but_no(cycle.iter().map(|&link| follow(link, at, value))),
                };
                let next = indices.len();
                (!child.cycle.is_empty()).then(|| {
                    *indices.entry(child).or_insert_with_key(|child| {
                        pending.push_back(child.clone());
                        next
                    })
                })
            });
            plan.push(Planned::Read { place: at, children });
        }
        Ok(plan)
    }
}

/// What is left to decide after some reads.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The rules that may yet apply, and on what that depends.
    rules: Vec<(Rule, Link)>,
    /// The word is on the cycle if it passes one of these.
    cycle: Vec<Link>,
}

enum Planned {
    Leaf(Vec<Rule>),
    /// A child is missing if no word of the cycle goes there.
    Read {
        place: usize,
        children: [Option<usize>; 2],
    },
}

impl Planned {
    fn place(&self) -> usize {
        if let Self::Read { place, .. } = self { *place } else { usize::MAX }
    }
}

fn distinct_but_no(links: impl Iterator<Item = Link>) -> Vec<Link> {
    let mut links: Vec<Link> = links.filter(|&link| link != Link::No).collect();
    links.sort_unstable();
    links.dedup();
    links
}
