//! Running a loaded program within limits: to its end, or a slice of time at a time.

pub mod capture;
#[doc(hidden)]
pub mod clock;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod live;
#[doc(hidden)]
pub mod state;
