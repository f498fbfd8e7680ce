//! What each word of a source is, and what it refers to.

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::engine::{DefinedIn, Definition, Description, Role, Symbol, SymbolKind};
use esorun_common::{Operator, Source};
use esorun_stdlib::commands;

use crate::Options;
use crate::analysis::effect::Effect;
use crate::builtin::{self, Builtin, FORMS, TABLE};
use crate::lexer::{Lexer, Token, Word};

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Description {
    let text = source.text();
    let mut describer = Describer::new(text, options);
    let mut words = Lexer::of_program(source, 0, options.classic);
    // The inside of the comment that came last, if nothing has followed it.
    let mut comment = "";
    while let Some(word) = words.next() {
        let comment_before = std::mem::take(&mut comment);
        // In a definition, the 1993 interpreter takes `rem` and `:` for ordinary words.
        let is_plain = describer.open.is_some() && options.classic;
        let range = word.span.range();
        match word.text {
            "rem" if !is_plain => {
                let end = words.find(|word| word.text == ";");
                let end = end.map_or(text.len()..text.len(), |end| end.span.range());
                comment = &text[range.end..end.start];
                describer.comment(range.start..end.end, comment);
            }
            ":" if !is_plain => {
                describer.close_definition();
                describer.name(Role::Delimiter, range.clone(), Namespace::Word);
                if let Some(name) = words.next() {
                    describer.open_definition(range.start, name.span.range(), comment_before);
                }
            }
            ";" => {
                describer.name(Role::Delimiter, range, Namespace::Word);
                describer.close_definition();
            }
            _ => describer.code(word),
        }
    }
    describer.finish()
}

/// A word's definition, as far as it has been read.
struct OpenDefinition<'a> {
    /// The offset of its `:`.
    start: usize,
    name: Range<usize>,
    comment: &'a str,
    body: Vec<Token<'a>>,
}

/// What a name can stand for in its place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Namespace {
    Word,
    Variable,
    /// A word if there is one, or else a variable.
    Either,
}

struct Describer<'a> {
    text: &'a str,
    description: Description,
    /// The symbol of each word and variable. The first definition of a name stands.
    known: HashMap<(Namespace, &'a str), usize>,
    /// The index of each token that is a name. A name may be used above its definition.
    names: Vec<(usize, Namespace)>,
    open: Option<OpenDefinition<'a>>,
}

impl<'a> Describer<'a> {
    fn new(text: &'a str, options: &Options) -> Self {
        let mut description = Description { has_words: true, ..Description::default() };
        let mut known = HashMap::new();
        for form in FORMS {
            description.add_symbol(Symbol::of_operator(form).with_kind(SymbolKind::Form));
        }
        for (_, operator) in TABLE {
            let symbol = description.add_symbol(Symbol::of_operator(operator));
            known.insert((Namespace::Word, operator.name), symbol);
        }
        for library in commands::MAENTWROG.iter().filter(|_| options.prelude) {
            for command in library.commands {
                let symbol =
                    Symbol::new(command.name, command.summary, DefinedIn::Library(library.name));
                let symbol = description.add_symbol(symbol.with_effect(command.effect));
                known.insert((Namespace::Word, command.name), symbol);
            }
        }
        Self { text, description, known, names: Vec::new(), open: None }
    }

    /// A comment at the start of a body is the definition's help, unless one stood before the `:`.
    fn comment(&mut self, range: Range<usize>, inside: &'a str) {
        self.description.tokens.push(Role::Comment.at(range));
        if let Some(open) = &mut self.open
            && open.comment.is_empty()
            && open.body.is_empty()
        {
            open.comment = inside;
        }
    }

    fn open_definition(&mut self, start: usize, name: Range<usize>, comment: &'a str) {
        self.name(Role::Definition, name.clone(), Namespace::Word);
        self.open = Some(OpenDefinition { start, name, comment, body: Vec::new() });
    }

    /// Ends the open definition, if there is one, with the last token.
    fn close_definition(&mut self) {
        let Some(OpenDefinition { start, name, comment, body }) = self.open.take() else { return };
        let end = self.description.tokens.last().map_or(name.end, |last| last.range.end);
        let effect = Effect::of_body(body, |name| {
            Effect::read(&self.description.symbols[self.find(Namespace::Either, name)?].effect)
        });
        let effect = effect.map(|effect| effect.to_string()).unwrap_or_default();
        let definition = Definition { name, whole: start..end, kind: SymbolKind::Command };
        self.define(definition, Namespace::Word, comment, &effect);
    }

    /// A word, or its prefix and its name.
    fn code(&mut self, Word { token, span, .. }: Word<'a>) {
        if let Some(open) = &mut self.open {
            open.body.push(token);
        }
        let word = span.range();
        let after_prefix = word.start + 1..word.end;
        let role_of =
            |name| if Builtin::named(name).is_some() { Role::Operator } else { Role::Use };
        let (prefix, role, namespace) = match token {
            Token::Number(_) => return self.form(Role::Number, word, builtin::NUMBER),
            Token::Name(name) => return self.name(role_of(name), word, Namespace::Either),
            Token::Declare(_) => (builtin::DECLARE, Role::Definition, Namespace::Variable),
            Token::Assign(_) => (builtin::ASSIGN, Role::Use, Namespace::Variable),
            Token::If(name) => (builtin::IF, role_of(name), Namespace::Word),
            Token::Repeat(name) => (builtin::REPEAT, role_of(name), Namespace::Word),
            Token::While(name) => (builtin::WHILE, role_of(name), Namespace::Word),
        };
        self.form(Role::Operator, word.start..after_prefix.start, prefix);
        if role == Role::Definition {
            let definition =
                Definition { name: after_prefix.clone(), whole: word, kind: SymbolKind::Variable };
            self.define(definition, namespace, "a variable", "-> n");
        }
        if !after_prefix.is_empty() {
            self.name(role, after_prefix, namespace);
        }
    }

    fn form(&mut self, role: Role, range: Range<usize>, form: Operator) {
        // The forms are the first symbols.
        let symbol = FORMS.iter().position(|&known| known == form);
        self.description.tokens.push(role.at(range).referring_to(symbol));
    }

    fn name(&mut self, role: Role, range: Range<usize>, namespace: Namespace) {
        self.names.push((self.description.tokens.len(), namespace));
        self.description.tokens.push(role.at(range));
    }

    fn define(&mut self, definition: Definition, what: Namespace, summary: &str, effect: &str) {
        let name = &self.text[definition.name.clone()];
        self.known.entry((what, name)).or_insert_with(|| {
            let symbol = Symbol::new(name, summary, DefinedIn::Here(definition.name.clone()));
            self.description.add_symbol(symbol.with_kind(definition.kind).with_effect(effect))
        });
        self.description.definitions.push(definition);
    }

    fn find(&self, namespace: Namespace, name: &'a str) -> Option<usize> {
        let find = |what| self.known.get(&(what, name)).copied();
        match namespace {
            Namespace::Either => find(Namespace::Word).or_else(|| find(Namespace::Variable)),
            _ => find(namespace),
        }
    }

    fn finish(mut self) -> Description {
        self.close_definition();
        for (index, namespace) in std::mem::take(&mut self.names) {
            let name = &self.text[self.description.tokens[index].range.clone()];
            self.description.tokens[index].symbol = self.find(namespace, name);
        }
        self.description
    }
}
