//! The length, reads and writes of a code.

use dat_measure::{Options, expect_cell};
use dat_model::CatchLimit;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{LONG_RUN, OPEN_ENDED};
use crate::report::complete_unless;
use crate::{Code, Limit, Limits, Measurement, Natural, Report, Result, Usage};

/// Choices for [`Code::measure`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct MeasureOptions {
    /// Pass over every state, and believe no figure of the construction. The result says if its tree was believed.
    pub walk: bool,
    /// Also count the reads and writes of each bit.
    pub wear: bool,
    /// Count the wear by cells of this many bits, such as the bytes of an EEPROM. It implies `wear`.
    pub cell: Option<usize>,
    /// Also count the steps by their number of reads.
    pub histogram: bool,
    /// The seed for sampling.
    pub seed: u64,
}

dat_model::setters!(MeasureOptions {
    with_walk(walk: bool);
    with_wear(wear: bool);
    with_cell(cell: impl Into<Option<usize>>) => cell.into();
    with_histogram(histogram: bool);
    with_seed(seed: u64);
});

impl MeasureOptions {
    fn wants_wear(&self) -> bool {
        self.wear || self.cell.is_some()
    }
}

/// What [`Code::measure`] finds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MeasureReport {
    /// The figures. One that is not known is `None`.
    pub figures: Measurement,
    /// The wear and the histogram, if one was asked for and could be counted.
    pub usage: Option<Usage>,
    /// The limit that stopped that count.
    pub usage_limit: Option<Limit>,
    options: MeasureOptions,
}

impl Code {
    /// Measures the code by the best method.
    ///
    /// Reaching a limit is no error: the report has what was settled, and its [verdict](Report::verdict)
    /// names the limit. Without a deadline it gets 20 seconds, or 600 for a walk.
    pub fn measure(&self, options: &MeasureOptions, limits: &Limits) -> Result<MeasureReport> {
        let cell = options.cell.unwrap_or(1);
        expect_cell(cell)?;
        let analysis =
            self.analysis_for(if options.walk { LONG_RUN } else { OPEN_ENDED }, limits)?;
        let figures = analysis
            .measure(&Options::default().with_walk(options.walk).with_seed(options.seed))?;
        let is_wanted = (options.wants_wear() || options.histogram) && figures.length.is_some();
        let usage = is_wanted.then(|| analysis.usage(cell)).transpose().or_limit()?;
        let (usage, usage_limit) =
            usage.map_or_else(|limit| (None, Some(limit)), |usage| (usage, None));
        Ok(MeasureReport { figures, usage, usage_limit, options: options.clone() })
    }
}

impl Serialize for MeasureReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut document, usage) = (json!(self.figures), self.usage.as_ref());
        let naturals =
            |counts: &[Natural]| counts.iter().map(Natural::to_string).collect::<Value>();
        if self.options.wants_wear() {
            let wear = |usage: &Usage| json!({"reads": naturals(&usage.reads), "writes": naturals(&usage.writes)});
            document["wear"] = usage.map(wear).into();
        }
        if let Some(cell) = self.options.cell {
            document["cell"] = cell.into();
        }
        if self.options.histogram {
            let row =
                |(reads, steps): (_, &Natural)| json!({"reads": reads, "steps": steps.to_string()});
            document["histogram"] =
                usage.map(|usage| usage.path_lengths.iter().map(row).collect::<Value>()).into();
        }
        document.serialize(serializer)
    }
}

impl Report for MeasureReport {
    fn verdict(&self) -> Result<()> {
        complete_unless(self.usage_limit).map_err(|error| error.at("counting each bit's use"))?;
        complete_unless(self.figures.limit)
    }
}
