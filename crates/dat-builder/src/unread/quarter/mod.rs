//! A Gray code that never reads more than three of its four blocks.

mod switch;

use std::sync::Arc;

use dat_model::{Counter, Fraction, Limits, Natural, Probe, Proven, Result, SharedCounter};

use super::blocks::Blocks;
use super::face::Face;
use crate::field::Field;
use crate::gray::Scan;
use crate::parameters::{dimension, gray_figures, power_of_two, ratio};
use Move::{Control, GrayStep};
use switch::{Choice, STATES};

/// A Gray code through all words of `d` bits, at least 9, that reads at most 3`d`/4 + 2 of them.
///
/// Its worst step reads `d` − ⌊(`d` − 5)/4⌋ bits, forwards and backwards.
pub fn quarter(d: usize) -> Result<SharedCounter> {
    let blocks = Blocks::new(CONTROL.end(), dimension("quarter", d, 9)?, 3, 1);
    Ok(Arc::new(Quarter::new(blocks, false)))
}

const CONTROL: Field = Field { low: 0, width: 5 };

/// What a state does that reads a whole field.
#[derive(Clone, Copy)]
enum Move {
    /// Flips this bit of the control.
    Control(usize),
    /// Steps the field by the reflected code.
    GrayStep,
}

/// For c mod 4 = 0, 1 and 2: the move if the field's parity is even, and if it is odd.
const MOVES: [[Move; 2]; 3] =
    [[Control(0), Control(1)], [GrayStep, Control(1)], [Control(0), GrayStep]];
/// The moves that undo them, for c mod 4 = 1, 2 and 3.
const MOVES_BACK: [[Move; 2]; 3] =
    [[Control(0), GrayStep], [GrayStep, Control(1)], [Control(0), Control(1)]];

struct Quarter {
    blocks: Blocks,
    is_backward: bool,
    /// For each state of the switch, which flags it reads and which bit it then flips.
    switch: [Option<Choice>; STATES],
}

impl Quarter {
    fn new(blocks: Blocks, is_backward: bool) -> Self {
        Self { switch: switch::choices(is_backward, &blocks.each), blocks, is_backward }
    }

    /// The field that a state outside the switch reads.
    fn field(&self, c: usize) -> Field {
        if c < 4 { self.blocks.y } else { self.blocks.x }
    }

    fn step_switch(&self, c: usize, mut choice: &Choice, probe: &mut dyn Probe) {
        let mut known = Face::default();
        while let Choice::Read(block, by_flag) = choice {
            let flag = self.blocks.each[*block].is_zero(probe);
            (choice, known) = (&by_flag[usize::from(flag)], known.with(*block, flag));
            probe.checkpoint(&[c, known.fixed, known.ones]);
        }
        if let Choice::Flip(bit) = choice {
            probe.flip(*bit);
        }
    }

    fn step_field(&self, c: usize, probe: &mut dyn Probe) {
        let field = self.field(c);
        let scan = field.bits().fold(Scan::default(), |scan, bit| {
            let scan = scan.then(probe.read(bit));
            // Only the states 2 and 6 care where the lowest 1 is. The others flip bit 0 if any.
            let coarse = 2 * usize::from(scan.lowest_one == Some(0)) + usize::from(scan.is_odd);
            probe.checkpoint(&[c, scan.seen, if c % 4 == 2 { scan.index() } else { coarse }]);
            scan
        });
        let moves = if self.is_backward { MOVES_BACK[c % 4 - 1] } else { MOVES[c % 4] };
        probe.flip(match moves[usize::from(scan.is_odd)] {
            Control(bit) => bit,
            GrayStep => field.low + scan.change(self.is_backward).0,
        });
    }
}

impl Counter for Quarter {
    fn bits(&self) -> usize {
        self.blocks.x.end()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let c = CONTROL.value(probe);
        match &self.switch[c] {
            Some(choice) => self.step_switch(c, choice, probe),
            None => self.step_field(c, probe),
        }
    }

    fn name(&self) -> Option<String> {
        Some(format!("quarter({})", self.bits()))
    }

    fn length(&self) -> Option<Natural> {
        Some(power_of_two(self.bits()))
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(Arc::new(Self::new(self.blocks.clone(), !self.is_backward))))
    }

    /// The worst step reads y, which is the three largest blocks.
    fn proven(&self, _limits: &Limits) -> Proven {
        let widths: Vec<usize> = self.blocks.each.iter().map(|block| block.width).collect();
        let reads = |(c, choice): (usize, &Option<Choice>)| match choice {
            Some(choice) => choice.total_reads(&widths),
            None => Natural::from(self.field(c).width) << (self.bits() - CONTROL.width),
        };
        let total = self.switch.iter().enumerate().map(reads).sum();
        let average = Fraction::from(CONTROL.width) + ratio(total, power_of_two(self.bits()));
        gray_figures(CONTROL.width + self.blocks.y.width, Some(average))
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }
}
