//! Fast execution. This crate knows no language, and is internal to esorun: it may change in any
//! release. `docs/native-code.md` follows one loop through it, and defines its terms.
//!
//! A language is a [`Guest`]: it says what one operation does to three stacks of 64-bit cells, by
//! calling a [`Builder`]. Its machine keeps a [`Tier`], and runs through [`advance`].
//!
//! Start with `examples/toy/`. It is a whole guest of a dozen operators, and has this crate's tests.
//!
//! Each module uses only those above it:
//!
//! | Module | Job |
//! |---|---|
//! | `ir/` | what a block is made of |
//! | `builder/` | turning operations into the nodes of a block |
//! | `store`, `guest` | what a language provides |
//! | `backend/` | the two ways to run a block: interpreted, or as native code |
//! | `graph/` | building blocks as they are reached, and the edges between them |
//! | `policy/` | what is worth building and compiling |
//! | `engine/` | taking turns between the interpreter, native code and the stepper |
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
mod store;

pub use builder::{Builder, Checked, Stop};
pub use engine::tier::{Tier, advance};
pub use guest::{Flow, Guest};
pub use ir::{Area, Value};
pub use store::{Areas, Store};
