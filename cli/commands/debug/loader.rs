//! The program and its input, read at the start and again at each restart.

use std::collections::BTreeSet;
use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};

use anyhow::Result;
use esorun_toolkit::internal::debug::{Session, Timeline};
use esorun_toolkit::{Limits, Machine, Options, Program};

use super::offset_map::OffsetMap;
use crate::system::input::{whole_file, whole_stdin};
use crate::system::program;

/// Loads the program and its input. A pipe or `-e` can be read only once, so what came from one is
/// kept for restarts.
#[derive(Debug)]
pub struct Loader {
    program: Program,
    options: Options,
    limits: Limits,
    /// The seed for a program that has none of its own. It stays the same through restarts.
    spare_seed: u64,
    /// `None` if the user types it.
    input: Option<Vec<u8>>,
    input_file: Option<PathBuf>,
}

impl Loader {
    /// `program` was opened with `options`.
    pub fn new(program: Program, options: Options, limits: Limits) -> Self {
        let spare_seed = program::fresh_seed();
        Self { program, options, limits, spare_seed, input: None, input_file: None }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Reads the input from `file`, or from a pipe if there is one.
    pub fn read_input(&mut self, file: Option<&Path>) -> Result<()> {
        self.input = match file {
            Some(file) => Some(whole_file(file, &self.limits)?),
            None if stdin().is_terminal() => None,
            None => Some(whole_stdin(&self.limits)?),
        };
        self.input_file = file.map(Into::into);
        Ok(())
    }

    /// A run that stands before its first step, and has no input yet.
    pub fn start(&self) -> Result<Timeline> {
        let seed = self.program.seed().unwrap_or(self.spare_seed);
        Ok(Timeline::start(self.program.clone().with_seed(seed), &self.limits)?)
    }

    /// Hands over the input that was read, if there is any.
    pub fn give_input(&self, timeline: &mut Timeline) {
        if let Some(bytes) = &self.input {
            timeline.give(bytes, true);
        }
    }

    /// A session on the files as they are now, with the breakpoints of `old` where their code went.
    pub fn restart(&mut self, old: &Session) -> Result<Session> {
        if let Some(path) = self.program.source().path().filter(|path| can_be_read_again(path)) {
            self.program = program::open(path, &self.options, self.limits.source_bytes())?;
        }
        if let Some(file) = self.input_file.as_deref().filter(|file| can_be_read_again(file)) {
            self.input = Some(whole_file(file, &self.limits)?);
        }
        let mut session = Session::new(self.start()?);
        self.give_input(&mut session.timeline);
        session.libraries = old.libraries;
        session.breakpoints = carry_over(&old.breakpoints, old.machine(), session.machine());
        Ok(session)
    }
}

/// A file that no longer exists counts too, so that a restart tries to read it and reports the
/// loss.
fn can_be_read_again(path: &Path) -> bool {
    path.is_file() || !path.exists()
}

fn carry_over(
    breakpoints: &BTreeSet<usize>,
    old: &dyn Machine,
    new: &dyn Machine,
) -> BTreeSet<usize> {
    let mut carried = BTreeSet::new();
    for (old_base, before) in old.sources().iter() {
        let mut within = breakpoints.range(old_base..=old_base + before.text().len()).peekable();
        if within.peek().is_some()
            && let Some((new_base, after)) =
                new.sources().iter().find(|(_, source)| source.name() == before.name())
        {
            let offset_map = OffsetMap::between(before.text(), after.text());
            let offsets = within.filter_map(|offset| offset_map.follow(offset - old_base));
            carried.extend(offsets.filter_map(|offset| new.breakpoint_for(new_base + offset)));
        }
    }
    carried
}
