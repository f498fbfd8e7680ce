//! The debugger, without a screen.
//!
//! A [`Timeline`] can go to any moment of a run, a [`Session`] moves along it by the user's commands,
//! a [`Lookahead`] finds its end, and [`Highlights`] say what a view of the source should point out.

mod highlights;
mod lookahead;
mod session;
#[cfg(test)]
mod tests;
mod timeline;

pub use highlights::Highlights;
pub use lookahead::Lookahead;
pub use session::{Goal, Session};
pub use timeline::Timeline;
