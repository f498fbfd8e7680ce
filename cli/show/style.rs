//! The colours of reports.

use anstream::adapter::strip_str;
use clap::builder::styling::{AnsiColor, Style};

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const NOTABLE: Style = AnsiColor::Yellow.on_default().bold();
pub const STRONG: Style = Style::new().bold();

/// `text` without its colours.
pub fn plain(text: &str) -> String {
    strip_str(text).to_string()
}
