//! The two columns of a next-state table or a decode table.

use super::candidate::Candidate;
use crate::body::Body;
use crate::fault::{Fault, Result, invalid};
use crate::keywords;
use crate::names::{Role, says};

/// The columns of the keys and those of the entries, highest bit first. Without keys, an entry's
/// key is its index.
pub(super) type Pair = (Option<Vec<usize>>, Vec<usize>);

pub(super) fn choose(body: &Body<'_>) -> Result<Pair> {
    let options = body.source.options;
    let mut all = Candidate::all(body);
    all.retain(|one| !matches!(one.role, Role::Control | Role::Quantity));
    let mut wanted = None;
    if let Some(column) = options.column.as_deref() {
        let columns = body.resolve(column, body.width.max(body.header.len()))?;
        if columns.len() % 2 == 0
            && (columns.len() == 2 || options.successors)
            && !has_partner(&all, &columns)
        {
            let (keys, entries) = columns.split_at(columns.len() / 2);
            return Ok((Some(keys.to_vec()), entries.to_vec()));
        }
        all.retain(|one| !one.columns.iter().any(|column| columns.contains(column)));
        all.extend(Candidate::new(body, &columns));
        all.sort_by_key(|one| one.columns[0]);
        wanted = Some(columns);
    }
    let filled: Vec<usize> = (0..body.width).filter(|&column| body.is_filled(column)).collect();
    if let [column] = filled[..] {
        return Ok((None, vec![column]));
    }
    let in_order = |columns| body.bit_order(columns, options.lsb_first || wanted.is_some());
    // A next state has its bits in the order of its state.
    let reversed_like = |keys, entries: &[usize]| {
        let is_reversed = options.successors && in_order(keys) != keys;
        is_reversed.then(|| entries.iter().rev().copied().collect())
    };
    if options.successors
        && let Some((keys, entries)) = halves(body, &all)
    {
        let entries = reversed_like(keys, entries).unwrap_or_else(|| entries.to_vec());
        return Ok((Some(in_order(keys)), entries));
    }
    let is_wanted = |one: &Candidate| wanted.as_ref().is_none_or(|columns| *columns == one.columns);
    let mut pairs: Vec<(&Candidate, &Candidate)> =
        all.iter().flat_map(|keys| all.iter().map(move |entries| (keys, entries))).collect();
    pairs.retain(|(keys, entries)| {
        let fits = if options.successors { entries.leads_among(keys) } else { entries.has_steps() };
        keys.columns != entries.columns
            && (is_wanted(keys) || is_wanted(entries))
            && (fits || all.len() == 2)
            && (!body.format.has_keys || keys.columns == [0])
    });
    let rank = |(keys, entries): &(&Candidate, &Candidate)| {
        let is_in_order = keys.columns[0] < entries.columns[0];
        if options.successors {
            let are_alike = keys.is_binary == entries.is_binary && keys.role != Role::Index;
            [entries.is_next && !keys.is_next, entries.role != Role::Index, are_alike, is_in_order]
        } else {
            let is_step = says(body.name(entries.columns[0]), keywords::STEPS);
            let are_named = keys.role == Role::Code || is_step;
            [entries.has_steps(), are_named, keys.is_binary && !entries.is_binary, is_in_order]
        }
    };
    let best = pairs.iter().map(rank).max();
    pairs.retain(|pair| Some(rank(pair)) == best);
    if let [(keys, entries), ..] = pairs[..]
        && pairs.iter().all(|(a, b)| a.values == keys.values && b.values == entries.values)
    {
        let (keys, entries) = (&keys.columns[..], &entries.columns[..]);
        let entries = reversed_like(keys, entries).unwrap_or_else(|| in_order(entries));
        return Ok((Some(in_order(keys)), entries));
    }
    let (what, example) = match options.successors {
        true => ("a state and its next state", "STATE,NEXT"),
        false => ("a word and its step", "WORD,STEP"),
    };
    let choices = body.choices(filled.chunks(1));
    let fault = invalid(format!("it is not plain which columns hold {what} as numbers"));
    Err(fault.offer("column", format!("name them with `column={example}`, from {choices}")))
}

/// Whether the named columns are one word of several bits, and another as wide is beside them.
fn has_partner(all: &[Candidate], columns: &[usize]) -> bool {
    let is_word = |one: &Candidate| {
        one.columns.len() == columns.len()
            && columns.iter().all(|column| one.columns.contains(column))
    };
    all.iter().any(is_word)
        && all.iter().any(|one| one.columns.len() == columns.len() && !is_word(one))
}

/// The two halves of the only run of bits, if the second has states of the first.
fn halves<'c>(body: &Body<'_>, all: &'c [Candidate]) -> Option<(&'c [usize], &'c [usize])> {
    let [run] = all.iter().filter(|one| one.columns.len() > 1).collect::<Vec<_>>()[..] else {
        return None;
    };
    let (keys, entries) = run.columns.split_at(run.columns.len() / 2);
    let leads = Candidate::new(body, entries)?.leads_among(&Candidate::new(body, keys)?);
    (keys.len() == entries.len() && keys.len() > 1 && leads).then_some((keys, entries))
}
