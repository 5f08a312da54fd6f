//! Counting every tiling of the cube by faces of one dimension, by sign.

use dat_model::Result;
use rustc_hash::FxHashMap;

use super::{WordSet, inversions, rename, word_set};
use crate::cube::Cube;
use crate::watch::Watch;

/// The new place of each bit.
type Renaming = Vec<usize>;

/// The numbers of even and of odd tilings of the cube of `bits` bits by faces of `dimension`.
///
/// Renaming bits keeps the sign of a tiling if 2 ≤ `dimension` < `bits`. To see it, swap two
/// neighbouring bits. That is an even permutation of the words, and it reorders only the faces in
/// which both bits are free: evenly if they are larger than squares, and by one transposition if
/// they are squares. Those squares are even in number. For, give each word a sign by the parity of
/// its other bits: the cube and every other square sum to 0, and each of these to 4 or −4.
pub(super) fn count_by_sign(bits: usize, dimension: usize, watch: &Watch) -> Result<[u64; 2]> {
    let symmetric = (2..bits).contains(&dimension);
    let renamings = if symmetric { renamings(bits) } else { Vec::new() };
    let mut faces_from = vec![Vec::new(); 1 << bits];
    for face in Cube::all(bits).filter(|face| face.dimension() == dimension) {
        faces_from[face.base].push((face, word_set(face)));
    }
    let mut census = Census { faces_from, known: FxHashMap::default(), watch };
    census.count(word_set(Cube::whole(bits)), &renamings.iter().collect::<Vec<_>>())
}

struct Census<'a> {
    /// For each word, the faces whose lowest word it is.
    faces_from: Vec<Vec<(Cube, WordSet)>>,
    known: FxHashMap<WordSet, [u64; 2]>,
    watch: &'a Watch,
}

impl Census<'_> {
    /// The tilings of `open`, by sign. Each of `renamings` fixes every face placed so far.
    fn count(&mut self, open: WordSet, renamings: &[&Renaming]) -> Result<[u64; 2]> {
        if open == 0 {
            return Ok([1, 0]);
        }
        if let Some(&counts) = self.known.get(&open) {
            return Ok(counts);
        }
        let lowest = open.trailing_zeros() as usize;
        let renamings: Vec<&Renaming> =
            renamings.iter().copied().filter(|places| rename(lowest, places) == lowest).collect();
        let mut counts = [0, 0];
        for index in 0..self.faces_from[lowest].len() {
            let (face, words) = self.faces_from[lowest][index];
            // Faces that a renaming exchanges lead to equally many whole tilings of each sign,
            // so the least of them stands for all.
            if words & !open != 0 || renamings.iter().any(|r| rename(face.free, r) < face.free) {
                continue;
            }
            let fixing: Vec<&Renaming> =
                renamings.iter().copied().filter(|r| rename(face.free, r) == face.free).collect();
            let alike = renamings.len().checked_div(fixing.len()).unwrap_or(1) as u64;
            let rest = self.count(open & !words, &fixing)?;
            if rest != [0, 0] {
                let sign = inversions(face, open & !words);
                counts[sign] += alike * rest[0];
                counts[1 - sign] += alike * rest[1];
            }
        }
        self.known.insert(open, counts);
        if self.known.len().is_multiple_of(1 << 14) {
            self.watch.tick("counting tilings", self.known.len() as u64)?;
        }
        Ok(counts)
    }
}

fn renamings(bits: usize) -> Vec<Renaming> {
    (0..bits).fold(vec![Vec::new()], |shorter, bit| {
        let insert = |places: &Renaming, at| [&places[..at], &[bit], &places[at..]].concat();
        shorter.iter().flat_map(|places| (0..=bit).map(move |at| insert(places, at))).collect()
    })
}
