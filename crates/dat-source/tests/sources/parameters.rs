//! A parameter outside its domain is bad input, however large; only a word too wide is a limit.

use dat_model::{ErrorKind, Limit, Limits};
use dat_source::{catalogue, parse};

fn kind_of(text: &str) -> Option<ErrorKind> {
    parse(text, &Limits::default()).err().map(|error| error.kind())
}

#[test]
fn a_bad_parameter_is_never_a_limit() {
    let bad = [
        "redundant(5, 1, N)",
        "redundant(5, N, 2)",
        "redundant(N, N, 2)",
        "redundant(N, 0, 2)",
        "layered(100, N)",
        "layered(N, 0)",
        "layered(N, N)",
        "lazy(N+1)",
        "spin(N+2)",
        "doublespin(N, 0)",
        "doublespin(3, N)",
        "wine(1, N)",
        "wine(N, 0)",
        "wine(N, brgc(2), brgc(2))",
        "linear(N)",
        "cycle(N+1)",
        "odometer(20, N)",
        "odometer(N, 0)",
        "balanced(N)",
        "long_run(N)",
        "monotone(N)",
        "single_track(N, 9)",
        "single_track(360, N)",
    ];
    let wide = [
        "brgc(N)",
        "odometer(N, 5)",
        "layered(N, 2)",
        "lazy(N)",
        "doublespin(4, N)",
        "wine(N, 1)",
        "redundant(N, 1, 2)",
    ];
    for number in ["2^30", "2^63", "2^70", "2^9999"] {
        for text in bad.map(|text| text.replace('N', number)) {
            assert_eq!(kind_of(&text), Some(ErrorKind::Invalid), "{text}");
        }
        for text in wide.map(|text| text.replace('N', number)) {
            assert_eq!(kind_of(&text), Some(ErrorKind::Limit(Limit::Bits)), "{text}");
        }
    }
    assert_eq!(kind_of("wine(2^70, brgc(70), brgc(2))"), Some(ErrorKind::Limit(Limit::Bits)));
}

/// This holds each later entry to the rule too.
#[test]
fn passing_the_machine_word_changes_no_verdict() {
    for entry in catalogue().iter().filter(|entry| entry.name != "file") {
        let inside = &entry.example[entry.name.len() + 1..entry.example.len() - 1];
        let arguments: Vec<&str> = inside.split(", ").collect();
        for place in (0..arguments.len()).filter(|&place| arguments[place].parse::<u32>().is_ok()) {
            for offset in 0..3 {
                let [fits, passes] = [62, 66].map(|exponent| {
                    let (mut changed, number) =
                        (arguments.clone(), format!("2^{exponent}+{offset}"));
                    changed[place] = &number;
                    kind_of(&format!("{}({})", entry.name, changed.join(", ")))
                });
                assert_eq!(fits, passes, "argument {place} of {}", entry.example);
            }
        }
    }
}
