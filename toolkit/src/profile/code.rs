//! From a language's account of what is code to the positions of a profile.

use esorun_common::engine::{Code, Fault, IsCode, Observe, Observed};
use esorun_common::{Diagnostic, Source};

use super::{Position, Profile};
use crate::language::dialect::Dialect;
use crate::program::Program;

/// The most source that is counted, all modules together. A profile takes far more memory than a run.
const MAX_SOURCE_MIB: usize = 8;

impl Program {
    /// Refuses a program that is too large to be counted.
    #[doc(hidden)]
    pub fn check_countable(&self) -> Result<(), Fault> {
        let fits = |bytes: usize| bytes <= MAX_SOURCE_MIB << 20;
        let own = self.source().text().len();
        if fits(own) && fits(self.imported().iter().map(|it| it.text().len()).sum::<usize>() + own)
        {
            return Ok(());
        }
        Err(Diagnostic::error(format!(
            "{} has more than {MAX_SOURCE_MIB} MiB of source, which is the limit for profiles and coverage",
            self.source().name()
        )))
    }

    /// The code of its source, and that of the sources that it imports.
    pub(super) fn code(&self, observe: Observe<'_>) -> Vec<Code> {
        (self.language().code)(self.source(), &self.options().dialect, observe)
    }

    /// The code of a `source` that it was loaded with, but that [`code`](Self::code) leaves out. That is
    /// a prelude, or a module that has changed since.
    pub(super) fn code_of(&self, source: &Source, observe: Observe<'_>) -> Option<Code> {
        let dialect =
            if source.is_bundled() { &Dialect::default() } else { &self.options().dialect };
        (self.language().code)(source, dialect, observe).into_iter().next()
    }
}

impl Profile {
    /// The profiles of a program or a module that has not run, and those of its own modules.
    pub fn of_unrun(program: &Program) -> Result<Vec<Self>, Fault> {
        program.check_countable()?;
        let all = program.code(&|_| Observed::default()).into_iter();
        let own = all.filter(|code| !code.source.is_bundled());
        Ok(own.map(|code| Self::unrun(code, program, |_| false)).collect())
    }

    /// A profile with no counts yet. Besides the code, it has a position for each other step that
    /// `is_reached`.
    pub(super) fn unrun(code: Code, program: &Program, is_reached: impl Fn(usize) -> bool) -> Self {
        let Code { source, commands, mut definitions, has_words } = code;
        let (mut positions, mut not_code) = (Vec::new(), Vec::new());
        let mut commands = commands.into_iter().peekable();
        for offset in 0..=source.text().len() {
            let (range, is_code) = match commands.next_if(|(range, _)| range.start == offset) {
                Some(command) => command,
                None if is_reached(offset) => (
                    offset..offset + length_of_step(&source.text()[offset..], has_words),
                    IsCode::No,
                ),
                None => continue,
            };
            if is_code == IsCode::No && !is_reached(offset) {
                not_code.push(offset as u32);
            } else {
                let (hits, steps, is_reached, is_call) = Default::default();
                positions.push(Position { range, hits, steps, is_reached, is_code, is_call });
            }
        }
        definitions.sort_by_key(|definition| definition.name.start);
        let language = program.language();
        let (callees, moves) = Default::default();
        Self {
            source,
            language,
            positions,
            callees,
            is_cut_short: false,
            not_code,
            definitions,
            moves,
        }
    }
}

/// The bytes of the step with which `text` starts, such as a blank or a `rem`.
fn length_of_step(text: &str, has_words: bool) -> usize {
    match has_words {
        true => text.find(char::is_whitespace).unwrap_or(text.len()),
        false => text.chars().next().map_or(0, char::len_utf8),
    }
}
