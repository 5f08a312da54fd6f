//! Every function on every argument, in all four languages, against the plain walk of the tree.
//!
//! A driver prints one number a line: for each counter and function, its answer to 0, 1, 2 and so on.

use std::sync::LazyLock;

use dat_emit::{Function, Target};
use dat_logic::Role;
use dat_model::{SharedCounter, Word};
use dat_testkit::{answers, orbit};

use crate::subjects::{code, emitter, narrow, tree_of};
use crate::tools::{Bench, GCC, GHDL_FLAGS, RUST_FLAGS, rust_crate};

struct Subject {
    name: String,
    counter: SharedCounter,
    recovers: bool,
    calls: Vec<Calls>,
}

/// One function, on all its arguments.
struct Calls {
    role: Role,
    takes: usize,
    gives: usize,
    /// `None` where any answer will do.
    expected: Vec<Option<u64>>,
}

/// Each counter plain. Those that leave words out come again, with only the step, which recovers.
static SUBJECTS: LazyLock<Vec<Subject>> = LazyLock::new(|| {
    let mut subjects = Vec::new();
    for counter in narrow() {
        let tree = tree_of(&counter);
        let cycle = orbit(&tree).0;
        for recovers in
            [false, true].into_iter().take(if cycle.len() >> tree.bits() == 0 { 2 } else { 1 })
        {
            let calls = |role| {
                let rows = answers(&tree, role);
                let (takes, gives) = (rows[0].0.bits(), rows[0].1.bits());
                let mut expected = vec![None; 1 << takes];
                for (argument, answer) in &rows {
                    let restarts = recovers && role == Role::Next && !cycle.contains(argument);
                    let answer: &Word = if restarts { tree.start() } else { answer };
                    expected[argument.limbs()[0] as usize] = answer.to_u64();
                }
                Calls { role, takes, gives, expected }
            };
            let roles = if recovers { &[Role::Next][..] } else { &Role::ALL };
            let (name, calls) =
                (format!("m{}", subjects.len()), roles.iter().copied().map(calls).collect());
            subjects.push(Subject { name, counter: counter.clone(), recovers, calls });
        }
    }
    subjects
});

impl Subject {
    /// Most get the narrow types, under which the code varies more.
    fn is_narrow(&self, target: Target) -> bool {
        match target {
            Target::C => !self.counter.bits().is_multiple_of(3),
            Target::Rust => self.counter.bits() % 3 != 1,
            _ => false,
        }
    }

    fn code(&self, target: Target) -> String {
        let functions = if self.recovers { &[Function::Next] } else { Function::ALL };
        let emitter = emitter(target, &self.name).with_functions(functions.iter().copied());
        code(
            &emitter.with_recover(self.recovers).with_narrow(self.is_narrow(target)),
            &self.counter,
        )
    }
}

fn codes(target: Target) -> Vec<String> {
    SUBJECTS.iter().map(|subject| subject.code(target)).collect()
}

fn each_function(text: impl Fn(&str, &str, &Calls) -> String) -> String {
    let of = |subject: &'static Subject| {
        subject.calls.iter().map(|calls| text(&subject.name, calls.role.name(), calls))
    };
    SUBJECTS.iter().flat_map(of).collect()
}

fn expect_answers(printed: &str) {
    let mut lines = printed.lines();
    for subject in &*SUBJECTS {
        for Calls { role, gives, expected, .. } in &subject.calls {
            for (argument, expected) in expected.iter().enumerate() {
                let found: u64 = lines.next().unwrap().trim().parse().unwrap();
                let is_right =
                    expected.is_none_or(|expected| expected == found) && found >> gives == 0;
                assert!(
                    is_right,
                    "{} {:?}: {role:?} of {argument} is {found}",
                    subject.name,
                    subject.counter.name()
                );
            }
        }
    }
    assert_eq!(lines.next(), None);
}

#[test]
#[ignore = "needs gcc and avr-gcc"]
fn in_c() {
    let calls = each_function(|name, role, Calls { takes, .. }| {
        format!(
            "for (unsigned i = 0; i < 1 << {takes}; i++) printf(\"%u\\n\", (unsigned){name}_{role}(i));\n"
        )
    });
    // A step must hand the spare bits back, and no function may look at them.
    let spare = each_function(|name, role, calls| {
        let kept = if matches!(calls.role, Role::Next | Role::Previous) { "| top" } else { "" };
        let is_wide = format!("sizeof {name}_next(0) == 8");
        format!("if ({is_wide} && {name}_{role}(top | 1) != ({name}_{role}(1) {kept})) return 1;\n")
    });
    let driver = format!(
        "#include <stdio.h>\n#include \"all.c\"
        int main(void) {{ uint64_t top = UINT64_C(1) << 63;\n{calls}{spare}return 0; }}\n"
    );
    let bench = Bench::with(&[("all.c", &codes(Target::C).concat()), ("driver.c", &driver)]);
    bench.run(&format!("{GCC} -Wmissing-prototypes -fsyntax-only all.c"));
    bench.run(&format!("avr-{GCC} -mmcu=atmega2560 -fsyntax-only all.c"));
    bench.run("gcc -fsanitize=undefined,bounds-strict driver.c -o driver");
    expect_answers(&bench.run("./driver"));
}

#[test]
#[ignore = "needs clippy-driver"]
fn in_rust() {
    let calls = each_function(|name, role, Calls { takes, .. }| {
        format!("show({takes}, {name}::{name}_{role});\n")
    });
    let driver = format!(
        "fn show<A: TryFrom<u64>, B: Into<u64>>(bits: u32, function: fn(A) -> B) {{
            let answers = (0..1 << bits).map(|i| function(A::try_from(i).ok().unwrap()).into().to_string());
            println!(\"{{}}\", answers.collect::<Vec<_>>().join(\"\\n\"));
        }}
        fn main() {{ {calls} }}"
    );
    let bench = rust_crate(&driver, &codes(Target::Rust));
    bench.run(&format!("clippy-driver {RUST_FLAGS} driver.rs"));
    expect_answers(&bench.run("./driver"));
}

#[test]
#[ignore = "needs iverilog and verilator"]
fn in_verilog() {
    let units = each_function(|name, role, Calls { takes, gives, .. }| {
        let unit = format!("{name}_{role}");
        format!(
            "reg [{takes}-1:0] {unit}_i; wire [{gives}-1:0] {unit}_o; {unit} {unit}_u ({unit}_i, {unit}_o);\n"
        )
    });
    let calls = each_function(|name, role, Calls { takes, .. }| {
        let unit = format!("{name}_{role}");
        format!(
            "for (i = 0; i < 1 << {takes}; i = i + 1) begin {unit}_i = i; #1 $display(\"%0d\", {unit}_o); end\n"
        )
    });
    let driver =
        format!("module driver;\ninteger i;\n{units}initial begin\n{calls}end\nendmodule\n");
    let bench = Bench::with(&[("all.v", &codes(Target::Verilog).concat()), ("driver.v", &driver)]);
    bench.run("verilator --lint-only -Wall all.v");
    bench.run("iverilog -g2005 -Wall -s driver -o simulation all.v driver.v");
    expect_answers(&bench.run("vvp -n simulation"));
}

#[test]
#[ignore = "needs ghdl"]
fn in_vhdl() {
    let packages: String =
        SUBJECTS.iter().map(|subject| format!("use work.{}_pkg.all;\n", subject.name)).collect();
    let calls = each_function(|name, role, calls @ Calls { takes, .. }| {
        let answer = format!("{name}_{role}_of(std_logic_vector(to_unsigned(i, {takes})))");
        let answer = if calls.role == Role::Valid {
            answer
        } else {
            format!("to_integer(unsigned({answer}))")
        };
        format!(
            "for i in 0 to 2**{takes} - 1 loop write(output, to_string({answer}) & LF); end loop;\n"
        )
    });
    let driver = format!(
        "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all;\n{packages}
        entity driver is end; architecture test of driver is begin process begin\n{calls}wait; end process; end;\n"
    );
    let bench = Bench::with(&[("all.vhd", &codes(Target::Vhdl).concat()), ("driver.vhd", &driver)]);
    bench.run(&format!("ghdl -a {GHDL_FLAGS} all.vhd driver.vhd"));
    expect_answers(&bench.run("ghdl --elab-run --std=08 driver"));
}
