//! A layout of an unshared tree that needs no Graphviz.
//!
//! As in Reingold and Tilford's, a read stands midway between its two subtrees, which are as close
//! as their contours allow.

use dat_model::petgraph::graph::NodeIndex;
use dat_model::petgraph::visit::{Bfs, DfsPostOrder, Walker};

use super::labels::Labels;
use super::outline::{Kind, Outline, Shape};
use super::scene::{FONT_SIZE, LINE_HEIGHT, Place, Point, Scene};
use crate::canvas::text_width;

/// From the top of one level to the top of the next.
const ROW: f64 = 62.0;
const READ_HEIGHT: f64 = 30.0;
const GAP: f64 = 6.0;

/// How far a subtree reaches left and right of its root, in each row from the root's down. A
/// read's row includes the edges to its children, so that no edge crosses a neighbour.
type Contour = Vec<(f64, f64)>;

pub(super) fn lay_out(outline: &Outline, labels: &Labels) -> Scene {
    let graph = &outline.graph;
    let children = |shape: NodeIndex| {
        let [zero, one] = [false, true].map(|value| outline.branch(shape, value));
        Some([zero?.1, one?.1])
    };
    let mut contours = vec![Contour::new(); graph.node_count()];
    // How far each read's children stand to either side of it.
    let mut spreads = vec![0.0; graph.node_count()];
    for shape in DfsPostOrder::new(graph, outline.root()).iter(graph) {
        let (width, height) = size(&graph[shape], labels);
        contours[shape.index()] = match children(shape) {
            None => vec![(-width / 2.0, width / 2.0); ((height + GAP) / ROW).ceil() as usize],
            Some(both) => {
                let [left, right] = both.map(|child| std::mem::take(&mut contours[child.index()]));
                let (spread, below) = side_by_side(&left, &right);
                spreads[shape.index()] = spread;
                let reach = spread.max(width / 2.0);
                [(-reach, reach)].into_iter().chain(below).collect()
            }
        };
    }

    let (left, right) = (contours[outline.root().index()].iter())
        .fold((0.0_f64, 0.0_f64), |(left, right), row| (left.min(row.0), right.max(row.1)));
    let mut scene = Scene { width: right - left, ..Scene::default() };
    let place = |shape: NodeIndex, x| {
        let (width, height) = size(&graph[shape], labels);
        let y = graph[shape].depth as f64 * ROW + height / 2.0;
        Place { centre: Point { x, y }, width, height }
    };
    scene.places.insert(outline.root(), place(outline.root(), -left));
    for shape in Bfs::new(graph, outline.root()).iter(graph) {
        let Place { centre, height, .. } = scene.places[&shape];
        scene.height = scene.height.max(centre.y + height / 2.0);
        for (child, value) in children(shape).into_iter().flatten().zip([false, true]) {
            let spread = spreads[shape.index()];
            let below = place(child, centre.x + if value { spread } else { -spread });
            scene.places.insert(child, below);
            scene.curves.insert((shape, value), vec![centre, below.top()]);
        }
    }
    scene
}

/// Half the least distance between two subtrees' roots, and their contour from midway between them.
fn side_by_side(left: &Contour, right: &Contour) -> (f64, Contour) {
    let overlap = left.iter().zip(right).map(|(left, right)| left.1 - right.0).fold(0.0, f64::max);
    let spread = (overlap + GAP) / 2.0;
    let rows = (0..).map_while(|row| {
        let left = left.get(row).map(|(from, to)| (from - spread, to - spread));
        let right = right.get(row).map(|(from, to)| (from + spread, to + spread));
        Some((left.or(right)?.0, right.or(left)?.1))
    });
    (spread, rows.collect())
}

fn size(shape: &Shape, labels: &Labels) -> (f64, f64) {
    let lines = labels.of(shape);
    let width =
        lines.iter().map(|line| text_width(&line.to_string(), FONT_SIZE)).fold(0.0, f64::max);
    let height = lines.len() as f64 * LINE_HEIGHT;
    match shape.kind {
        Kind::Read => (READ_HEIGHT.max(width + 12.0), READ_HEIGHT),
        Kind::Leaf => (width + 8.0, height + 8.0),
        Kind::Fold => (width + 6.0, height + 20.0),
    }
}
