//! Which rows of the thesis a later counter beats.

use dat_measure::Measurement;
use dat_model::{ErrorKind, Limits, Result};

use crate::row::{just_below, measure_expression};
use crate::{Figure, Row};

/// The later counter that is set against each size of the thesis, with as many bits.
#[derive(Clone, Copy)]
pub(crate) enum Rival {
    /// The family of this name, whose only parameter is the width.
    Family(&'static str),
    /// The redundant counter with the least t that promises as good a space efficiency.
    Redundant { writes: usize },
}

impl Rival {
    /// The expression that competes with `other`, if one can.
    fn against(self, other: &Measurement) -> Option<String> {
        match self {
            Self::Family(family) => Some(format!("{family}({})", other.bits)),
            Self::Redundant { writes } => {
                let efficiency = other.space_efficiency();
                let t = (1..other.bits.min(64)).find(|&t| just_below(1, t) >= efficiency)?;
                Some(format!("redundant({}, {t}, {writes})", other.bits))
            }
        }
    }
}

/// Only the figures of a rival's cycle matter, so its tree gets this share of the work.
const WORK_SHARE: u32 = 16;

pub(crate) fn compare(
    rival: Rival,
    thesis: &[Row],
    limits: &Limits,
    later: &mut Row,
) -> Result<()> {
    let limits = limits.share(WORK_SHARE);
    let worst_case = [Figure::SpaceEfficiency, Figure::WorstReads, Figure::WorstWrites];
    for row in thesis {
        let mut wins = Vec::new();
        for theirs in row.instances.iter().map(|instance| &instance.measurement) {
            let Some(expression) = rival.against(theirs) else { continue };
            let ours = match measure_expression(&expression, &limits) {
                // The rival is not defined at this size.
                Err(error) if error.kind() == ErrorKind::Invalid => continue,
                measured => measured?,
            };
            wins.push((beats(&ours, theirs, Figure::ALL), beats(&ours, theirs, &worst_case)));
            if wins.last() == Some(&(false, false)) {
                break;
            }
        }
        if !wins.is_empty() && wins.iter().all(|&(overall, _)| overall) {
            later.beats.push(row.number);
        } else if !wins.is_empty() && wins.iter().all(|&(_, in_worst_case)| in_worst_case) {
            later.beats_in_worst_case.push(row.number);
        }
    }
    Ok(())
}

/// Whether `ours` is certainly no worse in any of `figures`, and better in one.
fn beats(ours: &Measurement, theirs: &Measurement, figures: &[Figure]) -> bool {
    let order = |figure: &Figure| Some(figure.cost(ours)?.1.cmp(&figure.cost(theirs)?.0));
    let orders: Option<Vec<_>> = figures.iter().map(order).collect();
    orders.is_some_and(|orders| {
        orders.iter().all(|order| order.is_le()) && orders.iter().any(|order| order.is_lt())
    })
}
