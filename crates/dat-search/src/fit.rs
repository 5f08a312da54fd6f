//! From steps to the cheapest tree that takes them within the bounds, by dynamic programming on subcubes.

use dat_model::{Dat, DatBuilder, Error, Limits, NodeId, Result, Rule, Word};
use rustc_hash::FxHashMap;

use crate::cube::{Cube, ones};
use crate::problem::Bounds;

/// What some steps ask of a leaf that is to take them all.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Rules {
    /// The bits that some step changes.
    changed: usize,
    /// The bits that are 0, and 1, after some step.
    ends_as: [usize; 2],
}

impl Rules {
    pub(crate) fn of_step(word: usize, next: usize) -> Self {
        Self { changed: word ^ next, ends_as: [!next, next] }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        let ends_as = [self.ends_as[0] | other.ends_as[0], self.ends_as[1] | other.ends_as[1]];
        Self { changed: self.changed | other.changed, ends_as }
    }

    pub(crate) fn fit(self, writes: usize) -> bool {
        self.changed & self.ends_as[0] & self.ends_as[1] == 0
            && self.changed.count_ones() as usize <= writes
    }
}

/// What the words in one subcube do, and the cheapest subtree for them.
#[derive(Debug, Clone, Copy, Default)]
struct Cell {
    /// The words whose reads count.
    words: usize,
    rules: Rules,
    /// Whether the bound on writes holds for one of the words.
    is_bounded: bool,
    /// The least total reads, and the bit to read unless a leaf will do. `None` if out of bounds.
    best: Option<(usize, Option<usize>)>,
}

/// The steps that a tree must take.
pub(crate) struct Fit {
    bounds: Bounds,
    of_word: Vec<Cell>,
}

impl Fit {
    pub(crate) fn new(bounds: &Bounds, steps: &[(usize, usize)]) -> Self {
        let mut fit = Self { bounds: *bounds, of_word: vec![Cell::default(); bounds.words()] };
        steps.iter().for_each(|&(word, next)| fit.add(word, next, 1, true));
        fit
    }

    pub(crate) fn backwards(bounds: &Bounds, steps: &[(usize, usize)]) -> Self {
        Self::new(bounds, &steps.iter().map(|&(word, next)| (next, word)).collect::<Vec<_>>())
    }

    /// With more steps, whose reads do not count.
    pub(crate) fn with_strays(mut self, steps: &[(usize, usize)]) -> Self {
        steps.iter().for_each(|&(word, next)| self.add(word, next, 0, true));
        self
    }

    /// With one more step, whose reads and writes do not count.
    pub(crate) fn with_wrap(mut self, last: usize, first: usize) -> Self {
        self.add(last, first, 0, false);
        self
    }

    fn add(&mut self, word: usize, next: usize, words: usize, is_bounded: bool) {
        let rules = Rules::of_step(word, next);
        self.of_word[word] = Cell { words, rules, is_bounded, best: None };
    }

    /// The fewest reads of all steps together, if any tree is within the bounds.
    pub(crate) fn total_reads(&self) -> Option<usize> {
        Some(self.cells()[&Cube::whole(self.bounds.bits)].best?.0)
    }

    /// A tree with those reads, as wide as `start`.
    pub(crate) fn tree(&self, start: &Word) -> Result<Dat> {
        // The search's time limit must not cost a tree that is already found.
        let mut builder = DatBuilder::new(start.bits(), &Limits::default())?;
        let root = build(&self.cells(), Cube::whole(self.bounds.bits), &mut builder)?;
        builder.finish(root, start.clone())
    }

    fn cells(&self) -> FxHashMap<Cube, Cell> {
        let Bounds { bits, reads, writes, .. } = self.bounds;
        let mut cells: FxHashMap<Cube, Cell> = FxHashMap::default();
        for cube in Cube::all(bits) {
            let halves = |bit| cube.halves(bit).map(|half| cells[&half]);
            let first_bit = cube.free_bits().next();
            let mut cell = first_bit.map_or(self.of_word[cube.base], |bit| union(halves(bit)));
            let depth = bits - cube.dimension();
            if depth <= reads && cell.rules.fit(if cell.is_bounded { writes } else { bits }) {
                cell.best = Some((0, None));
            } else if depth < reads {
                let read = |bit| {
                    let [zero, one] = halves(bit);
                    Some((cell.words + zero.best?.0 + one.best?.0, Some(bit)))
                };
                cell.best = cube.free_bits().filter_map(read).min();
            }
            cells.insert(cube, cell);
        }
        cells
    }
}

fn union([a, b]: [Cell; 2]) -> Cell {
    Cell {
        words: a.words + b.words,
        rules: a.rules.union(b.rules),
        is_bounded: a.is_bounded || b.is_bounded,
        best: None,
    }
}

fn build(cells: &FxHashMap<Cube, Cell>, cube: Cube, builder: &mut DatBuilder) -> Result<NodeId> {
    let Cell { rules, best, .. } = cells[&cube];
    match best {
        None => Err(Error::invalid("no tree within the bounds has this cycle")),
        // A leaf needs a rule, so one that changes nothing repeats bit 0.
        Some((_, None)) => builder.leaf(
            ones(rules.changed.max(1)).map(|bit| Rule::new(bit, rules.ends_as[1] >> bit & 1 == 1)),
        ),
        Some((_, Some(bit))) => {
            let [zero, one] = cube.halves(bit);
            let (zero, one) = (build(cells, zero, builder)?, build(cells, one, builder)?);
            builder.read(bit, zero, one)
        }
    }
}
