//! Sizes and times of a piece of code, from the tools that would build it.

use std::process::Command;

use tempfile::TempDir;

const AVR_GCC: &str = "avr-gcc -std=gnu99 -Os -mmcu=atmega328p";
const NEXTPNR: &str = "nextpnr-ice40 --hx8k --package ct256";
const AVR_STEPS: u32 = 4096;
const HOST_STEPS: u32 = 200_000_000;

pub(crate) struct Workshop(TempDir);

/// A cost, and a sum of the words on the way, by which two programs can be told to agree.
pub(crate) struct Timing {
    pub(crate) cost: f64,
    pub(crate) checksum: String,
}

pub(crate) struct Placed {
    pub(crate) luts: f64,
    pub(crate) megahertz: f64,
}

impl Workshop {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    fn run(&self, command: &str) -> String {
        let words: Vec<&str> = command.split(' ').collect();
        let output = Command::new(words[0]).args(&words[1..]).current_dir(&self.0).output();
        let output = output.unwrap_or_else(|error| panic!("cannot start {}: {error}", words[0]));
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.success(), "{command}\n{text}");
        text
    }

    pub(crate) fn emit(&self, source: &str, flags: &str) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dat"));
        let output = command
            .args(["emit", source])
            .args(flags.split(' '))
            .current_dir(&self.0)
            .output()
            .unwrap();
        assert!(output.status.success(), "{source}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Block RAM is ruled out, so that all the logic counts.
    pub(crate) fn luts(&self, verilog: &str) -> f64 {
        self.write("counter.v", verilog);
        self.write("count.ys", "read_verilog counter.v\nsynth_ice40 -nobram -top counter\n");
        luts_in(&self.run("yosys -s count.ys"))
    }

    /// The module `top` on an HX8K. Its rate is that of its slowest clock, as the median of five seeds.
    pub(crate) fn placed(&self, verilog: &str) -> Placed {
        self.write("top.v", verilog);
        self.write("top.ys", "read_verilog top.v\nsynth_ice40 -top top -json top.json\n");
        let luts = luts_in(&self.run("yosys -s top.ys"));
        let mut rates = [1, 2, 3, 4, 5].map(|seed| {
            let log = self.run(&format!("{NEXTPNR} --json top.json --seed {seed}"));
            let routed = log.rsplit_once("Routing complete").unwrap().1;
            let clocks = routed.split("Max frequency for clock").skip(1);
            clocks
                .map(|rest| first_number(rest.split_once(": ").unwrap().1))
                .reduce(f64::min)
                .unwrap()
        });
        rates.sort_by(f64::total_cmp);
        Placed { luts, megahertz: rates[2] }
    }

    /// Code and constants, with the library routines that they call.
    pub(crate) fn avr_bytes(&self, c: &str) -> f64 {
        self.write("counter.c", c);
        self.run(&format!(
            "{AVR_GCC} -DCOUNTER_ROM=__flash -nostartfiles counter.c -o counter.elf"
        ));
        first_number(self.run("avr-size counter.elf").lines().nth(1).unwrap())
    }

    /// The mean cycles of a call, from the start word on, by the chip's own timer.
    pub(crate) fn avr_cycles(&self, c: &str, bits: usize) -> Timing {
        self.write("counter.c", c);
        self.write(
            "main.c",
            format!(
                r#"#include <avr/interrupt.h>
            #include <avr/sleep.h>
            #include <stdio.h>
            uint{bits}_t counter_next(uint{bits}_t);
            int main(void) {{
                uint32_t cycles = 0, sum = 0;
                uint{bits}_t word = 0;
                TCCR1B = 1;
                for (unsigned i = 0; i < {AVR_STEPS}; i++) {{
                    uint16_t idle = TCNT1, before = TCNT1;
                    word = counter_next(word);
                    uint16_t after = TCNT1;
                    cycles += (uint16_t)(after - before) - (uint16_t)(before - idle);
                    sum = sum * 31 + word;
                }}
                char line[40];
                sprintf(line, "cost %lu sum %lu \n", cycles, sum);
                UCSR0B = 1 << TXEN0;
                for (char *next = line; *next; next++) {{
                    loop_until_bit_is_set(UCSR0A, UDRE0);
                    UDR0 = *next;
                }}
                cli();
                sleep_mode();
            }}"#
            ),
        );
        self.run(&format!("{AVR_GCC} -DCOUNTER_ROM=__flash main.c counter.c -o main.elf"));
        timing(&self.run("simavr -m atmega328p -f 16000000 main.elf"), AVR_STEPS)
    }

    /// The nanoseconds of processor time for a call that waits for the last, as the best of five runs.
    pub(crate) fn host_time(&self, c: &str, bits: usize) -> Timing {
        self.write("counter.c", c);
        self.write(
            "main.c",
            format!(
                r#"#include <stdint.h>
            #include <stdio.h>
            #include <time.h>
            uint{bits}_t counter_next(uint{bits}_t);
            int main(void) {{
                double best = 1e18;
                unsigned long sum = 0;
                for (int run = 0; run < 5; run++) {{
                    uint{bits}_t word = 0;
                    clock_t before = clock();
                    for (unsigned i = 0; i < {HOST_STEPS}; i++) sum += word = counter_next(word);
                    double time = (clock() - before) * 1e9 / CLOCKS_PER_SEC;
                    if (time < best) best = time;
                }}
                printf("cost %.0f sum %lu \n", best, sum);
            }}"#
            ),
        );
        self.run("gcc -O2 -falign-functions=64 -falign-loops=64 main.c counter.c -o main");
        timing(&self.run("./main"), HOST_STEPS)
    }
}

fn luts_in(log: &str) -> f64 {
    let cells = log.rsplit_once("Number of cells").unwrap().1;
    cells.split_once("SB_LUT4").map_or(0.0, |(_, rest)| first_number(rest))
}

fn first_number(text: &str) -> f64 {
    text.split_whitespace().next().unwrap().parse().unwrap()
}

fn timing(printed: &str, steps: u32) -> Timing {
    let after = |label| printed.split_once(label).unwrap().1;
    let checksum = after("sum ").split(' ').next().unwrap().to_owned();
    Timing { cost: first_number(after("cost ")) / f64::from(steps), checksum }
}
