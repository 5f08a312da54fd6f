//! The logic that constructions offer is their step, on every word.

use std::sync::Arc;

use dat_builder::{binary, brgc, composite, cycle, johnson, lucal, rpgc};
use dat_logic::Role::{self, Next, Previous, Rank, Unrank, Valid};
use dat_model::{Counter, Limits, SharedCounter};
use dat_testkit::{half_mask, offered_logic, random_cycle};

use crate::common::tree_of;

fn offered(counter: &SharedCounter) -> Vec<Role> {
    offered_logic(counter, tree_of)
}

#[test]
fn the_full_codes_offer_all_but_the_trivial_test() {
    for (bits, make) in
        (1..=10).flat_map(|bits| [binary, brgc, rpgc, lucal].map(|make| (bits, make)))
    {
        let counter = make(bits).unwrap();
        assert!(offered(&counter).starts_with(&[Next, Previous, Rank, Unrank]));
        assert_eq!(counter.half_mask(), half_mask(&tree_of(&counter)), "{:?}", counter.name());
    }
}

#[test]
fn a_backward_counter_offers_its_own_step() {
    for make in [binary, brgc, rpgc, lucal] {
        let Some(backward) = make(5).unwrap().backward(&Limits::default()).unwrap() else {
            continue;
        };
        let forward = tree_of(&make(5).unwrap());
        let Some(step) = backward.logic(Next, &mut NoParts).unwrap() else { continue };
        for (word, next) in dat_testkit::answers(&forward, Next) {
            assert_eq!(step.evaluate(&[next]), word);
        }
    }
}

struct NoParts;

impl dat_model::Parts for NoParts {
    fn medium(&self) -> dat_logic::Medium {
        dat_logic::Medium::Hardware
    }

    fn function(&mut self, _: &SharedCounter, _: Role) -> dat_model::Result<dat_logic::Logic> {
        unreachable!("these counters have no parts")
    }

    fn length(&mut self, _: &SharedCounter) -> dat_model::Result<dat_model::Natural> {
        unreachable!("these counters have no parts")
    }
}

#[test]
fn the_practical_codes_offer_theirs() {
    for length in (2..=70u32).step_by(2) {
        assert_eq!(offered(&cycle(length).unwrap()), Role::ALL);
    }
    for bits in 2..=9 {
        assert_eq!(offered(&johnson(bits).unwrap()), [Previous, Rank, Valid]);
    }
}

#[test]
fn a_composite_composes_any_parts() {
    let list = |length| Arc::new(random_cycle(length as u64, 3, length)) as SharedCounter;
    let parts = || [brgc(1).unwrap(), rpgc(2).unwrap(), list(3), list(5), list(6), list(8)];
    for (slow, fast) in
        parts().into_iter().flat_map(|slow| parts().map(|fast| (slow.clone(), fast)))
    {
        assert_eq!(offered(&composite(slow, fast).unwrap()), Role::ALL);
    }
}
