//! What each word of a source is.

use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::{Role, Stretch};

use crate::Options;
use crate::builtin::Builtin;
use crate::reader::Reader;
use crate::word::Word;

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Vec<Stretch> {
    let text = source.text();
    let mut words =
        Reader::new((0, source.clone().into()), options.classic).map(|word| word.range());
    let mut stretches = Vec::new();
    let mut is_defining = false;
    while let Some(word) = words.next() {
        match &text[word.clone()] {
            // In a definition, the 1993 interpreter takes `rem` and `:` for plain words.
            "rem" if !(is_defining && options.classic) => {
                let end = words.find(|word| &text[word.clone()] == ";");
                stretches.push(Role::Comment.at(word.start..end.map_or(text.len(), |end| end.end)));
            }
            ":" if !(is_defining && options.classic) => {
                is_defining = true;
                stretches.push(Role::Frame.at(word));
                stretches.extend(words.next().map(|name| Role::Definition.at(name)));
            }
            ";" => {
                is_defining = false;
                stretches.push(Role::Frame.at(word));
            }
            code => stretches.extend(parts(code, word)),
        }
    }
    stretches
}

/// A word, or its prefix and its name.
fn parts(text: &str, range: Range<usize>) -> Vec<Stretch> {
    let of_name = |name| if Builtin::named(name).is_some() { Role::Operator } else { Role::Use };
    let role = match Word::classify(text, false) {
        Word::Number(_) | Word::Saturated(_) => return vec![Role::Number.at(range)],
        Word::Name(name) => return vec![of_name(name).at(range)],
        Word::Declare(_) => Role::Definition,
        Word::Assign(_) => Role::Use,
        Word::If(name) | Word::Repeat(name) | Word::While(name) => of_name(name),
    };
    let name = range.start + 1..range.end;
    let mut parts = vec![Role::Operator.at(range.start..name.start)];
    parts.extend((!name.is_empty()).then(|| role.at(name)));
    parts
}
