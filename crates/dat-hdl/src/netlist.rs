//! One flat module, in the form of Yosys's JSON.

use std::collections::BTreeMap;
use std::fmt;

use dat_model::Diagnostic;
use serde::Deserialize;
use serde_json::Value;

use crate::invalid;

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Netlist {
    /// Empty if the format has no modules.
    #[serde(skip)]
    pub(crate) name: String,
    /// GHDL 2.0 puts an `x` in the place of a latch, without a word.
    #[serde(skip)]
    pub(crate) hides_latches: bool,
    pub(crate) attributes: Attributes,
    #[serde(rename = "parameter_default_values")]
    pub(crate) parameters: BTreeMap<String, Value>,
    pub(crate) ports: BTreeMap<String, Port>,
    pub(crate) cells: BTreeMap<String, Cell>,
    #[serde(rename = "netnames")]
    pub(crate) signals: BTreeMap<String, Signal>,
}

#[derive(Debug, Default, Clone, Deserialize)]
#[serde(default)]
pub(crate) struct Attributes {
    /// Where Yosys saw it, as `file:line.column-…`.
    pub(crate) src: String,
    /// The same in the user's files.
    #[serde(skip)]
    pub(crate) place: Option<Place>,
    /// The initial value, with bit 0 last.
    pub(crate) init: String,
    pub(crate) top: Option<Value>,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Port {
    pub(crate) direction: Direction,
    pub(crate) bits: Vec<Bit>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    Input,
    Output,
    Inout,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Cell {
    #[serde(rename = "type")]
    pub(crate) kind: String,
    pub(crate) parameters: BTreeMap<String, Value>,
    pub(crate) attributes: Attributes,
    pub(crate) port_directions: BTreeMap<String, Direction>,
    pub(crate) connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Signal {
    /// 1 if a tool made the name up.
    pub(crate) hide_name: u8,
    /// From the right.
    pub(crate) bits: Vec<Bit>,
    /// The lowest index.
    pub(crate) offset: i64,
    /// 1 if the indices rise from left to right.
    pub(crate) upto: u8,
    pub(crate) attributes: Attributes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(untagged)]
pub(crate) enum Bit {
    Net(usize),
    /// `0`, `1`, `x` or `z`.
    Level(char),
}

impl Cell {
    /// What a port is connected to, from the right.
    pub(crate) fn port(&self, name: &str) -> &[Bit] {
        self.connections.get(name).map_or(&[], Vec::as_slice)
    }

    /// A parameter's digits, from the right.
    pub(crate) fn digits(&self, name: &str) -> impl Iterator<Item = char> + '_ {
        self.parameters.get(name).and_then(Value::as_str).unwrap_or_default().chars().rev()
    }

    pub(crate) fn flag(&self, name: &str) -> bool {
        self.digits(name).any(|digit| digit == '1')
    }

    pub(crate) fn is_buffer(&self) -> bool {
        matches!(&*self.kind, "$_BUF_" | "$buf")
    }

    pub(crate) fn is_register(&self) -> bool {
        matches!(&*self.kind, "$ff" | "$dff" | "$adff" | "$aldff" | "$dffsr")
    }
}

/// A line of a user's file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) file: String,
    pub(crate) line: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// An error in the design, at `place` if that is known.
pub(crate) fn fault(place: Option<&Place>, message: impl Into<String>) -> Diagnostic {
    match place {
        Some(Place { file, line }) => {
            invalid(message).with_line(*line).at(format_args!("line {line}")).with_file(file)
        }
        None => invalid(message),
    }
}

/// The entry called `name`, or else the only one that differs from it in case, as VHDL allows.
pub(crate) fn find<'a, T>(
    entries: impl Iterator<Item = (&'a String, T)>,
    name: &str,
) -> Option<(&'a String, T)> {
    let mut alike: Vec<_> = entries.filter(|(key, _)| key.eq_ignore_ascii_case(name)).collect();
    let only = (alike.len() == 1).then_some(0);
    alike.iter().position(|(key, _)| *key == name).or(only).map(|index| alike.swap_remove(index))
}
