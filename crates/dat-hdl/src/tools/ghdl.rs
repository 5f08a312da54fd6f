//! GHDL, which turns VHDL into a Verilog netlist.

use std::process::Command;

use dat_model::{Diagnostic, Limits};

use super::folder::{Folder, is_not_installed};
use super::values::generic;
use super::{doubts, repair};
use crate::netlist::fault;
use crate::{Request, Result, invalid, listed};

/// The Verilog of the design in `sources`, and the name of its top module.
pub(super) fn synthesise(
    folder: &Folder,
    sources: &[String],
    request: &Request,
    limits: &Limits,
) -> Result<(String, String)> {
    let generics = request
        .params
        .iter()
        .map(|(name, value)| Ok(format!("-g{}={}", identifier(name)?, generic(value))));
    let generics = generics.collect::<Result<Vec<_>>>()?;
    let ghdl = |standard| Ghdl { folder, sources, generics: &generics, standard, limits };
    let top = request.top.as_deref().map(identifier).transpose()?;
    // Older code may use a word such as `default` for a name.
    ghdl("--std=08").verilog(top).or_else(|error| match error.limit() {
        Some(_) => Err(error),
        None => ghdl("--std=93c")
            .verilog(top)
            .map_err(|older| if older.limit().is_some() { older } else { error }),
    })
}

struct Ghdl<'a> {
    folder: &'a Folder,
    /// The main one last.
    sources: &'a [String],
    generics: &'a [String],
    standard: &'static str,
    limits: &'a Limits,
}

impl Ghdl<'_> {
    fn verilog(&self, top: Option<&str>) -> Result<(String, String)> {
        let verilog = match self.netlist(top, "--out=verilog") {
            Err(error) if top.is_none() && error.to_string().contains("no top unit") => {
                return self.verilog(Some(&self.top()?));
            }
            verilog => verilog?,
        };
        doubts::expect_none(self.folder, self.sources, &verilog)?;
        let module =
            modules(&verilog).next_back().ok_or_else(|| invalid("GHDL found no entity here"))?;
        Ok((repair::repaired(&verilog, || self.netlist(top, "--out=raw-vhdl"))?, module.to_owned()))
    }

    /// Of several entities that nothing instantiates, the one in the main file that has a register.
    fn top(&self) -> Result<String> {
        let units = self.run(&["-f", self.standard, &self.sources[self.sources.len() - 1]])?;
        let entities =
            units.lines().filter_map(|line| line.strip_prefix("entity ")?.split(' ').next());
        let (mut clocked, mut parts) = (Vec::new(), Vec::new());
        for entity in entities.clone() {
            match self.netlist(Some(identifier(entity)?), "--out=verilog") {
                Err(error) if error.limit().is_some() => return Err(error),
                Ok(verilog) if verilog.contains("@(posedge ") || verilog.contains("@(negedge ") => {
                    parts.extend(modules(&verilog).rev().skip(1).map(str::to_ascii_lowercase));
                    clocked.push(entity);
                }
                _ => {}
            }
        }
        // GHDL adds the values of an instance's generics to its name.
        let is_instance = |part: &str, entity: &str| {
            let rest = part.strip_prefix(entity).and_then(|rest| rest.strip_prefix('_'));
            part == entity
                || rest.is_some_and(|rest| rest.chars().all(|c| c == '_' || c.is_ascii_hexdigit()))
        };
        clocked.retain(|entity| !parts.iter().any(|part| is_instance(part, entity)));
        match clocked[..] {
            [only] => Ok(only.to_owned()),
            _ => Err(invalid(format!(
                "it is not clear which entity is the top: {}. Choose one with `top=MODULE`",
                listed(entities)
            ))),
        }
    }

    fn netlist(&self, top: Option<&str>, form: &str) -> Result<String> {
        let mut arguments =
            vec!["--synth", self.standard, "-fsynopsys", "-frelaxed", "--no-formal", form];
        arguments.extend(["-fno-caret-diagnostics", "-fno-color-diagnostics"]);
        arguments.extend(self.generics.iter().chain(self.sources).map(String::as_str));
        arguments.extend(["-e"].into_iter().chain(top));
        self.run(&arguments)
    }

    fn run(&self, arguments: &[&str]) -> Result<String> {
        let output =
            self.folder.run(Command::new("ghdl").args(arguments), "running GHDL", self.limits);
        let output = output.map_err(|error| {
            let hint = "install GHDL, as with apt install ghdl";
            let missing = invalid(format!(
                "this file is a design, and to read VHDL takes ghdl on the PATH: {hint}"
            ));
            if is_not_installed(&error) { missing.with_hint(hint) } else { error }
        })?;
        if output.status.success() {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        Err(explained(
            self.folder,
            &String::from_utf8_lossy(&[output.stderr, output.stdout].concat()),
        ))
    }
}

/// The modules in GHDL's Verilog, the top one last.
fn modules(verilog: &str) -> impl DoubleEndedIterator<Item = &str> {
    let names = verilog.lines().filter_map(|line| line.strip_prefix("module "));
    names.map(|name| name.trim().trim_start_matches('\\').trim_end_matches(';'))
}

/// Whether GHDL made `name` up, as it does `n12_q`.
pub(super) fn is_made_up(name: &str) -> bool {
    let number = name.rsplit('.').next().and_then(|last| last.strip_prefix('n')?.split('_').next());
    number.is_some_and(|number| number.parse::<u32>().is_ok())
}

fn identifier(name: &str) -> Result<&str> {
    let is_plain = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_plain
        .then_some(name)
        .ok_or_else(|| invalid(format!("{name:?} is no name of an entity or a generic")))
}

fn explained(folder: &Folder, text: &str) -> Diagnostic {
    if text.contains("GHDL Bug occurred") {
        return invalid(
            "GHDL crashed on this design. It does so on a generic's value of the wrong type, and on \
             some VHDL that a newer version may read",
        );
    }
    let is_error =
        |line: &&str| line.contains(": ") && !line.contains("warning:") && !line.contains("note:");
    let line = text.lines().find(is_error).unwrap_or(text.trim());
    let message = folder.restored(line.split_once(": ").map_or(line, |(_, message)| message));
    let advice = match &*message {
        text if text.contains("has no default value") => ". Give one with `param=NAME=VALUE`",
        text if text.contains("latch") => {
            ". A latch can change between clocks, and cannot be modelled"
        }
        text if text.contains("not found in library") => ". Give its file with `include=FILE`",
        _ => "",
    };
    fault(folder.place_in(line).as_ref(), format!("GHDL says: {message}{advice}"))
}
