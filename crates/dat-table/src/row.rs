//! A row of the table: what is claimed, and what is measured.

use dat_measure::{Measurement, Options, measure};
use dat_model::{Fraction, Limits, Natural, Result};

use crate::{Cell, Figure, Verdict, backward};

/// One construction, at a few sizes.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Row {
    /// The number in Table 1, or after it.
    pub number: usize,
    /// The construction.
    pub title: &'static str,
    /// The claims as formulas, in the order of [`Figure::ALL`].
    pub formulas: Vec<&'static str>,
    /// The theorem's premise, or what else a reader must know.
    pub note: Option<&'static str>,
    /// The sizes.
    pub instances: Vec<Instance>,
    /// The rows of the thesis than which this counter is never worse and always better somewhere,
    /// at each of their sizes and with as many bits.
    pub beats: Vec<usize>,
    /// The further rows for which that holds if average reads are left aside.
    pub beats_in_worst_case: Vec<usize>,
}

/// One construction at one size.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Instance {
    /// The expression that was measured.
    pub expression: String,
    /// All of its figures.
    pub measurement: Measurement,
    /// Those that the table has, in the order of [`Figure::ALL`].
    pub cells: Vec<Cell>,
    /// The most reads of the construction's own step to the previous word, unless the limits left it
    /// unknown. No claim covers it.
    pub worst_backward_reads: Option<usize>,
}

impl Instance {
    /// The weightiest verdict of the cells.
    pub fn verdict(&self) -> Verdict {
        self.cells.iter().map(|cell| cell.verdict).fold(Verdict::Holds, Verdict::max)
    }
}

/// A row before it is measured.
pub(crate) struct Claims {
    /// It has no instances yet.
    row: Row,
    sizes: Vec<Size>,
}

/// The formulas at one size. An asymptotic one has no value.
pub(crate) struct Size {
    expression: String,
    claims: [Option<Fraction>; 5],
    premise_is_met: bool,
}

impl Size {
    pub(crate) fn new(expression: String, claims: [Option<Fraction>; 5]) -> Self {
        Self { expression, claims, premise_is_met: true }
    }

    pub(crate) fn provided(self, premise_is_met: bool) -> Self {
        Self { premise_is_met, ..self }
    }
}

pub(crate) fn whole(number: usize) -> Option<Fraction> {
    Some(number.into())
}

pub(crate) fn real(number: f64) -> Option<Fraction> {
    number.try_into().ok()
}

/// The logarithm to base 2, taken `times` times. It stays at 0 once it gets there.
pub(crate) fn log(times: usize, number: f64) -> f64 {
    (0..times).fold(number, |value, _| value.max(1.0).log2())
}

/// `number` − 2^−`exponent`, exactly.
pub(crate) fn just_below(number: usize, exponent: usize) -> Option<Fraction> {
    Some(Fraction::from(number) - Fraction::from_parts(1.into(), Natural::ONE << exponent))
}

impl Claims {
    pub(crate) fn new(number: usize, title: &'static str, formulas: [&'static str; 5]) -> Self {
        let (formulas, note) = (formulas.into(), None);
        let (instances, beats, beats_in_worst_case) = Default::default();
        let row = Row { number, title, formulas, note, instances, beats, beats_in_worst_case };
        Self { row, sizes: Vec::new() }
    }

    /// The sizes at which the row is measured, each made from its parameters.
    pub(crate) fn at<P>(
        self,
        parameters: impl IntoIterator<Item = P>,
        size: impl Fn(P) -> Size,
    ) -> Self {
        Self { sizes: parameters.into_iter().map(size).collect(), ..self }
    }

    pub(crate) fn noting(mut self, note: &'static str) -> Self {
        self.row.note = Some(note);
        self
    }

    pub(crate) fn measure(self, limits: &Limits) -> Result<Row> {
        let instance = |size: Size| {
            let measurement = measure_expression(&size.expression, limits)?;
            let judge =
                |(&figure, claim)| Cell::judge(figure, claim, size.premise_is_met, &measurement);
            let cells = Figure::ALL.iter().zip(size.claims).map(judge).collect();
            let worst_backward_reads = backward::worst_reads(&size.expression, limits)?;
            Ok(Instance { expression: size.expression, measurement, cells, worst_backward_reads })
        };
        let instances = self.sizes.into_iter().map(instance).collect::<Result<_>>()?;
        Ok(Row { instances, ..self.row })
    }
}

pub(crate) fn measure_expression(expression: &str, limits: &Limits) -> Result<Measurement> {
    // Making a counter of the table is quick, and a row should show what the limits left unknown.
    measure(&dat_source::parse(expression, &Limits::default())?, &Options::default(), limits)
}
