//! Finding faults without running.

use std::collections::{BTreeSet, HashMap};

use esorun_common::{Diagnostic, Machine, Settings, Source, Span};

use crate::Options;
use crate::lexer::Word;
use crate::machine::Maentwrog;
use crate::mistake::Mistake;
use crate::reader::Reader;

/// Findings reported before the rest are dropped.
const MAX_FINDINGS: usize = 1000;

/// Everything that can be known to be wrong with a program without running it.
pub fn check(source: Source, options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let loaded = Maentwrog::new(options, settings)
        .and_then(|mut machine| Ok((machine.core.add_source(source)?, machine)));
    let (source, machine) = match loaded {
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
    // What a `:` or `rem` reads at run time is not known, so then nothing is sure to be undefined.
    let is_fully_read = checker.read(Reader::new(source, options.classic));
    checker.check_definitions();
    checker.check_uses(is_fully_read);
    checker.findings
}

struct Checker<'a> {
    machine: &'a Maentwrog,
    words: BTreeSet<&'a str>,
    variables: BTreeSet<&'a str>,
    /// The name in each definition that takes effect.
    definitions: Vec<Span>,
    /// Every word that is code.
    uses: Vec<Span>,
    findings: Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    fn text(&self, word: Span) -> &'a str {
        self.machine.sources().text(word)
    }

    fn report(&mut self, mistake: Mistake<'_>, word: Span) {
        if self.findings.len() < MAX_FINDINGS {
            let warning =
                mistake.warning(self.words.iter().copied(), self.variables.iter().copied());
            self.findings.push(*warning.at(self.machine.sources().place(word)));
        }
    }

    /// Collects definitions and uses, and returns whether it could follow the program to its end.
    fn read(&mut self, mut reader: Reader) -> bool {
        let sources = self.machine.sources();
        while let Some(word) = reader.next() {
            let first_new = self.uses.len();
            let ended = match self.text(word) {
                "rem" => reader.comment(),
                ":" => reader.definition().map(|definition| {
                    let name = self.text(definition.name);
                    match (self.words.insert(name), definition.nested) {
                        (_, Some(colon)) => {
                            self.report(Mistake::Nested(name, sources.place(colon)), colon)
                        }
                        (false, None) => self.report(Mistake::WordAgain(name), definition.name),
                        (true, None) => self.definitions.push(definition.name),
                    }
                    self.uses.extend(definition.body);
                }),
                _ => {
                    self.uses.push(word);
                    Ok(())
                }
            };
            if let Err(error) = ended {
                self.findings.push(*error.at(sources.place(word)));
            }
            let reads_on = |&word: &Span| match Word::classify(self.text(word), false) {
                Word::Name(name) | Word::If(name) | Word::Repeat(name) | Word::While(name) => {
                    matches!(name, ":" | "rem")
                }
                _ => false,
            };
            if self.uses[first_new..].iter().any(reads_on) {
                return false;
            }
        }
        true
    }

    /// Only a prefix can call a word whose name looks like a number, or has a prefix itself.
    fn check_definitions(&mut self) {
        let words = self.uses.iter().map(|&word| Word::classify(self.text(word), false));
        let prefixed: BTreeSet<_> = words.filter_map(Word::target).collect();
        for word in std::mem::take(&mut self.definitions) {
            let name = self.text(word);
            if Word::classify(name, false) != Word::Name(name) && !prefixed.contains(name) {
                self.report(Mistake::Uncallable(name), word);
            }
        }
    }

    fn check_uses(&mut self, is_fully_read: bool) {
        let uses = std::mem::take(&mut self.uses);
        // A variable can be read up to the program's own definition of that name.
        let predefined: BTreeSet<_> = self.machine.dictionary.word_names().collect();
        for &word in &uses {
            let Word::Declare(name) = Word::classify(self.text(word), false) else { continue };
            if !self.variables.insert(name) {
                self.report(Mistake::VariableAgain(name), word);
            } else if predefined.contains(name) {
                self.report(Mistake::Shadowed(name), word);
            }
        }
        // The index of the finding for each faulty word. A suggestion is slow, so it is made once.
        let mut first_findings: HashMap<&str, usize> = HashMap::new();
        for word in uses {
            if self.findings.len() >= MAX_FINDINGS {
                break;
            }
            let is_word = |n| self.words.contains(n);
            let is_variable = |n| self.variables.contains(n);
            let text = self.text(word);
            let mistake = match Word::classify(text, self.machine.classic) {
                Word::Saturated(value) => Mistake::Saturated(value),
                Word::Number(value) if has_tail(text) && !is_word(text) => {
                    Mistake::NumberWithTail(text, value)
                }
                Word::Assign(name @ ("" | "=")) => Mistake::Undeclared(name),
                _ if !is_fully_read => continue,
                Word::Assign(name) if !is_variable(name) => Mistake::Undeclared(name),
                Word::Name(name) if !is_word(name) && !is_variable(name) => Mistake::Unknown(name),
                Word::If(name) | Word::Repeat(name) | Word::While(name) if !is_word(name) => {
                    Mistake::NotAWord(name, is_variable(name))
                }
                _ => continue,
            };
            if let Some(&first) = first_findings.get(text) {
                let again = Box::new(self.findings[first].clone());
                self.findings.push(*again.at(self.machine.sources().place(word)));
            } else {
                first_findings.insert(text, self.findings.len());
                self.report(mistake, word);
            }
        }
    }
}

/// Whether a word that starts as a number goes on with more than digits.
fn has_tail(number: &str) -> bool {
    !number.bytes().skip(1).all(|byte| byte.is_ascii_digit())
}
