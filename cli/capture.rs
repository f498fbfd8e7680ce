//! Running a program in process and keeping its output, for `test` and `compare`.

use std::time::{Duration, Instant};

use anyhow::Result;
use esorun_common::engine::Fault;
use esorun_common::{Event, Io, Machine, Severity};

use crate::driver::{Host, drive};
use crate::options::limits::Limits;
use crate::system::program::{Program, as_fault};

/// The seed of a batch run that is given none.
pub const SEED: u64 = 0;

/// What came of a run.
#[derive(Debug, Default)]
pub struct Capture {
    pub output: Vec<u8>,
    pub fault: Option<Fault>,
    pub steps: u64,
    /// Loading and running, without waiting for input.
    pub time: Duration,
    pub peak_memory: usize,
    pub read_input: bool,
}

impl Capture {
    /// Runs `program`. Whenever it runs out of input, `input` gives more or closes it.
    pub fn of(
        program: Program,
        limits: &Limits,
        input: &mut dyn FnMut(&mut Io) -> Result<()>,
    ) -> Self {
        let started = Instant::now();
        let mut machine = match program.load(limits, SEED) {
            Ok(machine) => machine,
            Err(fault) => return Self::failed(fault),
        };
        let mut host = Recorder { output: Vec::new(), input, waited: None };
        let result = drive(&mut *machine, &mut limits.io(), limits, started, &mut host);
        Self {
            time: started.elapsed().saturating_sub(host.waited.unwrap_or_default()),
            output: host.output,
            fault: result.err().map(as_fault),
            steps: machine.steps(),
            peak_memory: machine.peak_memory(),
            read_input: host.waited.is_some(),
        }
    }

    /// A run that never started.
    pub fn failed(fault: Fault) -> Self {
        Self { fault: Some(fault), ..Self::default() }
    }

    pub fn hit_limit(&self) -> bool {
        self.fault.as_ref().is_some_and(|fault| matches!(fault.severity, Severity::Limit(_)))
    }
}

struct Recorder<'a> {
    output: Vec<u8>,
    input: &'a mut dyn FnMut(&mut Io) -> Result<()>,
    waited: Option<Duration>,
}

impl Host for Recorder<'_> {
    fn show(&mut self, event: Event<'_>) -> Result<()> {
        if let Event::Output(bytes) = event {
            self.output.try_reserve(bytes.len())?;
            self.output.extend_from_slice(bytes);
        }
        Ok(())
    }

    fn supply(&mut self, _: &dyn Machine, io: &mut Io) -> Result<()> {
        let started = Instant::now();
        (self.input)(io)?;
        *self.waited.get_or_insert_default() += started.elapsed();
        Ok(())
    }
}
