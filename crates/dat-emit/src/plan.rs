//! The public and private functions of a file of C or Rust, and how their values are passed.

use dat_logic::{Body, Logic, Role};

use crate::design::Design;
use crate::library::{Library, Names, callees, reachable};
use crate::software::{type_bits, widest_value};
use crate::wide::Wide;

/// How an argument or an answer of a public function is passed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Port {
    Flag,
    /// Unsigned, of this many bits.
    Integer(usize),
    /// An array for this many bits.
    Bytes(usize),
}

/// A public function.
pub(crate) struct Entry<'a> {
    pub(crate) role: Role,
    pub(crate) function: &'a Logic,
    pub(crate) takes: Port,
    pub(crate) gives: Port,
    /// Whether the function's body fits the public signature. If not, it is called.
    pub(crate) is_direct: bool,
}

impl Entry<'_> {
    pub(crate) fn parameter(&self) -> &'static str {
        if self.role == Role::Unrank { "rank" } else { "word" }
    }

    pub(crate) fn answer(&self) -> &'static str {
        if self.role == Role::Rank { "rank" } else { "word" }
    }
}

pub(crate) struct Plan<'a> {
    pub(crate) word: Port,
    pub(crate) entries: Vec<Entry<'a>>,
    pub(crate) library: Library,
    pub(crate) wide: Wide,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(design: &'a Design, prefix: &str, names: Names) -> Self {
        let (bits, has_accessors) = (design.bits(), design.request.accessors);
        let is_narrow = design.request.narrow && bits <= 64;
        let integer = Port::Integer(if is_narrow { type_bits(bits) } else { 64 });
        let word = if bits > 64 || has_accessors { Port::Bytes(bits) } else { integer };
        let rank = |width| if width > 64 { Port::Bytes(width) } else { integer };
        let called = reachable(design.functions.values().flat_map(callees));
        let entry = |(&role, function): (&Role, &'a Logic)| {
            let (input, output) = (function.inputs()[0], function.output());
            let (takes, gives) = match role {
                Role::Next | Role::Previous => (word, word),
                Role::Rank => (word, rank(output)),
                Role::Unrank => (rank(input), word),
                Role::Valid => (word, Port::Flag),
            };
            // A tree works on the public word in place. Other bodies need the public types to be their own.
            let fits = match (function.body(), gives) {
                (Body::Tree(_), _) => role == Role::Next || !has_accessors,
                (_, Port::Integer(bits)) if output == 1 || type_bits(output) != bits => false,
                (_, gives) => takes == Port::Integer(input) && !matches!(gives, Port::Bytes(_)),
            };
            Entry { role, function, takes, gives, is_direct: fits && !called.contains(function) }
        };
        let entries: Vec<Entry> = design.functions.iter().map(entry).collect();
        let wrapped = entries.iter().filter(|entry| !entry.is_direct).map(|entry| entry.function);
        let functions = reachable(called.iter().chain(wrapped));
        let is_logic = |function: &&Logic| !matches!(function.body(), Body::Tree(_));
        let direct = entries.iter().map(|entry| entry.function).filter(is_logic);
        let widest = functions.iter().chain(direct).map(widest_value).max().unwrap_or(0);
        let bytes = if widest > 64 { widest.div_ceil(8) } else { 0 };
        let wide = Wide { bytes, prefix: prefix.to_owned() };
        Self { word, entries, library: Library::new(functions, prefix, names), wide }
    }

    /// The size of a rank, if it is an array.
    pub(crate) fn rank_bytes(&self) -> Option<usize> {
        self.entries.iter().find_map(|entry| match (entry.role, entry.takes, entry.gives) {
            (Role::Rank, _, Port::Bytes(bits)) | (Role::Unrank, Port::Bytes(bits), _) => {
                Some(bits.div_ceil(8))
            }
            _ => None,
        })
    }

    /// Every function whose body the file has.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Logic> {
        let direct = self.entries.iter().filter(|entry| entry.is_direct);
        self.library.functions.iter().chain(direct.map(|entry| entry.function))
    }
}
