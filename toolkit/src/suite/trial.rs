//! From a selected case to its result.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Io};

use super::Suite;
use super::case::{Case, Kind};
use super::recount::Recount;
use super::select::Selected;
use super::verdict::{CaseResult, RunLength, Skip, Verdict};
use crate::language::Language;
use crate::options::arguments::Arguments;
use crate::profile::Profile;
use crate::program::{DEFAULT_SEED, Program};
use crate::run::capture::Capture;
use crate::run::clock::Clock;
use crate::run::state::State;
use crate::text::name_of;
use crate::tree::unreadable;

/// Bytes of input that are read at a time.
const CHUNK: u64 = 64 << 10;
/// Bytes of a failed case's input that are searched for a cause.
const EXAMINED_INPUT: usize = 1 << 20;

/// A case that is ready to run.
#[derive(Debug)]
pub struct Trial<'a> {
    pub suite: &'a Suite,
    pub case: &'a Case,
    /// The options of the whole suite, and then its own.
    pub arguments: Arguments,
    /// The words of its `.args` file.
    pub own_words: Vec<String>,
    pub input: Option<PathBuf>,
}

impl Selected<'_> {
    /// Reads the options of the case, which follow those that are `given` for the whole suite.
    pub fn trial(&self, given: &Arguments) -> Result<Trial<'_>, Fault> {
        let Self { suite, found, case } = self;
        found.program()?;
        let file = suite.args_file(case)?;
        let (arguments, input) = (file.after(given)?, suite.file(case, Kind::Input));
        Ok(Trial { suite, case, arguments, own_words: file.words, input })
    }

    /// The reason for `skip`, if it leaves something untested. A module that a program of the suite imports
    /// is tested along with that program.
    pub fn why_untested(&self, skip: &Skip, given: &Arguments) -> Option<String> {
        match skip {
            Skip::NoExpectation { .. } => Some(skip.to_string()),
            Skip::Module if self.suite.is_imported(&self.case.program, given) => None,
            Skip::Module => Some(format!("{skip}, and no program imports it")),
            Skip::CutShort => None,
        }
    }

    /// The counts of a case that ran as far as `run_length`, for its program and each module.
    pub fn count(
        &self,
        given: &Arguments,
        run_length: RunLength,
        clock: Clock<'_>,
    ) -> Result<Vec<Profile>, Fault> {
        let trial = self.trial(given)?;
        let mut input = trial.open_input()?;
        let mut count =
            Recount::start(trial.open()?, &trial.arguments.limits().for_batch(), run_length)?;
        loop {
            match count.advance(clock) {
                State::Running => {}
                State::Waiting => match next_chunk(&mut input) {
                    Ok(bytes) => count.give(&bytes, bytes.is_empty()),
                    Err(_) => return Ok(count.profiles()),
                },
                State::Finished | State::Failed(_) => return Ok(count.profiles()),
            }
        }
    }

    /// The same with no steps, for a case that has not run.
    pub fn unrun(&self, given: &Arguments) -> Result<Vec<Profile>, Fault> {
        let trial = self.trial(given).ok();
        let arguments = trial.as_ref().map_or(given, |trial| &trial.arguments);
        Profile::of_unrun(&self.suite.open(self.found.program()?, arguments)?)
    }
}

impl Trial<'_> {
    /// Why it is not to be run, if it is not.
    pub fn skip(&self) -> Option<Skip> {
        (!self.suite.has_expectation(self.case)).then(|| Skip::of(self.case, self.is_module()))
    }

    /// Its program, and then each file that the program imports.
    pub fn sources(&self) -> Vec<PathBuf> {
        let program = &self.case.program;
        let imports = self.suite.imports_of(program, &self.arguments).into_iter();
        [program.clone()].into_iter().chain(imports.filter(|module| module != program)).collect()
    }

    fn is_module(&self) -> bool {
        self.case.language().is_some_and(Language::has_imports)
            && self.suite.is_module(&self.case.program, &self.arguments)
    }

    fn open(&self) -> Result<Program, Fault> {
        self.suite.open(&self.case.program, &self.arguments)
    }

    /// Runs it with esorun's own interpreter. It also gives the seed of that run.
    pub fn run(&self, clock: Clock<'_>) -> (Capture, u64) {
        let attempt = || -> Result<_, Fault> {
            let program = self.open()?;
            let seed = program.seed().unwrap_or(DEFAULT_SEED);
            let mut input = self.open_input()?;
            let mut supply = |io: &mut Io| {
                let bytes = next_chunk(&mut input)?;
                if bytes.is_empty() {
                    io.close()
                } else {
                    io.give(&bytes)
                }
                Ok(())
            };
            let limits = self.arguments.limits().for_batch();
            Ok((Capture::of(program, &limits, clock, &mut supply), seed))
        };
        attempt().unwrap_or_else(|fault| (Capture::failed(fault), DEFAULT_SEED))
    }

    fn open_input(&self) -> Result<Box<dyn Read + '_>, Fault> {
        let Some(file) = &self.input else { return Ok(Box::new(io::empty())) };
        self.suite.tree().open(file).map_err(|error| unreadable(file, &error))
    }

    /// Judges a run of it, by esorun or by an external interpreter.
    pub fn judge(&self, capture: &Capture, is_external: bool) -> CaseResult {
        let mut result = match self.suite.expectation(self.case, is_external) {
            Ok(expectation) => CaseResult::judged(self.case, capture, &expectation),
            Err(fault) => return CaseResult::not_run(self.case, Verdict::unusable(fault)),
        };
        if let Some(input) = self.input.as_ref().filter(|_| result.verdict.is_failure()) {
            self.input_pitfalls(input).iter().for_each(|pitfall| result.verdict.note(pitfall));
        }
        result
    }

    /// What an editor or Git may have put into an input unasked. A program gets those bytes too.
    fn input_pitfalls(&self, input: &Path) -> Vec<String> {
        let bytes = self.suite.read(input, EXAMINED_INPUT).unwrap_or_default();
        let name = name_of(input);
        let mut pitfalls = Vec::new();
        if bytes.windows(2).any(|pair| pair == b"\r\n") {
            pitfalls.push(format!("{name} has CRLF line ends, and the program is given each CR"));
        }
        if matches!(bytes[..], [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            pitfalls
                .push(format!("{name} has a byte-order mark, and the program is given that too"));
        }
        pitfalls
    }
}

/// More of the input. At its end there is none.
fn next_chunk(input: &mut dyn Read) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    let read = input.take(CHUNK).read_to_end(&mut bytes);
    read.map_err(|error| Diagnostic::error(format!("cannot read the input: {error}")))?;
    Ok(bytes)
}
