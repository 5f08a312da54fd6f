//! No output loses a file: not an input, a log, a link, or a draft left behind.

use std::io::Read;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use crate::common::Folder;

fn shell(folder: &Folder, script: &str) -> Option<i32> {
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).env("DAT", env!("CARGO_BIN_EXE_dat")).current_dir(folder.path(""));
    shell.output().unwrap().status.code()
}

#[test]
fn no_command_replaces_its_input_with_another_kind_of_thing() {
    const LIST: &str = "[0, 1, 3, 2]\n";
    let folder = Folder::new();
    for (command, name) in [
        ("emit", "tab.c"),
        ("optimize", "list.json"),
        ("build", "list.dat"),
        ("draw", "list.dot"),
        ("explore", "list.html"),
        ("plot", "list.svg"),
    ] {
        folder.write(name, LIST);
        let [soft, hard] = ["soft", "hard"].map(|kind| format!("{kind}-{name}"));
        symlink(name, folder.path(&soft)).unwrap();
        std::fs::hard_link(folder.path(name), folder.path(&hard)).unwrap();
        let (nested, dotted) = (format!("reverse(file({name:?}))"), format!("./{name}"));
        for (source, output) in
            [(name, name), (&nested, &dotted), (name, &soft), (&soft, name), (name, &hard)]
        {
            folder.dat(&[command, source, "-o", output]).fails(2, "would replace the input");
        }
        assert_eq!(shell(&folder, &format!("$DAT {command} - -o {name} < {name}")), Some(2));
        assert_eq!(folder.read(name), LIST);
    }
    folder.write("answer.json", "s UNSATISFIABLE");
    let search = "search --bits 2 --reads 2 --writes 1 --model answer.json -o answer.json";
    folder.dat(&search.split(' ').collect::<Vec<_>>()).fails(2, "would replace the input");
}

#[test]
fn a_saved_tree_is_replaced_only_by_a_tree() {
    let folder = Folder::new();
    folder.dat(&["build", "rpgc(5)", "-o", "tree.json"]).ok();
    folder.dat(&["emit", "tree.json", "--to", "c", "-o", "tree.json"]).fails(2, "would replace");
    folder.dat(&["optimize", "tree.json", "-o", "tree.json"]).ok();
    assert_eq!(
        folder.dat(&["measure", "tree.json", "--json"]).json()["average_reads"]["exact"],
        "9/2"
    );
}

#[test]
fn an_open_descriptor_is_written_to_and_not_replaced() {
    let folder = Folder::new();
    let tree = folder.dat(&["build", "brgc(1)"]).ok();
    symlink("/dev/stdout", folder.path("screen")).unwrap();
    for output in
        ["/dev/stdout >>", "screen >>", "/dev/fd/1 >>", "/dev/fd/7 7>>", "/dev/stderr 2>>"]
    {
        folder.write("log", "earlier\n");
        assert_eq!(shell(&folder, &format!("$DAT build 'brgc(1)' -o {output} log")), Some(0));
        assert!(folder.read("log").starts_with(&format!("earlier\n{tree}")), "{output}");
    }
}

#[test]
fn a_link_stays_a_link() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("trees")).unwrap();
    symlink("new.json", folder.path("trees/second.json")).unwrap();
    symlink("trees/second.json", folder.path("first.json")).unwrap();
    folder.dat(&["build", "brgc(1)", "-o", "first.json"]).ok();
    assert!(
        folder.path("first.json").is_symlink() && folder.path("trees/second.json").is_symlink()
    );
    assert!(folder.read("trees/new.json").contains("brgc(1)"));

    symlink("circle.json", folder.path("circle.json")).unwrap();
    folder.dat(&["build", "brgc(1)", "-o", "circle.json"]).fails(2, "circle");
    assert!(folder.path("circle.json").is_symlink());
}

/// Sends `signal` while a large tree is being written. Gives the exit code, and the files left.
fn signal_while_writing(prelude: &str, signal: &str) -> (Option<i32>, Vec<String>) {
    let folder = Folder::new();
    let files = || -> Vec<String> {
        let entries = std::fs::read_dir(folder.path("")).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    };
    let script = format!("{prelude} exec \"$0\" build 'binary(1500)' -o big.json 2>/dev/null");
    let mut child = Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_dat")])
        .current_dir(folder.path(""))
        .spawn()
        .unwrap();
    while files().is_empty() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    shell(&folder, &format!("kill -{signal} {}", child.id()));
    (child.wait().unwrap().code(), files())
}

#[test]
fn a_signal_leaves_no_draft() {
    for (signal, code) in [("TERM", 143), ("HUP", 129)] {
        let is_ignored = shell(&Folder::new(), &format!("kill -{signal} $$")).is_some();
        if is_ignored {
            continue;
        }
        // On a busy machine the file can be finished before the signal comes.
        let mut tries = (0..20).map(|_| signal_while_writing("", signal));
        assert_eq!(tries.find(|(_, files)| *files != ["big.json"]), Some((Some(code), vec![])));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    assert_eq!(signal_while_writing("trap '' HUP;", "HUP"), (Some(0), vec!["big.json".to_owned()]));
}

/// Puts a stand-in for `program` first on the PATH, and runs `script`.
fn with_stand_in(folder: &Folder, [program, body]: [&str; 2], script: &str) -> Option<i32> {
    folder.write(program, format!("#!/bin/sh\n{body}\n"));
    shell(folder, &format!("chmod +x {program}; PATH=$PWD:$PATH; {script}"))
}

#[test]
fn a_signal_leaves_no_program_running_and_no_copy_of_a_design() {
    for (program, command) in [
        ("dot", "draw 'brgc(2)' -o tree.svg"),
        ("yosys", "check design"),
        ("yosys", "check 'brgc(2)' --equals design"),
        ("yosys", "table design"),
        ("yosys", "search --words design"),
    ] {
        let folder = Folder::new();
        folder.write("design", include_str!("../designs/galois.v"));
        let script = format!(
            "mkdir tmp; PID=$PWD/pid TMPDIR=$PWD/tmp \"$DAT\" {command} & \
             while [ ! -s pid ] && kill -0 $!; do sleep 0.05; done; kill $!; wait $!; \
             [ $? = 143 ] && ! kill -0 $(cat pid) && rmdir tmp"
        );
        let sleeper = [program, "echo $$ > \"$PID\"; exec sleep 30"];
        assert_eq!(with_stand_in(&folder, sleeper, &script), Some(0), "{command}");
    }
}

/// A shell's loop goes on after a program that merely exits, with whatever code.
#[test]
fn ctrl_c_ends_a_command_by_the_signal_itself() {
    let folder = Folder::new();
    let is_ignored = shell(&folder, "kill -INT $$").is_some();
    if is_ignored {
        return;
    }
    let mut child = folder.command(&["run", "brgc(200)"]).spawn().unwrap();
    let mut words = child.stdout.take().unwrap();
    words.read_exact(&mut [0]).unwrap();
    shell(&folder, &format!("kill -INT {}", child.id()));
    assert_eq!(child.wait().unwrap().signal(), Some(2));
}

#[test]
fn a_picture_that_cannot_be_written_is_named() {
    let folder = Folder::new();
    let script = "ulimit -f 1; \"$DAT\" draw 'brgc(4)' -o tree.svg 2> said";
    assert_eq!(with_stand_in(&folder, ["dot", "cat"], script), Some(2));
    assert!(folder.read("said").contains("cannot write tree.svg"));
}
