//! `esorun profile --format svg`.

use roxmltree::{Document, Node};

use crate::folder::{Folder, ROOT};

fn picture_of(name: &str, source: &str) -> String {
    Folder::new(&[(name, source)])
        .run(&format!("profile --format svg {name}"))
        .shows(0, &[])
        .out
        .clone()
}

fn example(task: &str) -> String {
    let name = format!("{task}.merry");
    picture_of(&name, &std::fs::read_to_string(format!("{ROOT}/examples/{task}/{name}")).unwrap())
}

fn elements<'a>(svg: &'a Document<'_>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    svg.descendants().filter(move |node| node.has_tag_name(name))
}

/// The lines of the arrows, without their heads: the shape and the width of each.
fn lines<'a>(svg: &'a Document<'_>) -> Vec<(&'a str, f64)> {
    let line = |path: Node<'a, 'a>| {
        Some((path.attribute("d")?, path.attribute("stroke-width")?.parse().ok()?))
    };
    elements(svg, "path").filter_map(line).collect()
}

#[test]
fn a_fork_shows_how_often_each_way_was_taken() {
    let text = example("fizzbuzz");
    let svg = Document::parse(&text).unwrap();
    let labels = elements(&svg, "text").filter(|text| text.attribute("fill") == Some("#1c5fc4"));
    let labels: Vec<_> = labels.filter_map(|label| label.text()).collect();
    assert_eq!(labels.join(" "), "100 100 100 1 33 67 20 80 53 47 1 100");

    let widths = || lines(&svg).into_iter().map(|(_, width)| width);
    assert!(widths().any(|width| width < 2.0) && widths().any(|width| width > 4.0));
}

#[test]
fn each_leap_of_the_knight_is_a_curve() {
    let text = example("knight");
    let svg = Document::parse(&text).unwrap();
    assert_eq!(lines(&svg).iter().filter(|(shape, _)| shape.contains('Q')).count(), 7);
}

#[test]
fn it_needs_no_script_and_no_rare_font() {
    let text =
        picture_of("a.mw", "rem ↊ ↋ </text><script>alert(1)</script> ; : <a>&\x7F 1 ; <a>&\x7F");
    let svg = Document::parse(&text).unwrap();
    let kinds = ["svg", "title", "rect", "path", "text"];
    assert!(
        svg.descendants().filter(Node::is_element).all(|it| kinds.contains(&it.tag_name().name()))
    );
    assert!(elements(&svg, "text").any(|it| it.text().unwrap().contains("<script>alert(1)")));
    assert!(!text.contains(['↊', '↋']) && !example("knight").contains('↊'));
}

#[test]
fn a_huge_source_is_cut_and_says_so() {
    let text = picture_of("a.mw", &"1 pop\n".repeat(1500));
    assert!(text.contains("500 more rows") && text.contains("a.mw: 3,000 steps"));
}

#[test]
fn the_manual_has_the_picture_of_today() {
    let in_manual = std::fs::read_to_string(format!("{ROOT}/docs/fizzbuzz.svg")).unwrap();
    let is_current = in_manual.replace("\r\n", "\n") == example("fizzbuzz");
    assert!(
        is_current,
        "in examples/fizzbuzz, run: esorun profile --format svg fizzbuzz.merry > ../../docs/fizzbuzz.svg"
    );
}
