//! Numbers, expressions and sources, and their errors.

use dat_model::{ErrorKind, Limits, Natural};
use dat_reader::ListOptions;
use dat_source::{Source, catalogue, parse, parse_number};

fn error_of(text: &str) -> dat_model::Error {
    parse(text, &Limits::default()).err().unwrap()
}

#[test]
fn numbers_take_every_form() {
    for text in ["1000000", "1_000_000", "1e6", "1E+6", "10^6", "0.1e7", "2^20-48576", "999999+1"] {
        assert_eq!(parse_number(text).unwrap(), Natural::from(1_000_000u32), "{text}");
    }
    for text in ["0xB4", "0Xb4", "0b1011_0100", "0xae+6", "0x100-0x4c"] {
        assert_eq!(parse_number(text).unwrap(), Natural::from(180u8), "{text}");
    }
    assert_eq!(parse_number("2^4000").unwrap(), Natural::ONE << 4000);
    for text in
        ["", "-1", "1.5", "1.25e1", "1e-3", "2^", "1-2", "ten", "0x", "0b2", "0x1.8", "1+", "2^2^2"]
    {
        assert_eq!(parse_number(text).unwrap_err().kind(), ErrorKind::Invalid, "{text}");
    }
    assert!(parse_number("2^99999999999").unwrap_err().limit().is_some());
}

#[test]
fn spacing_is_free_but_does_not_merge_numbers() {
    let counter = parse(" wine ( 2^3 ,\n rpgc( 2 + 1 ),brgc(1_0) ) ", &Limits::default()).unwrap();
    assert_eq!(counter.name().unwrap(), "wine(8, rpgc(3), brgc(10))");
    assert!(error_of("doublespin(4 2)").to_string().contains("character 14"));
}

#[test]
fn an_error_points_at_its_character() {
    assert_eq!(
        error_of("join(rpgc(4), brcg(4))").to_string(),
        "at character 15 of the expression: there is no counter `brcg`; did you mean `brgc`?\n    \
         join(rpgc(4), brcg(4))\n                  ^^^^^^^"
    );
    let cases = [
        ("rpgc(4", "character 7 of the expression: expected `,` or `)`"),
        ("rpgc(4))", "character 8"),
        ("rpgc()", "write rpgc(d)"),
        ("wine(4)", "wine(n, g) or wine(n, I, K)"),
        ("rpgc(-1)", "character 6"),
        ("rpgc(rpgc(2))", "d in rpgc(d) must be a number"),
        ("reverse(4)", "expected a code"),
        ("reverse(rpgc(0))", "character 9 of the expression: rpgc needs d of at least 1"),
        ("file(\"é", "character 6 of the expression: this quote is never closed"),
        ("file(x)", "must be in quotes"),
    ];
    for (text, message) in cases {
        let error = error_of(text);
        assert!(
            error.kind() == ErrorKind::Invalid && error.to_string().contains(message),
            "{text}: {error}"
        );
    }
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| format!("{}rpgc(3){}", "reverse(".repeat(depth), ")".repeat(depth));
    let tree = |text: &str| {
        dat_builder::compile(&*parse(text, &Limits::default()).unwrap(), &Limits::default())
            .unwrap()
    };
    assert_eq!(tree(&nested(254)), tree("rpgc(3)"));
    assert!(error_of(&nested(10_000)).limit().is_some());
    assert_eq!(error_of(&"(".repeat(10_000)).kind(), ErrorKind::Invalid);
}

#[test]
fn a_source_is_told_by_content() {
    let (limits, folder) = (Limits::default(), tempfile::tempdir().unwrap());
    let tree = dat_builder::compile(&*parse("brgc(2)", &limits).unwrap(), &limits).unwrap();
    let utf16: Vec<u8> =
        format!("\u{feff}{}", tree.to_json()).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let path = folder.path().join("my \"code\" (1).txt").display().to_string();
    for bytes in
        [tree.to_binary(), tree.to_json().into_bytes(), utf16, b"00\n01\n11\n10\n".to_vec()]
    {
        std::fs::write(&path, bytes).unwrap();
        for text in [path.clone(), format!("file({path:?})"), "0,1,3,2".to_owned()] {
            let counter = Source::open(&text, &ListOptions::default(), &limits)
                .unwrap()
                .counter(&limits)
                .unwrap();
            let words =
                dat_interpreter::Stepper::new(&*counter).take(5).map(|step| step.word.limbs()[0]);
            assert!(words.eq([0, 1, 3, 2, 0]), "{text}");
        }
    }
    let missing =
        Source::open("no such (file).csv", &ListOptions::default(), &limits).err().unwrap();
    assert_eq!(missing.kind(), ErrorKind::Io(std::io::ErrorKind::NotFound));
}

/// Set `DAT_FUZZ_ROUNDS` to run it for longer.
#[test]
fn mutated_expressions_are_refused_or_step() {
    const PIECES: [&str; 12] =
        ["(", ")", ",", "\"", "é", "2^", "e9", " ", "0", "reverse(", "rpgc(2)", "2^64"];
    for seed in 0..dat_testkit::fuzz_rounds(3000) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let sample = rng.choice(catalogue()).unwrap().example;
        let text =
            String::from_utf8_lossy(&dat_testkit::mutate(&mut rng, sample.as_bytes(), &PIECES))
                .into_owned();
        match parse(&text, &Limits::default()) {
            Ok(counter) => {
                // Poor taps leave a shift register where it is.
                let may_stay = counter.affine().is_some();
                let mut steps = dat_interpreter::Stepper::new(&*counter).take(2);
                assert!(steps.all(|step| may_stay || step.word != step.next), "{text}");
            }
            Err(error) => assert!(error.to_string().starts_with("at character"), "{text}: {error}"),
        }
    }
}
