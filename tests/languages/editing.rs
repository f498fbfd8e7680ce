//! Editing codeboxes. In a picture, `‸` stands before the cell under the cursor.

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
    let mut text = picture.replace('/', "\n").replace('‸', "");
    let mut caret = Caret { offset: picture.find('‸').unwrap(), direction: None };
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
        let at_end = |text: &str| Caret { offset: text.len(), direction: None };
        assert!(edit(&Source::new("test", &text), at_end(&text), Type(key)).is_none(), "{text}");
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
    let keys = [">", "<", "^", "v", "\"", "1", "↊", " ", "→", "↓", "|", "@", "\\"].map(Type);
    let gestures = [&keys[..], &[Erase, Clear, NewRow, Align, Look]].concat();
    let step = (proptest::sample::select(gestures), proptest::option::weighted(0.2, 0..200usize));
    for_all(500, proptest::collection::vec(step, 0..60).boxed(), |steps| {
        let mut text = String::from("note\n####\n#  #\n#v=#\n#  #\n####\n");
        let mut caret = Caret { offset: 21, direction: None };
        for (gesture, click) in steps {
            if let Some(offset) = click {
                caret = Caret { offset: text.floor_char_boundary(offset), direction: None };
            }
            apply(&mut text, &mut caret, gesture);
            assert!(text.is_char_boundary(caret.offset) && text.starts_with("note\n#"));
            assert_eq!(esorun_merriment::mend("test", &text).as_ref(), Ok(&text));
        }
    });
}
