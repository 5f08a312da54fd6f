//! The temporary folder in which the outside programs run.
//!
//! They get copies under plain names, so that no name of the user's is ever read as script.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{Mutex, MutexGuard, PoisonError};

use dat_model::{Diagnostic, ErrorKind, Limits, program};
use tempfile::TempDir;

use crate::netlist::Place;
use crate::{File, Result};

/// Each source lies this deep, so that it can ask for a file some folders up.
const NEST: &str = "u/u/u/u/u/u";

/// The folders that are in use.
static OPEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes the temporary folders, for a program that a signal is about to end.
///
/// No other is made while the result is held.
#[must_use]
pub fn remove_folders() -> impl Sized {
    let open = open();
    open.iter().for_each(|folder| drop(fs::remove_dir_all(folder)));
    open
}

fn open() -> MutexGuard<'static, Vec<PathBuf>> {
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn is_not_installed(error: &Diagnostic) -> bool {
    error.kind() == ErrorKind::Io(std::io::ErrorKind::NotFound)
}

pub(super) struct Folder {
    root: TempDir,
    /// The name of each copy, and the file that it is a copy of.
    copies: Vec<(String, PathBuf)>,
    /// A generated file, and the place in the user's files of each of its lines.
    generated: (&'static str, Vec<Option<Place>>),
}

impl Folder {
    pub(super) fn new() -> Result<Self> {
        let mut open = open();
        let root = tempfile::Builder::new().prefix("dat-design-").tempdir()?;
        open.push(root.path().to_owned());
        Ok(Self { root, copies: Vec::new(), generated: ("", Vec::new()) })
    }

    pub(super) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> Result<()> {
        let path = self.root.path().join(name);
        path.parent().map(fs::create_dir_all).transpose()?;
        Ok(fs::write(path, bytes)?)
    }

    pub(super) fn read(&self, name: &str) -> Result<Vec<u8>> {
        Ok(fs::read(self.root.path().join(name))?)
    }

    /// Copies `file` in, and gives the name of the copy.
    pub(super) fn add(&mut self, file: &File, extension: &str) -> Result<String> {
        let name = format!("s{}/{NEST}/dat_source.{extension}", self.copies.len());
        let text = file.text.replace("\r\n", "\n").replace('\r', "\n") + "\n";
        let text = match extension {
            // GHDL's columns then count bytes.
            "vhd" => super::widen::with_wide_comparisons(&text.replace('\t', " ")),
            _ => text,
        };
        self.write(&name, text)?;
        self.copies.push((name.clone(), file.path.clone()));
        Ok(name)
    }

    /// Writes a file in which a comment such as `/* file:4:9 */` says where the next lines are from.
    pub(super) fn add_generated(&mut self, name: &'static str, text: &str) -> Result<()> {
        let mut last = None;
        let origin = |line: &str| {
            last = self.place_in(line).or(last.take());
            last.clone()
        };
        let mut places: Vec<_> = text.lines().map(origin).collect();
        // A declaration has no comment, but the assignment to the same signal has.
        let mut declared = HashMap::new();
        for (index, line) in text.lines().enumerate() {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["wire" | "reg", .., name] => {
                    places[index] = None;
                    declared.insert(name.trim_end_matches(';'), index);
                }
                ["assign", name, "=", ..] | [name, "=", ..] if declared.contains_key(name) => {
                    places[declared[name]] = places[index].clone();
                }
                _ => {}
            }
        }
        self.generated = (name, places);
        self.write(name, text)
    }

    /// Copies in the file that some source asks for as `wanted`. False if there is none left to copy.
    ///
    /// It is looked for beside that source, beside the others, and in the current folder.
    pub(super) fn fetch(&mut self, wanted: &str) -> Result<bool> {
        let beside = |path: &Path| path.with_file_name("").join(wanted);
        let known = self.copies.clone();
        for (copy, path) in &known {
            let others = known.iter().map(|(_, other)| beside(other));
            let mut choices = [beside(path)].into_iter().chain(others).chain([wanted.into()]);
            let name =
                format!("{}/{wanted}", copy.rsplit_once('/').map_or("", |(folder, _)| folder));
            let is_new = stays_inside(&name) && !self.root.path().join(&name).exists();
            // A file that asks for itself by a longer and longer name must not go on for ever.
            if let Some(found) =
                choices.find(|choice| choice.is_file()).filter(|_| is_new && known.len() < 1000)
            {
                self.write(&name, fs::read(&found)?)?;
                self.copies.push((name, found));
            }
        }
        Ok(self.copies.len() > known.len())
    }

    pub(super) fn files(&self) -> Vec<PathBuf> {
        let mut seen = HashSet::new();
        self.copies
            .iter()
            .map(|(_, path)| path)
            .filter(|path| seen.insert(*path))
            .cloned()
            .collect()
    }

    pub(super) fn run(&self, command: &mut Command, task: &str, limits: &Limits) -> Result<Output> {
        Ok(program::run(command.current_dir(self.root.path()), Vec::new(), task, limits)?)
    }

    /// The first `file:line` in `text` that is in one of these files.
    pub(super) fn place_in(&self, text: &str) -> Option<Place> {
        let line_in = |name: &str| {
            let (before, rest) = text.split_once(name).filter(|_| !name.is_empty())?;
            let digits = rest.strip_prefix(':')?.split(|c: char| !c.is_ascii_digit()).next()?;
            Some((before.len(), digits.parse::<usize>().ok().filter(|&line| line > 0)?))
        };
        if let Some((_, line)) = line_in(self.generated.0) {
            return self.generated.1.get(line - 1)?.clone();
        }
        let places = self.copies.iter().filter_map(|(name, path)| Some((line_in(name)?, path)));
        let ((_, line), path) = places.min()?;
        Some(Place { file: path.display().to_string(), line })
    }

    /// `text` with the user's names for those of the copies.
    pub(super) fn restored(&self, text: &str) -> String {
        let restore = |text: String, (name, path): &(String, PathBuf)| {
            text.replace(name, &path.display().to_string())
        };
        self.copies.iter().fold(text.to_owned(), restore)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        open().retain(|folder| folder != self.root.path());
    }
}

fn stays_inside(name: &str) -> bool {
    let descend = |depth: usize, part| match part {
        Component::Normal(_) => Some(depth + 1),
        Component::ParentDir => depth.checked_sub(1).filter(|&depth| depth > 0),
        Component::CurDir => Some(depth),
        _ => None,
    };
    Path::new(name).components().try_fold(0, descend).is_some()
}
