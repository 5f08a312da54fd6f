//! A code's words as tracks, one for each bit: in a strip, or around a disc.

mod artwork;
mod disc;
mod sensors;
mod strip;

use std::ops::{ControlFlow, Range};

pub use artwork::DiscSize;
use dat_check::single_track;
use dat_measure::for_each_word;
use dat_model::text::counted;
use dat_model::{Counter, Error, Limit, Limits, Result, Word};
use dat_words::WordList;
use svg::Document;

use crate::text::one_line;
use crate::{Picture, PictureFormat, canvas};

/// The most cells, words times bits, of one picture.
const MAX_CELLS: usize = 1 << 20;

/// The words of a code, ready to be drawn. A 1 is dark.
///
/// ```
/// use dat_model::{Counter, Probe};
///
/// struct Ripple;
///
/// impl Counter for Ripple {
///     fn bits(&self) -> usize {
///         3
///     }
///
///     fn step(&self, probe: &mut dyn Probe) {
///         (0..3).find(|&bit| probe.flip(bit));
///     }
/// }
///
/// let svg = dat_render::Tracks::of_cycle(&Ripple)?.disc();
/// assert!(svg.contains("the whole cycle: 8 words of 3 bits"));
/// # Ok::<(), dat_model::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Tracks {
    words: Vec<Word>,
    name: Option<String>,
    is_cycle: bool,
}

impl Tracks {
    /// [`of_cycle_within`](Self::of_cycle_within) the default limits.
    pub fn of_cycle(counter: &dyn Counter) -> Result<Self> {
        Self::of_cycle_within(counter, &Limits::default())
    }

    /// [`of_steps_within`](Self::of_steps_within) the default limits.
    pub fn of_steps(counter: &dyn Counter, steps: usize) -> Result<Self> {
        Self::of_steps_within(counter, steps, &Limits::default())
    }

    /// The whole cycle, once. Fails with a limit past 2^20 cells (words times bits) or past
    /// `limits`, and with [`Error::No`] if the start word never returns.
    pub fn of_cycle_within(counter: &dyn Counter, limits: &Limits) -> Result<Self> {
        Self::collect(counter, None, limits)
    }

    /// The start word and `steps` more, within the same limits. The picture says so.
    pub fn of_steps_within(counter: &dyn Counter, steps: usize, limits: &Limits) -> Result<Self> {
        let count = steps.saturating_add(1);
        check_size(count, counter.bits(), limits)?;
        Self::collect(counter, Some(count as u64), limits)
    }

    fn collect(counter: &dyn Counter, count: Option<u64>, limits: &Limits) -> Result<Self> {
        limits.check_time()?;
        let (mut words, mut room) = (Vec::new(), Ok(()));
        let lasso = for_each_word(counter, &counter.start(), count, limits, |word| {
            words.push(word.clone());
            room = check_size(words.len(), counter.bits(), limits);
            if room.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        room?;
        if lasso.is_some() {
            let step = words.len();
            return Err(Error::no(format!(
                "the start word never returns: step {step} repeats another word"
            )));
        }
        Ok(Self { words, name: counter.name(), is_cycle: count.is_none() })
    }

    /// The same words under another heading.
    #[must_use]
    pub fn with_name(self, name: Option<String>) -> Self {
        Self { name, ..self }
    }

    /// An SVG strip: steps run to the right, bit 0 is on top, and a long code wraps into bands.
    pub fn strip(&self) -> String {
        strip::draw(self).to_string() + "\n"
    }

    /// An SVG encoder disc: steps run clockwise from the top, and bit 0 is the outer ring.
    pub fn disc(&self) -> String {
        disc::draw(self).to_string() + "\n"
    }

    /// An SVG disc of a single-track code: its one track, and a sensor for each bit.
    ///
    /// Fails with [`Error::No`] if some bit's track is no rotation of bit 0's.
    pub fn single_track_disc(&self, limits: &Limits) -> Result<String> {
        Ok(sensors::draw(self, &self.offsets(limits)?).to_string() + "\n")
    }

    /// The disc at true size, in black and clear, as SVG, PNG, PDF or DXF. The notes give its measures.
    pub fn disc_artwork(
        &self,
        size: DiscSize,
        format: PictureFormat,
        limits: &Limits,
    ) -> Result<Picture> {
        self.expect_cycle("a disc at true size")?;
        artwork::draw(self, self.bits(), size, format, limits)
    }

    /// The same for the one track of a single-track code. The notes also say where the sensors go.
    pub fn single_track_artwork(
        &self,
        size: DiscSize,
        format: PictureFormat,
        limits: &Limits,
    ) -> Result<Picture> {
        let angle = |offset| format!("{:.4}", self.degrees(offset));
        let angles: Vec<String> = self.offsets(limits)?.into_iter().map(angle).collect();
        let mut picture = artwork::draw(self, 1, size, format, limits)?;
        picture.notes.push(format!(
            "at step 0 the sensors, bit 0 first, are this many degrees clockwise from the top: {}",
            angles.join(", ")
        ));
        Ok(picture)
    }

    /// The position of each bit's sensor on the one track.
    fn offsets(&self, limits: &Limits) -> Result<Vec<usize>> {
        self.expect_cycle("the one track")?;
        let mut list = WordList::new(self.bits());
        self.words.iter().for_each(|word| list.push(word));
        let found = single_track(&list, limits)?.ok_or_else(|| {
            Error::no("not a single-track code: the bits' tracks are not rotations of one")
        })?;
        Ok(found.offsets)
    }

    /// The angle of the middle of a position, clockwise from the top.
    fn degrees(&self, position: usize) -> f64 {
        360.0 * (position as f64 + 0.5) / self.words.len() as f64
    }

    fn expect_cycle(&self, drawing: &str) -> Result<()> {
        let why = || format!("{drawing} needs the whole cycle: leave out `steps=…`");
        self.is_cycle.then_some(()).ok_or_else(|| Error::invalid(why()))
    }

    fn bits(&self) -> usize {
        self.words[0].bits()
    }

    /// The longest stretches of `steps` in which `bit` is 1.
    fn runs(&self, bit: usize, steps: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let mut end = steps.start;
        self.words[steps].chunk_by(move |a, b| a.get(bit) == b.get(bit)).filter_map(move |run| {
            end += run.len();
            run[0].get(bit).then(|| end - run.len()..end)
        })
    }

    /// `key` says how to read what is drawn below.
    fn page(&self, width: f64, height: f64, key: &str) -> Document {
        let name = one_line(self.name.as_deref().unwrap_or("Code"));
        let words = counted(self.words.len(), "word");
        let bits = counted(self.bits(), "bit");
        let extent = if self.is_cycle { "the whole cycle:" } else { "only the first" };
        let summary = format!("{extent} {words} of {bits}; {key}");
        canvas::page(width, height, &name, &summary)
    }
}

fn check_size(words: usize, bits: usize, limits: &Limits) -> Result<()> {
    if words.saturating_mul(bits) > MAX_CELLS {
        let what = "cells (words times bits) in a picture of tracks";
        return Err(Limit::Other { what, max: MAX_CELLS as u64 }.into());
    }
    if words > limits.max_words {
        return Err(Limit::Words(limits.max_words).into());
    }
    Ok(())
}

/// The least power of two that sets labels `room` apart, when items are `pitch` apart.
fn label_stride(room: f64, pitch: f64) -> usize {
    ((room / pitch).ceil() as usize).next_power_of_two()
}
