//! Timing whole processes.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{BufWriter, Read, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

pub const ESORUN: &str = env!("CARGO_BIN_EXE_esorun");

#[derive(Clone, Copy, Debug)]
pub struct Figures {
    pub seconds: f64,
    /// The process's peak resident memory.
    pub mebibytes: f64,
    /// A hash of its output.
    pub output: u64,
}

/// Runs each command in turn, `runs` times over, on the file `input` in `scratch`. Gives the fastest
/// run of each.
pub fn best_of(runs: usize, commands: &mut [Command], scratch: &Path) -> Result<Vec<Figures>> {
    let mut all = vec![Vec::new(); commands.len()];
    for _ in 0..runs {
        for (command, figures) in commands.iter_mut().zip(&mut all) {
            figures.push(once(command, scratch).with_context(|| format!("{command:?}"))?);
        }
    }
    let fastest =
        |runs: Vec<Figures>| runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(all.into_iter().filter_map(fastest).collect())
}

/// A child's peak memory starts at its parent's, so this process never holds a large file.
fn once(command: &mut Command, scratch: &Path) -> Result<Figures> {
    let output = scratch.join("output");
    command
        .current_dir(scratch)
        .stdin(File::open(scratch.join("input"))?)
        .stdout(File::create(&output)?);
    let started = Instant::now();
    let ended = command.spawn()?.wait4()?;
    let seconds = started.elapsed().as_secs_f64();
    ensure!(ended.status.success(), "it ended with {}", ended.status);

    let (mut file, mut hasher, mut buffer) =
        (File::open(output)?, DefaultHasher::new(), [0; 1 << 16]);
    while let length @ 1.. = file.read(&mut buffer)? {
        hasher.write(&buffer[..length]);
    }
    Ok(Figures {
        seconds,
        mebibytes: ended.rusage.maxrss as f64 / f64::from(1 << 20),
        output: hasher.finish(),
    })
}

pub fn write_parts(path: &Path, parts: impl IntoIterator<Item = String>) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    parts.into_iter().try_for_each(|part| file.write_all(part.as_bytes()))?;
    Ok(file.flush()?)
}
