//! What can be chosen about the drawing of a tree.

use dat_model::Word;

use crate::PictureFormat;

/// How [`draw_tree`](crate::draw_tree) draws. The default is the whole unfolded tree, as DOT.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct TreeOptions {
    /// The kind of file.
    pub format: PictureFormat,
    /// The word whose path is lit.
    pub word: Option<Word>,
    /// How many levels of reads are drawn. Deeper subtrees are folded.
    pub depth: Option<usize>,
    /// Whether equal subtrees are drawn once.
    pub shared: bool,
    /// Folds the tree below the deepest level that leaves at most this many leaves and folds.
    pub max_leaves: Option<usize>,
    /// Lays out SVG, PNG and PDF without Graphviz, as TikZ always is. A shared tree cannot be.
    pub no_graphviz: bool,
}

dat_model::setters!(TreeOptions {
    with_format(format: PictureFormat);
    with_word(word: Word) => Some(word);
    with_depth(depth: usize) => Some(depth);
    with_shared(shared: bool);
    with_max_leaves(max_leaves: usize) => Some(max_leaves);
    with_no_graphviz(no_graphviz: bool);
});
