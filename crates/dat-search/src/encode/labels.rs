//! Clauses that rule out cycles, for a solver that cannot be given cuts as it goes.

use dat_affine::least_primitive;
use dat_model::{Limits, Result, Word};

use super::Encoding;
use super::steps::{Moves, Step};
use crate::cnf::{Cnf, Lit};

impl Encoding {
    /// Requires each cycle to pass through the first word, so that the code is in one piece.
    pub(crate) fn require_one_piece(&mut self) -> Result<()> {
        let Self { cnf, steps, task, .. } = self;
        let mut unless_wrap = |step: &Step| match steps.first[step.to] {
            is_first if is_first == steps.truth => None,
            is_first if is_first == -steps.truth => Some(*step),
            is_first => Some(Step { lit: cnf.both(step.lit, -is_first), ..*step }),
        };
        let moves: Moves = steps
            .from
            .iter()
            .map(|from| from.iter().filter_map(&mut unless_wrap).collect())
            .collect();
        let labels = forbid_cycles(cnf, task.bounds.bits, &moves)?;
        for (label, &is_first) in labels.iter().zip(&steps.first) {
            for (bit, &lit) in label.iter().enumerate().filter(|_| is_first != -steps.truth) {
                cnf.add([-is_first, if bit == 0 { lit } else { -lit }]);
            }
        }
        Ok(())
    }
}

/// Labels each word with a non-zero state of a shift register, which each of `moves` advances.
///
/// The register's period is longer than any cycle of words, so the moves can form none.
pub(super) fn forbid_cycles(cnf: &mut Cnf, bits: usize, moves: &Moves) -> Result<Vec<Vec<Lit>>> {
    let polynomial = least_primitive(bits + 1, &Limits::default())?;
    let taps = Word::from_natural(bits + 1, &(polynomial >> 1));
    let labels: Vec<Vec<Lit>> = moves.iter().map(|_| cnf.variables(bits + 1)).collect();
    for (label, steps) in labels.iter().zip(moves) {
        cnf.add(label.iter().copied());
        let next = advance_label(cnf, label, &taps);
        for step in steps {
            next.iter()
                .zip(&labels[step.to])
                .for_each(|(&a, &b)| cnf.implies_equal(step.lit, a, b));
        }
        cnf.check_size()?;
    }
    Ok(labels)
}

fn advance_label(cnf: &mut Cnf, label: &[Lit], taps: &Word) -> Vec<Lit> {
    let out = label[0];
    let shifted = label[1..].iter().enumerate().map(|(bit, &lit)| {
        if !taps.get(bit) {
            return lit;
        }
        let sum = cnf.variable();
        cnf.implies_equal(out, sum, -lit);
        cnf.implies_equal(-out, sum, lit);
        sum
    });
    shifted.chain([out]).collect()
}
