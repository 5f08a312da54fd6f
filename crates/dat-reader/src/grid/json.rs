//! The arrays in JSON and JSON Lines, as rows.

use std::fmt;

use dat_model::Meter;
use rustc_hash::FxHashMap;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::format::{Format, Scanner};
use super::row::Row;
use super::{keys, loose};
use crate::cells::cells;
use crate::fault::{Fault, Result, invalid};
use crate::literal::Kind;
use crate::source::{Source, quoted, some_of};

/// Each level is parsed once more, so both a path and the search for lists end here.
const MAX_DEPTH: usize = 16;

/// The value at `path`, or else the only list. `None` if not JSON.
pub(super) fn select(source: Source<'_>) -> Result<Option<Scanner<'_>>> {
    let (text, path) = (source.text.trim(), source.options.select.as_deref());
    if !has_members(text) {
        return Ok(None);
    }
    let values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let Ok(values) = values.map(|value| value.map(RawValue::get)).collect::<Result<Vec<_>, _>>()
    else {
        return Ok(None);
    };
    source.limits.check_time()?;
    if values.len() > 1 && path.is_none() && values.iter().all(|value| has_members(value)) {
        let origin = Some("the JSON lines".to_owned());
        return Ok(Some(Scanner { origin, ..items(values, Vec::new()) }));
    }
    let [root] = values[..] else { return Ok(None) };
    let path = path.unwrap_or_default();
    let (path, value) = only_list(source, path, follow(source, root, path)?)?;
    let origin = match &*path {
        "" => "the JSON".to_owned(),
        path => format!("the JSON at {}", quoted(path)),
    };
    let scanner = match value.as_bytes()[0] {
        b'[' => items(Members::of(value).values, Vec::new()),
        b'{' => pairs(Members::of(value), source.options.is_keyed()),
        // A string holds the whole list.
        _ => loose::array(unstring(value), false),
    };
    Ok(Some(Scanner { origin: Some(origin), ..scanner }))
}

fn follow<'a>(source: Source<'a>, root: &'a str, path: &str) -> Result<&'a str> {
    let (mut value, mut rest) = (root, path.trim_start_matches('.'));
    for _ in 0..MAX_DEPTH {
        if rest.is_empty() {
            return Ok(value);
        }
        source.limits.check_time()?;
        let Members { keys, values } = Members::of(value);
        let (step, after) = rest.split_once('.').unwrap_or((rest, ""));
        let position = |name: &str| keys.iter().position(|&key| key == name);
        if let Some(twin) = keys.iter().filter(|&&key| key == step).nth(1) {
            return Err(source.error(twin, format!("the JSON has the key {} twice", quoted(twin))));
        }
        // A key may have dots of its own.
        if let Some(at) = position(rest) {
            return Ok(values[at]);
        }
        let at = if keys.is_empty() { step.parse().ok() } else { position(step) };
        let Some(&inner) = at.and_then(|at| values.get(at)) else {
            let choices = match (keys.len(), values.len()) {
                (0, 0) => "nothing".to_owned(),
                (0, items) => {
                    format!("the items 0 to {}; `column=…` takes one key from each", items - 1)
                }
                _ => some_of(keys.into_iter().map(quoted)),
            };
            let problem = invalid(format!("`select=…` finds no {} in the JSON", quoted(step)));
            return Err(problem.offer("select", format!("that level has {choices}")));
        };
        (value, rest) = (inner, after);
    }
    Err(invalid(format!("`select=…` takes fewer than {MAX_DEPTH} steps")))
}

/// The one list inside an object. Any other value, and an object without lists, is itself the list.
fn only_list<'a>(source: Source<'a>, path: &'a str, value: &'a str) -> Result<(String, &'a str)> {
    let steps = if path.is_empty() { Vec::new() } else { vec![path] };
    let mut found = Lists { path: steps, shown: Vec::new(), count: 0, meter: source.meter() };
    if value.starts_with('{') && !is_indexed(&Members::of(value).keys) {
        found.search(value)?;
    }
    match found.count {
        0 => Ok((path.to_owned(), value)),
        1 => Ok(found.shown.remove(0)),
        count => Err(invalid(format!("the JSON holds {count} lists"))
            .choose("select", some_of((0..count).map(|at| quoted(&found.shown[at].0))))),
    }
}

/// Whether the keys are "0", "1", "2" and so on, in any order, which makes an object an array.
fn is_indexed(keys: &[&str]) -> bool {
    let numbers: Option<Vec<usize>> = keys.iter().map(|key| key.parse().ok()).collect();
    numbers.is_some_and(|mut numbers| {
        numbers.sort_unstable();
        numbers.len() > 1 && numbers.into_iter().eq(0..keys.len())
    })
}

struct Lists<'a> {
    path: Vec<&'a str>,
    /// The first few, with their paths.
    shown: Vec<(String, &'a str)>,
    count: usize,
    meter: Meter<'a>,
}

impl<'a> Lists<'a> {
    fn search(&mut self, value: &'a str) -> Result<()> {
        self.meter.spend(value.len() as u64)?;
        let Members { keys, values } =
            if value.starts_with('{') { Members::of(value) } else { Members::default() };
        let is_array =
            value.starts_with('[') && cells(value).any(|cell| Kind::of(cell).is_numeric());
        let is_spelled_out = value.starts_with('"') && Kind::of(unstring(value)) == Kind::List;
        if is_array || is_spelled_out || is_indexed(&keys) {
            self.count += 1;
            if self.count <= 16 {
                self.shown.push((self.path.join("."), value));
            }
        } else if self.path.len() < MAX_DEPTH {
            for (key, inner) in keys.into_iter().zip(values) {
                self.path.push(key);
                self.search(inner)?;
                self.path.pop();
            }
        }
        Ok(())
    }
}

/// The members of an object have no order. If their keys are an index, it gives them one.
fn pairs<'a>(Members { keys, values }: Members<'a>, is_keyed: bool) -> Scanner<'a> {
    let is_index = keys.iter().all(|key| *key == "0" || !key.starts_with('0'))
        && !is_keyed
        && !keys::are_steps(values.iter().map(|value| unstring(value)));
    let numbers = keys::values(keys.iter().map(|key| unstring(key))).filter(|_| is_index);
    let Some(order) = numbers.and_then(|numbers| keys::order(&numbers)) else {
        return items(values, keys);
    };
    let (keys, values) = order.iter().map(|&at| (keys[at], values[at])).unzip();
    let notes = vec!["put the members in the order of their keys".to_owned()];
    Scanner { notes, ..items(values, keys) }
}

/// A row for each item: of one value, of an array's items or of an object's values. The keys of
/// the first item name the columns. If it has none, each row begins with its label, if it has one.
fn items<'a>(items: Vec<&'a str>, labels: Vec<&'a str>) -> Scanner<'a> {
    let names = items.first().map(|first| Members::of(first).keys).unwrap_or_default();
    let columns = names.clone();
    let scan = move |row: &mut Row<'_, 'a>| {
        for (at, &item) in items.iter().enumerate() {
            row.cells.extend(labels.get(at).filter(|_| columns.is_empty()));
            push_item(item, &columns, row)?;
            // An item that is empty is a missing word, not a blank line.
            let is_filled = |cell: &&str| cell.contains(|c: char| c.is_alphanumeric() || c == '.');
            if !row.cells.iter().any(is_filled) {
                row.cells.clear();
                row.push(item)?;
            }
            if !row.finish()? {
                break;
            }
        }
        Ok(())
    };
    Scanner { names, ..Scanner::new(Format::JSON, scan) }
}

#[inline]
fn push_item<'a>(item: &'a str, columns: &[&str], row: &mut Row<'_, 'a>) -> Result<()> {
    if !has_members(item) {
        return row.push(unstring(item));
    }
    let Members { keys, values } = Members::of(item);
    if keys == columns || columns.is_empty() {
        return values.into_iter().try_for_each(|value| row.push(unstring(value)));
    }
    let by_key: FxHashMap<&str, &str> = keys.into_iter().zip(values).collect();
    // Cells past the last key that this item has are left off, which keeps the scan linear.
    for key in columns.iter().take(2 * by_key.len() + 64) {
        row.push(by_key.get(key).map_or(&item[..0], |value| unstring(value)))?;
    }
    Ok(())
}

/// Whether `value` is an array or an object.
fn has_members(value: &str) -> bool {
    value.starts_with(['[', '{'])
}

fn unstring(value: &str) -> &str {
    value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value)
}

/// The direct children of an array or object, in order and as slices of the file.
#[derive(Default)]
struct Members<'a> {
    keys: Vec<&'a str>,
    values: Vec<&'a str>,
}

impl<'a> Members<'a> {
    /// `value` is valid JSON. A scalar has no members.
    fn of(value: &'a str) -> Self {
        serde_json::Deserializer::from_str(value)
            .deserialize_any(Self::default())
            .unwrap_or_default()
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element::<&RawValue>()? {
            self.values.push(item.get());
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = members.next_entry::<&RawValue, &RawValue>()? {
            self.keys.push(unstring(key.get()));
            self.values.push(value.get());
        }
        Ok(self)
    }
}
