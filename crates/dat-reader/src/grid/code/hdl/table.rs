//! A `case` that is a table, with all that is connected to it.

use dat_model::Natural;
use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{Assignment, Case, Guard, Process, bare, names};
use super::wiring::{Checked, Path, Wiring, require, set_by};
use crate::grid::code::arms::{Arm, fill};
use crate::grid::code::language::Language;
use crate::grid::code::statements::{Form, Statements};
use crate::grid::code::tokens::is_name;
use crate::keywords::is_among;
use crate::literal::{is_default, is_digits};

/// No table sets more signals.
const MAX_TARGETS: usize = 1 << 10;

pub(super) struct CaseTable<'a> {
    pub(super) statements: Statements<'a>,
    pub(super) path: Path<'a>,
    /// Whether a register feeds its words back, so that it is a state machine.
    pub(super) has_state: bool,
}

/// What a `case` gives one target.
struct Column<'a> {
    name: &'a str,
    /// The values in each arm. An arm that leaves the state as it is has none.
    cells: Vec<Vec<&'a str>>,
    /// Whether it is the next state.
    is_next: bool,
}

impl<'a> Wiring<'_, 'a> {
    pub(super) fn table(&self, case: &Case<'a>) -> Checked<'a, CaseTable<'a>> {
        let mut path = Path::default();
        self.expect_controls(&case.guards, true, &mut path)?;
        let mut labels: Vec<&[&str]> = case.arms.iter().map(|(labels, _)| &labels[..]).collect();
        let numbers = self.labels(case)?;
        // What is set before the case stands in for a default arm.
        let implied = [&case.text[..0]];
        if !labels.iter().any(|labels| labels.iter().any(|label| is_default(label))) {
            labels.push(&implied);
        }
        let own = case.arms.first().ok_or(case.text)?.1.start..case.arms[case.arms.len() - 1].1.end;
        let mut targets: Vec<&Assignment<'a>> = Vec::new();
        for one in &self.all[own.clone()] {
            if let Some(Guard::Edge(inner) | Guard::Level(inner, _) | Guard::Other(inner)) =
                one.guards.get(case.guards.len() + 1)
            {
                return Err(inner);
            } else if !targets.iter().any(|known| known.target == one.target) {
                let signals = set_by(&one.target);
                let is_whole = |one: &Assignment<'_>| matches!(one.target[..], [_] | ["{", ..]);
                let overlaps = |known: &&Assignment<'_>| {
                    (is_whole(known) || is_whole(one))
                        && set_by(&known.target)
                            .iter()
                            .any(|name| signals.iter().any(|own| self.is_same(&[own], name)))
                };
                let is_fixed = names(&one.target)
                    .all(|name| signals.contains(&name) || is_among(name, "downto to"));
                require(targets.len() <= MAX_TARGETS && is_fixed, one.place)?;
                require(!targets.iter().any(overlaps), one.place)?;
                targets.push(one);
            }
        }
        path.claimed.extend(own);
        let columns = targets.iter().map(|first| self.column(case, first, &labels, &mut path));
        let mut columns = columns.collect::<Checked<'a, Vec<_>>>()?;
        let has_state = columns.iter().any(|column| column.is_next);
        if has_state {
            // Beside a next state, a flag is no rival for the code.
            let is_rival =
                |column: &&Column<'_>| !column.is_next && self.width(column.name) != Some(1);
            columns.iter().find(is_rival).map_or(Ok(()), |rival| Err(rival.name))?;
            columns.retain(|column| column.is_next);
        } else {
            self.expect_selector(case)?;
        }
        let mut statements = Statements::new(self.code, Form::Arms, case.what, case.text);
        let arms: Vec<Arm<'a>> = self.arms(&labels, &columns)?;
        fill(self.code, &mut statements, &arms).ok_or(case.text)?;
        let selector = names(&case.selector).next().unwrap_or("case");
        statements.names.insert(0, selector);
        statements.aliases = path.signals.iter().copied().chain([selector]).collect();
        statements.stated.radix = (self.code.language == Language::Verilog).then_some(10);
        let largest = numbers.iter().max().ok_or(case.text)?;
        require(bare(&case.selector).len() != 1 || self.reaches(selector, largest), case.text)?;
        if has_state {
            statements.stated.width = self.width(selector).map(|width| width as usize);
            if let Some(start) = self.start(&path, &numbers)? {
                self.begin_at(&start, &mut statements.rows).ok_or(case.text)?;
            }
        } else {
            let values = statements.rows.iter().flat_map(|row| &row[1..]);
            self.start(&path, &Vec::from_iter(values.filter_map(|value| self.number(value))))?;
        }
        Ok(CaseTable { statements, path, has_state })
    }

    /// The numbers in the labels. Fails on one that comes twice or is no number, as a pattern is.
    fn labels(&self, case: &Case<'a>) -> Checked<'a, Vec<Natural>> {
        let mut seen = FxHashSet::default();
        let labels =
            case.arms.iter().flat_map(|(labels, _)| labels).filter(|label| !is_default(label));
        let mut is_new = |number: &Natural| seen.insert(number.clone());
        labels.map(|&label| self.number(label).filter(&mut is_new).ok_or(label)).collect()
    }

    /// Fails unless the selector is made of inputs, which nothing else around the `case` tests.
    fn expect_selector(&self, case: &Case<'a>) -> Checked<'a> {
        let marks = if self.code.language == Language::Vhdl { "& downto to" } else { "{ } , :" };
        for (at, token) in bare(&case.selector).into_iter().enumerate() {
            if !is_among(token, marks) && (at == 0 || !is_digits(token)) {
                self.expect_input(token)?;
            }
            for guard in &case.guards {
                if let Guard::Level(signal, _) = *guard {
                    require(!self.is_same(&[signal], token), token)?;
                }
            }
        }
        Ok(())
    }

    /// What each arm gives the target of the assignment `first`.
    fn column(
        &self,
        case: &Case<'a>,
        first: &Assignment<'a>,
        labels: &[&[&'a str]],
        path: &mut Path<'a>,
    ) -> Checked<'a, Column<'a>> {
        let own = case.arms[0].1.start..case.arms[case.arms.len() - 1].1.end;
        let (signals, mut preset) = (set_by(&first.target), None);
        for signal in &signals {
            preset = preset.or(self.claim_others(signal, own.clone(), &case.guards, path)?);
        }
        let selector = match bare(&case.selector)[..] {
            [only] if is_name(only) => only,
            _ => "",
        };
        let steps_itself = self.is_same(&first.target, selector);
        let mut cells = Vec::new();
        for (at, labels) in labels.iter().enumerate() {
            let arm = case.arms.get(at).map_or(&[][..], |(_, range)| &self.all[range.clone()]);
            let setter = arm.iter().rfind(|one| one.target == first.target).or(preset);
            cells.push(match setter {
                Some(one) if self.is_same(&one.value, selector) => Vec::new(),
                Some(one) if first.target.len() > 1 && one.target.len() == 1 => {
                    return Err(one.place);
                }
                Some(one) => self.constants(&one.value).ok_or(one.place)?,
                None if steps_itself || labels.iter().all(|label| is_default(label)) => Vec::new(),
                None => return Err(labels[0]),
            });
        }
        let numbers = cells.iter().flatten().filter_map(|value| self.number(value));
        let largest = numbers.max().unwrap_or_default();
        let mut is_next = false;
        if let [head] = first.target[..] {
            require(self.fits(head, &largest), case.text)?;
            let is_function = self.outline.functions.iter().any(|name| self.is_same(&[name], head));
            let (known, rows) =
                (path.signals.len(), is_function.then_some(case.arms.len().max(2) - 1));
            self.follow(head, (rows, &largest), Some(selector), path);
            is_next = path.signals[known..].iter().any(|signal| self.is_same(&[signal], selector));
        } else {
            path.signals.extend(signals);
        }
        if is_next {
            // The loop has one register: the case is clocked, or else the copy of its word is.
            let mut copies = self.drivers(selector).iter().map(|&at| &self.all[at]);
            let is_register = |copy: &Assignment<'_>| {
                copy.is_clocked() && self.is_same(&copy.value, first.target[0])
            };
            let has_register = match first.process {
                Process::Lone(_) if steps_itself && self.outline.unit.is_none() => true,
                _ if steps_itself => first.is_clocked(),
                _ => !first.is_clocked() && copies.any(is_register),
            };
            require(has_register && cells.iter().all(|cell| cell.len() <= 1), case.text)?;
            require(self.width(selector) != Some(0), case.text)?;
        }
        Ok(Column { name: self.code.source.whole(&first.target), cells, is_next })
    }

    /// The constant that `value` is, or those that it joins.
    fn constants(&self, value: &[&'a str]) -> Option<Vec<&'a str>> {
        let is_plain = value
            .iter()
            .all(|token| is_among(token, "{ } ( ) ,") || self.constant(token).is_some());
        Some(self.code.values(value)).filter(|all| {
            is_plain && !all.is_empty() && all.iter().all(|one| self.constant(one).is_some())
        })
    }

    /// An arm for each label, with what the `columns` give it.
    fn arms(&self, labels: &[&[&'a str]], columns: &[Column<'a>]) -> Checked<'a, Vec<Arm<'a>>> {
        // VHDL's zeros of any width are spelled as a word of the table, if one is zero.
        let zero = |Column { cells, is_next, .. }: &Column<'a>| {
            let states = labels.iter().copied().flatten().filter(|_| *is_next);
            let mut words =
                cells.iter().flatten().chain(states).map(|word| self.code.resolved(word));
            words.find(|word| word.starts_with('"') && self.number(word) == Some(Natural::ZERO))
        };
        let mut arms = Vec::new();
        for (at, own_labels) in labels.iter().enumerate() {
            for &label in *own_labels {
                let mut arm = Arm { keys: vec![label], ..Arm::default() };
                for column in columns {
                    let values = match column.cells[at][..] {
                        [] if is_default(label) => Vec::new(),
                        [] if column.is_next => vec![self.code.resolved(label)],
                        [] => return Err(label),
                        [zeros @ "'0'"] => vec![zero(column).unwrap_or(zeros)],
                        ref values => values.to_vec(),
                    };
                    arm.values.extend(values.into_iter().map(|value| (column.name, value)));
                }
                arms.extend((!arm.values.is_empty()).then_some(arm));
            }
        }
        Ok(arms)
    }

    /// Puts the row of `start` first. `None` unless the states lead from it round to it again.
    fn begin_at(&self, start: &Natural, rows: &mut [Vec<&'a str>]) -> Option<()> {
        let next: FxHashMap<_, _> =
            rows.iter().map(|row| (self.number(row[0]), self.number(row[1]))).collect();
        let step = |state: &Natural| next.get(&Some(state.clone())).or(next.get(&None))?.clone();
        let lap = std::iter::successors(step(start), step)
            .take(rows.len() + 1)
            .position(|state| state == *start);
        let first = rows.iter().position(|row| self.number(row[0]).as_ref() == Some(start))?;
        rows[..=first].rotate_right(1);
        (lap? > 0).then_some(())
    }
}
