//! `dat plot`

use std::path::PathBuf;

use dat_counters::{Cost, Family, PictureFormat, PlotOptions, Report, Result, Sizes, plot};

use crate::arguments::picture::{format_of, picture_format};
use crate::arguments::{LimitArgs, ListArgs, count, one_of};
use crate::output::{Output, note, print_json};

/// Plot average reads, or another cost, against dimension
///
/// Filled marks are exact. Hollow ones are sampled, and carry their 99.9% intervals. Dashed lines
/// are known bounds. Each point gets 10 seconds, or with --timeout up to half of the time that is
/// left. A point that is not settled by then is named, and the exit code is 3 once the rest is drawn.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dat plot -o reads.svg
  dat plot rpgc lucal --sizes 2..32 -o small.pdf
  dat plot frenette spare quarter --cost worst_reads --sizes 9..40 -o worst.svg
  dat plot lazy spin 'wine(n, 2)' my_table.csv --sizes 4,8,16,32 -o lazy.svg
  dat plot 'composite(rpgc(d), rpgc(4))' --json")]
pub(crate) struct Args {
    /// A counter's name, or an expression with d or n for the size. Any other source is one point
    #[arg(value_name = "FAMILY", default_values = PlotOptions::FAMILIES)]
    families: Vec<Family>,
    /// The values of d or n, such as 2..16,32,64
    #[arg(long, visible_alias = "dims", value_name = "LIST", default_value = PlotOptions::SIZES)]
    sizes: Sizes,
    /// The cost to plot, as `dat measure --json` names it
    #[arg(long, value_name = "NAME", default_value_t, value_parser = one_of(Cost::ALL, Cost::name))]
    cost: Cost,
    /// Write this .svg, .png or .pdf file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The kind of file, whatever its name [default: svg]
    #[arg(long, value_name = "FORMAT", value_parser = picture_format(&["svg", "png", "pdf"]))]
    to: Option<PictureFormat>,
    /// Leave out the known bounds
    #[arg(long)]
    no_bounds: bool,
    /// The seed for sampling
    #[arg(long, value_name = "N", value_parser = count, default_value_t = 0)]
    seed: u64,
    /// Print the points as one JSON document. The plot is then written only with -o
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    list: ListArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let output = Output::new(self.output.as_deref());
        let format = match self.to {
            Some(format) => format,
            None => format_of(&output, false)?.unwrap_or(PictureFormat::Svg),
        };
        output.expect_room_for_json(self.json && self.output.is_some())?;
        let options = PlotOptions::default()
            .with_families(self.families)
            .with_sizes(self.sizes)
            .with_cost(self.cost)
            .with_bounds(!self.no_bounds)
            .with_seed(self.seed)
            .with_list(self.list.options());
        let options = self.limits.timeout.into_iter().fold(options, PlotOptions::with_point_time);
        let limits = self.limits.limits();
        let report = plot(&options, &limits)?;
        report.notes.iter().for_each(note);
        if output.file().is_some() || !self.json {
            output.expect_to_spare(&report.inputs)?;
            // The points that were settled in time are drawn, however late it is.
            let picture = report.picture(format, &limits.without_deadline())?;
            output.write(&picture.bytes)?;
            picture.notes.iter().for_each(note);
        }
        if self.json {
            print_json(report.to_value())?;
        }
        report.verdict()
    }
}
