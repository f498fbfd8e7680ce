//! Drawing the arrows between the cells of a grid.

use super::canvas::{Canvas, Point};
use super::source::{CELL, TILE};
use crate::profile::arrows::Arrow;

const COLOUR: &str = "#1c5fc4";
const THINNEST: f64 = 1.2;
const WIDEST: f64 = 5.0;
const HEAD_LENGTH: f64 = 7.5;
/// How far an arrow moves to its right to let one pass that goes the other way.
const LANE: f64 = 4.0;
/// How far the curve of a jump is pulled to the side, so that it does not seem to visit the cells
/// that it passes.
const BEND: f64 = 0.55 * CELL;

impl Point {
    /// The point that lies `ahead` in the direction `heading`, which has length 1, and `right` of that.
    fn moved(self, heading: Self, ahead: f64, right: f64) -> Self {
        Self {
            x: self.x + ahead * heading.x - right * heading.y,
            y: self.y + ahead * heading.y + right * heading.x,
        }
    }

    fn distance_to(self, other: Self) -> f64 {
        ((other.x - self.x).powi(2) + (other.y - self.y).powi(2)).sqrt()
    }

    fn heading_to(self, other: Self) -> Self {
        let distance = self.distance_to(other);
        Self { x: (other.x - self.x) / distance, y: (other.y - self.y) / distance }
    }
}

/// Draws `arrow` between the centres of two cells. It stops at the edge of the second if that
/// `has_tile`, and else goes on to its centre, where the next arrow starts.
pub fn draw(canvas: &mut Canvas, arrow: &Arrow, from: Point, to: Point, has_tile: bool) {
    let heading = from.heading_to(to);
    let distance = from.distance_to(to);
    let lane = if arrow.is_two_way { LANE } else { 0.0 };
    let is_jump = distance > 1.5 * CELL;
    let middle = from.moved(heading, distance / 2.0, if is_jump { -BEND } else { lane });
    let [from, to] = [from, to].map(|end| end.moved(heading, 0.0, lane));

    let last_heading = middle.heading_to(to);
    let to_edge = TILE / 2.0 / last_heading.x.abs().max(last_heading.y.abs());
    let tip = to.moved(last_heading, -to_edge, 0.0);
    let base = tip.moved(last_heading, -HEAD_LENGTH, 0.0);
    let width = THINNEST + (WIDEST - THINNEST) * arrow.weight;
    let end = if has_tile { base } else { to };
    let line = if is_jump { format!("M{from}Q{middle} {end}") } else { format!("M{from}L{end}") };
    canvas.path(
        &line,
        &format!(
            r#"fill="none" stroke="{COLOUR}" stroke-width="{width:.1}" stroke-linecap="round""#
        ),
    );
    let [left, right] =
        [-1.0, 1.0].map(|side| base.moved(last_heading, 0.0, side * (3.0 + width * 0.7)));
    canvas.path(&format!("M{left}L{tip}L{right}Z"), &format!(r#"fill="{COLOUR}""#));

    if let Some(label) = &arrow.label {
        // The label lies in the gap between two rows: beside an upright arrow, and above any other.
        let (place, anchor) = match heading.x == 0.0 {
            true => (Point { x: middle.x + 9.0, y: middle.y - 1.5 }, "start"),
            false => (Point { y: middle.y - CELL / 2.0 - 1.5, ..middle }, "middle"),
        };
        let style =
            format!(r#"font-size="11" font-weight="bold" text-anchor="{anchor}" fill="{COLOUR}""#);
        canvas.element(place, label, &style);
    }
}
