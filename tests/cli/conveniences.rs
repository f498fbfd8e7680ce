//! Listings, traces and short ways to say things.

use std::collections::BTreeSet;

use esorun_toolkit::{Language, Limits, Options, Program, Source};

use crate::folder::{Folder, esorun};

#[test]
fn langs_and_the_repl_list_the_libraries() {
    let listings = [
        ("merriment", ["With {arrows}:\n>  ->  go east", "the decimal digits"]),
        ("maentwrog", ["With --prelude:\nover", "\nputs "]),
        ("mirth", ["With --prelude:\nI ", "fold from the left"]),
    ];
    for (language, parts) in listings {
        esorun(&format!("langs {language}")).shows(0, &parts);
        Folder::new(&[]).pipe("#!help", &format!("repl -l {language}")).shows(0, &parts);
    }
}

#[test]
fn the_listing_has_exactly_what_the_libraries_define() {
    for language in Language::all() {
        let vocabulary = |code: &str, has_libraries: bool| -> BTreeSet<String> {
            let mut options = Options::default();
            options.language = Some(language);
            options.dialect.prelude = has_libraries;
            options.dialect.snippet = has_libraries;
            let program = Program::new(Source::new("empty", code), &options).unwrap();
            program.load(&Limits::default()).unwrap().vocabulary().into_iter().collect()
        };
        let empty = if language.has_imports() { "###\n# #\n#v#\n#@#\n###" } else { "" };
        let mut added = &vocabulary("", true) - &vocabulary(empty, false);
        // Maentwrog's prelude keeps its helpers apart with a dot.
        added.retain(|word| !word.contains('.'));
        let commands = language.libraries().iter().flat_map(|library| library.commands);
        assert_eq!(
            commands.map(|command| command.name.into()).collect::<BTreeSet<String>>(),
            added
        );
    }
}

#[test]
fn a_trace_can_leave_out_the_libraries() {
    for (arguments, own) in [("-l merriment -e 7np", 4), ("-l mw --prelude -e '1 2 max print'", 4)]
    {
        let all = esorun(&format!("--trace {arguments}"));
        let few = esorun(&format!("--trace-own {arguments}"));
        let expected: Vec<_> = all.err.lines().filter(|line| line.starts_with("<eval>")).collect();
        assert_eq!(few.err.lines().collect::<Vec<_>>(), expected);
        assert!(expected.len() == own && all.err.lines().count() > 3 * own && few.out == all.out);
    }
}

#[cfg(unix)]
#[test]
fn output_does_not_run_into_a_trace() {
    let folder = Folder::new(&[]);
    let mut joined = std::process::Command::new("sh");
    joined.args(["-c", "exec \"$0\" \"$@\" 2>&1", crate::folder::ESORUN]);
    let ran = folder.launch(joined, "", "-l mirth --trace -e a,b,");
    let starts: Vec<_> = ran.out.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(starts, ["<eval>:1:1", "<eval>:1:2", "a", "<eval>:1:3", "<eval>:1:4", "b"]);

    let apart = folder.run("-l mirth --trace -e a,b,");
    assert_eq!((&*apart.out, apart.err.lines().count()), ("ab", 4));
    let mut terminal = crate::terminal::Terminal::start(&folder, "-l mirth --trace -e a,b,");
    terminal.sees(&["\na\n<eval>:1:3"]);
}

#[test]
fn an_extension_names_a_language() {
    for name in ["mw", "MW", ".mw"] {
        esorun(&format!("-l {name} -e '7 .'")).writes("7\n");
    }
    Folder::new(&[("s", "#!/usr/bin/env -S esorun -l mrth\n7.")]).run("s").writes("7");
    esorun("langs merry").shows(0, &["return from the codebox"]);
    esorun("-l m -e 1").says(2, &["the languages are"]);
}

#[test]
fn steps_count_in_thousands() {
    for (given, steps) in [("2k", 2000), ("1M", 1_000_000), ("7", 7)] {
        let arguments = format!("-l mirth --stats --max-steps {given} -e [f][f]:f");
        esorun(&arguments).says(3, &[&format!("steps: {steps}\n")]);
    }
    for wrong in ["1.5M", "M", "99999999999G"] {
        esorun(&format!("-l mirth --max-steps {wrong} -e 1")).says(2, &["--max-steps"]);
    }
}

#[test]
fn check_takes_a_program_as_an_argument() {
    esorun("check -l mw -e '1 dup' -e dupe").says(1, &["<eval>:2:1", "did you mean `dup`?"]);
    esorun("check -l mirth -e '1.'").writes("");
    esorun("check -l merry -e 5fnp").writes("");
    esorun("check -l merry -e 5Xnp").says(1, &["<eval>:1:2", "no codebox defines the command `X`"]);
    esorun("check -e 1").says(2, &["--lang"]);
    esorun("check -l mw -e 1 a.mw").says(2, &["cannot be used with"]);
    esorun("check").says(2, &["FILE"]);
}

#[test]
fn the_man_page_covers_every_subcommand_and_gives_way_to_a_program() {
    let parts = [".TH esorun 1", ".SH \"ESORUN TEST\"", r"\-\-command", r"\-\-runs", "Exit status"];
    esorun("man").shows(0, &parts);
    Folder::new(&[("man/a.mw", "")]).run("man").shows(0, &parts);

    let folder = Folder::new(&[("man", "#!/usr/bin/env -S esorun -l mirth\n7.")]);
    folder.run("man").writes("7");
    folder.run("man --max-steps 1").says(3, &["step limit"]);
    Folder::new(&[("man.mrth", "8.")]).run("man -l mirth").writes("8");
}
