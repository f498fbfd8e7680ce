//! Loading a program in any language, and recording all that can be seen of its run.

use esorun_common::engine::Description;
use esorun_common::{
    Diagnostic, Event, Io, Jit, Machine, Operator, Outcome, Settings, Source, View,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Merriment,
    Maentwrog,
    Classic,
    Merthese,
    Mirth,
}

pub const LANGUAGES: [Language; 5] = [
    Language::Merriment,
    Language::Maentwrog,
    Language::Classic,
    Language::Merthese,
    Language::Mirth,
];

impl Language {
    /// Loads `source` with snippets, preludes and directives on.
    pub fn load(
        self,
        source: Source,
        settings: &Settings,
    ) -> Result<Box<dyn Machine>, Box<Diagnostic>> {
        match self {
            Self::Merriment => {
                let mut options = esorun_merriment::Options::default();
                options.snippet = true;
                esorun_merriment::load(source, &options, settings)
            }
            Self::Maentwrog | Self::Classic => {
                let mut options = esorun_maentwrog::Options::default();
                (options.classic, options.prelude) = (self == Self::Classic, true);
                esorun_maentwrog::load(source, &options, settings)
            }
            Self::Merthese => {
                let mut options = esorun_merthese::Options::default();
                options.imdb = true;
                esorun_merthese::load(source, &options, settings)
            }
            Self::Mirth => {
                let mut options = esorun_mirth::Options::default();
                options.prelude = true;
                esorun_mirth::load(source, &options, settings)
            }
        }
    }

    pub fn file_name(self) -> &'static str {
        match self {
            Self::Merriment => "a.merry",
            Self::Maentwrog | Self::Classic => "a.mw",
            Self::Merthese => "a.merth",
            Self::Mirth => "a.mrth",
        }
    }

    pub fn operators(self) -> Vec<Operator> {
        match self {
            Self::Merriment => esorun_merriment::operators(),
            Self::Maentwrog | Self::Classic => esorun_maentwrog::operators(),
            Self::Merthese => esorun_merthese::operators(),
            Self::Mirth => esorun_mirth::operators(),
        }
    }

    /// Describes `source` with preludes and directives on.
    pub fn describe(self, source: &Source) -> Description {
        match self {
            Self::Merriment => esorun_merriment::describe(source, &Default::default()),
            Self::Maentwrog | Self::Classic => {
                let mut options = esorun_maentwrog::Options::default();
                options.classic = self == Self::Classic;
                esorun_maentwrog::describe(source, &options)
            }
            Self::Merthese => {
                let mut options = esorun_merthese::Options::default();
                options.imdb = true;
                esorun_merthese::describe(source, &options)
            }
            Self::Mirth => {
                let mut options = esorun_mirth::Options::default();
                options.prelude = true;
                esorun_mirth::describe(source, &options)
            }
        }
    }

    /// Checks `source` with preludes and directives off.
    pub fn check(self, source: Source) -> Vec<Diagnostic> {
        let settings = Settings::default();
        match self {
            Self::Merriment => esorun_merriment::check(source, &Default::default(), &settings),
            Self::Maentwrog | Self::Classic => {
                let mut options = esorun_maentwrog::Options::default();
                options.classic = self == Self::Classic;
                esorun_maentwrog::check(source, &options, &settings)
            }
            Self::Merthese => esorun_merthese::check(source, &Default::default(), &settings),
            Self::Mirth => esorun_mirth::check(source, &settings),
        }
    }
}

/// Settings with no shortcuts: neither native code nor an inner loop.
pub fn stepper_alone() -> Settings {
    let mut settings = Settings::default();
    (settings.jit, settings.uses_inner_loop) = (Jit::Never, false);
    settings
}

/// Everything that a program or its user can observe.
#[derive(Debug, PartialEq, Eq)]
pub struct Record {
    pub output: Vec<u8>,
    /// Warnings and notices, each after the length of the output at the time.
    pub remarks: Vec<(usize, String)>,
    pub outcome: Outcome,
    pub steps: u64,
    pub stacks: Vec<View>,
    pub variables: Vec<View>,
    pub place: Option<String>,
    pub depth: usize,
    pub memory: usize,
}

/// How a run is carried out. None of it may change the record, apart from the limits.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    pub input: &'a [u8],
    pub max_steps: u64,
    pub max_output: u64,
    /// Budgets to use in turn. They also say how much input is given at a time.
    pub budgets: &'a [u64],
    /// The run goes on with a copy after this many budgets.
    pub fork_after: Option<usize>,
}

impl Default for Plan<'_> {
    fn default() -> Self {
        Self {
            input: b"",
            max_steps: 100_000_000,
            max_output: u64::MAX,
            budgets: &[u64::MAX],
            fork_after: None,
        }
    }
}

impl Plan<'_> {
    pub fn run(&self, machine: &mut Box<dyn Machine>) -> Record {
        let (mut io, mut input) = (Io::new(self.max_output), self.input);
        let (mut output, mut remarks, mut outcome) = (Vec::new(), Vec::new(), Outcome::Paused);
        for (turn, &budget) in self.budgets.iter().cycle().enumerate() {
            if self.fork_after == Some(turn) {
                *machine = machine.fork();
            }
            let before = machine.steps();
            outcome = machine.run(&mut io, budget.min(self.max_steps - before));
            assert!(machine.steps() - before <= budget, "the budget was exceeded");
            io.drain(|event| match event {
                Event::Output(bytes) => output.extend(bytes),
                other => remarks.push((output.len(), format!("{other:?}"))),
            });
            match outcome {
                Outcome::NeedsInput if input.is_empty() => io.close(),
                Outcome::NeedsInput => {
                    io.give(input.split_off(..budget.min(input.len() as u64) as usize).unwrap())
                }
                Outcome::Paused if machine.steps() < self.max_steps => {}
                _ => break,
            }
        }
        Record {
            output,
            remarks,
            outcome,
            steps: machine.steps(),
            stacks: machine.stacks(2000),
            variables: machine.variables(200, 200),
            place: machine.position().map(|span| machine.sources().place(span).to_string()),
            depth: machine.depth(),
            memory: machine.memory(),
        }
    }
}
