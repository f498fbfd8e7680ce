//! Codeboxes that take a command from another file's.
//!
//! Only the first character of a name counts, so a box named `value` becomes the arrow `v`, in every
//! file. What goes wrong then shows far from its cause.

use std::rc::Rc;

use esorun_common::engine::{Fault, character_name, quoted};
use esorun_common::{Diagnostic, Sources};

use crate::codebox::Codebox;
use crate::command::Command;
use crate::import::Definitions;

/// The most clashes that the hint of an error names.
const LISTED: usize = 3;

/// Two codeboxes for one command, of which the later wins.
#[derive(Debug)]
pub struct Clash<'a> {
    command: char,
    winner: &'a Codebox,
    loser: &'a Codebox,
}

/// The clashes between `loaded` and `definitions` that do not look intended.
pub fn clashes<'a>(
    loaded: impl Iterator<Item = &'a Rc<Codebox>>,
    definitions: &'a Definitions,
    sources: &Sources,
) -> Vec<Clash<'a>> {
    let clashes = loaded.filter_map(|loser| {
        let command = loser.key().filter(|&key| Command::base(key).is_none())?;
        Some(Clash { command, winner: definitions.get(&Some(command))?, loser })
    });
    clashes.filter(|clash| clash.is_accident(sources)).collect()
}

/// What the hint of any error says about `clashes`.
pub fn extra_hint(clashes: &[Clash<'_>], sources: &Sources) -> Option<String> {
    let listed: Vec<_> = clashes.iter().take(LISTED).map(|clash| clash.describe(sources)).collect();
    (!listed.is_empty()).then(|| format!("note that {}", listed.join(", and ")))
}

impl Clash<'_> {
    fn is_accident(&self, sources: &Sources) -> bool {
        let [winners, losers] =
            [self.winner, self.loser].map(|codebox| sources.source(codebox.span));
        if std::ptr::eq(winners, losers) {
            return false;
        }
        if winners.is_bundled() {
            return !losers.is_bundled();
        }
        let first_word = self.winner.name.split_whitespace().next().unwrap_or_default();
        let names_the_command = first_word.len() == self.command.len_utf8();
        !names_the_command && self.winner.name != self.loser.name
    }

    fn describe(&self, sources: &Sources) -> String {
        let [winner, loser] = [self.winner, self.loser].map(|codebox| {
            format!("{} in {}", quoted(&codebox.name), sources.source(codebox.span).name())
        });
        let command = character_name(self.command);
        format!("the codebox {winner} replaces the command {command}, which was {loser}")
    }

    /// The finding for `check`, at whichever box is the user's.
    pub fn warning(&self, sources: &Sources) -> Fault {
        let warning = Diagnostic::warning(self.describe(sources));
        if sources.source(self.winner.span).is_bundled() {
            let hint = "an import counts where it stands; start this name with another character";
            return warning.hint(hint).at(sources.place(self.loser.name_span));
        }
        let explicit = quoted(&format!("{} {}", self.command, self.winner.name));
        let hint = format!(
            "start this name with another character; if you mean to replace it, write {explicit}"
        );
        warning.hint(hint).at(sources.place(self.winner.name_span))
    }
}
