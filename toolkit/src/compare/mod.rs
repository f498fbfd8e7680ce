//! Programs side by side, with their measures, their sources and the verdict.

pub mod comparison;
pub mod entry;
pub mod gallery;
pub mod listing;
pub mod measure;
pub mod timing;
