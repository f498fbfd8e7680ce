//! Finding faults without running.

use std::collections::{BTreeSet, HashMap};

use esorun_common::{Diagnostic, Machine, Settings, Source, Span};

use crate::Options;
use crate::lexer::{Lexer, Number, Token, Word, number_in};
use crate::machine::Maentwrog;
use crate::mistake::Mistake;
use crate::reader::{self, WordDefinition};

/// The most findings that are reported.
const MAX_FINDINGS: usize = 1000;

/// Everything that can be known to be wrong with a program without running it.
pub fn check(source: Source, options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let loaded = Maentwrog::new(options, settings)
        .and_then(|mut machine| Ok((machine.core.add_source(source)?, machine)));
    let ((base, source), machine) = match loaded {
        Ok(loaded) => loaded,
        Err(error) => return vec![*error],
    };
    let mut checker = Checker {
        machine: &machine,
        words: machine.dictionary.word_names().collect(),
        variables: machine.dictionary.variable_names().collect(),
        definitions: Vec::new(),
        uses: Vec::new(),
        findings: machine.core.pending.clone(),
    };
    let is_fully_read = checker.read(Lexer::of_program(&source, base, options.classic));
    checker.check_definitions();
    checker.check_uses(is_fully_read);
    checker.findings
}

struct Checker<'a> {
    machine: &'a Maentwrog,
    words: BTreeSet<&'a str>,
    variables: BTreeSet<&'a str>,
    /// The name in each definition that takes effect.
    definitions: Vec<Word<'a>>,
    /// Every word that is code.
    uses: Vec<Word<'a>>,
    findings: Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    fn report(&mut self, mistake: Mistake<'_>, word: Span) {
        if self.findings.len() < MAX_FINDINGS {
            let warning =
                mistake.warning(self.words.iter().copied(), self.variables.iter().copied());
            self.findings.push(*warning.at(self.machine.sources().place(word)));
        }
    }

    /// Collects definitions and uses, and returns whether it could follow the program to its end.
    ///
    /// It stops at a `:` or `rem` that stands behind a prefix or in a body. That one reads the source
    /// when it runs, so there is no telling which of the later words are code.
    fn read(&mut self, mut words: Lexer<'a>) -> bool {
        while let Some(word) = words.next() {
            let first_new = self.uses.len();
            let ended = match word.text {
                "rem" => reader::comment(&mut words),
                ":" => reader::definition(&mut words).map(|found| self.add_definition(found)),
                _ => {
                    self.uses.push(word);
                    Ok(())
                }
            };
            if let Err(error) = ended {
                self.findings.push(*error.at(self.machine.sources().place(word.span)));
            }
            let reads_source =
                |word: &Word<'_>| matches!(word.token.target().unwrap_or(word.text), ":" | "rem");
            if self.uses[first_new..].iter().any(reads_source) {
                return false;
            }
        }
        true
    }

    fn add_definition(&mut self, WordDefinition { name, body, nested }: WordDefinition<'a>) {
        match (self.words.insert(name.text), nested) {
            (_, Some(colon)) => {
                self.report(Mistake::Nested(name.text, self.machine.sources().place(colon)), colon)
            }
            (false, None) => self.report(Mistake::WordAgain(name.text), name.span),
            (true, None) => self.definitions.push(name),
        }
        self.uses.extend(body);
    }

    /// Reports words that can never be called. A name that looks like a number, or starts with a
    /// prefix, is not read as a name by itself. Only a prefix in front of it can call it.
    fn check_definitions(&mut self) {
        let prefixed: BTreeSet<_> =
            self.uses.iter().filter_map(|word| word.token.target()).collect();
        for name in std::mem::take(&mut self.definitions) {
            if !matches!(name.token, Token::Name(_)) && !prefixed.contains(name.text) {
                self.report(Mistake::Uncallable(name.text), name.span);
            }
        }
    }

    /// Checks each word that is code. Unless the program `is_fully_read`, the unread part may
    /// define any name, so none is reported as unknown.
    fn check_uses(&mut self, is_fully_read: bool) {
        let uses = std::mem::take(&mut self.uses);
        // A word hides a variable of the same name. If the word is the program's own, the variable can
        // still be read before the definition, so only predefined words are reported.
        let predefined: BTreeSet<_> = self.machine.dictionary.word_names().collect();
        for word in &uses {
            let Token::Declare(name) = word.token else { continue };
            if !self.variables.insert(name) {
                self.report(Mistake::VariableAgain(name), word.span);
            } else if predefined.contains(name) {
                self.report(Mistake::Shadowed(name), word.span);
            }
        }
        // The index of the finding for each faulty word. A suggestion is slow, so it is made once.
        let mut first_findings: HashMap<&str, usize> = HashMap::new();
        for Word { token, text, span } in uses {
            if self.findings.len() >= MAX_FINDINGS {
                break;
            }
            let is_word = |n| self.words.contains(n);
            let is_variable = |n| self.variables.contains(n);
            let mistake = match token {
                Token::Number(_) => match number_in(text, self.machine.classic) {
                    Number::Saturated(value) => Mistake::Saturated(value),
                    Number::Exact(value) if has_tail(text) && !is_word(text) => {
                        Mistake::NumberWithTail(text, value)
                    }
                    Number::Exact(_) => continue,
                },
                Token::Assign(name @ ("" | "=")) => Mistake::Undeclared(name),
                _ if !is_fully_read => continue,
                Token::Assign(name) if !is_variable(name) => Mistake::Undeclared(name),
                Token::Name(name) if !is_word(name) && !is_variable(name) => Mistake::Unknown(name),
                Token::If(name) | Token::Repeat(name) | Token::While(name) if !is_word(name) => {
                    Mistake::NotAWord(name, is_variable(name))
                }
                _ => continue,
            };
            if let Some(&first) = first_findings.get(text) {
                let again = Box::new(self.findings[first].clone());
                self.findings.push(*again.at(self.machine.sources().place(span)));
            } else {
                first_findings.insert(text, self.findings.len());
                self.report(mistake, span);
            }
        }
    }
}

/// Whether a word that starts as a number goes on with more than digits.
fn has_tail(number: &str) -> bool {
    !number.bytes().skip(1).all(|byte| byte.is_ascii_digit())
}
