//! The statements of a function in Rust.

use dat_logic::{Body, Logic, Op, Table};
use dat_model::{Rule, Word};

use super::Rust;
use super::expression::{hex, type_of};
use crate::branches::{Branch, IdleReads, Syntax, masks};
use crate::code::Code;
use crate::library::parameters;
use crate::plan::Entry;
use crate::printer::{Printer, commas};
use crate::schedule::{Dialect, Schedule};
use crate::software::{Lookup, lowered};
use crate::tables::Tables;

impl Rust<'_> {
    /// Defines `function` as the public `entry`, or else as a private one.
    pub(super) fn function(&self, out: &mut Printer, function: &Logic, entry: Option<&Entry>) {
        let (library, public) = (&self.plan.library, entry.map(Entry::parameter));
        let open = |patterns: &[String]| match entry {
            Some(entry) => self.signature(entry, &patterns[0]) + " {",
            None => {
                let typed = |name: &str, width| format!("{name}: {}", type_of(width));
                let (name, gives) = (library.identifier(function), type_of(function.output()));
                let typed = commas(parameters(function, patterns, typed));
                format!("const fn {name}({typed}) -> {gives} {{")
            }
        };
        match lowered(function).body() {
            Body::Primitive(_) => unreachable!("it was lowered"),
            Body::Graph(graph) => {
                let mut flags = graph.gates().iter().filter(|gate| gate.width == 1);
                if flags.any(|gate| matches!(gate.op, Op::And | Op::Or | Op::Select)) {
                    out.line("#[allow(clippy::nonminimal_bool)]");
                }
                let schedule = Schedule::new(self, library, function, graph, public.as_slice());
                let patterns = parameters(function, &schedule.parameters, |name, _| {
                    let is_unused = schedule.unused_parameters().any(|unused| unused == name);
                    format!("{}{name}", if is_unused { "_" } else { "" })
                });
                out.block(open(&patterns), "}", |out| {
                    let answer =
                        schedule.print(out, |name, value| format!("let {name} = {value};"));
                    out.statement(answer);
                });
            }
            Body::Table(table) => {
                let value = Code::atom(public.unwrap_or("value"), function.inputs()[0]);
                out.block(open(&[value.to_string()]), "}", |out| self.lookup(out, table, &value));
            }
            Body::Tree(tree) => {
                let branch = Branch::unfold(tree, IdleReads::Drop);
                let code = TreeCode { is_integer: tree.bits() <= 64 };
                if branch.as_ref().is_some_and(Branch::has_twin_arms) {
                    out.line("#[allow(clippy::if_same_then_else)] // The branches are the tree's.");
                }
                out.block(open(&["mut word".to_owned()]), "}", |out| {
                    match branch {
                        Some(branch) => branch.print(out, &code),
                        None => code.follow_tables(out, &Tables::new(tree)),
                    }
                    out.line("word");
                });
            }
        }
    }

    fn lookup(&self, out: &mut Printer, table: &Table, argument: &Code) {
        let lookup = Lookup::new(table, self.plan.wide.bytes);
        let mut array = |name: &str, words: &[&Word]| {
            let open = format!("const {name}: &[{}] = &[", type_of(words[0].bits()));
            out.list(&open, words.iter().map(|word| self.initialiser(word)), "];");
        };
        if !lookup.arguments.is_empty() {
            array("ARGUMENTS", &lookup.arguments);
        }
        if lookup.has_answer_array() {
            array("ANSWERS", &lookup.answers);
        }
        let (is_found, answer) = if lookup.arguments.is_empty() {
            let answer = format!("ANSWERS[{argument} as usize]");
            if lookup.is_complete(argument.width) {
                return out.line(answer);
            }
            (format!("{argument} < {}", lookup.answers.len()), answer)
        } else {
            let compare = |op, at: &str| {
                let row = Code::atom(format!("ARGUMENTS[{at}]"), argument.width);
                self.operation(&op, &[row, argument.clone()], 1)
            };
            out.text(&format!(
                "
                let (mut low, mut high) = (0, ARGUMENTS.len());
                while low < high {{
                    let middle = low + (high - low) / 2;
                    if {} {{
                        low = middle + 1;
                    }} else {{
                        high = middle;
                    }}
                }}",
                compare(Op::Less, "middle")
            ));
            let only = || self.constant(lookup.answers[0]).text;
            let answer = if lookup.has_answer_array() { "ANSWERS[low]".to_owned() } else { only() };
            (format!("low < ARGUMENTS.len() && {}", compare(Op::Equal, "low")), answer)
        };
        out.block(format_args!("if {is_found} {{"), "}", |out| {
            out.statement(format_args!("return {answer};"))
        });
        out.statement(self.constant(&table.otherwise));
    }
}

/// A tree's reads and writes on `word`, which is an integer or an array.
struct TreeCode {
    is_integer: bool,
}

impl TreeCode {
    fn follow_tables(&self, out: &mut Printer, tables: &Tables) {
        for column in tables.columns.iter().filter(|column| !column.values.is_empty()) {
            out.comment(column.meaning);
            let open = format!("const {}: &[u{}] = &[", column.name.to_uppercase(), column.width);
            out.list(&open, &column.values, "];");
        }
        out.blank();
        let (reads, place) = (tables.reads, self.place("(bit / 8) as usize"));
        let mask = if self.is_integer { "1 << bit" } else { "1 << (bit % 8)" };
        if reads == 0 {
            out.line("let leaf = 0;");
        } else {
            out.text(&format!(
                "
                let mut node = 0;
                while node < {reads} {{
                    let bit = BIT_READ[node];
                    node = if {place} & ({mask}) == 0 {{
                        ON_ZERO[node] as usize
                    }} else {{
                        ON_ONE[node] as usize
                    }};
                }}
                let leaf = node - {reads};"
            ));
        }
        out.text(&format!(
            "
            let mut rule = FIRST_RULE[leaf] as usize;
            while rule < FIRST_RULE[leaf + 1] as usize {{
                let bit = RULES[rule] / 2;
                if RULES[rule] & 1 == 0 {{
                    {place} &= !({mask});
                }} else {{
                    {place} |= {mask};
                }}
                rule += 1;
            }}"
        ));
    }

    /// The integer that holds a bit, given the index that its byte would have.
    fn place(&self, byte: &str) -> String {
        if self.is_integer { "word".to_owned() } else { format!("word[{byte}]") }
    }

    /// The integer that holds `bit`, and its position there.
    fn locate(&self, bit: usize) -> (String, usize) {
        (self.place(&(bit / 8).to_string()), if self.is_integer { bit } else { bit % 8 })
    }
}

impl Syntax for TreeCode {
    fn condition(&self, bit: usize, value: bool) -> String {
        let (place, shift) = self.locate(bit);
        format!("{place} & (1 << {shift}) {} 0", if value { "!=" } else { "==" })
    }

    fn leaf(&self, out: &mut Printer, rules: &[Rule]) {
        if let Some(masks) = masks(rules).filter(|_| self.is_integer) {
            for (mask, value) in masks {
                out.line(format_args!(
                    "word {}{};",
                    if value { "|= " } else { "&= !" },
                    hex(mask, 1)
                ));
            }
            return;
        }
        for rule in rules {
            let (place, shift) = self.locate(rule.bit());
            if rule.value() {
                out.line(format_args!("{place} |= 1 << {shift};"));
            } else {
                out.line(format_args!("{place} &= !(1 << {shift});"));
            }
        }
    }
}
