//! The arguments, text and progress of the `dat` command. To work with counters, use `dat-counters`.

mod arguments;
mod commands;
mod exit;
mod explain;
mod figures;
mod output;
mod progress;
mod signals;

use std::ffi::OsString;

use clap::Parser;

/// Build, run, measure and draw counters as Decision Assignment Trees.
///
/// A tree says how a counter steps: inner nodes read one bit, and a leaf sets some bits.
/// Words are printed in binary, with bit 0 right-most.
#[derive(Parser)]
#[command(name = "dat", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const AFTER_HELP: &str = "\
Examples:
  dat list
  dat run 'rpgc(4)' --trace
  dat measure 'doublespin(1024, 10)'

Exit codes: 0 done; 1 the answer is no; 2 bad input or a failed write; 3 a limit was reached.";

/// Runs the command that `arguments` give, after the program's name, and returns its exit code.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    let wants_json = arguments.iter().take_while(|word| *word != "--").any(|word| word == "--json");
    signals::watch();
    let outcome = match Cli::try_parse_from(&arguments) {
        Ok(cli) => cli.command.run(&arguments[1..]),
        Err(refusal) => return exit::report_usage(&refusal, wants_json),
    };
    progress::clear();
    explain::show();
    exit::report(outcome, wants_json)
}
