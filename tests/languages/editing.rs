//! Editing codeboxes. In a picture, `‸` stands before the cell under the cursor, and `‹` at the
//! start of a selection.

use esorun_common::Source;
use esorun_common::engine::Change;
use esorun_merriment::editing::{Caret, Gesture, Gesture::*, edit};
use proptest::prelude::*;

use crate::properties::for_all;

/// Where the editor would edit in the plain way, nothing happens.
fn apply(text: &mut String, caret: &mut Caret, gesture: Gesture<'_>) {
    if let Some(edit) = edit(&Source::new("test", text.as_str()), *caret, gesture) {
        Change::apply_all(&edit.changes, text);
        *caret = edit.caret;
    }
}

/// Pictures have `/` for a line end.
fn after(picture: &str, gestures: &[Gesture<'_>]) -> String {
    let mut text = picture.replace('/', "\n").replace(['‹', '‸'], "");
    let offset = picture.replace('‹', "").find('‸').unwrap();
    let mut caret = Caret { anchor: picture.find('‹').unwrap_or(offset), ..Caret::at(offset) };
    gestures.iter().for_each(|&gesture| apply(&mut text, &mut caret, gesture));
    text.insert(caret.offset, '‸');
    text.replace('\n', "/")
}

const SMALL: &str = "####/#  #/#v=#/#‸  #/####";

#[test]
fn typing_follows_the_arrows_and_grows_the_box_on_every_side() {
    let cases = [
        (">↊", "####/#  #/#v=#/#>↊‸#/####"),
        (">12", "#####/#   #/#v==#/#>12‸#/#####"),
        ("1>@", "####/#  #/#v=#/#1 #/#>@‸#/####"),
        ("<1", "#####/#   #/#=v=#/‸#1< #/#####"),
        (">^1", "####/#  #/#v‸=#/# 1#/#>^#/####"),
        (">\"v\"v", "#######/#     #/#v====#/#>\"v\"v#/#####‸##"),
        (">|1", "####/#  #/#v=#/#>|#/# 1#/##‸##"),
    ];
    for (typed, expected) in cases {
        assert_eq!(after(SMALL, &[Type(typed)]), expected, "{typed}");
    }
}

#[test]
fn a_cursor_that_is_put_on_a_path_takes_its_direction() {
    let west = "#####/#   #/#==v#/# ‸ <#/#   #/#####";
    assert_eq!(after(west, &[Type("1")]), "#####/#   #/#==v#/#‸ 1<#/#   #/#####");
    let off_the_path = "#####/#   #/#==v#/#  <#/#‸   #/#####";
    assert_eq!(after(off_the_path, &[Type("1")]), "#####/#   #/#==v#/#  <#/#1‸  #/#####");
}

#[test]
fn a_westward_string_is_edited_as_it_is_read_once_it_is_closed() {
    let row_after = |row: &str, gestures: &[Gesture<'_>]| {
        let picture = after(&format!("#########/#       #/#======v#/#{row}#/#########"), gestures);
        picture.split('/').nth(3).unwrap().to_owned()
    };
    assert_eq!(row_after(r#"@"‸abc"<"#, &[Type("xy")]), r#"#@"xy‸c"<#"#);
    assert_eq!(row_after(r#"@"‹abc‸"<"#, &[Type("xyz")]), r#"#@"xyz‸"<#"#);
    assert_eq!(row_after(r#"@"ab‸c"<"#, &[Erase, Type("v")]), r#"#@"av‸c"<#"#);
    assert_eq!(row_after(r#"   ‸ c"<"#, &[Type("ba")]), r#"# ‸ abc"<#"#);
}

#[test]
fn erasing_retraces_the_path() {
    let typed = Type(">\"v\"v1");
    let blank = "#######/#     #/#v====#/#‸     #/#     #/#######";
    assert_eq!(after(SMALL, &[typed, Erase, Erase, Erase, Erase, Erase, Erase]), blank);
    assert_eq!(after(SMALL, &[Type(">@"), NewRow, Erase]), "####/#  #/#v=#/#‸>@#/####");
    assert_eq!(after(SMALL, &[Type(">v"), Erase, Type("1")]), "####/#  #/#v=#/#>1‸#/####");
    assert_eq!(after("####/#  #/#v=#/#‸12#/####", &[Clear]), "####/#  #/#v=#/#‸ 2#/####");
}

#[test]
fn the_name_takes_any_letter_and_the_entry_only_moves() {
    let named = after("####/#‸  #/#v=#/#  #/####", &[Type("ave"), NewRow]);
    assert_eq!(named, "#####/#ave#/#v==#/#‸   #/#####");
    let moved = after("####/#  #/#‸v=#/#  #/####", &[Clear, Type("xv1")]);
    assert_eq!(moved, "####/#  #/#=v#/# 1#/##‸##");
}

#[test]
fn a_selection_is_a_rectangle_that_is_blanked_and_never_closed_up() {
    let cases = [
        ("#####/#   #/#v==#/#‹ab‸c#/#####", Erase, "#####/#   #/#v==#/#‸  c#/#####"),
        ("#####/#   #/#v==#/#‹ab‸c#/#####", Type("1"), "#####/#   #/#v==#/#1 c#/#‸####"),
        ("####/#  #/#v=#/#a‹b#/#cd‸#/####", Clear, "####/#  #/#v=#/#a‸ #/#c #/####"),
        ("####/#  #/#v=#/#‹ab#/#‸cd#/####", Clear, "####/#  #/#v=#/#‸ b#/# d#/####"),
        ("####/#  #/#v=#/‹#ab#/‸#cd#/####", Clear, "####/#  #/#v=#/#‸  #/#cd#/####"),
        ("#‹###/#ab#/#v=#/#cd#/##‸##", Clear, "####/#‸ b#/#v=#/# d#/####"),
    ];
    for (before, gesture, expected) in cases {
        assert_eq!(after(before, &[gesture]), expected, "{before}");
    }
}

#[test]
fn pasting_lays_a_rectangle_over_the_cells_and_ignores_arrows() {
    let cases = [
        (SMALL, "v1", "####/#  #/#v=#/#v1‸#/####"),
        (SMALL, "abc\n\né\n", "#####/#   #/#v==#/#abc‸#/#   #/#é  #/#####"),
        (SMALL, "##x", "#####/#   #/#v==#/###x‸#/#####"),
        ("####/#‸  #/#v=#/#  #/####", "ab\n=v\ncd", "####/#ab‸#/#=v#/#cd#/####"),
        ("####/#‸  #/#v=#/#  #/####", "ab\ncd", "####/#ab‸#/#v=#/#cd#/####"),
        (SMALL, "###\n#a#\n#v#\n###\n", "####/#  #/#v=#/#  #/####//###/#a#/#v#/###‸"),
    ];
    for (before, pasted, expected) in cases {
        assert_eq!(after(before, &[Paste(pasted)]), expected, "{pasted}");
    }
    let huge = format!("{}{}", "x".repeat(1000), "\nx".repeat(1000));
    assert_eq!(after(SMALL, &[Paste(&huge)]), SMALL);
}

#[test]
fn a_row_never_becomes_a_border() {
    assert_eq!(after("####/#  #/#v=#/##‸ #/####", &[Paste("#")]), "#####/#   #/#v==#/###‸ #/#####");
}

#[test]
fn the_cursor_stays_within_the_borders() {
    let beyond = "####/#  #/#v=#/#> #‸/####";
    assert_eq!(after(beyond, &[Look]), "####/#  #/#v=#/#> ‸#/####");
    assert_eq!(after(beyond, &[Type("1")]), "#####/#   #/#v==#/#> 1‸#/#####");
    assert_eq!(after(beyond, &[End]), "####/#  #/#v=#/#>‸ #/####");
    assert_eq!(after(beyond, &[Home]), "####/#  #/#v=#/#‸> #/####");
}

#[test]
fn text_around_a_box_leaves_each_border_its_line() {
    let cases = [
        ("‸###/#a#/#v#/###", "x", "x‸/###/#a#/#v#/###"),
        ("‸/###/#a#/#v#/###", "###\n#b#\n", "‸/###/#a#/#v#/###"),
        ("###/#a#/#v#/###‸", "x", "###/#a#/#v#/###/x‸"),
        ("x‹/‸###/#a#/#v#/###", "", "x‸/###/#a#/#v#/###"),
        ("x/‹/‸###/#a#/#v#/###", "", "x/‸###/#a#/#v#/###"),
        ("###/#a#/#v#/###‹/‸x", "", "###/#a#/#v#/###‸/x"),
        ("#‸##/#a#/#v#/###", "x", "#‸##/#a#/#v#/###"),
        ("###/#a#/#v#/##‹#‸", "", "###/#a#/#v#/##‸#"),
        ("x‹y/####/#a‸b#/#v=#/####", "", "x‸/####/# b#/#v=#/####"),
        ("###/#a#/#v#/#‹1#/###/x/###/#b‸#/#v#/###", "", "###/#a#/#v#/#‸ #/###/###/# #/#v#/###"),
    ];
    for (before, text, expected) in cases {
        assert_eq!(after(before, &[Replace(text)]), expected, "{before}");
    }
}

#[test]
fn borders_follow_a_change_from_elsewhere() {
    let cases = [
        ("####/#  #/#v=#/#>1‸ #/####", "####/#  #/#v=#/#>1‸#/####"),
        ("####/#  #/#v=#/#>12‸#/####", "#####/#   #/#v==#/#>12‸#/#####"),
        ("####/#  #/#v=#/#‸1#/####", "####/#  #/#v=#/#‸1 #/####"),
        ("###‸/#  #/#v=#/#1 #/####", "###‸/# #/#v#/#1#/###"),
        ("####/#  #/#v=#/#1 ‸/####", "####/#  #/#v=#/#1 ‸/####"),
    ];
    for (before, expected) in cases {
        assert_eq!(after(before, &[Align]), expected);
    }
}

#[test]
fn a_box_that_is_typed_by_hand_is_left_alone() {
    let mut text = String::new();
    for key in "####\n#  #\n#v=#\n#1 #\n#@ #\n####\n".split_inclusive(|_| true) {
        let at_end = |text: &str| Caret::at(text.len());
        assert!(edit(&Source::new("test", &text), at_end(&text), Type(key)).is_none(), "{text}");
        let replaced = edit(&Source::new("test", &text), at_end(&text), Replace(key));
        assert!(replaced.is_none_or(|edit| edit.changes[0].text == key), "{text}");
        text += key;
        let aligned = edit(&Source::new("test", &text), at_end(&text), Align);
        assert!(aligned.is_none_or(|edit| edit.changes.is_empty()), "{text}");
    }
}

#[test]
fn new_boxes_make_a_program_that_runs() {
    let gestures = [NewBox, Type(">3Dnp@"), NewBox, Type("Double"), NewRow, Type(">2*@")];
    let code = after("‸", &gestures).replace('/', "\n").replace('‸', "");
    let capture = esorun_toolkit::run("merriment", &code, b"", &Default::default());
    assert_eq!((capture.output, capture.error), (b"6".into(), None), "{code}");
}

#[test]
fn no_gesture_spoils_a_box() {
    let keys = [">", "<", "^", "v", "\"", "1", "↊", " ", "→", "↓", "|", "@", "\\", "#"].map(Type);
    let pastes = ["v1", "é#\n\n#x", "=v\n1"].map(Paste);
    let gestures = [&keys[..], &pastes, &[Erase, Clear, NewRow, Align, Look, Home, End]].concat();
    let clicks = proptest::option::weighted(0.3, (0..200usize, prop_oneof![Just(0), 0..30usize]));
    let step = (proptest::sample::select(gestures), clicks);
    for_all(500, proptest::collection::vec(step, 0..60).boxed(), |steps| {
        let mut text = String::from("note\n####\n#  #\n#v=#\n#  #\n####\n");
        let mut caret = Caret::at(21);
        for (gesture, click) in steps {
            if let Some((start, length)) = click {
                let [anchor, offset] =
                    [start, start + length].map(|offset| text.floor_char_boundary(offset));
                caret = Caret { anchor, ..Caret::at(offset) };
            }
            apply(&mut text, &mut caret, gesture);
            assert!(text.is_char_boundary(caret.offset) && text.starts_with("note\n#"));
            assert_eq!(esorun_merriment::mend("test", &text).as_ref(), Ok(&text));
        }
    });
}
