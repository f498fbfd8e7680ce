//! `esorun langs --idioms`.

use esorun_toolkit::Language;
use esorun_toolkit::internal::idioms::Idiom;
use pulldown_cmark::TagEnd;
use unicode_width::UnicodeWidthStr;

use crate::compare_reports::markdown_texts;
use crate::folder::{Folder, ROOT, esorun, esorun_in_80_columns};

#[test]
fn there_are_many_rows_and_no_cell_is_blank() {
    let idioms = Idiom::all();
    assert!(idioms.len() >= 40);
    for idiom in idioms {
        assert!(
            idiom.cells.iter().map(|(language, _)| *language).eq(Language::all()),
            "{}",
            idiom.title
        );
        let texts = idiom
            .cells
            .iter()
            .map(|(_, cell)| cell.as_ref().map_or_else(|why| *why, |it| &it.code));
        assert!(texts.clone().all(|text| !text.is_empty()) && idiom.snippets().count() > 0);

        let symbols =
            idiom.keys.iter().filter(|key| key.len() < 2 || !key.contains(char::is_alphabetic));
        for symbol in symbols {
            let is_used = idiom.snippets().any(|(_, snippet)| snippet.code.contains(symbol));
            assert!(is_used, "{} is not about {symbol}", idiom.title);
        }
    }
}

#[test]
fn every_snippet_does_what_its_row_says_whatever_the_seed() {
    let folder = Folder::new(&[]);
    for idiom in Idiom::all() {
        for (language, snippet) in idiom.snippets() {
            // Only Merthese leaves anything to chance that a snippet does not ask for.
            for seed in 0..if language.name() == "merthese" { 8 } else { 1 } {
                let (name, options) = (language.name(), snippet.switches.line());
                let code = shlex::try_quote(&snippet.code).unwrap();
                let ran = folder
                    .pipe(idiom.input, &format!("--seed {seed} --lang {name} {options} -e {code}"));
                let expected = &snippet.outcome;
                let message = expected.error.or(expected.warning);
                assert!(
                    ran.out.replace("\r\n", "\n") == expected.output
                        && ran.status == i32::from(expected.error.is_some())
                        && message.map_or(ran.err.is_empty(), |part| ran.err.contains(part)),
                    "{} in {name}: {ran:#?}",
                    idiom.title
                );
            }
        }
    }
}

#[test]
fn a_row_shows_one_result_or_that_of_each_language() {
    let ran = esorun("langs --idioms divide");
    ran.shows(0, &["Divide 7 by 2 → writes \"3\"\n  Merriment  72,np\n"]);
    ran.shows(0, &["Divide -7 by 2 → the results differ", "→ writes \"-4\"", "→ writes \"-3\""]);
}

#[test]
fn a_symbol_shows_what_it_is_in_each_language_and_then_its_rows() {
    let ran = esorun("langs --idioms %");
    ran.shows(0, &["Merriment  the remainder of b/a", "Maentwrog  (no such command)"]);
    ran.shows(
        0,
        &["Mirth      drop the top value", "Drop the top value →", "Take the remainder of 7"],
    );
    assert!(!ran.out.contains("Reverse"));
    esorun("langs --idioms '$'").shows(0, &["run the word n times", "Duplicate", "Repeat"]);
    esorun("langs --idioms √").shows(0, &["square root"]);
    esorun("langs --idioms -").shows(0, &["Subtract 5"]);
}

#[test]
fn words_pick_rows_and_a_language_picks_a_column() {
    let rows = |text: &str| {
        let ran = esorun(&format!("langs --idioms {text}"));
        ran.out.lines().filter(|line| line.contains('→') && !line.starts_with(' ')).count()
    };
    assert_eq!(["SWAP", "loop", "loops", "'empty stack'"].map(rows), [1, 4, 4, 1]);
    assert_eq!(rows(""), Idiom::all().len());
    for arguments in ["mirth --idioms", "--idioms mirth"] {
        assert!(
            !esorun(&format!("langs {arguments}")).shows(0, &["ab\\,,"]).out.contains("Maentwrog")
        );
    }
    esorun("langs --idioms nosuch").says(2, &["no idiom fits `nosuch`", "loops"]);
}

#[test]
fn the_idioms_fit_80_columns() {
    let text = esorun_in_80_columns(&["langs", "--idioms"]).out;
    assert!(text.lines().count() > 200 && text.lines().all(|line| line.width() <= 80));
}

#[test]
fn the_manual_has_the_same_idioms_with_every_snippet_intact() {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/idioms.md")).unwrap();
    let is_current = page == esorun("langs --idioms --format markdown").out;
    assert!(is_current, "run `esorun langs --idioms --format markdown > docs/idioms.md`");

    let cells = markdown_texts(&page, |tag| tag == TagEnd::TableCell);
    let rows: Vec<_> =
        cells.chunks(1 + Language::all().len()).filter(|row| !row[0].is_empty()).collect();
    assert_eq!(rows.len(), Idiom::all().len());
    for (row, idiom) in rows.into_iter().zip(Idiom::all()) {
        for (shown, (_, cell)) in row[1..].iter().zip(&idiom.cells) {
            let expected = match cell {
                Ok(snippet) => format!("{}\n{}", snippet.code, idiom.note_on(snippet)),
                Err(reason) => reason.to_string(),
            };
            assert_eq!(shown, expected.trim_end());
        }
    }
}
