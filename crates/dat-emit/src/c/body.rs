//! The statements of a function in C.

use dat_logic::{Body, Logic, Op, Table};
use dat_model::Word;

use super::C;
use super::expression::initialiser;
use super::tree::{Place, TreeCode};
use crate::code::Code;
use crate::library::parameters;
use crate::plan::{Entry, Port};
use crate::printer::{Printer, commas};
use crate::schedule::{Dialect, Schedule};
use crate::software::{Lookup, lowered, type_bits};

impl C<'_> {
    /// Defines `function` as the public `entry`, or else as a private one.
    pub(super) fn function(&self, out: &mut Printer, function: &Logic, entry: Option<&Entry>) {
        let (library, public) = (&self.plan.library, entry.map(Entry::parameter));
        let private = |names: &[String]| {
            let typed = parameters(function, names, |name, width| self.typed(name, width));
            let name = self.typed(library.identifier(function), function.output());
            format!("static {name}({})", commas(typed))
        };
        let mut define = |names: &[String], body: &dyn Fn(&mut Printer)| {
            out.line(entry.map_or_else(|| private(names), |entry| self.signature(entry)));
            out.block("{", "}", body);
        };
        match lowered(function).body() {
            Body::Primitive(_) => unreachable!("it was lowered"),
            Body::Graph(graph) => {
                let schedule = Schedule::new(self, library, function, graph, public.as_slice());
                define(&schedule.parameters, &|out| self.statements(out, &schedule));
            }
            Body::Table(table) => {
                let argument = Code::atom(public.unwrap_or("value"), function.inputs()[0]);
                define(&[argument.to_string()], &|out| self.lookup(out, table, &argument));
            }
            Body::Tree(tree) => {
                let place = match (entry, self.plan.word) {
                    (Some(_), _) if self.has_accessors => Place::Accessors,
                    (Some(_), Port::Integer(bits)) => Place::Integer(bits),
                    (Some(_), _) => Place::Bytes("word"),
                    (None, _) if tree.bits() > 64 => Place::Bytes("word.byte"),
                    (None, _) => Place::Integer(type_bits(tree.bits())),
                };
                define(&["word".to_owned()], &|out| {
                    TreeCode { c: self, place, tree }.print(out);
                    if entry.is_none() || matches!(place, Place::Integer(_)) {
                        out.line("return word;");
                    }
                });
            }
        }
    }

    fn typed(&self, name: &str, width: usize) -> String {
        format!("{} {name}", self.type_of(width))
    }

    fn statements(&self, out: &mut Printer, schedule: &Schedule<Self>) {
        schedule.unused_parameters().for_each(|name| out.line(format_args!("(void){name};")));
        let assign =
            |name: &str, value: Code| format!("const {} = {value};", self.typed(name, value.width));
        let answer = schedule.print(out, assign);
        out.statement(format_args!("return {answer};"));
    }

    fn lookup(&self, out: &mut Printer, table: &Table, argument: &Code) {
        let lookup = Lookup::new(table, self.plan.wide.bytes);
        let entries = |words: &[&Word]| Vec::from_iter(words.iter().copied().map(initialiser));
        let arguments = self.array(out, "arguments", argument.width, &entries(&lookup.arguments));
        let listed: &[&Word] = if lookup.has_answer_array() { &lookup.answers } else { &[] };
        let answers = self.array(out, "answers", table.otherwise.bits(), &entries(listed));
        let (count, value) = (lookup.arguments.len(), &argument.text);
        let (is_found, answer) = if count == 0 {
            if lookup.is_complete(argument.width) {
                return out.line(format_args!("return {};", answers(value)));
            }
            (format!("{value} < {}", lookup.answers.len()), answers(value))
        } else {
            let index = if count >> 16 == 0 { "unsigned" } else { "unsigned long" };
            let compare = |op, at: &str| {
                let row = Code::atom(arguments(at), argument.width);
                self.operation(&op, &[row, argument.clone()], 1)
            };
            out.text(&format!(
                "
                {index} low = 0, high = {count};
                while (low < high) {{
                    const {index} middle = low + (high - low) / 2;
                    if ({}) {{
                        low = middle + 1;
                    }} else {{
                        high = middle;
                    }}
                }}",
                compare(Op::Less, "middle")
            ));
            let only = || self.constant(lookup.answers[0]).text;
            let answer = if lookup.has_answer_array() { answers("low") } else { only() };
            (format!("low < {count} && {}", compare(Op::Equal, "low")), answer)
        };
        out.block(format_args!("if ({is_found}) {{"), "}", |out| {
            out.statement(format_args!("return {answer};"))
        });
        out.statement(format_args!("return {};", self.constant(&table.otherwise)));
    }
}
