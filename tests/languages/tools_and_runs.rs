//! What the tools say of a generated program is what its run does.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use esorun_common::engine::{Change, Fix, Role};
use esorun_toolkit::internal::editor::{Document, Finding};
use esorun_toolkit::{Capture, Io, Limits, Options, Outcome, Program, Severity, Source};

use crate::harness::{LANGUAGES, Language};
use crate::properties::{choices, for_all};
use crate::random_programs::Dice;

/// Between them they make each test of the input go both ways.
const INPUTS: [&[u8]; 3] = [b"", b"\0\0\0\0", b"f\x01 2\n"];
const MAX_STEPS: u64 = 3000;

struct Sample {
    language: Language,
    text: String,
}

impl Sample {
    fn source(&self) -> Source {
        Source::new(self.language.file_name(), &self.text)
    }

    fn program(&self) -> Program {
        Program::new(self.source(), &Options::default()).unwrap()
    }

    fn document(&self) -> Document {
        Document::new(Rc::new(self.source()), &Options::default(), None).unwrap()
    }

    fn runs(&self) -> [Capture; 3] {
        INPUTS.map(|input| self.program().run(input, &limits()))
    }

    fn changed(&self, changes: &[Change]) -> Self {
        let mut text = self.text.clone();
        Change::apply_all(changes, &mut text);
        Self { text, ..*self }
    }

    /// Whether the run met no fault. `--classic` gives no warnings, so there the same steps must
    /// give none without it.
    fn is_clean(&self, run: &Capture) -> bool {
        let is_clean_without_classic = || {
            let plain =
                Self { language: Language::Maentwrog, text: self.text.replace("--classic", "") };
            let plain_run = plain.program().run(b"", &limits());
            plain.is_clean(&plain_run)
                && (&plain_run.output, plain_run.steps) == (&run.output, run.steps)
        };
        run.error.is_none()
            && run.warnings.is_empty()
            && (self.language != Language::Classic || is_clean_without_classic())
    }
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.max_steps = Some(MAX_STEPS);
    limits.max_int_bits = Some(2000);
    limits.no_jit = true;
    limits
}

/// `law` returns how often it had something to test, which must add up to `least` in each language. So
/// a language that has no errors, fixes or renames must be left out of the test of those.
fn holds(languages: &[Language], cases: u32, least: usize, law: impl Fn(&Sample) -> usize) {
    for &language in languages {
        let tested = Cell::new(0);
        for_all(cases, choices(), |choices| {
            let mut dice = Dice(&choices);
            let text = match dice.below(8) {
                0 => format!("#!/bin/esorun {}\n{}", options_for(language), dice.program(language)),
                _ => dice.awkward_program(language),
            };
            tested.set(tested.get() + law(&Sample { language, text }));
        });
        println!("{language:?}: {}", tested.get());
        assert!(tested.get() >= least, "{language:?}: {}", tested.get());
    }
}

fn options_for(language: Language) -> &'static str {
    match language {
        Language::Merriment => "",
        Language::Maentwrog | Language::Mirth => "--prelude",
        Language::Classic => "--prelude --classic",
        Language::Merthese => "--imdb",
    }
}

#[test]
fn a_program_with_an_error_never_runs_to_its_end() {
    holds(&LANGUAGES, 600, 5, |sample| {
        let findings = sample.program().check(&Limits::default());
        let Some(error) = findings.iter().find(|it| it.severity != Severity::Warning) else {
            return 0;
        };
        assert!(sample.runs().iter().all(|run| run.error.is_some()), "{error}\n{}", sample.text);
        1
    });
}

#[test]
fn a_fault_that_a_merriment_run_meets_beyond_a_branch_is_found() {
    let tested = Cell::new(0);
    for_all(600, choices(), |choices| {
        let language = Language::Merriment;
        let sample = Sample { language, text: Dice(&choices).awkward_program(language) };
        let findings = sample.program().check(&Limits::default());
        for error in sample.runs().into_iter().filter_map(|run| run.error) {
            let is_checked = ["the path leaves", "no codebox defines"];
            if error.inside.is_none() && is_checked.iter().any(|it| error.message.starts_with(it)) {
                let is_found = findings.iter().any(|finding| finding.place == error.place);
                assert!(is_found, "{error}\n{}", sample.text);
                tested.set(tested.get() + 1);
            }
        }
    });
    assert!(tested.get() > 300, "{tested:?}");
}

#[test]
fn a_step_is_no_comment_and_can_have_a_breakpoint() {
    holds(&LANGUAGES, 150, 300, |sample| {
        let description = sample.program().describe();
        let Ok(start) = sample.program().load(&limits()) else { return 0 };
        let mut steps = BTreeSet::new();
        for input in INPUTS {
            let (mut machine, mut io) = (start.fork(), Io::default());
            io.give(input);
            io.close();
            while let Some(position) = machine.position().filter(|_| machine.steps() < MAX_STEPS) {
                let (base, source) = machine.sources().find(position);
                steps.extend((!source.is_bundled()).then_some((base, position.range().start)));
                if machine.run(&mut io, 1) != Outcome::Paused {
                    break;
                }
            }
        }
        for &(base, step) in &steps {
            let (before, after) = sample.text.split_at(step - base);
            assert_eq!(start.breakpoint_for(step), Some(step), "{before}‸{after}");
            // The `rem` or `[` that starts a comment is a step, and so is any character that a `y`
            // repeats. Past a `:` or `rem` that reads the source, Maentwrog's colours are a guess.
            let reads_source = ["@rem", "$rem", "@:", "$:"].iter().any(|it| before.contains(it));
            let may_look_idle = match sample.language {
                Language::Merriment => false,
                Language::Maentwrog => after.starts_with("rem") || reads_source,
                Language::Classic => {
                    before.contains("rem")
                        || before.contains(" :")
                        || reads_source
                        || after.starts_with("rem")
                }
                Language::Merthese => before.chars().nth_back(1) == Some('y'),
                Language::Mirth => after.starts_with('['),
            };
            let role = description.token_at(step - base).map(|token| token.role);
            assert!(may_look_idle || role != Some(Role::Comment), "{before}‸{after}");
        }
        steps.len()
    });
}

/// Two findings say that the program runs, but surely not as it was meant to. Their fixes are there
/// to change what it does: one loads Mirth's prelude, and one respells a Merthese directive.
fn is_meant_to_change_the_run(language: Language, finding: &Finding) -> bool {
    matches!(
        (language, &finding.diagnostic.fix),
        (Language::Mirth, Some(Fix::AddOption(_)))
            | (Language::Merthese, Some(Fix::Replace { .. }))
    )
}

#[test]
fn a_fix_changes_no_clean_run() {
    holds(&LANGUAGES, 600, 3, |sample| {
        let document = sample.document();
        let mut tested = 0;
        for finding in document.findings() {
            for fix in document.fixes(finding) {
                let fixed = sample.changed(&fix.changes);
                let runs = sample.runs().into_iter().zip(fixed.runs());
                for (before, after) in runs.filter(|(before, _)| sample.is_clean(before)) {
                    if is_meant_to_change_the_run(sample.language, finding) {
                        let findings = fixed.program().check(&Limits::default());
                        let are_warnings =
                            findings.iter().all(|it| it.severity == Severity::Warning);
                        assert!(are_warnings, "{}\n{}", sample.text, fixed.text);
                    } else {
                        let [before, after] = [before, after].map(|run| (run.output, run.error));
                        assert_eq!(before, after, "{}\n{}", sample.text, fixed.text);
                    }
                    tested += 1;
                }
            }
        }
        tested
    });
}

/// All that does not mention a name or a column.
fn behaviour(run: Capture) -> impl PartialEq + std::fmt::Debug {
    let ending = run.error.map(|error| error.severity);
    // A pointer that strays out of a codebox takes longer to do so once the box has grown.
    let steps = (ending != Some(Severity::Error)).then_some(run.steps);
    (run.output, steps, run.warnings.len(), ending)
}

#[test]
fn a_rename_that_is_allowed_changes_no_run() {
    holds(&LANGUAGES, 200, 50, |sample| {
        let new_names: &[_] = match sample.language {
            Language::Merriment => &["B", "Z", "n", "A name that is longer than its box was wide"],
            Language::Maentwrog | Language::Classic => &["g", "x", "late", "neg", "fresh"],
            Language::Merthese => &["é", "x", "z", "?", "own"],
            Language::Mirth => &["a", "g", "k", "Q"],
        };
        let document = sample.document();
        let before = sample.runs().map(behaviour);
        let mut allowed = 0;
        for cursor in document.description().definitions.iter().map(|it| it.name.start) {
            for new_name in new_names {
                if let Some((_, changes)) =
                    document.rename(cursor, new_name, &[]).unwrap_or_default().pop()
                {
                    let renamed = sample.changed(&changes);
                    assert_eq!(
                        renamed.runs().map(behaviour),
                        before,
                        "{}\n{}",
                        sample.text,
                        renamed.text
                    );
                    allowed += 1;
                }
            }
        }
        allowed
    });
}
