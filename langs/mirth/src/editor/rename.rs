//! Renaming an immediate operator.
//!
//! A letter can be data too: in a quote that serves as text, and wherever it runs before it is
//! defined. So a rename is allowed only if the old letter is sure to be a call wherever it stands,
//! and the new letter is not used at all.

use std::collections::{HashMap, HashSet};

use esorun_common::Diagnostic;
use esorun_common::engine::{
    Fault, FileChanges, RenameRequest, Role, SemanticToken, fix_error_first,
};
use esorun_stdlib::commands;

use crate::Options;
use crate::parse::bracket_errors;

/// The operators that run the quote before them.
const RUNNERS: [&str; 3] = ["!", "_", "?"];
/// Those of the prelude that do, and those that run the two quotes before them.
const COMBINATORS: [&str; 6] = ["I", "W", "T", "M", "F", "R"];
const DOUBLE_COMBINATORS: [&str; 2] = ["I", "W"];

/// Every definition of the letter changes, and every use.
pub fn rename(request: &RenameRequest<'_>, options: &Options) -> Result<Vec<FileChanges>, Fault> {
    let (old, new) = (request.symbol.name.as_str(), request.new_name);
    if !matches!(new.as_bytes(), [letter] if letter.is_ascii_alphabetic()) {
        return Err(Diagnostic::error("the name of an operator is one ASCII letter"));
    }
    let mut prelude = commands::MIRTH.iter().flat_map(|library| library.commands);
    if let Some(command) = prelude.find(|it| options.prelude && [old, new].contains(&it.name)) {
        return Err(Diagnostic::error(format!("the prelude defines `{}`", command.name)));
    }
    if let Some(error) = bracket_errors(request.source).next() {
        return Err(fix_error_first(&error));
    }

    let letters = Quotes::new(request, options).letters();
    for letter in &letters {
        let reason = match letter.text {
            text if text == new => format!("`{new}` is in use already"),
            text if text == old && !letter.is_code => {
                format!("this `{old}` may be text, as its quote is not plainly run")
            }
            _ => continue,
        };
        return Err(request.refusal(reason, letter.token));
    }
    match first_too_early(old, &letters) {
        Some(early) => {
            Err(request.refusal(format!("this `{old}` may run before it is defined"), early))
        }
        None => Ok(request.replace_all()),
    }
}

/// A letter that is not in a comment, or in text that is written at once.
struct Letter<'a> {
    text: &'a str,
    token: &'a SemanticToken,
    /// Whether every quote around it is sure to be code.
    is_code: bool,
    /// The letter whose definition, at the top level, holds it.
    owner: Option<&'a str>,
    /// How many quotes are around it.
    depth: usize,
}

/// An occurrence of `name` that could run before the top level has defined it.
fn first_too_early<'a>(name: &str, letters: &[Letter<'a>]) -> Option<&'a SemanticToken> {
    let is_use = |letter: &&Letter<'_>| letter.token.role != Role::Definition;
    let defines =
        |letter: &Letter<'_>| letter.text == name && !is_use(&letter) && letter.depth == 1;
    let before = &letters[..letters.iter().position(defines).unwrap_or(letters.len())];

    let mut running = HashSet::from([None]);
    loop {
        let mut run = before.iter().filter(is_use).filter(|letter| running.contains(&letter.owner));
        let next = run.find(|letter| !running.contains(&Some(letter.text)))?;
        if next.text == name {
            return Some(next.token);
        }
        running.insert(Some(next.text));
    }
}

/// A source whose brackets match. An index is that of a token.
struct Quotes<'a> {
    tokens: Vec<(&'a SemanticToken, &'a str)>,
    /// For each `[`, its `]`.
    ends: HashMap<usize, usize>,
    has_prelude: bool,
}

impl<'a> Quotes<'a> {
    fn new(request: &RenameRequest<'a>, options: &Options) -> Self {
        let tokens: Vec<_> = request.tokens().collect();
        let mut ends = HashMap::new();
        let mut open = Vec::new();
        for (index, (token, text)) in tokens.iter().enumerate() {
            match (token.role, *text) {
                (Role::Delimiter, "[") => open.push(index),
                (Role::Delimiter, _) => ends.extend(open.pop().map(|start| (start, index))),
                _ => {}
            }
        }
        // A program may give a letter of the prelude another meaning.
        let redefines = |(token, text): &(&SemanticToken, &str)| {
            token.role == Role::Definition && COMBINATORS.contains(text)
        };
        let has_prelude = options.prelude && !tokens.iter().any(redefines);
        Self { tokens, ends, has_prelude }
    }

    fn letters(&self) -> Vec<Letter<'a>> {
        let mut letters = Vec::new();
        // For each open quote, whether it and all around it are sure to be code.
        let mut open: Vec<bool> = Vec::new();
        let mut owner = None;
        for (index, &(token, text)) in self.tokens.iter().enumerate() {
            let is_code = open.last().copied().unwrap_or(true);
            if open.is_empty() {
                owner = self.ends.get(&index).and_then(|end| self.name_at(end + 1));
            }
            if self.ends.contains_key(&index) {
                open.push(is_code && self.is_plainly_code(index));
            } else if token.role == Role::Delimiter {
                open.pop();
            } else if matches!(text.as_bytes(), [letter] if letter.is_ascii_alphabetic()) {
                letters.push(Letter { text, token, is_code, owner, depth: open.len() });
            }
        }
        letters
    }

    /// Whether the quote at `start` is run at once, or is the body or the name in a definition.
    fn is_plainly_code(&self, start: usize) -> bool {
        let next = self.ends[&start] + 1;
        let is = |index: usize, operators: &[&str]| {
            self.tokens.get(index).is_some_and(|(_, text)| operators.contains(text))
        };
        let is_first_of_two =
            self.ends.get(&next).is_some_and(|end| is(end + 1, &DOUBLE_COMBINATORS));
        is(next, &RUNNERS)
            || (self.has_prelude && (is(next, &COMBINATORS) || is_first_of_two))
            || self.name_at(start).or(self.name_at(next)).is_some()
    }

    /// The letter, if a definition's name starts at `start`.
    fn name_at(&self, start: usize) -> Option<&'a str> {
        let &(token, text) = self.tokens.get(start + 1)?;
        (token.role == Role::Definition).then_some(text)
    }
}
