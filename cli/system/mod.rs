//! Contact with the system: files, streams, the terminal, the clock and the exit status.

pub mod clock;
pub mod console;
pub mod files;
pub mod identity;
pub mod imports;
pub mod input;
pub mod patient;
pub mod program;
pub mod save;
pub mod search;
pub mod status;
#[cfg_attr(unix, path = "terminal/unix.rs")]
#[cfg_attr(not(unix), path = "terminal/other.rs")]
pub mod terminal;
pub mod watchdog;
