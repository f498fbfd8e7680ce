//! Programs side by side, and from those the languages side by side.
//!
//! A [`program_set`] has the programs of a suite that go together. Running them on one input gives a
//! [`comparison`], with an [`entry`] for each program and a figure for each [`measure`]. A [`table`]
//! has a [`row`] for each [`task`], and below them a [`ranking`] of the languages.

pub mod comparison;
pub mod entry;
pub mod grade;
pub mod listing;
pub mod measure;
pub mod program_set;
pub mod ranking;
pub mod row;
pub mod table;
pub mod task;
pub mod timing;
pub mod wording;
