//! Two independent ways to answer what the search answers.

pub(crate) mod brute;
pub(crate) mod plain;
