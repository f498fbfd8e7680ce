//! On random programs, a profile agrees with a run that is watched one step at a time.

use std::cell::Cell;
use std::collections::BTreeMap;

use esorun_common::engine::{Fault, blame};
use esorun_toolkit::internal::profile::{Profiler, picture};
use esorun_toolkit::internal::run::{Host, Stopwatch, drive};
use esorun_toolkit::{Event, Io, Limits, Machine, Options, Program, Source, Span};

use crate::harness::{LANGUAGES, Language};
use crate::properties::{choices, for_all};
use crate::random_programs::Dice;

/// It either counts with a profiler, or looks at the machine before each step.
#[derive(Default)]
struct Observer {
    profiler: Option<Profiler>,
    output: Vec<u8>,
    /// The position of each step, and the user's own call that led there.
    steps: Vec<(Span, Span)>,
}

impl Host for Observer {
    type Error = Fault;

    fn show(&mut self, event: Event<'_>) -> Result<(), Fault> {
        if let Event::Output(bytes) = event {
            self.output.extend(bytes);
        }
        Ok(())
    }

    fn supply(&mut self, _: &dyn Machine, io: &mut Io) -> Result<(), Fault> {
        io.give(b"f\x01 2\n");
        io.close();
        Ok(())
    }

    fn visit(&mut self, machine: &dyn Machine) -> Result<u64, Fault> {
        if self.profiler.is_some() {
            return Ok(u64::MAX);
        }
        self.steps.truncate(machine.steps() as usize);
        self.steps.extend(machine.position().map(|span| (span, blame(machine, span))));
        Ok(1)
    }

    fn profiler(&mut self) -> Option<&mut Profiler> {
        self.profiler.as_mut()
    }
}

impl Observer {
    fn run(&mut self, machine: &mut dyn Machine) -> Option<Fault> {
        let mut limits = Limits::default();
        limits.max_steps = Some(3000);
        let stopwatch = Stopwatch::start(&Default::default);
        let error = drive(machine, &mut limits.io(), &limits, stopwatch, self).err();
        self.steps.truncate(machine.steps() as usize);
        error
    }
}

pub fn program(language: Language, text: String) -> Program {
    let mut options = Options::default();
    let dialect = &mut options.dialect;
    (dialect.snippet, dialect.prelude, dialect.imdb) = (true, true, true);
    dialect.classic = language == Language::Classic;
    Program::new(Source::new(language.file_name(), text), &options).unwrap()
}

/// Returns the number of steps.
fn profile_agrees_with_steps(program: &Program, with_libraries: bool) -> u64 {
    let load = || program.clone().load(&Limits::default());
    let (Ok(mut watched), Ok(mut counted)) = (load(), load()) else { return 0 };
    let profiler = Profiler::new(program.clone(), &*counted);
    let profiler = Some(if with_libraries { profiler.with_libraries() } else { profiler });
    let (mut watcher, mut counter) =
        (Observer::default(), Observer { profiler, ..Observer::default() });
    let text = program.source().text();
    assert_eq!(counter.run(&mut *counted), watcher.run(&mut *watched), "{text}");
    assert_eq!(counter.output, watcher.output, "{text}");

    let mut expected = BTreeMap::new();
    for (position, blamed) in watcher.steps {
        let place = watched.sources().place(if with_libraries { position } else { blamed });
        *expected.entry((place.file, place.range.start)).or_insert(0) += 1;
    }
    let profiler = counter.profiler.unwrap();
    let profiles = profiler.profiles(&*counted);
    let actual = profiles.iter().flat_map(|profile| {
        let run = profile.positions.iter().filter(|position| position.steps > 0);
        run.map(|position| {
            ((profile.source.name().to_owned(), position.range.start), position.steps)
        })
    });
    assert_eq!(actual.collect::<BTreeMap<_, _>>(), expected, "{text}");

    let callees = || profiles.iter().flat_map(|profile| &profile.callees);
    assert_eq!(callees().map(|callee| callee.own_steps).sum::<u64>(), counted.steps(), "{text}");
    assert!(
        callees().all(|it| (it.own_steps..=counted.steps()).contains(&it.total_steps)),
        "{text}"
    );
    let folded = profiler.folded_stacks(&*counted);
    let in_stacks =
        folded.lines().map(|line| line.split(' ').nth(1).unwrap().parse::<u64>().unwrap());
    assert_eq!(in_stacks.sum::<u64>(), counted.steps(), "{text}");

    if !with_libraries {
        roxmltree::Document::parse(&picture(&profiles)).unwrap();
    }
    counted.steps()
}

#[test]
fn a_profile_counts_each_step_where_the_machine_says_it_is() {
    let steps = Cell::new(0);
    for_all(60, choices(), |choices| {
        for language in LANGUAGES {
            let texts =
                [Dice(&choices).program(language), Dice(&choices).awkward_program(language)];
            for program in texts.map(|text| program(language, text)) {
                steps.set(steps.get() + profile_agrees_with_steps(&program, true));
                profile_agrees_with_steps(&program, false);
            }
        }
    });
    assert!(steps.get() > 40_000, "{steps:?}");
}
