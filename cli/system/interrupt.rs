//! Ctrl-C.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    pressed: Arc<AtomicBool>,
    is_fatal: Arc<AtomicBool>,
}

impl Interrupt {
    pub fn catch() -> io::Result<Self> {
        let interrupt = Self::default();
        flag::register_conditional_default(SIGINT, Arc::clone(&interrupt.is_fatal))?;
        flag::register(SIGINT, Arc::clone(&interrupt.pressed))?;
        Ok(interrupt)
    }

    /// Whether it was pressed since the last call.
    pub fn take(&self) -> bool {
        self.pressed.swap(false, SeqCst)
    }

    /// Runs `wait`, which cannot be interrupted. So for that time, Ctrl-C ends the process.
    pub fn fatal_during<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.is_fatal.store(true, SeqCst);
        let result = wait();
        self.is_fatal.store(false, SeqCst);
        result
    }
}
