//! `const fn`s in a file that is both a `no_std` crate root and a module.

mod body;
mod expression;
mod testbench;
mod wide;

use dat_model::Word;
use expression::{converted, hex, literal, slice};

use crate::code::Code;
use crate::design::{Backend, Design};
use crate::library::{Names, is_among};
use crate::plan::{Entry, Plan, Port};
use crate::printer::{Printer, commas};
use crate::software::{byte_literals, low_ones};

/// Strict and reserved, up to the 2024 edition.
const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate \
    do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

pub(crate) const BACKEND: Backend = Backend {
    name: "rust",
    title: "Rust",
    extensions: &["rs"],
    is_hardware: false,
    has_accessors: false,
    has_fifo: false,
    name_problem: |request| is_among(&request.name, KEYWORDS).then_some("is a keyword of Rust"),
    comment: "//",
    print,
};

struct Rust<'a> {
    design: &'a Design,
    name: &'a str,
    /// The name in capitals, which starts each constant.
    prefix: String,
    plan: Plan<'a>,
}

fn print(out: &mut Printer, design: &Design) {
    let name = &design.request.name;
    let plan = Plan::new(design, "", Names::reserving([KEYWORDS, "word rank"]));
    let rust = Rust { design, name, prefix: name.to_uppercase(), plan };
    rust.usage(out);
    out.blank();
    rust.declarations(out);
    rust.functions(out);
    if rust.plan.wide.bytes > 0 {
        let code = out.rehearse(|out| rust.functions(out));
        out.blank();
        wide::print(out, rust.plan.wide.bytes, &code);
    }
    if let Some(cases) = &design.cases {
        out.blank();
        testbench::print(out, &rust, cases);
    }
}

fn port_type(port: Port) -> String {
    match port {
        Port::Flag => "bool".to_owned(),
        Port::Integer(bits) => format!("u{bits}"),
        Port::Bytes(bits) => format!("[u8; {}]", bits.div_ceil(8)),
    }
}

fn port_literal(word: &Word, port: Port) -> String {
    match port {
        Port::Flag => literal(word).text,
        Port::Integer(_) => hex(word.limbs()[0], word.bits().div_ceil(4)),
        Port::Bytes(_) => format!("[{}]", commas(byte_literals(word))),
    }
}

impl Rust<'_> {
    fn usage(&self, out: &mut Printer) {
        out.comment(
            "This file is the root of a no_std crate, or a module of any crate, through `mod`.",
        );
        if let Port::Bytes(_) = self.plan.word {
            out.comment("In an array, bit i is bit i % 8 of byte i / 8.");
        }
        out.comment("Bits past the width are ignored, and a step returns them as they came.");
    }

    fn declarations(&self, out: &mut Printer) {
        let (prefix, bits, kind) = (&self.prefix, self.design.bits(), port_type(self.plan.word));
        out.text(&format!(
            "
            //! A counter, generated from a Decision Assignment Tree.

            // In a module, `no_std` has no effect, and a program may use only some of the functions.
            #![allow(unused_attributes, dead_code)]
            #![no_std]

            /// The width of a word.
            pub const {prefix}_BITS: u32 = {bits};"
        ));
        if let Some(length) = self.design.length(64) {
            out.text(&format!("\n\n/// The number of words in the cycle.\npub const {prefix}_LENGTH: u64 = {length};"));
        }
        for (name, about, word) in self.design.constants() {
            out.text(&format!("\n\n/// {about}"));
            let open = format!("pub const {prefix}_{name}: {kind} = ");
            if let Port::Bytes(_) = self.plan.word {
                out.text("#[allow(clippy::large_const_arrays)]\n#[rustfmt::skip]");
                out.list(&format!("{open}["), byte_literals(word), "];");
            } else {
                out.line(format_args!("{open}{};", port_literal(word, self.plan.word)));
            }
        }
    }

    fn functions(&self, out: &mut Printer) {
        for entry in &self.plan.entries {
            let name = format!("{}_{}", self.name, entry.role.name());
            let purpose = self.design.purpose(entry.role);
            out.text(&format!("\n\n/// {purpose}\n#[must_use]\n#[rustfmt::skip]"));
            if name.contains(char::is_uppercase) || name.contains("__") {
                out.line("#[allow(non_snake_case)]");
            }
            if entry.is_direct {
                self.function(out, entry.function, Some(entry));
            } else {
                let open = self.signature(entry, entry.parameter()) + " {";
                out.block(open, "}", |out| out.statement(self.adapted(entry)));
            }
        }
        for function in self.plan.library.functions.iter().rev() {
            out.text(&format!("\n\n/// {}\n#[rustfmt::skip]", function.about()));
            self.function(out, function, None);
        }
    }

    fn signature(&self, entry: &Entry, pattern: &str) -> String {
        let (takes, gives) = (port_type(entry.takes), port_type(entry.gives));
        format!("pub const fn {}_{}({pattern}: {takes}) -> {gives}", self.name, entry.role.name())
    }

    /// The call of a public function's logic, with the argument and the answer in the public types.
    fn adapted(&self, entry: &Entry) -> Code {
        let (parameter, input, output) =
            (entry.parameter(), entry.function.inputs()[0], entry.function.output());
        let argument = match entry.takes {
            Port::Integer(bits) => slice(&Code::atom(parameter, bits), 0, input),
            _ => self.plan.wide.call("load", &[&format!("&{parameter}"), &input], input),
        };
        let answer = Code::atom(self.plan.library.call(entry.function, [argument]), output);
        match entry.gives {
            Port::Flag => answer,
            Port::Integer(bits) if entry.role.is_step() && output < bits => {
                let spare = literal(&low_ones(bits, output)).prefixed("!");
                Code::atom("word", bits).infix("&", &spare).infix("|", &converted(&answer, bits))
            }
            Port::Integer(bits) => converted(&answer, bits),
            Port::Bytes(bits) => {
                let zeros = format!("[0; {}]", bits.div_ceil(8));
                let array = if entry.role.is_step() { "word" } else { &zeros };
                self.plan.wide.call("store", &[&array, &answer, &bits], bits)
            }
        }
    }
}
