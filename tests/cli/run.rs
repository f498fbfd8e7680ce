//! Choosing a program, and the options of a run.

use crate::folder::{Folder, esorun, row};

#[test]
fn the_extension_names_the_language_and_lang_wins() {
    let merry = format!("{{stdlib}}\n{}", row("", "7np"));
    let files = [
        ("a.merry", &*merry),
        ("a.MW", "1 ."),
        ("a.merth", "m"),
        ("a.mrth", "2."),
        ("b.mirth", "3."),
    ];
    let folder = Folder::new(&files);
    files
        .iter()
        .zip(["7", "1\n", "merth", "2", "3"])
        .for_each(|(file, output)| folder.run(file.0).writes(output));
    folder.run("run --lang MIRTH a.MW").writes("1");
    folder.run("--lang merriment a").writes("7");
}

#[test]
fn a_program_comes_from_an_argument_or_standard_input() {
    esorun("-l maentwrog -e '-5 .'").writes("-5\n");
    let folder = Folder::new(&[("text", "é")]);
    folder.pipe("^.", "-l mirth --input text").writes("233");
    folder.pipe("#!/usr/bin/env -S esorun --lang mirth\n4.", "-").writes("4");
}

#[test]
fn a_first_line_sets_the_dialect_but_no_limit_and_the_command_line_wins() {
    let folder = Folder::new(&[
        ("a.merth", "#!/usr/bin/env -S esorun --seed 0 --max-steps 1\nttt"),
        ("b.mw", "#!/usr/bin/env -S esorun --prelude\n1 not 0 /"),
    ]);
    folder.run("a.merth").writes("jjamvhbibccbkqc");
    folder.run("--seed 18446744073709551615 a.merth").writes("xxhrwmqwiybgitejb");
    folder.run("b.mw").says(1, &["b.mw:2:9"]);
}

#[test]
fn a_first_line_takes_each_form_of_an_option_and_names_the_one_at_fault() {
    let run = |line: &str| Folder::new(&[("a", &format!("#!esorun {line}\neem"))]).run("a");
    run("-l=mirth --lang 'merthese' --extend=ashbad,tev --retract merth --retract=tev").writes("2");
    run("--seed -5").says(1, &["a:1:1", "gives `-5` for --seed <N>", "invalid digit"]);
    run("--lang --strict").says(1, &["gives `` for --lang <NAME>"]);
    run("--lang=mirht").says(1, &["gives `mirht` for --lang <NAME>", "did you mean `mirth`?"]);
    run("--extend kerm,tve").says(1, &["gives `tve` for --extend <LIST>", "`tev`"]);
}

#[test]
#[cfg(feature = "jit")]
fn the_dump_is_hidden_and_also_follows_a_run_that_was_cut_off() {
    esorun("-l maentwrog --dump-jit --max-steps 2M -e ': f 1 + ; 0 9999999 $f'")
        .says(3, &["as region 0", "go to B", "side exits:"]);
    esorun("-l merthese --dump-jit -e t").says(0, &["there is no compiler"]);
    assert!(!esorun("run --help").out.contains("dump-jit"));
}

#[test]
fn stack_is_the_last_line_and_stats_name_the_seed() {
    let ran = esorun("-l mirth --stack --stats -e '1[a]'");
    assert!(ran.err.starts_with("steps: 2\n") && ran.err.ends_with("\n=> 1 [a]\n"), "{ran:?}");
    assert_eq!(esorun("-l merriment --stack -e ''").err, "=>\n");
    let ran = esorun("-l merthese --stats -e tttt");
    let seed = ran.err.lines().find_map(|line| line.strip_prefix("seed: ")).unwrap();
    esorun(&format!("-l merthese --seed {seed} -e tttt")).writes(&ran.out);
}

#[test]
fn trace_has_one_line_for_each_step_in_every_language() {
    for program in
        ["merriment -e 12%", "maentwrog -e '1 2 $dup'", "merthese -e 'm rhhe'", "mirth -e '1[2]_'"]
    {
        let ran = esorun(&format!("--trace --stats -l {program}"));
        let (trace, stats) = ran.err.split_once("steps: ").unwrap();
        assert_eq!(stats.lines().next().unwrap(), trace.lines().count().to_string(), "{program}");
        assert!(trace.starts_with("<eval>:1:1 "));
    }
}

#[test]
fn an_error_keeps_the_output_and_shows_its_line_and_calls() {
    let ran = Folder::new(&[("a.mw", "1 .\n: é 0 / ;\n2 é")]).run("a.mw");
    ran.says(
        1,
        &[
            "error: division by zero",
            "a.mw:2:7",
            "2 | : é 0 / ;\n  |       ^",
            "in `é`, called at a.mw:3:3",
        ],
    );
    assert_eq!(ran.out, "1\n");
}

#[test]
fn a_warning_is_shown_once_and_strict_makes_it_an_error() {
    let code = "-l maentwrog -e ': f x ; f f 1 .'";
    assert_eq!(esorun(code).shows(0, &["1\n"]).err.matches("warning").count(), 1);
    assert_eq!(esorun(&format!("--strict {code}")).says(1, &["error: unknown word"]).out, "");
}

#[test]
fn wrong_usage_is_status_2() {
    let folder = Folder::new(&[("a.txt", ""), ("a.mrth", "")]);
    let cases = [
        ("-l mirht -e 1", "did you mean `mirth`?"),
        ("a.txt", "cannot tell the language of a.txt"),
        ("gone.mw", "cannot read gone.mw"),
        ("--classic a.mrth", "--classic is an option of Maentwrog, not of Mirth"),
        ("-l merthese --extend kern -e m", "did you mean `kerm`?"),
        ("--max-memory lots a.mrth", "K, M, G"),
        ("--timeout=-1 a.mrth", "seconds"),
        ("--input gone a.mrth", "cannot read gone"),
    ];
    cases.iter().for_each(|(arguments, cause)| _ = folder.run(arguments).says(2, &[cause]));
}

#[test]
fn help_langs_and_completions() {
    assert!(esorun("--help").shows(0, &["Merthese:", "Examples:"]).out.lines().count() < 70);
    esorun("langs")
        .shows(0, &["Merriment", "unbounded", "Chris Pressey", "AlephSquirrel", ".mrth .mirth"]);
    let words = esorun("langs maentwrog");
    esorun_maentwrog::operators().iter().for_each(|word| _ = words.shows(0, &[word.summary]));
    esorun("completions bash").shows(0, &["--max-steps", "maentwrog"]);
}
