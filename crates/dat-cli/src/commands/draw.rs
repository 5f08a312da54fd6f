//! `dat draw`

use std::path::PathBuf;

use dat_counters::{DrawOptions, PictureFormat, Result, View};

use crate::arguments::picture::{format_of, picture_format};
use crate::arguments::{SourceArgs, size, word_for};
use crate::output::{Output, note};

/// Draw a tree, or its code as tracks or an encoder disc
///
/// In a tree, 0 goes left and a leaf lists its rules. At most 2,000 nodes are laid out. For SVG, PNG,
/// PDF and any shared tree Graphviz does that, in 60 seconds unless --timeout says otherwise.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dat draw 'rpgc(4)' --word 0110 -o rpgc4.svg
  dat draw 'rpgc(32)' --depth 4 -o top.pdf
  dat draw 'rpgc(3)' -o figure.tex
  dat draw 'brgc(8)' --shared | dot -Tpng > brgc8.png
  dat draw 'rpgc(64)' --tracks --steps 255 -o tracks.svg
  dat draw 'brgc(6)' --disc -o disc.png
  dat draw 'single_track(30, 5)' --disc --single-track -o sensors.pdf
  dat draw 'brgc(8)' --disc --diameter 50 --bore 6 -o disc.dxf")]
pub(crate) struct Args {
    /// Write a .dot, .svg, .png, .pdf, .tex or .dxf file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The kind of file, whatever its name [default: dot for a tree, svg for tracks]
    #[arg(long, value_name = "FORMAT", value_parser = picture_format(&["dot", "svg", "png", "pdf", "tikz", "dxf"]))]
    to: Option<PictureFormat>,
    /// Light the path of this word
    #[arg(long, conflicts_with = "code")]
    word: Option<String>,
    /// Fold what lies below this many reads
    #[arg(long, value_name = "N", value_parser = size, conflicts_with = "code")]
    depth: Option<usize>,
    /// Fold the tree so that at most this many leaves and folds are drawn
    #[arg(long, value_name = "N", value_parser = size, conflicts_with = "code")]
    max_leaves: Option<usize>,
    /// Lay out an unshared tree without Graphviz, as for TikZ
    #[arg(long, conflicts_with_all = ["code", "shared"])]
    no_graphviz: bool,
    /// Draw equal subtrees once
    #[arg(long, conflicts_with = "code")]
    shared: bool,
    /// Draw the code as a strip with one track for each bit
    #[arg(long, group = "code")]
    tracks: bool,
    /// Draw the code as an encoder disc
    #[arg(long, group = "code")]
    disc: bool,
    /// Draw a single-track code as a disc of its one track, with its sensors
    #[arg(long, conflicts_with_all = ["tracks", "steps", "no_graphviz"])]
    single_track: bool,
    /// Make a disc artwork at true size, this many millimetres across: black and clear, with no text
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    diameter: Option<f64>,
    /// The hole in that disc, in millimetres [default: an eighth of the diameter]
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    bore: Option<f64>,
    /// With --tracks or --disc, draw the start and N more words [default: the whole cycle]
    #[arg(long, value_name = "N", value_parser = size, requires = "code")]
    steps: Option<usize>,
    /// With -o, describe the saved picture in one JSON document
    #[arg(long, requires = "output")]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let output = Output::new(self.output.as_deref());
        output.expect_room_for_json(self.json)?;
        let mut options =
            DrawOptions::default().with_shared(self.shared).with_no_graphviz(self.no_graphviz);
        (options.depth, options.max_leaves, options.steps) =
            (self.depth, self.max_leaves, self.steps);
        (options.diameter, options.bore) = (self.diameter, self.bore);
        options.view = match self {
            Self { tracks: true, .. } => View::Tracks,
            Self { single_track: true, .. } => View::SingleTrack,
            Self { disc: true, .. } => View::Disc,
            _ => View::Tree,
        };
        options.format = match self.to {
            None => format_of(&output, options.view == View::Tree)?,
            chosen => chosen,
        };
        let (code, limits) = self.source.open_for(&output)?;
        options.word = self.word.map(|word| word_for(&code, &word, "--word")).transpose()?;
        let report = code.draw(&options, &limits)?;
        output.write(&report.bytes)?;
        report.notes.iter().for_each(note);
        if self.json { output.describe(&report) } else { Ok(()) }
    }
}
