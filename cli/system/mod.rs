//! Contact with the system: files, streams, the clock and the exit status.

pub mod clock;
pub mod console;
pub mod files;
pub mod imports;
pub mod input;
pub mod program;
pub mod save;
pub mod search;
pub mod status;
pub mod watchdog;
