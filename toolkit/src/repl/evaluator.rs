//! One machine that runs entry after entry, and undoes each that fails.

use esorun_common::engine::Fault;
use esorun_common::{Machine, Source};

use super::context::Context;
use crate::language::Language;
use crate::language::dialect::Dialect;
use crate::limits::Limits;
use crate::options::Options;
use crate::program::Program;
use crate::run::clock::{Clock, Stopwatch};
use crate::run::driver::{Host, drive};

pub struct Repl {
    language: &'static Language,
    dialect: Dialect,
    /// These apply to each entry afresh.
    limits: Limits,
    machine: Box<dyn Machine>,
    /// Input that an earlier entry was given and did not read.
    unread: Vec<u8>,
    pub(super) context: Context,
}

impl Repl {
    /// A machine that has run nothing. At a prompt, snippets and directives are always on.
    pub fn new(
        language: &'static Language,
        dialect: &Dialect,
        seed: u64,
        limits: &Limits,
    ) -> Result<Self, Fault> {
        let dialect = Dialect { snippet: true, imdb: true, ..dialect.clone() };
        let options = Options { language: Some(language), seed: Some(seed), dialect };
        let machine = Program::new(Source::new("<start>", ""), &options)?.load(limits)?;
        Ok(Self {
            language,
            context: Context::new(language, options.dialect.clone()),
            dialect: options.dialect,
            limits: limits.clone(),
            machine,
            unread: Vec::new(),
        })
    }

    pub fn language(&self) -> &'static Language {
        self.language
    }

    pub fn machine(&self) -> &dyn Machine {
        &*self.machine
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Whether `source` leaves nothing open.
    pub fn is_complete(&self, source: &Source) -> bool {
        (self.language.is_complete)(source, &self.dialect)
    }

    /// Runs `source` on a copy of the machine, which takes its place only if all goes well.
    pub fn run<H: Host>(
        &mut self,
        source: Source,
        clock: Clock<'_>,
        host: &mut H,
    ) -> Result<(), H::Error> {
        let mut copy = self.machine.fork();
        copy.feed(source.clone())?;
        let mut io = self.limits.io();
        io.give(&self.unread);
        let result = drive(&mut *copy, &mut io, &self.limits, Stopwatch::start(clock), host);
        // What an entry has read stays read, even if the entry is undone.
        self.unread = io.unread().into();
        result?;
        self.machine = copy;
        self.context.remember(source.text());
        Ok(())
    }
}
