//! Renaming a module, or an operator of one.

use esorun_common::engine::{
    Fault, FileChanges, RenameRequest, Role, SemanticToken, SymbolKind, quoted, require_no_error,
};
use esorun_common::{Diagnostic, Settings};

use crate::Options;
use crate::analysis::check::check;
use crate::module::Modules;
use crate::operator::{DIRECTIVES, Takes, taken_by};

/// Renames a module or an operator. An operator changes in every module that defines it.
pub fn rename(request: &RenameRequest<'_>, options: &Options) -> Result<Vec<FileChanges>, Fault> {
    require_no_error(&check(request.source.clone(), options, &Settings::default()))?;
    match request.symbol.kind {
        SymbolKind::Module => check_module(request)?,
        _ => check_operator(request)?,
    }
    Ok(request.replace_all())
}

fn check_module(
    &RenameRequest { description, new_name, .. }: &RenameRequest<'_>,
) -> Result<(), Fault> {
    if new_name.contains(|c: char| c.is_whitespace() || c == ',') || new_name.starts_with('#') {
        let reason = "the name of a module cannot hold white space or a comma, or start with `#`";
        return Err(Diagnostic::error(reason));
    }
    if description
        .symbols
        .iter()
        .any(|symbol| symbol.kind == SymbolKind::Module && symbol.name == new_name)
    {
        return Err(Diagnostic::error(format!("there is already a module {}", quoted(new_name))));
    }
    Ok(())
}

fn check_operator(request: &RenameRequest<'_>) -> Result<(), Fault> {
    let (old, new) = (request.symbol.name.as_str(), request.new_name);
    if new.chars().count() != 1 || new.contains(char::is_whitespace) || new == "#" {
        return Err(Diagnostic::error("the name of an operator is one character, other than `#`"));
    }
    let standard = Modules::new();
    if let Some(shared) = old.chars().chain(new.chars()).find(|&c| standard.knows(c)) {
        return Err(Diagnostic::error(format!("a standard module has the operator `{shared}`")));
    }

    let is_module = |token: &SemanticToken| {
        request.description.symbol_of(token).is_some_and(|symbol| symbol.kind == SymbolKind::Module)
    };
    let longest_directive = DIRECTIVES.iter().map(|(_, it)| it.name.len()).max().unwrap_or(0);
    // The program's own operators cannot run before its first module is defined, so all that comes
    // before is skipped.
    let tokens = request.tokens().skip_while(|(token, _)| token.role != Role::Definition);
    for (token, text) in tokens.filter(|(token, _)| !is_module(token)) {
        let before = &request.source.text()[..token.range.start];
        let is_operand = before.ends_with(|last| taken_by(last).any(Takes::includes_number));
        let is_after_hash = || {
            let word = before.chars().rev().take_while(|it| !it.is_whitespace());
            word.take(longest_directive).any(|it| it == '#')
        };
        let reason = match token.role {
            Role::Text => continue,
            Role::Delimiter if text == "#nikky" => "picks operators by their names",
            Role::Comment if text == new => "would become an operator",
            _ if text == new => "is in use already",
            _ if text == old && is_operand => "may be read as a number, by the letter before it",
            Role::Use if text == old && is_after_hash() => {
                "follows a `#`, and could come to spell a directive"
            }
            _ => continue,
        };
        return Err(request.refusal(format!("this {} {reason}", quoted(text)), token));
    }
    Ok(())
}
