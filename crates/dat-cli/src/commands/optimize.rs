//! `dat optimize`

use dat_counters::model::text::columns;
use dat_counters::{Measurement, Objective, OptimizeReport, Result};

use crate::arguments::{Minimize, SourceArgs};
use crate::figures::or_unknown;
use crate::output::{TreeOutput, note, print};

/// Find the tree that steps through the same words with the fewest reads
///
/// The result is proved least up to 16 bits, and for short lists of wider words if a search ends
/// within --max-work. Otherwise it is the best of several heuristics, never worse than the given
/// tree, and is marked as not proved. It says nothing about words outside the sequence.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dat optimize my_table.csv -o my.dat
  dat optimize 'rpgc(16)' -o cheaper.dat
  dat optimize 'johnson(8)' --minimize height -o low.json")]
pub(crate) struct Args {
    /// What to make least
    #[arg(long, value_enum, default_value_t = Minimize::Average)]
    minimize: Minimize,
    #[command(flatten)]
    output: TreeOutput,
    /// Print one JSON document; without -o it holds the tree
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let output = self.output.output()?;
        let (code, limits) = self.source.open_for(&output)?;
        let objective = match self.minimize {
            Minimize::Average => Objective::Average,
            Minimize::Height => Objective::Height,
        };
        let report = code.optimize(objective, &limits)?;
        let has_file = output.file().is_some();
        if has_file || !self.json {
            output.save(&report.tree)?;
        }
        match (self.json, has_file) {
            (true, _) => output.describe(&report)?,
            (false, true) => print(text(&report))?,
            (false, false) => note(text(&report)),
        }
        Ok(())
    }
}

fn text(OptimizeReport { minimize, proved_least, before, after, .. }: &OptimizeReport) -> String {
    let heading = ["", "average reads", "height", "average writes", "worst writes", "leaves"];
    let before = match before {
        Some(before) => row("before", before),
        None => {
            let reads = format!("{} (a table on the whole word)", after.bits);
            vec!["before".to_owned(), reads, after.bits.to_string()]
        }
    };
    let table = columns(&[heading.map(String::from).to_vec(), before, row("after", after)]);
    let objective = if *minimize == Objective::Height { "height" } else { "average reads" };
    let verdict = if *proved_least { "proved least" } else { "the best found, not proved least" };
    format!("{table}\n{objective}: {verdict}")
}

fn row(name: &str, figures: &Measurement) -> Vec<String> {
    vec![
        name.to_owned(),
        or_unknown(figures.average_reads.as_ref()),
        or_unknown(figures.height),
        or_unknown(figures.average_writes.as_ref()),
        or_unknown(figures.worst_writes),
        or_unknown(figures.leaves.as_ref()),
    ]
}
