//! Renaming a word or a variable.

use esorun_common::Diagnostic;
use esorun_common::engine::{
    Fault, FileChanges, RenameRequest, Role, SymbolKind, fix_error_first, quoted,
};

use crate::Options;
use crate::analysis::Analysis;
use crate::builtin::Nature;
use crate::lexer::Token;

/// Replaces every occurrence. It refuses if the program can see its own names, as `words` lets it.
pub fn rename(request: &RenameRequest<'_>, options: &Options) -> Result<Vec<FileChanges>, Fault> {
    let RenameRequest { source, description, symbol, new_name } = *request;
    let is_variable = symbol.kind == SymbolKind::Variable;
    check_spelling(new_name, is_variable)?;

    let analysis = Analysis::of(source, options);
    let is_predefined = |name: &&str| {
        analysis.words.get(name) == Some(&None) || analysis.variables.get(name) == Some(&None)
    };
    if let Some(name) = [new_name, &symbol.name].into_iter().find(is_predefined) {
        return Err(Diagnostic::error(format!("{} is predefined", quoted(name))));
    }
    if let Some(error) = analysis.unended() {
        return Err(fix_error_first(&error));
    }
    let listing = if is_variable { Nature::ListsVariables } else { Nature::ListsWords };
    let hazards = [
        (&[listing, Nature::WritesEachWord][..], "writes out names"),
        (&[Nature::ReadsSource], "reads the source while it runs"),
    ];
    for (natures, reason) in hazards {
        if let Some(word) = analysis.first_use(natures) {
            let name = quoted(word.token.target().unwrap_or(word.text));
            let refusal = Diagnostic::error(format!("{name} {reason}"));
            return Err(refusal.at(analysis.place(word.span)));
        }
    }
    if options.classic && analysis.order.may_be_unknown.contains(symbol.name.as_str()) {
        return Err(Diagnostic::error(format!(
            "{} may run before it is defined, and --classic then writes its name",
            quoted(&symbol.name)
        )));
    }

    for (token, text) in request.tokens() {
        let is_other_kind = description.symbol_of(token).is_some_and(|it| it.kind != symbol.kind);
        let reason = match token.role {
            Role::Use | Role::Definition if text == new_name => "is in use already",
            Role::Definition if text == symbol.name && is_other_kind => "is a word and a variable",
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
