//! Running Graphviz's `dot`.
//!
//! graphviz-rust can run it too, but cannot stop it and drops its warnings.

use std::io;
use std::process::{Command, Output};

use dat_model::petgraph::graph::NodeIndex;
use dat_model::{Error, ErrorKind, Limits, Result, program};

use super::scene::{Place, Point, Scene};
use crate::convert::{expect_useful_png, machine_has_fonts};
use crate::{Picture, PictureFormat};

const POINTS_PER_INCH: f64 = 72.0;
const PIXELS_PER_POINT: f64 = 2.0;

/// `source` as SVG, PNG or PDF.
pub(super) fn draw(source: &str, format: PictureFormat, limits: &Limits) -> Result<Picture> {
    let mut picture = match format {
        PictureFormat::Png => {
            // A layout alone is cheap beside the pixels of a picture that is too large.
            let Scene { width, height, .. } = lay_out(source, limits)?;
            let [width, height] = [width, height].map(|side| (side * PIXELS_PER_POINT) as u64);
            expect_useful_png(width, height)?;
            let resolution = format!("-Gdpi={}", POINTS_PER_INCH * PIXELS_PER_POINT);
            run(source, &["-Tpng", &resolution], limits)?
        }
        PictureFormat::Pdf => run(source, &["-Tpdf"], limits)?,
        _ => return run(source, &["-Tsvg"], limits),
    };
    // Graphviz does not warn of this.
    if !machine_has_fonts() {
        let note = "this machine has no fonts, so Graphviz drew boxes for the text: install one, \
                    write SVG, or draw the tree unshared with `no_graphviz=true`";
        picture.notes.push(note.to_owned());
    }
    Ok(picture)
}

/// Where Graphviz puts the nodes and edges of `source`.
pub(super) fn lay_out(source: &str, limits: &Limits) -> Result<Scene> {
    let plain = run(source, &["-Tplain"], limits)?.bytes;
    read_plain(&String::from_utf8_lossy(&plain))
        .ok_or_else(|| io::Error::other("cannot read the layout that Graphviz's `dot` made").into())
}

/// Lines of `graph 1 W H`, `node NAME X Y W H …` and `edge TAIL HEAD N X Y … STYLE COLOUR`, in
/// inches from the lower left.
fn read_plain(plain: &str) -> Option<Scene> {
    let length = |field: &str| Some(field.parse::<f64>().ok()? * POINTS_PER_INCH);
    let shape = |name: &str| name.strip_prefix('n')?.parse().ok().map(NodeIndex::new);
    let mut scene = Scene::default();
    for line in plain.lines() {
        let top = scene.height;
        let point = |x, y| Some(Point { x: length(x)?, y: top - length(y)? });
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["graph", _, width, height] => {
                (scene.width, scene.height) = (length(width)?, length(height)?)
            }
            ["node", name, x, y, width, height, ..] if let Some(shape) = shape(name) => {
                let (width, height) = (length(width)?, length(height)?);
                scene.places.insert(shape, Place { centre: point(x, y)?, width, height });
            }
            ["edge", tail, _, count, ref points @ .., style, _] if style != "invis" => {
                let points = points.chunks_exact(2).take(count.parse().ok()?);
                let curve = points.map(|pair| point(pair[0], pair[1])).collect::<Option<_>>()?;
                scene.curves.insert((shape(tail)?, style != "dashed"), curve);
            }
            _ => {}
        }
    }
    (!scene.places.is_empty()).then_some(scene)
}

fn run(source: &str, arguments: &[&str], limits: &Limits) -> Result<Picture> {
    let Output { status, stdout: bytes, stderr: messages } =
        program::run(Command::new("dot").args(arguments), source.into(), "laying out", limits)
            .map_err(explain)?;
    let messages = String::from_utf8_lossy(&messages);
    if !status.success() || bytes.is_empty() {
        let cause = format!("Graphviz's `dot` made no picture ({status}) {}", messages.trim());
        return Err(io::Error::other(cause.trim_end()).into());
    }
    let warnings = messages.lines().filter(|line| !line.trim().is_empty());
    Ok(Picture { bytes, notes: warnings.map(|line| format!("Graphviz says: {line}")).collect() })
}

fn explain(error: Error) -> Error {
    let advice = "this drawing needs Graphviz, but `dot` is not on the PATH: install it \
                  (`apt install graphviz`, `brew install graphviz`), write a .dot file, \
                  or draw the tree unshared with `no_graphviz=true`";
    match error.kind() {
        ErrorKind::Io(io::ErrorKind::NotFound) => {
            io::Error::new(io::ErrorKind::NotFound, advice).into()
        }
        ErrorKind::Limit(_) => error.at("Graphviz's layout"),
        _ => error.at("cannot start Graphviz's `dot`"),
    }
}
