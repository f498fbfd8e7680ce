//! The Markdown, HTML and JSON of `esorun compare`.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use scraper::{Html, Selector};

use crate::folder::{Folder, Ran, esorun, row};

fn texts(page: &Html, selector: &str) -> Vec<String> {
    page.select(&Selector::parse(selector).unwrap()).map(|node| node.text().collect()).collect()
}

/// The text of each element of a Markdown document that ends with a tag which `is_wanted`.
pub fn markdown_texts(document: &str, is_wanted: impl Fn(TagEnd) -> bool) -> Vec<String> {
    let (mut all, mut text) = (Vec::new(), String::new());
    for event in Parser::new_ext(document, Options::all() - Options::ENABLE_SMART_PUNCTUATION) {
        match event {
            Event::Start(tag) if is_wanted(tag.to_end()) => text.clear(),
            Event::End(tag) if is_wanted(tag) => all.push(text.clone()),
            Event::Text(more) | Event::Code(more) => text += &more,
            Event::InlineHtml(tag) if &*tag == "<br>" => text.push('\n'),
            _ => {}
        }
    }
    all
}

const MARKUP: &str = "[</pre><script>x</script> &amp; | *b* [l](u)\n```\n# h],";

fn with_markup(format: &str) -> Ran {
    let folder = Folder::new(&[("_a_ & b.mrth", MARKUP), ("c.mrth", "[<],")]);
    folder.run(&format!("compare . --format {format}"))
}

#[test]
fn html_keeps_text_as_text_and_needs_no_other_file() {
    let page = Html::parse_document(&with_markup("html").out);
    let select = |selector| texts(&page, selector);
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

#[test]
fn html_colours_sources_and_draws_the_two_rare_digits() {
    let page = Html::parse_document(&esorun("compare hello --format html").out);
    let first = |selector| page.select(&Selector::parse(selector).unwrap()).next().unwrap();
    assert_eq!(first("pre .text").text().collect::<String>(), "\"Hello, world!\"");
    assert!(first("pre .comment").text().collect::<String>().starts_with("Westward"));
    let ten = first("pre .number .turned");
    assert_eq!((ten.inner_html(), ten.attr("data-digit")), ("↊".into(), Some("2")));
}

#[test]
fn a_copy_of_a_source_is_the_source() {
    let source = "\n\t[a\tb], [  \n\n],\n\n";
    let folder = Folder::new(&[("a.mrth", source)]);
    for table in ["", "--by-task"] {
        let report = |format| folder.run(&format!("compare . {table} --format {format}")).out;
        let page = Html::parse_document(&report("html"));
        assert_eq!(texts(&page, "pre"), [source, "a\tb  \n\n"]);
        assert_eq!(texts(&page, "section p"), [""; 0]);
        let blocks = markdown_texts(&report("markdown"), |tag| tag == TagEnd::CodeBlock);
        assert_eq!(blocks, [source, "a\tb  \n\n"]);
    }
}

#[test]
fn a_report_says_why_a_copy_would_not_run_the_same() {
    let folder = Folder::new(&[
        ("hidden.mrth", "[\x1B],"),
        ("space.mrth", "[\u{A0}],"),
        ("option.mw", "1 neg ."),
        ("option.args", "--prelude"),
        ("line.mw", "#!esorun --prelude\n1 neg ."),
        ("main.merry", &format!("{{lib}}\n{}", row("", "L"))),
        ("lib.merry", &format!("{{arrows}}\n{}", row("L", ""))),
    ]);
    for format in ["markdown", "html"] {
        let report = |name| folder.run(&format!("compare {name} --runs 1 --format {format}"));
        report("hidden.mrth").shows(0, &["\\u{1b}", "a copy will not run the same"]);
        report("space.mrth").shows(0, &["no-break space"]);
        report("option.mw").shows(0, &["Run it with --prelude."]);
        report("main.merry").shows(0, &["It needs lib.merry"]);
        assert!(!report("line.mw").out.contains("Run it with"));
    }
}

#[test]
fn programs_are_labelled_by_language_where_that_is_enough() {
    let folder = Folder::new(&[("long/path/sum.mw", ""), ("long/path/sum.mrth", "")]);
    let page = || Html::parse_document(&folder.run("compare long/path --format html").out);
    assert_eq!(texts(&page(), "title, h1"), ["sum in Mirth and Maentwrog"; 2]);
    assert_eq!(texts(&page(), "table:first-child th"), ["Mirth", "Maentwrog"]);

    folder.write("long/path/two.mw", "");
    assert_eq!(texts(&page(), "h1"), ["sum.mrth, sum.mw and two.mw"]);
    assert_eq!(texts(&page(), "table:first-child th"), ["sum.mrth", "sum.mw", "two.mw"]);
}

#[test]
fn markdown_has_the_output_and_no_needless_backslash() {
    let folder = Folder::new(&[("x/my_a-1.mw", "7 ."), ("y/b.mw", "7 .")]);
    let ran = folder.run("compare x y --format markdown");
    ran.shows(0, &["### Output\n\n```text\n7\n```", "my_a-1.mw", "The outputs agree: 2 bytes."]);
    assert!(cfg!(windows) || !ran.out.contains('\\'), "{}", ran.out);
    esorun("compare bottles --runs 1 --format markdown").shows(0, &["more bytes\n```"]);
}

#[cfg(unix)]
#[test]
fn the_names_and_reasons_in_a_table_stay_text() {
    let names =
        ["# h", "*a* _b_ ~c~", "1. x", "- [ ] y", "<i>&amp;", "[l](u) |", "`$x$` \\", "{#id}"];
    let folder = Folder::new(&[]);
    for name in names {
        folder.write(&format!("t/{name}/{name}.mw"), "");
        folder.write(&format!("t/{name}/about.txt"), format!("{name}\nmirth: {name}"));
    }
    let mut names = names.to_vec();
    names.sort();

    let markdown = folder.run("compare t --format markdown").out;
    assert_eq!(
        markdown_texts(
            &markdown,
            |tag| matches!(tag, TagEnd::Heading(level) if level as usize == 2)
        ),
        names
    );
    let cells = markdown_texts(&markdown, |tag| tag == TagEnd::TableCell);
    let paragraphs = markdown_texts(&markdown, |tag| tag == TagEnd::Paragraph);
    for (name, row) in names.iter().zip(cells.chunks(3).skip(1)) {
        assert_eq!([&*row[0], &row[2]], [*name, &format!("({name})")]);
        assert!(paragraphs.contains(&format!("{name}. Not in Mirth: {name}.")), "{paragraphs:?}");
    }

    let page = Html::parse_document(&folder.run("compare t --format html").out);
    assert_eq!(page.errors, [""; 0]);
    assert_eq!(texts(&page, "tbody th"), names);
    assert_eq!(texts(&page, "tbody td:last-child"), names);
}

#[test]
fn each_row_of_the_page_leads_to_its_sources() {
    let page = Html::parse_document(&esorun("compare cat hello --format html").out);
    assert_eq!(texts(&page, "h1"), ["cat and hello in Merriment, Maentwrog, Merthese and Mirth"]);
    let links = Selector::parse("tbody th a").unwrap();
    let targets = page.select(&links).map(|link| link.attr("href").unwrap());
    let sources: Vec<_> =
        targets.map(|id| texts(&page, &format!("{id} h3 small")).join(" ")).collect();
    assert_eq!(sources, ["cat.merry cat.mrth", "hello.merry hello.mw hello.merth hello.mrth"]);
    assert!(texts(&page, "#task-1 h3").ends_with(&["Input".into(), "Output".into()]));
    assert_eq!(texts(&page, "tbody tr:last-child td:nth-of-type(4) b"), ["17", "3"]);
}
