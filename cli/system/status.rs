//! The exit statuses, and the one that each error leads to.

use anyhow::anyhow;
use esorun_toolkit::internal::message::{Fault, summary};
use esorun_toolkit::internal::program::is_usage_error;
use esorun_toolkit::{Diagnostic, Severity};

use super::console;
use crate::show::diagnostic::render;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    Failure = 1,
    Usage = 2,
    Limit = 3,
}

impl Status {
    fn of(fault: &Diagnostic) -> Self {
        if matches!(fault.severity, Severity::Limit(_)) { Self::Limit } else { Self::Failure }
    }

    pub fn success_if(holds: bool) -> Self {
        if holds { Self::Success } else { Self::Failure }
    }
}

/// Shows an error. A [`Fault`] is the program's; anything else is about usage or files.
pub fn report(error: &anyhow::Error) -> Status {
    if let Some(fault) = error.downcast_ref::<Fault>() {
        console::say(&render(fault));
        return Status::of(fault);
    }
    if console::is_closed(error) {
        return Status::Success;
    }
    console::say(&render(&Diagnostic::error(format!("{error:#}"))));
    Status::Usage
}

/// An error from the toolkit, in the form that gets the right status from [`report`].
pub fn as_error(fault: Fault) -> anyhow::Error {
    if is_usage_error(&fault) { anyhow!("{}", summary(&fault)) } else { fault.into() }
}

/// Any error as a diagnostic, for reports that go on to the next program.
pub fn as_fault(error: anyhow::Error) -> Fault {
    error.downcast().unwrap_or_else(|other| Diagnostic::error(format!("{other:#}")))
}
