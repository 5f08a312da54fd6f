//! Tables whose rows are not in the order of the list.

mod ordered;
mod positions;
mod successors;

use std::sync::Arc;

use dat_words::Origin;
use dat_words::limbs::significant_bits;

use crate::entry::{Collected, Spelling, Words};
use crate::fault::{Result, invalid};
use crate::source::Source;
use ordered::Ordered;
pub(crate) use positions::are_steps;

/// The list that a next-state table or a decode table stands for. Without `keys`, each entry's key
/// is its index. Any other `entries` are in order already.
pub(crate) fn arrange(
    source: Source<'_>,
    keys: Option<Collected>,
    entries: Collected,
) -> Result<Collected> {
    let Source { options, limits, .. } = source;
    if !options.is_keyed() {
        return Ok(entries);
    }
    if let Some(keys) = keys.as_ref().filter(|keys| keys.list.len() != entries.list.len()) {
        let (keys, entries) = (keys.list.len(), entries.list.len());
        return Err(invalid(format!("the table has {keys} keys for {entries} entries"))
            .with_values(keys, entries));
    }
    let index_bits = entries.list.len().next_power_of_two().ilog2() as usize;
    let Ordered { words: ordered, note, next_states } = match options.positions {
        true => positions::by_step(keys.as_ref(), &entries, index_bits, limits)?,
        false => successors::follow(keys.as_ref(), &entries, index_bits, limits)?,
    };
    // A decode table's words are its keys, and a next-state table's are its entries too.
    let spelled = keys.iter().chain(options.successors.then_some(&entries));
    let width = spelled.filter(|words| words.is_sized).map(|words| words.list.bits()).max();
    let width = width.max((keys.is_none() && options.positions).then_some(index_bits));
    let (mut words, mut meter) = (Words::new(options, limits), source.meter());
    for (word, row) in ordered {
        meter.spend(word.bits() as u64)?;
        let width = width.map(|width| width.max(significant_bits(word.limbs())));
        let spelling = Spelling { radix: 2, width };
        words.push(word.limbs(), spelling, &word.to_string(), entries.line(row))?;
    }
    let mut words = words.finish()?;
    if let Some(all) = next_states {
        let bits = words.list.bits();
        let mirrored = if options.lsb_first { width.unwrap_or(bits) } else { 0 };
        words.list.set_origin(Origin::Table(Arc::new(successors::fitted(all, bits, mirrored))));
    }
    let table = if options.positions { "by a decode table" } else { "by their next states" };
    let mut all = entries.notes;
    let of_keys: Vec<String> =
        keys.into_iter().flat_map(|keys| keys.notes).filter(|note| !all.contains(note)).collect();
    all.extend(of_keys.into_iter().chain(note));
    Ok(Collected { spelling: format!("{table} {}", entries.spelling), notes: all, ..words })
}
