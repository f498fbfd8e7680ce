//! What each character of a source is, and what it refers to. Whatever is no operator is a comment.

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::{Description, Home, Role, Stretch, Term, TermKind};

use crate::Options;
use crate::directive::{self, Directive, Kind, directives};
use crate::module::{Choices, Modules};
use crate::operator::{MODULES, Op};

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Description {
    let mut describer = Describer {
        source,
        modules: options.modules().unwrap_or_else(|_| Modules::new()),
        description: Description::default(),
        named: HashMap::new(),
        own: HashMap::new(),
        standard: HashMap::new(),
    };
    if options.imdb {
        describer.add_directives();
    }
    let mut from = source.start();
    while options.imdb
        && let Some(directive) = directives(source, from).next()
    {
        describer.code(from..directive.line.start);
        describer.directive(&directive);
        from = directive.end(source);
    }
    describer.code(from..source.text().len());
    // What is loaded at the end has a meaning, used or not.
    for character in describer.modules.choices.keys().copied().collect::<Vec<_>>() {
        describer.term_of(character);
    }
    describer.description
}

struct Describer<'a> {
    source: &'a Source,
    /// As the directives so far leave them.
    modules: Modules,
    description: Description,
    /// The term of each directive and module.
    named: HashMap<&'a str, usize>,
    /// The term of each line of the program's own modules, by the offset of its text or code.
    own: HashMap<usize, usize>,
    /// The term for each character with each mix of meanings that it has had.
    standard: HashMap<(char, Vec<Op>), usize>,
}

impl<'a> Describer<'a> {
    fn add_directives(&mut self) {
        for (_, operator) in directive::TABLE {
            let term = Term::new(operator.name, operator.summary, Home::Language);
            self.named.insert(operator.name, self.description.add_term(term));
        }
        for (name, _) in MODULES {
            let term = Term::new(name, "a standard module", Home::Language);
            self.named.insert(name, self.description.add_term(term.with_kind(TermKind::Module)));
        }
    }

    fn push(&mut self, stretch: Stretch) {
        self.description.stretches.push(stretch);
    }

    fn code(&mut self, range: Range<usize>) {
        let mut characters = self.source.text()[range.clone()].char_indices();
        while let Some((index, character)) = characters.next() {
            let choices = self.modules.choices.get(&character);
            let takes_next = choices
                .is_some_and(|choices| matches!(choices.picks[..], [Op::AddNext | Op::Loop]));
            let term = self.term_of(character);
            let role = match term.map(|term| &self.description.terms[term].home) {
                None if character.is_whitespace() => continue,
                None => Role::Comment,
                Some(Home::Here(_)) => Role::Use,
                Some(_) => Role::Operator,
            };
            self.push(role.at_character(range.start + index, character).referring_to(term));
            if takes_next && let Some((index, operand)) = characters.next() {
                self.push(Role::Number.at_character(range.start + index, operand));
            }
        }
    }

    /// What `character` means with the modules that are loaded now. A definition of the program's
    /// own stands for all of its meanings.
    fn term_of(&mut self, character: char) -> Option<usize> {
        let Choices { picks, chain, .. } = self.modules.choices.get(&character)?;
        if let Some(Op::Print(rest) | Op::Run(rest)) = chain.last().or(picks.last()) {
            return self.own.get(&rest.range().start).copied();
        }
        let term = self.standard.entry((character, picks.clone())).or_insert_with(|| {
            let meanings: Vec<_> = picks.iter().map(|op| op.summary()).collect();
            let choice = if meanings.len() > 1 { "at random, one of: " } else { "" };
            let summary = format!("{choice}{}", meanings.join("; "));
            self.description.add_term(Term::new(character, &summary, Home::Language))
        });
        Some(*term)
    }

    fn directive(&mut self, directive: &Directive) {
        for (number, (range, word)) in directive.words(self.source).enumerate() {
            let role = match (number, directive.kind) {
                (0, _) | (2.., Kind::Create) => Role::Frame,
                (1, Kind::Create) => Role::Definition,
                _ => Role::Use,
            };
            if role == Role::Definition {
                let term = Term::new(word, "a module", Home::Here(range.clone()));
                let add = || self.description.add_term(term.with_kind(TermKind::Module));
                self.named.entry(word).or_insert_with(add);
            }
            self.push(role.at(range).referring_to(self.named.get(word).copied()));
        }
        // `check` reports a faulty one. Here it only changes nothing.
        let _ = directive.apply(0, self.source, &mut self.modules);
        if let Some(closing) = directive.closing(self.source) {
            for (character, op) in directive.operators(0, self.source).unwrap_or_default() {
                self.definition(character, op);
            }
            self.push(Role::Frame.at(closing.line).referring_to(self.named.get("#end").copied()));
        }
    }

    /// A line of a module. What its code means depends on the modules that are loaded when it runs.
    fn definition(&mut self, character: char, op: Op) {
        let (Op::Print(rest) | Op::Run(rest)) = op else { return };
        let rest = rest.range();
        let text = self.source.text();
        let head = text[..rest.start].rsplit('\n').next().unwrap_or_default().trim_start();
        let name = Role::Definition.at_character(rest.start - head.len(), character);
        let verb = Role::Frame.at(name.range.end..rest.start);
        let action = &text[name.range.end..rest.end];
        let term = Term::new(character, action, Home::Here(name.range.clone()));
        let term = self.description.add_term(term);
        self.own.insert(rest.start, term);

        self.push(name.referring_to(Some(term)));
        self.push(verb);
        if !rest.is_empty() {
            self.push(
                if matches!(op, Op::Print(_)) { Role::Text } else { Role::Operator }.at(rest),
            );
        }
    }
}
