//! Contact with the system: files, streams, the clock and the exit status.

pub mod console;
pub mod imports;
pub mod program;
pub mod save;
pub mod watchdog;
