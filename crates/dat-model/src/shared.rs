//! A shared counter is a counter, so that `&counter` is all that a caller writes.
//!
//! Only `Arc<dyn Counter>` is one: on an `Arc<Dat>` the trait's methods would hide the tree's own.

use dat_affine::Affine;
use dat_logic::{Logic, Role};

use crate::Parts;
use crate::gates::Gates;
use crate::{
    Counter, Dat, Factors, Limits, Natural, Probe, Proven, Rank, Result, SharedCounter, Word,
};

macro_rules! forward {
    ($(fn $method:ident($($argument:ident: $kind:ty),*) $(-> $answer:ty)?;)*) => {
        $(fn $method(&self, $($argument: $kind),*) $(-> $answer)? {
            (**self).$method($($argument),*)
        })*
    };
}

#[deny(clippy::missing_trait_methods)]
impl Counter for SharedCounter {
    forward! {
        fn bits() -> usize;
        fn step(probe: &mut dyn Probe);
        fn name() -> Option<String>;
        fn start() -> Word;
        fn length() -> Option<Natural>;
        fn last() -> Option<Word>;
        fn rank(word: &Word) -> Rank;
        fn unrank(rank: &Natural) -> Option<Word>;
        fn backward(limits: &Limits) -> Result<Option<SharedCounter>>;
        fn proven(limits: &Limits) -> Proven;
        fn factors() -> Option<Factors>;
        fn build_tree(limits: &Limits) -> Option<Result<Dat>>;
        fn as_tree() -> Option<&Dat>;
        fn logic(role: Role, parts: &mut dyn Parts) -> Result<Option<Logic>>;
        fn half_mask() -> Option<Word>;
        fn gates() -> Option<&Gates>;
        fn affine() -> Option<Affine>;
        fn has_proved_checkpoints() -> bool;
        fn show_key(key: &[usize]) -> String;
    }
}
