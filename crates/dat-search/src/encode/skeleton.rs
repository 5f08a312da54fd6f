//! The variables that say which bit each node reads.

use std::collections::BTreeMap;

use dat_model::Result;

use crate::cnf::{Cnf, Lit};
use crate::cube::{Cube, ones};
use crate::problem::Bounds;

/// What may happen at one subcube.
#[derive(Debug)]
struct Place {
    /// The subcube is a node of the tree.
    is_node: Lit,
    /// That node is a leaf. `None` where no leaf may be.
    is_leaf: Option<Lit>,
    /// That node reads this free bit, lowest first. Empty at the full depth.
    reads: Vec<Lit>,
}

/// A decision tree of bounded height, without its rules.
#[derive(Debug)]
pub(crate) struct Skeleton {
    places: BTreeMap<Cube, Place>,
}

impl Skeleton {
    /// Any tree within `bounds.reads`. If `complete`, every leaf is that deep.
    pub(crate) fn new(cnf: &mut Cnf, bounds: &Bounds, complete: bool) -> Result<Self> {
        let smallest = bounds.bits - bounds.reads;
        let mut places = BTreeMap::new();
        for cube in Cube::all(bounds.bits).filter(|cube| cube.dimension() >= smallest) {
            let is_node = cnf.variable();
            let place = if cube.dimension() == smallest {
                Place { is_node, is_leaf: Some(is_node), reads: Vec::new() }
            } else {
                let is_leaf = (!complete).then(|| cnf.variable());
                let reads = cnf.variables(cube.dimension());
                let options: Vec<Lit> = reads.iter().copied().chain(is_leaf).collect();
                cnf.one_exactly_if(is_node, &options);
                Place { is_node, is_leaf, reads }
            };
            places.insert(cube, place);
            cnf.check_size()?;
        }
        let skeleton = Self { places };
        skeleton.connect(cnf, Cube::whole(bounds.bits))?;
        Ok(skeleton)
    }

    /// The nodes are the root and the halves of each read.
    fn connect(&self, cnf: &mut Cnf, root: Cube) -> Result<()> {
        for (&cube, place) in &self.places {
            if cube == root {
                cnf.add([place.is_node]);
                continue;
            }
            let parents: Vec<Lit> = ones(root.free & !cube.free)
                .flat_map(|bit| self.reads(cube.widened(bit)).find(|&(read, _)| read == bit))
                .map(|(_, lit)| lit)
                .collect();
            parents.iter().for_each(|&parent| cnf.add([-parent, place.is_node]));
            cnf.implies_any(place.is_node, parents);
            cnf.check_size()?;
        }
        Ok(())
    }

    /// The literal that says `cube` is a node.
    pub(crate) fn is_node(&self, cube: Cube) -> Lit {
        self.places[&cube].is_node
    }

    /// Each bit that a node at `cube` may read, and the literal that says it does.
    pub(super) fn reads(&self, cube: Cube) -> impl Iterator<Item = (usize, Lit)> {
        cube.free_bits().zip(self.places[&cube].reads.iter().copied())
    }

    /// Each subcube that may be a leaf, and the literal that says it is.
    pub(crate) fn leaves(&self) -> impl Iterator<Item = (Cube, Lit)> {
        self.places.iter().filter_map(|(&cube, place)| Some((cube, place.is_leaf?)))
    }
}
