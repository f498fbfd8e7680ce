//! `esorun test`.

use crate::folder::Folder;

#[test]
fn expectations_are_shared_unless_a_program_has_its_own() {
    let folder = Folder::new(&[
        ("in/a.mrth", "^,"),
        ("in/a.mw", "120 .."),
        ("in/a.merth", "m"),
        ("in/a.in", "x"),
        ("in/a.out", "x"),
        ("in/a.merth.out", "merth"),
        ("b.mw", "1 . 1 0 /"),
        ("b.out", "\u{FEFF}1\r\n"),
        ("b.err", "\u{FEFF}by zero\r\n"),
        ("c.mw", ""),
        (".hidden/d.mw", ""),
    ]);
    let report = "ok    b.mw\nskip  c.mw: no expectation: there is no c.out or c.err\nok    in/a.merth\nok    in/a.mrth\nok    in/a.mw\n4 passed, 0 failed, 1 skipped";
    assert!(folder.run("test").shows(0, &[]).out.replace('\\', "/").starts_with(report));
    folder.run("test --lang mirth").shows(0, &["1 passed, 0 failed, 0 skipped"]);
    folder.run("test -j1 --filter a.mw").shows(0, &["1 passed, 0 failed, 0 skipped"]);
    folder.run("test c.mw").shows(1, &["no program ran"]);
    folder.run("test gone").says(2, &["gone"]);
}

#[test]
fn a_failure_says_why() {
    let cases = [
        ("[a\tb ],", "out", "a b", "-a b (no newline at the end)\n      +a\\tb·"),
        ("a,", "out", "a\n", "only the final newline differs"),
        ("10/", "out", "", "the program failed"),
        ("1", "err", "zero", "the program succeeded, but a.err expects an error"),
        ("[zero]%%", "err", "zero", "the error does not contain \"zero\""),
    ];
    for (code, kind, expected, reason) in cases {
        Folder::new(&[("a.mrth", code), (&format!("a.{kind}"), expected)])
            .run("test")
            .shows(1, &[reason]);
    }
}

#[test]
fn the_command_in_a_failure_repeats_the_run() {
    let folder = Folder::new(&[("my a.merth", "tiv"), ("my a.in", "!"), ("my a.out", "")]);
    let failure = &folder.run("test --seed 5 --extend tev --format json").json()["tests"][0];
    let again = folder.run(failure["repeat"].as_str().unwrap().strip_prefix("esorun ").unwrap());
    assert!(again.out.ends_with('!'));
    folder.write("my a.out", &again.bytes);
    folder.run("test --seed 5 --extend tev").shows(0, &["1 passed"]);
    folder.run("test --extend tev").shows(1, &["1 failed"]);
}

#[test]
fn a_program_that_hangs_floods_or_eats_memory_fails_alone() {
    let folder = Folder::new(&[
        ("a.mrth", "[f][f]:f"),
        ("b.mrth", "[a]95*[$*]T"),
        ("c.mrth", "[x]45*[$*]T[$,f][f]:f"),
        ("d.mrth", ""),
    ]);
    ["a", "b", "c", "d"].iter().for_each(|name| folder.write(&format!("{name}.out"), ""));
    folder
        .run("test --timeout 0.2 a.mrth d.mrth")
        .shows(1, &["a.mrth: the time limit", "ok    d.mrth"]);
    let parts = ["b.mrth: the memory limit", "c.mrth: the output limit", "ok    d.mrth"];
    folder.run("test --prelude --timeout 100 b.mrth c.mrth d.mrth").shows(1, &parts);
}

#[test]
fn fail_fast_stops_at_the_first_failure_in_order() {
    let folder = Folder::new(&[]);
    for n in 10..50 {
        folder.write(&format!("{n}.mw"), "");
        folder.write(&format!("{n}.out"), if n < 15 { "" } else { "x" });
    }
    folder.run("test --fail-fast -j8").shows(1, &["FAIL  15.mw", "5 passed, 1 failed, 34 skipped"]);
}

#[test]
fn a_diff_says_whether_there_is_more_and_invents_nothing() {
    let diff = |change: &dyn Fn(&mut Vec<String>)| {
        let mut lines: Vec<_> = (1..=100_000).map(|number| format!("{number}\n")).collect();
        change(&mut lines);
        let program = ": f 1 + dup . ; 0 100000 $f";
        let folder = Folder::new(&[("a.mw", program), ("a.out", &lines.concat())]);
        let details = &folder.run("test --format json").json()["tests"][0]["details"];
        let lines = details.as_str().unwrap().lines().skip(2);
        lines.filter(|line| !line.starts_with([' ', '@'])).collect::<Vec<_>>().join(" ")
    };
    let spoil = |lines: &mut Vec<String>, number: usize| lines[number - 1] = "x\n".into();
    assert_eq!(diff(&|lines| spoil(lines, 501)), "-x +501");
    assert_eq!(diff(&|lines| _ = [501, 9001].map(|n| spoil(lines, n))), "-x +501 … and more");
    assert_eq!(diff(&|lines| drop(lines.remove(500))), "+501");
    assert_eq!(diff(&|lines| _ = [9000, 500].map(|n| lines.remove(n))), "+501 … and more");
}

#[test]
fn a_long_diff_shows_lines_of_both_sides() {
    let folder = Folder::new(&[("a.mw", ": f 7 . ; 100 $f"), ("a.out", &"8\n".repeat(100))]);
    let report = folder.run("test --format json").json();
    let details = report["tests"][0]["details"].as_str().unwrap();
    let count = |line| details.lines().filter(|it| *it == line).count();
    assert_eq!(["-8", "+7", "…"].map(count), [16, 16, 2], "{details}");
}
