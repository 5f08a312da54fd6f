//! `dat check` and `dat optimize`, and word lists in the other commands.

use serde_json::{Value, json};

use crate::common::{Folder, Outcome, dat, repository};

/// 00, 01, 11, and then 01 again.
pub(crate) const LASSO: &str = r#"{"format": "dat", "version": 1, "bits": 2, "start": "00", "root": 4, "nodes": [
    {"set": [[0, 1]]}, {"set": [[1, 1]]}, {"set": [[1, 0]]},
    {"read": 1, "zero": 1, "one": 2}, {"read": 0, "zero": 0, "one": 3}]}"#;

fn check(list: &str, flags: &[&str]) -> Outcome {
    Folder::new().dat_with_input(&[&["check", "-"], flags].concat(), list)
}

#[track_caller]
pub(crate) fn assert_has(document: &Value, expected: Value) {
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(document.get(field), Some(value), "{field} of {document}");
    }
}

#[test]
fn typed_lists_get_their_answers() {
    let cases = [
        (
            "0,1,3,2,6,7",
            json!({"gray": true, "cyclic": false, "max_changes": 3, "first_bad_step": 5, "flips": [3, 1, 1]}),
        ),
        (
            "2,6,7,5,4,12,13,15,14,10",
            json!({"gray": true, "cyclic": true, "bits": 4, "start": "0010", "length": "10"}),
        ),
        ("0,1,3,2,7,6,4,5", json!({"gray": false, "first_bad_step": 3})),
        ("0,1,0,1", json!({"distinct": false, "length": "4"})),
        ("1111 0111 0011 0001 0000", json!({"gray": true, "cyclic": false, "min_run": null})),
    ];
    for (list, expected) in cases {
        assert_has(&check(list, &["--json"]).json(), expected);
    }
}

#[test]
fn a_failure_is_explained_and_fails_only_if_required() {
    let list = "000\n001\n011\n010\n111\n110\n100\n";
    let why = "step 3 (line 4) goes from 010 to 111 and changes 2 bits: 0, 2";
    let outcome = check(list, &["--require", "distinct,cyclic"]);
    assert!(outcome.stderr.starts_with("read 7 words of 3 bits in binary"), "{outcome:?}");
    assert!(outcome.ok().contains(why));
    let failed = check(list, &["--require", "distinct,gray", "--json"]).fails(1, why);
    assert_eq!(serde_json::from_str::<Value>(&failed.stdout).unwrap()["reasons"]["gray"], why);
    check(list, &["--require", "grey"]).fails(2, "single_track");
}

#[test]
fn every_list_flag_reaches_the_reader() {
    let cases: [(&str, &[&str]); 6] = [
        ("0 1 11 10", &["--radix", "2"]),
        ("a,b\n00,11\n01,10\n11,00\n10,01", &["--column", "a"]),
        ("0 2 3 1\n0 1 3 2", &["--row", "2"]),
        (r#"{"a": {"b": [0, 1, 3, 2], "c": [0, 1]}}"#, &["--select", "a.b"]),
        ("0 1 0 1", &["--transitions"]),
        ("00 10 11 01", &["--lsb-first"]),
    ];
    for (list, flags) in cases {
        let words =
            Folder::new().dat_with_input(&[&["run", "-", "--bits", "3"], flags].concat(), list);
        assert_eq!(words.ok(), "000\n001\n011\n010\n", "{flags:?}");
    }
    cases[..4].iter().for_each(|(list, flags)| drop(check(list, &[]).fails(2, flags[0])));
}

#[test]
fn recordings_and_tables_have_their_flags_and_are_advised_them() {
    for (list, flag) in [
        ("0 0 1 3 2 0 1", "--samples"),
        ("state,next\n0,1\n1,3\n2,0\n3,2", "--successors"),
        ("at = [0, 1, 3, 2, -1, -1, -1, -1]", "--positions"),
        ("00 11\n01 10", "--transpose"),
    ] {
        let words = Folder::new().dat_with_input(&["run", "-", "--bits", "2", flag], list);
        assert_eq!(words.ok(), "00\n01\n11\n10\n", "{flag}");
        assert!(check(list, &[]).stderr.contains(flag), "{flag}");
    }
    assert_has(&check("0 1 3 0", &["--keep-last", "--json"]).json(), json!({"distinct": false}));
    check("0 1", &["--sheet", "a"]).fails(2, "--sheet does not apply");
    assert_eq!(dat(&["run", "0-1-3-2"]).ok(), "00\n01\n11\n10\n");
}

#[test]
fn a_dump_is_read_from_a_file_or_a_pipe_and_its_notes_reach_the_json() {
    let changes = (1..2000).map(|time| format!("#{time} b{:b} !\n", [2, 0, 1, 3][time % 4]));
    let dump =
        format!("$var reg 2 ! q $end $enddefinitions $end\nbx !\n{}", changes.collect::<String>());
    let folder = Folder::new();
    folder.write("wave", &dump);
    let document = folder.dat(&["check", "wave", "--json", "--max-words", "4"]).json();
    assert_has(&document, json!({"length": "4", "gray": true, "cyclic": true}));
    assert!(document["notes"][1].as_str().unwrap().contains("unknown values"), "{document}");
    assert_eq!(check(&dump, &["--json"]).json(), document);
}

#[test]
fn a_list_that_begins_like_a_call_is_still_a_list() {
    assert_has(&check("brgc(2) = (0, 1, 3, 2, 6)", &["--json"]).json(), json!({"length": "5"}));
}

#[test]
fn expressions_and_trees_are_checked_within_the_word_limit() {
    let folder = Folder::new();
    folder.dat(&["build", "johnson(70)", "-o", "ring.dat"]).ok();
    let expected =
        json!({"length": "140", "gray": true, "single_track": true, "snake": true, "min_run": 70});
    assert_has(&folder.dat(&["check", "ring.dat", "--json"]).json(), expected);
    assert_has(
        &dat(&["check", "binary(4)", "--json"]).json(),
        json!({"gray": false, "max_changes": 4}),
    );
    folder.dat(&["check", "ring.dat", "--max-words", "140"]).ok();
    folder.dat(&["optimize", "ring.dat", "--max-words", "139"]).fails(3, "--max-words");
    dat(&["optimize", "rpgc(1000)"]).fails(3, "--max-words");
}

#[test]
fn a_cycle_too_long_to_list_is_checked() {
    let document = dat(&["check", "brodal(58)", "--json"]).json();
    let step = (1u64 << 54) - 1;
    assert_has(
        &document,
        json!({"gray": false, "max_changes": 3, "first_bad_step": step.to_string(), "unsettled": [], "limit": null}),
    );
    assert_eq!(
        (&document["flips"][4], &document["flips"][8]),
        (&json!((1u64 << 57).to_string()), &json!(1u64 << 53))
    );
}

#[test]
fn what_is_unsettled_is_a_limit_unless_it_is_not_required() {
    let run = |flags: &[&str]| {
        dat(&[&["check", "rpgc(500)", "--max-work", "1e5", "--json"], flags].concat())
    };
    let document: Value = serde_json::from_str(&run(&[]).fails(3, "--max-work").stdout).unwrap();
    assert_has(
        &document,
        json!({"gray": true, "flips": null, "balanced": null, "unsettled": ["flips", "balanced", "single_track"]}),
    );
    assert!(document["limit"].as_str().unwrap().contains("limit on work"));
    assert_eq!(run(&["--require", "gray,cyclic,recovers"]).json()["first_bad_step"], Value::Null);
    run(&["--require", "snake"]).fails(1, "not snake");
    run(&["--require", "gray,balanced"]).fails(3, "--max-work");

    let stopped = dat(&["check", "rpgc(500)", "--timeout", "0", "--json"]).fails(3, "--timeout");
    let document: Value = serde_json::from_str(&stopped.stdout).unwrap();
    assert_eq!((document.get("min_run"), document.get("gray")), (None, Some(&Value::Null)));
}

#[test]
fn upsets_are_counted_under_the_tree_of_a_list() {
    // One read of bit 0 serves this list, so bit 1 is never mended.
    let expected = json!({"recovers": false, "trapped": "2", "recovery_steps": "0"});
    assert_has(&check("00 01", &["--upsets", "--json"]).json(), expected);
    check("00 01", &["--require", "recovers"]).fails(1, "from 10, nor from 1 other word");
    let expected = json!({"recovers": true, "trapped": "0", "recovery_steps": "6"});
    assert_has(&dat(&["check", "cycle(10)", "--require", "recovers", "--json"]).json(), expected);
}

#[test]
fn a_single_track_code_gives_its_track_and_sensors() {
    let expected = json!({"track": "011100", "offsets": [0, 5, 4]});
    assert_has(&dat(&["check", "johnson(3)", "--json"]).json(), expected);
    assert!(dat(&["check", "johnson(3)"]).ok().contains("0 5 4 (bit 0 first)"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_list_that_memory_cannot_hold_is_a_limit() {
    let code = "composite(johnson(1000), brgc(13))";
    for arguments in [["check", code], ["optimize", code], ["build", &format!("reverse({code})")]] {
        let mut command = std::process::Command::new("sh");
        command.args(["-c", r#"ulimit -v 1000000 && exec "$0" "$@""#, env!("CARGO_BIN_EXE_dat")]);
        let output = command.args(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(3), "{output:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("memory"), "{output:?}");
    }
}

#[test]
fn a_tree_that_never_returns_is_a_no() {
    assert!(
        check(LASSO, &[])
            .fails(1, "never")
            .stdout
            .contains("01 occurs at step 1 and again at step 3")
    );
    Folder::new().dat_with_input(&["optimize", "-"], LASSO).fails(1, "never");
}

#[test]
fn the_least_averages_of_rpgc_are_found_and_proved() {
    for (bits, least) in
        [(5, 4.5), (7, 5.75), (9, 6.4375), (10, 6.46875), (13, 7.7734375), (16, 7.484375)]
    {
        let document = dat(&["optimize", &format!("rpgc({bits})"), "--json"]).json();
        assert_eq!(document["after"]["average_reads"]["value"], least);
        assert!(document["before"]["average_reads"]["value"].as_f64().unwrap() > least);
        assert_eq!(document["proved_least"], true);
    }
}

#[test]
fn past_16_bits_the_result_is_no_worse_and_is_marked() {
    let folder = Folder::new();
    let document = folder.dat(&["optimize", "rpgc(17)", "-o", "new.dat", "--json"]).json();
    let average = |when: &str| document[when]["average_reads"]["value"].as_f64().unwrap();
    assert!(average("after") <= average("before"));
    assert_eq!(document["proved_least"], false);
    assert_eq!(folder.dat(&["run", "new.dat"]).ok(), dat(&["run", "rpgc(17)"]).ok());
}

#[test]
fn height_is_minimised_and_the_tree_can_be_piped() {
    let outcome = dat(&["optimize", "johnson(4)", "--minimize", "height"]);
    assert!(outcome.stderr.contains("height: proved least"), "{outcome:?}");
    let figures = Folder::new().dat_with_input(&["measure", "-", "--json"], outcome.ok()).json();
    assert!(figures["height"].as_u64().unwrap() <= 3 && figures["length"] == "8");
}

#[test]
fn the_sample_table_becomes_a_tree_with_its_words() {
    let (folder, table) = (Folder::new(), repository().join("examples/my_table.csv"));
    let report = folder.dat(&["optimize", table.to_str().unwrap(), "-o", "my.dat"]).ok();
    assert!(
        report.contains("before")
            && report.contains("after")
            && report.contains("reads: proved least")
    );
    let table = std::fs::read_to_string(table).unwrap();
    let words = table.lines().skip(1).map(|row| row.rsplit(',').next().unwrap());
    assert!(folder.dat(&["run", "my.dat"]).ok().lines().eq(words));
}

#[test]
fn a_repeated_word_has_no_tree_and_spares_the_old_file() {
    let folder = Folder::new();
    folder.write("list.txt", "00\n01\n11\n01\n");
    folder.write("old.json", "old");
    for command in ["optimize", "build"] {
        let why = "01 occurs at step 1 (line 2) and again at step 3 (line 4)";
        folder.dat(&[command, "list.txt", "-o", "old.json"]).fails(1, why);
    }
    assert_eq!(folder.read("old.json"), "old");
}
