//! Native code.

mod context;
mod region;
mod translate;

pub use region::Region;
