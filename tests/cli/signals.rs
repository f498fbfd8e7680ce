//! The REPL and the debugger give the terminal back, whatever happens.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::folder::{ESORUN, Folder};
use crate::terminal::Terminal;

/// Each tool's arguments, what it shows once it is ready, and the keys that start an endless loop.
const TOOLS: [(&str, &str, &str); 2] =
    [("debug a.mw", "quit", "c"), ("repl -l maentwrog", "maentwrog>", ": f f ; f\r")];

fn folder() -> Folder {
    Folder::new(&[("a.mw", ": f f ; f")])
}

#[test]
fn a_fatal_signal_restores_the_terminal_and_then_takes_effect() {
    for (arguments, ready, spin) in TOOLS {
        for (signal, keys) in [("TERM", ""), ("HUP", spin), ("USR1", ""), ("ALRM", spin)] {
            let folder = folder();
            Terminal::start(&folder, arguments).sees(&[ready]).press(keys).signal(signal).dies();
        }
    }
}

/// The terminal here controls no process, so closing it sends no SIGHUP.
#[test]
fn a_lost_terminal_ends_the_tool_as_a_hangup_does() {
    // Both turn bracketed paste on once they have the terminal.
    let ready = "\x1B[?2004h";
    for (arguments, _, spin) in TOOLS {
        for keys in ["", spin] {
            let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
            rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC).unwrap();
            grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
            let name = ptsname(&master, Vec::new()).unwrap();
            let flags =
                rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
            let slave = || rustix::fs::open(&name, flags, rustix::fs::Mode::empty()).unwrap();

            let folder = folder();
            let mut command = Command::new(ESORUN);
            command.args(arguments.split(' ')).current_dir(folder.path()).env("TERM", "xterm");
            let mut child = command.stdin(slave()).stdout(slave()).stderr(slave()).spawn().unwrap();
            let (mut master, mut shown) = (std::fs::File::from(master), Vec::new());
            while !String::from_utf8_lossy(&shown).contains(ready) {
                let mut buffer = [0; 4096];
                let length = master.read(&mut buffer).unwrap();
                shown.extend(&buffer[..length]);
            }
            std::io::Write::write_all(&mut master, keys.as_bytes()).unwrap();
            drop(master);
            assert_eq!(child.wait().unwrap().signal(), Some(1), "{arguments}");
        }
    }
}

#[test]
fn ctrl_z_suspends_and_fg_resumes() {
    for (arguments, ready, _) in TOOLS {
        let folder = folder();
        let script =
            format!("set -m; \"$ESORUN\" {arguments}; echo away; read; clear; fg > /dev/null");
        let mut terminal = Terminal::shell(&folder, &script.replace("clear", r"printf '\033[2J'"));
        terminal.sees(&[ready]).press("\x1A").sees(&["away"]).is_restored();
        terminal.press("\r").until(|text| text.contains(ready) && !text.contains("away"));
        terminal.press(if arguments.starts_with("debug") { "q" } else { "\x04" }).ends();
    }
}

#[test]
fn a_suspended_tool_can_be_killed() {
    for (arguments, ready, _) in TOOLS {
        let folder = folder();
        let wait = "while kill -0 $job 2> /dev/null; do sleep 0.1; done";
        let script =
            format!("set -m; \"$ESORUN\" {arguments}; job=$(jobs -p); kill %1; {wait}; echo gone");
        Terminal::shell(&folder, &script).sees(&[ready]).press("\x1A").sees(&["gone"]).ends();
    }
}

#[test]
fn ctrl_c_ends_a_repl_that_waits_on_a_pipe() {
    let mut command = Command::new(ESORUN);
    command.args(["repl", "-l", "mirth"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut open = child.stdin.take().unwrap();
    std::io::Write::write_all(&mut open, b"1\n").unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0; 5]).unwrap();
    // The first may come before the wait has begun.
    while child.try_wait().unwrap().is_none() {
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}; sleep 0.1", child.id())])
            .status()
            .unwrap();
    }
    assert_eq!(child.wait().unwrap().signal(), Some(2));
}
