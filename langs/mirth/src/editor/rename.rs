//! Renaming an immediate operator.
//!
//! A letter can be data too: in a quote that serves as text, and wherever it runs before it is
//! defined. So a rename is allowed only if the old letter is sure to be a call wherever it stands,
//! the new letter is not used at all, and the program cannot compute either of them and run it.

use std::collections::HashSet;

use esorun_common::engine::{Fault, FileChanges, RenameRequest, fix_error_first};
use esorun_common::{Diagnostic, Place};
use esorun_stdlib::commands;

use crate::Options;
use crate::analysis::computed::Computed;
use crate::analysis::{Analysis, Contents, Element, Purpose};
use crate::parse::bracket_errors;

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
    let [old, new] = [old, new].map(|name| char::from(name.as_bytes()[0]));
    match hazard(&Analysis::of(request.source, options), old, new) {
        Some((reason, at)) => {
            Err(Diagnostic::error(reason).at(Place::new(request.source, at..at + 1)))
        }
        None => Ok(request.replace_all()),
    }
}

/// Why the rename could change the program, and the offset of the cause.
fn hazard(analysis: &Analysis<'_>, old: char, new: char) -> Option<(String, usize)> {
    let names =
        analysis.names().map(|(quote, letter)| (&analysis.elements[quote.open + 1], letter));
    for (element, letter) in names.chain(analysis.live_characters()) {
        let offset = element.offset as usize;
        if letter == new {
            return Some((format!("`{new}` is in use already"), offset));
        }
        if letter == old && analysis.contents_of(element.quote) == Contents::Unknown {
            return Some((
                format!("this `{old}` may be text, as its quote is not plainly run"),
                offset,
            ));
        }
    }
    if let Some(offset) = first_too_early(analysis, old) {
        return Some((format!("this `{old}` may run before it is defined"), offset));
    }
    // The certain path goes only into quotes of the source, so if it is whole, no other quote runs.
    match analysis.computed() {
        Computed { runs_value: Some(offset), builds_quote: true, .. }
            if !analysis.path().is_whole =>
        {
            Some(("this may take a letter that the program computes or reads".into(), offset))
        }
        _ => None,
    }
}

/// An occurrence of `name` that could run before the top level has defined it.
fn first_too_early(analysis: &Analysis<'_>, name: char) -> Option<usize> {
    let definition = analysis.names().find(|&(quote, it)| it == name && quote.parent.is_none());
    let end = definition.map_or(usize::MAX, |(quote, _)| analysis.offset(quote.open));

    // For each quote, the letter whose definition at the top level holds it.
    let mut owners = Vec::new();
    for quote in &analysis.quotes {
        owners.push(match (quote.parent, quote.purpose) {
            (Some(parent), _) => owners[parent as usize],
            (None, Purpose::Body(letter)) => Some(letter),
            (None, _) => None,
        });
    }
    let owner = |element: &Element| owners[element.quote? as usize];
    let before =
        analysis.live_characters().take_while(|(element, _)| (element.offset as usize) < end);
    let letters: Vec<_> = before.filter(|(_, letter)| letter.is_ascii_alphabetic()).collect();

    let mut running = HashSet::from([None]);
    loop {
        let mut run = letters.iter().filter(|(element, _)| running.contains(&owner(element)));
        let &(element, letter) = run.find(|&&(_, letter)| !running.contains(&Some(letter)))?;
        if letter == name {
            return Some(element.offset as usize);
        }
        running.insert(Some(letter));
    }
}
