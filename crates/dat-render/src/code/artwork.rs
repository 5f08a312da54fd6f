//! An encoder disc to manufacture: true size, and nothing but its marks and its two edges.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::ops::Range;

use dat_model::{Error, Limits, Result};
use svg::node::element::{Circle, Path, Title};
use svg::{Document, Node};

use super::Tracks;
use super::disc::{place, sector};
use crate::text::one_line;
use crate::{Picture, PictureFormat, convert};

/// The shares of the disc's width, from bore to rim, that stay clear at the hub and at the rim.
const HUB: f64 = 0.25;
const RIM: f64 = 0.04;
/// The share of that width which one track may take.
const WIDEST_TRACK: f64 = 0.25;
/// The share of a track's pitch that stays clear, so that no two outlines touch.
const GAP: f64 = 0.1;
/// The width of the lines for the rim and the bore, as a share of the diameter.
const HAIRLINE: f64 = 0.001;

/// The size of a disc, in millimetres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DiscSize {
    diameter: f64,
    bore: f64,
}

impl DiscSize {
    /// Without a `bore`, that is an eighth of the diameter. With 0 there is none.
    pub fn new(diameter: f64, bore: Option<f64>) -> Result<Self> {
        let bore = bore.unwrap_or(diameter / 8.0);
        if !(1.0..=5000.0).contains(&diameter) {
            let range = "`diameter=…` is in millimetres, from 1 to 5000";
            Err(Error::invalid(format!("{range}, not {diameter}")))
        } else if !(0.0..diameter).contains(&bore) {
            let range = "`bore=…` must be at least 0 and below the diameter";
            Err(Error::invalid(format!("{range}, {diameter}, not {bore}")))
        } else {
            Ok(Self { diameter, bore })
        }
    }

    fn edges(self) -> impl Iterator<Item = f64> {
        [self.diameter / 2.0, self.bore / 2.0].into_iter().filter(|&radius| radius > 0.0)
    }
}

/// A black stretch of one track. Its turns run clockwise from the top.
struct Mark {
    radii: Range<f64>,
    turns: Range<f64>,
}

impl Mark {
    fn is_ring(&self) -> bool {
        self.turns == (0.0..1.0)
    }
}

/// The tracks of the lowest `bits` bits, with bit 0 outermost.
pub(super) fn draw(
    tracks: &Tracks,
    bits: usize,
    size: DiscSize,
    format: PictureFormat,
    limits: &Limits,
) -> Result<Picture> {
    let (words, width) = (tracks.words.len(), (size.diameter - size.bore) / 2.0);
    let pitch = width * WIDEST_TRACK.min((1.0 - HUB - RIM) / bits as f64);
    let centre = |bit: usize| size.diameter / 2.0 - RIM * width - (bit as f64 + 0.5) * pitch;
    let half = (1.0 - GAP) * pitch / 2.0;
    let mut marks = Vec::new();
    for bit in 0..bits {
        let mut runs: Vec<_> = tracks.runs(bit, 0..words).collect();
        if let [Range { start: 0, end }, .., ref mut last] = runs[..]
            && last.end == words
        {
            last.end += end;
            runs.remove(0);
        }
        marks.extend(runs.into_iter().map(|run| Mark {
            radii: centre(bit) - half..centre(bit) + half,
            turns: run.start as f64 / words as f64..run.end as f64 / words as f64,
        }));
    }
    let svg = || svg(&marks, size, tracks.name.as_deref());
    let bytes = match format {
        PictureFormat::Dxf => dxf(&marks, size).into_bytes(),
        PictureFormat::Svg => svg().into_bytes(),
        PictureFormat::Pdf => convert::to_pdf(svg(), convert::UNITS_PER_INCH, limits)?.bytes,
        PictureFormat::Png => convert::to_png_at_true_size(svg(), limits)?.bytes,
        _ => return Err(Error::invalid("a disc is drawn only as SVG, PNG, PDF or DXF")),
    };
    let others = format!(", and each next bit's lies {pitch:.3} mm further in");
    let notes = vec![
        format!(
            "the disc is {} mm across, with a bore of {} mm; black is 1",
            size.diameter, size.bore
        ),
        format!(
            "bit 0's track is {:.3} mm wide and centred on the radius {:.3} mm{}",
            2.0 * half,
            centre(0),
            if bits > 1 { &others } else { "" }
        ),
        format!(
            "the {words} positions run clockwise from the top, and the narrowest is {:.4} mm",
            TAU * (centre(bits - 1) - half) / words as f64
        ),
    ];
    Ok(Picture { bytes, notes })
}

fn svg(marks: &[Mark], size: DiscSize, name: Option<&str>) -> String {
    let (side, line) = (size.diameter, size.diameter * HAIRLINE);
    let mut document = Document::new()
        .set("viewBox", (-side / 2.0, -side / 2.0, side, side))
        .set("width", format!("{side}mm"))
        .set("height", format!("{side}mm"))
        .set("fill", "#000")
        .add(Title::new(one_line(name.unwrap_or("Encoder disc"))));
    for mark in marks {
        document.append(Path::new().set("d", sector(mark.radii.clone(), mark.turns.clone(), 5)));
    }
    for radius in size.edges() {
        let edge = Circle::new().set("r", radius).set("fill", "none");
        document.append(edge.set("stroke", "#000").set("stroke-width", line));
    }
    document.to_string() + "\n"
}

/// Release 12, which every program reads. Its pairs of lines are a group code and a value.
fn dxf(marks: &[Mark], size: DiscSize) -> String {
    let mut text = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n\
                    0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
        .to_owned();
    let circle = |layer, radius| format!("0\nCIRCLE\n8\n{layer}\n10\n0\n20\n0\n40\n{radius:.6}\n");
    text.extend(size.edges().map(|radius| circle("EDGES", radius)));
    for mark in marks {
        let (Range { start: inner, end: outer }, turns) = (mark.radii.clone(), &mark.turns);
        if mark.is_ring() {
            text.extend([circle("MARKS", outer), circle("MARKS", inner)]);
            continue;
        }
        // A vertex's bulge is the tangent of a quarter of the arc that follows, anticlockwise.
        let (middle, bulge) =
            (turns.start.midpoint(turns.end), (TAU * (turns.end - turns.start) / 8.0).tan());
        text += "0\nPOLYLINE\n8\nMARKS\n66\n1\n10\n0\n20\n0\n30\n0\n70\n1\n";
        for (radius, turn, bulge) in [
            (outer, turns.start, -bulge),
            (outer, middle, -bulge),
            (outer, turns.end, 0.0),
            (inner, turns.end, bulge),
            (inner, middle, bulge),
            (inner, turns.start, 0.0),
        ] {
            let (x, down) = place(radius, turn);
            let _ =
                writeln!(text, "0\nVERTEX\n8\nMARKS\n10\n{x:.6}\n20\n{:.6}\n42\n{bulge:.9}", -down);
        }
        text += "0\nSEQEND\n8\nMARKS\n";
    }
    text + "0\nENDSEC\n0\nEOF\n"
}
