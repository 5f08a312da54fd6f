//! `dat emit`, end to end.

mod common;
#[allow(dead_code, reason = "the tests of dat-emit use the rest")]
#[path = "../../dat-emit/tests/tools/mod.rs"]
mod tools;
#[allow(dead_code, reason = "the benchmark uses the rest")]
#[path = "../benches/size"]
mod size {
    mod by_hand;
    pub(crate) mod rows;
    mod tools;
}

use std::sync::LazyLock;

use common::{Folder, dat};
use dat_model::{Fraction, Natural};
use serde_json::Value;

const STEPS: usize = 400;
const LARGE: [&str; 3] = ["rpgc(32)", "brgc(64)", "brgc(65)"];

struct Subject {
    source: String,
    bits: usize,
}

impl Subject {
    fn new(source: &str) -> Self {
        let start = dat(&["run", source, "--steps", "0"]).ok();
        Self { source: source.to_owned(), bits: start.trim_end().len() }
    }

    fn emit(&self, flags: &[&str]) -> String {
        dat(&[&["emit", &self.source, "--name", tools::NAME, "--to"], flags].concat()).ok()
    }

    fn words(&self, steps: usize) -> String {
        dat(&["run", &self.source, "--steps", &steps.to_string()]).ok()
    }
}

/// The example of each family in `dat list`.
static FAMILIES: LazyLock<Vec<Subject>> = LazyLock::new(|| {
    let list = dat(&["list", "--json"]).json();
    // The trees of logstar and third are huge at any size, and file is not a family.
    let has_tree =
        |entry: &&Value| !["logstar", "third", "file"].iter().any(|name| entry["name"] == *name);
    let examples = list.as_array().unwrap().iter().filter(has_tree);
    examples.map(|entry| Subject::new(entry["example"].as_str().unwrap())).collect()
});

static LARGE_SUBJECTS: LazyLock<[Subject; 3]> = LazyLock::new(|| LARGE.map(Subject::new));

fn subjects() -> impl Iterator<Item = &'static Subject> {
    FAMILIES.iter().chain(&*LARGE_SUBJECTS)
}

#[test]
#[ignore = "needs gcc"]
fn every_family_runs_as_c() {
    for subject in subjects() {
        let words = tools::walk_c(&subject.emit(&["c"]), subject.bits, STEPS);
        assert_eq!(words, subject.words(STEPS), "{}", subject.source);
    }
}

#[test]
#[ignore = "needs gcc"]
fn the_accessors_counted_reads_and_writes_are_the_measured_ones() {
    let larger = ["rpgc(13)", "wine(8, 2)", "tally(70)"].map(Subject::new);
    for subject in FAMILIES.iter().chain(&larger) {
        let measured = dat(&["measure", &subject.source, "--json"]).json();
        let steps = measured["length"].as_str().unwrap().parse().unwrap();
        let code = subject.emit(&["c", "--accessors"]);
        let calls = tools::walk_accessors(&code, subject.bits, steps);
        let words = calls.lines().map(|line| line.rsplit(' ').next().unwrap());
        assert!(words.eq(subject.words(steps).lines()), "{}", subject.source);
        for (letter, cost) in [('r', "reads"), ('w', "writes")] {
            let counts = || calls.lines().map(|line| line.matches(letter).count());
            let mean = Fraction::from_parts(counts().sum::<usize>().into(), Natural::from(steps));
            let exact = measured[format!("average_{cost}")]["exact"].as_str().unwrap();
            assert_eq!(mean, exact.parse().unwrap(), "{}", subject.source);
            assert_eq!(measured[format!("worst_{cost}")], counts().max().unwrap());
        }
    }
}

#[test]
#[ignore = "needs clippy-driver"]
fn every_family_runs_as_rust() {
    let counters: Vec<_> =
        subjects().map(|subject| (subject.emit(&["rust"]), subject.bits, STEPS)).collect();
    let expected: Vec<_> = subjects().map(|subject| subject.words(STEPS)).collect();
    assert_eq!(tools::walk_rust(&counters), expected);
}

#[test]
#[ignore = "needs iverilog and yosys"]
fn every_family_simulates_and_synthesises() {
    // Its header takes seconds, so this wide tree is emitted in one language only.
    let wine = Subject::new("wine(256, 8)");
    for subject in FAMILIES.iter().chain(&*LARGE_SUBJECTS).chain([&wine]) {
        let (code, words) = (subject.emit(&["verilog"]), subject.words(STEPS));
        for walk in [tools::walk_verilog, tools::walk_netlist] {
            assert_eq!(walk(&code, subject.bits, STEPS), words, "{}", subject.source);
        }
    }
}

#[test]
#[ignore = "needs gcc, clippy-driver and iverilog"]
fn testbenches_pass() {
    let subject = Subject::new("rpgc(16)");
    assert!(tools::c_testbench_passes(&subject.emit(&["c", "--testbench"])));
    assert!(tools::c_testbench_passes(&subject.emit(&["c", "--testbench", "--accessors"])));
    assert!(tools::rust_testbench_passes(&subject.emit(&["rust", "--testbench"])));
    assert!(tools::verilog_testbench_passes(&subject.emit(&["verilog", "--testbench"])));
}

#[test]
fn the_header_gives_the_source_the_figures_and_the_command() {
    let folder = Folder::new();
    assert_eq!(folder.dat(&["emit", "rpgc(8)", "--to", "c", "-o", "it's.c"]).ok(), "");
    let code = folder.read("it's.c");
    for line in [
        "// Source:         rpgc(8)\n",
        "// Command:        dat emit 'rpgc(8)' --to c -o 'it'\\''s.c'\n",
        "// Length:         256 (exact)\n",
        "// Average reads:  5.4375 (exactly 87/16)\n",
        "// Worst writes:   1 (exact)\n",
        "\nuint64_t counter_next(uint64_t word)\n",
    ] {
        assert!(code.contains(line), "no {line:?} in {code}");
    }
}

#[test]
fn the_file_name_chooses_the_language_unless_a_flag_does() {
    let folder = Folder::new();
    for (file, sign) in
        [("a.c", "#include"), ("a.rs", "#![no_std]"), ("a.v", "endmodule"), ("a.vhd", "entity")]
    {
        folder.dat(&["emit", "brgc(2)", "-o", file]).ok();
        assert!(folder.read(file).contains(sign), "{file}");
    }
    folder.dat(&["emit", "brgc(2)", "--to", "c", "-o", "b.v"]).ok();
    assert!(folder.read("b.v").contains("#include"));
    folder.dat(&["emit", "brgc(2)", "-o", "a.txt"]).fails(2, "--to: c, rust, verilog");
    folder.dat(&["emit", "brgc(2)"]).fails(2, "--to: c, rust, verilog");
}

#[test]
fn json_gives_the_file_and_the_figures() {
    let report = dat(&["emit", "rpgc(8)", "-o", "a.c", "--json"]).json();
    assert_eq!(report["file"], "a.c");
    assert_eq!(report["figures"], dat(&["measure", "rpgc(8)", "--json"]).json());
    assert_eq!(report["half_mask"], "11111111");
    assert_eq!(dat(&["emit", "cycle(10)", "-o", "a.v", "--json"]).json()["half_mask"], Value::Null);
    dat(&["emit", "rpgc(8)", "--to", "c", "-o", "-", "--json"]).fails(2, "cannot share");
}

#[test]
fn verilog_says_whether_it_may_cross_clock_domains() {
    for (source, verdict) in [
        ("brgc(1)", "SAFE"),
        ("brgc(100)", "SAFE"),
        ("cycle(10)", "SAFE"),
        ("binary(100)", "NOT SAFE"),
        ("000\n001\n011\n010\n110\n111", "NOT SAFE"),
        ("composite(brgc(2), brgc(40))", "NOT SAFE"),
    ] {
        let code = dat(&["emit", source, "--to", "verilog"]).ok();
        assert!(code.contains(&format!("Crossing clock domains: {verdict}\n")), "{source}");
    }
}

#[test]
fn a_tree_that_never_returns_is_emitted_with_a_warning() {
    let tree = r#"{"format": "dat", "version": 1, "bits": 1, "start": "0", "root": 0, "nodes": [{"set": [[0, 1]]}]}"#;
    let outcome = Folder::new().dat_with_input(&["emit", "-", "--to", "verilog"], tree);
    let code = outcome.fails(0, "never returns").stdout;
    assert!(
        code.contains("NOT SAFE\n// The counter never returns") && code.contains("standard input")
    );
}

#[test]
fn what_the_time_limit_leaves_unknown_stays_unknown() {
    let folder = Folder::new();
    folder.dat(&["build", "linear(32)", "-o", "hard.dat"]).ok();
    let hurried = ["emit", "hard.dat", "-o", "hard.v", "--timeout", "0.001"];
    folder.dat(&hurried).fails(3, "--timeout");
    assert!(!folder.path("hard.v").exists());
    let outcome = folder.dat(&["emit", "hard.dat", "--to", "verilog"]);
    let code = outcome.fails(0, "--timeout").stdout;
    assert!(code.contains("Length:         unknown") && code.contains("cycle: unknown"));
    assert!(code.contains("Half mask:      unknown") && code.contains("endmodule\n"));
}

#[test]
fn the_added_functions_have_their_signatures() {
    let all = ["--with", "previous,rank", "--with", "unrank,valid,next", "--name", "g", "--to"];
    let interfaces: [(&str, &[&str], &[&str]); 8] = [
        (
            "cycle(10)",
            &["c"],
            &[
                "uint64_t g_previous(uint64_t word);",
                "uint64_t g_unrank(uint64_t rank);",
                "int g_valid(uint64_t word);",
            ],
        ),
        (
            "cycle(1000)",
            &["c", "--narrow"],
            &["uint16_t g_next(uint16_t word);", "uint16_t g_rank(uint16_t word);"],
        ),
        (
            "johnson(70)",
            &["c"],
            &[
                "uint64_t g_rank(const uint8_t word[G_BYTES]);",
                "void g_unrank(uint64_t rank, uint8_t word[G_BYTES]);",
            ],
        ),
        (
            "brgc(70)",
            &["c"],
            &["void g_rank(const uint8_t word[G_BYTES], uint8_t rank[G_RANK_BYTES]);"],
        ),
        (
            "lucal(16)",
            &["c", "--accessors"],
            &["uint64_t g_rank(void);", "int g_valid(void);", "void g_previous(void);"],
        ),
        ("rpgc(32)", &["rust", "--narrow"], &["pub const fn g_rank(word: u32) -> u32", "-> bool"]),
        (
            "johnson(5)",
            &["verilog"],
            &[
                "module g_rank (\n    input wire [4:0] word,\n    output wire [3:0] rank\n",
                "module g_next (",
            ],
        ),
        (
            "johnson(5)",
            &["vhdl"],
            &["entity g_unrank is", "rank : in std_logic_vector(3 downto 0)"],
        ),
    ];
    for (source, flags, lines) in interfaces {
        let code = dat(&[&["emit", source], &all[..], flags].concat()).ok();
        lines.iter().for_each(|line| assert!(code.contains(line), "no {line:?} in {code}"));
    }
}

#[test]
fn a_construction_needs_no_stored_tree() {
    let code =
        dat(&["emit", "rpgc(64)", "--to", "c", "--with", "rank", "--max-nodes", "1000"]).ok();
    assert!(code.len() < 10_000 && code.contains("Power loss during a step: SAFE"));
}

#[test]
fn a_function_that_would_be_too_large_is_named() {
    let arguments = ["emit", "linear(24)", "--to", "c", "--with", "rank", "--max-work", "1000000"];
    dat(&arguments).fails(3, "counter_rank");
}

fn expect_met(row: size::rows::Row) {
    assert!(row.is_met(), "{}: {} {}", row.source, row.ours, row.unit);
}

#[test]
#[ignore = "needs yosys"]
fn constructions_meet_their_target_sizes() {
    size::rows::constructions(&mut expect_met);
}

#[test]
#[ignore = "needs yosys"]
fn lists_meet_their_target_sizes() {
    size::rows::lists(&mut expect_met);
}

#[test]
#[ignore = "needs avr-gcc and simavr"]
fn c_meets_its_target_sizes_and_cycles() {
    size::rows::avr(&mut expect_met);
}

#[test]
fn a_refusal_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("old", "kept");
    let emit = |arguments: &[&str]| folder.dat(&[&["emit", "-o", "old"], arguments].concat());
    emit(&["brgc(2)", "--to", "c", "--name", "9lives"]).fails(2, "not an identifier");
    emit(&["brgc(2)", "--to", "verilog", "--name", "module"]).fails(2, "keyword of Verilog");
    emit(&["brgc(2)", "--to", "rust", "--accessors"]).fails(2, "--to c");
    emit(&["brgc(2)", "--to", "c", "--accessors", "--recover"]).fails(2, "--recover must read");
    emit(&["brgc(2)", "--to", "c", "--async-reset"]).fails(2, "--async-reset is for Verilog");
    emit(&["brgc(2)", "--to", "vhdl", "--narrow"]).fails(2, "--narrow is for C");
    emit(&["brgc(2)", "--to", "rust", "--shadow"]).fails(2, "--shadow is for Verilog and VHDL");
    emit(&["brgc(2)", "--to", "c", "--up-down"]).fails(2, "--up-down is for Verilog and VHDL");
    emit(&["brgc(2)", "--to", "c", "--reset-low"]).fails(2, "--reset-low is for Verilog and VHDL");
    emit(&["brgc(2)", "--fifo", "--saturate"]).fails(2, "--saturate does not go with --fifo");
    emit(&["cycle(10)", "--fifo"]).fails(2, "no half mask");
    emit(&["brgc(2)", "--to", "c", "--with", "angle"]).fails(2, "unrank");
    emit(&["brgc(2)", "--to", "cobol"]).fails(2, "verilog");
    emit(&["00\n01\n00\n01", "--to", "c"]).fails(1, "");
    emit(&["frenette(16)", "--to", "c", "--max-nodes", "10"]).fails(3, "--max-nodes");
    assert_eq!(folder.read("old"), "kept");
}

#[test]
fn a_hopeless_verdict_on_recovery_ends_at_a_share_of_the_nodes() {
    let emitted = dat(&["emit", "johnson(70)", "--to", "c", "--accessors", "--explain"]);
    assert!(emitted.stdout.contains("A word outside the cycle: unknown"), "{}", emitted.stdout);
    assert!(emitted.stderr.contains("limit of 1250000 stored nodes"), "{}", emitted.stderr);
}
