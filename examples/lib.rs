//! The files of the gallery. This crate is internal to esorun: it may change in any release.
//!
//! ```
//! let mut files = esorun_gallery::FILES.iter();
//! assert!(files.any(|file| file.task == "hello" && file.name == "hello.mw"));
//! ```

/// A program, or something that goes with one.
#[derive(Debug)]
pub struct File {
    /// The folder that it is in.
    pub task: &'static str,
    /// Its name within that folder.
    pub name: &'static str,
    /// Its bytes.
    pub contents: &'static [u8],
}

/// Every file, sorted by task and then by name.
pub static FILES: &[File] = &include!(concat!(env!("OUT_DIR"), "/files.rs"));
