//! A cost against dimension.

mod cost;

use std::time::Duration;

use dat_render::{Picture, Series, chart};
use dat_table::AverageClaim;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::survey::{Member, Survey, reason};
use crate::report::complete_unless;
use crate::{
    Average, DrawReport, Error, ErrorKind, Family, Input, Limit, Limits, ListOptions, Measurement,
    Natural, PictureFormat, Report, Result, Sizes, invalid, no,
};
pub use cost::Cost;

/// No counter of all words reads fewer bits in its worst step.
const RASKIN: (&str, fn(f64) -> f64) = ("d/2, Raskin's lower bound", |bits| bits / 2.0);

/// Choices for [`plot`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlotOptions {
    /// One line each.
    pub families: Vec<Family>,
    /// The values of their variable.
    pub sizes: Sizes,
    /// What is plotted. The default is the average reads.
    pub cost: Cost,
    /// Whether known bounds are drawn, as they are by default: those of the thesis's Table 1 on
    /// average reads, and Raskin's d/2 on the worst reads of a counter of all words.
    pub bounds: bool,
    /// The seed for sampling.
    pub seed: u64,
    /// The most time for one point. The default is 10 seconds. A deadline bounds all points together.
    pub point_time: Duration,
    /// How the families' word lists are read.
    pub list: ListOptions,
}

impl PlotOptions {
    /// The families of the default plot.
    pub const FAMILIES: &[&str] =
        &["brgc", "rpgc", "layered(d, 2)", "spin", "binary", "ladder", "spare"];
    /// Its sizes. They are sparse past 32, where a point of `layered` takes a second or more.
    pub const SIZES: &str = "8,16,32,128,512";
}

impl Default for PlotOptions {
    fn default() -> Self {
        Self {
            families: Self::FAMILIES.iter().map(|text| text.parse().expect("a family")).collect(),
            sizes: Self::SIZES.parse().expect("a list of sizes"),
            cost: Cost::default(),
            bounds: true,
            seed: 0,
            point_time: Duration::from_secs(10),
            list: ListOptions::default(),
        }
    }
}

dat_model::setters!(PlotOptions {
    with_families(families: impl IntoIterator<Item = Family>) => families.into_iter().collect();
    with_sizes(sizes: Sizes);
    with_cost(cost: Cost);
    with_bounds(bounds: bool);
    with_seed(seed: u64);
    with_point_time(point_time: Duration);
    with_list(list: ListOptions);
});

/// What [`plot`] gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct PlotReport {
    /// Each family, with a point for each of its members.
    pub series: Vec<(Family, Vec<Point>)>,
    /// How lists were read, and which points are missing, a sentence each.
    pub notes: Vec<String>,
    /// The files that were read.
    pub inputs: Vec<Input>,
    cost: Cost,
    bounds: bool,
}

/// One member of a family.
#[derive(Debug)]
#[non_exhaustive]
pub struct Point {
    /// Its expression or file.
    pub source: String,
    /// Its width. Not known if the member could not be made.
    pub bits: Option<usize>,
    /// Its average reads, or why there are none.
    pub average_reads: Result<Average>,
    /// The cost that is plotted, or why it is not known. Only an average can be sampled.
    pub cost: Result<Average>,
    /// That cost as `measure` writes it.
    written: Value,
    /// Whether it visits every word.
    is_full: bool,
}

/// Measures a cost of each family at each size.
///
/// It fails only if a family has no member at all, as after a slip of the pen.
///
/// ```
/// use dat_counters::prelude::*;
/// use dat_counters::{Cost, Family};
///
/// let mine = Family::from_fn("doubled", |size, _| Ok(counters::frenette(2 * size)?));
/// let one = Family::of("just one", |_| Ok(counters::quarter(17)?));
/// let options = PlotOptions::default()
///     .with_families([mine, one])
///     .with_sizes("2..4".parse()?)
///     .with_cost(Cost::WorstReads);
/// let report = dat_counters::plot(&options, &Limits::default())?;
///
/// assert!(report.notes[0].starts_with("no point for doubled(2)"));
/// assert_eq!(report.to_value()["series"][0]["points"][2]["worst_reads"], 7);
/// assert_eq!(report.to_value()["series"][1]["points"][0]["worst_reads"], 14);
/// # Ok::<(), dat_counters::Error>(())
/// ```
pub fn plot(options: &PlotOptions, limits: &Limits) -> Result<PlotReport> {
    let PlotOptions { cost, bounds, ref sizes, .. } = *options;
    let points = options.families.iter().map(|family| family.members(sizes).len()).sum();
    let mut survey = Survey::new(&options.list, options.seed).rationed(options.point_time, points);
    let has_cost = |figures: &Measurement| cost.among(figures, limits).map(drop);
    let mut series = Vec::new();
    for family in &options.families {
        let members = survey.measure(family, sizes, limits, "point", has_cost)?;
        let point = |member| Point::new(member, cost, limits);
        series.push((family.clone(), members.into_iter().map(point).collect()));
    }
    Ok(PlotReport { series, notes: survey.notes, inputs: survey.inputs, cost, bounds })
}

impl Point {
    fn new(Member { source, bits, found }: Member, cost: Cost, limits: &Limits) -> Self {
        match found {
            Ok(figures) => Self {
                source,
                bits,
                average_reads: Cost::AverageReads.among(&figures, limits),
                cost: cost.among(&figures, limits),
                written: json!(figures)[cost.name()].take(),
                is_full: figures.length == Some(Natural::ONE << figures.bits),
            },
            Err(error) => Self {
                source,
                bits,
                cost: Err(in_brief(&error)),
                average_reads: Err(error),
                written: Value::Null,
                is_full: false,
            },
        }
    }
}

/// A second error of the same kind and cause, since errors cannot be cloned.
fn in_brief(error: &Error) -> Error {
    match (error.limit(), error.kind()) {
        (Some(limit), _) => limit.into(),
        (None, ErrorKind::No) => no(reason(error)),
        (None, _) => invalid(reason(error)),
    }
}

impl PlotReport {
    /// The plot, as SVG.
    pub fn svg(&self) -> Result<String> {
        let lines = self.series.iter().map(|(family, points)| self.line(family, points));
        let (_, title, unit) = self.cost.words();
        let has_full = self.series.iter().flat_map(|(_, points)| points).any(|point| point.is_full);
        let has_floor =
            self.bounds && has_full && matches!(self.cost, Cost::WorstReads | Cost::Height);
        Ok(chart(&lines.collect::<Vec<_>>(), [title, unit], has_floor.then_some(RASKIN))?)
    }

    /// The plot, as SVG, PNG or PDF.
    pub fn picture(&self, format: PictureFormat, limits: &Limits) -> Result<DrawReport> {
        Ok(DrawReport::of(Picture::from_svg(self.svg()?, format, limits)?))
    }

    fn line(&self, family: &Family, points: &[Point]) -> Series {
        let costs = points
            .iter()
            .filter_map(|point| Some((point.bits?, point.cost.as_ref().ok().cloned())));
        let series = Series::new(family.to_string(), costs);
        let claim = family.construction().and_then(|(name, fixed)| AverageClaim::of(name, fixed));
        let Some(claim) = claim.filter(|_| self.bounds && self.cost == Cost::AverageReads) else {
            return series;
        };
        let dimensions = points.iter().filter_map(|point| point.bits);
        let unmet = dimensions.clone().filter(|&bits| !claim.premise_is_met(bits as f64)).count();
        let caveat = match unmet {
            0 => "",
            _ if unmet == dimensions.count() => " (premise not met)",
            _ => " (premise met only at the larger sizes)",
        };
        series.with_bound(claim.label() + caveat, |bits| Some(claim.at(bits)?.to_f64().value()))
    }
}

impl Serialize for PlotReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let point = |point: &Point| {
            let mut document = json!({
                "source": point.source,
                "bits": point.bits,
                "average_reads": point.average_reads.as_ref().ok(),
            });
            document[self.cost.name()] = point.written.clone();
            let why_not = point.average_reads.as_ref().err().filter(|_| point.cost.is_err());
            document["reason"] = why_not.map(reason).into();
            document
        };
        let series = self.series.iter().map(|(family, points)| {
            json!({"family": family.to_string(), "points": points.iter().map(point).collect::<Value>()})
        });
        json!({"cost": self.cost.name(), "series": series.collect::<Value>()}).serialize(serializer)
    }
}

impl Report for PlotReport {
    fn verdict(&self) -> Result<()> {
        let mut points = self.series.iter().flat_map(|(_, points)| points);
        let limit = points.find_map(|point| point.cost.as_ref().err()?.limit());
        complete_unless(limit).map_err(|error| {
            error.at(match limit {
                Some(Limit::Time(_)) => {
                    "the plot lacks some points, as each gets a share of the time"
                }
                _ => "the plot lacks some points",
            })
        })
    }
}
