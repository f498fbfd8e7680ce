//! Waiting for a condition, so that no test depends on the speed of the machine.

use std::time::{Duration, Instant};

/// Waits until something `holds`. Only a test that has already failed waits for a minute.
#[track_caller]
pub fn eventually(holds: impl Fn() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(60), "it never came to hold");
        std::thread::sleep(Duration::from_millis(10));
    }
}
