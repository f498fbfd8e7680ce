//! Finding faults without running.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use esorun_common::engine::{Core, Fault, Fix, MAX_FINDINGS};
use esorun_common::{Diagnostic, Settings, Source};

use super::Analysis;
use super::order::Progress;
use crate::builtin::Nature;
use crate::lexer::{Number, Token, Word, number_in};
use crate::mistake::Mistake;
use crate::options::Options;
use crate::reader::{Item, WordDefinition, prelude_names};

/// Everything that can be known to be wrong with a program without running it.
pub fn check(source: Source, options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let mut core = Core::new(settings);
    let source = match core.add_source(source) {
        Ok((_, source)) => source,
        Err(error) => return vec![*error],
    };
    let analysis = Analysis::of(&source, options);
    let checker = Checker {
        analysis: &analysis,
        names: OnceCell::new(),
        behind_prefix: OnceCell::new(),
        harmful_fixes: OnceCell::new(),
    };
    let findings = checker.unended().into_iter().chain(checker.definitions()).chain(checker.uses());
    let findings = findings.take(MAX_FINDINGS).map(|finding| *finding);
    core.pending.into_iter().chain(findings).collect()
}

/// The fields in cells are needed only once there is a finding.
struct Checker<'a> {
    analysis: &'a Analysis<'a>,
    /// The words and the variables, sorted so that a suggestion is always the same.
    names: OnceCell<[Vec<&'a str>; 2]>,
    behind_prefix: OnceCell<HashSet<&'a str>>,
    harmful_fixes: OnceCell<HarmfulFixes>,
}

/// Which fixes would change more than the word that they are for.
struct HarmfulFixes {
    /// `vars` would list one more variable.
    declaring: bool,
    /// The prelude would take a name from the program, or show in `words` or `vars`.
    prelude: bool,
}

impl<'a> Checker<'a> {
    /// It is only a warning if a `bye` may end the program first.
    fn unended(&self) -> Option<Fault> {
        let error = self.analysis.unended()?;
        Some(match self.analysis.order.progress {
            Progress::GoesOn => error,
            _ => error.only_if("the program does not end before it"),
        })
    }

    fn definitions(&self) -> impl Iterator<Item = Fault> {
        let definitions = self.analysis.items.iter().filter_map(Item::definition);
        definitions.filter(|definition| definition.end.is_some()).filter_map(|definition| {
            let WordDefinition { name, nested, .. } = *definition;
            let mistake = match nested {
                Some(colon) => Mistake::Nested(name.text, self.analysis.place(colon)),
                None if !self.analysis.takes_effect(definition) => Mistake::WordAgain(name.text),
                None if self.is_uncallable(name) => Mistake::Uncallable(name.text),
                None => return None,
            };
            Some(self.warning(&mistake).at(self.analysis.place(nested.unwrap_or(name.span))))
        })
    }

    /// A name that looks like a number, or starts with a prefix, is not read as a name by itself.
    /// Only a prefix in front of it can call it.
    fn is_uncallable(&self, name: Word<'_>) -> bool {
        let targets = || self.analysis.code().filter_map(|word| word.token.target()).collect();
        !matches!(name.token, Token::Name(_))
            && self.analysis.is_complete()
            && !self.behind_prefix.get_or_init(targets).contains(name.text)
    }

    fn uses(&self) -> impl Iterator<Item = Fault> {
        // A suggestion is slow, so the warning for each faulty word is made once.
        let mut warnings: HashMap<&str, Fault> = HashMap::new();
        self.analysis.code().filter_map(move |word| {
            let warning = match self.mistake_in(word) {
                Some(mistake) => {
                    warnings.entry(word.text).or_insert_with(|| self.warning(&mistake)).clone()
                }
                None => self.out_of_order(word)?,
            };
            Some(self.without_harmful_fix(warning, word).at(self.analysis.place(word.span)))
        })
    }

    /// What is wrong with `word` whenever it runs.
    fn mistake_in(&self, &Word { token, text, span }: &Word<'a>) -> Option<Mistake<'a>> {
        let Analysis { words, variables, order, .. } = self.analysis;
        let is_word = |name| words.contains_key(name);
        let is_variable = |name| variables.contains_key(name);
        Some(match token {
            Token::Number(_) => match number_in(text, self.analysis.classic) {
                Number::Saturated(value) => Mistake::Saturated(value),
                Number::Exact(value) if has_tail(text) && !is_word(text) => {
                    Mistake::NumberWithTail(text, value)
                }
                Number::Exact(_) => return None,
            },
            // If the word is the program's own, the variable can be read before its definition.
            Token::Declare(name) if words.get(name) == Some(&None) => Mistake::Shadowed(name),
            Token::Assign(name @ ("" | "=")) => Mistake::Undeclared(name),
            // The part that cannot be followed may define any name.
            _ if !self.analysis.is_complete() && !order.too_early.contains(&span) => return None,
            Token::Assign(name) if !is_variable(name) => Mistake::Undeclared(name),
            Token::Name(name) if !is_word(name) && !is_variable(name) => Mistake::Unknown(name),
            Token::If(name) | Token::Repeat(name) | Token::While(name) if !is_word(name) => {
                Mistake::NotAWord(name, is_variable(name))
            }
            _ => return None,
        })
    }

    /// The warning for a word that would be right at another time.
    fn out_of_order(&self, word: &Word<'a>) -> Option<Fault> {
        let Analysis { order, variables, .. } = self.analysis;
        let defined = |name| self.analysis.definition_of(name).map(|it| it.name.span);
        let declared = |name| *variables.get(name)?;
        let (mistake, later) = match word.token {
            Token::Declare(name) if order.declared_again.contains(&word.span) => {
                return Some(self.warning(&Mistake::VariableAgain(name)));
            }
            _ if !order.too_early.contains(&word.span) => return None,
            Token::Assign(name) => (Mistake::Undeclared(name), declared(name)?),
            Token::Name(name) => {
                (Mistake::Unknown(name), defined(name).or_else(|| declared(name))?)
            }
            token => (Mistake::NotAWord(token.target()?, false), defined(token.target()?)?),
        };
        let line = self.analysis.place(later).line;
        let mut warning = mistake.warning(std::iter::empty(), std::iter::empty());
        warning.fix = None;
        Some(warning.hint(format!(
            "a program runs as it is read, so this runs before line {line} gives the name its meaning"
        )))
    }

    fn warning(&self, mistake: &Mistake<'_>) -> Fault {
        let [words, variables] = self.names.get_or_init(|| {
            let Analysis { words, variables, .. } = self.analysis;
            let mut names: [Vec<_>; 2] =
                [words.keys().copied().collect(), variables.keys().copied().collect()];
            names.iter_mut().for_each(|names| names.sort_unstable());
            names
        });
        mistake.warning(words.iter().copied(), variables.iter().copied())
    }

    /// Removes a fix that would change the program in other places too. Its hint stays.
    fn without_harmful_fix(&self, mut warning: Fault, word: &Word<'_>) -> Fault {
        warning.fix = warning.fix.take().filter(|fix| match fix {
            Fix::AddLine(_) => !self.harmful_fixes().declaring,
            Fix::AddOption(_) => !self.harmful_fixes().prelude,
            // In a body, the `;` of the definition would become that of the comment.
            Fix::Replace { right, .. } if right == "rem" => {
                let start = |item: &Item<'_>| item.start().range().start;
                self.analysis.items.binary_search_by_key(&word.span.range().start, start).is_ok()
            }
            _ => true,
        });
        warning
    }

    fn harmful_fixes(&self) -> &HarmfulFixes {
        self.harmful_fixes.get_or_init(|| {
            let analysis = self.analysis;
            let may_use =
                |natures| !analysis.is_complete() || analysis.first_use(natures).is_some();
            let is_taken =
                |name| analysis.words.contains_key(name) || analysis.variables.contains_key(name);
            let (words, variables) = prelude_names();
            HarmfulFixes {
                declaring: may_use(&[Nature::ListsVariables]),
                prelude: may_use(&[Nature::ListsVariables, Nature::ListsWords])
                    || words.into_iter().chain(variables).any(is_taken),
            }
        })
    }
}

/// Whether a word that starts as a number goes on with more than digits.
fn has_tail(number: &str) -> bool {
    !number.bytes().skip(1).all(|byte| byte.is_ascii_digit())
}
