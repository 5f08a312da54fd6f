//! `dat check` and `reverse` on codes that are too long to list, and on the longest lists.

use std::fmt::Write;
use std::process::Command;
use std::time::Duration;

use serde_json::Value;

use crate::{Bench, best_time, built};

const TARGET: Duration = Duration::from_secs(2);

/// The document of a command that has 1 GB of address space, and its exit code.
fn capped(arguments: &[&str]) -> (Value, Option<i32>) {
    let script = r#"ulimit -v 1000000 && exec "$0" "$@" --json"#;
    let mut command = Command::new("sh");
    let output = command.args(["-c", script, env!("CARGO_BIN_EXE_dat")]).args(arguments).output();
    let output = output.unwrap();
    (serde_json::from_slice(&output.stdout).unwrap(), output.status.code())
}

pub(crate) fn timed(row: &str, target: Duration, arguments: &[&str]) -> (Value, Option<i32>) {
    let (time, answer) = best_time(|| capped(arguments));
    let verdict = if time <= target { "" } else { ", missed" };
    println!("| {row} | {time:.1?} | | | | {target:?} in 1 GB{verdict} |");
    answer
}

pub(crate) fn long_cycles(bench: &Bench) {
    for (source, is_gray) in [("brgc(64)", true), ("frenette(64)", true), ("brodal(64)", false)] {
        let row = format!("`check --require gray,cyclic` of `{source}`, renumbered");
        if bench.wants(&row) {
            let file = bench.save("long.dat", &dat_testkit::scatter(&built(source), 1, 64));
            let (found, code) =
                timed(&row, TARGET, &["check", file.to_str().unwrap(), "--require", "gray,cyclic"]);
            assert_eq!((&found["gray"], code), (&is_gray.into(), Some((!is_gray).into())));
        }
    }
    let row = "`check 'rpgc(32)'`";
    if bench.wants(row) {
        assert_eq!(timed(row, TARGET, &["check", "rpgc(32)"]).1, Some(0));
    }
    let row = "`measure 'reverse(frenette(64))'`";
    if bench.wants(row) {
        assert_eq!(timed(row, TARGET, &["measure", "reverse(frenette(64))"]).0["worst_reads"], 63);
    }
}

pub(crate) fn long_lists(bench: &Bench) {
    let row = "`check` of 2^24 random 64-bit words";
    if !bench.wants(row) {
        return;
    }
    let file = |name: &str, write: &mut dyn FnMut(&mut String, u64) -> std::fmt::Result| {
        let (path, mut text) = (bench.folder.path().join(name), String::new());
        (0..1 << 24).try_for_each(|step| write(&mut text, step)).unwrap();
        std::fs::write(&path, text).unwrap();
        path
    };
    let mut rng = fastrand::Rng::with_seed(1);
    let random = file("random.txt", &mut |text, _| writeln!(text, "{:#018x}", rng.u64(..)));
    let gray = file("gray.txt", &mut |text, step| writeln!(text, "{:024b}", step ^ step >> 1));
    let check = |path| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dat"));
        command
            .args(["check", "--require", "distinct"])
            .arg(path)
            .output()
            .unwrap()
            .status
            .success()
    };
    // Each side is timed about once, and the first run after the writing can take half as long again.
    assert!(check(&gray) && check(&random));
    bench.compare(row, "a Gray file of as many words", 1.25, || check(&random), || check(&gray));
}
