//! From a finding to the changes that would put it right.

use std::rc::Rc;

use esorun_common::engine::{Change, DefinedIn, Fix, Role, Symbol, SymbolKind, quoted, visible};
use esorun_common::{Severity, Source};

use super::{Document, Finding, MAX_DESCRIBED};
use crate::program::shebang;

/// The most modules that are read in search of an undefined command.
const SEARCHED_MODULES: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuickFix {
    pub title: String,
    pub changes: Vec<Change>,
    /// What the changes carry out, for an editor that has a better way to do that.
    pub purpose: Fix,
}

impl Document {
    /// The likeliest comes first.
    pub fn fixes(&self, finding: &Finding) -> Vec<QuickFix> {
        if !finding.is_own {
            return Vec::new();
        }
        let imports = self.imports_for(finding).into_iter().map(Fix::AddLine);
        let fixes = imports.chain(finding.diagnostic.fix.clone());
        let offer =
            |fix| self.carry_out(&fix, finding).filter(|it| !self.is_harmful(&fix, &it.changes));
        fixes.filter_map(offer).collect()
    }

    /// Whether `changes` cause an error.
    ///
    /// If the document has an error already, fixing it may reveal the next one, which is not the
    /// fix's fault. So then only an error on an added line counts, such as an import cycle.
    fn is_harmful(&self, fix: &Fix, changes: &[Change]) -> bool {
        let had_error = self.errors().next().is_some();
        let new_line = match (fix, changes) {
            (Fix::AddLine(_), [line]) => line.range.start..line.range.start + line.text.len(),
            _ if had_error => return false,
            _ => 0..0,
        };
        let mut text = self.source.text().to_owned();
        Change::apply_all(changes, &mut text);
        let mut source = Source::new(self.source.name(), text);
        if let Some(path) = self.source.path() {
            source = source.with_path(path);
        }
        self.module(&Rc::new(source)).is_some_and(|changed| {
            changed.errors().any(|error| !had_error || new_line.contains(&error.range.start))
        })
    }

    fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings().iter().filter(|finding| finding.diagnostic.severity != Severity::Warning)
    }

    fn carry_out(&self, fix: &Fix, finding: &Finding) -> Option<QuickFix> {
        let (title, changes) = match fix {
            Fix::Replace { wrong, right } => {
                let start = finding.range.start;
                let start =
                    start + find_word(self.source.text().get(finding.range.clone())?, wrong)?;
                let change = Change { range: start..start + wrong.len(), text: right.clone() };
                (format!("Change to {}", quoted(right)), vec![change])
            }
            Fix::AddLine(line) => {
                let change = Change::insertion(self.start_of_imports(), format!("{line}\n"));
                (format!("Add the line {}", quoted(line)), vec![change])
            }
            Fix::AddOption(option) => {
                (format!("Put {option} on the #! line"), shebang::adding(&self.source, option))
            }
            Fix::Format => {
                let formatter = self.program()?.language().formatter?;
                ("Mend this codebox".into(), (formatter.part)(&self.source, finding.range.start)?)
            }
        };
        Some(QuickFix { title: visible(&title).into(), changes, purpose: fix.clone() })
    }

    /// Where a new import goes: before all others. A later import wins over an earlier one, so
    /// there it cannot change the meaning of any command.
    fn start_of_imports(&self) -> usize {
        let description = self.description();
        let is_module = |symbol: &Symbol| symbol.kind == SymbolKind::Module;
        let mut tokens = description.tokens.iter();
        let first = tokens.find(|token| description.symbol_of(token).is_some_and(is_module));
        let before_any_definition = |offset: &usize| {
            description.definitions.iter().all(|definition| definition.whole.start > *offset)
        };
        match first.map(|token| token.range.start).filter(before_any_definition) {
            Some(offset) => self.source.text()[..offset].rfind('\n').map_or(0, |end| end + 1),
            None => self.source.start(),
        }
    }

    /// If `finding` is about an undefined command, a line for each of the host's modules that defines it.
    fn imports_for(&self, finding: &Finding) -> Vec<String> {
        let token = self.description().token_at(finding.range.start);
        let undefined = token.filter(|it| it.role == Role::Use && it.symbol.is_none());
        let Some(undefined) = undefined.filter(|it| it.range == finding.range) else {
            return Vec::new();
        };
        let command = &self.source.text()[undefined.range.clone()];
        let defines = |symbol: &Symbol| {
            symbol.name == command && matches!(symbol.defined_in, DefinedIn::Here(_))
        };
        let candidates = self.importable().into_iter().take(SEARCHED_MODULES);
        let fitting = candidates.filter(|(name, _)| {
            self.read_module(name).is_some_and(|it| it.description().symbols.iter().any(defines))
        });
        fitting.map(|(_, line)| line).collect()
    }

    /// The host's file called `name`, unless that is a program.
    fn read_module(&self, name: &str) -> Option<Self> {
        let host = self.program()?.options().dialect.imports.as_ref()?;
        let source = host.read(&host.find(name, self.source.path())?, MAX_DESCRIBED).ok()?;
        (self.modules()?.looks_like_one)(&source).then(|| self.module(&Rc::new(source)))?
    }
}

/// Where `word` last stands whole in `text`. One character may come first, as a prefix does.
fn find_word(text: &str, word: &str) -> Option<usize> {
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | '=' | '"' | '\'');
    text.rmatch_indices(word).map(|(start, _)| start).find(|&start| {
        let after = &text[start + word.len()..];
        (start <= 1 || text[..start].ends_with(is_gap)) && after.chars().next().is_none_or(is_gap)
    })
}
