//! The arrays in JSON and JSON Lines, as rows.

use std::fmt;

use dat_model::{Limits, Meter};
use rustc_hash::FxHashMap;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::format::{Format, Scanner};
use super::keys;
use super::loose::Loose;
use super::row::Row;
use crate::ListOptions;
use crate::cells::cells;
use crate::fault::{Fault, Result, invalid};
use crate::literal::Kind;
use crate::source::{Source, quoted, some_of};

/// Each level is parsed once more, so both a path and the search for lists end here.
const MAX_DEPTH: usize = 16;

type Selected<'a> = Box<dyn Scanner<'a> + 'a>;

/// The value at `path`, or else the only list, with words for where it is. `None` if not JSON.
pub(super) fn select<'a>(
    source: Source<'a>,
    options: &ListOptions,
    limits: &Limits,
) -> Result<Option<(Selected<'a>, String)>> {
    let (text, path) = (source.text.trim(), options.select.as_deref());
    if !has_members(text) {
        return Ok(None);
    }
    let values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let Ok(values) = values.map(|value| value.map(RawValue::get)).collect::<Result<Vec<_>, _>>()
    else {
        return Ok(None);
    };
    limits.check_time()?;
    if values.len() > 1 && path.is_none() && values.iter().all(|value| has_members(value)) {
        return Ok(Some((Box::new(Items::new(values)), "the JSON lines".to_owned())));
    }
    let [root] = values[..] else { return Ok(None) };
    let (path, value) = match path {
        Some(path) => (path.to_owned(), follow(source, root, path, limits)?),
        None => (String::new(), root),
    };
    let (path, value) = only_list(path, value, limits)?;
    let origin = match &*path {
        "" => "the JSON".to_owned(),
        path => format!("the JSON at {}", quoted(path)),
    };
    let selected: Selected<'a> = match value.as_bytes()[0] {
        b'[' => Box::new(Items::new(Members::of(value).values)),
        b'{' => Box::new(Items::of_pairs(Members::of(value), options)),
        // A string holds the whole list.
        _ => Box::new(Loose::array(unstring(value), false)),
    };
    Ok(Some((selected, origin)))
}

fn follow<'a>(source: Source<'a>, root: &'a str, path: &str, limits: &Limits) -> Result<&'a str> {
    let (mut value, mut rest) = (root, path.trim_start_matches('.'));
    for _ in 0..MAX_DEPTH {
        if rest.is_empty() {
            return Ok(value);
        }
        limits.check_time()?;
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
fn only_list<'a>(path: String, value: &'a str, limits: &Limits) -> Result<(String, &'a str)> {
    let mut found =
        Lists { path: vec![&path], shown: Vec::new(), count: 0, meter: Meter::new(limits) };
    found.path.retain(|step| !step.is_empty());
    if value.starts_with('{') && !is_indexed(&Members::of(value).keys) {
        found.search(value)?;
    }
    match found.count {
        0 => Ok((path, value)),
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

struct Lists<'p, 'a> {
    path: Vec<&'p str>,
    /// The first few, with their paths.
    shown: Vec<(String, &'a str)>,
    count: usize,
    meter: Meter<'p>,
}

impl<'p, 'a: 'p> Lists<'p, 'a> {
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

/// The items of an array. Each is a row: of one value, of an array's items or of an object's values.
struct Items<'a> {
    items: Vec<&'a str>,
    /// The keys of the first item, if it is an object.
    keys: Vec<&'a str>,
    /// A first cell for each item, if they are the members of an object.
    labels: Vec<&'a str>,
    is_sorted: bool,
}

impl<'a> Items<'a> {
    fn new(items: Vec<&'a str>) -> Self {
        let keys = items.first().map(|first| Members::of(first).keys).unwrap_or_default();
        Self { items, keys, labels: Vec::new(), is_sorted: false }
    }

    /// The members of an object have no order. If their keys are an index, it gives them one.
    fn of_pairs(Members { mut keys, mut values }: Members<'a>, options: &ListOptions) -> Self {
        let is_index = keys.iter().all(|key| *key == "0" || !key.starts_with('0'))
            && !options.is_keyed()
            && !keys::are_steps(values.iter().map(|value| unstring(value)));
        let numbers = keys::values(keys.iter().map(|key| unstring(key))).filter(|_| is_index);
        let order = numbers.and_then(|numbers| keys::order(&numbers));
        if let Some(order) = &order {
            (keys, values) = order.iter().map(|&at| (keys[at], values[at])).unzip();
        }
        let rows = Self { is_sorted: order.is_some(), ..Self::new(values) };
        if rows.keys.is_empty() { Self { labels: keys, ..rows } } else { rows }
    }

    fn push_members(&self, item: &'a str, row: &mut Row<'_, 'a>) -> Result<()> {
        let Members { keys, values } = Members::of(item);
        if keys == self.keys || self.keys.is_empty() {
            return values.into_iter().try_for_each(|value| row.push(unstring(value)));
        }
        let by_key: FxHashMap<&str, &str> = keys.into_iter().zip(values).collect();
        // Cells past the last key that this item has are left off, which keeps the scan linear.
        let columns = self.keys.iter().take(2 * by_key.len() + 64);
        columns
            .map(|key| by_key.get(key).map_or(&item[..0], |value| unstring(value)))
            .try_for_each(|cell| row.push(cell))
    }
}

impl<'a> Scanner<'a> for Items<'a> {
    fn format(&self) -> Format {
        Format::JSON
    }

    fn names(&self) -> &[&'a str] {
        &self.keys
    }

    fn scan(&self, row: &mut Row<'_, 'a>) -> Result<Vec<String>> {
        for (at, &item) in self.items.iter().enumerate() {
            row.cells.extend(self.labels.get(at));
            if has_members(item) {
                self.push_members(item, row)?;
            } else {
                row.push(unstring(item))?;
            }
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
        let note = self.is_sorted.then(|| "put the members in the order of their keys".to_owned());
        Ok(Vec::from_iter(note))
    }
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
