//! A suite's results, in each format.

mod coverage;
mod json;
mod junit;
pub mod lcov;
mod results;
mod rules;
mod tap;
mod text;

pub use self::json::identity;
pub use self::results::Report;
use super::args::{Args, Format};

pub fn render(report: &Report, args: &Args) -> String {
    let mut out = String::new();
    // Writing to a string cannot fail.
    let _ = match args.format {
        Format::Text if args.quiet => text::render_quietly(report, &mut out),
        Format::Text => text::render(report, &mut out),
        Format::Tap => tap::render(report, &mut out),
        Format::Junit => junit::render(report, &mut out),
        Format::Json => return json::render(report),
    };
    out
}
