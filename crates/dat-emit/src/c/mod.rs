//! Freestanding C99. Nothing in it assumes that `int` has more than 16 bits.

mod array;
mod body;
mod entry;
mod expression;
mod testbench;
mod tree;
mod wide;

use dat_logic::Role;
use dat_model::Word;

use crate::branches::IdleReads;
use crate::design::{Backend, Design};
use crate::library::{Names, is_among};
use crate::plan::{Plan, Port};
use crate::printer::Printer;
use crate::software::{byte_literals, table_bytes};

/// Up to C23, and the GNU extension `asm`.
const KEYWORDS: &str = "alignas alignof asm auto bool break case char const constexpr continue \
    default do double else enum extern false float for goto if inline int long nullptr register \
    restrict return short signed sizeof static static_assert struct switch thread_local true \
    typedef typeof typeof_unqual union unsigned void volatile while";

pub(crate) const BACKEND: Backend = Backend {
    name: "c",
    title: "C",
    extensions: &["c"],
    is_hardware: false,
    has_accessors: true,
    has_fifo: false,
    name_problem: |request| match &*request.name {
        name if is_among(name, KEYWORDS) => Some("is a keyword of C"),
        name if name.starts_with('_') => {
            Some("starts with _, which C reserves for the compiler and its library")
        }
        _ => None,
    },
    comment: "//",
    print,
};

/// What a pointer of 16 bits reaches, less room for the interrupt vectors that come first.
const NEAR_BYTES: u64 = (1 << 16) - 1024;

struct C<'a> {
    design: &'a Design,
    name: &'a str,
    /// The name in capitals, which starts each macro.
    prefix: String,
    has_accessors: bool,
    plan: Plan<'a>,
}

fn print(out: &mut Printer, design: &Design) {
    let (name, has_accessors) = (&design.request.name, design.request.accessors);
    let plan = Plan::new(design, &format!("{name}_"), Names::reserving([KEYWORDS, "word rank"]));
    let c = C { design, name, prefix: name.to_uppercase(), has_accessors, plan };
    c.usage(out);
    out.blank();
    c.declarations(out);
    c.rom(out);
    if c.plan.wide.bytes > 0 {
        let code = out.rehearse(|out| c.functions(out));
        out.blank();
        wide::print(out, name, c.plan.wide.bytes, &code);
    }
    c.functions(out);
    if let Some(cases) = &design.cases {
        out.blank();
        testbench::print(out, &c, cases);
    }
}

impl C<'_> {
    fn usage(&self, out: &mut Printer) {
        let prefix = &self.prefix;
        out.comment(&format!("Freestanding C99. The first word is {prefix}_START."));
        out.comment(&match self.plan.word {
            _ if self.has_accessors => format!(
                "
                The word stays where you keep it, behind two functions that you define:

                    int read_bit(uint32_t bit);               returns 0, or non-zero for 1
                    void write_bit(uint32_t bit, int value);  is given 0 or 1

                {prefix}_START is an initialiser for {prefix}_BYTES bytes, in which bit i is bit i % 8 of
                byte i / 8. Store it before the first step."
            ),
            Port::Bytes(_) => "That is an initialiser for an array, in which bit i is bit i % 8 of byte i / 8.\n\
                Bits past the width are ignored, and a step leaves them as they are."
                .to_owned(),
            _ => "Bits past the width are ignored, and a step returns them as they came.".to_owned(),
        });
    }

    fn declarations(&self, out: &mut Printer) {
        let (prefix, bits) = (&self.prefix, self.design.bits());
        out.text(&format!("#include <stdint.h>\n\n#define {prefix}_BITS {bits}"));
        if let Some(length) = self.design.length(64) {
            let suffix = if length >> 63 == 0 { "" } else { "u" };
            out.line(format_args!("#define {prefix}_LENGTH {length}{suffix}"));
        }
        if let Port::Bytes(_) = self.plan.word {
            out.line(format_args!("#define {prefix}_BYTES {}", bits.div_ceil(8)));
        }
        if let Some(bytes) = self.plan.rank_bytes() {
            out.line(format_args!("#define {prefix}_RANK_BYTES {bytes}"));
        }
        for (name, _, word) in self.design.constants() {
            let open = format!("#define {prefix}_{name} ");
            match self.plan.word {
                Port::Integer(bits) => out.line(open + &integer(word, bits)),
                _ => out.in_macro(|out| out.list(&(open + "{"), byte_literals(word), "}")),
            }
        }
        if let Port::Integer(bits) = self.plan.word {
            out.line(format_args!("#define {prefix}_MASK(bit) {}", tree::single_bit(bits, "bit")));
        } else if bits > 64 {
            out.text(&format!(
                "
                #define {prefix}_GET(word, bit) ((word)[(bit) / 8] & (1u << (bit) % 8))
                #define {prefix}_SET(word, bit) \\
                    ((word)[(bit) / 8] = (uint8_t)((word)[(bit) / 8] | (1u << (bit) % 8)))
                #define {prefix}_CLEAR(word, bit) \\
                    ((word)[(bit) / 8] = (uint8_t)((word)[(bit) / 8] & ~(1u << (bit) % 8)))"
            ));
        }
        if self.has_accessors {
            out.text("\n\nint read_bit(uint32_t bit);\nvoid write_bit(uint32_t bit, int value);");
        }
        for entry in &self.plan.entries {
            out.blank();
            out.paragraph(&self.purpose(entry));
            out.line(format_args!("{};", self.signature(entry)));
        }
    }

    fn rom(&self, out: &mut Printer) {
        let (Self { name, prefix, .. }, step) = (self, &self.design.functions[&Role::Next]);
        let idle_reads = |function| {
            if self.has_accessors && function == step { IdleReads::Keep } else { IdleReads::Drop }
        };
        let bytes = |function| table_bytes(function, self.plan.wide.bytes, idle_reads(function));
        let bytes: u64 = self.plan.bodies().map(bytes).sum();
        if bytes > 0 {
            out.text(&format!(
                "

                // A qualifier for the tables. On AVR, define it as __flash to keep them out of RAM.
                #ifndef {prefix}_ROM
                #define {prefix}_ROM
                #endif"
            ));
        }
        if bytes > NEAR_BYTES {
            out.text(&format!(
                "

                // The tables take {bytes} bytes. A pointer of 16 bits, as __flash has, would read the wrong
                // ones in silence, so this does not compile with one. On AVR, use __memx.
                typedef char {name}_tables_pass_64_KiB_so_define_{prefix}_ROM_as_memx
                    [sizeof(const {prefix}_ROM char *) > 2 ? 1 : -1];"
            ));
        }
    }

    fn functions(&self, out: &mut Printer) {
        for function in &self.plan.library.functions {
            out.blank();
            out.paragraph(function.about());
            self.function(out, function, None);
        }
        self.entries(out);
    }
}

/// A word or a rank in the public type of `bits` bits.
fn integer(word: &Word, bits: usize) -> String {
    format!("UINT{bits}_C(0x{:01$x})", word.limbs()[0], word.bits().div_ceil(4))
}
