//! The counterpart of `unix.rs` for Windows. It has no job control, a closed console ends its
//! processes, and the shell resets the console after each of them. So there is nothing to do.

use std::io;

/// What a tool does to the terminal.
#[derive(Clone, Copy, Debug)]
#[expect(dead_code, reason = "only Unix needs to know")]
pub struct Cleanup {
    pub reset_sequence: &'static str,
    pub survives_interrupt: bool,
}

#[derive(Debug)]
pub struct Guard;

impl Guard {
    pub fn new<T>(_terminal: T, _: Cleanup) -> io::Result<Self> {
        Ok(Self)
    }

    pub fn is_own_terminal(&self) -> bool {
        true
    }
}

#[derive(Debug)]
pub struct JobControl;

impl JobControl {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    pub fn is_asked_to_stop(&self) -> bool {
        false
    }

    pub fn was_resumed(&self) -> bool {
        false
    }

    pub fn stop(&self) {}
}
