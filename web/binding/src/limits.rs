//! What a run in the playground may use up.

use esorun_toolkit::Limits;

const MAX_SOURCE: u64 = 1 << 20;

/// The limits of `esorun compare`, with a bound on source that an editor and a link can take.
pub fn limits() -> Limits {
    let mut limits = Limits::default().for_batch();
    limits.max_source = Some(MAX_SOURCE);
    limits
}
