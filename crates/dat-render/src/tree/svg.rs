//! A tree with straight edges as SVG, in the look that Graphviz is given.

use dat_model::petgraph::visit::IntoNodeReferences;
use svg::Node;
use svg::node::element::{Group, Line as Stroke, Polygon, Rectangle};

use super::labels::{Labels, Line};
use super::outline::{Branch, Kind, Outline, Shape};
use super::scene::{FONT_SIZE, LINE_HEIGHT, Place, Point, Scene, value_place};
use crate::canvas::{self, MARGIN, text, text_width};
use crate::style::{INK, LINE, MUTED, PAPER, READ, WASH, WRITE};

const CAPTION_SIZE: f64 = 14.0;
const CAPTION_LINE: f64 = 19.0;
/// From the middle of a line of text to its baseline.
const BASELINE: f64 = 4.5;

pub(super) fn write(outline: &Outline, labels: &Labels, scene: &Scene) -> String {
    let caption = &labels.caption;
    let widths = caption.iter().map(|line| text_width(line, CAPTION_SIZE));
    let width = widths.fold(scene.width, f64::max) + 2.0 * MARGIN;
    let caption_line = |index: usize| scene.height + 10.0 + (index + 1) as f64 * CAPTION_LINE;
    let mut drawing = Group::new()
        .set("transform", format!("translate({:.1} {MARGIN})", (width - scene.width) / 2.0))
        .set("text-anchor", "middle");
    for (branch, curve) in scene.edges(outline) {
        drawing.append(edge(branch, curve));
    }
    for (index, shape) in outline.graph.node_references() {
        drawing.append(node(shape, labels.of(shape), scene.places[&index]));
    }
    for (index, line) in caption.iter().enumerate() {
        let line = text(line, scene.width / 2.0, caption_line(index));
        drawing.append(line.set("font-size", CAPTION_SIZE).set("fill", INK));
    }
    let title = caption.first().map_or("Decision Assignment Tree", String::as_str);
    let height = caption_line(caption.len()) + MARGIN;
    canvas::blank(width, height, title).add(drawing).to_string() + "\n"
}

fn edge(branch: &Branch, curve: &[Point]) -> Group {
    let mut stroke = Stroke::new()
        .set("stroke", if branch.lit { READ } else { LINE })
        .set("stroke-width", if branch.lit { 3.2 } else { 1.3 });
    for (point, end) in curve.iter().zip(["1", "2"]) {
        stroke.assign(format!("x{end}"), format!("{:.1}", point.x));
        stroke.assign(format!("y{end}"), format!("{:.1}", point.y));
    }
    if !branch.value {
        stroke.assign("stroke-dasharray", "5 2");
    }
    let mut group = Group::new().set("class", "edge").add(stroke);
    if let Some(Point { x, y }) = value_place(curve) {
        let value = text(u8::from(branch.value).to_string(), x, y + BASELINE);
        group.append(value.set("font-size", 11).set("fill", if branch.lit { READ } else { MUTED }));
    }
    group
}

fn node(shape: &Shape, lines: &[Line], place: Place) -> Group {
    let (stroke, fill, ink) = match (shape.kind, shape.lit) {
        (Kind::Leaf, true) => (WRITE, WRITE, PAPER),
        (_, true) => (READ, READ, PAPER),
        (Kind::Leaf, false) => (LINE, WASH, INK),
        (_, false) => (LINE, PAPER, INK),
    };
    let (body, middle): (Box<dyn Node>, _) = if shape.kind == Kind::Fold {
        let corners = place.house().map(|Point { x, y }| format!("{x:.1},{y:.1}")).join(" ");
        let house = Polygon::new().set("points", corners).set("stroke-dasharray", "5 2");
        (house.into(), place.under_roof())
    } else {
        let rectangle = Rectangle::new()
            .set("x", format!("{:.1}", place.centre.x - place.width / 2.0))
            .set("y", format!("{:.1}", place.top().y))
            .set("width", format!("{:.1}", place.width))
            .set("height", place.height)
            .set("rx", if shape.kind == Kind::Read { place.height / 2.0 } else { 6.0 });
        (rectangle.into(), place.centre)
    };
    let paint = Group::new().set("stroke", stroke).set("stroke-width", 1.3).set("fill", fill);
    let mut group = Group::new()
        .set("class", "node")
        .set("font-size", FONT_SIZE)
        .set("fill", ink)
        .add(paint.add(body));
    let first = middle.y + BASELINE - (lines.len() - 1) as f64 * LINE_HEIGHT / 2.0;
    for (index, line) in lines.iter().enumerate() {
        group.append(text(line.to_string(), middle.x, first + index as f64 * LINE_HEIGHT));
    }
    group
}
