//! Programs side by side, with their measures, their sources and the verdict.

pub mod comparison;
pub mod gallery;
pub mod listing;
pub mod timing;
