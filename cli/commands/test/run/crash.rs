//! Telling an interpreter that reports an error from one that breaks down.

use std::process::ExitStatus;

/// What went wrong, if `status` is not one that the command chose to end with.
#[cfg(unix)]
pub fn cause_of(status: ExitStatus) -> Option<String> {
    use std::os::unix::process::ExitStatusExt;

    use signal_hook::consts::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGKILL, SIGSEGV, SIGSYS, SIGTRAP};
    use signal_hook::low_level::signal_name;

    /// A shell adds this to the number of the signal that killed its child.
    const SIGNAL_BASE: i32 = 128;
    const CRASHES: [i32; 8] = [SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGKILL, SIGSEGV, SIGSYS];

    let name = |signal| signal_name(signal).map_or(format!("signal {signal}"), Into::into);
    match (status.signal(), status.code()) {
        (Some(signal), _) => Some(format!("the command was killed by {}", name(signal))),
        (_, Some(code @ (126 | 127))) => Some(format!(
            "the command ended with status {code}, as a shell does that cannot start a program"
        )),
        (_, Some(code)) if CRASHES.contains(&(code - SIGNAL_BASE)) => Some(format!(
            "the command ended with status {code}, as a shell does whose child is killed by {}",
            name(code - SIGNAL_BASE)
        )),
        _ => None,
    }
}

/// What went wrong, if `status` is not one that the command chose to end with.
#[cfg(not(unix))]
pub fn cause_of(status: ExitStatus) -> Option<String> {
    /// Windows ends a process that crashes with the code of the exception, which is in this range.
    const EXCEPTIONS: std::ops::Range<u32> = 0xC000_0000..0xD000_0000;

    let code = status.code()?.cast_unsigned();
    EXCEPTIONS.contains(&code).then(|| format!("the command crashed with exception {code:#X}"))
}
