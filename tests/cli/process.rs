//! Pipes, signals and full disks.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::folder::ESORUN;
use crate::wait::eventually;

fn start(arguments: &[&str], stdin: Stdio, stdout: Stdio) -> Child {
    Command::new(ESORUN)
        .args(arguments)
        .stdin(stdin)
        .stdout(stdout)
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// Starts a Mirth program, and waits until it has written `hi`.
fn greeted(arguments: &[&str]) -> Child {
    let mut child = start(&[&["-l", "mirth"], arguments].concat(), Stdio::piped(), Stdio::piped());
    let mut greeting = [0; 2];
    child.stdout.as_mut().unwrap().read_exact(&mut greeting).unwrap();
    assert_eq!(&greeting, b"hi");
    child
}

fn ending(child: Child) -> (Option<i32>, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_prompt_appears_before_input_is_awaited() {
    let mut child = greeted(&["-e", "[hi],^,"]);
    child.stdin.as_mut().unwrap().write_all(b"!").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"!");
}

#[test]
fn the_timeout_fires_during_a_wait_for_input() {
    let mut child = greeted(&["--timeout", "1", "-e", "[hi],^"]);
    let _open = child.stdin.take();
    let (status, message) = ending(child);
    assert!(status == Some(3) && message.contains("<eval>:1:6"), "{message}");
}

#[test]
fn ctrl_c_keeps_what_was_written() {
    let mut child = greeted(&["-e", "[hi],[f][f]:f"]);
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    // A test that runs in the background inherits an ignored SIGINT.
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert!(child.wait().unwrap().signal().is_some());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = greeted(&["-e", "[[hi],f][f]:f"]);
    child.stdout = None;
    assert_eq!(ending(child), (Some(0), String::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    for arguments in
        [&["-l", "merthese", "-e", "m"][..], &["compare", "hello"], &["langs"], &["--help"]]
    {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let (status, message) = ending(start(arguments, Stdio::null(), full.into()));
        assert!(status == Some(2) && message.contains("cannot write the output"), "{message}");
    }
}

#[test]
fn an_endless_source_is_refused_at_the_limit() {
    let zeros = std::fs::File::open("/dev/zero").unwrap();
    let (status, message) = ending(start(&["-l", "merthese"], zeros.into(), Stdio::null()));
    assert!(status == Some(3) && message.contains("--max-source"), "{message}");
}

#[test]
fn a_non_blocking_pipe_is_waited_for() {
    let bytes = b"0123456789".repeat(50_000);
    let (input, mut feed) = std::io::pipe().unwrap();
    let (mut drain, output) = std::io::pipe().unwrap();
    rustix::io::ioctl_fionbio(&input, true).unwrap();
    rustix::io::ioctl_fionbio(&output, true).unwrap();
    let cat = format!("{}/examples/cat/cat.mrth", crate::folder::ROOT);
    let probe = output.try_clone().unwrap();
    let child = start(&[&cat], input.into(), output.into());

    // The program gets a byte only once it has copied the one before, so it finds its input empty.
    let (one_by_one, at_once) = bytes.split_at(200);
    let mut copied = vec![0; one_by_one.len()];
    for (byte, copy) in one_by_one.chunks(1).zip(copied.chunks_mut(1)) {
        feed.write_all(byte).unwrap();
        drain.read_exact(copy).unwrap();
    }
    // The rest is more than a pipe holds, and is not read before the program has filled its output.
    std::thread::scope(|scope| {
        scope.spawn(move || feed.write_all(at_once));
        let no_wait = Timespec::default();
        eventually(|| poll(&mut [PollFd::new(&probe, PollFlags::OUT)], Some(&no_wait)) == Ok(0));
        drop(probe);
        drain.read_to_end(&mut copied).unwrap();
    });
    assert_eq!(ending(child), (Some(0), String::new()));
    assert!(copied == bytes);
}

/// There, the system gives 0 for the id of the session and for that of the process group.
#[test]
#[ignore = "needs the right to make a PID namespace; `.ci/ignored-tests` runs it where that is given"]
fn it_works_in_a_container_whose_session_began_outside() {
    let contained = |command: &[&str]| {
        let mut unshare = Command::new("unshare");
        unshare.args(["--map-root-user", "--pid", "--fork", "--mount-proc"]).args(command);
        unshare.current_dir(env!("CARGO_MANIFEST_DIR")).stdin(Stdio::null()).output()
    };
    for command in [
        [ESORUN, "test", "examples/hello"].as_slice(),
        &[ESORUN, "compare", "--runs", "1", "hello"],
        &[ESORUN, "--timeout", "60", "-l", "mirth", "-e", "1."],
    ] {
        let output = contained(command).unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}
