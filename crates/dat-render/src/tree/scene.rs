//! Where the shapes of an outline stand, in points from the upper left, for text of 13 points.

use std::collections::HashMap;

use dat_model::petgraph::graph::NodeIndex;
use dat_model::petgraph::visit::EdgeRef;

use super::outline::{Branch, Outline};

pub(super) const FONT_SIZE: f64 = 13.0;
pub(super) const LINE_HEIGHT: f64 = 16.0;

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) centre: Point,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Place {
    pub(super) fn top(self) -> Point {
        Point { x: self.centre.x, y: self.centre.y - self.height / 2.0 }
    }

    /// The corners of a fold: a box under a roof.
    pub(super) fn house(self) -> [Point; 5] {
        let Point { x, y: ridge } = self.top();
        let (half, eaves, floor) =
            (self.width / 2.0, ridge + 0.3 * self.height, ridge + self.height);
        [(x, ridge), (x + half, eaves), (x + half, floor), (x - half, floor), (x - half, eaves)]
            .map(|(x, y)| Point { x, y })
    }

    /// The middle of a fold's text, which stands clear of the roof.
    pub(super) fn under_roof(self) -> Point {
        Point { y: self.centre.y + 0.1 * self.height, ..self.centre }
    }
}

#[derive(Default)]
pub(super) struct Scene {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) places: HashMap<NodeIndex, Place>,
    /// By parent and value: the two ends of a straight edge, or a start and then three points for
    /// each cubic piece.
    pub(super) curves: HashMap<(NodeIndex, bool), Vec<Point>>,
}

impl Scene {
    /// Each edge with its curve.
    pub(super) fn edges<'a>(
        &'a self,
        outline: &'a Outline,
    ) -> impl Iterator<Item = (&'a Branch, &'a [Point])> {
        (outline.graph.edge_references())
            .map(|edge| (edge.weight(), &self.curves[&(edge.source(), edge.weight().value)][..]))
    }
}

/// Where a straight edge's 0 or 1 stands: clear of the parent, on the outer side.
pub(super) fn value_place(curve: &[Point]) -> Option<Point> {
    const ALONG: f64 = 27.0;
    const ASIDE: f64 = 8.0;
    let [from, to] = curve else { return None };
    let length = (to.x - from.x).hypot(to.y - from.y);
    let (across, down) = ((to.x - from.x) / length, (to.y - from.y) / length);
    let aside = ASIDE.copysign(across);
    Some(Point {
        x: from.x + ALONG * across + aside * down,
        y: from.y + ALONG * down - aside * across,
    })
}
