//! Runs emitted code through real compilers, with drivers such as a user would write.
//!
//! Each `walk_` function returns the start word and `steps` more, one a line, as `dat run` does.

use std::fs;
use std::process::{Command, Output};

use tempfile::TempDir;

/// The name that the code must have been emitted under.
pub(crate) const NAME: &str = "gray";

pub(crate) const GCC: &str = "gcc -std=c99 -Wall -Wextra -pedantic -Wconversion -Wshadow -Werror";
pub(crate) const RUST_FLAGS: &str = "--edition 2024 -D warnings";
pub(crate) const GHDL_FLAGS: &str = "--std=08 -Wunused -Wothers -Wstatic -Wparenthesis -Werror";

/// A temporary directory in which programs run.
pub(crate) struct Bench(TempDir);

impl Bench {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let bench = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| bench.write(name, text));
        bench
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    pub(crate) fn output(&self, command: &str) -> Output {
        let mut words = command.split(' ');
        let program = words.next().unwrap();
        let output = Command::new(program).args(words).current_dir(&self.0).output();
        output.unwrap_or_else(|error| panic!("cannot start {program}: {error}"))
    }

    /// The standard output of a command that must succeed without a warning.
    pub(crate) fn run(&self, command: &str) -> String {
        let output = self.output(command);
        let [out, errors] =
            [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        assert!(output.status.success() && errors.is_empty(), "{command}\n{errors}\n{out}");
        out.into_owned()
    }
}

/// Compiles the code freestanding, by itself, and links it with `main`.
fn run_c(code: &str, bits: usize, declarations: &str, main: &str) -> String {
    let macros: String = code
        .replace("\\\n", "")
        .lines()
        .filter(|line| line.starts_with("#define GRAY_START"))
        .collect();
    let driver = format!(
        "#include <stdint.h>\n#include <stdio.h>\n{macros}\n{declarations}
        static void show(void) {{
            for (long i = {bits} - 1; i >= 0; i--) putchar(GET(i) ? '1' : '0');
            putchar('\\n');
        }}
        int main(void) {{ {main} return 0; }}\n"
    );
    let bench = Bench::with(&[("gray.c", code), ("driver.c", &driver)]);
    // Some warnings come only from the optimiser.
    bench.run(&format!("{GCC} -O1 -Wmissing-prototypes -ffreestanding -c gray.c"));
    bench.run("gcc driver.c gray.o -o driver");
    bench.run("./driver")
}

const BYTES: &str =
    "uint8_t word[GRAY_BYTES] = GRAY_START;\n#define GET(i) (word[i / 8] >> i % 8 & 1)";

pub(crate) fn walk_c(code: &str, bits: usize, steps: usize) -> String {
    let (declarations, step) = if bits <= 64 {
        let word = "uint64_t word = GRAY_START;\n#define GET(i) (word >> i & 1)";
        (format!("uint64_t gray_next(uint64_t);\n{word}"), "word = gray_next(word)")
    } else {
        let bytes = bits.div_ceil(8);
        (
            format!("void gray_next(uint8_t *);\n#define GRAY_BYTES {bytes}\n{BYTES}"),
            "gray_next(word)",
        )
    };
    run_c(
        code,
        bits,
        &declarations,
        &format!("show(); for (int n = {steps}; n--;) {step}, show();"),
    )
}

/// Each word is preceded by the calls that led to it, such as `r0 r2 w1=0 `.
pub(crate) fn walk_accessors(code: &str, bits: usize, steps: usize) -> String {
    let declarations = format!(
        r#"
        #define GRAY_BYTES {}
        {BYTES}
        void gray_next(void);
        int read_bit(uint32_t bit) {{ printf("r%u ", bit); return word[bit / 8] & 1 << bit % 8; }}
        void write_bit(uint32_t bit, int value) {{
            printf("w%u=%d ", bit, value);
            word[bit / 8] ^= (GET(bit) ^ value) << bit % 8;
        }}"#,
        bits.div_ceil(8)
    );
    run_c(
        code,
        bits,
        &declarations,
        &format!("show(); for (int n = {steps}; n--;) gray_next(), show();"),
    )
}

/// `driver.rs`, which is `root` with each of `codes` as a module: `m0`, `m1` and so on.
pub(crate) fn rust_crate<'a>(root: &str, codes: impl IntoIterator<Item = &'a String>) -> Bench {
    let (bench, mut root) = (Bench::with(&[]), root.to_owned());
    for (index, code) in codes.into_iter().enumerate() {
        bench.write(&format!("m{index}.rs"), code);
        root += &format!("\npub mod m{index};");
    }
    bench.write("driver.rs", &root);
    bench
}

/// Walks several counters, each a code, its bits and its steps, as modules of one program.
pub(crate) fn walk_rust(counters: &[(String, usize, usize)]) -> Vec<String> {
    let mut main = String::new();
    for (index, (_, bits, steps)) in counters.iter().enumerate() {
        let bytes = if *bits <= 64 { "word.to_le_bytes()" } else { "word" };
        main += &format!(
            "let mut word = m{index}::GRAY_START;
            show(&{bytes}, {bits});
            word = const {{ m{index}::gray_next(m{index}::GRAY_START) }};
            for _ in 0..{steps} {{ show(&{bytes}, {bits}); word = m{index}::gray_next(word); }}
            print!(\";\");\n"
        );
    }
    let driver = format!(
        "fn show(word: &[u8], bits: usize) {{
            let digit = |i: usize| char::from(b'0' + (word[i / 8] >> (i % 8) & 1));
            println!(\"{{}}\", (0..bits).rev().map(digit).collect::<String>());
        }}
        fn main() {{ {main} }}"
    );
    let bench = rust_crate(&driver, counters.iter().map(|(code, ..)| code));
    bench.run(&format!("clippy-driver {RUST_FLAGS} driver.rs"));
    bench.run("./driver").split_terminator(';').map(str::to_owned).collect()
}

fn simulate(bench: &Bench, design: &str) -> String {
    bench.run(&format!("iverilog -g2005 -Wall -s driver -o simulation {design} driver.v"));
    bench.run("vvp -n simulation")
}

fn verilog_bench(code: &str, bits: usize, steps: usize) -> Bench {
    let driver = format!(
        r#"module driver;
            reg clk = 0, rst = 1;
            wire [{bits} - 1:0] q;
            gray counter (.clk(clk), .rst(rst), .en(1'b1), .q(q));
            initial repeat ({steps} + 1) begin
                #1 clk = 1;
                #1 clk = 0;
                rst = 0;
                $display("%b", q);
            end
        endmodule
        "#
    );
    let script = "read_verilog gray.v
        synth -top gray -noabc
        check -assert
        select -assert-none t:*LATCH* t:*latch* t:$_SR_*
        write_verilog -noattr netlist.v
        splitnets -ports
        select -assert-none o:q* %a %ci1 t:* %i t:*DFF* %d\n";
    Bench::with(&[("gray.v", code), ("driver.v", &driver), ("script.ys", script)])
}

pub(crate) fn walk_verilog(code: &str, bits: usize, steps: usize) -> String {
    simulate(&verilog_bench(code, bits, steps), "gray.v")
}

/// Simulates what Yosys makes, which must have no latch, and only flip-flops driving `q`.
pub(crate) fn walk_netlist(code: &str, bits: usize, steps: usize) -> String {
    let bench = verilog_bench(code, bits, steps);
    bench.run("yosys -q -s script.ys");
    simulate(&bench, "netlist.v")
}

/// Whether a testbench passes. What it prints must agree with its exit code.
fn passes(output: &Output, pass: &str, fail: &str) -> bool {
    let (text, success) = (String::from_utf8_lossy(&output.stdout), output.status.success());
    assert_eq!((text.contains(pass), text.contains(fail)), (success, !success), "{text}");
    success
}

pub(crate) fn c_testbench_passes(code: &str) -> bool {
    let bench = Bench::with(&[("gray.c", code)]);
    bench.run(&format!("{GCC} gray.c -o test"));
    passes(&bench.output("./test"), "PASS", "FAIL")
}

/// The file is compiled as a crate root.
pub(crate) fn rust_testbench_passes(code: &str) -> bool {
    let bench = Bench::with(&[("gray.rs", code)]);
    bench.run(&format!("clippy-driver {RUST_FLAGS} -D missing_docs --crate-type lib gray.rs"));
    bench.run(&format!("clippy-driver {RUST_FLAGS} --test gray.rs -o test"));
    passes(&bench.output("./test"), "result: ok.", "FAILED")
}

/// Whether each passes, as a module of one `no_std` crate, which spares the linker.
pub(crate) fn rust_testbenches_pass(codes: &[String]) -> Vec<bool> {
    let bench = rust_crate("//! Counters.\n#![no_std]", codes);
    let library = "-D missing_docs --crate-type lib --emit metadata";
    bench.run(&format!("clippy-driver {RUST_FLAGS} {library} driver.rs"));
    // Clippy is slow on the long tables of cases, and sees them in `rust_testbench_passes`.
    bench.run(&format!("rustc {RUST_FLAGS} --test driver.rs -o test"));
    let printed = String::from_utf8(bench.output("./test").stdout).unwrap();
    let passes = |index| {
        let start = format!("test m{index}::");
        let outcomes = Vec::from_iter(printed.lines().filter(|line| line.starts_with(&start)));
        assert!(outcomes.len() >= 2, "{printed}");
        outcomes.iter().all(|line| line.ends_with("... ok"))
    };
    (0..codes.len()).map(passes).collect()
}

pub(crate) fn verilog_testbench_passes(code: &str) -> bool {
    let bench = Bench::with(&[("gray.v", code)]);
    bench.run("iverilog -g2005 -Wall -o test gray.v");
    passes(&bench.output("vvp -n test"), "PASS", "FAIL")
}

/// The design must also be one that GHDL can synthesise.
pub(crate) fn vhdl_testbench_passes(code: &str, name: &str) -> bool {
    let bench = Bench::with(&[("gray.vhd", code)]);
    bench.run(&format!("ghdl -a {GHDL_FLAGS} gray.vhd"));
    // GHDL warns of each attribute that is meant for another tool, and must warn of nothing else.
    let flags = GHDL_FLAGS.replace("-Werror", "-fno-caret-diagnostics");
    let synthesis = bench.output(&format!("ghdl --synth {flags} {name}"));
    let warnings = String::from_utf8_lossy(&synthesis.stderr);
    let is_clean = warnings.lines().all(|line| line.contains("warning: unhandled attribute"));
    assert!(synthesis.status.success() && is_clean, "{warnings}");
    passes(&bench.output(&format!("ghdl --elab-run --std=08 {name}_tb")), "PASS", "FAIL")
}
