//! Sources side by side, in colour.

use esorun_toolkit::internal::compare::Listing;
use esorun_toolkit::internal::description::Role;
use esorun_toolkit::internal::text::{count, cut, hard_wrap};

use super::layout::{side_by_side, widest};
use super::style;

const GAP: &str = " │ ";
/// Lines shown of each source.
const LINES: usize = 200;

/// As many sources abreast as fit without cutting a line; the others below them.
pub fn in_columns(sources: impl Iterator<Item = (String, Listing)>, width: usize) -> String {
    let mut rows: Vec<(Vec<Vec<String>>, Vec<usize>)> = Vec::new();
    for (name, listing) in sources {
        let lines = column(&name, &listing.without_tabs(), width);
        let needed = widest(&lines);
        match rows.last_mut() {
            Some((columns, widths))
                if widths.iter().map(|used| used + 3).sum::<usize>() + needed <= width =>
            {
                columns.push(lines);
                widths.push(needed);
            }
            _ => rows.push((vec![lines], vec![needed])),
        }
    }
    rows.iter()
        .map(|(columns, widths)| side_by_side(columns, widths, GAP))
        .collect::<Vec<_>>()
        .join("\n")
}

/// A source under its name, with lines that are wider than the terminal broken.
fn column(name: &str, listing: &Listing, width: usize) -> Vec<String> {
    let text = listing.text.trim_end_matches('\n');
    let mut broken = hard_wrap(text, width);
    let mut lines = vec![cut(name, width)];
    let mut start = 0;
    for line in broken.by_ref().take(LINES) {
        lines.push(in_colour(listing.pieces(start..start + line.len())));
        start += line.len();
        start += usize::from(text[start..].starts_with('\n'));
    }
    match broken.count() {
        0 => {}
        more => lines.push(format!("… {}", count(more, "more line"))),
    }
    lines.insert(1, "─".repeat(widest(&lines)));
    lines
}

pub fn in_colour<'a>(pieces: impl Iterator<Item = (&'a str, Option<Role>)>) -> String {
    let paint = |(text, role): (&str, Option<Role>)| {
        let style = role.map(style::of_role).unwrap_or_default();
        // Blanks stay outside, so that those at the end of a line can be trimmed.
        let (ink, blanks) = text.split_at(text.trim_end().len());
        format!("{style}{ink}{style:#}{blanks}")
    };
    pieces.map(paint).collect()
}
