//! The colours of reports.

use anstream::adapter::strip_str;
use clap::builder::styling::{AnsiColor, Style};
use esorun_toolkit::internal::description::Role;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const NOTABLE: Style = AnsiColor::Yellow.on_default().bold();
pub const STRONG: Style = Style::new().bold();

/// How source with this role looks. The terminal's own palette suits its background.
pub fn of_role(role: Role) -> Style {
    match role {
        Role::Comment => Style::new().dimmed().italic(),
        Role::Number => AnsiColor::Cyan.on_default(),
        Role::Text => AnsiColor::Green.on_default(),
        Role::Operator => AnsiColor::Magenta.on_default(),
        Role::Definition => AnsiColor::Yellow.on_default().bold(),
        Role::Use => AnsiColor::Yellow.on_default(),
        Role::Delimiter => Style::new().dimmed(),
    }
}

/// `text` without its colours.
pub fn plain(text: &str) -> String {
    strip_str(text).to_string()
}
