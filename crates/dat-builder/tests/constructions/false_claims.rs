//! `verify`, on counters that each get one thing wrong.

use std::sync::Arc;

use dat_builder::Coverage::{Exhaustive, NotClaimed, Sampled, Unchecked};
use dat_builder::*;
use dat_model::{
    Counter, Dat, Error, Factors, Fraction, Interrupt, Limit, Limits, Natural, Node, Probe, Proven,
    Rank, Result, SharedCounter, Word,
};

use crate::common::verified;

/// A true counter, but for one claim.
struct Liar {
    code: SharedCounter,
    lie: &'static str,
}

impl Counter for Liar {
    fn bits(&self) -> usize {
        self.code.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        self.code.step(probe);
    }

    fn name(&self) -> Option<String> {
        self.code.name()
    }

    fn length(&self) -> Option<Natural> {
        let length = self.code.length()?;
        Some(match self.lie {
            "length short" => length - 2u8,
            "length long" => length * 2u8,
            "length zero" => Natural::ZERO,
            _ => length,
        })
    }

    fn last(&self) -> Option<Word> {
        if self.lie == "last" { Some(self.start()) } else { self.code.last() }
    }

    fn rank(&self, word: &Word) -> Rank {
        match (self.lie, self.code.rank(word)) {
            ("lost", _) => Rank::Unknown,
            ("rank", Rank::At(step)) if word.get(self.bits() - 1) => Rank::At(step ^ 1u8),
            ("rank outside", Rank::Absent) => Rank::At(Natural::ONE),
            (_, rank) => rank,
        }
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        let mut word = self.code.unrank(&(rank % self.code.length()?))?;
        if self.lie == "unrank" && word.get(self.bits() - 1) {
            word.flip(0);
        }
        Some(word)
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        match self.lie {
            "backward" => Ok(Some(self.code.clone())),
            "backward wide" => brgc(self.bits() + 1).map(Some),
            _ => self.code.backward(limits),
        }
    }

    fn proven(&self, limits: &Limits) -> Proven {
        let mut proven = self.code.proven(limits);
        match self.lie {
            "proven low" => proven.worst_reads = Some(self.bits() - 1),
            "proven high" => proven.worst_writes = Some(2),
            "proven average" => proven.average_reads = Some(Fraction::from(2)),
            _ => {}
        }
        proven
    }

    fn factors(&self) -> Option<Factors> {
        let (slow, fast) = (brgc(self.bits() - 2).ok()?, brgc(2).ok()?);
        (self.lie == "factors").then(|| Factors::new(slow, fast.clone(), fast))
    }

    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        (self.lie == "build_tree").then(|| compile(&lucal(self.bits())?, limits))
    }
}

fn refusal(counter: &dyn Counter) -> String {
    match verify(counter, &Limits::default().share(100)) {
        Err(Error::No(why)) => why,
        other => panic!("{:?} passed: {other:?}", counter.name()),
    }
}

fn names_a_word(text: &str, bits: usize) -> bool {
    text.split(|character| !matches!(character, '0' | '1')).any(|digits| digits.len() == bits)
}

#[test]
fn each_false_claim_is_found_in_a_narrow_code_and_a_wide_one() -> Result<()> {
    let lies = [
        "length short",
        "length long",
        "length zero",
        "last",
        "rank",
        "unrank",
        "backward",
        "proven low",
        "proven high",
        "proven average",
        "factors",
        "build_tree",
    ];
    for (lie, bits) in lies.into_iter().flat_map(|lie| [(lie, 7), (lie, 64)]) {
        let why = refusal(&Liar { code: ladder(bits)?, lie });
        // At a random place, a wrong length, rank or word only shows that they do not fit together.
        let claim = format!("`{}`", lie.split(' ').next().unwrap());
        assert!(why.contains(&claim) || bits == 64 && why.contains("as claimed"), "{lie}: {why}");
        assert!(names_a_word(&why, bits) || lie.starts_with("proven"), "{lie}: {why}");
    }
    for code in [fifo(5u8)?, odometer(40, 100u8)?, fifo(1_000_000_000u32)?] {
        assert!(refusal(&Liar { code, lie: "rank outside" }).contains("rank`"));
    }
    Ok(())
}

#[test]
#[should_panic(expected = "has lost its rank formula")]
fn a_lost_formula_is_noticed() {
    verified(&Liar { code: rpgc(4).unwrap(), lie: "lost" });
}

/// Flips bit 1 if the parity is odd or the word is `special`, and else bit 0.
struct Forgetful {
    special: Word,
    remembers: bool,
}

impl Counter for Forgetful {
    fn bits(&self) -> usize {
        self.special.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let (mut is_odd, mut is_special) = (false, true);
        for bit in (2..self.bits()).rev() {
            is_odd ^= probe.read(bit);
            is_special &= probe.read(bit) == self.special.get(bit);
            probe.checkpoint(&[bit, is_odd.into(), (is_special && self.remembers).into()]);
        }
        probe.flip(usize::from(is_odd != is_special));
    }
}

#[test]
fn a_checkpoint_that_is_false_for_one_word_in_2_to_the_62_is_found() -> Result<()> {
    for (bits, coverage) in [(8, Exhaustive), (64, Sampled)] {
        for special in [Word::zeros(bits), Word::from_fn(bits, |_| true)] {
            let honest = Forgetful { special: special.clone(), remembers: true };
            assert_eq!(verify(&honest, &Limits::default().share(100))?.checkpoints, coverage);
            let why = refusal(&Forgetful { special, remembers: false });
            assert!(why.contains("`checkpoint`") && names_a_word(&why, bits), "{why}");
        }
    }
    Ok(())
}

#[test]
fn compiling_checks_checkpoints_and_says_how_far() -> Result<()> {
    let limits = Limits::default();
    for (bits, is_sampled) in [(8, false), (16, false), (64, true)] {
        let rare = (!is_sampled).then(|| Word::from_fn(bits, |bit| bit % 3 == 0));
        for special in [Word::zeros(bits), Word::from_fn(bits, |_| true)].into_iter().chain(rare) {
            let honest = Forgetful { special: special.clone(), remembers: true };
            assert_eq!(compile(&honest, &limits)?.rests_on_sample(), is_sampled);
            let Err(Error::No(why)) = compile(&Forgetful { special, remembers: false }, &limits)
            else {
                panic!("a false checkpoint of {bits} bits passed")
            };
            assert!(why.contains("the key [") && names_a_word(&why, bits), "{why}");
        }
    }
    Ok(())
}

/// A binary counter of 17 bits that first reads them all, through true checkpoints.
///
/// That is the least width at which compiling checks only a sample of the paths.
struct Thorough;

impl Counter for Thorough {
    fn bits(&self) -> usize {
        17
    }

    fn step(&self, probe: &mut dyn Probe) {
        let mut ones = 0;
        for bit in 0..17 {
            ones += usize::from(probe.read(bit) && ones == bit);
            probe.checkpoint(&[bit, ones]);
        }
        (0..17.min(ones + 1)).for_each(|bit| probe.write(bit, bit == ones));
    }
}

#[test]
fn a_combinator_rests_on_the_samples_of_its_parts() -> Result<()> {
    let limits = Limits::default();
    for (part, is_sampled) in [(Arc::new(Thorough) as SharedCounter, true), (brgc(17)?, false)] {
        for whole in [
            composite(part.clone(), brgc(2)?)?,
            composite(brgc(2)?, part.clone())?,
            join(brgc(17)?, part.clone(), &limits)?,
            reverse(part.clone(), &limits.clone().with_max_words(0))?,
        ] {
            assert_eq!(
                compile(&whole, &limits)?.rests_on_sample(),
                is_sampled,
                "{:?}",
                whole.name()
            );
        }
    }
    Ok(())
}

/// A random tree, with a key at each node. That of `spoiled` is its neighbour's.
struct Keyed {
    tree: Dat,
    spoiled: usize,
}

impl Counter for Keyed {
    fn bits(&self) -> usize {
        self.tree.bits()
    }

    fn step(&self, probe: &mut dyn Probe) {
        let mut at = self.tree.root();
        loop {
            probe.checkpoint(&[at.index() - usize::from(at.index() == self.spoiled)]);
            match self.tree.node(at) {
                Node::Read { bit, zero, one } => at = if probe.read(bit) { one } else { zero },
                Node::Leaf(rules) => {
                    return rules.iter().for_each(|it| probe.write_always(it.bit(), it.value()));
                }
            }
        }
    }
}

#[test]
fn a_narrow_counter_compiles_to_its_true_tree_or_the_false_key_is_named() -> Result<()> {
    let (limits, mut refused) = (Limits::default(), 0);
    for seed in 0..60 {
        let tree = dat_testkit::random_tree(seed, 7);
        for spoiled in 1..=tree.node_count() {
            let keyed = Keyed { tree: tree.clone(), spoiled };
            match compile(&keyed, &limits) {
                Ok(compiled) => assert_eq!(compiled, compile_by_forking(&keyed, &limits)?),
                Err(why) => {
                    refused += 1;
                    assert!(why.to_string().contains(&format!("key [{}]", spoiled - 1)), "{why}");
                }
            }
        }
    }
    assert!(refused > 100);
    Ok(())
}

/// The textbook register, which leaves the word 0 as it is.
struct Register;

impl Counter for Register {
    fn bits(&self) -> usize {
        3
    }

    fn step(&self, probe: &mut dyn Probe) {
        let old = [0, 1, 2].map(|bit| probe.read(bit));
        let new = [old[1], old[2], old[0] ^ old[1]];
        (0..3).for_each(|bit| probe.write(bit, new[bit]));
    }
}

#[test]
fn a_step_may_leave_its_word_as_it_is() -> Result<()> {
    let tree = compile(&Register, &Limits::default())?;
    assert_eq!(tree.successor(&Word::zeros(3)), Word::zeros(3));
    assert_eq!(dat_testkit::orbit(&tree.with_start(Word::from_u64(3, 1))?).0.len(), 7);
    assert!(verify(&Register, &Limits::default())?.is_exhaustive());
    Ok(())
}

/// Flips bit 0 or 1 by the parity of the rest, with keys that leave out how far it has read.
struct Placeless(usize);

impl Counter for Placeless {
    fn bits(&self) -> usize {
        self.0
    }

    fn step(&self, probe: &mut dyn Probe) {
        let mut is_odd = false;
        for bit in 2..self.0 {
            is_odd ^= probe.read(bit);
            probe.checkpoint(&[is_odd.into(), bit % 2]);
        }
        probe.flip(usize::from(is_odd));
    }
}

#[test]
fn a_checkpoint_is_refuted_without_a_tree() {
    for (bits, max_nodes) in [(9, 1000), (64, 10_000), (64, 0)] {
        let limits = Limits::default().share(100).with_max_nodes(max_nodes);
        let why = verify(&Placeless(bits), &limits).unwrap_err().to_string();
        assert!(why.contains("`checkpoint`") && names_a_word(&why, bits), "{why}");
    }
}

/// A binary counter of 64 bits that names one more at the words which `is_wrong` picks.
struct Overreaching {
    is_wrong: fn(u64) -> bool,
}

impl Counter for Overreaching {
    fn bits(&self) -> usize {
        64
    }

    fn step(&self, probe: &mut dyn Probe) {
        if (self.is_wrong)((0..64).map(|bit| u64::from(probe.read(bit)) << bit).sum()) {
            probe.read(64);
        }
        (0..64).find(|&bit| probe.flip(bit));
    }
}

#[test]
fn a_bit_past_the_width_is_an_error_on_paths_that_compiling_does_not_reach() {
    // Random words meet the first fault, and only the walk from the start meets the second.
    for is_wrong in [|word| word % 2 == 1, |word| word == 437] {
        let limits = Limits::default().share(100);
        let why = verify(&Overreaching { is_wrong }, &limits).unwrap_err().to_string();
        assert_eq!(why, "the step procedure names bit 64, but the bits are 0 to 63");
    }
}

#[test]
fn the_report_says_how_far_each_claim_was_checked() -> Result<()> {
    let limits = Limits::default().share(100);
    let small = verify(&composite(rpgc(4)?, brgc(2)?)?, &limits)?;
    assert!(small.is_exhaustive() && small.factors == Exhaustive);
    let wide = verify(&rpgc(64)?, &limits)?;
    assert_eq!((wide.rank, wide.factors, wide.checkpoints), (Sampled, NotClaimed, Sampled));
    assert!(!wide.is_exhaustive() && wide.to_string().contains("proven       unchecked"));
    assert_eq!(verify(&brgc(64)?, &limits.clone().with_max_nodes(0))?.checkpoints, Sampled);
    assert_eq!(verify(&lazy(64)?, &limits)?.length, Unchecked);
    for seed in 0..50 {
        let tree: SharedCounter = Arc::new(dat_testkit::random_tree(seed, 6));
        assert!(verify(&tree, &limits)?.is_exhaustive());
    }
    let interrupt = Interrupt::new();
    interrupt.raise();
    let stopped = verify(&rpgc(8)?, &limits.with_interrupt(interrupt));
    assert_eq!(stopped.unwrap_err().limit(), Some(Limit::Interrupted));
    Ok(())
}

#[test]
fn a_backward_step_of_another_width_is_an_error_in_a_combinator() -> Result<()> {
    let liar: SharedCounter = Arc::new(Liar { code: brodal(5)?, lie: "backward wide" });
    let limits = Limits::default();
    for made in [reverse(liar.clone(), &limits), join(liar.clone(), liar, &limits)] {
        let error = made.err().expect("no counter").to_string();
        assert!(error.contains("the word has 5 bits, but the code has 6"), "{error}");
    }
    Ok(())
}
