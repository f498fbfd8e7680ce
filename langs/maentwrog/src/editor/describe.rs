//! What each word of a source is, and what it refers to.

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::engine::{DefinedIn, Definition, Description, Role, Symbol, SymbolKind};
use esorun_common::{Operator, Source, Span};
use esorun_stdlib::commands;

use crate::Options;
use crate::analysis::effect::Effect;
use crate::analysis::{Analysis, Rest};
use crate::builtin::{self, Builtin, FORMS, TABLE};
use crate::lexer::{Token, Word};
use crate::reader::{Comment, Item, WordDefinition};

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Description {
    let analysis = Analysis::of(source, options);
    let mut describer = Describer::new(source.text(), &analysis, options);
    describer.items(&analysis.items);
    match &analysis.rest {
        Rest::Nothing => {}
        Rest::NeverRead(start) => {
            describer.description.tokens.push(Role::Comment.at(*start..source.text().len()));
        }
        Rest::Unknown(items) => describer.items(items),
    }
    describer.finish()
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
    analysis: &'a Analysis<'a>,
    description: Description,
    /// The symbol of each word and variable.
    known: HashMap<(Namespace, &'a str), usize>,
    /// The index of each token that is a name. A name may be used above its definition.
    names: Vec<(usize, Namespace)>,
}

impl<'a> Describer<'a> {
    fn new(text: &'a str, analysis: &'a Analysis<'a>, options: &Options) -> Self {
        let mut description = Description { has_words: true, ..Description::default() };
        let mut known = HashMap::new();
        for form in FORMS {
            description.add_symbol(Symbol::of_operator(form).with_kind(SymbolKind::Form));
        }
        for &(.., operator) in TABLE {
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
        Self { text, analysis, description, known, names: Vec::new() }
    }

    fn items(&mut self, items: &[Item<'a>]) {
        let mut comment_before = None;
        for item in items {
            match *item {
                Item::Code(word) => self.code(word, self.bare_name_at_top_level(word)),
                Item::Comment(comment) => self.comment(comment),
                Item::Definition(colon, ref definition) => {
                    self.name(Role::Delimiter, colon.range(), Namespace::Word);
                    if let Some(definition) = definition {
                        self.definition(colon, definition, comment_before);
                    }
                }
            }
            comment_before = if let Item::Comment(comment) = *item { Some(comment) } else { None };
        }
    }

    /// At the top level, a name is the variable until the word of that name has been defined.
    fn bare_name_at_top_level(&self, word: Word<'_>) -> Namespace {
        let is_later = |definition: &WordDefinition<'_>| precedes(word.span, definition.name.span);
        let is_variable = self.analysis.variables.contains_key(word.text)
            && self.analysis.definition_of(word.text).is_some_and(is_later);
        if is_variable { Namespace::Variable } else { Namespace::Either }
    }

    fn comment(&mut self, Comment { start, end }: Comment) {
        let end = end.map_or(self.text.len(), |end| end.range().end);
        self.description.tokens.push(Role::Comment.at(start.range().start..end));
    }

    fn definition(
        &mut self,
        colon: Span,
        definition: &WordDefinition<'a>,
        before: Option<Comment>,
    ) {
        let WordDefinition { name, ref body, ref comments, nested, end } = *definition;
        self.name(Role::Definition, name.span.range(), Namespace::Word);
        let mut inner = comments.iter().copied().peekable();
        for &word in body {
            while let Some(comment) = inner.next_if(|it| precedes(it.start, word.span)) {
                self.comment(comment);
            }
            self.code(word, Namespace::Either);
        }
        inner.for_each(|comment| self.comment(comment));
        match (nested, end) {
            // All from a nested `:` to its `;` is skipped, as in a comment.
            (Some(start), _) => self.comment(Comment { start, end }),
            (None, Some(end)) => self.name(Role::Delimiter, end.range(), Namespace::Word),
            (None, None) => {}
        }

        let end = self.description.tokens.last().map_or(0, |last| last.range.end);
        let whole = colon.range().start..end;
        let outline = Definition { name: name.span.range(), whole, kind: SymbolKind::Command };
        if self.analysis.takes_effect(definition) {
            let effect = Effect::of_body(body.iter().map(|word| word.token), |name| {
                Effect::read(&self.description.symbols[self.find(Namespace::Either, name)?].effect)
            });
            let effect = effect.map(|effect| effect.to_string()).unwrap_or_default();
            self.add_symbol(&outline, Namespace::Word, self.help(definition, before), &effect);
        }
        self.description.definitions.push(outline);
    }

    /// The comment `before` the `:`, or else one at the start of the body.
    fn help(&self, definition: &WordDefinition<'_>, before: Option<Comment>) -> &'a str {
        let is_at_start = |comment: &Comment| {
            definition.body.first().is_none_or(|word| precedes(comment.start, word.span))
        };
        match before.or(definition.comments.first().copied().filter(is_at_start)) {
            Some(Comment { start, end: Some(end) }) => {
                &self.text[start.range().end..end.range().start]
            }
            _ => "",
        }
    }

    /// A word, or its prefix and its name. A name with no prefix is sought in `bare`.
    fn code(&mut self, Word { token, span, .. }: Word<'a>, bare: Namespace) {
        let word = span.range();
        let after_prefix = word.start + 1..word.end;
        let role_of =
            |name| if Builtin::named(name).is_some() { Role::Operator } else { Role::Use };
        let (prefix, role, namespace) = match token {
            Token::Number(_) => return self.form(Role::Number, word, builtin::NUMBER),
            Token::Name(";") => return self.name(Role::Delimiter, word, bare),
            Token::Name(name) => return self.name(role_of(name), word, bare),
            Token::Declare(_) => (builtin::DECLARE, Role::Definition, Namespace::Variable),
            Token::Assign(_) => (builtin::ASSIGN, Role::Use, Namespace::Variable),
            Token::If(name) => (builtin::IF, role_of(name), Namespace::Word),
            Token::Repeat(name) => (builtin::REPEAT, role_of(name), Namespace::Word),
            Token::While(name) => (builtin::WHILE, role_of(name), Namespace::Word),
        };
        self.form(Role::Operator, word.start..after_prefix.start, prefix);
        if let Token::Declare(name) = token {
            let outline =
                Definition { name: after_prefix.clone(), whole: word, kind: SymbolKind::Variable };
            if self.analysis.variables.get(name) == Some(&Some(span)) {
                self.add_symbol(&outline, namespace, "a variable", "-> n");
            }
            self.description.definitions.push(outline);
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

    fn add_symbol(
        &mut self,
        definition: &Definition,
        what: Namespace,
        summary: &str,
        effect: &str,
    ) {
        let name = &self.text[definition.name.clone()];
        let symbol = Symbol::new(name, summary, DefinedIn::Here(definition.name.clone()));
        let symbol = symbol.with_kind(definition.kind).with_effect(effect);
        self.known.insert((what, name), self.description.add_symbol(symbol));
    }

    fn find(&self, namespace: Namespace, name: &'a str) -> Option<usize> {
        let find = |what| self.known.get(&(what, name)).copied();
        match namespace {
            Namespace::Either => find(Namespace::Word).or_else(|| find(Namespace::Variable)),
            _ => find(namespace),
        }
    }

    fn finish(mut self) -> Description {
        for (index, namespace) in std::mem::take(&mut self.names) {
            let name = &self.text[self.description.tokens[index].range.clone()];
            self.description.tokens[index].symbol = self.find(namespace, name);
        }
        self.description
    }
}

fn precedes(first: Span, second: Span) -> bool {
    first.range().start < second.range().start
}
