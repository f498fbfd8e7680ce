//! What each character of a source is, and what it refers to. Whatever is no operator is a comment.
//!
//! The code of a `run` line means what the modules say when it runs. It is described as at its first use.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::{
    DefinedIn, Definition, Description, Role, SemanticToken, Symbol, SymbolKind,
};

use crate::Options;
use crate::directive::{Directive, directives};
use crate::module::{Choices, Modules};
use crate::operator::{DIRECTIVES, DirectiveKind, MODULES, Op};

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
        bodies: BTreeMap::new(),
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
    while let Some((_, unused)) = describer.bodies.pop_first() {
        describer.code(Code::Body(unused));
    }
    // The operators that are loaded at the end get a symbol even if they were never used, so that
    // completion offers them.
    for character in describer.modules.choices.keys().copied().collect::<Vec<_>>() {
        describer.symbol_of(character);
    }
    describer.description.tokens.sort_unstable_by_key(|token| token.range.start);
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
    /// The symbol of each directive and module.
    named: HashMap<&'a str, usize>,
    /// The symbol of each line of the program's own modules, by the offset of its text or code.
    own: HashMap<usize, usize>,
    /// The symbol of the last such line for each character.
    latest: HashMap<char, usize>,
    /// The symbol for each character with each mix of meanings that it has had.
    standard: HashMap<(char, Vec<Op>), usize>,
    /// For the symbol of each `run` line that has not been used yet, its code.
    bodies: BTreeMap<usize, Range<usize>>,
}

impl<'a> Describer<'a> {
    fn add_directives(&mut self) {
        for (_, operator) in DIRECTIVES {
            let symbol = Symbol::new(operator.name, operator.summary, DefinedIn::Language);
            self.named.insert(operator.name, self.description.add_symbol(symbol));
        }
        for (name, _) in MODULES {
            let symbol = Symbol::new(name, "a standard module", DefinedIn::Language);
            self.named
                .insert(name, self.description.add_symbol(symbol.with_kind(SymbolKind::Module)));
        }
    }

    fn push(&mut self, token: SemanticToken) {
        self.description.tokens.push(token);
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
            let symbol = self.symbol_of(character).or_else(|| match code {
                Code::TopLevel(_) => None,
                // The character means nothing now, but its module may be loaded before this body
                // runs again. So it refers to the latest line that defines it.
                Code::Body(_) => self.latest.get(&character).copied(),
            });
            waiting.extend(symbol.and_then(|symbol| self.bodies.remove(&symbol)).map(Code::Body));
            let role = match symbol.map(|symbol| &self.description.symbols[symbol].defined_in) {
                None if character.is_whitespace() => continue,
                None => Role::Comment,
                Some(DefinedIn::Here(_)) => Role::Use,
                Some(_) => Role::Operator,
            };
            self.push(role.at_character(range.start + index, character).referring_to(symbol));
            if takes_next && let Some((index, operand)) = characters.next() {
                self.push(Role::Number.at_character(range.start + index, operand));
            }
        }
    }

    /// The symbol for what `character` means with the modules that are loaded now. If the program
    /// itself defines the character, the symbol is that definition, whatever other meanings it has.
    fn symbol_of(&mut self, character: char) -> Option<usize> {
        let Choices { picks, chain, .. } = self.modules.choices.get(&character)?;
        if let Some(Op::Print(rest) | Op::Run(rest)) = chain.last().or(picks.last()) {
            return self.own.get(&rest.range().start).copied();
        }
        let symbol = self.standard.entry((character, picks.clone())).or_insert_with(|| {
            let meanings: Vec<_> = picks.iter().map(|op| op.summary()).collect();
            let choice = if meanings.len() > 1 { "at random, one of: " } else { "" };
            let summary = format!("{choice}{}", meanings.join("; "));
            self.description.add_symbol(Symbol::new(character, &summary, DefinedIn::Language))
        });
        Some(*symbol)
    }

    fn directive(&mut self, directive: &Directive) {
        for (number, (range, word)) in directive.words(self.source).enumerate() {
            let role = match (number, directive.kind) {
                (0, _) | (2.., DirectiveKind::Create) => Role::Delimiter,
                (1, DirectiveKind::Create) => Role::Definition,
                _ => Role::Use,
            };
            if role == Role::Definition {
                let symbol = Symbol::new(word, "a module", DefinedIn::Here(range.clone()));
                let add = || self.description.add_symbol(symbol.with_kind(SymbolKind::Module));
                self.named.entry(word).or_insert_with(add);
                let last = directive.closing(self.source).map(|closing| closing.line);
                let whole = directive.line.start..last.unwrap_or(directive.line.clone()).end;
                let definition =
                    Definition { name: range.clone(), whole, kind: SymbolKind::Module };
                self.description.definitions.push(definition);
            }
            self.push(role.at(range).referring_to(self.named.get(word).copied()));
        }
        // `check` reports a faulty directive. Here it just has no effect.
        let _ = directive.apply(0, self.source, &mut self.modules);
        if let Some(closing) = directive.closing(self.source) {
            for (character, op) in directive.operators(0, self.source).unwrap_or_default() {
                self.definition(character, op);
            }
            self.push(
                Role::Delimiter.at(closing.line).referring_to(self.named.get("#end").copied()),
            );
        }
    }

    /// A line of a module.
    fn definition(&mut self, character: char, op: Op) {
        let (Op::Print(rest) | Op::Run(rest)) = op else { return };
        let rest = rest.range();
        let text = self.source.text();
        let head = text[..rest.start].rsplit('\n').next().unwrap_or_default().trim_start();
        let name = Role::Definition.at_character(rest.start - head.len(), character);
        let verb = Role::Delimiter.at(name.range.end..rest.start);
        let action = &text[name.range.end..rest.end];
        let symbol = Symbol::new(character, action, DefinedIn::Here(name.range.clone()));
        let symbol = self.description.add_symbol(symbol);
        self.own.insert(rest.start, symbol);
        self.latest.insert(character, symbol);
        let whole = name.range.start..rest.end;
        let definition = Definition { name: name.range.clone(), whole, kind: SymbolKind::Command };
        self.description.definitions.push(definition);

        self.push(name.referring_to(Some(symbol)));
        self.push(verb);
        match op {
            _ if rest.is_empty() => {}
            Op::Print(_) => self.push(Role::Text.at(rest)),
            _ => _ = self.bodies.insert(symbol, rest),
        }
    }
}
