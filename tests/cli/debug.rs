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
    terminal.terminate().ends();
}

#[test]
fn without_a_terminal_it_points_to_trace() {
    Folder::new(&[("a.mw", "")]).run("debug a.mw").says(2, &["--trace"]);
}
