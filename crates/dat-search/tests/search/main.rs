//! The search and its formulas, through the crate's public items.

#[cfg(feature = "sat")]
mod agreement;
mod answers;
#[cfg(feature = "sat")]
mod known;
#[cfg(feature = "sat")]
mod oracles;
