//! SVG into PNG and PDF, with no outside program and no need of the machine's fonts.

use std::collections::BTreeSet;
use std::io;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use dat_model::{Error, Limit, Limits, Result};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, Group, Node, Tree};

use crate::{Picture, PictureFormat};

/// Half a gigabyte while it is drawn, and again in whatever opens it.
const MAX_PIXELS: u64 = 1 << 27;
/// Browsers and Cairo open nothing wider or higher.
const MAX_SIDE: u64 = 32_767;

/// What SVG takes a unit to be.
pub(crate) const UNITS_PER_INCH: f32 = 96.0;
const POINTS_PER_INCH: f32 = 72.0;
const MM_PER_INCH: f32 = 25.4;
/// 1,016 to the inch.
const PIXELS_PER_MM: u32 = 40;
/// The signature and the first chunk, after which the size of a pixel may stand.
const PNG_HEADER_BYTES: usize = 33;

const POLL: Duration = Duration::from_millis(20);

impl Picture {
    /// The SVG of [`Tracks`](crate::Tracks) or a [`plot`](crate::plot) as SVG, PNG or PDF.
    ///
    /// The font is built in. Fails with a limit if a PNG would pass 2^27 pixels or 32,767 a side.
    pub fn from_svg(svg: String, format: PictureFormat, limits: &Limits) -> Result<Self> {
        match format.expect_image()? {
            PictureFormat::Png => to_png(svg, limits),
            PictureFormat::Pdf => to_pdf(svg, POINTS_PER_INCH, limits),
            _ => Ok(Self::from_text(svg)),
        }
    }
}

/// Two pixels to the unit, or one if that is all that fits.
fn to_png(svg: String, limits: &Limits) -> Result<Picture> {
    convert(svg, limits, |tree| {
        let size = tree.size().to_int_size();
        let at_scale = |scale: u32| {
            let [width, height] =
                [size.width(), size.height()].map(|side| side.saturating_mul(scale));
            render(tree, width, height, scale as f32)?.encode_png().map_err(failed)
        };
        at_scale(2).or_else(|_| at_scale(1))
    })
}

/// An inch of the page holds `dpi` units.
pub(crate) fn to_pdf(svg: String, dpi: f32, limits: &Limits) -> Result<Picture> {
    convert(svg, limits, move |tree| {
        svg2pdf::to_pdf(tree, Default::default(), svg2pdf::PageOptions { dpi }).map_err(failed)
    })
}

/// For an SVG whose size is in millimetres. Every pixel is opaque or clear, and the file gives their size.
pub(crate) fn to_png_at_true_size(svg: String, limits: &Limits) -> Result<Picture> {
    convert(svg, limits, |tree| {
        let scale = PIXELS_PER_MM as f32 * MM_PER_INCH / UNITS_PER_INCH;
        let side = (tree.size().width() * scale).round() as u32;
        let mut pixels = render(tree, side, side, scale)?;
        pixels.data_mut().iter_mut().for_each(|byte| *byte = if *byte < 128 { 0 } else { 255 });
        let mut png = pixels.encode_png().map_err(failed)?;
        let per_metre = (1000 * PIXELS_PER_MM).to_be_bytes();
        let chunk = [&b"pHYs"[..], &per_metre, &per_metre, &[1]].concat();
        let framed = [&9u32.to_be_bytes()[..], &chunk, &crc32fast::hash(&chunk).to_be_bytes()];
        png.splice(PNG_HEADER_BYTES..PNG_HEADER_BYTES, framed.concat());
        Ok(png)
    })
}

fn render(tree: &Tree, width: u32, height: u32, scale: f32) -> Result<Pixmap> {
    if u64::from(width.max(height)) > MAX_SIDE {
        return Err(too_large(width.into(), height.into(), "pixels a side", MAX_SIDE));
    }
    expect_useful_png(width.into(), height.into())?;
    let mut pixels = Pixmap::new(width, height).ok_or_else(|| failed("it is empty"))?;
    resvg::render(tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    Ok(pixels)
}

/// Refuses a PNG of too many pixels, before any memory is taken for them.
pub(crate) fn expect_useful_png(width: u64, height: u64) -> Result<()> {
    if width.saturating_mul(height) > MAX_PIXELS {
        return Err(too_large(width, height, "pixels", MAX_PIXELS));
    }
    Ok(())
}

fn too_large(width: u64, height: u64, what: &'static str, max: u64) -> Error {
    Error::from(Limit::Other { what, max })
        .at(format_args!("a PNG of {width} by {height} is too large to use (write SVG or PDF)"))
}

fn failed(cause: impl std::fmt::Display) -> Error {
    io::Error::other(format!("cannot convert the picture: {cause}")).into()
}

/// The libraries cannot be stopped, so they get a thread, which a limit leaves to finish unheard.
fn convert(
    svg: String,
    limits: &Limits,
    write: impl FnOnce(&Tree) -> Result<Vec<u8>> + Send + 'static,
) -> Result<Picture> {
    limits.check_time()?;
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let finish = |(tree, notes)| Ok(Picture { bytes: write(&tree)?, notes });
        let _ = sender.send(parse(&svg).and_then(finish));
    })?;
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(converted) => return converted,
            Err(RecvTimeoutError::Timeout) => limits.tick("drawing", 0, None)?,
            Err(RecvTimeoutError::Disconnected) => return Err(failed("the converter gave up")),
        }
    }
}

/// The built-in font gives the same picture everywhere. The machine's fonts serve for what it lacks.
fn parse(svg: &str) -> Result<(Tree, Vec<String>)> {
    let mut options = usvg::Options::default();
    for font in [dejavu::sans::regular(), dejavu::sans::bold()] {
        options.fontdb_mut().load_font_data(font.to_vec());
    }
    let read = |options: &mut usvg::Options| {
        // Loading the machine's fonts resets this, even to a family that is not there.
        options.fontdb_mut().set_sans_serif_family("DejaVu Sans");
        let tree = Tree::from_str(svg, options).map_err(failed)?;
        let mut missing = BTreeSet::new();
        find_missing(tree.root(), &mut missing);
        Ok::<_, Error>((tree, missing))
    };
    let (mut tree, mut missing) = read(&mut options)?;
    if !missing.is_empty() {
        options.fontdb_mut().load_system_fonts();
        (tree, missing) = read(&mut options)?;
    }
    let missing = String::from_iter(missing);
    let note =
        format!("no font on this machine has {missing}, so boxes stand in; SVG keeps the text");
    Ok((tree, if missing.is_empty() { Vec::new() } else { vec![note] }))
}

pub(crate) fn machine_has_fonts() -> bool {
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_system_fonts();
    !fonts.is_empty()
}

/// Glyph 0 of any font is its box for a character that it does not have.
fn find_missing(group: &Group, missing: &mut BTreeSet<String>) {
    for node in group.children() {
        match node {
            Node::Group(inner) => find_missing(inner, missing),
            Node::Text(text) => {
                let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
                missing
                    .extend(glyphs.filter(|glyph| glyph.id.0 == 0).map(|glyph| glyph.text.clone()));
            }
            _ => {}
        }
    }
}
