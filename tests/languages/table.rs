//! Tables of tiny programs. Each row is `code ==> result`.
//!
//! In a row, `⏎` stands for a line end, and `\u{9}` for the character with that code. The tables are in
//! `tables/`, and the playground's tests run them too, in `web/tests/tables.ts`.
//!
//! They hold what is esorun's own: messages, steps, preludes, classic mode and what a seed gives. A rule
//! that another interpreter should keep too is a case of the conformance suite.

use esorun_common::{Diagnostic, Outcome, Settings, Source};

use crate::harness::{Language, Plan, Record, stepper_alone};

pub fn rows(table: &str) -> impl Iterator<Item = (String, String)> {
    table.trim().lines().map(|row| {
        let (code, result) = row.split_once("==>").expect(row);
        (unescaped(code.trim()), unescaped(result.trim()))
    })
}

fn unescaped(cell: &str) -> String {
    let cell = cell.replace('⏎', "\n");
    let mut parts = cell.split("\\u{");
    let mut text = parts.next().unwrap().to_owned();
    for part in parts {
        let (digits, rest) = part.split_once('}').unwrap();
        text.push(char::from_u32(u32::from_str_radix(digits, 16).unwrap()).unwrap());
        text += rest;
    }
    text
}

/// A diagnostic as `line:column message; hint`.
pub fn brief(diagnostic: &Diagnostic) -> String {
    let place = diagnostic.place.as_ref().expect("a position");
    let hint = diagnostic.hint.iter().map(|hint| format!("; {hint}")).collect::<String>();
    format!("{}:{} {}{hint}", place.line, place.column, diagnostic.message)
}

/// Whether `text` starts as `pattern` does, where ` … ` passes over anything.
pub fn fits(text: &str, pattern: &str) -> bool {
    let mut parts = pattern.split(" … ");
    let rest = text.strip_prefix(parts.next().unwrap());
    rest.and_then(|rest| parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1)))
        .is_some()
}

/// What every row finds on its standard input.
const INPUT: &[u8] = "aé".as_bytes();

impl Language {
    /// Runs `code` on [`INPUT`].
    pub fn attempt(self, code: &str, settings: &Settings) -> Result<Record, Box<Diagnostic>> {
        let mut machine = self.load(Source::new("test", code), settings)?;
        let record = Plan { input: INPUT, ..Plan::default() }.run(&mut machine);
        match record.outcome {
            Outcome::Finished => Ok(record),
            Outcome::Failed(fault) => Err(fault),
            _ => panic!("{code} does not end"),
        }
    }

    pub fn run(self, code: &str) -> Record {
        self.attempt(code, &Settings::default()).unwrap_or_else(|fault| panic!("{code}: {fault}"))
    }

    /// Runs a row as users do, and again on the stepper alone, which must make no difference.
    fn run_row(self, code: &str) -> Record {
        let record = self.run(code);
        assert_eq!(self.attempt(code, &stepper_alone()).as_ref(), Ok(&record), "{code}");
        record
    }

    pub fn leaves(self, table: &str) {
        for (code, stack) in rows(table) {
            let record = self.run_row(&code);
            assert_eq!(
                (record.stacks[0].text.as_str(), &*record.remarks),
                (&*stack, &[][..]),
                "{code}"
            );
        }
    }

    /// Output as text. Merthese writes the platform's newline, which reads as LF here.
    pub fn text(self, output: &[u8]) -> String {
        let text = String::from_utf8_lossy(output);
        if cfg!(windows) && matches!(self, Self::Merthese) {
            text.replace("\r\n", "\n")
        } else {
            text.into()
        }
    }

    pub fn writes(self, table: &str) {
        for (code, output) in rows(table) {
            assert_eq!(self.text(&self.run_row(&code).output), output, "{code}");
        }
    }

    pub fn takes_steps(self, table: &str) {
        rows(table).for_each(|(code, steps)| {
            assert_eq!(self.run_row(&code).steps.to_string(), steps, "{code}")
        });
    }

    pub fn fails(self, table: &str) {
        self.fails_with(&Settings::default(), table);
    }

    pub fn fails_with(self, settings: &Settings, table: &str) {
        for (code, pattern) in rows(table) {
            let fault = brief(&self.attempt(&code, settings).expect_err(&code));
            assert!(fits(&fault, &pattern), "{code}: {fault}");
        }
    }

    /// Each program ends with a warning, which `strict` makes an error.
    pub fn warns(self, table: &str) {
        rows(table).for_each(|(code, _)| assert_eq!(self.run(&code).remarks.len(), 1, "{code}"));
        let mut settings = Settings::default();
        settings.strict = true;
        self.fails_with(&settings, table);
    }
}
