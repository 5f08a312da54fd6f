//! The fewest reads that tell one word of a code from the others that share its leaf.

use dat_diagram::Tower;
use dat_interpreter::{Engine, compile};
use dat_model::{CatchLimit, Counter, Limit, Limits, Meter, Natural, Result, Word};

use crate::parameters::power_of_two;

// These bounds are no `Limits`, because a join must mean the same tree under any limits.

/// The exact search for a smaller set gives up after this many looks at a word.
const MAX_LOOKS: usize = 1 << 24;
/// The longest code that is listed, in words and in bits.
const MAX_WORDS: usize = 1 << 24;
const MAX_LISTED_BITS: usize = 1 << 30;
/// For a longer one: the work on its tree and on its diagrams, some tenths of a second.
const MAX_WORK: u64 = 1 << 22;

/// Bits, lowest first, in one of which each other word of the code that passes `path` differs from `word`.
///
/// A full code needs every unread bit, and one whose words cannot be had gets them all too.
pub(super) fn separating_bits(
    code: &dyn Counter,
    length: &Natural,
    word: &Word,
    path: &[(usize, bool)],
    limits: &Limits,
) -> Result<Vec<usize>> {
    let mut is_unread = Word::from_fn(code.bits(), |_| true);
    path.iter().for_each(|&(bit, _)| is_unread.set(bit, false));
    let unread: Vec<usize> = is_unread.ones().collect();
    if unread.is_empty() || *length == power_of_two(code.bits()) {
        return Ok(unread);
    }
    let listable = usize::try_from(length)
        .ok()
        .filter(|&words| words <= MAX_WORDS.min(MAX_LISTED_BITS / code.bits()));
    let Some(words) = listable else {
        let found = by_diagrams(code, word, path, limits).catch(is_out_of_means)?;
        return Ok(found.ok().flatten().unwrap_or(unread));
    };
    let mut differences = Vec::new();
    Engine::new(code, limits).for_each(words as u64, |rival| {
        if rival != word && path.iter().all(|&(bit, value)| rival.get(bit) == value) {
            differences.push(rival ^ word);
        }
    })?;
    let mut looks = MAX_LOOKS;
    least_cover(&mut differences, code.bits(), &mut looks, limits)
}

/// Memory is no such limit, as it differs between machines.
fn is_out_of_means(limit: Limit) -> bool {
    matches!(limit, Limit::Work(_) | Limit::Nodes(_) | Limit::Rules(_) | Limit::Other { .. })
}

/// Covers the rivals met so far, and asks the diagrams for one that the cover misses, until there is none.
fn by_diagrams(
    code: &dyn Counter,
    word: &Word,
    path: &[(usize, bool)],
    limits: &Limits,
) -> Result<Option<Vec<usize>>> {
    let most = MAX_WORK as usize;
    let limits = &limits.clone().with_max_work(MAX_WORK).with_max_nodes(most).with_max_rules(most);
    let Some(tower) = Tower::within(&compile(code, limits)?, limits, MAX_WORK)? else {
        return Ok(None);
    };
    let diagram = tower.diagram();
    let agreeing = |words, bit: usize| diagram.and(&words, &diagram.bit(bit, word.get(bit)));
    diagram.attempt(MAX_WORK, || {
        let others = diagram.minus(tower.words(), &diagram.word(word))?;
        let rivals = path.iter().map(|&(bit, _)| bit).try_fold(others, agreeing)?;
        // A rival that differs in one bit alone forces a read of it.
        let one_bit = |bit| Word::from_fn(code.bits(), |other| other == bit);
        let mut differences: Vec<Word> = (0..code.bits())
            .map(one_bit)
            .filter(|difference| diagram.contains(&rivals, &(word ^ difference)))
            .collect();
        let mut looks = MAX_LOOKS;
        loop {
            let cover = least_cover(&mut differences, code.bits(), &mut looks, limits)?;
            let missed = cover.iter().copied().try_fold(rivals.clone(), agreeing)?;
            // With the bits inverted, a pick takes zeros where it can and so gives a near rival.
            match diagram.pick(&diagram.inverted(&missed, word)?) {
                Some(difference) => differences.push(difference),
                None => return Ok(cover),
            }
        }
    })
}

/// The fewest bits that hit every one of `differences`, as far as `looks` allow a search for them.
fn least_cover(
    differences: &mut [Word],
    bits: usize,
    looks: &mut usize,
    limits: &Limits,
) -> Result<Vec<usize>> {
    differences.sort_by_cached_key(|difference| difference.ones().count());
    let mut best = greedy_cover(differences, bits, limits)?;
    while let Some(size) = best.len().checked_sub(1)
        && let Some(smaller) = cover_within(differences, &mut Vec::new(), size.min(64), looks)
    {
        best = smaller;
    }
    best.sort_unstable();
    Ok(best)
}

/// Takes the bit that separates most rivals, until none is left.
fn greedy_cover(differences: &[Word], bits: usize, limits: &Limits) -> Result<Vec<usize>> {
    let (mut left, mut cover): (Vec<&Word>, _) = (differences.iter().collect(), Vec::new());
    let mut meter = Meter::new(limits);
    while !left.is_empty() {
        meter.spend((left.len() * bits) as u64)?;
        let mut separated = vec![0usize; bits];
        left.iter().flat_map(|difference| difference.ones()).for_each(|bit| separated[bit] += 1);
        let best = (0..bits).rev().max_by_key(|&bit| separated[bit]).expect("a code has a bit");
        left.retain(|difference| !difference.get(best));
        cover.push(best);
    }
    Ok(cover)
}

/// Extends `chosen` to a cover of at most `size` bits, by branching on the first rival that is left.
fn cover_within(
    differences: &[Word],
    chosen: &mut Vec<usize>,
    size: usize,
    looks: &mut usize,
) -> Option<Vec<usize>> {
    let Some(first) =
        differences.iter().position(|difference| chosen.iter().all(|&bit| !difference.get(bit)))
    else {
        return Some(chosen.clone());
    };
    *looks = looks.saturating_sub(first + 1);
    if chosen.len() == size || *looks == 0 {
        return None;
    }
    differences[first].ones().find_map(|bit| {
        chosen.push(bit);
        let cover = cover_within(&differences[first + 1..], chosen, size, looks);
        chosen.pop();
        cover
    })
}

#[cfg(test)]
mod tests {
    use dat_interpreter::Stepper;
    use dat_testkit::{orbit, random_tree};

    use super::*;

    #[test]
    fn diagrams_find_as_few_bits_as_the_list() -> Result<()> {
        let (limits, mut most) = (Limits::default(), 0);
        for seed in 0..300 {
            let tree = random_tree(seed, 7);
            let (words, entry) = orbit(&tree);
            let (words, code) = (&words[entry..], tree.with_start(words[entry].clone())?);
            let (word, others) = words.split_last().unwrap();
            // A short path leaves more rivals.
            let mut path = Stepper::from_word(&code, word.clone())?.next().unwrap().reads;
            path.truncate(seed as usize % 2);
            let listed = separating_bits(&code, &words.len().into(), word, &path, &limits)?;
            let found = by_diagrams(&code, word, &path, &limits)?.unwrap();
            let mut read = found.clone();
            read.extend(path.iter().map(|&(bit, _)| bit));
            assert!(
                others.iter().all(|other| read.iter().any(|&bit| other.get(bit) != word.get(bit)))
            );
            assert_eq!(found.len(), listed.len(), "seed {seed}");
            most = most.max(found.len());
        }
        assert!(most >= 3);
        Ok(())
    }
}
