//! The shuffle: for each pattern a permutation of w, which is odd at an odd number of patterns.
//!
//! Values of w are wires between hubs. The words of `third` depend on the order in which the wires
//! are paired and numbered here, so that must never change.

use super::permutation::Permutation;
use crate::unread::face::{Face, Unread};

pub(super) const PATTERNS: usize = 512;

/// 64 faces that tile the patterns. Character i is flag i, and `*` is a free one.
const TILING: &str = include_str!("tiling.txt");
/// The hub after those of the faces.
const SUM: usize = 64;

struct Wire {
    from: usize,
    to: usize,
    /// The patterns at which it is live.
    live: Face,
}

pub(super) struct Shuffle {
    wires: Vec<Wire>,
    /// For each hub, the flags that tell a wire which comes in where to go on.
    deciding: Vec<usize>,
    by_pattern: Vec<Permutation>,
}

impl Shuffle {
    /// Backwards it is the inverse at each pattern: the same wires, each turned round.
    pub(super) fn new(is_backward: bool) -> Self {
        let mut wires = wires();
        if is_backward {
            wires.iter_mut().for_each(|wire| std::mem::swap(&mut wire.from, &mut wire.to));
        }
        let deciding = |hub| match wires.iter().filter(|wire| wire.from == hub).count() {
            1 => 0,
            _ => (wires.iter().filter(|wire| wire.from == hub || wire.to == hub))
                .fold(0, |flags, wire| flags | wire.live.fixed),
        };
        let deciding = (0..=SUM).map(deciding).collect();
        // Each hub has as many live wires in as out, so the two lists agree in their hubs.
        let live_by = |pattern, hub: fn(&Wire) -> usize| {
            let mut live: Vec<_> =
                (0..wires.len()).filter(|&w| wires[w].live.contains(pattern)).collect();
            live.sort_by_key(|&w| hub(&wires[w]));
            live.into_iter()
        };
        let shuffle =
            |v| Permutation::moving(live_by(v, |wire| wire.to).zip(live_by(v, |wire| wire.from)));
        let by_pattern = (0..PATTERNS).map(shuffle).collect();
        Self { wires, deciding, by_pattern }
    }

    pub(super) fn at(&self, pattern: usize) -> &Permutation {
        &self.by_pattern[pattern]
    }

    /// Where `w` goes, if the `known` flags tell.
    pub(super) fn image(&self, w: usize, known: Face) -> Result<usize, Unread> {
        match self.wires.get(w) {
            Some(wire) if known.lies_in(wire.live)? => {
                known.require(self.deciding[wire.to])?;
                Ok(self.at(known.ones).of(w))
            }
            _ => Ok(w),
        }
    }
}

fn faces() -> impl Iterator<Item = Face> {
    TILING.split_whitespace().map(|text| {
        let fixed = text.bytes().enumerate().filter(|&(_, character)| character != b'*');
        fixed.fold(Face::default(), |face, (block, character)| face.with(block, character == b'1'))
    })
}

/// One from each face to the sum, then one for each pair of opposite terms in the faces' indicators.
fn wires() -> Vec<Wire> {
    let faces: Vec<Face> = faces().collect();
    let to_sum = |(from, &live)| Wire { from, to: SUM, live };
    let mut wires: Vec<Wire> = faces.iter().enumerate().map(to_sum).collect();
    for product in 0..PATTERNS {
        // A term has each flag that the face fixes at 1, and a minus for each that it fixes at 0.
        let hubs_with_term = |is_minus: bool| {
            let has_term = move |face: &Face| {
                let is_term = product & face.ones == face.ones && product & !face.fixed == 0;
                is_term && ((product ^ face.ones).count_ones() % 2 == 1) == is_minus
            };
            faces.iter().enumerate().filter(move |(_, face)| has_term(face)).map(|(hub, _)| hub)
        };
        let minus = hubs_with_term(true).chain((product == 0).then_some(SUM));
        let pairs = minus.zip(hubs_with_term(false));
        wires.extend(pairs.map(|(from, to)| Wire { from, to, live: Face::all_of(product) }));
    }
    wires
}
