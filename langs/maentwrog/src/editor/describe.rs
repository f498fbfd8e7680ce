//! What each word of a source is, and what it refers to.

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::engine::{Description, Home, Role, Symbol, Term, TermKind};
use esorun_common::{Operator, Source};
use esorun_stdlib::commands;

use crate::Options;
use crate::analysis::effect::Effect;
use crate::builtin::{self, Builtin, FORMS, TABLE};
use crate::reader::Reader;
use crate::word::Word;

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Description {
    let text = source.text();
    let mut describer = Describer::new(text, options);
    let mut words =
        Reader::new((0, source.clone().into()), options.classic).map(|word| word.range());
    // The inside of the comment that came last, if nothing has followed it.
    let mut comment = "";
    while let Some(word) = words.next() {
        let comment_before = std::mem::take(&mut comment);
        // In a definition, the 1993 interpreter takes `rem` and `:` for plain words.
        let is_plain = describer.open.is_some() && options.classic;
        match &text[word.clone()] {
            "rem" if !is_plain => {
                let end = words.find(|word| &text[word.clone()] == ";");
                let end = end.unwrap_or(text.len()..text.len());
                comment = &text[word.end..end.start];
                describer.comment(word.start..end.end, comment);
            }
            ":" if !is_plain => {
                describer.close_definition();
                describer.name(Role::Frame, word.clone(), Sought::Word);
                if let Some(name) = words.next() {
                    describer.open_definition(word.start, name, comment_before);
                }
            }
            ";" => {
                describer.name(Role::Frame, word, Sought::Word);
                describer.close_definition();
            }
            _ => describer.code(word),
        }
    }
    describer.finish()
}

/// A word's definition, as far as it has been read.
struct Definition<'a> {
    /// The offset of its `:`.
    start: usize,
    name: Range<usize>,
    comment: &'a str,
    body: Vec<&'a str>,
}

/// What a name can stand for in its place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sought {
    Word,
    Variable,
    /// A word if there is one, or else a variable.
    Either,
}

struct Describer<'a> {
    text: &'a str,
    description: Description,
    /// The term of each word and variable. The first definition of a name stands.
    known: HashMap<(Sought, &'a str), usize>,
    /// The index of each stretch that is a name. A name may be used above its definition.
    names: Vec<(usize, Sought)>,
    open: Option<Definition<'a>>,
}

impl<'a> Describer<'a> {
    fn new(text: &'a str, options: &Options) -> Self {
        let mut description = Description { has_words: true, ..Description::default() };
        let mut known = HashMap::new();
        for form in FORMS {
            description.add_term(Term::of_operator(form).with_kind(TermKind::Form));
        }
        for (_, operator) in TABLE {
            let term = description.add_term(Term::of_operator(operator));
            known.insert((Sought::Word, operator.name), term);
        }
        for library in commands::MAENTWROG.iter().filter(|_| options.prelude) {
            for command in library.commands {
                let term = Term::new(command.name, command.summary, Home::Library(library.name));
                let term = description.add_term(term.with_effect(command.effect));
                known.insert((Sought::Word, command.name), term);
            }
        }
        Self { text, description, known, names: Vec::new(), open: None }
    }

    /// A definition with no comment before it may start with one.
    fn comment(&mut self, range: Range<usize>, inside: &'a str) {
        self.description.stretches.push(Role::Comment.at(range));
        if let Some(open) = &mut self.open
            && open.comment.is_empty()
            && open.body.is_empty()
        {
            open.comment = inside;
        }
    }

    fn open_definition(&mut self, start: usize, name: Range<usize>, comment: &'a str) {
        self.name(Role::Definition, name.clone(), Sought::Word);
        self.open = Some(Definition { start, name, comment, body: Vec::new() });
    }

    /// Ends the open definition, if there is one, with the last stretch.
    fn close_definition(&mut self) {
        let Some(Definition { start, name, comment, body }) = self.open.take() else { return };
        let end = self.description.stretches.last().map_or(name.end, |last| last.range.end);
        let effect = Effect::of_body(body, |name| {
            Effect::read(&self.description.terms[self.find(Sought::Either, name)?].effect)
        });
        let effect = effect.map(|effect| effect.to_string()).unwrap_or_default();
        let symbol = Symbol { name, whole: start..end, kind: TermKind::Command };
        self.define(symbol, Sought::Word, comment, &effect);
    }

    /// A word, or its prefix and its name.
    fn code(&mut self, word: Range<usize>) {
        if let Some(open) = &mut self.open {
            open.body.push(&self.text[word.clone()]);
        }
        let after_prefix = word.start + 1..word.end;
        let role_of =
            |name| if Builtin::named(name).is_some() { Role::Operator } else { Role::Use };
        let (prefix, role, sought) = match Word::classify(&self.text[word.clone()], false) {
            Word::Number(_) | Word::Saturated(_) => {
                return self.form(Role::Number, word, builtin::NUMBER);
            }
            Word::Name(name) => return self.name(role_of(name), word, Sought::Either),
            Word::Declare(_) => (builtin::DECLARE, Role::Definition, Sought::Variable),
            Word::Assign(_) => (builtin::ASSIGN, Role::Use, Sought::Variable),
            Word::If(name) => (builtin::IF, role_of(name), Sought::Word),
            Word::Repeat(name) => (builtin::REPEAT, role_of(name), Sought::Word),
            Word::While(name) => (builtin::WHILE, role_of(name), Sought::Word),
        };
        self.form(Role::Operator, word.start..after_prefix.start, prefix);
        if role == Role::Definition {
            let symbol =
                Symbol { name: after_prefix.clone(), whole: word, kind: TermKind::Variable };
            self.define(symbol, sought, "a variable", "-> n");
        }
        if !after_prefix.is_empty() {
            self.name(role, after_prefix, sought);
        }
    }

    fn form(&mut self, role: Role, range: Range<usize>, form: Operator) {
        // The forms are the first terms.
        let term = FORMS.iter().position(|&known| known == form);
        self.description.stretches.push(role.at(range).referring_to(term));
    }

    fn name(&mut self, role: Role, range: Range<usize>, sought: Sought) {
        self.names.push((self.description.stretches.len(), sought));
        self.description.stretches.push(role.at(range));
    }

    fn define(&mut self, symbol: Symbol, what: Sought, summary: &str, effect: &str) {
        let name = &self.text[symbol.name.clone()];
        self.known.entry((what, name)).or_insert_with(|| {
            let term = Term::new(name, summary, Home::Here(symbol.name.clone()));
            self.description.add_term(term.with_kind(symbol.kind).with_effect(effect))
        });
        self.description.symbols.push(symbol);
    }

    fn find(&self, sought: Sought, name: &'a str) -> Option<usize> {
        let find = |what| self.known.get(&(what, name)).copied();
        match sought {
            Sought::Either => find(Sought::Word).or_else(|| find(Sought::Variable)),
            _ => find(sought),
        }
    }

    fn finish(mut self) -> Description {
        self.close_definition();
        for (index, sought) in std::mem::take(&mut self.names) {
            let name = &self.text[self.description.stretches[index].range.clone()];
            self.description.stretches[index].term = self.find(sought, name);
        }
        self.description
    }
}
