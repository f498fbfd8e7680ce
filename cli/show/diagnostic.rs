//! How a diagnostic looks.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use esorun_toolkit::internal::message::{hint, notes, severity};
use esorun_toolkit::internal::text::visible;
use esorun_toolkit::{Diagnostic, Place, Severity};
use serde_json::json;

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
    let notes = notes(diagnostic).into_iter().map(|note| Level::NOTE.message(note));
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
    let before = shown(&place.before);
    let marked = visible(&place.marked);
    let after = shown(&place.after);
    let caret = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
    let line = format!("{before}{marked}{after}");
    (!line.is_empty()).then(|| Snippet::source(line).line_start(place.line).annotation(caret))
}

/// The diagnostic as an entry of a JSON report.
pub fn as_json(diagnostic: &Diagnostic) -> serde_json::Value {
    let place = diagnostic.place.as_ref();
    json!({
        "file": place.map(|place| &place.file),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
        "severity": severity(diagnostic),
        "message": diagnostic.message,
        "hint": hint(diagnostic),
    })
}
