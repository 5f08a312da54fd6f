//! The flags that limit the work.

use std::time::Duration;

use dat_counters::Limits;

use super::numbers::{count, seconds, size};
use crate::{explain, progress};

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Give up after this long, with exit code 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// The most stored nodes of a tree
    #[arg(long, value_name = "N", value_parser = size, default_value_t = Limits::default().max_nodes)]
    max_nodes: usize,
    /// The most stored rules of a tree
    #[arg(long, value_name = "N", value_parser = size, default_value_t = Limits::default().max_rules)]
    max_rules: usize,
    /// The most reads while compiling a tree; decision diagrams get four times as many operations
    #[arg(long, value_name = "N", value_parser = count, default_value_t = Limits::default().max_work)]
    max_work: u64,
    /// The most words in a list
    #[arg(long, value_name = "N", value_parser = size, default_value_t = Limits::default().max_words)]
    max_words: usize,
    /// Say on standard error which methods were tried, their work, and why each stopped
    #[arg(long)]
    explain: bool,
}

impl LimitArgs {
    /// The limits, with the clock started and the progress bar attached.
    pub(crate) fn limits(&self) -> Limits {
        let limits = explain::attach(progress::attach(Limits::default()), self.explain)
            .with_max_nodes(self.max_nodes)
            .with_max_rules(self.max_rules)
            .with_max_work(self.max_work)
            .with_max_words(self.max_words);
        self.timeout.into_iter().fold(limits, Limits::with_timeout)
    }
}
