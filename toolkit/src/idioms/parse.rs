//! Reading `idioms.txt`.

use super::{Idiom, Snippet, SnippetOutcome};
use crate::language::Language;
use crate::options::switch::switches_named;

/// The error is the first line that does not fit the format. What stands before the first topic is a comment.
pub fn idioms(text: &'static str) -> Result<Vec<Idiom>, &'static str> {
    let mut parser = Parser::default();
    for line in text.lines().skip_while(|line| !line.starts_with("# ")) {
        if !line.is_empty() {
            parser.take(line).ok_or(line)?;
        }
    }
    Ok(parser.idioms)
}

#[derive(Default)]
struct Parser {
    idioms: Vec<Idiom>,
    topic: &'static str,
    /// The outcome of the last idiom's snippets, unless a snippet has its own.
    usual_outcome: SnippetOutcome,
    /// What has been read of the last snippet's own outcome.
    own_outcome: SnippetOutcome,
}

impl Parser {
    fn take(&mut self, line: &'static str) -> Option<()> {
        if let Some(topic) = line.strip_prefix("# ") {
            self.topic = topic;
        } else if let Some(title) = line.strip_prefix("## ") {
            self.idioms.push(Idiom { topic: self.topic, title, ..Idiom::default() });
            self.usual_outcome = SnippetOutcome::default();
        } else if let Some(more) = line.strip_prefix("| ") {
            let code = &mut self.last_snippet()?.code;
            *code = if code.is_empty() { more.into() } else { format!("{code}\n{more}") };
        } else {
            let (key, value) = line.split_once(':')?;
            self.field(&key.split_whitespace().collect::<Vec<_>>(), value.trim_start())?;
        }
        Some(())
    }

    fn field(&mut self, key: &[&str], value: &'static str) -> Option<()> {
        let idiom = self.idioms.last_mut()?;
        match *key {
            ["keys"] => idiom.keys = value.split(' ').collect(),
            ["input"] => idiom.input = value,
            [part @ ("writes" | "warns" | "fails")] if idiom.cells.is_empty() => {
                set(&mut self.usual_outcome, part, value);
            }
            [part @ ("writes" | "warns" | "fails")] => {
                set(&mut self.own_outcome, part, value);
                self.last_snippet()?.outcome = self.own_outcome.clone();
            }
            [language, "cannot"] => idiom.cells.push((Language::named(language).ok()?, Err(value))),
            [language, ref switches @ ..] => {
                let language = Language::named(language).ok()?;
                let switches: Vec<_> = switches.iter().map(|&switch| switch.into()).collect();
                let switches = switches_named(&switches, language).ok()?;
                let outcome = self.usual_outcome.clone();
                idiom.cells.push((language, Ok(Snippet { code: value.into(), switches, outcome })));
                self.own_outcome = SnippetOutcome::default();
            }
            [] => return None,
        }
        Some(())
    }

    fn last_snippet(&mut self) -> Option<&mut Snippet> {
        self.idioms.last_mut()?.cells.last_mut()?.1.as_mut().ok()
    }
}

fn set(outcome: &mut SnippetOutcome, part: &str, value: &'static str) {
    match part {
        "warns" => outcome.warning = Some(value),
        "fails" => outcome.error = Some(value),
        _ => outcome.output = value.replace("\\n", "\n"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_idioms_fits_the_format() {
        assert_eq!(idioms(include_str!("idioms.txt")).err(), None);
    }

    #[test]
    fn a_line_that_does_not_fit_is_named() {
        for text in ["# t\n## a\nforth: 1", "# t\n## a\nmirth --imdb: 1", "# t\n## a\n| 1"] {
            assert_eq!(idioms(text).err(), text.lines().last());
        }
    }
}
