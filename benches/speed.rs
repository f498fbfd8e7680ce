//! esorun beside the same algorithms in C, Forth and Python.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::large_files;
use crate::measure::{ESORUN, Figures, best_of, write_parts};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches");
/// The tasks that `baselines/stack.fs` has.
const IN_FORTH: [&str; 3] = ["fib", "collatz", "sieve"];
/// The tasks whose baseline is in Python.
const IN_PYTHON: [&str; 3] = ["bignum", "generator", "fibonacci"];

/// A group, a program and its size.
const WORKLOADS: [(&str, &str, usize); 27] = [
    ("maentwrog", "fib.mw", 38),
    ("maentwrog", "collatz.mw", 300_000),
    ("maentwrog", "sieve.mw", 200),
    ("merriment", "fib.merry", 36),
    ("merriment", "collatz.merry", 200_000),
    ("merriment", "primes.merry", 500_000),
    ("merriment", "upper.merry", 20_000_000),
    ("mirth", "fib.mrth", 36),
    ("mirth", "collatz.mrth", 200_000),
    ("mirth", "lists.mrth", 5000),
    ("programs", "queens.mw", 12),
    ("programs", "trees.mw", 100),
    ("programs", "insertion.merry", 15_000),
    ("programs", "pipeline.mrth", 20_000),
    ("programs", "quicksort.mrth", 50_000),
    ("programs", "closures.mrth", 3_000_000),
    ("large", "large.mw", 90_000),
    ("large", "large.merry", 90_000),
    ("large", "large.mrth", 90_000),
    ("long", "large.mw", 900_000),
    ("long", "large.merry", 900_000),
    ("long", "large.mrth", 900_000),
    ("integers", "generator.merry", 1_000_000),
    ("integers", "fibonacci.merry", 200_000),
    ("merthese", "merthese.merth", 20_000_000),
    ("bignum", "bignum.merry", 5000),
    ("startup", "fib.merry", 1),
];

/// The programs that are profiled, at sizes for which `--no-jit` takes about half a second or less.
const PROFILED: [(&str, usize); 13] = [
    ("fib.mw", 33),
    ("collatz.mw", 50_000),
    ("sieve.mw", 30),
    ("queens.mw", 10),
    ("fib.merry", 28),
    ("collatz.merry", 8000),
    ("primes.merry", 10_000),
    ("upper.merry", 1_000_000),
    ("fib.mrth", 31),
    ("collatz.mrth", 20_000),
    ("lists.mrth", 1000),
    ("quicksort.mrth", 10_000),
    ("calls.merth", 0),
];

/// Runs the groups that `is_wanted` accepts, with `options` for esorun.
pub fn report(is_wanted: impl Fn(&str) -> bool, options: &[String], scratch: &Path) -> Result<()> {
    for group in WORKLOADS.chunk_by(|a, b| a.0 == b.0).filter(|group| is_wanted(group[0].0)) {
        compile_baseline(group[0], scratch)?;
        let mut ratios = Vec::new();
        for &(name, program, size) in group {
            let runs = if name == "startup" { 200 } else { 3 };
            let all = best_of(runs, &mut contenders(program, size, options, scratch)?, scratch)?;
            let Figures { seconds, mebibytes, output } = all[0];
            ensure!(
                all.iter().all(|other| other.output == output),
                "{program}: the outputs differ"
            );
            let ratio = seconds / all[1].seconds;
            let forth =
                all.get(2).map(|forth| format!("{:6.2} x gforth-fast", seconds / forth.seconds));
            println!(
                "  {program:15} {seconds:8.4} s {mebibytes:5.1} MiB {ratio:7.2} x baseline {}",
                forth.unwrap_or_default()
            );
            ratios.push(ratio);
        }
        print_summary(group[0].0, "baseline", &ratios);
    }
    Ok(())
}

/// Times `esorun profile` beside `esorun --no-jit`, which both go through every step.
pub fn report_profile(scratch: &Path) -> Result<()> {
    let mut ratios = Vec::new();
    for (program, size) in PROFILED {
        write_files(program, size, scratch)?;
        let mut commands = [["profile"], ["--no-jit"]].map(|arguments| {
            let mut esorun = Command::new(ESORUN);
            esorun.args(arguments).arg(program);
            esorun
        });
        let both = best_of(3, &mut commands, scratch)?;
        let Figures { seconds, mebibytes, .. } = both[0];
        let ratio = seconds / both[1].seconds;
        println!("  {program:15} {seconds:8.4} s {mebibytes:5.1} MiB {ratio:7.2} x --no-jit");
        ratios.push(ratio);
    }
    print_summary("profile", "--no-jit", &ratios);
    Ok(())
}

pub fn print_summary(group: &str, baseline: &str, ratios: &[f64]) {
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    println!("{group}: {mean:.2} x {baseline}, at worst {worst:.2}");
}

/// Makes the program `native` in `scratch`, which has the C baselines of a workload's whole group.
fn compile_baseline((group, _, size): (&str, &str, usize), scratch: &Path) -> Result<()> {
    let source = match group {
        "large" | "long" => large_files::baseline(size),
        "programs" => std::fs::read_to_string(format!("{FOLDER}/baselines/programs.c"))?,
        _ => std::fs::read_to_string(format!("{FOLDER}/baselines/native.c"))?,
    };
    std::fs::write(scratch.join("native.c"), source)?;
    let mut cc = Command::new("cc");
    cc.args(["-O2", "-o", "native", "native.c"]).current_dir(scratch);
    ensure!(cc.status().context("the baselines need a C compiler, cc")?.success(), "cc failed");
    Ok(())
}

fn task_of(program: &str) -> &str {
    program.split('.').next().unwrap_or(program)
}

/// Writes a workload's program and input.
fn write_files(program: &str, size: usize, scratch: &Path) -> Result<()> {
    let task = task_of(program);
    let (line, count) = match task {
        "upper" => ("Hello, world {z}\n".into(), size / 17),
        "merthese" => ("mrm hmmmh xyz mrre\n".into(), size / 19),
        _ => (format!("{size}\n"), 1),
    };
    write_parts(&scratch.join("input"), std::iter::repeat_n(line, count))?;
    // The Merthese program is the text itself. Maentwrog has no input, so its size is in its source.
    if task == "merthese" {
        std::fs::copy(scratch.join("input"), scratch.join(program))?;
    } else if task == "large" {
        std::fs::write(scratch.join(program), large_files::source(program, size))?;
    } else {
        let source = std::fs::read_to_string(format!("{FOLDER}/programs/{program}"))?;
        std::fs::write(scratch.join(program), source.replace("SIZE", &size.to_string()))?;
    }
    Ok(())
}

/// Writes a workload's files. Returns esorun, its baseline, and Forth if it can take part.
fn contenders(
    program: &str,
    size: usize,
    options: &[String],
    scratch: &Path,
) -> Result<Vec<Command>> {
    write_files(program, size, scratch)?;
    let task = task_of(program);
    let [mut esorun, mut native, mut python, mut forth] =
        [ESORUN.into(), scratch.join("native"), "python3".into(), "gforth-fast".into()]
            .map(Command::new);
    esorun.args(options).arg(program);
    native.args([task, &size.to_string()]);
    python.args([format!("{FOLDER}/baselines/{task}.py"), size.to_string()]);
    forth.args([&format!("{FOLDER}/baselines/stack.fs"), "-e", &format!("{size} {task}")]);
    let has_forth = || Command::new("gforth-fast").arg("--version").output().is_ok();
    let forth = (IN_FORTH.contains(&task) && size > 1 && has_forth()).then_some(forth);
    Ok([esorun, if IN_PYTHON.contains(&task) { python } else { native }]
        .into_iter()
        .chain(forth)
        .collect())
}
