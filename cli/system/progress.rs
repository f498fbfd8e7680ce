//! A bar on standard error for work that may take long. Only a terminal gets it.

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};

/// A bar for this many pieces of work.
pub fn bar(length: usize) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}{msg}")?;
    Ok(ProgressBar::new(length as u64).with_style(style))
}
