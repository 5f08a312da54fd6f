//! Drawings, plots and an interactive page for Decision Assignment Trees.
//!
//! | To see | Use |
//! |---|---|
//! | a tree, as DOT, SVG, PNG, PDF or TikZ | [`draw_tree`] |
//! | a code's words, as a strip or an encoder disc | [`Tracks`] |
//! | average reads against dimension | [`plot`] |
//! | either of those as PNG or PDF | [`Picture::from_svg`] |
//! | a tree at work, in a browser | [`Explorer`] |
//!
//! Nothing here measures: figures come from the caller.
//!
//! ```
//! use dat_model::{DatBuilder, Limits, Rule, Word};
//! use dat_render::{TreeOptions, draw_tree};
//!
//! let limits = Limits::default();
//! let mut builder = DatBuilder::new(1, &limits)?;
//! let set = builder.leaf([Rule::new(0, true)])?;
//! let clear = builder.leaf([Rule::new(0, false)])?;
//! let root = builder.read(0, set, clear)?;
//! let tree = builder.finish(root, Word::zeros(1))?;
//!
//! let options = TreeOptions::default().with_word("1".parse()?);
//! let dot = draw_tree(&tree, &options, &limits)?.bytes;
//! assert!(String::from_utf8_lossy(&dot).contains("1 → 0: 1 read, 1 write"));
//! # Ok::<(), dat_model::Error>(())
//! ```

mod canvas;
mod code;
mod convert;
mod explorer;
mod picture;
mod plot;
mod style;
#[doc(hidden)]
pub mod text;
mod tree;

pub use code::{DiscSize, Tracks};
pub use explorer::Explorer;
pub use picture::{Picture, PictureFormat};
#[doc(hidden)]
pub use plot::chart;
pub use plot::{Series, plot};
pub use tree::{TreeOptions, draw_tree};
