//! Running a loaded program within limits: to its end, or a slice of time at a time.

pub mod capture;
#[doc(hidden)]
pub mod clock;
#[doc(hidden)]
pub mod driver;
pub mod limits;
#[doc(hidden)]
pub mod live;
