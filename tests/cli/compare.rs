//! `esorun compare`.

use pulldown_cmark::{Event, Options, Parser, Tag};
use scraper::{Html, Selector};
use unicode_width::UnicodeWidthStr;

use crate::folder::{Folder, Ran, esorun};

const MARKUP: &str = "[</pre><script>x</script> &amp; | *b* [l](u)\n```\n# h],";

fn with_markup(format: &str) -> Ran {
    let folder = Folder::new(&[("_a_ & b.mrth", MARKUP), ("c.mrth", "[<],")]);
    folder.run(&format!("compare . --format {format}"))
}

#[test]
fn programs_share_the_input_and_the_seed() {
    let folder = Folder::new(&[
        ("a.mrth", "^,"),
        ("b.mrth", "^$,"),
        ("a.merth", "ttt"),
        ("b.merth", "t t t"),
    ]);
    let report = folder.pipe("x", "compare a.mrth b.mrth --format json").json();
    assert!(report["programs"].as_array().unwrap().iter().all(|program| program["output"] == "x"));
    folder.run("compare a.merth b.merth --seed 9").shows(0, &["The outputs agree"]);
}

#[test]
fn a_difference_or_a_failure_is_status_1() {
    let folder =
        Folder::new(&[("a.mrth", "[1\néa],"), ("b.mrth", "[1\néb],"), ("c.mrth", "[1\néa],%")]);
    folder.run("compare a.mrth b.mrth").shows(1, &["first at line 2, column 2", "goes on \"b\""]);
    folder.run("compare a.mrth c.mrth").shows(1, &["not every program ended well", "c.mrth:2:5"]);
    esorun("compare fizbuzz").says(2, &["did you mean `fizzbuzz`?"]);
}

#[test]
fn columns_line_up_with_wide_characters_and_stack_when_they_cannot_fit() {
    let folder = Folder::new(&[
        ("a.mrth", "[猫猫猫猫猫]%\n1"),
        ("b.mrth", "1\n2"),
        ("c.mrth", &"猫".repeat(70)),
    ]);
    let ran = folder.run("compare .");
    let gutters: Vec<_> =
        ran.out.lines().filter_map(|line| Some(line.split_once('│')?.0.width())).collect();
    assert_eq!(gutters, [14; 4]);
    assert!(ran.out.contains("\nc.mrth\n") && ran.out.lines().all(|line| line.width() <= 100));
}

#[test]
fn html_keeps_text_as_text_and_needs_no_other_file() {
    let page = Html::parse_document(&with_markup("html").out);
    let select = |selector| {
        page.select(&Selector::parse(selector).unwrap())
            .map(|node| node.text().collect())
            .collect::<Vec<String>>()
    };
    assert_eq!(page.errors, [""; 0]);
    assert_eq!(select("pre")[0], MARKUP);
    assert_eq!((select("script, link, [src], [href]").len(), select(".bar").len()), (0, 10));
}

#[test]
fn markdown_keeps_text_as_text() {
    let ran = with_markup("markdown");
    let events: Vec<_> = Parser::new_ext(&ran.out, Options::ENABLE_TABLES).collect();
    assert!(events.contains(&Event::Text(format!("{MARKUP}\n").into())));
    assert_eq!(
        events.iter().filter(|event| matches!(event, Event::Start(Tag::TableRow))).count(),
        2
    );
    let is_markup = |event: &Event<'_>| {
        matches!(
            event,
            Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Emphasis | Tag::Link { .. })
        )
    };
    assert!(!events.iter().any(is_markup));
}

#[test]
fn json_has_the_figures() {
    let report = with_markup("json").json();
    let [first, second] = [0, 1].map(|index| &report["programs"][index]);
    assert_eq!((&first["source"], &report["difference"]["offset"]), (&MARKUP.into(), &1.into()));
    assert_eq!((&second["bytes"], &second["steps"]), (&4.into(), &2.into()));
}
