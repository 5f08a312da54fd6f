//! The one list of languages. Each is a module with a `BACKEND`.

use std::path::Path;

use crate::design::Backend;

macro_rules! languages {
    ($($variant:ident in $module:ident: $about:literal,)*) => {
        /// A language that a counter can be written in.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Language {
            $(#[doc = $about] $variant,)*
        }

        impl Language {
            /// Every language.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn backend(self) -> &'static Backend {
                match self {
                    $(Self::$variant => &crate::$module::BACKEND,)*
                }
            }
        }
    };
}

languages! {
    C in c: "C99.",
    Rust in rust: "Rust, without `std`.",
    Verilog in verilog: "Verilog-2005.",
    Vhdl in vhdl: "VHDL-2008.",
}

impl Language {
    /// What the option `to` calls it.
    pub fn name(self) -> &'static str {
        self.backend().name
    }

    /// The language that a file name asks for.
    pub fn of_file(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?;
        Self::ALL
            .iter()
            .copied()
            .find(|language| language.backend().extensions.contains(&extension))
    }
}

/// A language and an interface. `NAME` stands for the name given to [`Emitter::new`](crate::Emitter::new).
///
/// Past 64 bits a word is an array of bytes, with bit `i` at bit `i % 8` of byte `i / 8`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Freestanding C99: `uint64_t NAME_next(uint64_t)`, or `void NAME_next(uint8_t word[])`.
    C,
    /// Freestanding C99: `void NAME_next(void)`, which makes exactly the tree's reads and writes
    /// through the user's `int read_bit(uint32_t bit)` and `void write_bit(uint32_t bit, int value)`.
    CAccessors,
    /// A `no_std` crate root or module: `const fn NAME_next(u64) -> u64`, or the same on `[u8; N]`.
    Rust,
    /// Synthesisable Verilog-2005: `module NAME (clk, rst, en, q)`.
    Verilog,
    /// Synthesisable VHDL-2008: `entity NAME`, with the ports of Verilog's module.
    Vhdl,
}

impl Target {
    /// A new language needs no target: [`Language`] names it.
    pub(crate) fn language(self) -> Language {
        match self {
            Self::C | Self::CAccessors => Language::C,
            Self::Rust => Language::Rust,
            Self::Verilog => Language::Verilog,
            Self::Vhdl => Language::Vhdl,
        }
    }
}
