//! What each character of a source is.
//!
//! A quote may be anything. One that is dropped at once is taken for a comment, one that is written
//! at once for text, and any other for code.

use std::collections::HashSet;

use esorun_common::Source;
use esorun_common::engine::{Role, Stretch};
use esorun_stdlib::commands;

use crate::Options;
use crate::operator::Action;
use crate::parse::characters;

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Vec<Stretch> {
    let text = source.text();
    let mut stretches: Vec<Stretch> = Vec::new();
    // The index in `stretches` of each `[` that is open.
    let mut open = Vec::new();
    for (offset, character) in characters(source) {
        let role = match (character, Action::of(character as i64)) {
            ('[', _) => {
                open.push(stretches.len());
                Role::Frame
            }
            (']', _) => match open.pop() {
                Some(first) => close(&mut stretches, first, text, offset),
                None => Role::Frame,
            },
            (_, Action::Blank) => continue,
            (_, Action::Digit) => Role::Number,
            (_, Action::Letter | Action::PushItself | Action::Unknown) => Role::Text,
            _ => Role::Operator,
        };
        stretches.push(role.at_character(offset, character));
    }

    let names = stretches.iter().filter(|stretch| stretch.role == Role::Definition);
    let mut defined: HashSet<_> = names.map(|name| &text[name.range.clone()]).collect();
    if options.prelude {
        let prelude = commands::MIRTH.iter().flat_map(|library| library.commands);
        defined.extend(prelude.map(|command| command.name));
    }
    for stretch in &mut stretches {
        if stretch.role == Role::Text && defined.contains(&text[stretch.range.clone()]) {
            stretch.role = Role::Use;
        }
    }
    stretches
}

/// Settles what the quote from `stretches[first]` to the `]` at `end` is, and gives that one's role.
fn close(stretches: &mut Vec<Stretch>, first: usize, text: &str, end: usize) -> Role {
    let start = stretches[first].range.start;
    let whole =
        match (text[end + 1..].trim_start().chars().next(), &text.as_bytes()[start + 1..end]) {
            (Some('%'), _) => Role::Comment,
            (Some(','), _) => Role::Text,
            (Some(':'), [letter]) if letter.is_ascii_alphabetic() => {
                stretches[first + 1].role = Role::Definition;
                return Role::Frame;
            }
            _ => return Role::Frame,
        };
    stretches.truncate(first);
    stretches.push(whole.at(start..end));
    whole
}
