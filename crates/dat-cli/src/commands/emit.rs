//! `dat emit`

use std::ffi::OsString;
use std::path::PathBuf;

use dat_counters::{EmitOptions, Function, Language, Result};

use crate::arguments::{SourceArgs, one_of};
use crate::output::{Output, invalid, note};

/// Compile a source to C, Rust, Verilog or VHDL
///
/// Each function is the smallest of several forms. The header comment gives the source, the command
/// and the measured figures, and says what a power loss, another clock domain or an upset can do.
/// A figure that is not measured within 3 seconds, or --timeout, is left unknown: that is no error.
/// If --timeout passes before the code itself is chosen, nothing is written and the exit code is 3.
#[derive(clap::Args)]
#[command(after_help = "\
Interfaces:
  C99, to 64 bits    uint64_t NAME_next(uint64_t word);
  C99, wider         void NAME_next(uint8_t word[NAME_BYTES]);
  C99, --accessors   void NAME_next(void);  which calls your
                     int read_bit(uint32_t bit);
                     void write_bit(uint32_t bit, int value);
  Rust, to 64 bits   pub const fn NAME_next(word: u64) -> u64
  Rust, wider        pub const fn NAME_next(word: [u8; N]) -> [u8; N]
  Verilog-2005       module NAME (clk, rst, en, q);
  VHDL-2008          entity NAME, with the same ports
  Verilog, --fifo    module NAME #(WIDTH) (rst, wr_clk, wr_en, wr_data, full,
                         rd_clk, rd_en, rd_data, empty, wr_level, rd_level);

--with adds functions in C and Rust, and combinational modules in Verilog and VHDL:
  NAME_next (word, next_word)      NAME_rank (word, rank)      NAME_valid (word, valid)
  NAME_previous (word, previous)   NAME_unrank (rank, word)

In an array, bit i is bit i % 8 of word[i / 8].
The first word is NAME_START, with the name in capitals. If the second half of the cycle is the
first with some bits inverted, NAME_HALF_MASK has those bits.
The Rust file is a no_std crate root, and also works as a module.
rst is active high, and rst_n active low.

Examples:
  dat emit 'rpgc(16)' --to c --narrow --with rank,previous -o counter.c
  dat emit 'rpgc(8)' --to c --accessors --with rank -o counter.c
  dat emit my.dat --to rust --name gray --recover -o src/gray.rs
  dat emit 'cycle(10)' --to verilog --name pointer --with rank --testbench -o pointer.v
  dat emit 'brgc(8)' --up-down --shadow --reset-low -o position.vhd
  dat emit 'fifo(24)' --fifo --name rx_fifo -o rx_fifo.v")]
pub(crate) struct Args {
    /// The language [default: that of the file after -o, by its extension]
    #[arg(long, value_name = "LANGUAGE", ignore_case = true)]
    #[arg(value_parser = one_of(Language::ALL, Language::name))]
    to: Option<Language>,
    /// The module's name, or the start of the function's
    #[arg(long, default_value = "counter")]
    name: String,
    /// Add these functions to the step
    #[arg(long, value_name = "FUNCTIONS", value_delimiter = ',')]
    #[arg(value_parser = one_of(Function::ALL, Function::name))]
    with: Vec<Function>,
    /// In C and Rust, use the narrowest unsigned type that holds a word, in place of 64 bits
    #[arg(long)]
    narrow: bool,
    /// Step from a word outside the cycle to the start word
    #[arg(long)]
    recover: bool,
    /// In Verilog and VHDL, reset at once, and not at the clock's edge
    #[arg(long)]
    async_reset: bool,
    /// In Verilog and VHDL, make the reset rst_n, which acts when it is low
    #[arg(long)]
    reset_low: bool,
    /// Stop at the last word, and do not wrap
    #[arg(long)]
    saturate: bool,
    /// In Verilog and VHDL, keep the rank in a register beside the code, and output it as rank
    #[arg(long)]
    shadow: bool,
    /// In Verilog and VHDL, add an input down, which makes the counter step back
    #[arg(long)]
    up_down: bool,
    /// In Verilog, write a whole two-clock FIFO whose pointers count in this code, such as fifo(DEPTH)
    #[arg(long)]
    fifo: bool,
    /// In C, call your read_bit and write_bit for exactly the tree's reads and writes
    #[arg(long)]
    accessors: bool,
    /// Add a self-checking test to the file: main in C, unit tests in Rust, NAME_tb in Verilog and VHDL
    #[arg(long)]
    testbench: bool,
    /// Write the code here [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// With -o, print the file's name, the header's figures and the half mask as one JSON document
    #[arg(long, requires = "output")]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

impl Args {
    pub(crate) fn run(self, typed: &[OsString]) -> Result<()> {
        let output = Output::new(self.output.as_deref());
        output.expect_room_for_json(self.json)?;
        let named = self.to.or_else(|| output.file().and_then(Language::of_file));
        let language = named.or(self.fifo.then_some(Language::Verilog)).ok_or_else(|| {
            let names: Vec<_> = Language::ALL.iter().map(|language| language.name()).collect();
            invalid(format!("choose a language with --to: {}", names.join(", ")))
        })?;
        let options = EmitOptions::new(language)
            .with_name(self.name)
            .with_functions(self.with)
            .with_narrow(self.narrow)
            .with_recover(self.recover)
            .with_async_reset(self.async_reset)
            .with_reset_low(self.reset_low)
            .with_saturate(self.saturate)
            .with_shadow(self.shadow)
            .with_up_down(self.up_down)
            .with_fifo(self.fifo)
            .with_accessors(self.accessors)
            .with_testbench(self.testbench)
            .with_command(command_line(typed));
        let (code, limits) = self.source.open_for(&output)?;
        let report = code.emit(&options, &limits)?;
        output.write(&report.code)?;
        report.notes.iter().for_each(note);
        if self.json { output.describe(&report) } else { Ok(()) }
    }
}

/// This run's arguments, as they would be typed into a POSIX shell.
fn command_line(typed: &[OsString]) -> String {
    let arguments = typed.iter().map(|word| quoted(&word.to_string_lossy()));
    format!("dat {}", arguments.collect::<Vec<_>>().join(" "))
}

fn quoted(word: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "-_./=,:+".contains(character);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
