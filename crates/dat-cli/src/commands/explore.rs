//! `dat explore`

use std::path::PathBuf;

use dat_counters::Result;

use crate::arguments::SourceArgs;
use crate::output::{Output, note};

/// Write a self-contained page that steps through the tree
///
/// The page shows the word's path, its reads and writes, the code's tracks and the running average.
/// It needs no network. Figures that 5 seconds, or --timeout, do not settle are shown as not known.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dat explore 'rpgc(4)' -o rpgc4.html
  dat explore my_table.csv -o table.html")]
pub(crate) struct Args {
    /// Write this .html file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// With -o, print the file's name and the page's figures as one JSON document
    #[arg(long, requires = "output")]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let output = Output::new(self.output.as_deref());
        output.expect_room_for_json(self.json)?;
        let html = |extension: &str| matches!(extension, "html" | "htm").then_some(());
        output.kind(html, "this can be written only as .html")?;
        let (code, limits) = self.source.open_for(&output)?;
        let report = code.explore(&limits)?;
        output.write(&report.html)?;
        if let Some(limit) = report.figures.limit {
            note(format_args!("the page shows some figures as not known: measuring {limit}"));
        }
        match output.file() {
            Some(_) if self.json => output.describe(&report)?,
            Some(file) => note(format_args!("saved {}: open it in a browser", file.display())),
            None => {}
        }
        Ok(())
    }
}
