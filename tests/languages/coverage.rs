//! What coverage calls missed, on random programs with several cases each.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::time::Duration;

use esorun_common::engine::blame;
use esorun_toolkit::internal::judge::{Recount, RunLength};
use esorun_toolkit::internal::profile::{Coverage, Position, Profile};
use esorun_toolkit::internal::run::State;
use esorun_toolkit::{Limits, Outcome, Program};

use crate::codebox::codebox;
use crate::harness::{LANGUAGES, Language};
use crate::profile::program;
use crate::properties::{choices, for_all};
use crate::random_programs::Dice;

const INPUTS: [&str; 6] = ["", "a", "b", "ba", "\0\0", "aaa"];
const MAX_STEPS: u64 = 2000;

struct Case {
    /// The offset of each step in the program, as seen without a profiler.
    steps: BTreeSet<usize>,
    /// The last of those, if it failed on a cell that is no command at all.
    undefined: Option<usize>,
    profile: Profile,
}

fn case(program: &Program, input: &str) -> Option<Case> {
    let mut limits = Limits::default();
    limits.max_steps = Some(MAX_STEPS);
    let (mut machine, mut io) = (program.clone().load(&limits).ok()?, limits.io());
    io.give(input.as_bytes());
    io.close();
    let (mut steps, mut undefined) = (BTreeSet::new(), None);
    while let Some(span) = machine.position().filter(|_| machine.steps() < MAX_STEPS) {
        let place = machine.sources().place(blame(&*machine, span));
        steps.extend((place.file == program.source().name()).then_some(place.range.start));
        match machine.run(&mut io, 1) {
            Outcome::Paused => continue,
            Outcome::Failed(fault) if fault.message.starts_with("no codebox defines") => {
                undefined = Some(place.range.start);
            }
            _ => {}
        }
        break;
    }
    let run_length = RunLength { steps: machine.steps(), has_timed_out: false };
    let mut count = Recount::start(program.clone(), &limits, run_length).unwrap();
    count.give(input.as_bytes(), true);
    while count.advance(&Duration::default) == State::Running {}
    Some(Case { steps, undefined, profile: count.profiles().remove(0) })
}

/// Whether a step at `offset` is of the kinds that coverage leaves out, going by the text alone.
fn is_no_command(program: &Program, offset: usize) -> bool {
    let (before, rest) = program.source().text().split_at(offset);
    let is_comment_mark = (rest.starts_with(['%', '?', ':']) && before.trim_end().ends_with(']'))
        || rest.starts_with("0[");
    match program.language().name() {
        _ if rest.starts_with(char::is_whitespace) => true,
        "mirth" => rest.starts_with('[') || is_comment_mark,
        "maentwrog" => rest.starts_with(':') || rest.starts_with("rem"),
        "merthese" => rest.starts_with('#') || before.chars().nth_back(1) == Some('y'),
        _ => false,
    }
}

/// Adds up the cases one by one, and returns how many of those sums had 100%.
fn is_trustworthy(program: &Program) -> usize {
    let cases =
        (0..).zip(INPUTS).map(|(seed, input)| case(&program.clone().with_seed(seed), input));
    let Some(cases) = cases.collect::<Option<Vec<_>>>() else { return 0 };
    let text = program.source().text();
    let commands = cases
        .iter()
        .flat_map(|case| case.steps.iter().copied().filter(|&it| Some(it) != case.undefined));
    let commands: BTreeSet<_> = commands.filter(|&it| !is_no_command(program, it)).collect();

    let (mut sum, mut ran, mut full) = (None::<Profile>, BTreeSet::new(), 0);
    for Case { steps, profile, .. } in cases {
        ran.extend(steps);
        match &mut sum {
            Some(sum) => sum.add(profile),
            None => sum = Some(profile),
        }
        let sum = sum.as_ref().unwrap();
        let missed = sum.positions.iter().filter(|it| Position::is_missed(it));
        let missed: BTreeSet<_> = missed.map(|position| position.range.start).collect();
        assert!(!sum.is_cut_short && missed.is_disjoint(&ran), "{missed:?} in\n{text}");
        // All that a later case runs for the first time is missed now. At 100%, that is nothing.
        let unforeseen: Vec<_> =
            commands.difference(&ran).filter(|it| !missed.contains(it)).collect();
        assert!(unforeseen.is_empty(), "{unforeseen:?} in\n{text}");
        let coverage = Coverage::of(sum);
        assert_eq!(coverage.code - coverage.covered, missed.len() as u64);
        full += usize::from(missed.is_empty());
    }
    full
}

impl Dice<'_> {
    /// Quotes that are stored, chosen by the input, and then run or written.
    fn mirth_with_stored_quotes(&mut self) -> String {
        let code = |dice: &mut Self| dice.word("+ * 1 $+ 2. x,  [ab], [3]! [4][g]:g z%").to_owned();
        self.many(3, |dice| match dice.below(5) {
            0 => format!("[{}]0:[{}]1:34 ^a=~1+;!", code(dice), code(dice)),
            1 => format!("34[{}][{}]^b=[\\]?%!", code(dice), code(dice)),
            2 => format!("34[[{}][{}]]^a=[-\\%]?-%!", code(dice), code(dice)),
            3 => format!("[{}]2: ^0<[2;,]?", dice.word("Hi :-) 1+2")),
            _ => format!("34[{}]$3:!", code(dice)),
        })
    }

    /// A row in which `b` and boxes of the program's own jump over cells, some by the input.
    fn merriment_with_jumps(&mut self) -> String {
        let row = self.many(3, |dice| {
            dice.word("2b7 1b 3b12 i`1+b5 i3%1+b66 1i`b J89J8 iK9 7. \"x\"").into()
        });
        let mut text = format!("{{stdlib}}\n{}", codebox("", &[format!(">{row}@ a nap")]));
        for (name, code) in [("J", ">{{2*}}@"), ("K", ">`1+{~{*}}@")] {
            text += &if row.contains(name) { codebox(name, &[code.into()]) } else { String::new() };
        }
        text
    }
}

#[test]
fn nothing_that_ran_is_missed_and_at_100_percent_no_case_runs_anything_new() {
    let (programs, full) = (Cell::new(0), Cell::new(0));
    for_all(120, choices(), |choices| {
        let dice = || Dice(&choices);
        let mut texts = vec![
            (Language::Mirth, dice().mirth_with_stored_quotes()),
            (Language::Merriment, dice().merriment_with_jumps()),
        ];
        texts.extend(LANGUAGES.map(|language| (language, dice().awkward_program(language))));
        texts.extend(LANGUAGES.map(|language| (language, dice().program(language))));
        for (language, text) in texts {
            programs.set(programs.get() + 1);
            full.set(full.get() + is_trustworthy(&program(language, text)).min(1));
        }
    });
    assert!(full.get() > programs.get() / 10, "{full:?} of {programs:?}");
}
