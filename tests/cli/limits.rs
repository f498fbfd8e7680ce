//! Each limit, in each language.

use crate::folder::{Folder, esorun, row};

/// Programs that write and nest without end.
fn endless() -> (Folder, [&'static str; 4]) {
    let merry = format!("{{arrows}}\n{}{}", row("a", "\"x\"oa"), row("", "a"));
    let files = [
        ("a.merry", &*merry),
        ("a.mw", ": f 120 .. f 1 ; f"),
        ("a.merth", "#!esorun --imdb\n#create o\nx print x\nq run xqm\n#end\n#extend o\nq"),
        ("a.mrth", "[x,f1][f]:f"),
    ];
    (Folder::new(&files), files.map(|file| file.0))
}

#[test]
fn a_limit_keeps_the_output_and_names_the_position_and_the_option() {
    let (folder, names) = endless();
    for limit in ["--max-steps 1000", "--max-memory 64K", "--max-output 1K", "--timeout 0.05"] {
        for name in names {
            let ran = folder.run(&format!("{limit} {name}"));
            ran.says(3, &[limit.split(' ').next().unwrap(), &format!("{name}:")]);
            assert!(ran.out.bytes().all(|byte| byte == b'x') && ran.err.len() < 3000);
            assert!(!ran.out.is_empty() || limit.contains("timeout"));
        }
    }
}

#[test]
fn steps_and_output_are_cut_exactly() {
    esorun("-l mirth --max-steps 2 -e 1.").writes("1");
    esorun("-l mirth --max-steps 1 -e 1.").says(3, &["<eval>:1:2"]);
    esorun("-l merthese --max-output 5 -e m").writes("merth");
    assert_eq!(esorun("-l merthese --max-output 7 -e mm").says(3, &["<eval>:1:2"]).out, "merthme");
}

#[test]
fn a_huge_integer_is_refused_before_it_is_made() {
    esorun("-l merriment -e 99ⁿ:ⁿ").says(3, &["--max-int-bits"]);
    esorun("-l merriment --max-int-bits 100 -e 5↊*f").says(3, &["--max-int-bits"]);
}

#[test]
fn the_source_limit_counts_imports_and_standard_input() {
    let folder = Folder::new(&[
        ("a.merry", &format!("{{b}}\n{}", " ".repeat(600))),
        ("b.merry", &" ".repeat(600)),
    ]);
    folder.run("--max-source 1K a.merry").says(3, &["--max-source"]);
    folder.pipe(" ".repeat(1025), "--max-source 1K -l mirth").says(3, &["--max-source"]);
    folder.pipe(" ".repeat(1024), "--max-source 1K -l mirth").writes("");
}
