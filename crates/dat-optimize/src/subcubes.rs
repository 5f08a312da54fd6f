//! The exact method for few bits: dynamic programming over all 3^d subcubes.
//!
//! A subcube fixes each bit to 0 or 1 or leaves it free, which is a digit 0, 1 or 2 of its index.
//! It costs no reads if its words can share a leaf. Otherwise it costs one read for each word, plus
//! the cheapest pair of halves.

use dat_model::{Limits, Result};
use dat_words::WordList;

use crate::cost::Objective;
use crate::grow::Fork;
use crate::problem::Problem;

/// The most bits that the steps may change.
pub(crate) const MAX_OUTPUTS: usize = u32::BITS as usize;

/// A cost packs three figures into one number, so that a plain comparison breaks ties. These are their units.
///
/// From the top, the figures are the height, the reads and the writes if the height is minimised.
/// If the average is, they are the reads, the writes and, in units of 1, the height.
const WRITE: u64 = 1 << 5;
const READ: u64 = 1 << 30;
const LEVEL: u64 = 1 << 56;

pub(crate) struct Subcubes<'a> {
    list: &'a WordList,
    inputs: Vec<usize>,
    objective: Objective,
    costs: Vec<u64>,
    /// Whether the height decides between trees of least average that are otherwise equal.
    pub(crate) minds_height: bool,
}

impl<'a> Subcubes<'a> {
    /// Solves `steps`, whose words differ only in `inputs` and change only `outputs`.
    pub(crate) fn solve(
        problem: &Problem<'a>,
        steps: &[u32],
        inputs: &[usize],
        outputs: &[usize],
        objective: Objective,
    ) -> Result<Self> {
        let list = problem.list;
        let gather = |index: usize, bits: &[usize]| {
            bits.iter().rev().fold(0, |value, &bit| value << 1 | u32::from(list.get(index, bit)))
        };
        let mut summaries = vec![Summary::default(); 2 << inputs.len()];
        for step in steps.iter().map(|&step| step as usize) {
            let (word, next) = (gather(step, outputs), gather(list.after(step), outputs));
            summaries[gather(step, inputs) as usize] =
                Summary { count: 1, changed: word ^ next, ones: next, zeros: !next };
        }
        let cells = 3usize.pow(inputs.len() as u32);
        Limits::check_memory(cells * size_of::<u64>())?;
        let mut costs = vec![u64::MAX; cells];
        let (words, spare) = summaries.split_at_mut(1 << inputs.len());
        let mut filler = Filler { limits: problem.limits, done: 0, total: costs.len() as u64 };
        match objective {
            Objective::Average => filler.fill::<false>(&mut costs, words, spare)?,
            Objective::Height => filler.fill::<true>(&mut costs, words, spare)?,
        }
        Ok(Self { list, inputs: inputs.to_vec(), objective, costs, minds_height: false })
    }

    /// The least height among the trees of least average.
    pub(crate) fn height_at_least_average(&self) -> u64 {
        self.costs[self.costs.len() - 1] % WRITE
    }

    pub(crate) fn choose(&self, fork: &Fork<'_>) -> usize {
        let digit = |bit| {
            if fork.varies(bit) {
                2
            } else {
                usize::from(self.list.get(fork.steps[0] as usize, bit))
            }
        };
        let cell = self.inputs.iter().rev().fold(0, |cell, &bit| 3 * cell + digit(bit));
        let both = if self.objective == Objective::Height { both::<true> } else { both::<false> };
        let places = std::iter::successors(Some(1), |place| Some(3 * place));
        let free = self.inputs.iter().zip(places).filter(|&(&bit, _)| fork.varies(bit));
        let unit = if self.minds_height { 1 } else { WRITE };
        let best = free.min_by_key(|&(_, place)| {
            both(self.costs[cell - 2 * place], self.costs[cell - place]) / unit
        });
        *best.expect("distinct words differ in some bit").0
    }
}

/// The cost of two subtrees together.
#[inline]
fn both<const HEIGHT: bool>(a: u64, b: u64) -> u64 {
    if HEIGHT {
        a.max(b) + a.min(b) % LEVEL
    } else {
        a + b - u64::from(((a % WRITE) as u8).min((b % WRITE) as u8))
    }
}

/// The steps in a subcube: how many, which outputs they change, and which they leave 1 or 0.
#[derive(Clone, Copy, Default)]
struct Summary {
    count: u32,
    changed: u32,
    ones: u32,
    zeros: u32,
}

impl Summary {
    #[inline]
    fn with(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            changed: self.changed | other.changed,
            ones: self.ones | other.ones,
            zeros: self.zeros | other.zeros,
        }
    }

    /// The cost of the subcube, whose cheapest pair of halves costs `halves`.
    #[inline]
    fn cost<const HEIGHT: bool>(self, halves: u64) -> u64 {
        if self.changed & self.ones & self.zeros == 0 {
            WRITE * u64::from(self.count * self.changed.count_ones())
        } else {
            halves + READ * u64::from(self.count) + if HEIGHT { LEVEL } else { 1 }
        }
    }
}

struct Filler<'a> {
    limits: &'a Limits,
    done: u64,
    total: u64,
}

impl Filler<'_> {
    /// Finishes a block of 3^k cells whose 2^k smallest subcubes are `words`.
    ///
    /// Each cell comes in holding its cheapest split on a bit above the block. The recursion is k deep.
    fn fill<const HEIGHT: bool>(
        &mut self,
        cells: &mut [u64],
        words: &[Summary],
        spare: &mut [Summary],
    ) -> Result<()> {
        const CELLS_PER_TICK: usize = 3usize.pow(12);
        match (&mut *cells, words) {
            ([only], [word]) => *only = word.cost::<HEIGHT>(*only),
            ([zero, one, free], &[low, high]) => {
                (*zero, *one) = (low.cost::<HEIGHT>(*zero), high.cost::<HEIGHT>(*one));
                *free = low.with(high).cost::<HEIGHT>(both::<HEIGHT>(*zero, *one).min(*free));
            }
            _ => self.fill_thirds::<HEIGHT>(cells, words, spare)?,
        }
        if cells.len() == CELLS_PER_TICK {
            self.done += CELLS_PER_TICK as u64;
            self.limits.tick("solving subcubes", self.done, Some(self.total))?;
        }
        Ok(())
    }

    fn fill_thirds<const HEIGHT: bool>(
        &mut self,
        cells: &mut [u64],
        words: &[Summary],
        spare: &mut [Summary],
    ) -> Result<()> {
        let (zero, rest) = cells.split_at_mut(cells.len() / 3);
        let (one, free) = rest.split_at_mut(zero.len());
        let (low, high) = words.split_at(words.len() / 2);
        self.fill::<HEIGHT>(zero, low, spare)?;
        self.fill::<HEIGHT>(one, high, spare)?;
        for ((free, &zero), &one) in free.iter_mut().zip(&*zero).zip(&*one) {
            *free = both::<HEIGHT>(zero, one).min(*free);
        }
        let (merged, spare) = spare.split_at_mut(low.len());
        for ((merged, &low), &high) in merged.iter_mut().zip(low).zip(high) {
            *merged = low.with(high);
        }
        self.fill::<HEIGHT>(free, merged, spare)
    }
}
