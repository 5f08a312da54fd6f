//! Expressions and the catalogue: small codes by their trees, and wide or deep ones by their figures.

mod claims;
mod expressions;
mod nesting;
mod parameters;
mod shapes;
