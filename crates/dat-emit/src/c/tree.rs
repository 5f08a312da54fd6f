//! A tree's reads and writes in C.

use dat_model::{Dat, Rule, Word};

use super::C;
use super::expression::literal;
use crate::branches::{Branch, IdleReads, Syntax, masks};
use crate::plan::Port;
use crate::printer::Printer;
use crate::tables::{Tables, leaf_number, rules_for, width_for};

/// Where a tree finds the word that it changes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// The variable `word`, of so many bits.
    Integer(usize),
    /// The array of this name.
    Bytes(&'static str),
    Accessors,
}

/// Nested `if`s if the tree is small, and else a loop over tables.
pub(super) struct TreeCode<'a> {
    pub(super) c: &'a C<'a>,
    pub(super) place: Place,
    pub(super) tree: &'a Dat,
}

impl TreeCode<'_> {
    pub(super) fn print(&self, out: &mut Printer) {
        let idle_reads =
            if self.place == Place::Accessors { IdleReads::Keep } else { IdleReads::Drop };
        match Branch::unfold(self.tree, idle_reads) {
            Some(branch) => branch.print(out, self),
            None => self.follow_tables(out, &Tables::new(self.tree)),
        }
    }

    /// The word whose leaf must ask, before it writes, whether the count has ended.
    fn last(&self) -> Option<&Word> {
        self.c.design.last.as_ref().filter(|_| self.place == Place::Accessors)
    }

    fn follow_tables(&self, out: &mut Printer, tables: &Tables) {
        let Tables { reads, columns } = tables;
        let [bit_read, on_zero, on_one, first_rule, rules] = columns.each_ref().map(|column| {
            if !column.values.is_empty() {
                out.comment(column.meaning);
            }
            self.c.array(out, column.name, column.width, &column.values)
        });
        let index_type = |max| self.c.type_of(width_for(max));
        let [.., all_rules] = columns;
        let node_type = index_type(self.tree.node_count() - 1);
        out.blank();
        out.line(format_args!("{node_type} node = 0;"));
        if *reads > 0 {
            out.block(format_args!("while (node < {reads}) {{"), "}", |out| {
                let (read, one, zero) =
                    (self.read(&bit_read("node")), on_one("node"), on_zero("node"));
                out.statement(format_args!("node = ({read}) ? {one} : {zero};"));
            });
        }
        out.line(format_args!("const {node_type} leaf = ({node_type})(node - {reads});"));
        if let Some(last) = self.last() {
            let (wrap, name) = (leaf_number(self.tree, last), self.c.name);
            out.line(format_args!("if (leaf == {wrap} && {name}_is_last()) return;"));
        }
        let (first, end, rule) = (first_rule("leaf"), first_rule("(leaf + 1u)"), rules("i"));
        let [clear, set] = [false, true].map(|value| self.write(&format!("{rule} / 2u"), value));
        let rule_type = index_type(all_rules.values.len());
        out.block(format_args!("for ({rule_type} i = {first}; i < {end}; i++) {{"), "}", |out| {
            out.text(&format!("if ({rule} % 2u) {{\n    {set}\n}} else {{\n    {clear}\n}}"));
        });
    }

    /// The file's macro is in the type of its public words.
    fn mask(&self, bits: usize, bit: &str) -> String {
        if self.c.plan.word == Port::Integer(bits) {
            format!("{}_MASK({bit})", self.c.prefix)
        } else {
            single_bit(bits, bit)
        }
    }

    /// An expression that is not zero if the bit is 1.
    fn read(&self, bit: &str) -> String {
        match self.place {
            Place::Integer(bits) => format!("word & {}", self.mask(bits, bit)),
            Place::Bytes(array) => format!("{}_GET({array}, {bit})", self.c.prefix),
            Place::Accessors => format!("read_bit({bit})"),
        }
    }

    /// A statement that gives the bit its value.
    fn write(&self, bit: &str, value: bool) -> String {
        match self.place {
            Place::Integer(bits) => masked(bits, &self.mask(bits, bit), value),
            Place::Bytes(array) if value => format!("{}_SET({array}, {bit});", self.c.prefix),
            Place::Bytes(array) => format!("{}_CLEAR({array}, {bit});", self.c.prefix),
            Place::Accessors => format!("write_bit({bit}, {});", u8::from(value)),
        }
    }
}

/// The integer of `bits` bits that has only `bit`.
pub(super) fn single_bit(bits: usize, bit: &str) -> String {
    if bits > 16 {
        format!("((uint{bits}_t)1 << ({bit}))")
    } else {
        format!("((uint{bits}_t)(1u << ({bit})))")
    }
}

/// A statement that gives `value` to the bits of `mask` in `word`.
fn masked(bits: usize, mask: &str, value: bool) -> String {
    match (bits > 16, value) {
        (true, true) => format!("word |= {mask};"),
        (true, false) => format!("word &= ~{mask};"),
        (false, true) => format!("word = (uint{bits}_t)(word | {mask});"),
        (false, false) => format!("word = (uint{bits}_t)(word & (uint{bits}_t)~{mask});"),
    }
}

impl Syntax for TreeCode<'_> {
    fn condition(&self, bit: usize, value: bool) -> String {
        let read = self.read(&bit.to_string());
        match self.place {
            _ if value => format!("({read})"),
            Place::Integer(_) => format!("(!({read}))"),
            Place::Bytes(_) | Place::Accessors => format!("(!{read})"),
        }
    }

    fn leaf(&self, out: &mut Printer, rules: &[Rule]) {
        if self.last().is_some_and(|last| rules_for(self.tree, last) == rules) {
            out.line(format_args!("if ({}_is_last()) return;", self.c.name));
        }
        if let Place::Integer(bits) = self.place
            && let Some(masks) = masks(rules)
        {
            for (mask, value) in masks {
                out.line(masked(bits, &literal(&Word::from_u64(bits, mask)).text, value));
            }
        } else {
            rules
                .iter()
                .for_each(|rule| out.line(self.write(&rule.bit().to_string(), rule.value())));
        }
    }

    fn idle_read(&self, out: &mut Printer, bit: usize) {
        out.line(format_args!(
            "(void)read_bit({bit}); // The tree reads it, though nothing depends on it."
        ));
    }
}
