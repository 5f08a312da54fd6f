//! The FIFO under a simulator and a prover, whole and broken.

use std::sync::Arc;

use dat_emit::{Emitter, Function, Target};
use dat_model::SharedCounter;
use dat_testkit::scatter;

use crate::subjects::{emitter, judged_code, parse, tree_of};
use crate::tools::{Bench, NAME, verilog_testbench_passes};

/// Each is one slip in the circuit of `fifo(2)`.
const FAULTS: [(&str, &str); 7] = [
    ("push = wr_en && !full", "push = wr_en"),
    ("pop = rd_en && !empty", "pop = rd_en"),
    ("HALF_MASK = 2'b11", "HALF_MASK = 2'b10"),
    ("if (push) memory", "if (wr_en) memory"),
    ("rd_data <= memory[rd_place", "rd_data <= memory[wr_place"),
    ("rd_level = DEPTH - ", "rd_level = "),
    ("{2{START ^ HALF_MASK}}", "{2{START}}"),
];

fn fifo() -> Emitter {
    emitter(Target::Verilog, NAME).with_functions([]).with_fifo(true).with_testbench(true)
}

/// A code that offers no logic, has idle bits, and does not start at zero.
fn saved(expression: &str, bits: usize) -> SharedCounter {
    let tree = scatter(&tree_of(&parse(expression)), 1, bits);
    Arc::new(tree.clone().with_start(tree.successor(tree.start())).unwrap())
}

/// Runs the script that the file itself gives.
fn is_proved(code: &str) -> bool {
    let lines = code.lines().filter_map(|line| line.strip_prefix("    //   "));
    let script = Vec::from_iter(lines).join("\n").replace("FILE", "gray.v");
    let output =
        Bench::with(&[("gray.v", code), ("script.ys", &script)]).output("yosys -s script.ys");
    let log = String::from_utf8_lossy(&output.stdout);
    let is_proved = log.contains("Induction step proven: SUCCESS");
    // A failure must come with a run from power-up, and not from an induction that is too weak.
    assert!(is_proved || log.contains("model found for base case: FAIL"), "{log}");
    is_proved
}

#[test]
#[ignore = "needs iverilog and verilator"]
fn it_passes_its_testbench_and_the_linter() {
    let sources = "fifo(1) fifo(2) fifo(5) fifo(16) fifo(150) rpgc(4) johnson(3) join(brgc(2),reverse(brgc(2)))";
    let codes = sources.split(' ').map(parse).chain([saved("fifo(6)", 6), saved("rpgc(8)", 8)]);
    for (index, counter) in codes.enumerate() {
        let functions = if index % 3 == 0 { Function::ALL } else { &[] };
        let emitter =
            fifo().with_reset_low(index % 2 == 1).with_functions(functions.iter().copied());
        let code = judged_code(&emitter, &counter);
        assert!(verilog_testbench_passes(&code), "{:?}", counter.name());
        Bench::with(&[("any.v", &code)]).run("verilator --lint-only -Wall -DSYNTHESIS any.v");
    }
}

#[test]
#[ignore = "needs yosys"]
fn its_assertions_are_proved() {
    let codes = ["fifo(1)", "fifo(3)", "fifo(4)", "fifo(6)", "rpgc(3)"].map(parse);
    for (index, counter) in codes.into_iter().chain([saved("johnson(3)", 4)]).enumerate() {
        let code = judged_code(&fifo().with_reset_low(index % 2 == 1), &counter);
        assert!(is_proved(&code), "{:?}", counter.name());
    }
}

#[test]
#[ignore = "needs iverilog and yosys"]
fn a_broken_one_fails_its_testbench_and_its_assertions() {
    let code = judged_code(&fifo(), &parse("fifo(2)"));
    for (right, wrong) in FAULTS {
        assert!(code.contains(right), "{right}");
        let broken = code.replace(right, wrong);
        assert!(!verilog_testbench_passes(&broken), "{wrong}");
        assert!(!is_proved(&broken), "{wrong}");
    }
}
