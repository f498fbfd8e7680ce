//! What each character of a source is, and what it refers to. Whatever a run passes over is a comment.
//!
//! The code of a `run` line means what the modules say when it runs. It is described as at its first use.

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::{
    DefinedIn, Definition, Description, Role, SemanticToken, Symbol, SymbolKind,
};

use crate::Options;
use crate::analysis::script::Script;
use crate::analysis::{Analysis, Meaning};
use crate::directive::Directive;
use crate::module::Modules;
use crate::operator::{DIRECTIVES, DirectiveKind, MODULES, Op};

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Description {
    describe_script(source, options, script(source, options))
}

/// The same, but it goes on past an `#exit`.
pub fn describe_past_exit(source: &Source, options: &Options) -> Description {
    describe_script(source, options, script(source, options).past_exit())
}

fn script<'a>(source: &'a Source, options: &Options) -> Script<'a> {
    Script::new(source, options.modules().unwrap_or_else(|_| Modules::new()), options.imdb)
}

fn describe_script(source: &Source, options: &Options, script: Script<'_>) -> Description {
    let analysis = Analysis::of_script(source, script);
    let mut describer = Describer {
        source,
        analysis: &analysis,
        description: Description::default(),
        named: HashMap::new(),
        symbols: HashMap::new(),
        latest: HashMap::new(),
        bodies: Vec::new(),
    };
    if options.imdb {
        describer.add_directives();
    }
    // Code is described last, when all that it can refer to has a symbol.
    let mut top_level = Vec::new();
    let mut from = source.start();
    for directive in &analysis.directives {
        top_level.push(from..directive.line.start);
        describer.directive(directive);
        from = directive.end(source);
    }
    top_level.push(from..source.text().len());
    let symbols: Vec<_> = analysis.meanings.iter().map(|it| describer.symbol_of(it)).collect();
    for code in top_level {
        describer.code(code, &symbols, false);
    }
    for code in std::mem::take(&mut describer.bodies) {
        describer.code(code, &symbols, true);
    }
    // The operators that are loaded at the end get a symbol even if they were never used, so that
    // completion offers them.
    for &character in analysis.modules.choices.keys() {
        describer.symbol_at_end(character);
    }
    describer.description.tokens.sort_unstable_by_key(|token| token.range.start);
    describer.description
}

struct Describer<'a> {
    source: &'a Source,
    analysis: &'a Analysis,
    description: Description,
    /// The symbol of each directive and module.
    named: HashMap<&'a str, usize>,
    /// The symbol of each line of the program's own modules, and of each mix of standard operators.
    symbols: HashMap<Meaning, usize>,
    /// The symbol of the last such line for each character.
    latest: HashMap<char, usize>,
    /// The code of each `run` line.
    bodies: Vec<Range<usize>>,
}

impl Describer<'_> {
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

    /// `symbols` has the symbol for each of the analysis's meanings.
    fn code(&mut self, code: Range<usize>, symbols: &[usize], is_body: bool) {
        for (index, character) in self.source.text()[code.clone()].char_indices() {
            let offset = code.start + index;
            let this = self.analysis.uses[offset];
            let symbol = match this.meaning {
                Some(meaning) => Some(symbols[meaning as usize]),
                // The program may be changed to run this code, or to load the character's module
                // first. So it keeps a meaning, and a rename does not leave it behind.
                None if is_body && !this.is_number => {
                    self.symbol_at_end(character).or(self.latest.get(&character).copied())
                }
                None => None,
            };
            let role = match symbol.map(|symbol| &self.description.symbols[symbol].defined_in) {
                Some(DefinedIn::Here(_)) => Role::Use,
                Some(_) => Role::Operator,
                None if this.is_number => Role::Number,
                None if character.is_whitespace() => continue,
                None => Role::Comment,
            };
            self.push(role.at_character(offset, character).referring_to(symbol));
        }
    }

    fn symbol_at_end(&mut self, character: char) -> Option<usize> {
        Meaning::of(character, &self.analysis.modules).map(|meaning| self.symbol_of(&meaning))
    }

    /// The program's own operators have their symbols already, so a new one is a standard operator's.
    fn symbol_of(&mut self, meaning: &Meaning) -> usize {
        *self.symbols.entry(meaning.clone()).or_insert_with(|| {
            let summaries: Vec<_> = meaning.ops.iter().map(|op| op.summary()).collect();
            let choice = if summaries.len() > 1 { "at random, one of: " } else { "" };
            let summary = format!("{choice}{}", summaries.join("; "));
            self.description.add_symbol(Symbol::new(
                meaning.character,
                &summary,
                DefinedIn::Language,
            ))
        })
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
        self.symbols.insert(Meaning { character, ops: vec![op] }, symbol);
        self.latest.insert(character, symbol);
        let whole = name.range.start..rest.end;
        let definition = Definition { name: name.range.clone(), whole, kind: SymbolKind::Command };
        self.description.definitions.push(definition);

        self.push(name.referring_to(Some(symbol)));
        self.push(verb);
        match op {
            _ if rest.is_empty() => {}
            Op::Print(_) => self.push(Role::Text.at(rest)),
            _ => self.bodies.push(rest),
        }
    }
}
