//! Renaming a word or a variable.

use esorun_common::engine::{
    Fault, FileChanges, RenameRequest, Role, SymbolKind, quoted, require_no_error,
};
use esorun_common::{Diagnostic, Settings};

use crate::Options;
use crate::analysis::check::check;
use crate::lexer::Token;
use crate::machine::Maentwrog;

/// Replaces every occurrence. It refuses if the program can see its own names, as `words` lets it.
pub fn rename(request: &RenameRequest<'_>, options: &Options) -> Result<Vec<FileChanges>, Fault> {
    let RenameRequest { source, description, symbol, new_name } = *request;
    let is_variable = symbol.kind == SymbolKind::Variable;
    check_spelling(new_name, is_variable)?;

    let dictionary = Maentwrog::new(options, &Settings::default())?.dictionary;
    let mut predefined = dictionary.word_names().chain(dictionary.variable_names());
    if let Some(name) = predefined.find(|&name| name == new_name || name == symbol.name) {
        return Err(Diagnostic::error(format!("{} is predefined", quoted(name))));
    }
    require_no_error(&check(source.clone(), options, &Settings::default()))?;

    let listing = if is_variable { "vars" } else { "words" };
    for (token, text) in request.tokens() {
        let is_other_kind = description.symbol_of(token).is_some_and(|it| it.kind != symbol.kind);
        let reason = match token.role {
            Role::Use | Role::Definition if text == new_name => "is in use already",
            Role::Definition if text == symbol.name && is_other_kind => "is a word and a variable",
            Role::Operator if text == listing || text == "debug" => "writes out names",
            Role::Operator if text == ":" || text == "rem" => "reads the source while it runs",
            _ => continue,
        };
        return Err(request.refusal(format!("{} {reason}", quoted(text)), token));
    }
    Ok(request.replace_all())
}

fn check_spelling(name: &str, is_variable: bool) -> Result<(), Fault> {
    let reason = if name.contains(char::is_whitespace) {
        "a name cannot hold white space"
    } else if Token::of(name) != Token::Name(name) {
        "the new name would be read as a number, or as a prefix and a name"
    } else if is_variable && Token::of(&format!("*{name}")) != Token::Declare(name) {
        "the name of a variable starts with an ASCII letter"
    } else {
        return Ok(());
    };
    Err(Diagnostic::error(reason))
}
