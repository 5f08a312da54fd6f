//! The thesis's table for programs: JSON and CSV.

use dat_model::Fraction;
use serde_json::{Map, Value, json};

use super::claims::numbers;
use crate::{Cell, Figure, Instance, Row};

fn key(figure: Figure) -> String {
    figure.name().replace(' ', "_")
}

fn float(fraction: &Option<Fraction>) -> Option<f64> {
    fraction.as_ref().map(|fraction| fraction.to_f64().value())
}

/// The document of `dat table --json`.
pub fn json(rows: &[Row]) -> Value {
    let row = |row: &Row| {
        let formulas = Figure::ALL
            .iter()
            .zip(&row.formulas)
            .map(|(&figure, &formula)| (key(figure), formula.into()));
        json!({
            "row": row.number,
            "title": row.title,
            "claims": formulas.collect::<Map<_, _>>(),
            "note": row.note,
            "sizes": row.instances.iter().map(instance).collect::<Value>(),
            "beats": row.beats,
            "beats_in_worst_case": row.beats_in_worst_case,
        })
    };
    json!({"rows": rows.iter().map(row).collect::<Value>()})
}

fn instance(instance: &Instance) -> Value {
    let mut document =
        json!({"expression": instance.expression, "verdict": instance.verdict().name()});
    for Cell { figure, claimed, measured, margin, verdict, .. } in &instance.cells {
        document[key(*figure)] = json!({"claimed": float(claimed), "measured": float(measured), "margin": margin, "verdict": verdict.name()});
    }
    document["worst_backward_reads"] = instance.worst_backward_reads.into();
    document
}

/// The headings, then a record for each size.
pub(super) fn records(rows: &[Row]) -> Vec<Vec<String>> {
    let per_figure = Figure::ALL.iter().flat_map(|&figure| {
        ["formula", "claimed", "measured", "margin", "verdict"]
            .map(|part| format!("{}_{part}", key(figure)))
    });
    let leading =
        ["row", "title", "expression", "verdict", "beats", "beats_in_worst_case"].map(String::from);
    let headings = leading.into_iter().chain(per_figure).chain(["worst_backward_reads".into()]);
    let mut records = vec![headings.collect()];
    for row in rows {
        for size in &row.instances {
            let mut record = vec![row.number.to_string(), row.title.into()];
            record.extend([size.expression.clone(), size.verdict().name().into()]);
            record.extend([numbers(&row.beats), numbers(&row.beats_in_worst_case)]);
            for (cell, &formula) in size.cells.iter().zip(&row.formulas) {
                record.push(formula.into());
                record.extend(
                    [float(&cell.claimed), float(&cell.measured), cell.margin].map(or_empty),
                );
                record.push(cell.verdict.name().into());
            }
            record.push(or_empty(size.worst_backward_reads));
            records.push(record);
        }
    }
    records
}

fn or_empty(number: Option<impl ToString>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}
