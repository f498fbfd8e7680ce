//! `esorun profile`: its counts, as text, JSON and folded stacks.

use std::collections::BTreeMap;

use crate::folder::{Folder, ROOT, Ran, esorun, row};

type Counts = BTreeMap<String, u64>;

fn counts(profile: &Ran) -> Counts {
    let positions = profile.json()["positions"].as_array().unwrap().clone();
    let count = |it: serde_json::Value| {
        let place = format!("{}:{}:{}", it["file"].as_str().unwrap(), it["line"], it["column"]);
        (place, it["count"].as_u64().unwrap())
    };
    positions.into_iter().map(count).collect()
}

/// The name, calls, own steps and total steps of everything that was called.
fn calls(folder: &Folder, arguments: &str) -> Vec<String> {
    let profile = folder.run(&format!("profile --format json {arguments}")).json();
    let row = |it: &serde_json::Value| {
        let name = it["name"].as_str().unwrap();
        format!("{name} {} {} {}", it["calls"], it["own_steps"], it["total_steps"])
    };
    profile["calls"].as_array().unwrap().iter().map(row).collect()
}

#[test]
fn the_counts_are_those_of_the_trace_and_add_up_to_the_steps() {
    let names = "hanoi.merry knight.merry rot13.merry hanoi.mw pointers.mw hanoi.merth modules.merth hanoi.mrth rot13.mrth combinators.mrth";
    for name in names.split(' ') {
        let task = name.split('.').next().unwrap();
        let source = std::fs::read_to_string(format!("{ROOT}/examples/{task}/{name}")).unwrap();
        let folder = Folder::new(&[(name, &source)]);
        let run = |command: &str| folder.pipe("Hi\n", &format!("{command} --seed 1 {name}"));
        let mut traced = Counts::new();
        for line in run("run --trace").err.lines().filter(|line| line.contains(" | ")) {
            *traced.entry(line.split(' ').next().unwrap().into()).or_default() += 1;
        }
        assert_eq!(counts(&run("profile --format json --libraries")), traced, "{name}");

        let profile = run("profile --format json");
        let steps: u64 = counts(&profile).values().sum();
        assert!(counts(&profile).keys().all(|place| place.starts_with(name)), "{name}");
        assert!(steps > 20 && profile.json()["steps"] == steps, "{name}");
        run("run --stats").says(0, &[&format!("steps: {steps}\n")]);
    }
}

#[test]
fn the_steps_of_a_library_count_for_the_place_that_called_it() {
    // The inner `T` must not take the steps that the outer one needs to go on.
    let profile = esorun("profile --format json -l mirth --prelude -e '3[0[]T]T'");
    let once =
        counts(&esorun("profile --format json -l mirth --prelude -e '0[]T%' --max-steps 999"));
    assert_eq!(counts(&profile)["<eval>:1:6"], 3 * once["<eval>:1:4"]);

    let folder = Folder::new(&[("a.mw", ": f 1 2 max ; f")]);
    assert!(calls(&folder, "--prelude a.mw").iter().all(|row| !row.starts_with("max")));
    assert!(
        calls(&folder, "--prelude --libraries a.mw").iter().any(|row| row.starts_with("max 1"))
    );
}

#[test]
fn each_language_has_its_calls_with_own_and_total_steps() {
    let merry = format!("{{arrows}}\n{}{}{}", row("Inner", "1."), row("Outer", "II"), row("", "O"));
    let merth = "#create m\na print x\nb run aa\n#end\n#extend m\nbb";
    let folder = Folder::new(&[
        ("a.merry", &merry),
        ("a.mw", ": nop ; : inner 1 pop ; : outer nop inner inner ; outer"),
        ("a.merth", merth),
        ("a.mrth", "[1%][i]:[1][%]*[j]:[iij][o]:o"),
    ]);
    // An arrow takes nine steps besides its call.
    assert_eq!(calls(&folder, "a.merry"), ["(main) 1 12 51", "Outer 1 13 39", "Inner 2 26 26"]);
    // The second `inner` is a tail call, and still part of `outer`.
    assert_eq!(
        calls(&folder, "a.mw"),
        ["(main) 1 4 11", "outer 1 3 7", "inner 2 4 4", "nop 1 0 0"]
    );
    assert_eq!(calls(&folder, "--imdb a.merth"), ["(main) 1 4 8", "b 2 4 4", "a 4 0 0"]);
    assert_eq!(calls(&folder, "a.mrth"), ["(main) 1 12 21", "o 1 3 9", "i 2 4 4", "j 1 2 2"]);
}

#[test]
fn a_module_has_a_profile_of_its_own() {
    let main = format!("{{twice}}\n{}", row("", "2T."));
    let module = format!("{{arrows}}\n{}", row("Twice", "2*"));
    let folder = Folder::new(&[("a.merry", &main), ("twice.merry", &module)]);
    folder
        .run("profile a.merry")
        .shows(0, &["a.merry: 14 steps", "twice.merry: 13 steps", "twice.merry:3"]);
}

#[test]
fn recursion_is_folded_and_counted_right_at_a_depth_of_a_million() {
    let source =
        ": even 1 - dup @odd 0 + ; : odd 1 - dup @even 0 + 0 + ; : top even 0 + ; 1000000 top";
    let folder = Folder::new(&[("a.mw", source)]);
    let stacks = "(main) 5\n(main);top 3\n(main);top;even 3000000\n(main);top;even;odd 4000000\n";
    folder.run("profile --format folded a.mw").writes(stacks);
    assert_eq!(
        calls(&folder, "a.mw")[2..],
        ["even 500000 3000000 7000000", "odd 500000 4000000 6999994"]
    );
}

#[test]
fn deep_recursion_through_a_library_is_counted_as_shallow_recursion_is() {
    let own_steps = |depth: &str| -> Vec<u64> {
        let source = format!("[1-$[1[o]T]?0+][e]: [1-$[1[e]T]?0+0+][o]: {depth}e");
        let profile =
            esorun(&format!("profile --format json -l mirth --prelude -e '{source}'")).json();
        profile["calls"].as_array().unwrap()[1..]
            .iter()
            .map(|it| it["own_steps"].as_u64().unwrap())
            .collect()
    };
    let [two, four, deep] = ["2", "4", "dd*4*"].map(own_steps);
    let expected = [0, 1].map(|callee| two[callee] + (four[callee] - two[callee]) * 19_999);
    assert_eq!(deep, expected);
}

#[test]
fn very_deep_stacks_are_cut_without_losing_a_step() {
    let words: String = (0..1000).map(|n| format!(": w{n} w{} 0 + ;\n", n + 1)).collect();
    let folder = Folder::new(&[("a.mw", &format!("{words}: w1000 0 ; w0"))]);
    let out = folder.run("profile --format folded a.mw").out;
    assert!(out.lines().all(|line| line.matches(';').count() < 128) && out.contains("(main);…;"));
    let steps = out.lines().map(|line| line.split(' ').nth(1).unwrap().parse::<u64>().unwrap());
    assert_eq!(steps.sum::<u64>(), 1002 + 3001);
}

#[test]
fn a_run_that_fails_or_reaches_a_limit_has_its_profile_and_its_status() {
    let profile = |arguments| esorun(&format!("profile --format json -l mirth {arguments}"));
    assert_eq!(profile("-e '[out],10/'").says(1, &["division by zero"]).json()["steps"], 4);
    assert_eq!(
        profile("--max-steps 50 -e '[f][f]:f'").says(3, &["step limit"]).json()["steps"],
        50
    );
    assert_eq!(profile("--max-output 2 -e '[out],'").says(3, &["output limit"]).json()["steps"], 1);
    profile("--timeout 0.2 -e '[f][f]:f'").says(3, &["time limit"]).shows(3, &["positions"]);
    assert_eq!(profile("-e '['").says(1, &["never closed"]).out, "");
}

#[test]
fn it_takes_the_options_of_run_and_leaves_the_output_out() {
    let folder = Folder::new(&[("in", "a")]);
    let ran =
        folder.run("profile -l mirth -e '^$,' --input in --stack --stats --trace --format folded");
    assert_eq!(ran.says(0, &["<eval>:1:2", "steps: 3", "=> a"]).out, "(main) 3\n");
}

#[test]
fn the_text_has_colours_and_needs_none() {
    let folder = Folder::new(&[("a.mw", ": f 1 pop ; : g 2 ; 9 $f")]);
    let plain = folder.run("profile a.mw");
    plain
        .shows(0, &["│ : f 1 pop ; : g 2 ; 9 $f\n", "│ ▁   █ ███   ▁   ×   ▁ ██\n", "× never ran"]);
    let mut command = std::process::Command::new(crate::folder::ESORUN);
    command.args(["profile", "a.mw"]).current_dir(folder.path()).env("CLICOLOR_FORCE", "1");
    let coloured = Ran::from(command.env_remove("NO_COLOR").output().unwrap()).out;
    assert!(coloured.contains("\x1B[48;5;203mp"), "{coloured:?}");
}

#[test]
fn program_text_stays_text() {
    let name = "\x1B[2J;<b>&\"\u{202E}";
    let folder = Folder::new(&[("a.mw", &format!(": {name} 1 ; {name}"))]);
    for format in ["text", "svg", "json", "folded"] {
        let ran = folder.run(&format!("profile --format {format} a.mw"));
        assert!(ran.status == 0 && !ran.out.contains(['\x1B', '\u{202E}']), "{ran:?}");
    }
    assert_eq!(calls(&folder, "a.mw")[1], format!("{name} 1 1 1"));
    let folded = folder.run("profile --format folded a.mw").out;
    assert_eq!(folded, "(main) 2\n(main);\\u{1b}[2J\\u{3b}<b>&\"\\u{202e} 1\n");
}

#[test]
fn a_program_called_profile_still_runs() {
    let folder =
        Folder::new(&[("profile", "#!/usr/bin/env -S esorun -l mirth\n7."), ("a.mw", "1")]);
    folder.run("profile").writes("7");
    folder.run("profile --seed 1").writes("7");
    folder.run("profile a.mw").shows(0, &["a.mw: 1 step"]);
    folder.run("profile -l mirth -e 1").shows(0, &["<eval>: 1 step"]);
    folder.run("profile a.mw b").says(2, &["`b` is one too many"]);
}

#[cfg(unix)]
mod while_it_runs {
    use std::io::Read;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Child, Command, Stdio};

    use crate::folder::{ESORUN, Folder};
    use crate::terminal::Terminal;

    /// Starts a program whose input stays open, and waits until its first step has warned.
    fn started(arguments: &[&str]) -> Child {
        let mut command = Command::new(ESORUN);
        command.args(["profile", "--format", "folded"]).args(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stderr.as_mut().unwrap().read_exact(&mut [0; 5]).unwrap();
        child
    }

    fn send(signal: i32, child: &Child) {
        let twice = format!("kill -{signal} {0} {0}", child.id());
        Command::new("sh").args(["-c", &twice]).status().unwrap();
    }

    #[test]
    fn a_signal_gives_the_profile_and_then_takes_effect() {
        let looping = ["-l", "maentwrog", "-e", "pop : f f ; f"];
        let waiting = ["-l", "mirth", "--trace", "-e", "1^"];
        for (arguments, signal) in [(&looping[..], 2), (&waiting, 2), (&looping, 15), (&waiting, 1)]
        {
            let mut child = started(arguments);
            let _open = child.stdin.take();
            send(signal, &child);
            let ended = child.wait_with_output().unwrap();
            assert!(
                ended.status.signal() == Some(signal) && ended.stdout.starts_with(b"(main) "),
                "{ended:?}"
            );
        }
    }

    #[test]
    fn a_signal_and_the_timeout_end_it_while_its_output_is_blocked() {
        let folder = Folder::new(&[("a.mw", &"1 pop\n".repeat(10_000))]);
        let blocked = |options: &[&str]| {
            let mut command = Command::new(ESORUN);
            command.args(["profile", "a.mw"]).args(options).current_dir(folder.path());
            command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
        };
        let mut child = blocked(&[]);
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 5]).unwrap();
        send(2, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(2));
        assert_eq!(blocked(&["--timeout", "1"]).wait().unwrap().code(), Some(3));
    }

    #[test]
    fn a_wait_for_input_is_explained_and_a_terminal_gets_the_question() {
        let folder = Folder::new(&[("a.mrth", "[Name\x1B2J? ],^%^%[More? ],^")]);
        let mut terminal = Terminal::start(&folder, "profile a.mrth");
        terminal.sees(&["waiting for input; type it", r"Name\u{1b}2J?"]).press("x\r");
        terminal.sees(&["More?"]).press("\x04").sees(&["a.mrth: 9 steps"]).ends();

        let mut child = started(&["-l", "mirth", "-e", "^"]);
        drop(child.stdin.take());
        let ended = child.wait_with_output().unwrap();
        assert!(String::from_utf8(ended.stderr).unwrap().contains("is waiting for input"));
        assert_eq!(folder.pipe("x\n", "profile a.mrth").shows(0, &["9 steps"]).err, "");
    }

    #[test]
    fn the_timeout_gives_the_profile_during_a_wait_for_input() {
        let mut child = started(&["-l", "mirth", "--trace", "--timeout", "1", "-e", "1^"]);
        let _open = child.stdin.take();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &ended.stdout[..]), (Some(3), &b"(main) 1\n"[..]));
    }
}
