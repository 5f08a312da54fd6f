//! The JSON and exit codes of each release, which every later one keeps.
//!
//! `released.json` was printed by those releases, and must never be printed again. Fields and rows
//! may be added. A value may change only to correct a fault, and is then listed in `CORRECTED`.

use std::cell::LazyCell;

use serde_json::Value;

use crate::common::Folder;

/// A command, the start of a JSON pointer into its document, and why the value there was wrong.
const CORRECTED: &[(&str, &str, &str)] = &[
    ("list --json", "/16/summary", "cycle(n) is no FIFO pointer"),
    ("list --json", "/11/summary", "lucal has no parity check"),
    ("table --all --json", "/rows/2/sizes/3/average_reads/m", SAMPLED),
    ("table --all --json", "/rows/3/sizes/1/average_reads/m", SAMPLED),
    ("table --all --json", "/rows/4/sizes/0/average_reads/m", SAMPLED),
    ("table --all --json", "/rows/4/sizes/1/average_reads/m", SAMPLED),
];

const SAMPLED: &str = "sampling stopped on work spent, but its bound needs a fixed count";

/// The pointers at which `now` has lost or changed something of `released`.
fn differences(released: &Value, now: &Value, pointer: &str) -> Vec<String> {
    match (released, now) {
        (Value::Object(released), Value::Object(now)) => released
            .iter()
            .flat_map(|(key, value)| match now.get(key) {
                Some(now) => differences(value, now, &format!("{pointer}/{key}")),
                None => vec![format!("{pointer}/{key} is gone")],
            })
            .collect(),
        (Value::Array(released), Value::Array(now)) if may_grow(released, now) => released
            .iter()
            .enumerate()
            .flat_map(|(index, row)| {
                let now = match identity(row) {
                    None => now.get(index),
                    same => now.iter().find(|other| identity(other) == same),
                };
                differences(row, now.unwrap_or(&Value::Null), &format!("{pointer}/{index}"))
            })
            .collect(),
        _ if released == now => Vec::new(),
        _ => vec![format!("{pointer} was {released}, and is {now}")],
    }
}

/// Only a list of named rows can take new ones.
fn may_grow(released: &[Value], now: &[Value]) -> bool {
    released.len() == now.len() || released.first().and_then(identity).is_some()
}

fn identity(row: &Value) -> Option<&Value> {
    row.get("example").or_else(|| row.get("row"))
}

#[test]
fn every_command_keeps_its_json_and_exit_code() {
    let pinned: Value = serde_json::from_str(include_str!("../released.json")).unwrap();
    let folder = Folder::new();
    for (name, content) in pinned["files"].as_object().unwrap() {
        folder.write(name, content.as_str().unwrap());
    }
    // Each release pins this table, which takes longer than all the rest.
    let whole_table = LazyCell::new(|| folder.dat(&["table", "--all", "--json"]));
    let mut broken = Vec::new();
    for case in pinned["commands"].as_array().unwrap() {
        let arguments = case["arguments"].as_array().unwrap().iter();
        let arguments: Vec<&str> = arguments.map(|argument| argument.as_str().unwrap()).collect();
        if arguments[0] == "search" && !cfg!(feature = "sat") {
            continue;
        }
        let command = arguments.join(" ");
        let outcome =
            if command == "table --all --json" { &*whole_table } else { &folder.dat(&arguments) };
        let mut changes = differences(&case["exit"], &outcome.code.into(), "exit");
        if let Some(released) = case.get("document") {
            let now = serde_json::from_str(&outcome.stdout).unwrap_or(Value::Null);
            changes.extend(differences(released, &now, ""));
        }
        let is_corrected = |change: &String| {
            CORRECTED.iter().any(|&(of, place, _)| of == command && change.starts_with(place))
        };
        changes.retain(|change| !is_corrected(change));
        broken.extend(changes.iter().map(|change| format!("dat {command}: {change}")));
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn the_comparison_allows_additions_only() {
    use serde_json::json;
    let changed = |released, now| !differences(&released, &now, "").is_empty();
    assert!(!changed(json!({"a": 1}), json!({"b": 2, "a": 1})));
    assert!(!changed(json!([{"row": 2}]), json!([{"row": 1}, {"row": 2}])));
    assert!(changed(json!({"a": null}), json!({})));
    assert!(changed(json!({"a": 1}), json!({"a": "1"})));
    assert!(changed(json!([1, 2]), json!([1, 2, 3])));
    assert!(changed(json!([{"row": 2}]), json!([{"row": 1}])));
}
