//! A picture of a tree, or of a code's words.

use std::path::Path;
use std::time::Duration;

pub use dat_render::PictureFormat;
use dat_render::{DiscSize, Picture, Tracks, TreeOptions, draw_tree};
use serde::Serialize;

use crate::{Code, Error, ErrorKind, Limit, Limits, Report, Result, Word, invalid};

/// The default time for Graphviz.
const LAYOUT_TIME: Duration = Duration::from_secs(60);

/// What [`Code::draw`] shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum View {
    /// The tree: 0 goes left, and a leaf lists its rules.
    #[default]
    Tree,
    /// The words as a strip, with one track for each bit.
    Tracks,
    /// The words as an encoder disc.
    Disc,
    /// A single-track code as a disc of its one track, with a sensor for each bit.
    SingleTrack,
}

/// Choices for [`Code::draw`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct DrawOptions {
    /// What is shown.
    pub view: View,
    /// The kind of file. The default is DOT for a tree, and else SVG.
    pub format: Option<PictureFormat>,
    /// In a tree, the word whose path is lit.
    pub word: Option<Word>,
    /// In a tree, how many levels of reads are drawn. Deeper subtrees are folded.
    pub depth: Option<usize>,
    /// In a tree, whether equal subtrees are drawn once.
    pub shared: bool,
    /// In a tree, fold it below the deepest level that leaves at most this many leaves and folds.
    pub max_leaves: Option<usize>,
    /// In an unshared tree, lay out SVG, PNG and PDF without Graphviz, as TikZ always is.
    pub no_graphviz: bool,
    /// In tracks or a disc, the number of words after the start. The default is the whole cycle.
    pub steps: Option<usize>,
    /// Makes a disc artwork at true size, this many millimetres across: black and clear, with no text.
    pub diameter: Option<f64>,
    /// The hole in such a disc, in millimetres. The default is an eighth of the diameter.
    pub bore: Option<f64>,
}

dat_model::setters!(DrawOptions {
    with_view(view: View);
    with_format(format: PictureFormat) => Some(format);
    with_word(word: Word) => Some(word);
    with_depth(depth: usize) => Some(depth);
    with_shared(shared: bool);
    with_max_leaves(max_leaves: usize) => Some(max_leaves);
    with_no_graphviz(no_graphviz: bool);
    with_steps(steps: usize) => Some(steps);
    with_diameter(diameter: f64) => Some(diameter);
    with_bore(bore: f64) => Some(bore);
});

impl DrawOptions {
    fn disc_size(&self) -> Result<Option<DiscSize>> {
        match (self.diameter, self.view) {
            (None, _) if self.bore.is_some() => Err(invalid("`bore=…` needs `diameter=MM`")),
            (None, _) => Ok(None),
            (Some(diameter), View::Disc | View::SingleTrack) => {
                Ok(Some(DiscSize::new(diameter, self.bore)?))
            }
            (Some(_), _) => Err(invalid("`diameter=…` is only for a disc")),
        }
    }
}

/// What [`Code::draw`] gives.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct DrawReport {
    /// The file.
    #[serde(skip)]
    pub bytes: Vec<u8>,
    /// What the drawing leaves out and what went wrong in making it, a sentence each.
    pub notes: Vec<String>,
}

impl Code {
    /// Draws the tree or the words. Without a deadline Graphviz gets 60 seconds.
    ///
    /// ```
    /// use dat_counters::PictureFormat;
    /// use dat_counters::prelude::*;
    ///
    /// let limits = Limits::default();
    /// let small = DrawOptions::default().with_format(PictureFormat::Tikz).with_max_leaves(8);
    /// let picture = Code::parse("brgc(64)", &limits)?.draw(&small, &limits)?;
    /// assert_eq!(picture.notes, ["8 subtrees are folded below depth 3 of 64"]);
    /// # Ok::<(), dat_counters::Error>(())
    /// ```
    pub fn draw(&self, options: &DrawOptions, limits: &Limits) -> Result<DrawReport> {
        let size = options.disc_size()?;
        let picture = match options.view {
            View::Tree => self.draw_tree(options, limits),
            _ => self.draw_words(options, size, limits),
        };
        picture.map(DrawReport::of)
    }

    /// The heading for a counter of this `name`. One that has none goes by its file or expression.
    pub(super) fn title(&self, name: Option<&str>) -> Option<String> {
        let file = self.label().map(Path::new).filter(|path| path.is_file());
        let file_name = file.and_then(|path| path.file_name()?.to_str());
        name.or(file_name).or(self.label()).map(str::to_owned)
    }

    fn draw_tree(&self, options: &DrawOptions, limits: &Limits) -> Result<Picture> {
        if options.steps.is_some() {
            return Err(invalid("`steps=…` is for tracks and discs, not for a tree"));
        }
        let mut drawing = TreeOptions::default()
            .with_format(options.format.unwrap_or_default())
            .with_shared(options.shared)
            .with_no_graphviz(options.no_graphviz);
        (drawing.word, drawing.depth, drawing.max_leaves) =
            (options.word.clone(), options.depth, options.max_leaves);
        let ways_to_shrink = match (options.depth, options.shared) {
            (None, false) => "`depth=N` or `shared=true`",
            (None, true) => "`depth=N`",
            (Some(_), false) => "a smaller `depth=…`, or `shared=true`",
            (Some(_), true) => "a smaller `depth=…`",
        };
        draw_tree(&self.tree(limits)?, &drawing, &limits.or_timeout(LAYOUT_TIME))
            .map_err(|error| advise(error.into(), ways_to_shrink))
    }

    fn draw_words(
        &self,
        options: &DrawOptions,
        size: Option<DiscSize>,
        limits: &Limits,
    ) -> Result<Picture> {
        let format = options.format.unwrap_or(PictureFormat::Svg);
        if size.is_none() {
            format.expect_image()?;
        }
        if options.word.is_some()
            || options.depth.or(options.max_leaves).is_some()
            || options.shared
        {
            return Err(invalid(
                "`word=…`, `depth=…`, `max_leaves=…` and `shared=true` are for a tree",
            ));
        }
        let counter = self.counter(limits)?;
        let needs_cycle = size.is_some() || options.view == View::SingleTrack;
        let tracks = match options.steps {
            Some(steps) => Tracks::of_steps_within(&counter, steps, limits)
                .map_err(|error| advise(error.into(), "fewer `steps=…`"))?,
            None if needs_cycle => Tracks::of_cycle_within(&counter, limits)?,
            None => Tracks::of_cycle_within(&counter, limits)
                .map_err(|error| advise(error.into(), "`steps=N`"))?,
        };
        let tracks = tracks.with_name(self.title(counter.name().as_deref()));
        let illustration = |svg| Picture::from_svg(svg, format, limits);
        Ok(match (options.view, size) {
            (View::SingleTrack, Some(size)) => tracks.single_track_artwork(size, format, limits),
            (_, Some(size)) => tracks.disc_artwork(size, format, limits),
            (View::SingleTrack, None) => illustration(tracks.single_track_disc(limits)?),
            (View::Disc, None) => illustration(tracks.disc()),
            (_, None) => illustration(tracks.strip()),
        }?)
    }
}

/// Adds the way out to an error that says that the whole picture cannot be drawn.
fn advise(error: Error, advice: &str) -> Error {
    match error.kind() {
        ErrorKind::Limit(Limit::Other { .. }) | ErrorKind::No => {
            let hint = format!("try {advice}");
            error.at(format_args!("cannot draw all of it ({hint})")).with_hint(hint)
        }
        _ => error,
    }
}

impl DrawReport {
    pub(super) fn of(picture: Picture) -> Self {
        Self { bytes: picture.bytes, notes: picture.notes }
    }
}

impl Report for DrawReport {}
