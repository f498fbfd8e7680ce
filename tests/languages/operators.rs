//! What a new operator or library command needs, beyond what the compiler asks for.

use std::cell::RefCell;
use std::collections::HashSet;

use esorun_common::{Io, Machine, Outcome, Source};

use crate::codebox::codebox;
use crate::harness::{LANGUAGES, Language, stepper_alone};
use crate::properties::{choices, for_all};
use crate::random_programs::Dice;

/// Runs `machine` for up to `most` steps. Gives the summary of each step in the program's own text, as
/// opposed to a library's, and whether that step has failed.
pub fn own_steps(mut machine: Box<dyn Machine>, mut io: Io, most: u64) -> Vec<(String, bool)> {
    let mut steps = Vec::new();
    for _ in 0..most {
        let is_own =
            machine.position().is_some_and(|it| !machine.sources().source(it).is_bundled());
        let operation = is_own.then(|| machine.operation()).flatten();
        let outcome = machine.run(&mut io, 1);
        steps.extend(operation.map(|it| (it.summary, matches!(outcome, Outcome::Failed(_)))));
        if outcome != Outcome::Paused {
            break;
        }
        io.drain(|_| {});
    }
    steps
}

/// The summaries of the operators that `text` runs without failing.
fn summaries_of_operators(language: Language, text: &str) -> Vec<String> {
    let machine = language.load(Source::new("random", text), &stepper_alone()).unwrap();
    let mut io = Io::default();
    io.close();
    let steps = own_steps(machine, io, 2000);
    let completed = steps.iter().filter(|(_, has_failed)| !has_failed);
    // Where Merthese picks among operators, the summary lists them all.
    let listed = completed.map(|(summary, _)| summary.trim_start_matches("at random: "));
    listed.flat_map(|list| list.split("; or ")).map(Into::into).collect()
}

/// Inner loops and native code are tested on the random programs, and so only on what those run.
#[test]
fn the_random_programs_run_every_operator() {
    let mut missed = Vec::new();
    for language in LANGUAGES {
        let run = RefCell::new(HashSet::new());
        for_all(300, choices(), |choices| {
            let program = Dice(&choices).program(language);
            run.borrow_mut().extend(summaries_of_operators(language, &program));
        });
        let operators = language.operators().into_iter();
        let unused = operators.filter(|it| !run.borrow().contains(it.summary));
        missed.extend(unused.map(|operator| format!("{language:?} {}", operator.name)));
    }
    // `#end` is part of the step of its `#create`. A step of Mirth says which of its two meanings a
    // letter has, so it never gives the table's summary.
    assert_eq!(missed, ["Merthese #end", "Mirth a-z"], "add the others to random_programs.rs");
}

/// The velocity after `command`, if the pointer comes to it with (2, 1) and `top` is on the stack.
/// It is `None` if the command fails.
fn velocity_after(command: &str, top: &str) -> Option<[i64; 2]> {
    let mut rows = Vec::from_iter(format!("00011{top}→").chars().map(String::from));
    rows.extend([" →".into(), format!("   {command}")]);
    let text = format!("{{number}}\n{{shmove}}\n{}", codebox("", &rows));
    let mut machine = Language::Merriment.load(Source::new("a", &text), &stepper_alone()).unwrap();
    let mut io = Io::default();
    // Each cell of the main box is one step at depth 0. The last is `command`, which then returns.
    for _ in &rows {
        while machine.run(&mut io, 1) == Outcome::Paused && machine.depth() > 0 {}
    }
    machine.operation()?.velocity.filter(|_| machine.depth() == 0).map(Into::into)
}

#[test]
fn the_table_says_how_each_command_of_merriments_libraries_steers() {
    let libraries = esorun_toolkit::Language::named("merriment").unwrap().libraries();
    for command in libraries.iter().flat_map(|library| library.commands) {
        let listed = HashSet::from_iter(command.steering.velocities_after(2, 1));
        let seen: HashSet<_> =
            ["1", "0", "01-"].iter().filter_map(|top| velocity_after(command.name, top)).collect();
        // An empty list leaves the velocity open.
        assert!(listed.is_empty() || seen == listed, "`{}` leaves {seen:?}", command.name);
    }
}
