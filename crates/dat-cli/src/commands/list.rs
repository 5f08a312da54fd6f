//! `dat list`

use dat_counters::{Entry, Result, list};

use crate::figures::named;
use crate::output::present;

/// List every counter and combinator
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let row = |entry: &Entry| (entry.signature(), entry.summary.to_owned());
        present(&list(), self.json, |list| named(list.entries.iter().map(row)))
    }
}
