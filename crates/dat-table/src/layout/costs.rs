//! The cells of a table of families.

use dat_measure::{Average, Measurement};
use dat_model::text::{counted, shortened};
use dat_model::{Fraction, Natural};
use serde_json::{Value, json};

use super::sheet::{Block, Entry, Room, Sheet, UNKNOWN};

/// A power of two reads better as one from here on.
const MAX_POWER_DIGITS: usize = 12;

const HEADINGS: [&str; 8] = [
    "counter",
    "bits",
    "length",
    "space efficiency",
    "average reads",
    "worst reads",
    "average writes",
    "worst writes",
];

const LEGEND: &str = "Whole numbers and fractions are exact. A decimal after ≈ is rounded, and a number with … is cut short; \
    CSV and JSON have every figure in full. \
    A figure with +- is sampled, and that is its 99.9% interval.";

/// `firsts` has the rows with which families begin, and `unmade` members reached a limit.
pub(super) fn sheet(
    rows: &[(String, Measurement)],
    firsts: &[usize],
    unmade: usize,
    room: Room,
) -> Sheet {
    let block = |(index, (source, figures)): (usize, &(String, Measurement))| {
        let line = [Entry::name(source)].into_iter().chain(cells(figures, room).map(Entry::plain));
        Block { is_ruled: firsts.contains(&index), title: None, lines: vec![line.collect()] }
    };
    let mut notes = vec![LEGEND.to_owned()];
    if rows.iter().any(|(_, figures)| figures.lasso.is_some()) {
        notes.push("With none, the start word never returns, so there is no cycle.".to_owned());
    }
    if unmade > 0 {
        notes.push(format!("Left out: {} that reached a limit.", counted(unmade, "counter")));
    }
    let headings = HEADINGS.map(Entry::plain).into();
    Sheet { headings, blocks: rows.iter().enumerate().map(block).collect(), notes }
}

/// The most digits of a number that readers get in full: enough for 64 bits, or on a page for 32.
fn max_digits(room: Room) -> usize {
    if room == Room::Page { 10 } else { 20 }
}

fn cells(figures: &Measurement, room: Room) -> impl Iterator<Item = String> {
    let absent = if figures.lasso.is_some() { "none" } else { UNKNOWN };
    let cells = [
        Some(figures.bits.to_string()),
        figures.length.as_ref().map(|length| whole(length, room)),
        figures.space_efficiency().as_ref().map(|share| exact(share, room)),
        figures.average_reads.as_ref().map(|mean| average(mean, room)),
        figures.worst_reads.map(|reads| reads.to_string()),
        figures.average_writes.as_ref().map(|mean| average(mean, room)),
        figures.worst_writes.map(|writes| writes.to_string()),
    ];
    cells.into_iter().map(move |cell| cell.unwrap_or_else(|| absent.to_owned()))
}

fn whole(number: &Natural, room: Room) -> String {
    let short = shortened(number, MAX_POWER_DIGITS);
    if short.contains('^') {
        short
    } else {
        shortened(number, max_digits(room).max(MAX_POWER_DIGITS))
    }
}

fn exact(number: &Fraction, room: Room) -> String {
    // A line may break before the decimal's sign, but not after it.
    let space = if room == Room::Page { '\u{a0}' } else { ' ' };
    let (value, denominator) = (number.to_f64().value(), number.denominator());
    let is_round = (Natural::from(10_000u16) % denominator).is_zero();
    let decimal = match () {
        () if denominator.is_one() => return number.to_string(),
        () if is_round => format!("={space}{value}"),
        () if value == 0.0 => "<10^-300".to_owned(),
        () if value < 1e-3 => format!("≈{space}{value:.2e}"),
        () => format!("≈{space}{value:.4}"),
    };
    let is_short = denominator.to_string().len() <= max_digits(room);
    if is_short { format!("{number} {decimal}") } else { decimal }
}

/// The margin is rounded up, so that the printed interval holds the true one.
fn average(average: &Average, room: Room) -> String {
    if let Some(mean) = average.exact() {
        return exact(mean, room);
    }
    let middle = (average.low().midpoint(average.high()) * 1e4).round() / 1e4;
    let margin = (average.high() - middle).max(middle - average.low());
    format!("{middle:.4} +-{:.4}", (margin * 1e4).ceil() / 1e4)
}

/// The fields of `measure`'s document, with each average spread over four. What is unknown is empty.
pub(super) fn records(rows: &[(String, Measurement)]) -> Vec<Vec<String>> {
    let mut columns = Vec::new();
    for key in
        json!(Measurement::default()).as_object().into_iter().flat_map(|fields| fields.keys())
    {
        if key.starts_with("average_") || key.starts_with("random_word_") {
            let parts = ["value", "exact", "low", "high"];
            columns.extend(parts.map(|part| format!("{key}/{part}")));
        } else {
            columns.push(key.clone());
        }
    }
    let record = |(source, figures): &(String, Measurement)| {
        let document = json!(figures);
        let field = |column: &String| match document.pointer(&format!("/{column}")) {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(text)) => text.clone(),
            Some(number) => number.to_string(),
        };
        [inert(source)].into_iter().chain(columns.iter().map(field)).collect()
    };
    let headings = columns.iter().map(|column| column.replace("/value", "").replace('/', "_"));
    let headings = ["source".to_owned()].into_iter().chain(headings).collect();
    [headings].into_iter().chain(rows.iter().map(record)).collect()
}

/// A spreadsheet would run a cell that begins as a formula does, unless an apostrophe leads.
fn inert(name: &str) -> String {
    let is_formula = name.len() > 1 && name.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{name}") } else { name.to_owned() }
}
