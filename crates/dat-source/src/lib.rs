//! An expression or a file in, a counter out.
//!
//! ```
//! use dat_model::Limits;
//!
//! let counter = dat_source::parse("composite(rpgc(8), rpgc(4))", &Limits::default())?;
//! assert_eq!(counter.bits(), 12);
//!
//! let typo = dat_source::parse("rgpc(8)", &Limits::default()).err().unwrap();
//! assert!(typo.to_string().contains("did you mean `rpgc`?"));
//! # Ok::<(), dat_model::Error>(())
//! ```

mod catalogue;
mod design;
mod evaluate;
mod family;
mod file;
mod open;
mod source;
mod syntax;

pub use catalogue::{Entry, catalogue};
#[doc(hidden)]
pub use dat_hdl::remove_folders;
#[doc(inline)]
pub use dat_model::number::parse_number;
#[doc(hidden)]
pub use evaluate::construct;
pub use evaluate::parse;
pub use family::{Family, Sizes};
#[doc(hidden)]
pub use source::Opener;
pub use source::Source;
