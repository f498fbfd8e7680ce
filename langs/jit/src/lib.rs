//! Native code for hot loops. This crate knows no language, and is internal to esorun: it may change
//! in any release.
//!
//! A language is a [`Guest`]: it says what one step does to three stacks of 64-bit cells, by calling
//! a [`Builder`]. Whatever is constant is worked out there and then, so calls, returns and arrows
//! leave no code. Steps up to the next open question make a block, and the blocks that can follow a
//! hot position make a region, which is one Cranelift function.
//!
//! A block is a transaction. If any of its guards fails, native code leaves with the state that the
//! block started from, and the stepper takes those steps. So errors and limits exist only there.
//!
//! ```
//! use esorun_common::Jit;
//!
//! // A copy of a machine starts with no native code.
//! let tier = esorun_jit::Tier::<usize>::new(Jit::WhenHot);
//! assert!(tier.clone().is_empty());
//! ```

mod builder;
mod explore;
mod graph;
mod guest;
mod ir;
mod native;
mod range;
mod shape;
mod tier;

use esorun_common::engine::FRAMES;

pub use builder::{Builder, Stop};
pub use guest::{Flow, Guest, Parts};
pub use ir::{Area, Value};
pub use tier::{Tier, advance};
