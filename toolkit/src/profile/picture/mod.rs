//! A profile as an SVG picture: the sources, a legend, and the table of calls.

mod canvas;
mod paths;
mod source;

use esorun_common::engine::visible;
use unicode_width::UnicodeWidthStr;

use self::canvas::{BLACK, BOLD, COLUMN, Canvas, GREY, MARGIN, Point};
use self::source::{CELL, TILE};
use super::arrows::Arrow;
use super::shades::Shades;
use super::table::{NUMBER_COLUMNS, call_table};
use super::{Position, Profile};
use crate::text::{count, counted_steps};

/// The height of a row of text.
const ROW: f64 = 22.0;
/// How each shade looks, and code that never ran. Black text can be read on all of them.
const SHADES: [&str; Shades::COUNT] = [
    r##"fill="#fff3bf""##,
    r##"fill="#ffe08a""##,
    r##"fill="#ffc266""##,
    r##"fill="#ff9d5c""##,
    r##"fill="#f5745f""##,
];
const MISSED: &str = r##"fill="#ffffff" stroke="#707070" stroke-dasharray="2 2""##;
/// The outline of a position that calls something in the table.
const CALL: &str = r##"stroke="#1a1a1a" stroke-width="1.5" rx="4""##;
const MAX_CALLEES: usize = 40;

pub fn picture(profiles: &[Profile]) -> String {
    let mut canvas = Canvas::default();
    let shades = Shades::of(profiles);
    let heading = |profile: &Profile| {
        format!("{}: {}", visible(profile.source.name()), counted_steps(profile.steps()))
    };
    for profile in profiles {
        write_row(&mut canvas, &heading(profile), BOLD);
        canvas.add_row(ROW / 2.0);
        source::draw(&mut canvas, profile, &shades);
        canvas.add_row(ROW);
    }
    legend(&mut canvas, profiles, &shades);
    canvas.add_row(ROW);
    table(&mut canvas, &call_table(profiles));
    canvas.into_svg(&profiles.first().map(heading).unwrap_or_default())
}

/// Adds a row that starts with `text`, and returns the place after that.
fn write_row(canvas: &mut Canvas, text: &str, style: &str) -> Point {
    let y = canvas.add_row(ROW);
    Point { x: canvas.text(Point { x: MARGIN, y }, text, style), y }
}

fn legend(canvas: &mut Canvas, profiles: &[Profile], shades: &Shades) {
    let mut entries: Vec<_> = SHADES.into_iter().zip(shades.legend()).collect();
    if profiles.iter().flat_map(|profile| &profile.positions).any(Position::is_missed) {
        entries.push((MISSED, "never ran".into()));
    }
    let Point { mut x, y } = write_row(canvas, "Steps", GREY);
    for (style, label) in entries {
        canvas.rectangle(Point { x: x + TILE, y }, [14.0; 2], style, "");
        x = canvas.text(Point { x: x + TILE + 12.0, y }, &label, BLACK);
    }
    if let Some(profile) = profiles.iter().find(|it| it.positions.iter().any(|it| it.is_call)) {
        let Point { x, y } = write_row(canvas, "Calls", GREY);
        canvas.rectangle(
            Point { x: x + TILE, y },
            [14.0; 2],
            &format!(r#"fill="none" {CALL}"#),
            "",
        );
        let text = match profile.grids().is_empty() {
            true => format!("runs the {} of that name", profile.language.callee_noun),
            false => format!("runs the {} whose name starts with it", profile.language.callee_noun),
        };
        canvas.text(Point { x: x + TILE + 12.0, y }, &text, BLACK);
    }
    if profiles.iter().any(|profile| !profile.moves.is_empty()) {
        let Point { x, y } = write_row(canvas, "Paths", GREY);
        let arrow = Arrow { from: None, to: 0, weight: 0.5, is_two_way: false, label: None };
        let from = Point { x: x + 14.0, y };
        paths::draw(canvas, &arrow, from, Point { x: from.x + CELL, y }, true);
        let text = "wider if taken more often, with counts at forks";
        canvas.text(Point { x: from.x + CELL, y }, text, BLACK);
    }
}

fn table(canvas: &mut Canvas, rows: &[Vec<String>]) {
    let (shown, rest) = rows.split_at(rows.len().min(1 + MAX_CALLEES));
    let width_of = |text: &str| text.width() as f64 * COLUMN;
    for (number, row) in shown.iter().enumerate() {
        let (mut x, y) = (MARGIN, canvas.add_row(ROW));
        for (column, cell) in row.iter().enumerate() {
            let width = shown.iter().map(|row| width_of(&row[column])).fold(0.0, f64::max);
            let padding =
                if NUMBER_COLUMNS.contains(&column) { width - width_of(cell) } else { 0.0 };
            canvas.text(Point { x: x + padding, y }, cell, if number == 0 { GREY } else { BLACK });
            x += width + 2.0 * COLUMN;
        }
    }
    if !rest.is_empty() {
        write_row(canvas, &format!("… {}", count(rest.len(), "more row")), GREY);
    }
}
