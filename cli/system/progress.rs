//! A bar on standard error for work that may take long. Only a terminal gets it.

use std::time::Duration;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};

const TICK: Duration = Duration::from_millis(500);

/// A bar for this many pieces of work.
pub fn bar(length: usize) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}{msg}")?;
    Ok(ProgressBar::new(length as u64).with_style(style))
}

/// The same with a `label` and a clock. It shows up by itself, even if the first piece takes long.
pub fn ticking_bar(length: usize, label: &'static str) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}{msg}, {elapsed}")?;
    let bar = ProgressBar::new(length as u64).with_style(style).with_message(label);
    if !bar.is_hidden() {
        bar.enable_steady_tick(TICK);
    }
    Ok(bar)
}
