//! The time limit for what the driver cannot interrupt: a wait for input, a blocked write, or one
//! very slow step.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::{Diagnostic, Limit, Machine};

use super::status::Status;
use super::{clock, console, suspend};
use crate::show::diagnostic::render;

/// How long the driver gets to notice the limit by itself.
const GRACE: Duration = Duration::from_millis(200);

/// Ends the process once the time is up, unless it is dropped first.
#[derive(Clone, Debug)]
pub struct Watchdog(Arc<Mutex<Option<Fault>>>);

impl Watchdog {
    pub fn start(timeout: Duration) -> Result<Self> {
        suspend::pause_everything_on_ctrl_z()?;
        let watchdog = Self(Arc::new(Mutex::new(Some(Diagnostic::limit(Limit::Time)))));
        let shared = watchdog.clone();
        let deadline = clock::now().saturating_add(timeout).saturating_add(GRACE);
        let watch = move || {
            while let Some(left) = deadline.checked_sub(clock::now()) {
                std::thread::sleep(left);
            }
            if let Some(fault) = &*shared.report() {
                // Standard error may be as blocked as anything else.
                let text = render(fault);
                let (done, wait) = std::sync::mpsc::channel::<()>();
                let _ = std::thread::Builder::new().spawn(move || {
                    console::say(&text);
                    drop(done);
                });
                let _ = wait.recv_timeout(GRACE);
                std::process::exit(Status::Limit as i32);
            }
        };
        std::thread::Builder::new().spawn(watch).context("cannot start the clock for --timeout")?;
        Ok(watchdog)
    }

    fn report(&self) -> MutexGuard<'_, Option<Fault>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes the position to report.
    pub fn follow(&self, machine: &dyn Machine) {
        *self.report() = Some(Diagnostic::limit(Limit::Time).within(machine));
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        *self.report() = None;
    }
}
