//! `esorun test --command`.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::folder::{ESORUN, Folder, ROOT, Ran};
use crate::terminal::Terminal;
use crate::wait::eventually;

/// Runs the suite with `sh` as the interpreter, so that each program is a script.
fn with_sh(folder: &Folder, arguments: &str) -> Ran {
    folder.run(&format!("test --command 'sh {{}}' {arguments}"))
}

/// Waits until every process whose number is in the file `pids` has ended.
#[track_caller]
fn assert_all_end(folder: &Folder, count: usize) {
    let pids = folder.read("pids").unwrap();
    assert_eq!(pids.lines().count(), count);
    for pid in pids.lines() {
        let pid = rustix::process::Pid::from_raw(pid.parse().unwrap()).unwrap();
        // Where nothing collects orphans, the dead stay listed.
        let is_zombie = || {
            let stat = std::fs::read_to_string(format!("/proc/{}/stat", pid.as_raw_nonzero()));
            stat.is_ok_and(|stat| stat.contains(") Z "))
        };
        eventually(|| rustix::process::test_kill_process(pid).is_err() || is_zombie());
    }
}

#[test]
fn a_second_copy_of_esorun_passes_the_gallery() {
    let folder = Folder::new(&[]);
    let own = folder.run(&format!("test --format json '{ROOT}/examples'")).json();
    for words in ["{}", "{args} {}"] {
        let command = format!("--command \"'{ESORUN}' {words}\"");
        let report = folder.run(&format!("test --format json {command} '{ROOT}/examples'"));
        assert_eq!(report.shows(0, &[]).json()["passed"], own["passed"]);
    }
}

#[test]
fn input_output_and_status_are_judged() {
    let folder = Folder::new(&[
        ("a.mw", "cat"),
        ("a.in", "given"),
        ("a.out", "given"),
        ("b.mw", "cat; exit 7"),
        ("b.out", ""),
        ("b.err", "words that it never says"),
        ("c.mw", "printf 'oh\\033[2J no\\n' >&2; exit 7"),
        ("c.out", ""),
        ("d.mw", "true"),
        ("d.err", ""),
    ]);
    let parts = [
        "ok    a.mw\nok    b.mw\nFAIL  c.mw: the program failed",
        "exit status: 7\n      stderr: oh\\u{1b}[2J no\n      repeat with: sh c.mw < /dev/null",
        "FAIL  d.mw: the program succeeded",
    ];
    folder.pipe("not for the command", "test --command 'sh {}'").shows(1, &parts);
}

#[test]
fn a_name_stays_one_word_and_reaches_no_shell() {
    let folder = Folder::new(&[]);
    for stem in ["a b", "$(touch x)", "'; touch x; '", "{stem}{}", "{args}", "-n"] {
        let shown = if stem == "-n" { "./-n" } else { stem };
        folder.write(&format!("{stem}.mw"), "");
        folder.write(&format!("{stem}.out"), format!("[{shown}.mw][x {shown}.y][{{z}}]"));
    }
    folder.run(r#"test --command 'printf [%s] {} "x {stem}.y" {z}'"#).shows(0, &["6 passed"]);
    assert_eq!(folder.read("x"), None);

    let folder = Folder::new(&[("true.mw", ""), ("true.out", "")]);
    folder.run("test --command {stem}").shows(1, &["FAIL  true.mw: cannot run `./true`"]);
}

#[test]
fn a_script_that_hangs_floods_or_forks_is_stopped_with_its_children() {
    let forks = "sleep 600 & echo $! >> pids; echo $$ >> pids";
    let scripts = [
        ("hangs", "sleep 600"),
        ("floods", "yes"),
        ("shouts", "yes >&2"),
        ("is_deaf", "trap '' TERM INT HUP; exec >&- 2>&-; sleep 600"),
        ("leaves", "exit"),
    ];
    let folder = Folder::new(&[]);
    for (name, script) in scripts {
        folder.write(&format!("{name}.mw"), format!("{forks}; {script}"));
        folder.write(&format!("{name}.out"), "");
    }
    folder.write("hangs.err", "");
    let late = ["hangs.mw: the time limit", "shouts.mw: the time limit", "is_deaf.mw: the time"];
    with_sh(&folder, "-j3 --timeout 1 hangs.mw shouts.mw is_deaf.mw").shows(1, &late);
    with_sh(&folder, "floods.mw leaves.mw")
        .shows(1, &["floods.mw: the output limit", "ok    leaves"]);
    assert_all_end(&folder, 10);
}

#[cfg(target_os = "linux")]
#[test]
fn children_that_leave_the_group_are_stopped_too() {
    let stray = "setsid sh -c 'echo $$ >> pids; yes; sleep 600'";
    let scripts = [
        ("a.mw", &*format!("env -i PATH=\"$PATH\" {stray} & wait")),
        ("b.mw", &format!("({stray} &); sleep 600")),
    ];
    let folder = Folder::new(&scripts);
    folder.write("c.mw", "setsid sleep 600 & echo $! >> pids");
    ["a.out", "b.out", "c.out"].iter().for_each(|name| folder.write(name, ""));
    with_sh(&folder, "")
        .shows(1, &["a.mw: the output limit", "b.mw: the output limit", "ok    c.mw"]);
    assert_all_end(&folder, 3);
}

#[test]
fn a_signal_that_ends_the_suite_ends_its_commands() {
    let folder = Folder::new(&[("a.mw", "sleep 600 & echo $! > pids; wait"), ("a.out", "")]);
    let mut suite = Command::new(ESORUN);
    suite.args(["test", "--timeout", "600", "--command", "sh {}"]).current_dir(folder.path());
    let mut suite = suite.stdout(Stdio::null()).spawn().unwrap();
    eventually(|| folder.read("pids").is_some_and(|pids| pids.ends_with('\n')));
    let pid = rustix::process::Pid::from_child(&suite);
    rustix::process::kill_process(pid, rustix::process::Signal::TERM).unwrap();
    assert_eq!(suite.wait().unwrap().signal(), Some(15));
    assert_all_end(&folder, 1);
}

#[test]
fn an_args_file_lowers_its_limits_and_reaches_it_only_through_the_placeholder() {
    let folder = Folder::new(&[
        ("a.mw", "yes"),
        ("a.args", "--max-output 4"),
        ("a.out", "y\ny\n"),
        ("a.err", "output limit"),
        ("b.mw", "echo $#$1"),
        ("b.args", "--seed 3"),
        ("b.out", "2--seed\n"),
    ]);
    with_sh(&folder, "").shows(1, &["ok    a.mw", "the command was not given --seed 3"]);
    folder.run("test --command 'sh {} {args}'").shows(0, &["2 passed"]);
}

#[test]
fn bless_records_its_output_and_only_that_it_failed() {
    let folder = Folder::new(&[("a.mw", "echo 1"), ("b.mw", "echo why >&2; exit 1")]);
    with_sh(&folder, "--bless").shows(0, &["created a.out\ncreated b.err\n2 passed"]);
    assert_eq!(["a.out", "b.err"].map(|name| folder.read(name).unwrap()), ["1\n", ""]);
}

#[test]
fn a_crash_is_no_expected_error_and_is_never_blessed() {
    let scripts = [
        ("a", "kill -SEGV $$", "the command was killed by SIGSEGV"),
        ("b", "kill -FPE $$", "the command was killed by SIGFPE"),
        (
            "c",
            "sh -c 'kill -ABRT $$'; exit $?",
            "status 134, as a shell does whose child is killed by SIGABRT",
        ),
        ("d", "no-such-interpreter", "status 127, as a shell does that cannot start a program"),
    ];
    for (name, script, reason) in scripts {
        let program = format!("{name}.mw");
        let folder =
            Folder::new(&[(&program, &format!("ulimit -c 0; echo 1; {script}")), ("z.mw", "")]);
        with_sh(&folder, "--bless").shows(1, &[reason, "not blessed: a crash", "created z.out"]);
        assert_eq!(["out", "err"].map(|kind| folder.read(&format!("{name}.{kind}"))), [None, None]);
        folder.write(&format!("{name}.err"), "");
        with_sh(&folder, "").shows(1, &[reason, "1 passed, 1 failed"]);
    }
}

#[test]
fn a_command_that_fails_on_every_program_blesses_nothing() {
    let folder = Folder::new(&[("a.mw", ""), ("b.mw", ""), ("b.out", "kept"), ("b.err", "")]);
    let ran = folder.run("test --bless --command 'sh -c \"echo usage; exit 2\" {}'");
    ran.shows(1, &["not blessed: the command succeeded on no program"]);
    assert_eq!(
        ["a.err", "a.out", "b.out"].map(|name| folder.read(name)),
        [None, None, Some("kept".into())]
    );
}

#[test]
fn a_command_that_wants_the_terminal_is_told_from_one_that_is_slow() {
    let folder = Folder::new(&[("a.mw", "read line < /dev/tty"), ("a.err", "")]);
    let script = "set -m; \"$ESORUN\" test --timeout 600 --command 'sh {}'; echo status $?";
    Terminal::shell(&folder, script).sees(&["suspended by a signal", "status 1"]).ends();
}

#[cfg(target_os = "linux")]
#[test]
fn a_stopped_descendant_is_no_time_out() {
    let folder = Folder::new(&[("a.mw", "sh -c 'kill -STOP $$'; true"), ("a.err", "time limit")]);
    with_sh(&folder, "--timeout 3").shows(1, &["suspended by a signal"]);
}

#[test]
fn ctrl_z_stops_the_commands_and_the_clock() {
    const LIMIT: u64 = 6;
    let program = "echo $$ > pids; until [ -e go ]; do sleep 0.05; done; touch gone";
    let folder = Folder::new(&[("a.mw", program), ("a.out", "")]);
    let suite = format!("\"$ESORUN\" test -q --timeout {LIMIT} --command 'sh {{}}'");
    let mut terminal = Terminal::shell(&folder, &format!("set -m; {suite}; echo away; read; fg"));
    eventually(|| folder.read("pids").is_some());
    terminal.press("\x1A").sees(&["away"]);

    // If the program were not stopped, it would now end.
    folder.write("go", "");
    // Wait until a second suite has timed out. If the first suite's clock were not stopped, the first
    // would have timed out by then too.
    let endless = Folder::new(&[("b.mw", "sleep 600"), ("b.out", "")]);
    with_sh(&endless, &format!("--timeout {LIMIT}")).shows(1, &["time limit"]);
    assert_eq!(folder.read("gone"), None);
    terminal.press("\r").sees(&["1 passed"]).ends();
}

#[test]
fn an_operator_of_the_shell_gets_a_hint_that_works() {
    let folder = Folder::new(&[("a.mw", "text"), ("a.out", "text")]);
    let ran = folder.run("test --command 'cat < {}'");
    assert!(ran.status == 1 && ran.err.contains("no shell runs the command, so `<` is passed on"));
    assert!(ran.err.contains(r#"sh -c 'interpreter < "$0"' {}"#));
    let ran = folder.run(r#"test --command "sh -c 'cat < \"\$0\"' {}""#);
    assert_eq!((ran.status, &*ran.err), (0, ""));
}

#[test]
fn a_template_that_cannot_work_is_a_mistake_in_usage() {
    let folder = Folder::new(&[("a.mw", ""), ("a.err", "")]);
    let mistakes = [
        ("''", "it names no command"),
        ("\"sh 'x\"", "a quote is not closed"),
        ("'sh x{args}'", "a word by itself"),
        ("'no-such-interpreter {}'", "cannot run `no-such-interpreter`"),
        (r"'C:\tools\mw.exe {}'", r"cannot run `C:\tools\mw.exe`"),
        ("'sh {}' --prelude", "cannot be used with"),
    ];
    for (template, cause) in mistakes {
        folder.run(&format!("test --command {template}")).says(2, &[cause]);
    }
    folder.run("test --command false").says(0, &["never told which program"]);
}

#[test]
fn no_file_can_give_a_command() {
    let folder = Folder::new(&[
        ("a.mw", "#!/usr/bin/env -S esorun test --command ./touch\n"),
        ("a.out", ""),
    ]);
    folder.run("test").shows(0, &["unknown option `--command`, which is ignored"]);
}
