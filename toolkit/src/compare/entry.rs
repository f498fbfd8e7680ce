//! One program of a comparison, before and after it has run.

use esorun_common::Diagnostic;
use esorun_common::engine::visible;

use super::listing::Listing;
use super::timing::Timing;
use crate::language::Language;
use crate::program::Program;
use crate::run::capture::Capture;
use crate::run::limits::Limits;
use crate::text::glyph::code_points;
use crate::text::{self, cut, message, text_of};

/// How many columns of each output are shown from the point where they differ, and how many bytes
/// are read to fill them.
const EXCERPT_WIDTH: usize = 40;
const EXCERPT_BYTES: usize = 8 * EXCERPT_WIDTH;

/// A program to compare.
#[derive(Debug)]
pub struct NamedProgram {
    /// What the reports call it.
    pub name: String,
    pub program: Program,
    pub limits: Limits,
    /// The size of its file.
    pub bytes: usize,
}

/// A program that has run.
#[derive(Debug)]
pub struct Entry {
    pub name: String,
    pub language: &'static Language,
    pub source: String,
    pub listing: Listing,
    /// The size of its file.
    pub bytes: usize,
    /// Its first run.
    pub capture: Capture,
    pub timing: Timing,
}

impl Entry {
    pub fn characters(&self) -> usize {
        self.source.chars().count()
    }

    pub fn label(&self) -> String {
        visible(&self.name).into()
    }

    pub(super) fn time(&self) -> String {
        let median = text::short_time(self.timing.median);
        match self.timing.spread() {
            Some(spread) => format!("{median} ±{:.0}%", 100.0 * spread),
            None => median,
        }
    }

    pub fn result(&self) -> &'static str {
        match self.capture.error {
            None => "ok",
            Some(_) if self.capture.hit_limit() => "limit",
            Some(_) => "error",
        }
    }

    pub fn shown_warnings(&self) -> &[Diagnostic] {
        message::shown_warnings(&self.capture.warnings)
    }

    /// How its output goes on from `offset`. If outputs `may_look_alike`, it names the first character.
    pub(super) fn output_from(&self, offset: usize, may_look_alike: bool) -> String {
        let rest = &self.capture.output[offset..];
        if rest.is_empty() {
            return "ends there".into();
        }
        let excerpt = text_of(&rest[..rest.len().min(EXCERPT_BYTES)]);
        let first =
            if may_look_alike { format!(", from {}", code_points(rest)) } else { String::new() };
        format!("goes on \"{}\"{first}", cut(&visible(&excerpt), EXCERPT_WIDTH))
    }
}
