//! What each character of a source is, and what it refers to. Whatever is no operator is a comment.
//!
//! The code of a `run` line means what the modules say when it runs. It is described as at its first use.

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::{Description, Home, Role, Stretch, Symbol, Term, TermKind};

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
        latest: HashMap::new(),
        standard: HashMap::new(),
        bodies: HashMap::new(),
    };
    if options.imdb {
        describer.add_directives();
    }
    let mut from = source.start();
    while options.imdb
        && let Some(directive) = directives(source, from).next()
    {
        describer.code(Code::TopLevel(from..directive.line.start));
        describer.directive(&directive);
        from = directive.end(source);
    }
    describer.code(Code::TopLevel(from..source.text().len()));
    for term in 0..describer.description.terms.len() {
        if let Some(unused) = describer.bodies.remove(&term) {
            describer.code(Code::Body(unused));
        }
    }
    // What is loaded at the end has a meaning, used or not.
    for character in describer.modules.choices.keys().copied().collect::<Vec<_>>() {
        describer.term_of(character);
    }
    describer.description.stretches.sort_unstable_by_key(|stretch| stretch.range.start);
    describer.description
}

enum Code {
    TopLevel(Range<usize>),
    /// What follows `run` in a line of a module.
    Body(Range<usize>),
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
    /// The term of the last such line for each character.
    latest: HashMap<char, usize>,
    /// The term for each character with each mix of meanings that it has had.
    standard: HashMap<(char, Vec<Op>), usize>,
    /// For the term of each `run` line that has not been used yet, its code.
    bodies: HashMap<usize, Range<usize>>,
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

    /// Describes `code`, and the bodies that it is the first to lead to.
    fn code(&mut self, code: Code) {
        let mut waiting = vec![code];
        while let Some(code) = waiting.pop() {
            self.characters(&code, &mut waiting);
        }
    }

    fn characters(&mut self, code: &Code, waiting: &mut Vec<Code>) {
        let (Code::TopLevel(range) | Code::Body(range)) = code;
        let mut characters = self.source.text()[range.clone()].char_indices();
        while let Some((index, character)) = characters.next() {
            let choices = self.modules.choices.get(&character);
            let takes_next = choices
                .is_some_and(|choices| matches!(choices.picks[..], [Op::AddNext | Op::Loop]));
            let term = self.term_of(character).or_else(|| match code {
                Code::TopLevel(_) => None,
                // Its module may be loaded by the next time that this body runs.
                Code::Body(_) => self.latest.get(&character).copied(),
            });
            waiting.extend(term.and_then(|term| self.bodies.remove(&term)).map(Code::Body));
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
                let last = directive.closing(self.source).map(|closing| closing.line);
                let whole = directive.line.start..last.unwrap_or(directive.line.clone()).end;
                let symbol = Symbol { name: range.clone(), whole, kind: TermKind::Module };
                self.description.symbols.push(symbol);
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

    /// A line of a module.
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
        self.latest.insert(character, term);
        let whole = name.range.start..rest.end;
        let symbol = Symbol { name: name.range.clone(), whole, kind: TermKind::Command };
        self.description.symbols.push(symbol);

        self.push(name.referring_to(Some(term)));
        self.push(verb);
        match op {
            _ if rest.is_empty() => {}
            Op::Print(_) => self.push(Role::Text.at(rest)),
            _ => _ = self.bodies.insert(term, rest),
        }
    }
}
