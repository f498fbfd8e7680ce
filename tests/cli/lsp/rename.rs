//! Renaming, and refusing to.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::folder::row;

const PRELUDE: &str = "#!/usr/bin/env -S esorun --prelude\n";
const IMDB: &str = "#!esorun --imdb\n";

fn rename(editor: &mut Editor, new_name: &str) -> Result<(), String> {
    editor.ask("rename", json!({ "newName": new_name })).map(|edit| editor.apply(&edit))
}

/// A program of the box `name`, with the cursor on that name, and a main box.
fn boxes(name: &str, body: &str, main: &str) -> String {
    let named = row(name, body).replacen(&format!("#{name}"), &format!("#‸{name}"), 1);
    format!("{{stdlib}}\n{named}{}", row("", main))
}

fn module(lines: &str, code: &str) -> String {
    format!("{IMDB}#create own\n{lines}\n#end\n#extend own\n{code}")
}

#[test]
fn a_renamed_program_does_the_same() {
    let cases: &[(&str, &str, &str, &str)] = &[
        (
            "a.mw",
            "rem 🙂 f ; : ‸f 7 . ;\nf 1 @f 2 $f",
            "é🙂",
            "rem 🙂 f ; : é🙂 7 . ;\né🙂 1 @é🙂 2 $é🙂",
        ),
        ("a.mw", "*v 3 =‸v v .", "count", "*count 3 =count count ."),
        (
            "a.mrth",
            "[c]%[1-$[c]?][b]: [$.b][‸c]:\n3c [c],",
            "k",
            "[c]%[1-$[k]?][b]: [$.b][k]:\n3k [c],",
        ),
        (
            "a.mrth",
            &format!("{PRELUDE}[7.][f]: 1[‸f][f]I 2[f]T"),
            "g",
            &format!("{PRELUDE}[7.][g]: 1[g][g]I 2[g]T"),
        ),
        (
            "a.merth",
            &module("x print x\nz run xx", "‸xz"),
            "🙂",
            &module("🙂 print x\nz run 🙂🙂", "🙂z"),
        ),
        (
            "a.merth",
            &module("x print own", "x\n#retract ‸own"),
            "b",
            &format!("{IMDB}#create b\nx print own\n#end\n#extend b\nx\n#retract b"),
        ),
        (
            "a.merry",
            &boxes("Twice", "2*", "3Tnp\"T\"o@T"),
            "Doubl",
            &boxes("Doubl", "2*", "3Dnp\"T\"o@T"),
        ),
        (
            "a.merry",
            &boxes("Twice", "\"!\"", "Tnp"),
            "Two times",
            &boxes("Two times", "\"!\"", "Tnp"),
        ),
        (
            "a.merry",
            &boxes("Again", ":.", "1Anp").replace(">:.@", ">:@A"),
            "🙂",
            &boxes("🙂    ", ":.", "1🙂np").replace(">:.@", ">:@A"),
        ),
    ];
    for &(name, text, new_name, expected) in cases {
        for line_end in ["\n", "\r\n"] {
            let mut editor = Editor::on(name, &text.replace('\n', line_end));
            let run = |editor: &Editor| {
                editor.folder.write(name, editor.text_of(name));
                let ran = editor.folder.run(&format!("--seed 1 {name}"));
                assert!(ran.status == 0 && !ran.out.is_empty(), "{ran:?}");
                ran.out
            };
            let before = run(&editor);
            assert_eq!(rename(&mut editor, new_name), Ok(()), "{text}");
            assert_eq!(editor.text_of(name), expected.replace('‸', "").replace('\n', line_end));
            assert_eq!(run(&editor), before);
        }
    }
}

#[test]
fn the_editor_is_told_the_whole_name_or_that_there_is_none_to_change() {
    let text = boxes("Twice", "2*", "T").replace('‸', "").replace(">T", ">‸T");
    let mut editor = Editor::on("a.merry", &text);
    let prepared = editor.ask("prepareRename", Value::Null).unwrap();
    assert_eq!(prepared["placeholder"], "Twice");
    assert_eq!(editor.marked(&editor.uri("a.merry"), &prepared["range"]), "#>«T»@#");

    let cases: &[(&str, &str, &str)] = &[
        ("a.mw", "‸dup", "`dup` belongs to the language"),
        ("a.mw", "‸nothing", "nothing here is a name with a definition"),
        ("a.mrth", &format!("{PRELUDE}‸N"), "`N` belongs to a bundled library"),
        ("a.merth", "‸m", "`m` belongs to the language"),
        ("a.merry", "{‸mine}", "`{mine}` is a file"),
    ];
    for &(name, text, reason) in cases {
        let mut editor = Editor::new(&[("mine.merry", "")]);
        editor.open(name, text);
        assert!(editor.ask("prepareRename", Value::Null).unwrap_err().contains(reason), "{text}");
        assert!(rename(&mut editor, "x").unwrap_err().contains(reason), "{text}");
    }
}

#[test]
fn what_could_change_the_program_is_refused_with_the_reason() {
    let twice = |main| boxes("Twice", "2*", main);
    let east = "######\n#East#\n#v===#\n#H   #\n#@   #\n######\n";
    let turned_by_a_helper = boxes("Say", "\"k\"o", "").replace(&row("", ""), "")
        + &row("Helper", "{{{{..i}0}}}")
        + east
        + "#####\n#   #\n#v==#\n#ES@#\n#####\n";
    let crossing = "#######\n#Cross#\n#v====#\n#>\"T\"v#\n#  ^ <#\n#######\n";
    let cases: &[(&str, &str, &str, &str)] = &[
        ("a.mw", ": ‸f ;", "", "the new name is empty"),
        ("a.mw", ": ‸f ;", "a b", "cannot hold white space"),
        ("a.mw", ": ‸f ;", "2x", "would be read as a number"),
        ("a.mw", "*‸v", "é", "starts with an ASCII letter"),
        ("a.mw", ": ‸f ;", ";", "`;` is predefined"),
        ("a.mw", &format!("{PRELUDE}: ‸f ;"), "prelude.top", "`prelude.top` is predefined"),
        ("a.mw", ": ‸f ;\n*g", "g", "cannot rename: a.mw:2:2: `g` is in use already"),
        ("a.mw", ": ‸f ; g", "g", "`g` is in use already"),
        ("a.mw", "*f f : ‸f ;", "g", "`f` is a word and a variable"),
        ("a.mw", ": ‸f ; words", "g", "`words` writes out names"),
        ("a.mw", "*‸v 1 @vars", "g", "`vars` writes out names"),
        ("a.mw", ": ‸f ; 0 @rem", "g", "`rem` reads the source while it runs"),
        ("a.mw", ": ‸f ; rem f", "g", "first mend this: this comment reaches the end"),
        ("a.mrth", "[][‸f]:", "go", "one ASCII letter"),
        ("a.mrth", "[][‸f]: g,", "g", "a.mrth:1:8: `g` is in use already"),
        ("a.mrth", "[][‸f]: [fun]|,", "g", "a.mrth:1:9: this `f` may be text"),
        ("a.mrth", "[][‸f]: [[f]!]|,", "g", "this `f` may be text"),
        ("a.mrth", "[][‸f]: 2[f]T", "g", "this `f` may be text"),
        ("a.mrth", "f, [][‸f]:", "g", "a.mrth:1:1: this `f` may run before it is defined"),
        ("a.mrth", "[f][b]: [b][a]: a [][‸f]:", "g", "a.mrth:1:2: this `f` may run before"),
        ("a.mrth", "^[[][‸f]:]? f", "g", "may run before it is defined"),
        ("a.mrth", "[7.][‸f]: [[f]%]-%!", "g", "a.mrth:1:12: this `f` may be text"),
        (
            "a.mrth",
            "[7.][‸f]: e1+[]+!",
            "g",
            "a.mrth:1:16: this may take a letter that the program",
        ),
        ("a.mrth", "[7.][‸f]: [1.]^[]+: f", "g", "a letter that the program computes or reads"),
        ("a.mw", "#!esorun --classic\nf : ‸f ;", "g", "--classic then writes its name"),
        ("a.merth", &module("‸z print a", "#ezit"), "x", "could come to spell a directive"),
        ("a.mrth", &format!("{PRELUDE}[][‸I]:"), "g", "the prelude defines `I`"),
        ("a.mrth", "[][‸f]: [", "g", "first mend this"),
        ("a.merth", &module("‸x print a", ""), "go", "one character"),
        ("a.merth", &module("‸x print a", ""), "k", "a standard module has the operator `k`"),
        ("a.merth", &module("‸m print a", ""), "z", "a standard module has the operator `m`"),
        ("a.merth", &module("‸x print a\nz print b", ""), "z", "this `z` is in use already"),
        (
            "a.merth",
            &module("‸x print a", "lazy"),
            "z",
            "a.merth:6:3: this `z` would become an operator",
        ),
        ("a.merth", &module("‸x print a\nz run nx", ""), "q", "this `x` may be read as a number"),
        ("a.merth", &module("‸x print a", "#nikky"), "q", "picks operators by their names"),
        ("a.merth", &module("", "#extend ‸own"), "tev", "there is already a module `tev`"),
        ("a.merth", &module("", "#extend ‸own"), "a,b", "cannot hold white space or a comma"),
        ("a.merth", &module("", "#extend ‸own\n#end"), "b", "first mend this"),
        ("a.merry", &twice("T"), " ", "only the main codebox has a blank name"),
        ("a.merry", &twice("T"), "own", "`o` is a base command"),
        ("a.merry", &twice("TD"), "Double", "this `D` would become a call"),
        ("a.merry", &twice("T"), "#1", "could be taken for a border"),
        ("a.merry", &twice("T"), "value", "another codebox is called by `v`"),
        ("a.merry", &boxes("v mine", "", ""), "Down", "another codebox is called by `v`"),
        ("a.merry", &boxes("Twice", "!", "T"), "Two", "may write out the name"),
        ("a.merry", &twice("ib@ T"), "Double", "this `T` may be a comment"),
        ("a.merry", &twice("Tib\"\""), "Double", "this `T` may be part of a string"),
        ("a.merry", &(twice("T") + crossing), "Double", "is part of a string too"),
        ("a.merry", &turned_by_a_helper, "Tell", "this `S` may be a comment"),
        (
            "a.merry",
            &(twice("T") + "###\n#X#\n#v#\n#T #\n###"),
            "Double",
            "first mend this: this row",
        ),
        (
            "a.merry",
            &(twice("T") + "###\n#X#\n#v#\n#T#"),
            "Double",
            "first mend this: this codebox is never",
        ),
    ];
    let mut editor = Editor::new(&[]);
    for &(name, text, new_name, reason) in cases {
        editor.open(name, text);
        let refusal = rename(&mut editor, new_name).expect_err(text);
        assert!(refusal.contains(reason), "{text}\n{refusal}");
    }
}

#[test]
fn a_codebox_is_renamed_in_every_program_that_has_it_and_in_no_other() {
    let program = |imports: &str, code: &str| format!("{{stdlib}}\n{imports}{}", row("", code));
    let unrelated = program(&row("Triple", "3*"), "1Tnp");
    let files = [
        ("lib/twice.merry", &*row("Twice", "2*")),
        ("lib/four.merry", &row("Four", "TT")),
        ("b/b.merry", &program("{../lib/twice}\n{../lib/four}\n", "1Fnp")),
        ("unrelated.merry", &unrelated),
    ];
    let mut editor = Editor::new(&files);
    editor.open("a.merry", &program("{lib/twice}\n", "1Tnp").replace("1T", "1‸T"));
    assert_eq!(rename(&mut editor, "Double"), Ok(()));
    assert_eq!(editor.text_of("a.merry"), program("{lib/twice}\n", "1Dnp"));
    let expected = [&*row("Double", "2*"), &row("Four", "DD"), files[2].1, &unrelated];
    assert_eq!(files.map(|(name, _)| editor.text_of(name)), expected);
    editor.folder.run("'my café #1/b/b.merry'").writes("4");

    // This one gives the module its own `D`, and would lose the calls to it.
    editor.save("c.merry", program(&format!("{{lib/four}}\n{}", row("Dec", "1-")), "5Fnp"));
    let refusal = rename(&mut editor, "Twice").unwrap_err();
    assert!(refusal.contains("c.merry shares a file that would change"), "{refusal}");
    assert_eq!(rename(&mut editor, "Doubled"), Ok(()));
}
