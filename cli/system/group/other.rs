//! The counterpart of `unix.rs` for Windows. Ctrl-C reaches every process of a console there, and
//! `taskkill` finds the descendants of one that still runs.

use std::io;
use std::process::{Child, Command};

#[derive(Debug)]
pub struct Group {
    leader: u32,
}

impl Group {
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        let child = command.spawn()?;
        let leader = child.id();
        Ok((child, Self { leader }))
    }

    /// Kills the child and its descendants.
    pub fn stop(&self) {
        let leader = self.leader.to_string();
        let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &leader]).output();
    }

    /// Once the child has ended, nothing leads to what it left running.
    pub fn stop_orphans(&self) {}
}
