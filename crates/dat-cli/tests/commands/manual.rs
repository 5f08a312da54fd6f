//! `dat completions` and `dat man` follow the argument definitions.

use crate::common::{Folder, dat};

/// The commands that `dat --help` lists.
fn commands() -> Vec<String> {
    let help = dat(&["--help"]).ok();
    let rows = help.split_once("Commands:\n").unwrap().1.lines().take_while(|row| !row.is_empty());
    let names = rows.filter_map(|row| row.strip_prefix("  ")?.split(' ').next());
    let names: Vec<_> =
        names.filter(|name| !["", "help"].contains(name)).map(str::to_owned).collect();
    assert!(names.len() > 5);
    names
}

#[test]
fn completions_know_every_command() {
    let commands = commands();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = dat(&["completions", shell]).ok();
        assert!(commands.iter().all(|command| script.contains(command)), "{shell}");
        assert!(script.contains("accessors"), "{shell}");
    }
    dat(&["completions", "csh"]).fails(2, "bash");
}

#[test]
fn every_command_has_a_man_page() {
    let folder = Folder::new();
    folder.dat(&["man", "--dir", "man/man1"]).ok();
    let main_page = dat(&["man"]).ok();
    assert_eq!(folder.read("man/man1/dat.1"), main_page);
    for command in commands() {
        assert!(main_page.contains(&format!("dat\\-{command}(1)")), "{command}");
        assert_eq!(folder.read(&format!("man/man1/dat-{command}.1")), dat(&["man", &command]).ok());
    }
    assert!(dat(&["man", "emit"]).ok().contains("\\-\\-accessors"));
    dat(&["man", "omit"]).fails(2, "emit");
}
