//! The properties of a list.

use std::ops::ControlFlow;

use dat_measure::Lasso;
use dat_model::{Limits, Natural, Result};
use dat_words::limbs::weight;
use dat_words::{Sorted, WordList};

use crate::changes::Changes;
use crate::families;
use crate::findings::Findings;
use crate::property::Property;
use crate::reasons;
use crate::steps::{Span, Steps};
use crate::track::{self, SingleTrack};

/// What [`check`] finds. Step `i` leads from word `i` to the next, and the *wrap* from the last to the first.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Properties {
    /// The most bits that change in a step, the wrap included.
    pub max_changes: usize,
    /// The first step, the wrap included, that does not change exactly one bit.
    pub first_bad_step: Option<usize>,
    /// The changes of each bit, bit 0 first. The wrap counts only in a cyclic list.
    pub flips: Vec<usize>,
    /// The fewest steps between two changes of one bit, around the cycle in a cyclic list.
    pub min_run: Option<usize>,
    /// The track and its sensors, if the list is [`Property::SingleTrack`].
    pub single_track: Option<SingleTrack>,
    failures: Vec<(Property, String)>,
}

impl Properties {
    /// Whether the list is known to have `property`.
    ///
    /// What a recording leaves open counts as a failure here. [`Findings`] tells the two apart.
    pub fn holds(&self, property: Property) -> bool {
        self.failure(property).is_none()
    }

    /// Why the list lacks `property`: a sentence that names the steps, words and bits.
    pub fn failure(&self, property: Property) -> Option<&str> {
        self.failures.iter().find(|(failed, _)| *failed == property).map(|(_, why)| why.as_str())
    }

    /// Gives `findings` all its figures, and its verdicts on `judged`.
    pub(crate) fn tell(&self, findings: &mut Findings, judged: impl Iterator<Item = Property>) {
        findings.max_changes = Some(self.max_changes);
        findings.first_bad_step = Some(self.first_bad_step.map(Natural::from));
        findings.flips = Some(self.flips.iter().copied().map(Natural::from).collect());
        findings.min_run = Some(self.min_run.map(|run| run as u64));
        findings.single_track.clone_from(&self.single_track);
        for property in judged {
            findings.overrule(property, Some(self.failure(property).map(str::to_owned)));
        }
    }
}

/// Every property of `list`. A list that is not a cycle is checked as a path.
///
/// ```
/// use dat_check::{Property, check};
/// use dat_words::WordList;
///
/// let mut list = WordList::new(3);
/// [0, 1, 3, 2, 6, 7].into_iter().for_each(|value| list.push_limbs(&[value]));
/// let properties = check(&list, &Default::default())?;
/// assert!(properties.holds(Property::Gray));
/// assert_eq!(
///     properties.failure(Property::Cyclic),
///     Some("the wrap from step 5 goes from 111 to 000 and changes 3 bits: 0, 1, 2")
/// );
/// # Ok::<(), dat_model::Error>(())
/// ```
pub fn check(list: &WordList, limits: &Limits) -> Result<Properties> {
    let mut properties = properties(list, false, limits)?;
    for &property in Property::ALL {
        if let Some(why) = unstated(list, property, &properties, false) {
            properties.failures.insert(0, (property, why.to_owned()));
        }
    }
    Ok(properties)
}

/// What the source of `list` shows. With `closed`, any wrap counts in the figures.
pub fn check_list(list: &WordList, closed: bool, limits: &Limits) -> Result<Findings> {
    let properties = properties(list, closed, limits)?;
    let why_open = |property| unstated(list, property, &properties, closed);
    let mut findings = Findings::unsettled(list.word(0));
    properties
        .tell(&mut findings, Property::ALL.iter().copied().filter(|&of| why_open(of).is_none()));
    findings.length = Some(list.len().into());
    findings.lasso = list.origin().tail().map(|tail| Lasso::new(tail, list.len() - 1 - tail));
    findings.unstated = Property::ALL.iter().rev().find_map(|&property| why_open(property));
    if why_open(Property::Balanced).is_some() {
        (findings.flips, findings.min_run) = (None, None);
    }
    Ok(findings)
}

/// Why the source of `list` cannot settle `property`, if it cannot.
fn unstated(
    list: &WordList,
    property: Property,
    found: &Properties,
    closed: bool,
) -> Option<&'static str> {
    let is_open = match property {
        Property::Gray | Property::OneWay => false,
        _ if !list.origin().restarts().is_empty() => return Some(reasons::RUNS_DIFFER),
        Property::Cyclic => true,
        Property::Balanced => closed,
        // A last word beside the first is a shortcut, unless the wrap comes next.
        Property::Snake => {
            found.holds(property) && list.len() > 2 && weight(list.change(list.len() - 1)) == 1
        }
        _ => false,
    };
    (is_open && list.origin().is_open()).then_some(reasons::NO_WRAP)
}

fn properties(list: &WordList, closed: bool, limits: &Limits) -> Result<Properties> {
    list.expect_usable(limits)?;
    // The properties of the set of words need a sort, which takes as long as all the others.
    let (of_set, properties) =
        rayon::join(|| set_failures(list, limits), || of_sequence(list, closed, limits));
    let mut properties = properties?;
    properties.failures.extend(of_set?);
    let no_snake = properties.failure(Property::Gray).map(str::to_owned);
    properties.failures.extend(no_snake.map(|why| (Property::Snake, why)));
    Ok(properties)
}

/// The track and sensors of `list`, if every column is a rotation of one.
///
/// ```
/// let mut list = dat_words::WordList::new(2);
/// [0, 1, 3, 2].into_iter().for_each(|value| list.push_limbs(&[value]));
/// let found = dat_check::single_track(&list, &Default::default())?.unwrap();
/// assert_eq!((found.track, found.offsets), (vec![false, true, true, false], vec![0, 3]));
/// # Ok::<(), dat_model::Error>(())
/// ```
pub fn single_track(list: &WordList, limits: &Limits) -> Result<Option<SingleTrack>> {
    list.expect_usable(limits)?;
    let changes = Changes::of(list, list.words() - 1, limits)?;
    Ok(track::find(list, &changes.lap_flips(&list.first()), limits)?.ok())
}

fn set_failures(list: &WordList, limits: &Limits) -> Result<Vec<(Property, String)>> {
    let sorted = Sorted::new(list, limits)?;
    let repeat = sorted.first_repeat();
    let shortcut = match &repeat {
        Some(_) => Some(reasons::REPEAT_IN_SNAKE.to_owned()),
        None => families::shortcut(list, &sorted, limits)?,
    };
    Ok(failed([(Property::Distinct, repeat), (Property::Snake, shortcut)]))
}

/// Whether [`of_sequence`] judges `property`. The others need all the words at once.
pub(crate) fn is_of_sequence(property: Property) -> bool {
    !matches!(property, Property::Distinct | Property::Snake)
}

/// All that needs the words only one after the other. With `closed`, any wrap counts in the figures.
pub(crate) fn of_sequence(steps: &impl Steps, closed: bool, limits: &Limits) -> Result<Properties> {
    let (first, last, origin) = (steps.first(), steps.words() - 1, steps.origin());
    let changes = Changes::of(steps, last, limits)?;
    let has_wrap = !origin.is_open() && origin.tail().is_none();
    let wrap = has_wrap.then(|| &changes.end.word ^ &first);
    let wrap_changes = wrap.as_ref().map(|wrap| wrap.ones().count());
    let is_cyclic = wrap_changes == Some(1);
    let bad_wrap = (has_wrap && !is_cyclic).then(|| reasons::bad_wrap(&changes.end, &first));
    let bad_step = changes.first_bad.as_ref().map(|(from, to)| reasons::bad_step(from, to));
    let first_bad = changes.first_bad.as_ref().and_then(|(from, _)| (&from.step).try_into().ok());
    let first_bad_step = first_bad.or(bad_wrap.as_ref().map(|_| last as usize));

    let lap_flips = changes.lap_flips(&first);
    let (flips, min_run) = match wrap.filter(|_| is_cyclic || closed) {
        Some(wrap) => (&lap_flips, changes.min_run_around(&wrap, steps.words())),
        None => (&changes.flips, changes.min_run),
    };
    let mut verdicts = vec![
        (Property::Gray, bad_step.or(bad_wrap.clone().filter(|_| origin.states_wrap()))),
        (Property::Cyclic, if has_wrap { bad_wrap } else { missing_wrap(steps, limits)? }),
        (Property::Balanced, reasons::imbalance(flips)),
    ];
    let mut single_track = None;
    if origin.restarts().is_empty() {
        let track = track::find(steps, &lap_flips, limits)?;
        let second = track.as_ref().err().map(|&bit| reasons::second_track(bit));
        verdicts.push((Property::SingleTrack, second));
        single_track = track.ok();
    }
    let span = if is_cyclic { Span::Cycle } else { Span::First(last) };
    for &property in Property::ALL.iter().filter(|property| property.is_of_order()) {
        verdicts.push((property, property.failure_in(steps, span, limits)?));
    }
    Ok(Properties {
        max_changes: changes.max_changes.max(wrap_changes.unwrap_or(0)),
        first_bad_step,
        flips: flips.iter().map(|&flips| flips as usize).collect(),
        min_run: min_run.map(|run| run as usize),
        single_track,
        failures: failed(verdicts),
    })
}

/// Why a source with no step from its last word to its first is not cyclic.
///
/// After a lead-in the first word may still be on the loop. The step into it is then the wrap.
fn missing_wrap(steps: &impl Steps, limits: &Limits) -> Result<Option<String>> {
    if steps.origin().is_open() {
        return Ok(Some(reasons::NO_WRAP.to_owned()));
    }
    let first = steps.first();
    let back = steps.each(steps.words() - 1, limits, |step| match step.next == first.limbs() {
        true => ControlFlow::Break((steps.locate(step.index, step.word), weight(step.change()))),
        false => ControlFlow::Continue(()),
    })?;
    Ok(match back {
        Some((_, 1)) => None,
        Some((from, _)) => Some(reasons::bad_wrap(&from, &first)),
        None => Some("the first word never returns".to_owned()),
    })
}

fn failed(
    verdicts: impl IntoIterator<Item = (Property, Option<String>)>,
) -> Vec<(Property, String)> {
    verdicts.into_iter().filter_map(|(property, why)| Some((property, why?))).collect()
}
