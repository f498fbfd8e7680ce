//! Telling the user that the program waits for input. Its output is not shown, so nothing else would.

use std::time::{Duration, Instant};

use esorun_toolkit::internal::text::visible;

use crate::system::console;

/// The most bytes of output that are shown before a wait.
const MAX_SHOWN: usize = 2000;
/// How long a pipe may be silent before that is remarked on.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Debug)]
pub struct Prompt {
    /// Whether the input is typed on a terminal.
    is_typed: bool,
    /// The end of what the program has written since it last waited.
    output: Vec<u8>,
    waiting_since: Option<Instant>,
    is_explained: bool,
}

impl Prompt {
    pub fn new(is_typed: bool) -> Self {
        Self { is_typed, output: Vec::new(), waiting_since: None, is_explained: false }
    }

    /// Keeps output, which may be the program's question to someone who types.
    pub fn keep(&mut self, bytes: &[u8]) {
        if self.is_typed {
            self.output.extend(&bytes[bytes.len().saturating_sub(MAX_SHOWN)..]);
            self.output.drain(..self.output.len().saturating_sub(MAX_SHOWN));
        }
    }

    /// To be called after each try to get input.
    pub fn update(&mut self, is_waiting: bool) {
        if !is_waiting {
            self.waiting_since = None;
            return;
        }
        let waited = self.waiting_since.get_or_insert_with(Instant::now).elapsed();
        if !self.is_explained && (self.is_typed || waited >= PATIENCE) {
            self.is_explained = true;
            console::say(&self.explanation());
        }
        let output = std::mem::take(&mut self.output);
        let output = String::from_utf8_lossy(&output);
        // There is nowhere to report a failure.
        let _ =
            console::write_error(&output.split('\n').map(visible).collect::<Vec<_>>().join("\n"));
    }

    fn explanation(&self) -> String {
        let advice = match self.is_typed {
            true if cfg!(windows) => {
                "type it and end it with Ctrl-Z and Enter, or use --input FILE"
            }
            true => "type it and end it with Ctrl-D, or use --input FILE",
            false => "the profile follows when the run ends",
        };
        format!("the program is waiting for input; {advice}")
    }
}
