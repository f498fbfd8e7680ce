//! Each kind of job at one size, and at ten times that size.

use std::iter::{once, repeat_n};
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::measure::{ESORUN, best_of, write_parts};

type Text = Box<dyn Iterator<Item = String>>;
/// What grows, an extension, the smaller size, and the program of a size.
type Job = (&'static str, &'static str, usize, fn(usize) -> Text);

const JOBS: [Job; 10] = [
    ("source length", "merry", 200_000, |n| main_box(repeat_n("#1#\n#.#\n".into(), n))),
    ("source length", "mw", 200_000, |n| Box::new(repeat_n("1 pop ".into(), n))),
    ("source length", "merth", 1_000_000, |n| Box::new(repeat_n("mr e ".into(), n))),
    ("source length", "mrth", 500_000, |n| Box::new(repeat_n("[a]% ".into(), n))),
    ("words", "mw", 50_000, |n| {
        Box::new((0..n).map(|n| format!("*v{n} : w{n} v{n} pop ; w{n}\n")))
    }),
    ("codeboxes", "merry", 20_000, |n| {
        let keys = ('\u{10000}'..).take(n);
        let boxes = keys.clone().map(|key| format!("###\n#{key}#\n#v#\n#@#\n###\n"));
        Box::new(boxes.chain(main_box(keys.map(|key| format!("#{key}#\n")))))
    }),
    ("live blocks", "mw", 500_000, |n| Box::new(once(format!(": f 3 alloc ; {n} $f {n} $free")))),
    ("stack depth", "mw", 5_000_000, |n| Box::new(once(format!("1 {n} $dup {n} $+ .")))),
    ("call depth", "mw", 5_000_000, |n| Box::new(once(format!(": f 1 - dup @f 1 + ; {n} f .")))),
    ("quote length", "mrth", 1_000_000, |n| {
        let times = "25**".repeat(n.ilog10() as usize);
        Box::new(once(format!("[$[[a\\+]_1-f]?][f]: []1{times}f% $|=.")))
    }),
];

/// A main codebox that is one cell wide.
fn main_box(rows: impl Iterator<Item = String> + 'static) -> Text {
    Box::new(once("###\n# #\n#v#\n".into()).chain(rows).chain(once("#@#\n###\n".into())))
}

pub fn report(scratch: &Path) -> Result<()> {
    std::fs::write(scratch.join("input"), "")?;
    for (name, extension, size, program) in JOBS {
        measure(&format!("{name} (.{extension})"), size, scratch, |size| {
            let file = format!("{size}.{extension}");
            write_parts(&scratch.join(&file), program(size)).map(|()| ["run".into(), file])
        })?;
    }
    measure("programs in a suite", 1000, scratch, |size| {
        suite(scratch, &format!("programs-{size}"), size, |n| {
            [
                (format!("{n}.mw"), format!("{n} 2 * .")),
                (format!("{n}.out"), format!("{}\n", 2 * n)),
            ]
        })
    })?;
    measure("cases of one program", 1000, scratch, |size| {
        suite(scratch, &format!("cases-{size}"), size, |n| {
            [
                ("first.mrth".into(), "^,".into()),
                (format!("first.{n}.in"), n.to_string()),
                (format!("first.{n}.out"), n.to_string()[..1].into()),
                (format!("first.{n}.args"), "--max-steps 10".into()),
            ]
        })
    })?;
    measure("tasks in a table", 500, scratch, |size| {
        let [_, folder] = suite(scratch, &format!("tasks-{size}"), size, |n| {
            [
                (format!("{n}/{n}.mw"), "3 4 + 48 + ..".into()),
                (format!("{n}/{n}.mrth"), "34+.".into()),
                (format!("{n}/{n}.out"), "7".into()),
            ]
        })?;
        Ok(["compare".into(), folder])
    })
}

/// Writes the names and contents that `files` gives for each of `size` cases into a new folder.
fn suite<const N: usize>(
    scratch: &Path,
    name: &str,
    size: usize,
    files: impl Fn(usize) -> [(String, String); N],
) -> Result<[String; 2]> {
    let folder = scratch.join(name);
    for (file, contents) in (0..size).flat_map(files) {
        let path = folder.join(file);
        std::fs::create_dir_all(path.parent().unwrap_or(&folder))?;
        std::fs::write(path, contents)?;
    }
    Ok(["test".into(), folder.display().to_string()])
}

/// `prepare` writes the job of a size, and gives esorun's arguments for it.
fn measure(
    name: &str,
    size: usize,
    scratch: &Path,
    prepare: impl Fn(usize) -> Result<[String; 2]>,
) -> Result<()> {
    let mut commands = [ESORUN; 2].map(Command::new);
    commands[0].args(prepare(size)?);
    commands[1].args(prepare(10 * size)?);
    let figures = best_of(3, &mut commands, scratch)?;
    let (small, large) = (figures[0], figures[1]);
    let (time, memory) = (large.seconds / small.seconds, large.mebibytes / small.mebibytes);
    println!(
        "{name:23} {size:8} -> {:8}: time x {time:4.1} ({:.2} s), memory x {memory:4.1} ({:.0} MiB)",
        10 * size,
        large.seconds,
        large.mebibytes,
    );
    Ok(())
}
