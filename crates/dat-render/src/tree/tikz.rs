//! A tree as a LaTeX document, whose one picture depends on nothing but the `tikz` package.

use dat_model::petgraph::visit::IntoNodeReferences;
use dat_model::{Limit, Result};

use super::labels::{Labels, Line};
use super::outline::{Branch, Kind, Outline, Shape};
use super::scene::{FONT_SIZE, LINE_HEIGHT, Place, Point, Scene, value_place};
use crate::canvas::text_width;
use crate::style::{READ, WRITE};
use crate::text::{tex, tex_length};

/// Makes the scene's text about as large as `\footnotesize`.
const EMS_PER_POINT: f64 = 0.06;
/// TeX has no length past 16,383 points, and an em can be 12 of them.
const MAX_EMS: u64 = 1_200;
/// The share of a line or a page that the picture may take. The rest holds a paragraph's indent.
const SHARE: f64 = 0.94;
const MARGIN: f64 = 3.0;

const STYLES: &str = r"    every node/.style={font=\footnotesize, inner sep=0pt, align=center},
    read/.style={draw=black!60, fill=white, circle},
    leaf/.style={draw=black!60, fill=black!6},
    fold/.style={draw=black!60, fill=white, densely dashed},
    zero/.style={draw=black!60, densely dashed},
    one/.style={draw=black!60},
    value/.style={font=\scriptsize, text=black!70},";

pub(super) fn write(outline: &Outline, labels: &Labels, scene: &Scene) -> Result<String> {
    let caption = &labels.caption;
    let room =
        |line: &String| text_width(&"x".repeat(line.chars().map(tex_length).sum()), FONT_SIZE);
    let half = caption.iter().map(room).fold(scene.width, f64::max) / 2.0 + MARGIN;
    // Graphviz's height has room for a caption of its own.
    let bottom =
        scene.places.values().map(|place| place.top().y + place.height).fold(0.0, f64::max);
    let caption_line =
        |index: usize| Point { x: scene.width / 2.0, y: bottom + (index + 1) as f64 * LINE_HEIGHT };
    let corner = Point { x: scene.width / 2.0 - half, y: -MARGIN };
    let opposite = Point { x: corner.x + 2.0 * half, y: caption_line(caption.len()).y - 4.0 };
    let [width, height] = [2.0 * half, opposite.y - corner.y].map(|side| side * EMS_PER_POINT);
    if width.max(height) > MAX_EMS as f64 {
        return Err(Limit::Other { what: "ems across a picture in TeX", max: MAX_EMS }.into());
    }

    let mut body = vec![format!("\\useasboundingbox {} rectangle {};", at(corner), at(opposite))];
    body.extend(scene.edges(outline).map(|(branch, curve)| edge(branch, curve)));
    let shapes = outline.graph.node_references();
    body.extend(shapes.map(|(index, shape)| node(shape, labels.of(shape), scene.places[&index])));
    for (index, line) in caption.iter().enumerate() {
        body.push(format!("\\node at {} {{\\strut {}}};", at(caption_line(index)), tex(line)));
    }
    let (body, read, write) = (body.join("\n  "), colour(READ), colour(WRITE));
    // The page is in points, because its em is 10 of them.
    let [paper_width, paper_height] =
        [width, height].map(|side| (10.0 * side / SHARE).ceil() + 12.0);
    Ok(format!(
        r"% A standalone document. For a paper, copy the tikzpicture and load the tikz package.
% The picture takes the paper's fonts, and shrinks if it is larger than the text area.
\documentclass{{article}}
\usepackage[paperwidth={paper_width}pt, paperheight={paper_height}pt, margin=0pt]{{geometry}}
\usepackage{{tikz}}
\pagestyle{{empty}}
\begin{{document}}
\centering\vspace*{{-\topskip}}\vfill\nointerlineskip
\begin{{tikzpicture}}[x=1em, y=-1em, transform shape,
    scale={{min(1, {SHARE}*\linewidth/{width:.2}em, {SHARE}*\textheight/{height:.2}em)}},
{STYLES}
    lit edge/.style={{draw={read}, very thick}},
    lit read/.style={{draw={read}, fill={read}, text=white}},
    lit leaf/.style={{draw={write}, fill={write}, text=white}}]
  {body}
\end{{tikzpicture}}
\vfill\vspace*{{0pt}}
\end{{document}}
"
    ))
}

fn edge(branch: &Branch, curve: &[Point]) -> String {
    let style = if branch.value { "one" } else { "zero" };
    let lit = if branch.lit { ", lit edge" } else { "" };
    let piece = |points: &[Point]| match *points {
        [first, second, end] => {
            format!(" .. controls {} and {} .. {}", at(first), at(second), at(end))
        }
        _ => format!(" -- {}", at(points[0])),
    };
    let pieces: String = curve[1..].chunks(3).map(piece).collect();
    let value = value_place(curve)
        .map(|place| format!(" {} node[value] {{{}}}", at(place), u8::from(branch.value)));
    format!("\\draw[{style}{lit}] {}{pieces}{};", at(curve[0]), value.unwrap_or_default())
}

fn node(shape: &Shape, lines: &[Line], place: Place) -> String {
    let text = lines.iter().map(line).collect::<Vec<_>>().join(r"\\");
    let lit = match shape.kind {
        _ if !shape.lit => "",
        Kind::Leaf => ", lit leaf",
        Kind::Read | Kind::Fold => ", lit read",
    };
    let [width, height] = [place.width, place.height].map(|side| side * EMS_PER_POINT);
    let style = match shape.kind {
        Kind::Fold => {
            let (corners, middle) = (place.house().map(at).join(" -- "), at(place.under_roof()));
            return format!("\\path[fold{lit}] {corners} -- cycle {middle} node {{{text}}};");
        }
        Kind::Leaf => {
            format!("leaf{lit}, minimum width={width:.2}em, minimum height={height:.2}em")
        }
        Kind::Read => format!("read{lit}, minimum size={height:.2}em"),
    };
    format!("\\node[{style}] at {} {{{text}}};", at(place.centre))
}

fn line(line: &Line) -> String {
    match line {
        Line::Bit(bit) => format!("$b_{{{bit}}}$"),
        Line::Rule { first, last, value } if first == last => {
            format!("$b_{{{first}}} \\gets {value}$")
        }
        Line::Rule { first, last, value } => {
            format!("$b_{{{first}}} \\dots b_{{{last}}} \\gets {value}$")
        }
        Line::Power { relation, exponent } => {
            let relation = relation.map_or("", |sign| if sign == '>' { "> " } else { "\\ge " });
            format!("${relation}2^{{{exponent}}}$")
        }
        Line::Words(words) => tex(words),
    }
}

fn at(Point { x, y }: Point) -> String {
    format!("({:.2},{:.2})", x * EMS_PER_POINT, y * EMS_PER_POINT)
}

/// `#rrggbb` in a form that needs no definition before the picture.
fn colour(hex: &str) -> String {
    let [_, red, green, blue] = u32::from_str_radix(&hex[1..], 16).unwrap_or(0).to_be_bytes();
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}
