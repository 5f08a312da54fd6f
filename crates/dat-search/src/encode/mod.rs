//! The formula whose models are the answers to a task.
//!
//! [`Steps`] says where each word goes, [`Skeleton`] which bit each node reads, and `leaves` ties
//! the two together. A node is named by the subcube of the words that reach it. `properties` adds
//! what is asked of the order. Whether the steps form a single piece is left to cuts during a
//! search, and to `labels` for an outside solver.

mod cost;
mod labels;
mod leaves;
mod properties;
mod recovery;
mod skeleton;
mod steps;
mod track;

use dat_model::Result;
pub(crate) use skeleton::Skeleton;
pub(crate) use steps::{Moves, Steps};

use crate::cnf::{Cnf, Lit, Sum};
use crate::code::Code;
use crate::cube::Cube;
use crate::problem::Bounds;
use crate::symmetry::Symmetry;
use crate::task::Task;
use crate::watch::Watch;

/// A formula, and the meaning of its variables.
#[derive(Debug)]
pub(crate) struct Encoding {
    pub(crate) task: Task,
    pub(crate) cnf: Cnf,
    pub(crate) steps: Steps,
    /// If the tree must recover, the steps of all words, used or not. Otherwise empty.
    everywhere: Moves,
    /// `None` if the tree does not limit the code.
    skeleton: Option<Skeleton>,
    /// The totals of reads that are not yet ruled out, once any is.
    total_reads: Option<Sum>,
}

impl Encoding {
    pub(crate) fn new(task: &Task, watch: &Watch) -> Result<Self> {
        let mut cnf = Cnf::new(watch);
        let steps = Steps::any(&mut cnf, task)?;
        properties::require(&mut cnf, task, &steps)?;
        let (task, everywhere) = (task.clone(), Vec::new());
        let mut encoding = Self { task, cnf, steps, everywhere, skeleton: None, total_reads: None };
        if encoding.task.has_tree() {
            encoding.require_trees()?;
        }
        encoding.break_symmetry();
        if let Some(most) = encoding.task.total_reads {
            encoding.limit_total_reads(most)?;
        }
        Ok(encoding)
    }

    /// The code of a model whose only piece is `words`.
    pub(crate) fn code(&self, words: Vec<usize>, holds: impl Fn(Lit) -> bool) -> Code {
        let strays = (self.everywhere.iter().enumerate())
            .filter(|&(word, _)| !holds(self.steps.used[word]))
            .filter_map(|(word, steps)| Some((word, steps::taken(steps, &holds)?)));
        Code { words, strays: strays.collect() }
    }

    fn require_trees(&mut self) -> Result<()> {
        let Self { task, cnf, steps, everywhere, .. } = self;
        let (moves, moving) = if task.recovers {
            *everywhere = recovery::lead_back(cnf, &task.bounds, steps)?;
            (&*everywhere, vec![steps.truth; task.bounds.words()])
        } else {
            (&steps.from, steps.moving(cnf, true))
        };
        self.skeleton = Some(require_tree(cnf, &task.bounds, moves, &moving, task.counts_reads())?);
        bound_backward_steps(cnf, &task.bounds, steps)
    }

    /// Keeps, of the codes that differ by renaming bits, those in which the zero word reads bits
    /// 0, 1, 2, … in that order or, with no tree, changes the lowest bits.
    fn break_symmetry(&mut self) {
        let (bounds, symmetry) = (&self.task.bounds, Symmetry::of(&self.task));
        if !bounds.reductions || !symmetry.renames_freely() {
            return;
        }
        let first_steps = self.steps.from[0].iter();
        let Some(skeleton) = &self.skeleton else {
            let gapped = first_steps.filter(|step| step.to & (step.to + 1) != 0);
            return gapped.for_each(|step| self.cnf.add([-step.lit]));
        };
        if symmetry.root_changes && bounds.shortest > 1 {
            self.cnf.add(first_steps.filter(|step| step.to & 1 == 1).map(|step| step.lit));
        }
        let mut cube = Cube::whole(bounds.bits);
        for depth in 0..bounds.reads {
            for (_, read) in skeleton.reads(cube).filter(|&(bit, _)| bit != depth) {
                self.cnf.add([-read]);
            }
            cube = cube.halves(depth)[0];
        }
    }
}

/// If `bounds` are for both directions, requires a tree that undoes `steps`.
pub(crate) fn bound_backward_steps(cnf: &mut Cnf, bounds: &Bounds, steps: &Steps) -> Result<()> {
    if bounds.both && bounds.reads < bounds.bits {
        let moving = steps.moving(cnf, false);
        require_tree(cnf, bounds, &steps.reversed(), &moving, false)?;
    }
    Ok(())
}

/// Requires a tree within `bounds` that takes the `moves` of the words that are `moving`.
fn require_tree(
    cnf: &mut Cnf,
    bounds: &Bounds,
    moves: &Moves,
    moving: &[Lit],
    counts_reads: bool,
) -> Result<Skeleton> {
    let flips = leaves::flips(cnf, moves, bounds.bits)?;
    // A leaf can be replaced by a read with two copies of it, so unless reads are being
    // counted, every leaf may as well lie at the full depth.
    let skeleton = Skeleton::new(cnf, bounds, bounds.reductions && !counts_reads)?;
    if bounds.leaves_only_flip() {
        leaves::flip_read_bits(cnf, bounds, &skeleton, &flips)?;
    } else {
        leaves::set_any_bits(cnf, bounds, &skeleton, moving, &flips)?;
    }
    Ok(skeleton)
}
