//! Limits, huge trees and failed writes.

use std::io::Read;

use dat_model::{Dat, Rule, Word};

use crate::common::{Folder, dat};

/// Reads every bit, whatever it is, and then toggles the last: 2^`bits` leaves in a chain.
fn chain(bits: usize) -> Dat {
    let mut builder = dat_testkit::builder(bits);
    let [set, clear] = [true, false].map(|value| builder.leaf([Rule::new(0, value)]).unwrap());
    let toggle = builder.read(0, set, clear).unwrap();
    let root = (1..bits).fold(toggle, |below, bit| builder.read(bit, below, below).unwrap());
    builder.finish(root, Word::zeros(bits)).unwrap()
}

#[test]
fn fractions_of_half_a_million_bits_are_reduced() {
    let figures = dat(&["measure", "binary(524288)", "--max-work", "1000", "--json"]).stdout;
    assert!(figures.contains(r#""space_efficiency": 1.0"#));
}

#[test]
fn every_command_survives_a_deep_tree_with_countless_leaves() {
    let folder = Folder::new();
    for bits in [1000, 100_000] {
        folder.write("chain.dat", chain(bits).to_binary());
        assert_eq!(folder.dat(&["measure", "chain.dat", "--json"]).json()["height"], bits);
        let zeros = "0".repeat(bits);
        let commands: [&[&str]; 11] = [
            &["build", "chain.dat"],
            &["build", r#"join(reverse(file("chain.dat")), file("chain.dat"))"#],
            &["build", r#"composite(file("chain.dat"), brgc(2))"#],
            &["run", "chain.dat", "--trace"],
            &["unrank", "chain.dat", "2^99"],
            &["rank", "chain.dat", &zeros],
            &["check", "chain.dat"],
            &["optimize", "chain.dat"],
            &["emit", "chain.dat", "--to", "c"],
            &["explore", "chain.dat", "-o", "chain.html"],
            &["draw", "chain.dat", "--depth", "3"],
        ];
        commands.iter().for_each(|command| drop(folder.dat(command).ok()));
        folder.dat(&["draw", "chain.dat", "-o", "chain.svg"]).fails(3, "--depth");
    }
}

#[test]
fn each_limit_holds_at_its_value_and_names_its_flag() {
    let nodes = dat(&["measure", "rpgc(8)", "--json"]).json()["nodes"].as_u64().unwrap();
    dat(&["build", "rpgc(8)", "--max-nodes", &nodes.to_string()]).ok();
    dat(&["build", "rpgc(8)", "--max-nodes", &(nodes - 1).to_string()]).fails(3, "--max-nodes");
    // The trees and diagrams on the way to these are larger than they are.
    let folder = Folder::new();
    folder.dat(&["build", "frenette(26)", "-o", "long.json"]).ok();
    for (command, source) in [("optimize", "rpgc(7)"), ("build", r#"reverse(file("long.json"))"#)] {
        let nodes = folder.dat(&[command, source]).json()["nodes"].as_array().unwrap().len();
        let within = |most: usize| folder.dat(&[command, source, "--max-nodes", &most.to_string()]);
        within(nodes).ok();
        within(nodes - 1).fails(3, &format!("limit of {} stored nodes", nodes - 1));
    }
    dat(&["build", "binary(4)", "--max-rules", "14"]).ok();
    dat(&["build", "binary(4)", "--max-rules", "13"]).fails(3, "--max-rules");
    dat(&["run", "0,1,3,2", "--max-words", "4"]).ok();
    dat(&["run", "0,1,3,2", "--max-words", "3"]).fails(3, "--max-words");
    dat(&["run", "rpgc(2^20)", "--steps", "1"]).ok();
    dat(&["run", "rpgc(2^20+1)", "--steps", "1"]).fails(3, "dimension");
    dat(&["build", "rpgc(4096)", "--max-work", "1e7"]).fails(3, "--max-work");
    dat(&["build", "binary(100000)"]).fails(3, "100000000 stored rules");
    dat(&["build", "brgc(100000)"]).fails(3, "20000000 stored nodes");
}

#[test]
fn measure_prints_what_it_has_when_time_runs_out() {
    let folder = Folder::new();
    folder.dat(&["build", "linear(64)", "-o", "linear.dat"]).ok();
    let outcome =
        folder.dat(&["measure", "linear.dat", "--timeout", "0.2", "--json"]).fails(3, "--timeout");
    let figures: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert!(
        figures["height"] == 10
            && figures["length"].is_null()
            && figures["average_reads"].is_null()
    );
    folder.dat(&["unrank", "linear.dat", "2^63", "--timeout", "0.2"]).fails(3, "--timeout");
}

#[test]
fn a_failure_leaves_the_old_file_whole() {
    let folder = Folder::new();
    folder.write("old.json", "precious");
    folder.dat(&["build", "rpgc(0)", "-o", "old.json"]).fails(2, "at least 1");
    folder
        .dat(&["build", "rpgc(2)", "-o", "missing/new.json"])
        .fails(2, "cannot write missing/new.json");
    folder.dat(&["build", "rpgc(2)", "-o", "old.svg"]).fails(2, ".json or as .dat");
    if cfg!(unix) {
        // A limit on file size fails a write halfway, as a full disk does.
        let script = format!(
            "trap '' XFSZ; ulimit -f 1; exec '{}' build 'rpgc(16)' -o old.json",
            env!("CARGO_BIN_EXE_dat")
        );
        let output = std::process::Command::new("sh")
            .args(["-c", &script])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2), "{output:?}");
    }
    assert_eq!(folder.read("old.json"), "precious");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1, "no draft is left behind");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Folder::new().command(&["run", "rpgc(4)"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write to standard output"));
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let folder = Folder::new();
    let mut child = folder.command(&["run", "brgc(200)"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 1000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_pipe_does_not_hide_a_no() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status = Folder::new()
        .command(&["check", "binary(4)", "--require", "gray"])
        .stdout(writer)
        .output()
        .unwrap()
        .status;
    assert_eq!(status.code(), Some(1));
}

#[test]
fn a_limit_never_changes_what_an_expression_means() {
    let built = |limit: &[&str]| dat(&[&["build", "join(lazy(8), lazy(8))"], limit].concat()).ok();
    assert_eq!(built(&["--max-words", "100"]), built(&[]));
    dat(&["measure", "reverse(spin(8))", "--max-work", "50"]).fails(3, "--max-work");
}

#[test]
fn a_deep_chain_with_a_long_cycle_is_measured() {
    // Sets the lowest 0, or else clears all: five billion reads in a cycle.
    let (bits, folder) = (100_000, Folder::new());
    let mut builder = dat_testkit::builder(bits);
    let clear = builder.leaf((0..bits).map(|bit| Rule::new(bit, false))).unwrap();
    let root = (0..bits).rev().fold(clear, |rest, bit| {
        let set = builder.leaf([Rule::new(bit, true)]).unwrap();
        builder.read(bit, set, rest).unwrap()
    });
    folder.write("chain.dat", builder.finish(root, Word::zeros(bits)).unwrap().to_binary());
    let figures = folder.dat(&["measure", "chain.dat", "--json", "--timeout", "600"]).json();
    assert_eq!(figures["average_reads"]["exact"], "5000150000/100001");
}

#[test]
fn a_number_past_its_limit_is_a_limit_in_any_argument() {
    for arguments in [
        &["unrank", "brgc(3)", "2^9999999", "--json"][..],
        &["run", "brgc(3)", "--steps", "1e9999999", "--json"],
        &["plot", "brgc", "--sizes", "2..2^9999999", "--json"],
    ] {
        let outcome = dat(arguments).fails(3, "bits in a number");
        assert!(outcome.stdout.contains("\"limit\""), "{outcome:?}");
    }
}
