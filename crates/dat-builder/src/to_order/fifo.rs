//! The pointer of a FIFO of any depth.

use std::sync::Arc;

use dashu_base::BitTest;
use dat_logic::{Logic, Role};
use dat_model::{
    Counter, Limits, Natural, Parts, Probe, Proven, Rank, Result, SharedCounter, Word,
};

use crate::backward::at_equal_cost;
use crate::domain::at_least;
use crate::gray::{Scan, gray_rank, gray_word};
use crate::logic::gray_function;
use crate::parameters::{gray_figures, power_of_two, total_bits};

/// A cyclic Gray code of 2·`depth` words in as few bits as hold them, for the pointers of a FIFO.
///
/// Its second half is its first with a fixed mask inverted, so the FIFO is full exactly when its two
/// pointers differ by that mask. For a power of two it is the reflected code.
///
/// ```
/// let pointer = dat_builder::fifo(5u8)?;
/// let word = |step: u8| pointer.unrank(&step.into()).unwrap();
/// assert!((0..5).all(|step| (&word(step) ^ &word(step + 5)).to_string() == "1110"));
/// # Ok::<(), dat_model::Error>(())
/// ```
pub fn fifo(depth: impl Into<Natural>) -> Result<SharedCounter> {
    let depth: Natural = depth.into();
    at_least("fifo", "n", &depth, 1)?;
    let highest = &depth - Natural::ONE;
    let top = highest.bit_len();
    let mut mask = gray_word(total_bits(&[top, 1])?, &highest);
    mask.set(top, true);
    Ok(Arc::new(Fifo { depth, mask }))
}

/// The first lap is the start of the reflected code, and ends by setting the top bit.
#[derive(Clone)]
struct Fifo {
    depth: Natural,
    /// The first word of the second lap.
    mask: Word,
}

impl Fifo {
    fn take_step(&self, is_backward: bool, probe: &mut dyn Probe) {
        let top = self.bits() - 1;
        let is_second_lap = probe.read(top);
        let is_inverted = |bit| is_second_lap && self.mask.get(bit);
        let (mut scan, mut leaves_lap) = (Scan::default(), true);
        for bit in 0..top {
            let value = probe.read(bit) != is_inverted(bit);
            scan = scan.then(value);
            leaves_lap &= value == (!is_backward && self.mask.get(bit));
            probe.checkpoint(&[bit, scan.index(), leaves_lap.into(), is_second_lap.into()]);
        }
        if leaves_lap {
            return probe.write(top, !is_second_lap);
        }
        let (bit, value) = scan.change(is_backward);
        probe.write(bit, value != is_inverted(bit));
    }
}

impl Counter for Fifo {
    fn bits(&self) -> usize {
        self.mask.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.take_step(false, probe);
    }

    fn has_proved_checkpoints(&self) -> bool {
        true
    }

    fn name(&self) -> Option<String> {
        Some(format!("fifo({})", self.depth))
    }

    fn length(&self) -> Option<Natural> {
        Some(&self.depth << 1)
    }

    fn rank(&self, word: &Word) -> Rank {
        let is_second_lap = word.get(self.bits() - 1);
        match gray_rank(&if is_second_lap { word ^ &self.mask } else { word.clone() }) {
            address if address >= self.depth => Rank::Absent,
            address if is_second_lap => Rank::At(address + &self.depth),
            address => Rank::At(address),
        }
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        let word = gray_word(self.bits(), &(rank % &self.depth));
        Some(if *rank < self.depth { word } else { &word ^ &self.mask })
    }

    fn backward(&self, _limits: &Limits) -> Result<Option<SharedCounter>> {
        Ok(Some(at_equal_cost(self, |fifo, probe| fifo.take_step(true, probe))))
    }

    fn proven(&self, _limits: &Limits) -> Proven {
        gray_figures(self.bits(), Some(self.bits().into()))
    }

    fn logic(&self, role: Role, _parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let (bits, top) = (self.bits(), self.bits() - 1);
        if self.depth == power_of_two(top) {
            return Ok(Some(gray_function(role, bits)));
        }
        let (name, gray) = (format!("fifo_{}{bits}", role.name()), gray_function(role, top));
        let about = match role {
            Role::Next => "A reflected step within the lap, or the top bit flips at its end.",
            Role::Previous => "A reflected step back, or the top bit flips at the start of a lap.",
            Role::Rank => "The address, and the depth more in the second lap.",
            Role::Unrank => "The reflected word of the address, under the mask in the second lap.",
            Role::Valid => "Whether the address is below the depth.",
        };
        Ok(Some(Logic::new(name, about, [bits], |[value]| {
            let (zero, depth) = (value.number(0u8), value.number(self.depth.clone()));
            let mask = value.constant(&self.mask);
            if role == Role::Unrank {
                let first_lap = value.less(depth).named("first_lap");
                let address = first_lap.select(value, value - depth).resized(top).named("address");
                return address.through(&gray).resized(bits) ^ first_lap.select(zero, mask);
            }
            let ((low, lap), last) = (value.split(top), mask.resized(top));
            let inverted = lap.select(last, zero.resized(top)).named("inverted");
            let place = (low ^ inverted).named("place");
            match role {
                Role::Rank => {
                    place.through(&gray).named("address").resized(bits) + lap.select(depth, zero)
                }
                Role::Valid => place.parities_from_top().is_below(&self.depth),
                _ => {
                    let leaves =
                        if role == Role::Next { place.equals(last) } else { place.is_zero() };
                    let leaves = leaves.named("leaves_lap");
                    leaves.select(low, place.through(&gray) ^ inverted).below(lap ^ leaves)
                }
            }
        })))
    }

    fn half_mask(&self) -> Option<Word> {
        Some(self.mask.clone())
    }
}
