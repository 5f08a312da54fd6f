//! The commands. A report crosses as its JSON, which the package turns into its own types.

use std::ffi::OsString;
use std::path::PathBuf;

use dat_counters::{
    FamilyTableOptions, Form, Input, Objective, PlotOptions, Report, RunOptions, SearchOptions,
    SearchReport, Stepper, TableOptions,
};
use dat_render::Picture;
use pyo3::prelude::*;

use crate::code::{Code, paths};
use crate::errors::{OrRaise, with_keywords};
use crate::numbers::{Number, word};
use crate::options::{Keywords, choose, format_named};
use crate::task::{Limits, detached, seconds};

/// A report's JSON, and the exception of its verdict.
type Document = (String, Option<PyErr>);
/// A picture's file, and its notes.
type Drawing = (Vec<u8>, Vec<String>);

fn document(report: &impl Report, limits: &Limits) -> Document {
    (report.to_value().to_string(), report.verdict().err().map(|error| limits.exception(&error)))
}

fn respelled(notes: &[String]) -> Vec<String> {
    notes.iter().map(|note| with_keywords(note)).collect()
}

#[pyfunction]
pub(crate) fn tree(py: Python<'_>, code: &Code, limits: &Limits) -> PyResult<Code> {
    let tree = code.run(py, limits, |code, limits| code.tree(limits))?;
    let tree = dat_counters::Code::from(tree).made_from(&code.0);
    Ok(Code(code.0.label().into_iter().fold(tree, dat_counters::Code::with_label)))
}

#[pyfunction]
pub(crate) fn same_tree(
    py: Python<'_>,
    code: &Code,
    other: &Code,
    limits: &Limits,
) -> PyResult<bool> {
    let other = other.0.clone();
    code.run(py, limits, move |code, limits| Ok(code.tree(limits)? == other.tree(limits)?))
}

#[pyfunction]
pub(crate) fn to_json(py: Python<'_>, code: &Code, limits: &Limits) -> PyResult<String> {
    code.run(py, limits, |code, limits| Ok(code.tree(limits)?.to_json()))
}

#[pyfunction]
pub(crate) fn save(py: Python<'_>, code: &Code, path: PathBuf, limits: &Limits) -> PyResult<()> {
    code.run(py, limits, |code, limits| code.save(path, limits))
}

/// Writes a picture, unless that would replace one of the files that it was made from.
#[pyfunction]
pub(crate) fn write(
    py: Python<'_>,
    path: PathBuf,
    content: &[u8],
    inputs: Vec<PathBuf>,
) -> PyResult<()> {
    for input in inputs {
        Input::new(input, false).expect_to_survive(&path, false).or_raise()?;
    }
    detached(py, || dat_counters::write_file(&path, |out| Ok(out.write_all(content)?)))?.or_raise()
}

#[pyfunction]
pub(crate) fn next_word(
    code: &Code,
    given: &Bound<'_, PyAny>,
    limits: &Limits,
) -> PyResult<Number> {
    let (py, from) = (given.py(), word(given, code.0.bits())?);
    code.run(py, limits, move |code, limits| {
        let counter = code.counter(limits)?;
        let step = Stepper::from_word(&counter, from)?.next().expect("steps never end");
        Ok(Number::from(&step.next))
    })
}

/// The steps taken, and the word after them.
#[pyfunction]
pub(crate) fn last(
    code: &Code,
    steps: Option<Number>,
    start: &Bound<'_, PyAny>,
    limits: &Limits,
) -> PyResult<(Number, Number)> {
    let mut options = RunOptions::default();
    (options.steps, options.from) = (steps.map(|steps| steps.0), code.optional_word(start)?);
    let run = code.run(start.py(), limits, move |code, limits| code.last(&options, limits))?;
    Ok((Number(run.steps), Number::from(&run.last)))
}

#[pyfunction]
pub(crate) fn rank(code: &Code, of: &Bound<'_, PyAny>, limits: &Limits) -> PyResult<Number> {
    let word = word(of, code.0.bits())?;
    code.run(of.py(), limits, move |code, limits| Ok(Number(code.rank(&word, limits)?.rank)))
}

#[pyfunction]
pub(crate) fn unrank(
    py: Python<'_>,
    code: &Code,
    step: Number,
    limits: &Limits,
) -> PyResult<Number> {
    code.run(py, limits, move |code, limits| Ok(Number::from(&code.unrank(step.0, limits)?.word)))
}

#[pyfunction]
pub(crate) fn measure(
    py: Python<'_>,
    code: &Code,
    options: Keywords<'_>,
    limits: &Limits,
) -> PyResult<Document> {
    let options = options.measure()?;
    Ok(document(&code.run(py, limits, move |code, limits| code.measure(&options, limits))?, limits))
}

#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    code: &Code,
    options: Keywords<'_>,
    limits: &Limits,
) -> PyResult<Document> {
    let options = options.check()?;
    Ok(document(&code.run(py, limits, move |code, limits| code.check(&options, limits))?, limits))
}

#[pyfunction]
pub(crate) fn verify(py: Python<'_>, code: &Code, limits: &Limits) -> PyResult<String> {
    code.run(py, limits, |code, limits| Ok(code.verify(limits)?.to_value().to_string()))
}

#[pyfunction]
pub(crate) fn optimize(
    py: Python<'_>,
    code: &Code,
    minimize: &str,
    limits: &Limits,
) -> PyResult<(Code, String)> {
    let goal = choose(
        "minimize",
        minimize,
        [("average", Objective::Average), ("height", Objective::Height)],
    )?;
    let report = code.run(py, limits, move |code, limits| code.optimize(goal, limits))?;
    let document = report.to_value_saved_as("").to_string();
    Ok((Code(dat_counters::Code::from(report.tree).made_from(&code.0)), document))
}

#[pyfunction]
pub(crate) fn emit(
    py: Python<'_>,
    code: &Code,
    options: Keywords<'_>,
    limits: &Limits,
) -> PyResult<(String, Vec<String>)> {
    let options = options.emit()?;
    let report = code.run(py, limits, move |code, limits| code.emit(&options, limits))?;
    Ok((report.code, respelled(&report.notes)))
}

#[pyfunction]
pub(crate) fn draw(
    py: Python<'_>,
    code: &Code,
    options: Keywords<'_>,
    limits: &Limits,
) -> PyResult<Drawing> {
    let options = options.draw(code.0.bits())?;
    let report = code.run(py, limits, move |code, limits| code.draw(&options, limits))?;
    Ok((report.bytes, respelled(&report.notes)))
}

#[pyfunction]
pub(crate) fn explore(py: Python<'_>, code: &Code, limits: &Limits) -> PyResult<String> {
    code.run(py, limits, |code, limits| Ok(code.explore(limits)?.html))
}

/// The picture in another format.
#[pyfunction]
pub(crate) fn convert(py: Python<'_>, svg: String, to: &str, limits: &Limits) -> PyResult<Drawing> {
    let format = format_named(to)?;
    let picture = limits.run(py, move |limits| Ok(Picture::from_svg(svg, format, limits)?))?;
    Ok((picture.bytes, respelled(&picture.notes)))
}

/// The plot as SVG, the JSON of its points, and the files that were read.
#[pyfunction]
pub(crate) fn plot(
    py: Python<'_>,
    given: Keywords<'_>,
    limits: &Limits,
) -> PyResult<(Drawing, String, Vec<PathBuf>)> {
    let mut options =
        PlotOptions::default().with_bounds(given.switch("bounds")?).with_seed(given.seed()?);
    options.families =
        Some(given.families(limits)?).filter(|all| !all.is_empty()).unwrap_or(options.families);
    options.sizes = given.sizes()?.unwrap_or(options.sizes);
    options.point_time = given.take("point_time")?.map_or(Ok(options.point_time), seconds)?;
    let cost: String = given.take("cost")?.unwrap_or_default();
    let options = options.with_cost(cost.parse().or_raise()?);
    let options = options.with_list(given.list()?);
    limits.run_command(py, move |limits| {
        let report = dat_counters::plot(&options, limits)?;
        let drawing = (report.svg()?.into_bytes(), respelled(&report.notes));
        Ok((drawing, report.to_value().to_string(), paths(&report.inputs)))
    })
}

/// The JSON, then the text, Markdown, LaTeX and CSV, then the notes.
#[pyfunction]
pub(crate) fn table(
    py: Python<'_>,
    given: Keywords<'_>,
    limits: &Limits,
) -> PyResult<(Document, [String; 4], Vec<String>)> {
    let (all, families) = (given.switch("all")?, given.families(limits)?);
    let mut options =
        FamilyTableOptions::default().with_families(families).with_seed(given.seed()?);
    options.sizes = given.sizes()?.unwrap_or(options.sizes);
    let options = options.with_list(given.list()?);
    let forms = [Form::Text, Form::Markdown, Form::Latex, Form::Csv];
    if options.families.is_empty() {
        let options = TableOptions::default().with_all(all);
        let table = limits.run_command(py, move |limits| dat_counters::table(&options, limits))?;
        return Ok((document(&table, limits), forms.map(|form| table.to_form(form)), Vec::new()));
    }
    let table =
        limits.run_command(py, move |limits| dat_counters::family_table(&options, limits))?;
    Ok((document(&table, limits), forms.map(|form| table.to_form(form)), respelled(&table.notes)))
}

/// The tree, if there is one, and the report. With an `answer`, that is read in place of a search.
#[pyfunction]
pub(crate) fn search(
    py: Python<'_>,
    given: Keywords<'_>,
    limits: &Limits,
) -> PyResult<(Option<Code>, Document)> {
    let (question, answer) = (given.question(limits)?, given.take::<Vec<u8>>("answer")?);
    let mut options = SearchOptions::default().with_seed(given.seed()?);
    options.threads = given.take("threads")?;
    let report: SearchReport = limits.run(py, move |limits| match answer {
        Some(answer) => dat_counters::read_answer_for(&question, answer.as_slice()),
        None => dat_counters::search_for(&question, &options, limits),
    })?;
    Ok((report.found().map(|found| Code(found.tree.clone().into())), document(&report, limits)))
}

#[pyfunction]
pub(crate) fn formula(py: Python<'_>, given: Keywords<'_>, limits: &Limits) -> PyResult<Vec<u8>> {
    let question = given.question(limits)?;
    limits.run(py, move |_| {
        let mut dimacs = Vec::new();
        dat_counters::formula_for(&question)?.write_dimacs(&mut dimacs)?;
        Ok(dimacs)
    })
}

#[pyfunction]
pub(crate) fn catalogue() -> String {
    dat_counters::list().to_value().to_string()
}

#[pyfunction]
pub(crate) fn main(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    detached(py, || dat_cli::run(arguments))
}

/// Names the command that runs Yosys if there is none on the PATH.
#[pyfunction]
pub(crate) fn set_fallback_yosys(command: Vec<OsString>) {
    dat_hdl::set_fallback_yosys(command);
}

#[pyfunction]
pub(crate) fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}
