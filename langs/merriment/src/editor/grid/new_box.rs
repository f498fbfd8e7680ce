//! Adding an empty codebox.

use std::collections::HashSet;

use esorun_common::Source;

use super::{Caret, Change, Edit};
use crate::codebox::{Section, sections};

const WIDTH: usize = 14;

/// Appends the main box if there is none, with the cursor on its first cell. Any other box gets a
/// free letter for a name, and the cursor is on that.
pub fn append(source: &Source) -> Edit {
    let mut keys = HashSet::new();
    let mut has_import = false;
    for section in sections(source) {
        match section {
            Section::RawCodebox(raw) => {
                let name = raw.rows.first().and_then(|row| row.inside());
                keys.extend(name.map(|name| name.trim().chars().next()));
            }
            Section::Other(line) => has_import |= line.import().is_some(),
        }
    }
    let is_main = !keys.contains(&None);
    let free = ('A'..='Z').find(|&letter| !keys.contains(&Some(letter)));
    let name = if is_main { ' ' } else { free.unwrap_or('Z') };

    let old = source.text();
    let kept = old.trim_end().len();
    let mut text = String::from(if kept > 0 { "\n\n" } else { "" });
    // The new text goes at the end, and an import there could replace a box above it. So `{stdlib}`
    // is added only to a source that has no box yet.
    if keys.is_empty() && !has_import {
        text += "{stdlib}\n\n";
    }
    let border = "#".repeat(WIDTH + 2);
    let rows = [
        border.clone(),
        format!("#{:WIDTH$}#", format!(" {name}")),
        format!("#{:=<WIDTH$}#", "v"),
        format!("#{:WIDTH$}#", "@"),
        border,
    ];
    let (row, column) = if is_main { (3, 1) } else { (1, 2) };
    let offset = kept + text.len() + row * (WIDTH + 3) + column;
    text += &(rows.join("\n") + "\n");
    Edit::new(vec![Change { range: kept..old.len(), text }], Caret::at(offset))
}
