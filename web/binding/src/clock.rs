//! The browser's clock.

use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

pub fn now() -> Duration {
    Duration::from_secs_f64(milliseconds() / 1e3)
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
