//! What goes in, and what comes out.

use std::path::{Path, PathBuf};

use dat_circuit::Design;

/// A hardware description language.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hdl {
    /// With SystemVerilog, as far as Yosys reads it.
    Verilog,
    /// Of 2008 or 1993.
    Vhdl,
}

impl Hdl {
    /// The language that the name of a file stands for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "v" | "sv" | "vh" | "svh" => Some(Self::Verilog),
            "vhd" | "vhdl" => Some(Self::Vhdl),
            _ => None,
        }
    }
}

/// A source file.
#[derive(Debug, Clone)]
pub struct File {
    /// Its name as the user gave it.
    pub path: PathBuf,
    /// What it says.
    pub text: String,
}

/// The user's choices. What is not given is found from the design.
#[derive(Debug, Clone, Default)]
pub struct Request {
    /// The signal that is the code.
    pub select: Option<String>,
    /// The top module.
    pub top: Option<String>,
    /// Its parameters or generics.
    pub params: Vec<(String, String)>,
    /// The reset and its active level.
    pub reset: Option<(String, bool)>,
    /// The inputs that stay fixed.
    pub holds: Vec<(String, String)>,
}

/// A design, and how it was understood.
pub struct Extraction {
    /// The design.
    pub design: Design,
    /// Sentences for the user.
    pub notes: Vec<String>,
    /// The files that were read, those that the sources ask for among them.
    pub files: Vec<PathBuf>,
}
