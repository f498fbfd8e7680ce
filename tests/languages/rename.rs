//! A rename that is not refused leaves a generated program doing the same.

use std::cell::Cell;
use std::rc::Rc;

use esorun_toolkit::internal::Document;
use esorun_toolkit::{Limits, Options, Program, Severity, Source};

use crate::harness::Language;
use crate::properties::{choices, for_all};
use crate::random_programs::Dice;

/// All that does not mention a name or a column.
fn behaviour(
    name: &str,
    text: &str,
    options: &Options,
) -> impl PartialEq + std::fmt::Debug + use<> {
    let mut limits = Limits::default();
    limits.max_steps = Some(3000);
    limits.max_int_bits = Some(2000);
    let capture = Program::new(Source::new(name, text), options).unwrap().run(b"1 2\n", &limits);
    let ending = capture.error.map(|error| error.severity);
    // A pointer that strays out of a codebox takes longer to do so once the box has grown.
    let steps = (ending != Some(Severity::Error)).then_some(capture.steps);
    (capture.output, steps, capture.warnings.len(), ending)
}

#[test]
fn a_rename_that_is_allowed_changes_no_run() {
    let mut options = Options::default();
    (options.dialect.prelude, options.dialect.imdb) = (true, true);
    let trials = [
        (
            Language::Merriment,
            "a.merry",
            &["B", "Z", "n", "é", "A name that is longer than its box was wide"][..],
        ),
        (Language::Maentwrog, "a.mw", &["a", "x", "late", "nothing", "neg", "fresh"]),
        (Language::Merthese, "a.merth", &["é", "A", "z", "!", "own", "fresh"]),
        (Language::Mirth, "a.mrth", &["a", "b", "f", "k", "x", "z", "Q"]),
    ];
    for (language, name, new_names) in trials {
        let allowed = Cell::new(0);
        for_all(60, choices(), |choices| {
            let text = Dice(&choices).program(language);
            let before = behaviour(name, &text, &options);
            let document =
                Document::new(Rc::new(Source::new(name, &text)), &options, None).unwrap();
            let cursors =
                document.description().definitions.iter().map(|definition| definition.name.start);
            for (cursor, new_name) in
                cursors.flat_map(|at| new_names.iter().map(move |it| (at, it)))
            {
                let Some((_, changes)) =
                    document.rename(cursor, new_name, &[]).unwrap_or_default().pop()
                else {
                    continue;
                };
                let mut renamed = text.clone();
                for change in changes.into_iter().rev() {
                    renamed.replace_range(change.range, &change.text);
                }
                assert_eq!(behaviour(name, &renamed, &options), before, "{text}\n{renamed}");
                allowed.set(allowed.get() + 1);
            }
        });
        assert!(allowed.get() >= 20, "{name}: {}", allowed.get());
    }
}
