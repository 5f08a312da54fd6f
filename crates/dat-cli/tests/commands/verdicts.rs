//! A yes rests only on what the input says.

use serde_json::{Value, json};

use crate::answers;
use crate::common::{Folder, Outcome, dat};
use crate::lists::{LASSO, assert_has};

/// Runs `dat` on `input`, with the arguments that `command` has between blanks.
fn piped(command: &str, input: &str) -> Outcome {
    Folder::new().dat_with_input(&command.split(' ').collect::<Vec<_>>(), input)
}

/// Checks the exit code and some fields of `dat check`.
#[track_caller]
fn judged(input: &str, flags: &str, exit: i32, fields: Value) {
    let outcome = piped(format!("check - --json {flags}").trim_end(), input);
    assert_eq!(outcome.code, exit, "{outcome:?}");
    assert_has(&serde_json::from_str(&outcome.stdout).unwrap(), fields);
}

#[test]
fn every_case_has_its_answer() {
    answers::run(&["verdicts", "designs"]);
}

#[test]
fn a_recorded_wrap_is_a_step_and_an_implied_one_is_not() {
    judged("0 1 3 2 6 7 0", "--require gray", 0, json!({"cyclic": false}));
    for laps in ["0 1 3 2 6 7 0", "0 1 3 2 6 7 0 1", "0 1 3 2 6 7 0 1 3 2 6 7 0 1 3"] {
        let fields = json!({"length": "6", "first_bad_step": 5, "snake": false});
        judged(laps, "--samples --require gray", 1, fields);
    }
    judged("0\n1\n3\n2\n6\n7\n0\n...\n", "--require gray", 1, json!({"first_bad_step": 5}));
    judged("0,1\n1,3\n3,0\n", "--successors --require gray", 1, json!({"first_bad_step": 2}));
}

#[test]
fn what_follows_a_recording_without_a_wrap_is_unknown() {
    for (input, flags) in [("0 1 3 2 6 7", "--samples "), ("0\n1\n3\n2\n6\n7\n...\n", "")] {
        let seen = json!({"length": "6", "cyclic": null, "max_changes": 1, "first_bad_step": null});
        for (asked, exit) in [
            ("--require gray", 0),
            ("--require cyclic", 3),
            ("--length 6", 3),
            ("--length 5", 1),
            ("--equals brgc(3)", 3),
            ("--equals binary(3)", 1),
            ("--closed --require balanced", 3),
            ("--require cyclic,one_way", 1),
        ] {
            judged(input, &format!("{flags}{asked}"), exit, seen.clone());
        }
        piped(&format!("check - {flags}--upsets"), input).fails(2, "recording");
        for command in ["run", "measure", "emit --to c"] {
            piped(format!("{command} - {flags}").trim_end(), input)
                .fails(0, "no wrap was recorded");
        }
    }
    // The next step may or may not be the wrap, so 2 beside 0 may or may not be a shortcut.
    judged("0 1 3 2", "--samples", 0, json!({"unsettled": ["cyclic", "snake"]}));
}

#[test]
fn a_lead_in_is_a_tail_for_every_command() {
    let (samples, lasso) = ("4 0 1 3 2 0 1 3 2 0 1", json!({"tail": "1", "loop": "4"}));
    judged(samples, "--samples --require gray", 0, lasso.clone());
    judged(samples, "--samples --require cyclic", 1, json!({"cyclic": false}));
    judged(samples, "--samples --length 6", 1, json!({}));
    assert_has(&piped("measure - --samples --json", samples).json(), lasso);
    piped("optimize - --samples", samples).fails(1, "never returns");
    judged("0 1 3 1 3 1 3", "--samples --equals 0,1,3,1", 1, json!({"first_difference": 4}));
    judged(LASSO, "", 1, json!({"tail": "1", "loop": "2"}));
}

#[test]
fn a_change_in_reset_is_no_step() {
    let log = |words: &[u8], resets: &[usize]| {
        let row = |(at, word)| format!("{},{word:03b}\n", u8::from(!resets.contains(&at)));
        "rst_n,ptr\n".to_owned() + &words.iter().enumerate().map(row).collect::<String>()
    };
    let (named, unnamed) = ("--samples --column ptr --reset rst_n=0", "--samples --column ptr");
    let sound = log(&[5, 0, 1, 3, 0, 1, 3, 2, 6, 7, 5, 4, 0, 1], &[1, 4]);
    judged(&sound, &format!("{named} --equals brgc(3)"), 0, json!({"gray": true, "cyclic": true}));
    judged(&sound, unnamed, 0, json!({"gray": false}));
    let faulty = log(&[0, 1, 2, 6, 0, 1, 3, 2, 6, 7, 5, 4, 0, 1], &[4]);
    judged(&faulty, named, 0, json!({"gray": false, "first_bad_step": 1, "cyclic": null}));
    let two_ways = log(&[0, 1, 3, 0, 4, 5], &[3]);
    judged(&two_ways, named, 0, json!({"gray": true, "max_changes": 1, "distinct": null}));
    piped("check - --reset rst=1", "0 1 3 2").fails(2, "does not apply to a list");
}

/// Against stepping from every word, in tables with and without some of their rows.
#[test]
fn a_table_recovers_by_its_own_rows() {
    let mut exits = std::collections::BTreeSet::new();
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut next = vec![Some(1), Some(3), Some(0), Some(2)];
        next.extend((4..8).map(|_| (rng.u8(..8) > 0).then(|| rng.usize(..8))));
        let row = |(state, next): (usize, &Option<usize>)| {
            Some(format!("{state:03b},{:03b}\n", (*next)?))
        };
        let table: String = next.iter().enumerate().filter_map(row).collect();
        let path = |from| std::iter::successors(Some(from), |&at: &usize| next[at]).take(9);
        let steps: Vec<_> = (0..8).map(|from| path(from).position(|at| at < 4)).collect();
        let trapped =
            (0..8).filter(|&from| steps[from].is_none() && path(from).count() == 9).count();
        let (exit, fields) = match (next.contains(&None), trapped) {
            (true, 0) => (3, json!({"recovers": null, "trapped": null})),
            (true, _) => (1, json!({"recovers": false, "trapped": null})),
            (false, _) => {
                let most = steps.iter().flatten().max().unwrap().to_string();
                (
                    i32::from(trapped > 0),
                    json!({"trapped": trapped.to_string(), "recovery_steps": most}),
                )
            }
        };
        judged(&format!("now,next\n{table}"), "--successors --require recovers", exit, fields);
        exits.insert(exit);
    }
    assert!(exits.iter().eq(&[0, 1, 3]));
    // The cycle needs only two bits, and the rows have three.
    let wider = "now,next\n0,1\n1,3\n3,2\n2,0\n4,4\n5,0\n6,0\n7,0\n";
    judged(wider, "--successors --require recovers", 1, json!({"trapped": "1"}));
    let with_default = "case (q) 3'd0: q <= 3'd1; 3'd1: q <= 3'd0; default: q <= 3'd7; endcase";
    judged(with_default, "--successors --upsets", 0, json!({"trapped": "6"}));
    assert!(piped("check - --upsets", "0 1 3 2").ok().contains("the tree that emit would write"));
}

#[test]
fn codes_are_compared_from_their_starts() {
    for (one, other, step) in [
        ("0,1,3,2", "brgc(2)", json!(null)),
        ("0,1,3,2", "0,1,3,2,0", json!(null)),
        ("0,1,3,2,0,1,3,2", "brgc(2)", json!(4)),
        ("0,1,3,2,6,7", "brgc(3)", json!(6)),
        ("1,3,2,0", "brgc(2)", json!(0)),
        ("0,1,3,2", "brgc(3)", json!(0)),
        ("binary(3)", "brgc(3)", json!(2)),
        ("000,001,011", "brgc(3)", json!(3)),
        ("reverse(reverse(brgc(40)))", "brgc(40)", json!(null)),
    ] {
        for (one, other) in [(one, other), (other, one)] {
            let outcome = dat(&["check", one, "--equals", other, "--json"]);
            assert_eq!(outcome.code, i32::from(!step.is_null()), "{one}, {other}: {outcome:?}");
            assert_has(
                &serde_json::from_str(&outcome.stdout).unwrap(),
                json!({"first_difference": step}),
            );
        }
    }
    judged("00 10 11 01", "--lsb-first --equals 00,01,11,10", 0, json!({}));
    dat(&["check", "brgc(32)", "--length", "2^32"]).ok();
    dat(&["check", "cycle(1e12)", "--length", "2^40"]).fails(1, "it has 1000000000000");
}

#[test]
fn a_closed_wrap_counts_in_the_figures() {
    judged("0 1 3 7", "", 0, json!({"flips": [1, 1, 1], "min_run": null, "one_way": true}));
    judged("0 1 3 7", "--closed", 0, json!({"flips": [2, 2, 2], "min_run": 1}));
    let flips = &dat(&["check", "binary(40)", "--closed", "--json"]).json()["flips"];
    assert_eq!(flips[39], 2);
}

#[test]
fn a_binary_count_is_called_one() {
    for code in ["0,1,2,3,4", "3,2,1,0", "6,7,0,1", "binary(4)", "binary(100)"] {
        dat(&["check", code, "--require", "gray"]).fails(1, "plain binary count");
    }
    for code in ["0,1,2,4", "0,1", "brodal(8)"] {
        assert_eq!(dat(&["check", code, "--json"]).json()["hint"], Value::Null, "{code}");
    }
}
