//! Renaming a module, or an operator of one.

use esorun_common::engine::{
    Fault, Renaming, Revision, Role, Stretch, TermKind, quoted, require_no_error,
};
use esorun_common::{Diagnostic, Settings};

use crate::Options;
use crate::analysis::check::check;
use crate::module::Modules;

/// An operator changes in every module that defines it.
pub fn rename(renaming: &Renaming<'_>, options: &Options) -> Result<Vec<Revision>, Fault> {
    require_no_error(&check(renaming.source.clone(), options, &Settings::default()))?;
    match renaming.term.kind {
        TermKind::Module => check_module(renaming)?,
        _ => check_operator(renaming)?,
    }
    Ok(renaming.everywhere())
}

fn check_module(&Renaming { description, new_name, .. }: &Renaming<'_>) -> Result<(), Fault> {
    if new_name.contains(|c: char| c.is_whitespace() || c == ',') || new_name.starts_with('#') {
        let reason = "the name of a module cannot hold white space or a comma, or start with `#`";
        return Err(Diagnostic::error(reason));
    }
    if description.terms.iter().any(|term| term.kind == TermKind::Module && term.name == new_name) {
        return Err(Diagnostic::error(format!("there is already a module {}", quoted(new_name))));
    }
    Ok(())
}

fn check_operator(renaming: &Renaming<'_>) -> Result<(), Fault> {
    let (old, new) = (renaming.term.name.as_str(), renaming.new_name);
    if new.chars().count() != 1 || new.contains(char::is_whitespace) || new == "#" {
        return Err(Diagnostic::error("the name of an operator is one character, other than `#`"));
    }
    let standard = Modules::new();
    if let Some(shared) = old.chars().chain(new.chars()).find(|&c| standard.knows(c)) {
        return Err(Diagnostic::error(format!("a standard module has the operator `{shared}`")));
    }

    let is_module = |stretch: &Stretch| {
        renaming.description.term_of(stretch).is_some_and(|term| term.kind == TermKind::Module)
    };
    // Above the first module, no operator of the program's can run.
    let stretches =
        renaming.stretches().skip_while(|(stretch, _)| stretch.role != Role::Definition);
    for (stretch, text) in stretches.filter(|(stretch, _)| !is_module(stretch)) {
        let is_operand = renaming.source.text()[..stretch.range.start].ends_with(['n', 'y']);
        let reason = match stretch.role {
            Role::Text => continue,
            Role::Frame if text == "#nikky" => "picks operators by their names",
            Role::Comment if text == new => "would become an operator",
            _ if text == new => "is in use already",
            _ if text == old && is_operand => "may be read as a number, by the letter before it",
            _ => continue,
        };
        return Err(renaming.refusal(format!("this {} {reason}", quoted(text)), stretch));
    }
    Ok(())
}
