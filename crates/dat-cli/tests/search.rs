//! `dat search`, and the trees that it found for `examples/found`.

mod common;
#[path = "search/questions.rs"]
mod questions;

use common::{Folder, Outcome, repository};
use dat_model::{Dat, Limits};
use dat_testkit::{cost, orbit};

fn search(folder: &Folder, [bits, reads, writes]: [usize; 3], rest: &str) -> Outcome {
    let line = format!("search --bits {bits} --reads {reads} --writes {writes} {rest}");
    folder.dat(&line.split_whitespace().collect::<Vec<_>>())
}

/// Walks a saved tree, checks its bounds and its length, and returns its total reads.
#[track_caller]
fn walk(bytes: impl AsRef<[u8]>, [bits, reads, writes]: [usize; 3], length: usize) -> usize {
    let tree = Dat::from_bytes(bytes.as_ref(), &Limits::default()).unwrap();
    let (words, returns_to) = orbit(&tree);
    assert_eq!((tree.bits(), words.len(), returns_to), (bits, length, 0));
    assert!(tree.height() <= reads && tree.max_rules() <= writes);
    words.iter().map(|word| cost(&tree, word).0).sum()
}

/// `docs/frontier.md` says what the parts of a name mean.
#[test]
#[cfg(feature = "sat")]
fn a_search_that_is_too_large_still_repeats_its_question() {
    let refused = common::dat(&["search", "--bits", "13", "--json"]).fails(3, "limit");
    let document: serde_json::Value = serde_json::from_str(&refused.stdout).unwrap();
    assert_eq!(document["question"]["bits"], 13);
}

#[test]
fn each_saved_tree_is_what_its_name_says() {
    let mut checked = 0;
    for entry in std::fs::read_dir(repository().join("examples/found")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let number = |letters: &str| -> Option<usize> {
            name.split('-').find_map(|part| part.strip_prefix(letters)?.parse().ok())
        };
        let bounds = ["b", "r", "w"].map(|letter| number(letter).unwrap());
        let length = number("n").unwrap_or(1 << bounds[0]);
        let total = walk(std::fs::read(&path).unwrap(), bounds, length);
        assert!(number("t").is_none_or(|claimed| claimed == total), "{name}: {total}");
        if name.contains("balanced") || name.contains("run") {
            let found = common::dat(&["check", path.to_str().unwrap(), "--json"]).json();
            let run = number("run").map(|run| found["min_run"] == run);
            assert!(run.unwrap_or(found["balanced"] == true), "{name}");
        }
        checked += 1;
    }
    assert!(checked >= 9);
}

#[test]
fn bad_requests_are_refused() {
    let folder = Folder::new();
    folder.write("junk", "hello");
    search(&folder, [0, 1, 1], "--dimacs f.cnf").fails(2, "at least 1 bit");
    search(&folder, [3, 3, 1], "--length 9 --dimacs f.cnf").fails(2, "more than the 8 words");
    search(&folder, [40, 20, 2], "--dimacs f.cnf").fails(3, "12 bits in a search");
    search(&folder, [3, 3, 1], "--dimacs f.cnf --minimize average").fails(2, "cannot be used");
    assert!(!folder.path("f.cnf").exists());
    search(&folder, [3, 3, 1], "--model junk").fails(2, "junk: line 1: expected a solver's");
    search(&folder, [3, 3, 1], "--model missing").fails(2, "missing");
    search(&folder, [8, 6, 1], "-o nowhere/t.json").fails(2, "cannot write nowhere");
    search(&folder, [8, 6, 1], "-o t.txt").fails(2, ".json");
    search(&folder, [3, 3, 1], "--threads 0").fails(2, "1 or more");
}

#[test]
#[ignore = "needs cadical"]
fn an_outside_solver_gives_the_same_answers() {
    let folder = Folder::new();
    let solve_with = |flags: &str, bounds, length: usize| {
        search(&folder, bounds, &format!("{flags} --length {length} --dimacs f.cnf")).ok();
        let solver = std::process::Command::new("cadical").arg(folder.path("f.cnf")).output();
        folder.write("answer", solver.unwrap().stdout);
        search(&folder, bounds, &format!("{flags} --length {length} --model answer"))
    };
    let solve = |bounds, length| solve_with("", bounds, length);
    for bounds in [[3, 2, 3], [4, 2, 4], [4, 3, 1], [5, 3, 2]] {
        solve(bounds, 1 << bounds[0]).fails(1, "outside solver");
    }
    for (bounds, length) in [([3, 2, 2], 5), ([4, 3, 2], 16), ([5, 4, 1], 32), ([6, 5, 1], 64)] {
        walk(solve(bounds, length).ok(), bounds, length);
    }
    search(&folder, [6, 5, 2], "--model answer").fails(2, "other bounds");
    walk(solve_with("--both", [5, 4, 1], 32).ok(), [5, 4, 1], 32);
    solve_with("--both", [4, 3, 1], 16).fails(1, "in both directions");
}

#[test]
#[cfg(not(feature = "sat"))]
fn a_build_without_the_solver_says_what_is_missing() {
    search(&Folder::new(), [3, 3, 1], "").fails(2, "feature `sat`");
}

#[cfg(feature = "sat")]
mod built_in {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn the_known_answers_hold() {
        let folder = Folder::new();
        for bounds in [[3, 2, 3], [4, 2, 4], [4, 3, 1], [5, 3, 2], [5, 3, 5], [6, 4, 6]] {
            let none = search(&folder, bounds, "-o t.json").fails(1, "no tree cycles through");
            assert!(none.stdout.is_empty() && !folder.path("t.json").exists());
        }
        for bounds in [[4, 3, 2], [5, 4, 1], [6, 5, 1]] {
            assert!(search(&folder, bounds, "-o t.dat").ok().contains("found and verified"));
            walk(std::fs::read(folder.path("t.dat")).unwrap(), bounds, 1 << bounds[0]);
        }
        walk(search(&folder, [3, 2, 2], "--length 5").ok(), [3, 2, 2], 5);
    }

    #[test]
    fn the_least_average_is_proved() {
        let folder = Folder::new();
        let text = search(&folder, [4, 4, 1], "--minimize average -o t.json").ok();
        assert!(text.contains("13/4") && text.contains("), proved least"), "{text}");
        assert_eq!(walk(folder.read("t.json"), [4, 4, 1], 16), 52);

        let report = search(&folder, [4, 4, 1], "--minimize average --json").json();
        assert_eq!(report["average_reads"]["exact"], "13/4");
        assert_eq!((&report["result"], &report["proved_least"]), (&json!("found"), &json!(true)));
        assert_eq!(walk(report["tree"].to_string(), [4, 4, 1], 16), 52);
    }

    #[test]
    fn both_gives_a_tree_that_steps_back() {
        let folder = Folder::new();
        let text = search(&folder, [4, 3, 2], "--both -o t.json").ok();
        assert!(text.contains("backwards, verified too: at most 3 reads and 2 writes"), "{text}");

        let report = search(&folder, [5, 4, 1], "--both --json").json();
        assert_eq!((&report["both"], &report["backward_height"]), (&json!(true), &json!(4)));
        let [forward, backward] = ["tree", "backward_tree"].map(|field| {
            walk(report[field].to_string(), [5, 4, 1], 32);
            Dat::from_bytes(report[field].to_string().as_bytes(), &Limits::default()).unwrap()
        });
        assert!(orbit(&forward).0[1..].iter().eq(orbit(&backward).0[1..].iter().rev()));
        assert!(search(&folder, [5, 4, 1], "--json").json()["backward_tree"].is_null());
    }

    #[test]
    fn a_no_and_a_timeout_differ_in_json_too() {
        let result = |outcome: Outcome| {
            serde_json::from_str::<Value>(&outcome.stdout).unwrap()["result"].clone()
        };
        let folder = Folder::new();
        folder.write("t.json", "old");
        assert_eq!(result(search(&folder, [4, 3, 1], "--json").fails(1, "no tree")), "none");
        let stopped = search(&folder, [8, 6, 1], "--json --timeout 0.2 -o t.json");
        assert_eq!(result(stopped.fails(3, "--timeout")), "stopped");
        assert_eq!(folder.read("t.json"), "old");
    }

    #[test]
    fn a_timeout_keeps_the_best_tree() {
        let folder = Folder::new();
        let stopped = search(&folder, [7, 7, 1], "--minimize average --timeout 2 -o t.json");
        assert!(stopped.fails(3, "--timeout").stdout.contains("not proved least"));
        walk(folder.read("t.json"), [7, 7, 1], 128);
    }

    #[test]
    #[cfg(unix)]
    fn ctrl_c_keeps_the_best_tree() {
        use std::process::{Command, Stdio};

        let line = "search --bits 7 --reads 7 --writes 1 --minimize average --timeout 60 -o t.json";
        // A shell starts a program in the background with the signal ignored.
        let searches = ["", "trap '' INT;"].map(|prelude| {
            let (folder, mut shell) = (Folder::new(), Command::new("sh"));
            shell.args(["-c", &format!("{prelude} exec \"$0\" {line}"), env!("CARGO_BIN_EXE_dat")]);
            shell.current_dir(folder.path("")).stdout(Stdio::null()).stderr(Stdio::piped());
            let child = shell.spawn().unwrap();
            std::thread::sleep(std::time::Duration::from_secs(2));
            let signal = format!("kill -INT {}", child.id());
            assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
            (folder, child.wait_with_output().unwrap())
        });
        for (folder, output) in searches {
            assert_eq!(output.status.code(), Some(3));
            assert!(String::from_utf8_lossy(&output.stderr).contains("interrupted"));
            walk(folder.read("t.json"), [7, 7, 1], 128);
        }
    }

    #[test]
    fn a_seed_makes_a_run_repeatable() {
        let run = || search(&Folder::new(), [6, 5, 1], "--seed 5").ok();
        assert_eq!(run(), run());
    }
}
