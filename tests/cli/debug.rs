//! `esorun debug`, on a terminal of 80 by 24.

use crate::folder::{Folder, row};
use crate::terminal::Terminal;

const DOWN: &str = "\x1B[B";

fn debug(name: &str, text: &str) -> (Terminal, Folder) {
    let folder = Folder::new(&[(name, text)]);
    let mut terminal = Terminal::start(&folder, &format!("debug {name}"));
    terminal.sees(&["step 0", "s step", "q quit"]);
    (terminal, folder)
}

#[test]
fn it_steps_into_over_and_out_and_shows_variables_and_the_heap() {
    let (mut terminal, _folder) = debug("a.mw", "*p 2 alloc =p\n: set p 7 put ;\nset set 5 .");
    terminal.press("sssss").sees(&["at 3:1", "call the word `set`", "p = 4104", "4104[2] = 0 0"]);
    terminal.press("n").sees(&["at 3:5", "4104[2] = 7 0"]);
    terminal.press("ss").sees(&["at 2:9", "set from 3:5", "stack  4104"]);
    terminal.press("o").sees(&["at 3:9", "calls: 0"]);
    terminal.press("c").sees(&["finished", "│5 "]);
    terminal.press("r").sees(&["step 0"]).press("q").ends();
}

#[test]
fn it_runs_to_the_cursor_and_both_ways_to_a_breakpoint() {
    let (mut terminal, _folder) = debug("a.mrth", "0[\n1+$9<[f]?][f]:f\n.");
    terminal.press(DOWN).press("b").sees(&["2●"]);
    terminal.press("c").sees(&["at a breakpoint", "stack  0 "]);
    terminal.press("c").sees(&["stack  1 "]).press("c").sees(&["stack  2 "]);
    terminal.press("Z").sees(&["at a breakpoint", "stack  1 "]);
    terminal.press("b").press(DOWN).press("g").sees(&["at 3:1", "stack  9 "]).press("q").ends();
}

#[test]
fn it_steps_over_libraries_unless_asked_and_shows_the_heading_and_trail() {
    let (mut terminal, _folder) = debug("a.merry", &format!("{{stdlib}}\n{}", row("", "73%")));
    terminal.press("sss").sees(&["at 5:5", "heading →", "data      7 3"]).sees(&["q quit"]);
    let cells = [7, 8].map(|column| terminal.screen().cell(6, column).unwrap().clone());
    assert!(cells[0].underline() && cells[1].inverse(), "{cells:?}");
    terminal.press("s").sees(&["at 5:6", "data      1 "]);
    terminal.press("zls").sees(&["<stdlib.merry>", "% modulo from 5:5"]).press("q").ends();
}

#[test]
fn it_asks_for_input_and_steps_back_from_an_error() {
    let (mut terminal, _folder) = debug("a.mrth", "^$,0/");
    terminal.press("c").sees(&["waiting for input"]);
    terminal.press("q\r").sees(&["failed", "division by zero", "│q "]);
    terminal.press("z").sees(&["step 4 │ paused", "stack  q 0"]);
    terminal.press("Z").sees(&["step 0"]).press("c").sees(&["failed", "│q "]).press("q").ends();
}

#[test]
fn it_plays_pauses_resizes_and_restores_the_terminal_when_killed() {
    let (mut terminal, _folder) = debug("a.merth", &"m".repeat(100_000));
    terminal.press("+p").sees(&["playing at 16/s", "merthmerth"]).press("p").sees(&["paused"]);
    terminal
        .resize(3, 8)
        .press("s")
        .resize(40, 120)
        .until(|text| text.lines().nth(39).unwrap().contains("q quit"));
    terminal.signal("TERM").dies();
}

#[test]
fn without_a_terminal_it_points_to_trace() {
    Folder::new(&[("a.mw", "")]).run("debug a.mw").says(2, &["--trace"]);
}

#[test]
fn a_long_paste_is_all_input_with_or_without_brackets() {
    // It takes one step at a time, so nothing asks for the second line while that arrives.
    let line = "q".repeat(1500);
    for bracketed in [false, true] {
        let (mut terminal, _folder) = debug("a.mrth", "^% 0[^z=~[1+f]?][f]:f.");
        terminal.press("s").sees(&["waiting for input"]);
        let text = format!("a\n{line}\nz\n");
        match bracketed {
            true => terminal.paste(&text),
            false => terminal.press(&text.replace('\n', "\r")),
        };
        terminal.sees(&["step 1 │ paused"]).press("c").sees(&["finished", "│1502 "]);
        terminal.press("q").ends();
    }
}

#[test]
fn the_end_of_a_long_line_of_input_stays_in_view() {
    let (mut terminal, _folder) = debug("a.mrth", "^");
    terminal.press("s").sees(&["input> █"]);
    terminal.press(&("x".repeat(200) + "yz")).sees(&["input> …xx", "xyz█"]);
}

#[test]
fn whatever_is_cut_has_a_mark() {
    let names: String = ('a'..='z').map(|name| format!("*{name} ")).collect();
    let program = format!(
        "*a-longer-name *one-name-that-is-too-long-for-the-pane {names}\n\
         1234567890123456789 =a-longer-name : f . ; 1 2 3 4 5 6 6 $f{}1 0 /",
        "\n".repeat(30)
    );
    let (mut terminal, _folder) = debug("a.mw", &program);
    terminal.sees(&["*one-name-that-is-too-long-for-t…│", "… ↓ ┐┌ calls"]);
    terminal.press("c").sees(&[
        "│a-longer-name =  ",
        "│ 1234567890123456789 ",
        "│one-name-that-is-too-lo…│",
        "┌ variables ──────── … ↓ ┐",
        "… ↑ ┐┌ calls",
        "─ … ↑ ┐\n│2 ",
    ]);
    terminal.press("]").sees(&["… ↑↓ ┐"]);
}

#[test]
fn a_small_screen_keeps_the_source_the_stack_and_the_output() {
    let (mut terminal, _folder) = debug("a.mw", "*v 7 . 8 9 0 /");
    terminal.press("c").resize(12, 40).until(|text| {
        let parts = ["1▶ *v 7 . 8 9 0 /", "stack  8 9 0", "\n7\n", "division by zero", "? help"];
        parts.iter().all(|part| text.contains(part)) && !text.contains("variables")
    });
    terminal.resize(4, 20).until(|text| text.lines().nth(3) == Some("7"));
}

#[test]
fn combining_marks_are_drawn_on_their_letter() {
    let (mut terminal, _folder) = debug("a.mw", "rem e\u{301}x ;\n\u{301} \u{202E}");
    terminal.sees(&["rem e\u{301}x ;", "◌\u{301} "]);
}

#[test]
fn a_breakpoint_on_a_name_stops_on_entry_and_one_on_no_code_is_refused() {
    let right = "\x1B[C";
    let (mut terminal, _folder) = debug("a.mw", ": f 1 . ; f f");
    terminal.press(&right.repeat(2)).press("bc").sees(&["step 2 │ at a breakpoint │ at 1:5"]);
    terminal.press("c").sees(&["step 5 │ at a breakpoint │ at 1:5"]);
    terminal.press(&right.repeat(4)).press("b").sees(&["can never stop here"]);
    terminal.press("s").sees(&["next: "]);
}

#[test]
fn its_help_lists_no_option_that_does_nothing() {
    let folder = Folder::new(&[("a.mw", "")]);
    let help = folder.run("debug --help");
    assert!(
        !help.shows(0, &["--max-steps"]).out.contains("--timeout")
            && !help.out.contains("--no-jit")
    );
    folder.run("debug --timeout 1 --no-jit a.mw").says(2, &["needs a terminal"]);
}

#[test]
fn it_takes_a_program_as_an_argument() {
    let mut terminal = Terminal::start(&Folder::new(&[]), "debug -l merry -e 67*np");
    terminal.sees(&["<eval>"]).press("c").sees(&["finished", "│42"]);
    terminal.press("r").sees(&["step 0 "]).press("q").ends();
}

#[test]
fn a_restart_reads_the_files_again_and_breakpoints_follow_their_code() {
    let folder = Folder::new(&[("a.mrth", "1.\n2.^,\n3.\n"), ("a.in", "x")]);
    let mut terminal = Terminal::start(&folder, "debug a.mrth --input a.in");
    terminal.sees(&["step 0 "]).press("\x1B[Bb\x1B[Bb").sees(&["2●", "3●"]);

    folder.write("a.mrth", "[open");
    terminal.press("r").sees(&["Not restarted: a.mrth:1:1: this `[` is never closed", "2● 2.^,"]);

    folder.write("a.mrth", "7.\n1.\n9.2.^,\n");
    folder.write("a.in", "y");
    terminal.press("r").sees(&["without 1 breakpoint", "3● 9.2.^,"]);
    terminal.press("c").sees(&["at a breakpoint │ at 3:3", "│719 "]);
    terminal.press("c").sees(&["finished", "│7192y"]).press("q").ends();
}

#[test]
fn the_output_scrolls() {
    let folder = Folder::new(&[("a.mw", ": f 1 + dup . ; 1000 30 $f")]);
    let mut terminal = Terminal::start(&folder, "debug a.mw");
    terminal.sees(&["step 0 "]).press("c").sees(&["finished", "│1030"]);
    terminal.press(&"{".repeat(50)).until(|text| text.contains("│1001") && !text.contains("│1030"));
    terminal.press("}").until(|text| text.contains("│1002") && !text.contains("│1001"));
    terminal.press("z").sees(&["│1029"]).press("q").ends();
}

#[test]
fn the_source_has_the_colours_of_its_description() {
    let (mut terminal, _folder) = debug("a.mw", "1\n: f 25 dup ; rem dup ;");
    terminal.sees(&["rem dup"]);
    assert_eq!(["f 25", "25", "dup ;"].map(|text| terminal.colour_of(text)), [3, 6, 5].map(Some));
    assert_eq!(terminal.colour_of("rem"), None);
    terminal.press("q").ends();
}

#[test]
fn without_colours_the_next_step_is_still_marked() {
    let folder = Folder::new(&[("a.mrth", "1$")]);
    let mut terminal = Terminal::shell(&folder, "NO_COLOR=1 exec \"$ESORUN\" debug a.mrth");
    terminal.sees(&["q quit"]).press("s").sees(&["step 1", "duplicate the top value"]);
    assert_eq!(terminal.colour_of("1$"), None);
    let cell = terminal.screen().cell(2, 5).unwrap();
    assert_eq!((cell.contents(), cell.inverse()), ("$", true));
    terminal.press("q").ends();
}
