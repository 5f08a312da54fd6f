//! `dat table`

use dat_counters::{
    Family, FamilyTableOptions, Form, ListOptions, PlotOptions, Result, Sizes, TableOptions,
    family_table, table,
};

use crate::arguments::{LimitArgs, ListArgs, count};
use crate::output::{invalid, note, present};

/// Tabulate the costs of any families, or reproduce the thesis's Table 1
///
/// With families, each member gets a line of its costs, with exact fractions. Without --timeout, which
/// is for the whole table, each member gets 20 seconds.
///
/// Without them, each claim of Table 1 stands beside the measured figure. A verdict is computed for
/// each figure: holds, fails, premise not met, or asymptotic (no one size can test it). A line shows
/// the weightiest of its verdicts.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dat table
  dat table --all --markdown
  dat table rpgc lucal --sizes 2..16 --latex
  dat table 'wine(n, 2)' my_table.csv --sizes 4,8,16 --csv")]
pub(crate) struct Args {
    /// A counter's name, or an expression with d or n for the size. Any other source is one line
    #[arg(value_name = "FAMILY")]
    families: Vec<Family>,
    /// The values of d or n, such as 2..16,32,64
    #[arg(long, visible_alias = "dims", value_name = "LIST", default_value = PlotOptions::SIZES, requires = "families")]
    sizes: Sizes,
    /// With families, the seed for sampling
    #[arg(long, value_name = "N", value_parser = count, default_value_t = 0, requires = "families")]
    seed: u64,
    /// Add to Table 1 the counters published since, and show which rows they beat
    #[arg(long, conflicts_with_all = ["families", "sizes", "seed"])]
    all: bool,
    /// Print a Markdown table
    #[arg(long, group = "format")]
    markdown: bool,
    /// Print CSV, one line for each size
    #[arg(long, group = "format")]
    csv: bool,
    /// Print LaTeX that fits an article's page and needs no package
    #[arg(long, group = "format")]
    latex: bool,
    /// Print one JSON document
    #[arg(long, group = "format")]
    json: bool,
    #[command(flatten)]
    list: ListArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let form = match self {
            Self { csv: true, .. } => Form::Csv,
            Self { markdown: true, .. } => Form::Markdown,
            Self { latex: true, .. } => Form::Latex,
            _ => Form::Text,
        };
        // Only CSV ends its last line, and printing does that for all.
        let text = |table: String| if self.csv { table.trim_end().to_owned() } else { table };
        let (list, limits) = (self.list.options(), self.limits.limits());
        if self.families.is_empty() {
            if list != ListOptions::default() {
                let why = "Table 1 reads no word list: name a family, or leave out those flags";
                return Err(invalid(why));
            }
            let report = table(&TableOptions::default().with_all(self.all), &limits)?;
            return present(&report, self.json, |report| text(report.to_form(form)));
        }
        let options = FamilyTableOptions::default()
            .with_families(self.families)
            .with_sizes(self.sizes)
            .with_seed(self.seed)
            .with_list(list);
        let report = family_table(&options, &limits)?;
        report.notes.iter().for_each(note);
        present(&report, self.json, |report| text(report.to_form(form)))
    }
}
