//! The algebra against plain stepping, and against published numbers.

use dat_core::{Limits, Meter, Natural, Word};

use crate::primes::split;
use crate::{Affine, AffineOrbit, least_primitive, sparsest_primitive};

fn galois(bits: usize, taps: &Natural) -> AffineOrbit {
    let step = |word: &Word| {
        let added = if word.get(0) { taps.clone() } else { Natural::ZERO };
        Word::from_natural(bits, &(word.to_natural() >> 1 ^ added))
    };
    let start = Word::from_u64(bits, 1);
    Affine::from_fn(bits, step).unwrap().orbit(&start, &Limits::default()).unwrap()
}

#[test]
fn random_maps_agree_with_stepping() {
    let (mut rng, limits) = (fastrand::Rng::with_seed(1), Limits::default());
    for _ in 0..400 {
        let bits = rng.usize(1..=7);
        let mut random = || Word::from_u64(bits, rng.u64(..1 << bits));
        let map = Affine::from_fn(bits, |_| random()).unwrap();
        let (mut words, mut word) = (Vec::new(), random());
        while !words.contains(&word) {
            words.push(word.clone());
            word = map.apply(&word);
        }
        let tail = words.iter().position(|first| *first == word).unwrap();
        let period = words.len() - tail;

        let orbit = map.orbit(&words[0], &limits).unwrap();
        assert_eq!((orbit.tail(), orbit.period(&limits).unwrap()), (tail, period.into()));
        let far = orbit.word_at(&(tail + 1000).into(), &limits).unwrap();
        assert_eq!(far, words[tail + 1000 % period]);
        for word in (0..1 << bits).map(|value| Word::from_u64(bits, value)) {
            let step = words.iter().position(|seen| *seen == word).map(Natural::from);
            assert_eq!(orbit.rank(&word, &limits).unwrap(), step, "{word} under {map:?}");
        }
    }
}

#[test]
fn a_wide_register_is_ranked() {
    let (limits, step) = (Limits::default(), Natural::from(12_345_678_901_234_567_890u64));
    let orbit = galois(64, &0xd800_0000_0000_0000u64.into());
    assert_eq!(orbit.period(&limits).unwrap(), u64::MAX.into());
    assert_eq!(orbit.rank(&orbit.word_at(&step, &limits).unwrap(), &limits).unwrap(), Some(step));
    assert_eq!(orbit.rank(&Word::zeros(64), &limits).unwrap(), None);
}

#[test]
fn a_ring_needs_no_hard_factoring() {
    // x^167 − 1 has factors of degree 83, and x^1000 − 1 of degree 100.
    for bits in [167, 1000] {
        let period = galois(bits, &(Natural::ONE << (bits - 1))).period(&Limits::default());
        assert_eq!(period.unwrap(), bits.into());
    }
}

#[test]
fn finds_the_polynomials_of_the_published_tables() {
    let limits = Limits::default();
    let found = [1, 2, 3, 8, 16, 32, 64].map(|degree| least_primitive(degree, &limits).unwrap());
    let known = [0b11u128, 0b111, 0b1011, 0x11d, 0x1_002d, 0x1_0000_00af, 0x1_0000_0000_0000_001b];
    assert_eq!(found, known.map(Natural::from));
    for (degree, middle) in [(31, 3), (89, 38), (127, 1)] {
        let trinomial = (1u128 << degree | 1 << middle | 1).into();
        assert_eq!(sparsest_primitive(degree, &limits).unwrap(), trinomial);
    }
}

#[test]
fn primes_are_told_from_numbers_that_resemble_them() {
    let limits = Limits::default();
    let least_factor = |number: u128| {
        let factors = split(&number.into(), &mut Meter::new(&limits)).unwrap();
        factors.map(|factors| u128::try_from(factors.iter().min().unwrap()).unwrap())
    };
    assert_eq!(least_factor((1 << 59) - 1), Some(179_951));
    assert_eq!(least_factor((1 << 67) - 1), Some(193_707_721));
    // The least number that passes the Miller–Rabin test to every base up to 41.
    assert_eq!(least_factor(3_317_044_064_679_887_385_961_981), Some(1_287_836_182_261));
    assert_eq!(least_factor(((1 << 97) - 1) / 11447), None);
    assert_eq!(least_factor((1 << 107) - 1), None);
}
