//! Counters that stop, turn, keep their rank or reset low, against a walk of the tree.

use std::sync::Arc;

use dat_emit::{Emitter, Function, Target};
use dat_model::{Dat, SharedCounter, Word};
use dat_testkit::{orbit, random_cycle, scatter};
use fastrand::Rng;

use crate::subjects::{code, emitter, expect_failures, parse, tree_of};
use crate::tools::{self, Bench, GHDL_FLAGS, NAME};

const CLOCKS: usize = 150;

#[derive(Debug, Clone, Copy)]
struct Options {
    shadow: bool,
    up_down: bool,
    saturate: bool,
    recover: bool,
    reset_low: bool,
    async_reset: bool,
}

impl Options {
    fn emitter(self, target: Target) -> Emitter {
        let functions =
            if self.reset_low { &[Function::Next, Function::Previous][..] } else { &[] };
        emitter(target, NAME)
            .with_functions(functions.iter().copied())
            .with_shadow(self.shadow)
            .with_up_down(self.up_down)
            .with_saturate(self.saturate)
            .with_recover(self.recover)
            .with_reset_low(self.reset_low)
            .with_async_reset(self.async_reset)
            .with_testbench(true)
    }
}

fn counters() -> Vec<SharedCounter> {
    let list = random_cycle(1, 4, 7);
    let lists = [scatter(&list, 1, 70), list].map(|tree| Arc::new(tree) as SharedCounter);
    ["brgc(1)", "brgc(3)", "cycle(10)", "johnson(5)", "fifo(150)"]
        .map(parse)
        .into_iter()
        .chain(lists)
        .collect()
}

/// Every mix of the four options that change the step, three times, with the counters and resets in turn.
fn subjects() -> impl Iterator<Item = (Options, SharedCounter)> {
    (0..48).zip(counters().into_iter().cycle()).map(|(index, counter)| {
        let [shadow, up_down, saturate, recover] = [1, 2, 4, 8].map(|bit| index & bit != 0);
        let (reset_low, async_reset) = (index % 3 == 0, index % 5 < 2);
        (Options { shadow, up_down, saturate, recover, reset_low, async_reset }, counter)
    })
}

/// For each clock the levels of the reset, `en` and `down`, and the lines that the outputs must give.
fn drive(options: Options, cycle: &[Word]) -> (Vec<String>, String) {
    let (mut rng, mut rank, mut is_down) = (Rng::with_seed(1), 0usize, false);
    let (mut inputs, mut expected) = (Vec::new(), String::new());
    for clock in 0..CLOCKS {
        let (is_reset, is_enabled) = (clock % 100 == 0, rng.u8(..5) > 0);
        is_down ^= options.up_down && rng.u8(..16) == 0;
        rank = match (is_reset, is_enabled, is_down, options.saturate) {
            (true, ..) => 0,
            (_, false, ..) => rank,
            (.., true, true) => rank.saturating_sub(1),
            (.., false, true) => (rank + 1).min(cycle.len() - 1),
            (.., true, false) => (rank + cycle.len() - 1) % cycle.len(),
            (.., false, false) => (rank + 1) % cycle.len(),
        };
        let levels = [is_reset != options.reset_low, is_enabled, is_down];
        inputs.push(levels.map(|level| if level { "1" } else { "0" }).concat());
        expected += &format!("{} {}\n", cycle[rank], if options.shadow { rank } else { 0 });
    }
    (inputs, expected)
}

/// The ports with the driver's signals.
fn connections(options: Options, input: impl Fn(usize) -> String) -> Vec<(&'static str, String)> {
    let reset = if options.reset_low { "rst_n" } else { "rst" };
    let mut ports =
        vec![("clk", "clk".into()), (reset, input(2)), ("en", input(1)), ("q", "q".into())];
    ports.extend(options.up_down.then(|| ("down", input(0))));
    ports.extend(options.shadow.then(|| ("rank", "rank".into())));
    ports
}

fn rank_bits(cycle: &[Word]) -> usize {
    dat_logic::rank_bits(&cycle.len().into())
}

#[test]
#[ignore = "needs iverilog and verilator"]
fn in_verilog() {
    let mut all = String::new();
    for (index, (options, counter)) in subjects().enumerate() {
        let (code, cycle) =
            (code(&options.emitter(Target::Verilog), &counter), orbit(&tree_of(&counter)).0);
        let (inputs, expected) = drive(options, &cycle);
        let ports = connections(options, |bit| format!("inputs[{bit}]"));
        let ports =
            Vec::from_iter(ports.iter().map(|(port, to)| format!(".{port}({to})"))).join(", ");
        let clocks: String = inputs.iter().map(|levels| format!("clock(3'b{levels});\n")).collect();
        let driver = format!(
            r#"module driver; reg clk = 0; reg [2:0] inputs; wire [{}-1:0] q; tri0 [{}-1:0] rank;
            gray counter ({ports});
            task clock(input [2:0] levels);
                begin inputs = levels; #1 clk = 1; #1 clk = 0; $display("%b %0d", q, rank); end
            endtask
            initial begin {clocks} end endmodule"#,
            counter.bits(),
            rank_bits(&cycle),
        );
        let bench = Bench::with(&[("gray.v", &code), ("driver.v", &driver)]);
        bench.run("iverilog -g2005 -Wall -s driver -o simulation gray.v driver.v");
        assert_eq!(bench.run("vvp -n simulation"), expected, "{options:?}");
        assert!(tools::verilog_testbench_passes(&code), "{options:?}");
        all += &code.replace(NAME, &format!("c{index}")).replace("GRAY", &format!("C{index}"));
    }
    Bench::with(&[("all.v", &all)]).run("verilator --lint-only -Wall -DSYNTHESIS all.v");
}

#[test]
#[ignore = "needs ghdl"]
fn in_vhdl() {
    for (options, counter) in subjects().take(24) {
        let (code, cycle) =
            (code(&options.emitter(Target::Vhdl), &counter), orbit(&tree_of(&counter)).0);
        let (inputs, expected) = drive(options, &cycle);
        let ports = connections(options, |bit| format!("inputs({bit})"));
        let ports =
            Vec::from_iter(ports.iter().map(|(port, to)| format!("{port} => {to}"))).join(", ");
        let clocks: String =
            inputs.iter().map(|levels| format!("clock(\"{levels}\");\n")).collect();
        let driver = format!(
            r#"library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all;
            entity driver is end; architecture test of driver is
                signal clk : std_logic := '0';
                signal inputs : std_logic_vector(2 downto 0);
                signal q : std_logic_vector({} - 1 downto 0);
                signal rank : std_logic_vector({} - 1 downto 0) := (others => '0');
            begin
                counter : entity work.gray port map ({ports});
                process
                    procedure clock(levels : std_logic_vector) is begin
                        inputs <= levels; wait for 1 ns; clk <= '1'; wait for 1 ns; clk <= '0';
                        write(output, to_string(q) & " " & to_string(to_integer(unsigned(rank))) & LF);
                    end;
                begin {clocks} wait; end process;
            end;"#,
            counter.bits(),
            rank_bits(&cycle),
        );
        let bench = Bench::with(&[("gray.vhd", &code), ("driver.vhd", &driver)]);
        let printed = bench.run(&format!("ghdl -c {GHDL_FLAGS} gray.vhd driver.vhd -r driver"));
        assert_eq!(printed, expected, "{options:?}");
        assert!(tools::vhdl_testbench_passes(&code, NAME), "{options:?}");
    }
}

#[test]
#[ignore = "needs gcc and clippy-driver"]
fn software_stops_at_the_last_word() {
    let stopping = |target| emitter(target, NAME).with_saturate(true);
    let (mut programs, mut all_expected) = (Vec::new(), Vec::new());
    for (index, counter) in counters().into_iter().enumerate() {
        let (bits, cycle) = (counter.bits(), orbit(&tree_of(&counter)).0);
        let (steps, last) = (cycle.len() + 2, &cycle[cycle.len() - 1]);
        let expected: String =
            cycle.iter().chain([last; 3]).map(|word| format!("{word}\n")).collect();
        assert_eq!(tools::walk_c(&code(&stopping(Target::C), &counter), bits, steps), expected);

        let calls =
            tools::walk_accessors(&code(&stopping(Target::CAccessors), &counter), bits, steps);
        assert!(calls.lines().map(|line| line.rsplit(' ').next().unwrap()).eq(expected.lines()));
        assert!(calls.lines().skip(cycle.len()).all(|line| !line.contains('w')), "{calls}");

        let tested = |target| stopping(target).with_testbench(true);
        assert!(tools::c_testbench_passes(&code(&tested(Target::CAccessors), &counter)));
        let emitter = tested(Target::C).with_narrow(index % 2 == 0).with_recover(index % 3 == 0);
        assert!(tools::c_testbench_passes(&code(&emitter, &counter)));
        programs.push((code(&stopping(Target::Rust), &counter), bits, steps));
        all_expected.push(expected);
    }
    assert_eq!(tools::walk_rust(&programs), all_expected);
    let tested = stopping(Target::Rust).with_testbench(true);
    assert!(tools::rust_testbench_passes(&code(&tested, &parse("brgc(40)"))));
}

#[test]
#[ignore = "needs gcc, iverilog and ghdl"]
fn the_testbenches_reach_the_end_of_a_long_cycle() {
    let tree: &Dat = &tree_of(&parse("brgc(12)"));
    for target in [Target::C, Target::Verilog, Target::Vhdl] {
        let tested = emitter(target, NAME).with_functions([]).with_testbench(true);
        let tested = tested.with_shadow(target != Target::C);
        let [wraps, stops] =
            [false, true].map(|stops| code(&tested.clone().with_saturate(stops), tree));
        let [wraps, stops] =
            [&wraps, &stops].map(|code| code.split_at(code.find("The testbench").unwrap()));
        expect_failures(target, &[[wraps.0, stops.1].concat(), [stops.0, wraps.1].concat()]);
    }
}
