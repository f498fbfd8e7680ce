//! Where a run stands between two slices of time.

use esorun_common::engine::Fault;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum State {
    Running,
    /// The next step reads, and the user has yet to say what.
    Waiting,
    Finished,
    Failed(Fault),
}
