//! The explicit tree, and saving it.

use std::path::Path;

use dat_model::CatchLimit;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::{Code, Dat, Format, Limits, Natural, Report, Result, invalid, write_file};

/// What [`Code::build`] gives.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BuildReport {
    /// The explicit tree.
    pub tree: Dat,
    /// Its leaves when unfolded, unless the time ran out while they were counted.
    pub leaves: Option<Natural>,
}

impl Code {
    /// Compiles the code to its explicit tree.
    pub fn build(&self, limits: &Limits) -> Result<BuildReport> {
        let tree = self.tree(limits)?;
        Ok(BuildReport { leaves: tree.leaf_count_within(limits).unless_limit()?, tree })
    }

    /// Saves the tree as `.json` or, in binary, as `.dat`. It refuses to replace a list that it was read from.
    pub fn save(&self, path: impl AsRef<Path>, limits: &Limits) -> Result<()> {
        let path = path.as_ref();
        let format = tree_format(path)?;
        self.inputs().iter().try_for_each(|input| input.expect_to_survive(path, true))?;
        let tree = self.tree(limits)?;
        write_file(path, |out| Ok(tree.write(format, out)?))
    }
}

/// The format in which a tree is saved under the name `path`: JSON if that has no extension.
pub fn tree_format(path: &Path) -> Result<Format> {
    let format = path.extension().map_or(Some(Format::Json), |_| Format::from_extension(path));
    format.ok_or_else(|| invalid("a tree is saved as .json or as .dat (binary)").at(path.display()))
}

/// A tree inside another document.
pub(super) fn tree_document(tree: &Dat) -> Value {
    tree.to_json().parse().expect("a tree is valid JSON")
}

impl Serialize for BuildReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (tree, leaves) = (&self.tree, self.leaves.as_ref().map(Natural::to_string));
        json!({"bits": tree.bits(), "nodes": tree.node_count(), "leaves": leaves})
            .serialize(serializer)
    }
}

impl Report for BuildReport {}
