//! Redrawing ragged codeboxes.

use esorun_common::engine::{Change, Fault};
use esorun_common::{Diagnostic, Place, Source};

use crate::codebox::{
    Line, RawCodebox, Section, bad_entry_row, entry_column, last_codebox_up_to, sections,
};

/// `text` with every malformed codebox padded to the width of its widest row.
///
/// No cell and no entry column moves, and all else stays as it is, line ends too. Where the intent
/// is unclear, the answer is an error; `name` is what it calls the file.
pub fn mend(name: &str, text: &str) -> Result<String, Box<Diagnostic>> {
    let source = Source::new(name, text);
    let mut redrawn = Vec::new();
    for section in sections(&source) {
        if let Section::RawCodebox(raw) = section
            && raw.read(0, &source, drop).is_none()
        {
            let placed = |(error, line): Ambiguity<'_>| error.at(Place::new(&source, line.range()));
            redrawn.extend(redraw(&raw).map_err(placed)?);
        }
    }

    // A `Source` has its line ends changed to LF, and `text` has the original ones. Nothing else
    // differs, so their lines can be read side by side.
    let mut mended = String::new();
    let mut rest = text;
    let mut start = 0;
    let mut redrawn = redrawn.into_iter().peekable();
    for line in source.text().split('\n') {
        let after = &rest[line.len()..];
        let end = if after.starts_with("\r\n") { 2 } else { after.len().min(1) };
        let (old, new) = match redrawn.next_if(|(old, _)| old.start == start) {
            Some((old, new)) => (old.text.len(), new),
            None => (0, String::new()),
        };
        mended.push_str(&new);
        mended.push_str(&rest[old..line.len() + end]);
        rest = &after[end..];
        start += line.len() + 1;
    }
    // `rest` is empty, or the end mark of a DOS file.
    Ok(mended + rest)
}

/// What [`mend`] would change in the codebox that holds the byte at `offset`, unless it would refuse.
pub fn format_codebox_at(source: &Source, offset: usize) -> Option<Vec<Change>> {
    let raw = last_codebox_up_to(source, offset)?;
    let changed = redraw(&raw).ok()?.into_iter().filter(|(old, new)| old.text != new);
    Some(changed.map(|(old, text)| Change { range: old.range(), text }).collect())
}

type Ambiguity<'a> = (Fault, Line<'a>);

/// Each line of a codebox with its new text.
fn redraw<'a>(raw: &RawCodebox<'a>) -> Result<Vec<(Line<'a>, String)>, Ambiguity<'a>> {
    let insides = raw.rows.iter().map(|&row| inside(row)).collect::<Result<Vec<_>, _>>()?;
    let unclosed = || (refusal("it is never closed", "end it with a row of only `#`"), raw.top);
    let bottom = raw.bottom.ok_or_else(unclosed)?;
    let entry = insides[1].trim_end_matches(' ');
    entry_column(entry).ok_or_else(|| (bad_entry_row(entry), raw.rows[1]))?;
    let widest = insides.iter().map(|inside| inside.chars().count()).max().unwrap_or(0);
    let width = widest.max(raw.top.text.len().saturating_sub(2));

    let border = "#".repeat(width + 2);
    let rows = raw.rows.iter().zip(insides).enumerate().map(|(number, (&row, inside))| {
        let (inside, filler) = if number == 1 { (entry, "=") } else { (inside, " ") };
        (row, format!("#{inside}{}#", filler.repeat(width - inside.chars().count())))
    });
    Ok([(raw.top, border.clone())].into_iter().chain(rows).chain([(bottom, border)]).collect())
}

fn inside(row: Line<'_>) -> Result<&str, Ambiguity<'_>> {
    let error = match (row.inside(), row.text.strip_prefix('#')) {
        _ if row.text.contains('\t') => {
            refusal("a tab could stand for any number of cells", "replace the tab with spaces")
        }
        (Some(inside), _) => return Ok(inside),
        (None, Some(open)) if !open.contains('#') => return Ok(open),
        (None, Some(_)) => refusal("it is unclear where this row ends", "end the row with `#`"),
        (None, None) => refusal(
            "this line does not start with `#`",
            "start the row with `#`, or close the codebox above it",
        ),
    };
    Err((error, row))
}

fn refusal(cause: &str, hint: &str) -> Fault {
    Diagnostic::error(format!("cannot mend this codebox: {cause}")).hint(hint)
}
