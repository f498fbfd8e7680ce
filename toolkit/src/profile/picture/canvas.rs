//! Writing SVG.
//!
//! It uses no script, style sheet or marker, since wikis strip those or draw them wrongly.

use std::fmt::{self, Write};

use html_escape::encode_text;

use crate::text::glyph::glyphs;

const FONT_SIZE: f64 = 15.0;
/// The width of one character in the usual monospaced fonts.
pub const COLUMN: f64 = 0.6 * FONT_SIZE;
/// From the middle of a digit down to the baseline.
const BASELINE: f64 = 0.36 * FONT_SIZE;
pub const MARGIN: f64 = 16.0;

pub const BLACK: &str = r##"fill="#1a1a1a""##;
pub const GREY: &str = r##"fill="#707070""##;
pub const FAINT: &str = r##"fill="#b4b8c0""##;
pub const BOLD: &str = r##"fill="#1a1a1a" font-weight="bold""##;

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// A picture that grows downward. Each `style` below is a list of SVG attributes.
#[derive(Debug, Default)]
pub struct Canvas {
    /// The paths are drawn first, so that everything else covers them.
    paths: String,
    elements: String,
    width: f64,
    height: f64,
}

impl Canvas {
    pub fn bottom(&self) -> f64 {
        MARGIN + self.height
    }

    /// Adds a row at the bottom, and returns the `y` of its middle.
    pub fn add_row(&mut self, height: f64) -> f64 {
        self.height += height;
        self.bottom() - height / 2.0
    }

    /// Writes `text` from `start`, which is in the middle of its height. Returns the `x` of its end.
    pub fn text(&mut self, start: Point, text: &str, style: &str) -> f64 {
        let (mut x, mut rest) = (start.x, text);
        while !rest.is_empty() {
            // Plain text goes in one piece. Another character may come from a font of another width,
            // and SVG would join several blanks into one, so those are placed one by one.
            let plain = plain_start(rest);
            if !plain.is_empty() {
                let width = plain.len() as f64 * COLUMN;
                self.element(
                    Point { x, ..start },
                    plain,
                    &format!(r#"textLength="{width}" {style}"#),
                );
                (x, rest) = (x + width, &rest[plain.len()..]);
            } else if let Some(glyph) = glyphs(rest, 0).next() {
                let width = glyph.width() as f64 * COLUMN;
                self.character(Point { x: x + width / 2.0, ..start }, &glyph.shown(), style);
                (x, rest) = (x + width, &rest[glyph.offsets.end..]);
            }
        }
        self.width = self.width.max(x);
        x
    }

    /// Writes what one glyph shows, around `centre`.
    pub fn character(&mut self, centre: Point, shown: &str, style: &str) {
        // Few fonts have the digits for ten and eleven, which are a 2 and a 3 upside down.
        let turned = || format!(r#"transform="rotate(180 {centre})" "#);
        let (shown, transform) = match shown {
            " " => return,
            "↊" => ("2", turned()),
            "↋" => ("3", turned()),
            _ => (shown, String::new()),
        };
        self.element(centre, shown, &format!(r#"text-anchor="middle" {transform}{style}"#));
        self.width = self.width.max(centre.x + COLUMN);
    }

    /// Writes `text` as it is, for the font to lay out.
    pub fn element(&mut self, Point { x, y }: Point, text: &str, style: &str) {
        let (y, text) = (y + BASELINE, encode_text(text));
        let _ = writeln!(self.elements, r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#);
    }

    /// A rectangle around `centre`, with a `tooltip` unless that is empty.
    pub fn rectangle(
        &mut self,
        centre: Point,
        [width, height]: [f64; 2],
        style: &str,
        tooltip: &str,
    ) {
        let (x, y) = (centre.x - width / 2.0, centre.y - height / 2.0);
        let title = match tooltip {
            "" => String::new(),
            _ => format!("<title>{}</title>", encode_text(tooltip)),
        };
        let _ = writeln!(
            self.elements,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width}" height="{height}" {style}>{title}</rect>"#
        );
        self.width = self.width.max(x + width);
    }

    /// A shape in SVG's path syntax.
    pub fn path(&mut self, shape: &str, style: &str) {
        let _ = writeln!(self.paths, r#"<path d="{shape}" {style}/>"#);
    }

    pub fn into_svg(self, title: &str) -> String {
        let (width, height) = ((self.width + MARGIN).ceil(), (self.height + 2.0 * MARGIN).ceil());
        let Self { paths, elements, .. } = self;
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="{FONT_SIZE}">
<title>{}</title>
<rect width="{width}" height="{height}" fill="#ffffff"/>
{paths}{elements}</svg>
"##,
            encode_text(title)
        )
    }
}

/// The ASCII words at the start of `text`, with single blanks between them.
fn plain_start(text: &str) -> &str {
    let bytes = text.as_bytes();
    let is_graphic = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_graphic);
    let is_between = |index: usize| index > 0 && bytes[index] == b' ' && is_graphic(index + 1);
    &text[..(0..bytes.len()).take_while(|&index| is_graphic(index) || is_between(index)).count()]
}
