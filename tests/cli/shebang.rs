//! Where a `#!` line would mean one thing to `esorun FILE` and another to `./FILE`.

use crate::folder::{Folder, esorun};

fn script(line: &str) -> Folder {
    Folder::new(&[("x.mw", &format!("#!/usr/bin/env -S esorun {line}\n7 ."))])
}

#[test]
fn a_misspelt_option_warns_in_a_run_too() {
    let folder = script("--prelud");
    let parts = ["x.mw:1:26", "unknown option `--prelud`", "did you mean `--prelude`?"];
    assert_eq!(folder.run("x.mw").says(0, &parts).out, "7\n");
    folder.run("check x.mw").says(1, &parts);
    folder.run("repl x.mw").says(0, &parts);
    script("-lang maentwrog").run("x.mw").says(0, &["unknown option `-lang`"]);
    Folder::new(&[("x", "#!esorun --lnag mirth\n")]).run("x").says(2, &["did you mean `--lang`?"]);
}

#[test]
fn check_alone_reports_what_only_the_system_heeds() {
    let cases = [
        ("--strict", "--strict on the #! line counts only when"),
        ("--max-steps 1 --seed 1", "--max-steps on the #! line"),
        ("--imdb", "--imdb is no option of Maentwrog"),
        ("prelude", "`prelude` on the #! line is no option"),
    ];
    for (line, finding) in cases {
        script(line).run("x.mw").writes("7\n");
        assert_eq!(
            script(line).run("check x.mw").says(1, &[finding]).err.matches("warning").count(),
            1
        );
    }
    script("run --prelude --seed=1 -l maentwrog --").run("check x.mw").writes("");
    Folder::new(&[("x.mw", "#!/usr/bin/env esorun --prelude\n")])
        .run("check x.mw")
        .says(1, &["env -S"]);
}

#[test]
fn a_language_may_be_attached_to_its_option() {
    script("-lmirth").run("x.mw").writes("7");
}

#[test]
fn no_option_of_a_run_is_taken_for_a_misspelling() {
    let help = esorun("run --help").out;
    let options =
        help.split([' ', ',', '\n']).filter(|word| word.len() > 1 && word.starts_with('-'));
    let options: Vec<_> = options.filter(|&option| option != "-h" && option != "--help").collect();
    assert!(options.len() > 20);
    for option in options {
        assert!(!script(option).run("x.mw").err.contains("unknown option"), "{option}");
    }
}
