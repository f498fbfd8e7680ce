//! How a diagnostic looks.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::adapter::strip_str;
use clap::builder::styling::{AnsiColor, Style};
use esorun_common::engine::{quoted, visible};
use esorun_common::{Caller, Diagnostic, Place, Severity};

use crate::options::limits;
use crate::show::layout::count;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const NOTABLE: Style = AnsiColor::Yellow.on_default().bold();
pub const STRONG: Style = Style::new().bold();

pub fn hint(diagnostic: &Diagnostic) -> Option<String> {
    match (&diagnostic.hint, diagnostic.severity) {
        (None, Severity::Limit(limit)) => {
            Some(format!("{} sets this limit", limits::option(limit)))
        }
        (hint, _) => hint.as_deref().map(|hint| visible(hint).into()),
    }
}

pub fn severity(diagnostic: &Diagnostic) -> &'static str {
    if diagnostic.severity == Severity::Warning { "warning" } else { "error" }
}

/// One line: the position, the cause and the hint.
pub fn summary(diagnostic: &Diagnostic) -> String {
    hint(diagnostic).map_or_else(|| diagnostic.to_string(), |hint| format!("{diagnostic}; {hint}"))
}

/// The whole diagnostic, in colour.
pub fn render(diagnostic: &Diagnostic) -> String {
    let level =
        if diagnostic.severity == Severity::Warning { Level::WARNING } else { Level::ERROR };
    let mut group = Group::with_title(level.primary_title(visible(&diagnostic.message)));
    if let Some(place) = &diagnostic.place {
        group = match excerpt(place) {
            Some(excerpt) => group.element(excerpt.path(visible(&place.file))),
            None => group.element(
                Origin::path(visible(&place.file)).line(place.line).char_column(place.column),
            ),
        };
    }
    let inside = diagnostic
        .inside
        .iter()
        .map(|inside| format!("it happened in a bundled library, at {inside}"));
    let calls = diagnostic.calls.iter().map(|Caller { name, place, times, .. }| {
        let times = if *times > 1 { format!(", {times} levels deep") } else { String::new() };
        format!("in {}, called at {place}{times}", visible(&quoted(name)))
    });
    let more = (diagnostic.more_calls > 0)
        .then(|| format!("and in {}", count(diagnostic.more_calls, "more call")));
    let notes = inside.chain(calls).chain(more).map(|note| Level::NOTE.message(note));
    let help = hint(diagnostic).map(|hint| Level::HELP.message(hint));
    let text = Renderer::styled().render(&[group.elements(notes).elements(help)]);

    // The excerpt is cut and escaped, so the column that the renderer counted in it is not the file's.
    let mut lines: Vec<String> = text.lines().map(Into::into).collect();
    if let (Some(place), Some(origin)) = (&diagnostic.place, lines.get_mut(1))
        && let Some((start, _)) = origin.rsplit_once(':')
    {
        *origin = format!("{start}:{}", place.column);
    }
    lines.join("\n")
}

fn excerpt(place: &Place) -> Option<Snippet<'_, Annotation<'_>>> {
    let shown = |text: &str| visible(&text.replace('\t', "    ")).into_owned();
    let (before, marked, after) =
        (shown(&place.before), visible(&place.marked), shown(&place.after));
    let caret = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
    let line = format!("{before}{marked}{after}");
    (!line.is_empty()).then(|| Snippet::source(line).line_start(place.line).annotation(caret))
}

/// `text` without its colours.
pub fn plain(text: &str) -> String {
    strip_str(text).to_string()
}
