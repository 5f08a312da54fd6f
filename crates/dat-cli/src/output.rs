//! Where results and messages go.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use dat_counters::{
    Dat, Error, ErrorKind, Format, Input, Report, Result, Setting, model, tree_format, write_file,
};
use serde_json::Value;

use crate::progress;

const BUFFER_BYTES: usize = 1 << 16;
/// The fields of a document that hold messages, in which options are named.
const MESSAGES: [&str; 4] = ["notes", "reason", "no", "limit"];

static HAS_PRINTED: AtomicBool = AtomicBool::new(false);

/// Whether anything has gone to standard output.
pub(crate) fn has_printed() -> bool {
    HAS_PRINTED.load(Ordering::Relaxed)
}

/// An error in the arguments.
pub(crate) fn invalid(message: impl Into<String>) -> Error {
    model::Error::invalid(message).into()
}

/// A library's message, with its options as flags.
fn with_flags(message: &str) -> String {
    Setting::respell(message, Setting::to_flag)
}

/// Prints a message on standard error. If that is closed, there is nobody to tell.
pub(crate) fn note(message: impl Display) {
    progress::clear();
    let _ = writeln!(io::stderr(), "{}", with_flags(&message.to_string()));
}

/// Prints a result and a newline on standard output.
///
/// A closed pipe is no error here, so that a verdict which follows still sets the exit code.
pub(crate) fn print(text: impl Display) -> Result<()> {
    match stream(|out| Ok(writeln!(out, "{text}")?)) {
        Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) => Ok(()),
        printed => printed,
    }
}

/// Prints one JSON document on standard output.
pub(crate) fn print_json(mut document: Value) -> Result<()> {
    fn respell(value: &mut Value, is_message: bool) {
        match value {
            Value::String(text) if is_message => *text = with_flags(text),
            Value::Array(items) => items.iter_mut().for_each(|item| respell(item, is_message)),
            Value::Object(fields) => fields
                .iter_mut()
                .for_each(|(key, field)| respell(field, MESSAGES.contains(&key.as_str()))),
            _ => {}
        }
    }
    respell(&mut document, false);
    print(format_args!("{document:#}"))
}

/// Prints a report as JSON or as `text`, and ends with its verdict.
pub(crate) fn present<R: Report, T: Display>(
    report: &R,
    as_json: bool,
    text: impl FnOnce(&R) -> T,
) -> Result<()> {
    if as_json { print_json(report.to_value()) } else { print(text(report)) }?;
    report.verdict()
}

/// Lets `write` fill standard output.
pub(crate) fn stream<T>(write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    progress::clear();
    HAS_PRINTED.store(true, Ordering::Relaxed);
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
    let written = write(&mut out).and_then(|written| Ok(out.flush().map(|()| written)?));
    written.map_err(|error| match error.kind() {
        ErrorKind::Io(_) => error.at("cannot write to standard output"),
        _ => error,
    })
}

/// Where a command's tree, code or picture goes: a file, or standard output.
pub(crate) struct Output {
    file: Option<PathBuf>,
    tree_format: Option<Format>,
}

impl Output {
    /// The file at `path`, or standard output if there is none or it is `-`.
    pub(crate) fn new(path: Option<&Path>) -> Self {
        Self { file: path.filter(|path| *path != "-").map(Path::to_owned), tree_format: None }
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The kind of file that the name's extension asks for, if it has one.
    ///
    /// An extension that `kind_of` does not know is an error, which `choices` explains.
    pub(crate) fn kind<T>(
        &self,
        kind_of: impl Fn(&str) -> Option<T>,
        choices: &str,
    ) -> Result<Option<T>> {
        let Some(path) = self.file() else { return Ok(None) };
        let kind = path.extension().map(|end| kind_of(&end.to_string_lossy().to_ascii_lowercase()));
        kind.map(|kind| kind.ok_or_else(|| invalid(choices).at(path.display()))).transpose()
    }

    /// Refuses `--json` if the result itself goes to standard output.
    pub(crate) fn expect_room_for_json(&self, wants_json: bool) -> Result<()> {
        if wants_json && self.file.is_none() {
            return Err(invalid("--json and the result cannot share standard output: name a file"));
        }
        Ok(())
    }

    /// Refuses to replace one of `inputs` with another kind of thing.
    pub(crate) fn expect_to_spare(&self, inputs: &[Input]) -> Result<()> {
        let Some(file) = self.file() else { return Ok(()) };
        inputs
            .iter()
            .try_for_each(|input| input.expect_to_survive(file, self.tree_format.is_some()))
    }

    pub(crate) fn write_with(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let write = |out: &mut dyn Write| Ok(write(out)?);
        let Some(file) = self.file() else { return stream(write) };
        progress::clear();
        write_file(file, write)
    }

    pub(crate) fn write(&self, content: impl AsRef<[u8]>) -> Result<()> {
        self.write_with(|out| out.write_all(content.as_ref()))
    }

    pub(crate) fn save(&self, tree: &Dat) -> Result<()> {
        self.write_with(|out| tree.write(self.tree_format.unwrap_or(Format::Json), out))
    }

    /// Prints the document of `report`, whose tree, code or picture has come here.
    pub(crate) fn describe(&self, report: &impl Report) -> Result<()> {
        print_json(match self.file() {
            Some(file) => report.to_value_saved_as(&file.display().to_string()),
            None => report.to_value(),
        })
    }
}

/// Where a tree is saved.
#[derive(clap::Args)]
pub(crate) struct TreeOutput {
    /// Save the tree here: .json is JSON, .dat is binary [default: JSON on standard output]
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

impl TreeOutput {
    /// Call it before long work, so that a bad name fails at once.
    pub(crate) fn output(&self) -> Result<Output> {
        let output = Output::new(self.path.as_deref());
        Ok(Output { tree_format: output.file().map(tree_format).transpose()?, ..output })
    }
}
