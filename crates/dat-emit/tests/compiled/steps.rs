//! Emitted code, compiled and run, gives the interpreter's words.

use dat_emit::{Emitter, Target};
use dat_model::{Dat, Node, Word};
use dat_testkit::{random_cycle, random_tree, scatter, tree_of_cycle};

use crate::subjects::expect_failures;
use crate::tools::{self, Bench, NAME};
use crate::trees;

const STEPS: usize = 300;

/// A name that tries every way out of a comment.
const HOSTILE: &str = "*/ x /* \n#error\r`error ??/\u{202e}\u{2028} // synopsys translate_off \\";

fn subjects() -> Vec<Dat> {
    let table = random_cycle(1, 8, 200);
    let mut trees = vec![
        tree_of_cycle(1, &[1, 0]),
        trees::single_leaf(1, |_| true),
        trees::single_leaf(64, |_| false),
        trees::single_leaf(64, |_| true),
        trees::single_leaf(2600, |bit| bit % 2 == 0),
        trees::idle_reads(5),
        trees::idle_reads(200),
        trees::chain(64),
        trees::chain(300),
        trees::binary(64),
        scatter(&table, 2, 64),
        scatter(&table, 3, 65),
        table.with_name(Some(HOSTILE.to_owned())),
    ];
    let widths = [2, 3, 5, 8, 13, 64, 65, 130];
    trees.extend((0..).zip(widths).map(|(seed, bits)| random_tree(seed, bits)));
    trees
}

fn code(target: Target, tree: &Dat) -> String {
    Emitter::new(target, NAME).unwrap().code(tree)
}

fn with_testbench(target: Target, tree: &Dat) -> String {
    Emitter::new(target, NAME).unwrap().with_testbench(true).code(tree)
}

/// A file of C without its testbench.
fn design_in(tested: &str) -> &str {
    tested.split_once("// The testbench").unwrap().0
}

fn walk(tree: &Dat) -> impl Iterator<Item = Word> {
    std::iter::successors(Some(tree.start().clone()), |word| Some(tree.successor(word)))
}

fn words(tree: &Dat, steps: usize) -> String {
    walk(tree).take(steps + 1).map(|word| format!("{word}\n")).collect()
}

fn traced_words(tree: &Dat) -> String {
    let call = |id| match tree.node(id) {
        Node::Read { bit, .. } => format!("r{bit} "),
        Node::Leaf(rules) => rules
            .iter()
            .map(|rule| format!("w{}={} ", rule.bit(), u8::from(rule.value())))
            .collect(),
    };
    let step = |word| {
        format!("{}{}\n", tree.path(&word).map(call).collect::<String>(), tree.successor(&word))
    };
    words(tree, 0) + &walk(tree).take(STEPS).map(step).collect::<String>()
}

#[test]
#[ignore = "needs gcc"]
fn c_gives_the_words() {
    for tree in subjects() {
        let tested = with_testbench(Target::C, &tree);
        assert_eq!(tools::walk_c(design_in(&tested), tree.bits(), STEPS), words(&tree, STEPS));
        assert!(tools::c_testbench_passes(&tested));
    }
}

#[test]
#[ignore = "needs gcc"]
fn accessors_get_exactly_the_reads_and_writes() {
    for tree in subjects() {
        let tested = with_testbench(Target::CAccessors, &tree);
        let calls = tools::walk_accessors(design_in(&tested), tree.bits(), STEPS);
        assert_eq!(calls, traced_words(&tree));
        assert!(tools::c_testbench_passes(&tested));
    }
}

#[test]
#[ignore = "needs clippy-driver"]
fn rust_modules_give_the_words() {
    let trees = subjects();
    let counters: Vec<_> =
        trees.iter().map(|tree| (code(Target::Rust, tree), tree.bits(), STEPS)).collect();
    let expected: Vec<_> = trees.iter().map(|tree| words(tree, STEPS)).collect();
    assert_eq!(tools::walk_rust(&counters), expected);
}

#[test]
#[ignore = "needs clippy-driver"]
fn rust_crates_pass_their_tests_under_any_name() {
    let names = ["gray", "Gray", "a_", "_a", "tests", "word"].into_iter().cycle();
    for (tree, name) in subjects().iter().step_by(3).zip(names) {
        let emitter = Emitter::new(Target::Rust, name).unwrap().with_testbench(true);
        assert!(tools::rust_testbench_passes(&emitter.code(tree)));
    }
}

#[test]
#[ignore = "needs iverilog and yosys"]
fn verilog_gives_the_words_before_and_after_synthesis() {
    for tree in subjects().into_iter().filter(|tree| tree.bits() < 1000) {
        let tested = with_testbench(Target::Verilog, &tree);
        assert_eq!(tools::walk_verilog(&tested, tree.bits(), STEPS), words(&tree, STEPS));
        assert_eq!(tools::walk_netlist(&tested, tree.bits(), STEPS), words(&tree, STEPS));
        assert!(tools::verilog_testbench_passes(&tested));
    }
}

#[test]
#[ignore = "needs gcc, iverilog and ghdl"]
fn names_of_the_codes_own_parts_are_free() {
    let tree = scatter(&random_cycle(1, 8, 200), 2, 70);
    for name in ["read", "write", "main", "word", "CHAR", "START", "at0", "value", "dut", "step"] {
        let code = |target| Emitter::new(target, name).unwrap().with_testbench(true).code(&tree);
        assert!(tools::c_testbench_passes(&code(Target::CAccessors)));
        assert!(tools::verilog_testbench_passes(&code(Target::Verilog)));
        assert!(tools::vhdl_testbench_passes(&code(Target::Vhdl), name));
    }
}

#[test]
#[ignore = "needs gcc and clippy-driver"]
fn a_chain_100_000_deep_compiles() {
    let tree = trees::chain(100_000);
    let deep = tree.clone().with_start(Word::from_fn(100_000, |bit| bit < 99_998)).unwrap();
    assert_eq!(tools::walk_c(&code(Target::C, &deep), deep.bits(), 4), words(&deep, 4));
    let counter = (code(Target::Rust, &tree), tree.bits(), 4);
    assert_eq!(tools::walk_rust(&[counter]), [words(&tree, 4)]);
}

/// The design for `wrong`, followed by the testbench for `right`.
fn mismatched(target: Target, wrong: &Dat, right: &Dat) -> String {
    let (tested, design) = (with_testbench(target, right), code(target, right));
    let alike = tested.bytes().zip(design.bytes()).take_while(|(a, b)| a == b).count();
    let line = tested[..alike].rfind('\n').unwrap();
    code(target, wrong) + &tested[line..]
}

#[test]
#[ignore = "needs gcc, clippy-driver, iverilog and ghdl"]
fn testbenches_fail_on_a_wrong_design() {
    let right = tree_of_cycle(3, &[0, 1, 3, 2]);
    let wrong_start = right.clone().with_start("001".parse().unwrap()).unwrap();
    let wrong_wrap = tree_of_cycle(3, &[0, 1, 3, 2, 6]);
    // A word's last successor counts, so this differs only in the step from 111.
    let wrong_off_the_cycle = tree_of_cycle(3, &[0, 7, 1, 3, 2, 0, 1, 3, 2]);
    for target in [Target::C, Target::CAccessors, Target::Rust, Target::Verilog, Target::Vhdl] {
        let codes = [&wrong_start, &wrong_wrap, &wrong_off_the_cycle].map(|wrong| {
            [3, 70]
                .map(|bits| mismatched(target, &scatter(wrong, 1, bits), &scatter(&right, 1, bits)))
        });
        expect_failures(target, codes.as_flattened());
    }
}

#[test]
#[ignore = "needs gcc"]
fn the_accessor_testbench_counts_reads() {
    let code = with_testbench(Target::CAccessors, &trees::idle_reads(3));
    assert!(!tools::c_testbench_passes(&code.replace("(void)read_bit(2);", "")));
}

#[test]
#[ignore = "needs iverilog"]
fn the_verilog_testbench_checks_clock_reset_and_enable() {
    let code = with_testbench(Target::Verilog, &tree_of_cycle(2, &[0, 1, 3, 2]));
    let faults = [
        ("posedge clk", "negedge clk"),
        ("posedge clk", "posedge clk or posedge rst"),
        ("if (rst)", "if (rst && !en)"),
        ("if (rst)", "if (rst && en)"),
        ("if (en)", "if (1'b1)"),
    ];
    for (right, wrong) in faults {
        assert!(!tools::verilog_testbench_passes(&code.replace(right, wrong)), "{wrong}");
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn rust_is_formatted() {
    for tree in subjects().iter().step_by(2) {
        let bench = Bench::with(&[("gray.rs", &with_testbench(Target::Rust, tree))]);
        bench.run("rustfmt --check --edition 2024 gray.rs");
    }
}
