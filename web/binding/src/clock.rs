//! The browser's clock.

use std::cell::Cell;
use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

/// A run looks at the clock many times a second. A longer gap than this means that the tab was frozen
/// or the computer asleep, which must not use up a program's time.
const LONGEST_GAP: Duration = Duration::from_secs(30);

thread_local! {
    static LAST_READING: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    static SKIPPED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

pub fn now() -> Duration {
    let reading = Duration::from_secs_f64(milliseconds() / 1e3);
    let gap = reading.saturating_sub(LAST_READING.replace(reading));
    if gap > LONGEST_GAP {
        SKIPPED.set(SKIPPED.get() + gap);
    }
    reading.saturating_sub(SKIPPED.get())
}

/// The size of one tick. Browsers make it 0.1 or 1 ms on purpose.
pub fn resolution() -> Duration {
    let next_after = |time| std::iter::repeat_with(now).find(|&now| now > time).unwrap_or(time);
    let tick = |_| {
        let start = now();
        next_after(start) - start
    };
    (0..3).map(tick).min().unwrap_or_default()
}
