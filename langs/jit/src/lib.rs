//! Fast execution. This crate knows no language, and is internal to esorun: it may change in any
//! release. `docs/native-code.md` follows one loop through it, and defines its terms.
//!
//! A language is a [`Guest`]: it says what one operation does to three stacks of 64-bit cells, by
//! calling a [`Builder`]. Its machine keeps a [`Tier`], and runs through [`advance`].
//!
//! Start with `examples/toy/`. It is a whole guest of a dozen operators, and has this crate's tests.
//!
//! | Module | Job |
//! |---|---|
//! | `guest` | what a language provides |
//! | `builder/` | turning operations into a block |
//! | `ir/` | what a block is made of |
//! | `graph/` | the blocks that have run, and the edges between them |
//! | `backend/` | the two ways to run a block: interpreted, or as native code |
//! | `engine/` | taking turns between those two and the stepper |
//! | `policy/` | what is worth building and compiling |
//! | `dump/` | showing all that, for `--dump-jit` |

#![cfg_attr(target_family = "wasm", allow(dead_code, reason = "nothing is translated there"))]

mod backend;
mod builder;
mod dump;
mod engine;
mod graph;
mod guest;
mod ir;
mod policy;

pub use builder::{Builder, Checked, Stop};
pub use engine::tier::{Tier, advance};
pub use guest::{Areas, Flow, Guest, Store};
pub use ir::{Area, Value};
