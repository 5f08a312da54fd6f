//! A cost against dimension.

mod axis;
mod legend;
mod pen;

use dat_measure::Average;
use dat_model::{Error, Result};
use svg::Node;
use svg::node::element::{Group, Path, Title};

use crate::canvas::{self, HEADING, MARGIN, text};
use crate::style::{INK, WASH};
use crate::text::one_line;
use axis::Axis;
use legend::Legend;
use pen::Pen;

const LEFT: f64 = 84.0;
const RIGHT: f64 = LEFT + 640.0;
const TOP: f64 = HEADING + 8.0;
const BOTTOM: f64 = TOP + 440.0;

/// One family of counters in a plot.
#[derive(Debug, Clone)]
pub struct Series {
    label: String,
    points: Vec<(usize, Option<Average>)>,
    bound: Option<Bound>,
}

#[derive(Debug, Clone)]
struct Bound {
    label: String,
    curve: Vec<(f64, f64)>,
}

impl Bound {
    /// The curve of `cost` from the least of `dimensions` to the greatest, wherever it is defined.
    fn across(
        dimensions: impl Iterator<Item = usize> + Clone,
        label: String,
        cost: impl Fn(f64) -> Option<f64>,
    ) -> Option<Self> {
        const SEGMENTS: u8 = 128;
        let (first, last) = (dimensions.clone().min()? as f64, dimensions.max()? as f64);
        let curve: Vec<_> = (0..=SEGMENTS)
            .map(|index| {
                (first * (last / first).powf(f64::from(index) / f64::from(SEGMENTS))).min(last)
            })
            .filter_map(|bits| Some((bits, cost(bits)?)))
            .collect();
        (!curve.is_empty()).then_some(Self { label, curve })
    }
}

impl Series {
    /// Averages by dimension. A dimension with `None` is named in the legend as not measured.
    pub fn new(
        label: impl Into<String>,
        points: impl IntoIterator<Item = (usize, Option<Average>)>,
    ) -> Self {
        let mut points: Vec<_> = points.into_iter().collect();
        points.sort_by_key(|&(bits, _)| bits);
        Self { label: label.into(), points, bound: None }
    }

    /// Adds a dashed line for `reads` of the dimension, wherever that is defined between the first
    /// point and the last.
    #[must_use]
    pub fn with_bound(self, label: impl Into<String>, reads: impl Fn(f64) -> Option<f64>) -> Self {
        let bound = Bound::across(self.points.iter().map(|&(bits, _)| bits), label.into(), reads);
        Self { bound, ..self }
    }

    fn measured(&self) -> impl Iterator<Item = (f64, &Average)> {
        self.points.iter().filter_map(|(bits, average)| Some((*bits as f64, average.as_ref()?)))
    }

    /// Every place that must be inside the frame.
    fn extent(&self) -> impl Iterator<Item = (f64, f64)> {
        let ends = self
            .measured()
            .flat_map(|(bits, average)| [average.low(), average.high()].map(|end| (bits, end)));
        let values = self.measured().map(|(bits, average)| (bits, average.value()));
        values.chain(ends).chain(self.bound.iter().flat_map(|bound| bound.curve.iter().copied()))
    }
}

/// Plots average reads against dimension, as SVG. An axis that spans much is logarithmic.
///
/// Fails if a number is negative or not finite.
///
/// ```
/// use dat_model::Fraction;
/// use dat_render::Series;
///
/// let points = (1..=8).map(|bits| (bits, Some(Fraction::from(bits).into())));
/// let svg = dat_render::plot(&[Series::new("brgc(d)", points).with_bound("d", Some)])?;
/// assert!(svg.contains("brgc(d)"));
/// # Ok::<(), dat_model::Error>(())
/// ```
pub fn plot(all: &[Series]) -> Result<String> {
    chart(all, ["Average reads in a step", "bits read"], None)
}

/// A lower bound that belongs to no one series: its label, and its value at each dimension.
type Floor = (&'static str, fn(f64) -> f64);

/// As [`plot`] for any cost, under a `title`, and with the `unit` of the upright axis.
pub fn chart(all: &[Series], [title, unit]: [&str; 2], floor: Option<Floor>) -> Result<String> {
    for series in all {
        if let Some((bits, reads)) =
            series.extent().find(|(_, reads)| !(0.0..f64::INFINITY).contains(reads))
        {
            let problem = format!("cannot plot {reads} reads at d = {bits}");
            return Err(Error::invalid(problem).at(one_line(&series.label)));
        }
    }
    let floor = floor.and_then(|(label, least)| {
        let dimensions = all.iter().flat_map(|series| &series.points).map(|&(bits, _)| bits);
        Bound::across(dimensions, label.to_owned(), |bits| Some(least(bits)))
    });
    let curve = || floor.iter().flat_map(|floor| floor.curve.iter().copied());
    let extent = || all.iter().flat_map(Series::extent).chain(curve());
    let x = Axis::new(extent().map(|(bits, _)| bits), LEFT..RIGHT);
    let y = Axis::new(extent().map(|(_, cost)| cost), BOTTOM..TOP);
    let legend = Legend::new(all, floor.as_ref().map(|floor| floor.label.as_str()));
    let legend_left = RIGHT + 36.0;
    let mut page = canvas::page(
        legend_left + legend.width + MARGIN,
        (BOTTOM + 60.0).max(TOP + legend.height + MARGIN),
        title,
        "Marks are measured over the cycle; dashed lines are claimed bounds",
    );
    page.append(frame(&x, &y, unit));
    if floor.is_some() {
        page.append(Pen::NEUTRAL.bound(curve().map(|(bits, cost)| (x.place(bits), y.place(cost)))));
    }
    for (index, series) in all.iter().enumerate() {
        page.append(marks(series, Pen::of_series(index), &x, &y));
    }
    let place = format!("translate({legend_left} {})", TOP + 6.0);
    page.append(legend.group.set("transform", place));
    Ok(page.to_string() + "\n")
}

fn frame(x: &Axis, y: &Axis, unit: &str) -> Group {
    let mut frame = Group::new();
    let mut grid = String::new();
    for &tick in &x.ticks {
        grid += &format!("M{:.1} {TOP}V{BOTTOM}", x.place(tick));
        frame.append(
            text(tick.to_string(), x.place(tick), BOTTOM + 20.0).set("text-anchor", "middle"),
        );
    }
    for &tick in &y.ticks {
        grid += &format!("M{LEFT} {:.1}H{RIGHT}", y.place(tick));
        frame.append(
            text(y.label(tick), LEFT - 12.0, y.place(tick) + 4.0).set("text-anchor", "end"),
        );
    }
    let name = |name: &str, axis: &Axis, across: f64, down: f64| {
        let scale = if axis.is_logarithmic { " (logarithmic)" } else { "" };
        text(format!("{name}{scale}"), across, down)
            .set("text-anchor", "middle")
            .set("font-size", 14)
            .set("fill", INK)
    };
    frame
        .add(Path::new().set("d", grid).set("stroke", WASH).set("stroke-width", 1.5))
        .add(name("dimension d", x, LEFT.midpoint(RIGHT), BOTTOM + 44.0))
        .add(name(unit, y, -TOP.midpoint(BOTTOM), MARGIN + 11.0).set("transform", "rotate(-90)"))
}

fn marks(series: &Series, pen: Pen, x: &Axis, y: &Axis) -> Group {
    let pixel = |(bits, reads): (f64, f64)| (x.place(bits), y.place(reads));
    let mut group = Group::new().set("class", "series");
    if let Some(bound) = &series.bound {
        group.append(pen.bound(bound.curve.iter().copied().map(pixel)));
    }
    // The line breaks where a point is missing.
    for stretch in
        series.points.split(|(_, average)| average.is_none()).filter(|stretch| stretch.len() > 1)
    {
        let places = stretch
            .iter()
            .filter_map(|(bits, average)| Some((*bits as f64, average.as_ref()?.value())));
        group.append(pen.line(places.map(pixel)).set("stroke-opacity", 0.45));
    }
    for (bits, average) in series.measured() {
        let at = pixel((bits, average.value()));
        let mark = match average.exact() {
            Some(_) => pen.exact(at),
            None => pen.sampled(at, [y.place(average.low()), y.place(average.high())]),
        };
        group.append(
            mark.add(Title::new(format!("{} at d = {bits}: {average}", one_line(&series.label)))),
        );
    }
    group
}
