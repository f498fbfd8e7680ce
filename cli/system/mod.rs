//! Contact with the system: files, streams, the terminal, other programs, the clock and the exit status.

pub mod child;
pub mod clock;
pub mod console;
pub mod files;
#[cfg_attr(unix, path = "group/unix.rs")]
#[cfg_attr(not(unix), path = "group/other.rs")]
mod group;
pub mod input;
pub mod interrupt;
pub mod nonblocking;
pub mod program;
pub mod progress;
pub mod status;
pub mod suspend;
#[cfg_attr(unix, path = "terminal/unix.rs")]
#[cfg_attr(not(unix), path = "terminal/other.rs")]
pub mod terminal;
pub mod termination;
pub mod trace;
mod utf8_only;
pub mod watchdog;
