//! Wide words and accessors, with every function, under their own testbenches.

use dat_emit::{Emitter, Function, Target};
use dat_model::SharedCounter;

use crate::subjects::{code, emitter, expect_failures, parse, wide};
use crate::tools::{self, Bench, GCC, NAME};

/// The wide counters, and narrow ones of each form.
fn counters() -> impl Iterator<Item = (usize, SharedCounter)> {
    wide().into_iter().chain(["brgc(1)", "cycle(10)", "rpgc(7)", "lazy(8)"].map(parse)).enumerate()
}

fn tested(target: Target) -> Emitter {
    emitter(target, NAME).with_testbench(true)
}

#[test]
#[ignore = "needs gcc and avr-gcc"]
fn in_c() {
    for (index, counter) in counters() {
        let mut emitters =
            vec![tested(Target::C).with_narrow(index % 2 == 0).with_recover(index % 3 > 0)];
        // The accessors need a stored tree.
        if !["rpgc(67)", "rpgc(140)"].contains(&&*counter.name().unwrap_or_default()) {
            emitters.push(tested(Target::CAccessors).with_narrow(index % 2 == 1));
        }
        for emitter in emitters {
            let code = code(&emitter, &counter);
            assert!(tools::c_testbench_passes(&code), "{:?}", counter.name());
            let design = code.split("// The testbench").next().unwrap();
            let flags = "-std=gnu99 -Wno-pedantic -mmcu=atmega2560 -DGRAY_ROM=__memx -fsyntax-only";
            Bench::with(&[("gray.c", design)]).run(&format!("avr-{GCC} {flags} gray.c"));
        }
    }
}

#[test]
#[ignore = "needs clippy-driver"]
fn in_rust() {
    let codes = Vec::from_iter(counters().map(|(index, counter)| {
        let emitter = tested(Target::Rust).with_narrow(index % 2 == 1).with_recover(index % 3 > 0);
        code(&emitter, &counter)
    }));
    for ((_, counter), passes) in counters().zip(tools::rust_testbenches_pass(&codes)) {
        assert!(passes, "{:?}", counter.name());
    }
}

#[test]
#[ignore = "needs iverilog and verilator"]
fn in_verilog() {
    for (index, counter) in counters() {
        // Without `next`, the register's module has the logic itself.
        let functions = Function::ALL[index % 2..].iter().copied();
        let emitter = tested(Target::Verilog).with_functions(functions);
        let code =
            code(&emitter.with_async_reset(index % 4 < 2).with_recover(index % 3 > 0), &counter);
        assert!(tools::verilog_testbench_passes(&code), "{:?}", counter.name());
        Bench::with(&[("any.v", &code)]).run("verilator --lint-only -Wall -DSYNTHESIS any.v");
    }
}

#[test]
#[ignore = "needs ghdl"]
fn in_vhdl() {
    for (index, counter) in counters() {
        let emitter =
            tested(Target::Vhdl).with_async_reset(index % 2 == 0).with_recover(index % 3 > 0);
        assert!(
            tools::vhdl_testbench_passes(&code(&emitter, &counter), NAME),
            "{:?}",
            counter.name()
        );
    }
}

#[test]
#[ignore = "needs gcc, clippy-driver, iverilog and ghdl"]
fn each_added_function_is_checked() {
    for target in [Target::C, Target::CAccessors, Target::Rust, Target::Verilog, Target::Vhdl] {
        let spoilt = |function: &Function| {
            let code = code(&tested(target).with_functions([*function]), &parse("cycle(12)"));
            let name = function.name();
            let marker = [
                format!("cases_of_{name}[] ="),
                format!("static {}:", name.to_uppercase()),
                format!("    check_{name}("),
            ];
            let cases = marker.iter().find_map(|marker| code.find(marker)).unwrap();
            let row = if matches!(target, Target::Verilog | Target::Vhdl) {
                cases
            } else {
                cases + code[cases..].find('\n').unwrap() + 1
            };
            let end = row + code[row..].find('\n').unwrap();
            // The first case expects another answer.
            let last = |(old, new): (&str, &'static str)| {
                Some((row + code[row..end].rfind(old)?, old.len(), new))
            };
            let changes = [("0", "1"), ("1", "0"), ("true", "false"), ("false", "true")];
            let (at, length, new) = changes.into_iter().filter_map(last).max().unwrap();
            format!("{}{new}{}", &code[..at], &code[at + length..])
        };
        expect_failures(target, &Vec::from_iter(Function::ALL[1..].iter().map(spoilt)));
    }
}

#[test]
#[ignore = "needs iverilog and ghdl"]
fn the_kind_of_reset_is_checked() {
    for target in [Target::Verilog, Target::Vhdl] {
        let [late, early] = [false, true]
            .map(|is_async| code(&tested(target).with_async_reset(is_async), &parse("brgc(3)")));
        let halves = |code: &str| {
            code.split_once("The testbench").map(|(a, b)| (a.to_owned(), b.to_owned())).unwrap()
        };
        let (late, early) = (halves(&late), halves(&early));
        expect_failures(target, &[late.0 + &early.1, early.0 + &late.1]);
    }
}
