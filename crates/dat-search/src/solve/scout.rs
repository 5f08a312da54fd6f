//! Short searches in fewer bits, whose cycles carry over to the width that was asked for.
//!
//! Loose bounds on many bits have trees in plenty, but a formula too large to find one quickly.
//! A failure here proves nothing.

use dat_model::Result;

use super::Options;
use super::team::Team;
use crate::encode::Encoding;
use crate::parity;
use crate::problem::Bounds;
use crate::task::Task;
use crate::watch::Watch;

/// The rounds that one narrower problem is worth.
const ROUNDS: usize = 12;

/// Full codes up to this width are found faster as they are.
const EASY_BITS: usize = 5;

/// Narrower problems are no easier past this width.
const MAX_SCOUT_BITS: usize = 8;

/// Turns a cycle of some width into one of a greater width.
type Widen = fn(&[usize], usize) -> Vec<usize>;

/// A cycle within `bounds`, if a narrower problem soon gives one.
pub(super) fn find_cycle(
    bounds: &Bounds,
    options: &Options,
    watch: &Watch,
) -> Result<Option<Vec<usize>>> {
    for bits in 1..bounds.bits.min(MAX_SCOUT_BITS + 1) {
        if let Some((narrow, widen)) = narrowed(bounds, bits)
            && let Some(cycle) = try_briefly(narrow, options, watch)?
        {
            return Ok(Some(widen(&cycle, bounds.bits - bits)));
        }
    }
    Ok(None)
}

fn narrowed(bounds: &Bounds, bits: usize) -> Option<(Bounds, Widen)> {
    let with = |reads: usize, writes: usize, length| Bounds {
        bits,
        reads: reads.min(bits),
        writes: writes.min(bits),
        shortest: length,
        longest: length,
        ..*bounds
    };
    if !bounds.is_full() {
        // The other bits stay 0. More than one to spare seldom helps.
        let fits = (bounds.shortest..4 * bounds.shortest).contains(&(1 << bits));
        return fits.then(|| (with(bounds.reads, bounds.writes, bounds.shortest), keep as Widen));
    }
    let unread = bounds.bits - bounds.reads;
    if bounds.bits <= EASY_BITS {
        None
    } else if unread == 0 {
        Some((with(bits, bounds.writes, 1 << bits), reflect))
    } else {
        Some((with(bits.checked_sub(unread)?, bounds.writes.checked_sub(1)?, 1 << bits), carry))
    }
}

fn try_briefly(bounds: Bounds, options: &Options, watch: &Watch) -> Result<Option<Vec<usize>>> {
    let mut task = Task::from(bounds);
    if parity::trim_lengths(&mut task, watch)?.is_some() {
        return Ok(None);
    }
    let encoding = Encoding::new(&task, watch)?;
    let mut team = Team::new(options, &encoding, watch);
    let task = format!("trying {} bits", bounds.bits);
    for _ in 0..ROUNDS {
        let Some(codes) = team.play_round(&task, &encoding, None, watch)? else { break };
        if let Some(code) = codes.into_iter().next() {
            return Ok(Some(code.words));
        }
    }
    Ok(None)
}

fn keep(cycle: &[usize], _more_bits: usize) -> Vec<usize> {
    cycle.to_vec()
}

/// Runs a full cycle forwards and then backwards under each new bit. It adds no write.
fn reflect(cycle: &[usize], more_bits: usize) -> Vec<usize> {
    (0..more_bits).fold(cycle.to_vec(), |words, _| {
        let back = words.iter().rev().map(|word| word | words.len());
        words.iter().copied().chain(back).collect()
    })
}

/// Steps a Gray code in the new bits, and a full cycle whenever that wraps. It adds one write, and
/// one read for each new bit, in either direction.
fn carry(cycle: &[usize], more_bits: usize) -> Vec<usize> {
    let gray = (0..1 << more_bits).map(|rank| (rank ^ rank >> 1) * cycle.len());
    cycle.iter().flat_map(|word| gray.clone().map(move |high| high | word)).collect()
}
