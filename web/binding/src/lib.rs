//! The toolkit, as the playground's page and workers call it.
//!
//! This crate decides nothing about a language. It turns values into plain objects, whose TypeScript
//! types are generated from the structs here, and byte offsets into the editor's UTF-16 positions.

mod analysis;
mod cases;
mod catalog;
mod clock;
mod compare;
mod debugger;
mod editing;
mod excerpt;
mod fixes;
mod gallery;
mod generate;
mod hints;
mod idioms;
mod imports;
mod job;
mod limits;
mod message;
mod open;
mod positions;
mod profile;
mod run;
mod save;
mod scene;
mod times;
