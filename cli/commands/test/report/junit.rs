//! A report in JUnit's XML.

use std::fmt::Write;

use esorun_toolkit::Language;
use html_escape::{encode_double_quoted_attribute as attribute, encode_text};

use super::results::{Counts, NOTHING_RAN, Report};
use crate::commands::test::judge::verdict::Verdict;

pub fn render(report: &Report, out: &mut String) -> std::fmt::Result {
    let Counts { failed, skipped, .. } = report.counts();
    // Tools that read this format look only at the cases. So a suite in which nothing ran gets one
    // made-up case that fails.
    let idle = usize::from(report.is_idle());
    let tests = report.results.len() + idle;
    let failed = failed + idle;
    let time = report.time.as_secs_f64();
    let totals = format!(
        r#"tests="{tests}" failures="{failed}" errors="0" skipped="{skipped}" time="{time:.3}""#
    );
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, "<testsuites {totals}>\n  <testsuite name=\"esorun\" {totals}>")?;
    for result in &report.results {
        let name = result.name();
        let class = result.case.language().map_or("program", Language::name);
        let time = result.time.as_secs_f64();
        write!(
            out,
            r#"    <testcase name="{}" classname="{class}" time="{time:.3}">"#,
            attribute(&name)
        )?;
        match &result.verdict {
            Verdict::Passed => {}
            Verdict::Skipped(reason) => {
                write!(out, r#"<skipped message="{}"/>"#, attribute(reason))?
            }
            Verdict::Failed { reason, details } => {
                let details = result.explanation(details);
                write!(
                    out,
                    r#"<failure message="{}">{}</failure>"#,
                    attribute(reason),
                    encode_text(&details)
                )?;
            }
        }
        if result.warning_count > 0 {
            let warnings = result.warning_lines().join("\n");
            write!(out, "<system-err>{}</system-err>", encode_text(&warnings))?;
        }
        writeln!(out, "</testcase>")?;
    }
    if report.is_idle() {
        let case = format!(r#"testcase name="{NOTHING_RAN}" classname="esorun" time="0.000""#);
        writeln!(out, r#"    <{case}><failure message="{NOTHING_RAN}"/></testcase>"#)?;
    }
    let notes = report.unused_lines().chain(report.changes()).chain(report.coverage_lines(false));
    let notes: Vec<_> = notes.chain(report.is_idle().then(|| NOTHING_RAN.into())).collect();
    if !notes.is_empty() {
        writeln!(out, "    <system-out>{}</system-out>", encode_text(&notes.join("\n")))?;
    }
    writeln!(out, "  </testsuite>\n</testsuites>")
}
