//! What each character of a source is. Whatever is no operator is a comment.

use std::collections::HashSet;
use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::{Role, Stretch};

use crate::Options;
use crate::directive::{Directive, Kind, directives};
use crate::module::Modules;
use crate::operator::Op;

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Vec<Stretch> {
    let modules = options.modules().unwrap_or_else(|_| Modules::new());
    let mut describer = Describer { source, modules, own: HashSet::new(), stretches: Vec::new() };
    let mut from = source.start();
    while options.imdb
        && let Some(directive) = directives(source, from).next()
    {
        describer.code(from..directive.line.start);
        describer.directive(&directive);
        from = directive.end(source);
    }
    describer.code(from..source.text().len());
    describer.stretches
}

struct Describer<'a> {
    source: &'a Source,
    /// As the directives so far leave them.
    modules: Modules,
    /// The characters that the program's own modules define.
    own: HashSet<char>,
    stretches: Vec<Stretch>,
}

impl Describer<'_> {
    fn code(&mut self, range: Range<usize>) {
        let mut characters = self.source.text()[range.clone()].char_indices();
        while let Some((index, character)) = characters.next() {
            let choices = self.modules.choices.get(&character);
            let role = match choices {
                None if character.is_whitespace() => continue,
                None => Role::Comment,
                Some(_) if self.own.contains(&character) => Role::Use,
                Some(_) => Role::Operator,
            };
            self.stretches.push(role.at_character(range.start + index, character));
            if choices.is_some_and(|choices| matches!(choices.picks[..], [Op::AddNext | Op::Loop]))
                && let Some((index, operand)) = characters.next()
            {
                self.stretches.push(Role::Number.at_character(range.start + index, operand));
            }
        }
    }

    fn directive(&mut self, directive: &Directive) {
        let Range { start, end } = directive.line;
        let line = &self.source.text()[start..end];
        let names = start + line.find(char::is_whitespace).unwrap_or(line.len())..end;
        let role = if directive.kind == Kind::Create { Role::Definition } else { Role::Use };
        self.stretches.push(Role::Frame.at(start..names.start));
        self.stretches.extend((!names.is_empty()).then(|| role.at(names)));
        // `check` reports a faulty one. Here it only changes nothing.
        let _ = directive.apply(0, self.source, &mut self.modules);
        if let Some(closing) = directive.closing(self.source) {
            for (character, op) in directive.operators(0, self.source).unwrap_or_default() {
                self.own.insert(character);
                self.definition(character, op);
            }
            self.stretches.push(Role::Frame.at(closing.line));
        }
    }

    /// A line of a module. What its code means depends on the modules that are loaded when it runs.
    fn definition(&mut self, character: char, op: Op) {
        let (Op::Print(rest) | Op::Run(rest)) = op else { return };
        let rest = rest.range();
        let before = &self.source.text()[..rest.start];
        let head = before.rsplit('\n').next().unwrap_or(before).trim_start();
        let name = Role::Definition.at_character(rest.start - head.len(), character);
        let verb = Role::Frame.at(name.range.end..rest.start);
        let role = if matches!(op, Op::Print(_)) { Role::Text } else { Role::Operator };
        self.stretches.extend([name, verb]);
        self.stretches.extend((!rest.is_empty()).then(|| role.at(rest)));
    }
}
