//! The clock that the toolkit is given.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// The time since the first call.
pub fn now() -> Duration {
    static FIRST_CALL: LazyLock<Instant> = LazyLock::new(Instant::now);
    FIRST_CALL.elapsed()
}
