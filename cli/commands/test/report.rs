//! A suite's results, in each format.

use std::fmt::Write;
use std::path::Path;
use std::time::Duration;

use esorun_toolkit::internal::{text, visible};
use html_escape::{encode_double_quoted_attribute as attribute, encode_text};
use serde_json::json;

use super::bless::Change;
use super::case::Case;
use super::expectation::Verdict;
use crate::show::json;
use crate::show::path::name_of;
use crate::show::style::{BAD, GOOD, NOTABLE};

const NOTHING_RAN: &str = "no program ran";

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Tap,
    Junit,
    Json,
}

#[derive(Debug)]
pub struct Report {
    pub cases: Vec<Case>,
    pub blessed: Vec<Change>,
    pub time: Duration,
}

#[derive(Default)]
struct Counts {
    passed: usize,
    failed: usize,
    skipped: usize,
}

fn name(path: &Path) -> String {
    visible(&name_of(path)).into()
}

impl Report {
    fn counts(&self) -> Counts {
        let mut counts = Counts::default();
        for case in &self.cases {
            match case.verdict {
                Verdict::Passed => counts.passed += 1,
                Verdict::Failed { .. } => counts.failed += 1,
                Verdict::Skipped(_) => counts.skipped += 1,
            }
        }
        counts
    }

    fn is_idle(&self) -> bool {
        matches!(self.counts(), Counts { passed: 0, failed: 0, .. })
    }

    pub fn holds(&self) -> bool {
        matches!(self.counts(), Counts { passed: 1.., failed: 0, .. })
    }

    pub fn render(&self, format: Format) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = match format {
            Format::Text => self.text(&mut text),
            Format::Tap => self.tap(&mut text),
            Format::Junit => self.junit(&mut text),
            Format::Json => return self.json(),
        };
        text
    }

    fn changes(&self) -> impl Iterator<Item = String> {
        self.blessed.iter().map(|(action, file)| format!("{action} {}", name(file)))
    }

    fn text(&self, out: &mut String) -> std::fmt::Result {
        for case in &self.cases {
            let name = name(&case.path);
            match &case.verdict {
                Verdict::Passed => writeln!(out, "{GOOD}ok{GOOD:#}    {name}")?,
                Verdict::Skipped(reason) => {
                    writeln!(out, "{NOTABLE}skip{NOTABLE:#}  {name}: {reason}")?
                }
                Verdict::Failed { reason, details } => {
                    writeln!(out, "{BAD}FAIL{BAD:#}  {name}: {reason}")?;
                    for line in case.explanation(details).lines() {
                        match line.as_bytes().first() {
                            Some(b'-') => writeln!(out, "      {BAD}{line}{BAD:#}")?,
                            Some(b'+') => writeln!(out, "      {GOOD}{line}{GOOD:#}")?,
                            _ => writeln!(out, "      {line}")?,
                        }
                    }
                }
            }
        }
        self.changes().try_for_each(|change| writeln!(out, "{change}"))?;
        let Counts { passed, failed, skipped } = self.counts();
        let time = text::time(self.time);
        writeln!(out, "{passed} passed, {failed} failed, {skipped} skipped in {time}")?;
        if self.is_idle() {
            writeln!(out, "{BAD}{NOTHING_RAN}{BAD:#}, so the suite fails")?;
        }
        Ok(())
    }

    fn tap(&self, out: &mut String) -> std::fmt::Result {
        let escape = |text: &str| text.replace('\\', "\\\\").replace('#', "\\#");
        let count = self.cases.len() + usize::from(self.is_idle());
        // `prove` knows no later version.
        writeln!(out, "TAP version 13\n1..{count}")?;
        for (number, case) in (1..).zip(&self.cases) {
            let name = escape(&name(&case.path));
            match &case.verdict {
                Verdict::Passed => writeln!(out, "ok {number} - {name}")?,
                Verdict::Skipped(reason) => {
                    writeln!(out, "ok {number} - {name} # SKIP {}", escape(reason))?
                }
                Verdict::Failed { reason, details } => {
                    let reason = json::string(reason);
                    let details = json::string(&case.explanation(details));
                    writeln!(
                        out,
                        "not ok {number} - {name}\n  ---\n  message: {reason}\n  details: {details}\n  ..."
                    )?;
                }
            }
        }
        if self.is_idle() {
            writeln!(out, "not ok {count} - {NOTHING_RAN}")?;
        }
        self.changes().try_for_each(|change| writeln!(out, "# {change}"))
    }

    fn junit(&self, out: &mut String) -> std::fmt::Result {
        let Counts { failed, skipped, .. } = self.counts();
        // Readers of this format judge by the cases alone, so an idle suite gets one that fails.
        let idle = usize::from(self.is_idle());
        let tests = self.cases.len() + idle;
        let failed = failed + idle;
        let time = self.time.as_secs_f64();
        let totals = format!(
            r#"tests="{tests}" failures="{failed}" errors="0" skipped="{skipped}" time="{time:.3}""#
        );
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, "<testsuites {totals}>\n  <testsuite name=\"esorun\" {totals}>")?;
        for case in &self.cases {
            let name = name(&case.path);
            let class = case.language().unwrap_or("program");
            let time = case.time.as_secs_f64();
            write!(
                out,
                r#"    <testcase name="{}" classname="{class}" time="{time:.3}">"#,
                attribute(&name)
            )?;
            match &case.verdict {
                Verdict::Passed => {}
                Verdict::Skipped(reason) => {
                    write!(out, r#"<skipped message="{}"/>"#, attribute(reason))?
                }
                Verdict::Failed { reason, details } => {
                    let details = case.explanation(details);
                    write!(
                        out,
                        r#"<failure message="{}">{}</failure>"#,
                        attribute(reason),
                        encode_text(&details)
                    )?;
                }
            }
            writeln!(out, "</testcase>")?;
        }
        if self.is_idle() {
            let case = format!(r#"testcase name="{NOTHING_RAN}" classname="esorun" time="0.000""#);
            writeln!(out, r#"    <{case}><failure message="{NOTHING_RAN}"/></testcase>"#)?;
        }
        let notes: Vec<_> =
            self.changes().chain(self.is_idle().then(|| NOTHING_RAN.into())).collect();
        if !notes.is_empty() {
            writeln!(out, "    <system-out>{}</system-out>", encode_text(&notes.join("\n")))?;
        }
        writeln!(out, "  </testsuite>\n</testsuites>")
    }

    fn json(&self) -> String {
        let tests = self.cases.iter().map(|case| {
            let (status, reason, details) = match &case.verdict {
                Verdict::Passed => ("passed", None, None),
                Verdict::Failed { reason, details } => ("failed", Some(reason), Some(details)),
                Verdict::Skipped(reason) => ("skipped", Some(reason), None),
            };
            json!({
                "path": name_of(&case.path),
                "language": case.language(),
                "status": status,
                "reason": reason,
                "details": details,
                "repeat": case.repeat,
                "steps": case.steps,
                "seconds": case.time.as_secs_f64(),
            })
        });
        let blessed = self
            .blessed
            .iter()
            .map(|(action, file)| json!({ "action": action, "path": name_of(file) }));
        let Counts { passed, failed, skipped } = self.counts();
        json::document(&json!({
            "ok": self.holds(),
            "passed": passed,
            "failed": failed,
            "skipped": skipped,
            "seconds": self.time.as_secs_f64(),
            "tests": tests.collect::<Vec<_>>(),
            "blessed": blessed.collect::<Vec<_>>(),
        }))
    }
}
