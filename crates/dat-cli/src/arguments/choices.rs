//! Arguments that name one of several things.

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// What `--minimize` takes.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Minimize {
    /// The mean reads in a step
    Average,
    /// The most reads in a step
    Height,
}

/// Takes one of `all`, by its name.
pub(crate) fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(name)).map(move |typed| {
        let found = all.iter().find(|&&item| name(item).eq_ignore_ascii_case(&typed));
        *found.expect("one of the possible values")
    })
}
