//! The one track of a single-track code, with a sensor for each bit.

use std::collections::BTreeMap;

use svg::node::element::{Group, Path, Title};
use svg::{Document, Node};

use super::Tracks;
use super::disc::{RADIUS, page, rings};
use crate::canvas::text;
use crate::style::{INK, PAPER, READ};

const INNER_EDGE: f64 = RADIUS - 50.0;
/// The least angle between two sensors' labels, in degrees.
const LABEL_ANGLE: f64 = 3.6;

/// `offsets` has the position of each bit's sensor.
pub(super) fn draw(tracks: &Tracks, offsets: &[usize]) -> Document {
    let mut bits_at = BTreeMap::<usize, Vec<usize>>::new();
    for (bit, &offset) in offsets.iter().enumerate() {
        bits_at.entry(offset).or_default().push(bit);
    }
    let angle = |offset| tracks.degrees(offset);
    let mut disc = rings(tracks, 1, INNER_EDGE);
    let (mut next_label, mut is_crowded) = (0.0, false);
    for (&offset, bits) in &bits_at {
        let name = match bits.len() {
            1 => format!("b{} at {offset}", bits[0]),
            count => format!("b{} and {} more at {offset}", bits[0], count - 1),
        };
        // Bit 0 is at position 0, so the last label must also keep clear of the first.
        let has_room = (next_label..=angle(0) + 360.0 - LABEL_ANGLE).contains(&angle(offset));
        is_crowded |= !has_room;
        if has_room {
            next_label = angle(offset) + LABEL_ANGLE;
        }
        disc.append(sensor(&name, angle(offset), tracks.words[0].get(bits[0]), has_room));
    }
    let key = "dark is 1, and a step moves each sensor one place clockwise";
    let crowded = if is_crowded { "; only some are named" } else { "" };
    page(tracks, disc, &format!("{key}{crowded}"))
}

/// A pointer to the track, filled if it reads 1 at step 0.
fn sensor(name: &str, angle: f64, reads_one: bool, is_labelled: bool) -> Group {
    let pointer = Path::new()
        .set("d", format!("M{} 0l-16-6v12z", INNER_EDGE - 2.0))
        .set("stroke", READ)
        .set("stroke-width", 1.5)
        .set("fill", if reads_one { READ } else { PAPER });
    let mut sensor = Group::new()
        .set("class", "sensor")
        .set("transform", format!("rotate({:.3})", angle - 90.0))
        .add(Title::new(name))
        .add(pointer);
    if is_labelled {
        let along = INNER_EDGE - 25.0;
        // On the left half the text is turned, so that it does not stand on its head.
        let label = if angle <= 180.0 {
            text(name, along, 4.5).set("text-anchor", "end")
        } else {
            text(name, -along, 4.5).set("transform", "rotate(180)")
        };
        sensor.append(label.set("font-size", 13).set("fill", INK));
    }
    sensor
}
