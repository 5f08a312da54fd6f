//! The properties of a code, whether it fits in a list or not.

mod changes;
mod compare;
mod families;
mod findings;
mod listed;
mod long;
mod property;
mod reasons;
mod rows;
mod steps;
mod track;
mod upsets;

pub use findings::Findings;
pub use listed::{Properties, check, single_track};
pub use property::Property;
pub use track::SingleTrack;
pub use upsets::Upsets;
#[doc(hidden)]
pub use {
    compare::{counts_in_binary, first_difference, first_difference_from, first_words},
    listed::check_list,
    long::check_code,
    rows::upsets_of_rows,
    upsets::upsets,
};
