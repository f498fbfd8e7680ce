//! The exit statuses, and the one that each error leads to.

use anyhow::anyhow;
use esorun_toolkit::internal::Fault;
use esorun_toolkit::internal::message::summary;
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

/// The toolkit's error in opening a program. One that is neither in a file nor a limit is about usage.
pub fn as_error(fault: Fault) -> anyhow::Error {
    match (&fault.place, fault.severity) {
        (None, Severity::Error) => anyhow!("{}", summary(&fault)),
        _ => fault.into(),
    }
}

/// Any error as a diagnostic, for reports that go on to the next program.
pub fn as_fault(error: anyhow::Error) -> Fault {
    error.downcast().unwrap_or_else(|other| Diagnostic::error(format!("{other:#}")))
}
