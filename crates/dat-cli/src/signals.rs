//! What Ctrl-C, SIGTERM and SIGHUP do: stop a search, or end the program with nothing left behind.

use std::sync::OnceLock;

use dat_counters::model::program::kill_all;
use dat_counters::{Interrupt, remove_drafts};

const SIGHUP: i32 = 1;
const SIGINT: i32 = 2;
const SIGTERM: i32 = 15;

static CTRL_C: OnceLock<Interrupt> = OnceLock::new();

/// From now on a signal that ends the program first kills its children and removes the drafts of its files.
pub(crate) fn watch() {
    // A write past the limit on a file's size then fails as any other does, and does not end the program.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
    // What `nohup` or a shell's `&` has ignored must stay so. Only Linux tells which that is.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    let under_nohup = !std::io::IsTerminal::is_terminal(&std::io::stdout());
    let ignored = ignored.unwrap_or(u64::from(under_nohup) << (SIGHUP - 1));
    listen([SIGHUP, SIGINT, SIGTERM].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0));
}

/// From now on Ctrl-C raises the result, and does not end the program.
pub(crate) fn interrupt_on_ctrl_c() -> Interrupt {
    let interrupt = CTRL_C.get_or_init(Interrupt::new).clone();
    // A search in the background, where that signal is ignored, must still stop at `kill -INT`.
    listen([SIGINT]);
    interrupt
}

fn react(signal: i32) {
    if let (SIGINT, Some(interrupt)) = (signal, CTRL_C.get()) {
        return interrupt.raise();
    }
    let _nothing_new_begins = (kill_all(), remove_drafts());
    // A shell breaks out of a loop only if the program dies of SIGINT, and not if it exits.
    // Process 1 cannot die of it.
    #[cfg(unix)]
    if signal == SIGINT && std::process::id() != 1 {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    // This is what a shell reports for a program that the signal ended.
    std::process::exit(128 + signal);
}

/// If this fails, the signals just do what they always do.
#[cfg(unix)]
fn listen(signals: impl IntoIterator<Item = i32>) {
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(signals) {
        let _ = std::thread::Builder::new().spawn(move || signals.forever().for_each(react));
    }
}

/// Here there is only Ctrl-C.
#[cfg(not(unix))]
fn listen(_: impl IntoIterator<Item = i32>) {
    let _ = ctrlc::try_set_handler(|| react(SIGINT));
}
