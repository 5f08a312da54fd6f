//! What can be told from one cell alone.

mod kind;
mod number;

pub(crate) use kind::*;
pub(crate) use number::*;
