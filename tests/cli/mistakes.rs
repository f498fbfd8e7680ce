//! A likely mistake gets its cause.

use crate::folder::{Folder, esorun, row};

#[test]
fn help_is_a_word_too_unless_a_file_has_that_name() {
    esorun("help").writes(&esorun("--help").out);
    esorun("help test").writes(&esorun("test --help").out);
    esorun("help mirth").writes(&esorun("langs mirth").out);
    let script = "#!esorun -l mirth\n7.";
    let folder = Folder::new(&[("help", script), ("tset", script), ("repl.mrth", "8.")]);
    folder.run("help").writes("7");
    folder.run("tset").writes("7");
    folder.run("-l mirth repl").writes("8");
}

#[test]
fn options_may_come_before_the_subcommand() {
    let folder = Folder::new(&[("a.mw", "3 8 max ."), ("a.out", "8\n")]);
    folder.pipe("12+\n", "-l mirth repl").says(0, &["=> 3"]);
    folder.run("--prelude --format tap test a.mw").shows(0, &["ok 1 - a.mw"]);
}

#[test]
fn a_misplaced_or_misspelt_word_is_named() {
    let folder = Folder::new(&[("p.mrth", "")]);
    let cases = [
        ("tset", "did you mean `test`?"),
        ("tset --bless x", "did you mean `test`?"),
        ("help chekc", "did you mean `check`?"),
        ("p.mrth foo", "programs take no arguments, so `foo`"),
        ("run --seed 1 p.mrth foo", "programs take no arguments"),
        ("-l mirth p foo", "programs take no arguments"),
        ("p.mrth check", "esorun check p.mrth"),
        ("mirth p.mrth", "--lang mirth"),
        ("gone.mw foo", "cannot read gone.mw"),
        ("-- test", "cannot read test"),
        ("nothing", "cannot read nothing"),
    ];
    cases.iter().for_each(|(arguments, cause)| _ = folder.run(arguments).says(2, &[cause]));
}

#[test]
fn no_repeated_option_is_dropped_in_silence() {
    esorun("-l maentwrog -e '1 .' -e '2 .'").writes("1\n2\n");
    esorun("-l merriment -e 12 -e +np").writes("3");
    let folder = Folder::new(&[("a.mw", ""), ("b.mw", ""), ("c.mw", ""), ("x", "x"), ("y", "y")]);
    folder.run("test --bless --filter a --filter c").shows(0, &["ok    a.mw\nok    c.mw\n"]);
    folder.run("-l mirth -e ^, --input x --input y").says(0, &["x is not read"]).shows(0, &["y"]);
}

#[test]
fn a_codebox_that_takes_a_librarys_command_is_named() {
    let source = format!("{{stdlib}}\n{}{}", row("plus", "+"), row("", "1np"));
    let folder = Folder::new(&[("a.merry", &source), ("b.merry", &source.replace("np@", "p @"))]);
    let cause = "the codebox `plus` in a.merry replaces the command `p`, which was `print` in <stdlib.merry>";
    folder.run("check a.merry").says(1, &[cause, "a.merry:3:2"]);
    folder.run("b.merry").says(1, &["replaces the command `p`"]);
    folder
        .pipe(format!("{}p\n", row("plus", "+")), "repl -l merriment")
        .says(0, &["replaces the command `p`"]);
    folder.write("v.merry", format!("{{stdlib}}\n{}{}", row("value", ""), row("", "7np")));
    folder
        .run("v.merry")
        .says(1, &["help: note that the codebox `value` in v.merry replaces the command `v`"]);
    folder.write("c.merry", source.replace(">+@", ">p@"));
    folder
        .run("--max-memory 1M c.merry")
        .says(3, &["--max-memory sets this limit; note that the codebox"]);
}

#[test]
fn a_run_gives_the_hints_that_check_does() {
    esorun("-l maentwrog -e '1 1 = .'").says(0, &["a bare `=`", "the prelude has `eq`"]);
    for code in ["over", "cr", "1 @cr"] {
        esorun(&format!("-l maentwrog -e '{code}'")).says(0, &["help: --prelude defines it"]);
    }
}

#[test]
fn check_knows_the_dialect() {
    let folder = Folder::new(&[
        ("a.mrth", "[abc][1+]M, [1][R]: []R"),
        ("b.mrth", "[x]F: [ello]T\\+,"),
        ("a.merth", "#extnd kerm\n  #exit\n#extend tev\n# a note\n"),
    ]);
    let findings = |arguments: &str| {
        let findings = folder.run(&format!("check --format json {arguments}")).json();
        let brief = |finding: &serde_json::Value| {
            format!(
                "{}:{} {}",
                finding["line"],
                finding["column"],
                finding["hint"].as_str().unwrap()
            )
        };
        findings.as_array().unwrap().iter().map(brief).collect::<Vec<_>>()
    };
    assert_eq!(findings("a.mrth"), ["1:10 --prelude defines it"]);
    folder.run("check --prelude a.mrth").writes("");
    folder.run("check b.mrth").writes("");
    let expected = ["1:1 did you mean `#extend`?", "2:3 a directive starts in the first column"];
    assert_eq!(findings("--imdb a.merth"), expected);
}

#[test]
fn string_mode_pushes_only_what_was_written() {
    for jit in ["", "--no-jit"] {
        let ran = esorun(&format!("-l merriment {jit} --stack -e '\"a@b'"));
        assert!(ran.says(1, &["string mode is still on"]).err.ends_with("\n=> 97 64 98\n"));
    }
}
