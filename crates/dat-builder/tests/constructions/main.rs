//! Every counter and combinator, and the check of a counter's claims.

mod checking;
mod combinators;
mod common;
mod counters;
mod false_claims;
mod few_reads;
mod logic;
mod made_to_order;
mod quarter;
mod third;

use dat_model::SharedCounter;

/// A page of the manual. The tables that its proofs rest on are checked as they are printed.
fn manual(page: &str) -> String {
    std::fs::read_to_string(format!("{}/../../docs/{page}.md", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A number that changes if the words of any of the codes do.
fn fingerprint(codes: &[SharedCounter]) -> u64 {
    let words = codes.iter().flat_map(|code| {
        let length = usize::try_from(code.length().unwrap()).unwrap();
        (0..length).map(|step| code.unrank(&step.into()).unwrap().limbs()[0])
    });
    words.fold(0, |sum, word| (sum ^ word).wrapping_mul(0x100_0000_01b3).rotate_left(5))
}
