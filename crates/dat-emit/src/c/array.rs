//! A constant array, which comes in pieces if it is large.

use std::fmt::Display;

use super::C;
use crate::printer::Printer;
use crate::software::type_bytes;

/// avr-gcc takes no larger object, whatever its address space.
const MAX_BYTES: usize = (1 << 15) - 1;

impl C<'_> {
    /// Defines an array whose entries have `width` bits, unless it has none.
    ///
    /// Returns what spells the entry at an index, which must be a name or be in brackets.
    pub(super) fn array(
        &self,
        out: &mut Printer,
        name: &'static str,
        width: usize,
        entries: &[impl Display],
    ) -> Box<dyn Fn(&str) -> String> {
        let (rom, kind) = (format!("const {}_ROM", self.prefix), self.type_of(width));
        let bytes = type_bytes(width, self.plan.wide.bytes);
        let mut define = |name: &str, entries: &[_]| {
            out.list(&format!("static {rom} {kind} {name}[{}] = {{", entries.len()), entries, "};");
        };
        if entries.len() * bytes <= MAX_BYTES {
            if !entries.is_empty() {
                define(name, entries);
            }
            return Box::new(move |index| format!("{name}[{index}]"));
        }
        let piece = 1 << (MAX_BYTES / bytes).max(1).ilog2();
        let names: Vec<_> =
            (0..entries.len().div_ceil(piece)).map(|at| format!("{name}_{at}")).collect();
        names.iter().zip(entries.chunks(piece)).for_each(|(name, entries)| define(name, entries));
        out.comment("In pieces, because an array on AVR must be under 32 KiB.");
        out.list(&format!("static {rom} {kind} *{rom} {name}[{}] = {{", names.len()), names, "};");
        Box::new(move |index| format!("{name}[{index} / {piece}u][{index} % {piece}u]"))
    }
}
