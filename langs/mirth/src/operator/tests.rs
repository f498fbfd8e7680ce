//! The columns of the tables say what the stepper does. Each operator is tried on a range of stacks.

use esorun_common::{Event, Io, Outcome, Settings, Source};
use esorun_stdlib::commands;

#[cfg(feature = "jit")]
use super::Action;
use super::{Leaves, OnQuote, TABLE};
use crate::{Options, load};

/// When it runs, a quote on top writes `7`, and one below that `8`. Each then leaves a flag.
const ON_TOP: [&str; 4] = ["[7.0]", "[7.1]", "0", "1"];
const BELOW: [&str; 4] = ["[8.0]", "[8.1]", "0", "1"];
const IN_QUOTES: &str = "78.01";

/// The output of `code` on each stack that has one of `tops`, and whether the run has finished.
fn outputs(tops: &[&str], code: &str) -> Vec<(String, bool)> {
    let run = |stack: String| {
        let source = Source::new("sample", &(stack + code));
        let mut machine = load(source, &Options { prelude: true }, &Settings::default()).unwrap();
        let (mut io, mut output) = (Io::default(), Vec::new());
        io.give(b"x\n");
        io.close();
        let has_finished = machine.run(&mut io, 2000) == Outcome::Finished;
        io.drain(|event| {
            if let Event::Output(bytes) = event {
                output.extend(bytes);
            }
        });
        (String::from_utf8(output).unwrap(), has_finished)
    };
    let pairs = tops.iter().flat_map(|top| BELOW.map(|below| format!("{below}{top}")));
    pairs.flat_map(|pair| ["0", "1", "[0]"].map(|third| run(format!("11{third}{pair}")))).collect()
}

/// How many of the quotes on top `operator` may run. If it wrote them as text, there would be a dot.
fn quotes_run(operator: &str) -> usize {
    let outputs = outputs(&ON_TOP, operator);
    let has_run = |digit| outputs.iter().any(|(it, _)| it.contains(digit) && !it.contains('.'));
    if has_run('8') { 2 } else { has_run('7').into() }
}

/// Whether `operator` may leave a quote with an element that was in none of the quotes before.
fn builds_quote(operator: &str) -> bool {
    let outputs = outputs(&ON_TOP, &format!("{operator}[=],`[,]?"));
    let mut quotes = outputs.iter().filter_map(|(output, _)| output.split_once('='));
    quotes.any(|(_, quote)| quote.chars().any(|element| !IN_QUOTES.contains(element)))
}

fn always_leaves_integer(tops: &[&str], operator: &str) -> bool {
    let outputs = outputs(tops, &format!("{operator}`."));
    outputs.iter().all(|(output, has_finished)| !has_finished || output.ends_with('0'))
}

#[test]
fn the_table_says_what_each_operator_does_with_quotes() {
    for &(_, on_quote, leaves, operator) in TABLE.iter().filter(|(.., it)| it.name.len() == 1) {
        let name = operator.name;
        let runs = matches!(on_quote, OnQuote::Runs | OnQuote::Dips);
        assert_eq!(quotes_run(name), usize::from(runs), "the quotes that `{name}` runs");
        assert_eq!(
            builds_quote(name),
            on_quote == OnQuote::Builds,
            "whether `{name}` builds a quote"
        );
        let tops = match leaves {
            Leaves::Integer => &ON_TOP[..],
            Leaves::SameKind => &ON_TOP[2..],
            Leaves::Anything => continue,
        };
        assert!(always_leaves_integer(tops, name), "`{name}` may leave a quote");
    }
}

#[test]
fn the_table_of_the_prelude_says_the_same_of_its_operators() {
    for command in commands::MIRTH.iter().flat_map(|library| library.commands) {
        let (name, quotes) = (command.name, command.quotes);
        assert_eq!(quotes_run(name), quotes.quotes_run(), "the quotes that `{name}` runs");
        assert_eq!(builds_quote(name), quotes.builds_quote(), "whether `{name}` builds a quote");
        assert_eq!(command.effect.contains("] ->"), quotes.takes_quote(), "what `{name}` takes");
    }
}

#[test]
#[cfg(feature = "jit")]
fn every_integer_outside_the_active_ranges_pushes_itself() {
    let is_active = |code: &i64| Action::ACTIVE.iter().any(|range| range.contains(code));
    for code in (-1..=i64::from(u32::from(char::MAX)) + 1).filter(|code| !is_active(code)) {
        assert_eq!(Action::of(code), Action::PushItself, "{code}");
    }
}
