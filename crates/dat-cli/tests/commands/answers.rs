//! Runs the cases of an `answers.json`, beside the files that they name.
//!
//! | Field | Meaning |
//! |---|---|
//! | `command` | the arguments of `dat`, with blanks between them |
//! | `exit` | the exit code, or a list of those allowed |
//! | `json` | fields that the same command gives with `--json` |
//! | `says` | text that its output or its message contains |
//! | `prints` | the words on standard output |

use std::path::Path;

use serde_json::Value;

use crate::common::Folder;

/// Runs the cases in the first of these folders of `tests`, with the files of them all. Fails with
/// every case that is wrong.
pub(crate) fn run(folders: &[&str]) {
    let (folder, tests) = (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests"));
    for file in folders.iter().flat_map(|name| tests.join(name).read_dir().unwrap()) {
        let file = file.unwrap();
        folder.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    let cases = std::fs::read(tests.join(folders[0]).join("answers.json")).unwrap();
    let cases: Vec<Value> = serde_json::from_slice(&cases).unwrap();
    assert!(!cases.is_empty());
    let wrong: Vec<String> = cases.iter().filter_map(|case| fault(&folder, case)).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

fn fault(folder: &Folder, case: &Value) -> Option<String> {
    let mut arguments: Vec<&str> = case["command"].as_str().unwrap().split(' ').collect();
    arguments.extend(case.get("json").map(|_| "--json"));
    let outcome = folder.dat(&arguments);
    let (exit, code) = (&case["exit"], Value::from(outcome.code));
    let document = serde_json::from_str(&outcome.stdout).unwrap_or(Value::Null);
    let said = format!("{}{}", outcome.stdout, outcome.stderr);
    let printed = outcome.stdout.split_whitespace();
    let is_right = exit.as_array().map_or(*exit == code, |allowed| allowed.contains(&code))
        && case.get("json").is_none_or(|fields| has(&document, fields))
        && case["says"].as_str().is_none_or(|text| said.contains(text))
        && case["prints"].as_str().is_none_or(|words| printed.eq(words.split(' ')));
    (!is_right).then(|| format!("expected {case}\nbut got exit {code} and\n{said}"))
}

/// Whether `found` is `expected`, but for further fields.
fn has(found: &Value, expected: &Value) -> bool {
    let Some(fields) = expected.as_object() else { return found == expected };
    fields.iter().all(|(name, field)| found.get(name).is_some_and(|found| has(found, field)))
}
