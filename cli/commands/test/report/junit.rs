//! A report in JUnit's XML.

use std::fmt::Write;

use esorun_toolkit::Language;
use esorun_toolkit::internal::judge::Verdict;
use html_escape::{encode_double_quoted_attribute as attribute, encode_text};

use super::results::{Counts, NOTHING_RAN, Report, explanation};
use super::rules::OTHER_READING;

pub fn render(report: &Report, out: &mut String) -> std::fmt::Result {
    let Counts { failed, known_failures, differing, skipped, .. } = report.counts();
    let other_failures = report.other_failures();
    let tests = report.results.len() + other_failures.len();
    let failed = failed + other_failures.len();
    let skipped = skipped + known_failures + differing;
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
            Verdict::Skipped(skip) => {
                write!(out, r#"<skipped message="{}"/>"#, attribute(&skip.to_string()))?
            }
            // JUnit has no element for this, so it takes the form that pytest gives an expected failure.
            Verdict::KnownFailure(failure) => write!(
                out,
                r#"<skipped type="known_failure" message="known failure: {}">{}</skipped>"#,
                attribute(&failure.reason),
                encode_text(&explanation(result, failure))
            )?,
            Verdict::Differs(failure) => write!(
                out,
                r#"<skipped type="differs" message="{OTHER_READING}: {}">{}</skipped>"#,
                attribute(&failure.reason),
                encode_text(&explanation(result, failure))
            )?,
            Verdict::Failed(failure) => write!(
                out,
                r#"<failure message="{}">{}</failure>"#,
                attribute(&failure.reason),
                encode_text(&explanation(result, failure))
            )?,
        }
        if result.warning_count > 0 {
            let warnings = result.warning_lines().join("\n");
            write!(out, "<system-err>{}</system-err>", encode_text(&warnings))?;
        }
        writeln!(out, "</testcase>")?;
    }
    for (name, reason) in other_failures {
        let case =
            format!(r#"testcase name="{}" classname="esorun" time="0.000""#, attribute(&name));
        writeln!(out, r#"    <{case}><failure message="{reason}"/></testcase>"#)?;
    }
    let notes: Vec<_> =
        report.notes().chain(report.is_idle().then(|| NOTHING_RAN.into())).collect();
    if !notes.is_empty() {
        writeln!(out, "    <system-out>{}</system-out>", encode_text(&notes.join("\n")))?;
    }
    writeln!(out, "  </testsuite>\n</testsuites>")
}
