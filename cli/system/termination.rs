//! Holding back a signal that ends the process, so that there is a moment to write a last report.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread::{self, sleep};
use std::time::Duration;

use anyhow::{Context, Result};
use signal_hook::flag;
use signal_hook::low_level::emulate_default_handler;

/// How long a signal is held back. A second one does not shorten that, since tools such as `timeout`
/// send two at once.
const GRACE: Duration = Duration::from_secs(1);
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// The number of the signal that has come, or 0.
#[derive(Clone, Debug, Default)]
pub struct Termination(Arc<AtomicUsize>);

impl Termination {
    /// From now on, a signal takes effect after [`GRACE`], or at [`proceed`](Self::proceed).
    pub fn hold_back() -> Result<Self> {
        let termination = Self::default();
        let shared = termination.clone();
        let watch = move || {
            while !shared.is_requested() {
                sleep(POLL_INTERVAL);
            }
            sleep(GRACE);
            shared.proceed();
        };
        let register = |signal: c_int| {
            flag::register_usize(signal, Arc::clone(&termination.0), signal as usize).map(drop)
        };
        (thread::Builder::new().spawn(watch))
            .and_then(|_| super::group::fatal_signals().try_for_each(register))
            .context("cannot watch for Ctrl-C")?;
        Ok(termination)
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(SeqCst) != 0
    }

    /// If a signal has come, ends the process as that signal would have.
    pub fn proceed(&self) {
        if self.is_requested() {
            // This fails only for a signal that signal-hook does not know.
            let _ = emulate_default_handler(self.0.load(SeqCst) as c_int);
        }
    }
}
