//! Rank and unrank, stage by stage. All detours of one stage are equally long, with those within them.

use dat_model::{Counter, Natural, Word};

use super::Stage;
use super::steps::Steps;
use crate::parameters::{bisect, power_of_two};

/// The words in one detour that begins in stage `number`: its share of all later stages' words.
fn detour_length(code: &Steps, number: usize) -> Natural {
    let later = &code.stages[number + 1..];
    later
        .first()
        .map_or(Natural::ZERO, |next| (power_of_two(later.len()) - 1u8) << next.places.len())
}

fn place(stage: &Stage, part: &Word, word: &mut Word) {
    for (bit, place) in stage.places.iter().enumerate() {
        word.set(place.bit(), part.get(bit) != place.value());
    }
}

pub(super) fn rank(code: &Steps, word: &Word) -> Option<Natural> {
    let (base, mut word) = (code.routes[0].code.bits(), word.clone());
    let current = word.ones().last().map_or(0, |top| (top + 1).saturating_sub(base));
    let mut rank = Natural::from(current);
    for (number, stage) in code.stages[..=current].iter().enumerate().rev() {
        let (route, places) = (&code.routes[stage.route], &stage.places);
        let index = route.index()?;
        let part =
            Word::from_fn(places.len(), |bit| word.get(places[bit].bit()) != places[bit].value());
        let step = index.step_of(&part)?;
        let detours = index.handovers.partition_point(|handover| *handover < step);
        if detours > 0 {
            rank += detour_length(code, number) * detours;
        }
        rank += step;
        // This is the word at which the stage before handed over.
        place(stage, &route.first, &mut word);
    }
    Some(rank)
}

pub(super) fn unrank(code: &Steps, rank: &Natural) -> Option<Word> {
    let (base, mut word, mut left) =
        (code.routes[0].code.bits(), Word::zeros(code.bits()), rank.clone());
    for (number, stage) in code.stages.iter().enumerate() {
        let (index, length) = (code.routes[stage.route].index()?, detour_length(code, number));
        let is_unfinished =
            |detour: usize| &index.handovers[detour] + &length * (detour + 1) >= left;
        let done = bisect(index.handovers.len(), is_unfinished);
        left -= length * done;
        let Some(handover) = index.handovers.get(done).filter(|&handover| *handover < left) else {
            place(stage, &index.word_at(&left)?, &mut word);
            break;
        };
        place(stage, &index.word_at(handover)?, &mut word);
        word.set(base + number, true);
        left -= handover + 1u8;
    }
    Some(word)
}
