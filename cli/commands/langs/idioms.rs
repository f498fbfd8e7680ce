//! `esorun langs --idioms`, for the terminal and as the manual's page.

use anyhow::{Result, bail};
use esorun_toolkit::Language;
use esorun_toolkit::internal::compare::Listing;
use esorun_toolkit::internal::idioms::{Idiom, Snippet, idioms_for, meanings};
use esorun_toolkit::internal::text::quoted;

use crate::show::layout::{self, pad, widest};
use crate::show::markdown::{self, code_in_cell, escape};
use crate::show::sources::in_colour;
use crate::show::style::{FAINT, STRONG};
use crate::system::console;

/// Columns between a snippet and the note on it.
const GAP: usize = 4;
/// A shorter snippet is padded to this width, so that most notes line up.
const MIN_SNIPPET_WIDTH: usize = 16;
/// The least columns for a cell. A narrower terminal breaks the lines by itself.
const MIN_ROOM: usize = 30;
const HOW_TO_RUN: &str = "To run a snippet: esorun --lang NAME OPTIONS -e 'SNIPPET'";
const INTRODUCTION: &str = "\
How each language does the same small thing. A cell has a snippet with the options that it needs, or else the
reason why the language cannot do it. The tests run every snippet, and so can you:

```sh
esorun --lang NAME OPTIONS -e 'SNIPPET'
```

`esorun langs --idioms` shows these rows in a terminal. A word or a symbol after it picks some, as in `--idioms loop` or
`--idioms %`. With `--format markdown`, it writes this page.";

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Markdown,
}

/// What a symbol does in each language.
type Meanings = [(&'static Language, Vec<String>)];

/// The idioms that `text` picks. With a language, they have `only` the cells of that one.
pub fn render(text: &str, only: Option<&Language>, format: Format) -> Result<String> {
    let (mut idioms, mut meanings) = (idioms_for(text), meanings(text));
    if idioms.is_empty() && meanings.is_empty() {
        let mut topics: Vec<_> = Idiom::all().iter().map(|it| it.topic.to_lowercase()).collect();
        topics.dedup();
        bail!("no idiom fits {}; the topics are {}", quoted(text), topics.join(", "));
    }
    let is_shown = |language: &Language| only.is_none_or(|only| only == language);
    meanings.retain(|(language, _)| is_shown(language));
    idioms.iter_mut().for_each(|idiom| idiom.cells.retain(|(language, _)| is_shown(language)));
    Ok(match format {
        Format::Text => for_terminal(text, &meanings, &idioms, console::width()),
        Format::Markdown => as_markdown(text, &meanings, &idioms),
    })
}

fn for_terminal(symbol: &str, meanings: &Meanings, idioms: &[Idiom], width: usize) -> String {
    let titles: Vec<_> = Language::all().iter().map(|it| format!("  {}  ", it.title())).collect();
    let indent = widest(&titles);
    let room = width.saturating_sub(indent).max(MIN_ROOM);
    let labelled = |language: &Language, lines: Vec<String>| {
        layout::side_by_side(&[vec![format!("  {}", language.title())], lines], &[indent, 0], "")
    };

    let mut blocks = Vec::new();
    if !meanings.is_empty() {
        let lines = meanings.iter().map(|(language, phrases)| {
            labelled(language, phrases.iter().flat_map(|it| layout::wrap(it, room)).collect())
        });
        let heading = format!("What {} does", quoted(symbol.trim()));
        blocks.push(format!("{STRONG}{heading}{STRONG:#}\n{}", lines.collect::<String>()));
    }
    for topic in idioms.chunk_by(|a, b| a.topic == b.topic) {
        blocks.push(format!("{STRONG}── {}{STRONG:#}\n", topic[0].topic));
        for idiom in topic {
            let heading = layout::wrap(&format!("{} → {}", idiom.title, idiom.summary()), width);
            let cells = idiom.cells.iter().map(|(language, cell)| match cell {
                Ok(snippet) => labelled(language, lines_of(idiom, language, snippet, room)),
                Err(reason) => labelled(language, faint(&format!("({reason})"), room)),
            });
            let (heading, cells) = (heading.join("\n"), cells.collect::<String>());
            blocks.push(format!("{STRONG}{heading}{STRONG:#}\n{cells}"));
        }
    }
    if !idioms.is_empty() {
        blocks.push(format!("{HOW_TO_RUN}\n"));
    }
    blocks.join("\n")
}

/// A snippet, which is never broken, with its options and its outcome beside it or else below it.
fn lines_of(
    idiom: &Idiom,
    language: &'static Language,
    snippet: &Snippet,
    room: usize,
) -> Vec<String> {
    let listing = snippet.program(language).map(|it| Listing::of(&it)).unwrap_or_default();
    let mut start = 0;
    let mut lines = Vec::new();
    for line in listing.text.split('\n') {
        lines.push(in_colour(listing.pieces(start..start + line.len())));
        start += line.len() + 1;
    }

    let note = idiom.note_on(snippet);
    let column = widest(&lines).max(MIN_SNIPPET_WIDTH) + GAP;
    match &*faint(&note, room.saturating_sub(column).max(1)) {
        _ if note.is_empty() => {}
        [beside] => lines[0] = pad(&lines[0], column) + beside,
        _ => lines.extend(faint(&note, room - GAP).iter().map(|it| pad("", GAP) + it)),
    }
    lines
}

fn faint(text: &str, width: usize) -> Vec<String> {
    layout::wrap(text, width).iter().map(|line| format!("{FAINT}{line}{FAINT:#}")).collect()
}

fn as_markdown(symbol: &str, meanings: &Meanings, idioms: &[Idiom]) -> String {
    let mut blocks = vec!["# Idioms, side by side".into(), INTRODUCTION.into()];
    if !meanings.is_empty() {
        let titles = meanings.iter().map(|(language, _)| language.title().into()).collect();
        let cells = meanings.iter().map(|(_, phrases)| escape(&phrases.join("; "))).collect();
        blocks.push(format!("## What {} does", escape(symbol.trim())));
        blocks.push(markdown::table(&[titles, cells]));
    }
    for topic in idioms.chunk_by(|a, b| a.topic == b.topic) {
        let titles = topic[0].cells.iter().map(|(language, _)| language.title().into());
        let mut rows = vec![[String::new()].into_iter().chain(titles).collect()];
        rows.extend(topic.iter().map(markdown_row));
        blocks.extend([format!("## {}", topic[0].topic), markdown::table(&rows)]);
    }
    markdown::document(blocks)
}

fn markdown_row(idiom: &Idiom) -> Vec<String> {
    let cells = idiom.cells.iter().map(|(_, cell)| match cell {
        Ok(snippet) => match idiom.note_on(snippet) {
            note if note.is_empty() => code_in_cell(&snippet.code),
            note => format!("{}<br>{}", code_in_cell(&snippet.code), escape(&note)),
        },
        Err(reason) => format!("*{}*", escape(reason)),
    });
    let label = format!("**{}**<br>{}", escape(idiom.title), escape(&idiom.summary()));
    [label].into_iter().chain(cells).collect()
}
