//! `dat measure`

use dat_counters::model::text::columns;
use dat_counters::{Fraction, MeasureOptions, MeasureReport, Measurement, Natural, Result, Usage};

use crate::arguments::{SourceArgs, count, size};
use crate::figures::{named, number, or_unknown};
use crate::output::present;

const BELIEVED: &str =
    "the tree that the construction builds, after a spot check; a higher --max-work builds it anew";
const SAMPLED: &str = "the tree that the checkpoints give, which were checked on a sample of paths";
const BAR_WIDTH: f64 = 40.0;

/// Measure the length, reads and writes, by the best method
///
/// Every figure is exact unless it says that it is sampled. One that a limit left unsettled is
/// unknown. Without --timeout it gives up after 20 seconds, or 600 with --walk.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dat measure 'rpgc(256)'
  dat measure rpgc32.dat --walk --json
  dat measure 'rpgc(8)' --wear --histogram
  dat measure 'wine(32, 2)' --wear --cell 8")]
pub(crate) struct Args {
    /// Pass over every state, and believe no figure of the construction. Its tree is built anew from
    /// its step, unless that has too many leaves: the report then says so
    #[arg(long)]
    walk: bool,
    /// Also count the reads and writes of each bit
    #[arg(long)]
    wear: bool,
    /// Count the wear by cells of N bits: the steps that read, and that write, any bit of each
    #[arg(long, value_name = "N", value_parser = size)]
    cell: Option<usize>,
    /// Also count the steps by their number of reads
    #[arg(long)]
    histogram: bool,
    /// The seed for sampling
    #[arg(long, value_name = "N", value_parser = count, default_value_t = 0)]
    seed: u64,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let (code, limits) = self.source.open()?;
        let options = MeasureOptions::default()
            .with_walk(self.walk)
            .with_wear(self.wear)
            .with_cell(self.cell)
            .with_histogram(self.histogram)
            .with_seed(self.seed);
        present(&code.measure(&options, &limits)?, self.json, |report| self.text(report))
    }

    fn text(&self, report: &MeasureReport) -> String {
        let mut tables = vec![summary(&report.figures, if self.walk { BELIEVED } else { SAMPLED })];
        if let Some(usage) = &report.usage {
            let cell = self.cell.map(|cell| cell.min(report.figures.bits));
            let has_wear = self.wear || cell.is_some();
            tables.extend(has_wear.then(|| columns(&wear(usage, cell, report.figures.bits))));
            tables.extend(self.histogram.then(|| columns(&histogram(usage))));
        }
        tables.join("\n\n")
    }
}

fn summary(figures: &Measurement, believed: &str) -> String {
    let exact = |figure: Option<usize>| or_unknown(figure.map(|it| format!("{it} (exact)")));
    let large = |number: Option<&Natural>| or_unknown(number.map(labelled));
    let mut rows = vec![("bits", figures.bits.to_string())];
    match &figures.lasso {
        Some(lasso) => rows.extend([
            ("length", "none: the start word never returns".to_owned()),
            ("tail", large(Some(&lasso.tail))),
            ("loop", large(Some(&lasso.loop_length))),
        ]),
        None => rows.extend([
            ("length", large(figures.length.as_ref())),
            (
                "space efficiency",
                or_unknown(figures.space_efficiency().map(|share| efficiency(&share))),
            ),
            ("worst reads", exact(figures.worst_reads)),
            ("worst writes", exact(figures.worst_writes)),
            ("average reads", or_unknown(figures.average_reads.as_ref())),
            ("average writes", or_unknown(figures.average_writes.as_ref())),
        ]),
    }
    rows.extend(figures.has_maximal_period.map(|is_maximal| match is_maximal {
        true => ("period", "maximal for a shift register of this width".to_owned()),
        false => ("period", format!("falls short of 2^{} - 1, the maximal one", figures.bits)),
    }));
    let at_random = [
        ("reads from a random word", &figures.random_word_reads),
        ("writes from a random word", &figures.random_word_writes),
    ];
    rows.extend(
        at_random.iter().filter_map(|(name, mean)| Some((*name, mean.as_ref()?.to_string()))),
    );
    rows.extend([
        ("height", exact(figures.height)),
        ("most rules in a leaf", exact(figures.max_rules)),
        ("leaves", large(figures.leaves.as_ref())),
        ("stored nodes", exact(figures.nodes)),
        ("method", figures.method.map_or("none succeeded", |method| method.name()).to_owned()),
    ]);
    rows.extend(figures.believed_tree.then(|| ("believed", believed.to_owned())));
    named(rows)
}

/// A share that is not 0 or 1 never prints as one of them.
fn efficiency(share: &Fraction) -> String {
    let (value, missing) = (share.to_f64().value(), (Fraction::ONE - share).to_f64().value());
    match () {
        () if share.is_one() => "1 (exact)".to_owned(),
        () if value == 0.0 || missing == 0.0 => format!("within 1e-300 of {value}"),
        () if missing < 1e-6 => format!("1 - {missing:.4e} (rounded)"),
        () if value < 1e-4 => format!("{value:.4e} (rounded)"),
        () if *share.denominator() <= Natural::from(1u8 << 7) => format!("{value} (exact)"),
        () => format!("{value:.7} (rounded)"),
    }
}

fn labelled(figure: &Natural) -> String {
    let text = number(figure);
    if text.contains('e') {
        format!("{text} (leading digits; --json has them all)")
    } else {
        format!("{text} (exact)")
    }
}

fn wear(usage: &Usage, cell: Option<usize>, bits: usize) -> Vec<Vec<String>> {
    let most = usage.writes.iter().max();
    let rows = usage.reads.iter().zip(&usage.writes).enumerate();
    let rows = rows.map(|(index, (reads, writes))| {
        let span =
            cell.map(|cell| format!("{}-{}", index * cell, bits.min((index + 1) * cell) - 1));
        let counts = [number(reads), number(writes), bar(writes, most)];
        std::iter::once(index.to_string()).chain(span).chain(counts).collect()
    });
    let place: &[&str] = if cell.is_some() { &["cell", "bits"] } else { &["bit"] };
    let heading = place.iter().chain(&["reads", "writes"]).map(|&name| name.to_owned()).collect();
    std::iter::once(heading).chain(rows).collect()
}

fn histogram(usage: &Usage) -> Vec<Vec<String>> {
    let most = usage.path_lengths.values().max();
    let rows = usage
        .path_lengths
        .iter()
        .map(|(reads, steps)| vec![reads.to_string(), number(steps), bar(steps, most)]);
    std::iter::once(["reads", "steps"].map(String::from).to_vec()).chain(rows).collect()
}

fn bar(count: &Natural, most: Option<&Natural>) -> String {
    let share = most.map_or(0.0, |most| {
        Fraction::from_parts(count.clone().into(), most.clone()).to_f64().value()
    });
    "#".repeat((share * BAR_WIDTH).ceil() as usize)
}
