//! What each word of a source is, and what it refers to.

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::engine::{Description, Home, Role, Term, TermKind};
use esorun_common::{Operator, Source};
use esorun_stdlib::commands;

use crate::Options;
use crate::builtin::{self, Builtin, FORMS, TABLE};
use crate::reader::Reader;
use crate::word::Word;

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Description {
    let text = source.text();
    let mut describer = Describer::new(text, options);
    let mut words =
        Reader::new((0, source.clone().into()), options.classic).map(|word| word.range());
    let mut is_defining = false;
    // The inside of the comment that came last, if nothing has followed it.
    let mut comment = "";
    while let Some(word) = words.next() {
        let comment_before = std::mem::take(&mut comment);
        match &text[word.clone()] {
            // In a definition, the 1993 interpreter takes `rem` and `:` for plain words.
            "rem" if !(is_defining && options.classic) => {
                let end = words.find(|word| &text[word.clone()] == ";");
                let end = end.unwrap_or(text.len()..text.len());
                comment = &text[word.end..end.start];
                describer.description.stretches.push(Role::Comment.at(word.start..end.end));
            }
            ":" if !(is_defining && options.classic) => {
                is_defining = true;
                describer.name(Role::Frame, word, Sought::Word);
                if let Some(name) = words.next() {
                    describer.define(name, Sought::Word, comment_before);
                }
            }
            ";" => {
                is_defining = false;
                describer.name(Role::Frame, word, Sought::Word);
            }
            _ => describer.code(word),
        }
    }
    describer.finish()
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
}

impl<'a> Describer<'a> {
    fn new(text: &'a str, options: &Options) -> Self {
        let mut description = Description::default();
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
        Self { text, description, known, names: Vec::new() }
    }

    /// A word, or its prefix and its name.
    fn code(&mut self, word: Range<usize>) {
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
            self.define(after_prefix, sought, "a variable");
        } else if !after_prefix.is_empty() {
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

    fn define(&mut self, range: Range<usize>, what: Sought, summary: &str) {
        let name = &self.text[range.clone()];
        self.known.entry((what, name)).or_insert_with(|| {
            self.description.add_term(Term::new(name, summary, Home::Here(range.clone())))
        });
        self.name(Role::Definition, range, what);
    }

    fn finish(mut self) -> Description {
        for (index, sought) in self.names {
            let stretch = &mut self.description.stretches[index];
            let find = |what| self.known.get(&(what, &self.text[stretch.range.clone()])).copied();
            stretch.term = match sought {
                Sought::Either => find(Sought::Word).or_else(|| find(Sought::Variable)),
                _ => find(sought),
            };
        }
        self.description
    }
}
