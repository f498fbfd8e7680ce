//! esorun on a site that runs strangers' programs: as nobody, in a read-only folder, with an empty
//! environment, no terminal and no executable memory.

use std::fs::{Permissions, set_permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

use crate::folder::{Folder, ROOT, Ran, row};
use crate::permissions::{NOBODY, copy_esorun};

const HOT_LOOP: &str = "*sum : add sum 3 + =sum ; 3000000 $add sum .";
const REFUSE: SeccompAction = SeccompAction::Errno(libc::EPERM as u32);

/// A rule for system calls in which each of these arguments has all of its bits set.
fn with_bits(arguments: &[(u8, i32)]) -> Vec<SeccompRule> {
    let conditions = arguments.iter().map(|&(index, bits)| {
        let has_bits = SeccompCmpOp::MaskedEq(bits as u64);
        SeccompCondition::new(index, SeccompCmpArgLen::Dword, has_bits, bits as u64).unwrap()
    });
    vec![SeccompRule::new(conditions.collect()).unwrap()]
}

fn filter(calls: Vec<(i64, Vec<SeccompRule>)>, answer: SeccompAction) -> BpfProgram {
    let machine = std::env::consts::ARCH.try_into().unwrap();
    let rules = calls.into_iter().collect();
    SeccompFilter::new(rules, SeccompAction::Allow, answer, machine).unwrap().try_into().unwrap()
}

/// Code can still be mapped from a file, or no program would start.
fn on_executable_memory(answer: SeccompAction) -> BpfProgram {
    let calls = vec![
        (libc::SYS_mmap, with_bits(&[(2, libc::PROT_EXEC), (3, libc::MAP_ANONYMOUS)])),
        (libc::SYS_mprotect, with_bits(&[(2, libc::PROT_EXEC)])),
    ];
    filter(calls, answer)
}

/// A filter can read the flags of `clone`, but not those of `clone3`. So `clone3` is reported as
/// missing, which makes the C library fall back on `clone`.
fn without_threads() -> Vec<BpfProgram> {
    vec![
        filter(vec![(libc::SYS_clone3, vec![])], SeccompAction::Errno(libc::ENOSYS as u32)),
        filter(vec![(libc::SYS_clone, with_bits(&[(0, libc::CLONE_THREAD)]))], REFUSE),
    ]
}

struct Site {
    folder: Folder,
    /// All of the environment.
    variables: Vec<String>,
    filters: Vec<BpfProgram>,
}

impl Site {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Folder::new(files);
        copy_esorun(&folder, "chmod -R a=rX .");
        Self { folder, variables: vec![], filters: vec![on_executable_memory(REFUSE)] }
    }

    /// Only root can become nobody. Anyone else stays who they are.
    ///
    /// This cannot use `Folder::launch`, which starts threads, because a filter may forbid them.
    fn pipe(&self, input: &str, arguments: &str) -> Ran {
        let mut command = Command::new("setsid");
        command.args(["--wait", "env", "-i"]).args(&self.variables).arg("./.esorun");
        command.args(shlex::split(arguments).unwrap()).current_dir(self.folder.path());
        let (stdin, mut writer) = std::io::pipe().unwrap();
        writer.write_all(input.as_bytes()).unwrap();
        drop(writer);
        command.stdin(stdin);
        if rustix::process::geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        // A filter stays with the thread that applies it, and with the processes that this starts.
        let launch = || {
            self.filters.iter().for_each(|filter| seccompiler::apply_filter(filter).unwrap());
            command.output().unwrap()
        };
        std::thread::scope(|scope| scope.spawn(launch).join().unwrap()).into()
    }

    fn run(&self, arguments: &str) -> Ran {
        self.pipe("", arguments)
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        set_permissions(self.folder.path(), Permissions::from_mode(0o700)).unwrap();
    }
}

#[test]
fn it_needs_no_home_and_no_environment() {
    let merriment = format!("{{stdlib}}\n{}", row("", "7:*np"));
    let mut site = Site::new(&[("a.merry", &merriment), ("a.out", "49")]);
    let read_only = format!("HOME={}", site.folder.path().display());
    for variables in [vec![], vec!["HOME=/missing".into()], vec![read_only]] {
        site.variables = variables;
        site.run("a.merry").writes("49");
        site.run("--lang maentwrog -e '7 7 * .'").writes("49\n");
        site.run("--lang merthese -e mrm").writes("merth merth");
        site.pipe("7[$*]!.", "--lang mirth -").writes("49");
        site.run("check a.merry").says(0, &[]);
        site.run("test").shows(0, &["1 passed, 0 failed"]);
        site.run("compare hello").shows(0, &["The outputs agree"]);
        site.pipe("7 7 * .\n", "repl --lang maentwrog").shows(0, &["49"]);
    }
}

#[test]
fn hot_code_runs_without_executable_memory() {
    let mut site = Site::new(&[("hot.mw", HOT_LOOP)]);
    site.run("--stats hot.mw").shows(0, &["9000000"]).says(0, &["native: 0%"]);
    if cfg!(feature = "jit") {
        // Where it may, the same run does make native code.
        site.filters.clear();
        let ran = site.run("--stats hot.mw");
        assert!(!ran.shows(0, &["9000000"]).says(0, &["native: "]).err.contains("native: 0%"));
    }
}

#[test]
fn no_jit_never_asks_for_executable_memory() {
    let mut site = Site::new(&[("hot.mw", HOT_LOOP)]);
    site.filters = vec![on_executable_memory(SeccompAction::KillProcess)];
    site.run("--no-jit hot.mw").writes("9000000\n");
}

#[test]
fn a_run_needs_threads_only_for_a_timeout() {
    let mut site = Site::new(&[("hot.mw", HOT_LOOP), ("hot.out", "9000000\n")]);
    site.filters.extend(without_threads());
    site.run("--max-steps 1G hot.mw").writes("9000000\n");
    site.run("--timeout 5 hot.mw").says(2, &["Operation not permitted"]);
    let ran = site.run("test");
    ran.says(2, &["cannot start the threads"]);
    assert_eq!(ran.err.matches("Operation not permitted").count(), 1);
}

#[test]
fn the_manuals_line_holds_a_program_within_its_limits() {
    let manual = std::fs::read_to_string(format!("{ROOT}/docs/limits.md")).unwrap();
    let (_, section) = manual.split_once("## Running strangers' programs").unwrap();
    let line = section.lines().find_map(|line| line.strip_prefix("esorun ")).unwrap();
    let run = |code: &str| {
        let greedy = "#!/usr/bin/env -S esorun --timeout 999 --max-memory 99G --max-output 99G";
        Site::new(&[("program", &format!("{greedy}\n{code}"))]).pipe("hi", line)
    };
    run("^^,,").writes("ih");
    run("[f][f]:f").says(3, &["time limit"]);
    run("[1111111111111111f][f]:f").says(3, &["memory limit"]);
    let flood = run("[[a flood of words],f][f]:f");
    assert_eq!(flood.says(3, &["output limit"]).bytes.len(), 1 << 20);
}
