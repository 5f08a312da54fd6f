//! Designs from their files, against brute force and against simulators.

mod aiger;
mod ghdl;
mod icarus;
mod reading;
mod reference;
mod refusals;

use std::fs;
use std::process::Command;

use dat_hdl::{Extraction, File, Hdl, Request, read_hdl};
use dat_model::{Diagnostic, Limits};

fn read(name: &str, text: &str, request: &Request) -> Result<Extraction, Diagnostic> {
    let file = File { path: name.into(), text: text.to_owned() };
    read_hdl(Hdl::of(&file.path).unwrap(), &[file], request, &Limits::default())
}

/// The binary numbers that the last of `commands` prints, with `text` in the file `name`.
fn simulate(name: &str, text: &str, commands: &[&str]) -> Vec<usize> {
    let (folder, mut printed) = (tempfile::tempdir().unwrap(), String::new());
    fs::write(folder.path().join(name), text).unwrap();
    for command in commands {
        let (program, arguments) = command.split_once(' ').unwrap();
        let output =
            Command::new(program).args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        printed = String::from_utf8(output.stdout).unwrap();
        assert!(
            output.status.success(),
            "{text}\n{printed}{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
    printed.lines().map(|line| usize::from_str_radix(line, 2).expect(text)).collect()
}

fn pick<T: Copy>(rng: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
