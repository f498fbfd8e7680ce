//! A profile for the terminal.
//!
//! Each position gets a bar as well as a colour, so nothing is lost without colours. The bars stand
//! under their line. Those of a grid stand beside it, where they keep its shape.

use std::fmt::Write;

use clap::builder::styling::{Ansi256Color, Color, Style};
use esorun_toolkit::internal::profile::{
    Line, NUMBER_COLUMNS, Position, Profile, Shades, call_table,
};
use esorun_toolkit::internal::text::{counted_steps, glyphs, grouped, visible};
use unicode_width::UnicodeWidthStr;

use crate::show::layout::table;
use crate::show::style::{BAD, STRONG};

/// For each shade, its bar and its colour among the terminal's 256.
const SHADES: [(&str, u8); Shades::COUNT] =
    [("▁", 230), ("▂", 228), ("▄", 221), ("▆", 215), ("█", 203)];
const BLACK: u8 = 16;
const MISSED: &str = "×";
const GAP: &str = "   ";

pub fn render(profiles: &[Profile], width: usize) -> String {
    let shades = Shades::of(profiles);
    let mut out = String::new();
    for profile in profiles {
        source(profile, &shades, width, &mut out);
        out.push('\n');
    }
    out + &legend(profiles, &shades) + "\n\n" + &calls(profiles)
}

/// A line of source, or the part of one that fits the terminal.
#[derive(Default)]
struct Row {
    text: String,
    bars: String,
    width: usize,
}

fn source(profile: &Profile, shades: &Shades, width: usize, out: &mut String) {
    let name = visible(profile.source.name());
    let number_width = profile.lines().count().to_string().len().max("line".len());
    let steps_width = grouped(profile.steps()).len().max("steps".len());
    let gutter =
        |number: &str, steps: &str| format!("{number:>number_width$}  {steps:>steps_width$} │");
    let empty = gutter("", "");
    let room = width.saturating_sub(empty.width() + 1).max(10);
    let mut write = |line: String| _ = writeln!(out, "{}", line.trim_end());

    write(format!(
        "{} {STRONG}{name}{STRONG:#}: {}",
        gutter("line", "steps"),
        counted_steps(profile.steps())
    ));
    for line in profile.lines() {
        let steps = if line.steps() > 0 { grouped(line.steps()) } else { String::new() };
        let first = gutter(&line.number.to_string(), &steps);
        for (index, Row { text, bars, width }) in rows(line, shades, room).iter().enumerate() {
            let gutter = if index == 0 { &first } else { &empty };
            if line.is_in_grid && index == 0 && 2 * width + GAP.len() <= room {
                write(format!("{gutter} {text}{GAP}{bars}"));
                continue;
            }
            write(format!("{gutter} {text}"));
            if !bars.trim().is_empty() {
                write(format!("{empty} {bars}"));
            }
        }
    }
}

fn rows(line: Line<'_>, shades: &Shades, room: usize) -> Vec<Row> {
    let (mut rows, mut row) = (Vec::new(), Row::default());
    let end = line.start + line.text.len();
    for glyph in glyphs(line.text, line.start).take_while(|glyph| glyph.offsets.start < end) {
        let width = glyph.width();
        if row.width + width > room {
            rows.push(std::mem::take(&mut row));
        }
        let position = line.position_at(glyph.offsets.start);
        let (bar, style) = position.map_or((" ", Style::new()), |it| look(it, shades));
        let _ = write!(row.text, "{style}{}{style:#}", glyph.shown());
        row.bars += &bar.repeat(width);
        row.width += width;
    }
    rows.push(row);
    rows
}

/// The bar of a position, and the style of its text.
fn look(position: &Position, shades: &Shades) -> (&'static str, Style) {
    match shades.shade(position.steps) {
        Some(shade) => (SHADES[shade].0, style_of(shade)),
        None if position.is_missed() => (MISSED, BAD),
        None => (" ", Style::new()),
    }
}

fn style_of(shade: usize) -> Style {
    Ansi256Color(BLACK).on(Color::from(SHADES[shade].1))
}

fn legend(profiles: &[Profile], shades: &Shades) -> String {
    let mut legend = String::from("steps:");
    for (shade, label) in shades.legend().iter().enumerate() {
        let ((bar, _), style) = (SHADES[shade], style_of(shade));
        let _ = write!(legend, "  {bar} {style}{label}{style:#}");
    }
    if profiles.iter().flat_map(|profile| &profile.positions).any(Position::is_missed) {
        let _ = write!(legend, "  {MISSED} {BAD}never ran{BAD:#}");
    }
    legend
}

fn calls(profiles: &[Profile]) -> String {
    let mut rows = call_table(profiles);
    for column in NUMBER_COLUMNS {
        let width = rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        rows.iter_mut().for_each(|row| row[column] = format!("{:>width$}", row[column]));
    }
    table(&rows)
}
