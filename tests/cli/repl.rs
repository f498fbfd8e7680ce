//! `esorun repl`.

use crate::folder::{Folder, row};

/// The stacks that a piped session shows, and its output.
fn session(arguments: &str, lines: &str) -> (String, String) {
    let ran = Folder::new(&[("a.mw", ": seven 7 ; 1")]).pipe(lines, &format!("repl {arguments}"));
    let stacks: Vec<_> = ran
        .says(0, &[])
        .err
        .lines()
        .filter_map(|line| line.strip_prefix("=>"))
        .map(str::trim)
        .collect();
    (stacks.join("|"), ran.out)
}

#[test]
fn definitions_persist_and_may_span_lines() {
    assert_eq!(session("-l maentwrog", ": f\n2 * ;\n3 f dup .\n"), ("|6".into(), "6\n".into()));
    assert_eq!(session("-l mirth", "[2\n*][f]:\n3f\n").0, "|6");
    assert_eq!(
        session("-l merriment", &format!("3\n{}D\n{{number}}\nf\n", row("D", "2*"))).0,
        "3|3|6|6|720"
    );
    assert_eq!(session("-l merthese", "#create x\nq print !\n#end\n#extend x\nq\n").1, "!");
}

#[test]
fn an_error_or_a_limit_undoes_its_line() {
    let lines = "*x 1 =x 5\n2 =x : g ; 0 /\n: f f ; 9 f\n: g x ; g\n";
    assert_eq!(session("-l maentwrog --max-steps 100", lines).0, "5|5|5|5 1");
}

#[test]
fn reset_loads_the_file_again() {
    assert_eq!(session("a.mw", "seven\n#!reset\n2\n#!quit\n3\n").0, "1|1 7|1|1 2");
    assert!(session("-l mirth", "#!help\n").1.contains("#!reset"));
}

#[test]
fn a_line_that_is_not_utf_8_gets_a_warning() {
    Folder::new(&[]).pipe(b"[\xE9]\n", "repl -l mirth").says(0, &["Windows-1252", "=> [é]"]);
}

#[test]
fn a_program_reads_the_next_line() {
    assert_eq!(session("-l mirth", "^^\nab\n1\n").0, "a b|a b 1");
}

#[test]
#[cfg(unix)]
fn on_a_terminal_it_edits_completes_and_survives_ctrl_c() {
    let folder = Folder::new(&[]);
    let mut terminal = crate::terminal::Terminal::start(&folder, "-l maentwrog");
    let mut enter = |keys: &str, end: &str| {
        _ = terminal.press(keys).until(|text| text.trim_end().ends_with(end))
    };
    enter("", "maentwrog>");
    enter(": square dup\r", "...>");
    enter("* ;\r", "=>\nmaentwrog>");
    enter("3 squ\t\r", "=> 9\nmaentwrog>");
    enter("\x1B[A\x01\x04 4\r", "=> 9 16\nmaentwrog>");
    enter(": f f ; 6 7 * . f\r", "42");
    enter("\x03", "=> 9 16\nmaentwrog>");
    terminal.sees(&["interrupted"]).press("\x04").ends();
}

#[cfg(unix)]
mod on_a_terminal {
    use crate::folder::{Folder, row};
    use crate::terminal::Terminal;

    #[test]
    fn pasted_lines_do_what_they_do_on_a_pipe() {
        let codebox = format!("{}3\nF\n", row("F", "2*"));
        let pastes = [
            ("maentwrog", "1\n2\tdup\t+\n\t3 +\n", "=> 1 7"),
            ("maentwrog", "5\n0 /\n#!reset\n6\n", "=> 6"),
            ("merriment", &codebox, "=> 6"),
            ("mirth", "^^\nab\n1\n", "=> a b 1"),
        ];
        let folder = Folder::new(&[]);
        for (language, text, stack) in pastes {
            let arguments = format!("repl -l {language}");
            assert!(folder.pipe(text, &arguments).err.ends_with(&format!("{stack}\n")));
            for bracketed in [false, true] {
                let mut terminal = Terminal::start(&folder, &arguments);
                terminal.ends_with(&format!("{language}>"));
                match bracketed {
                    true => terminal.paste(text).press("\r"),
                    false => terminal.press(&text.replace('\n', "\r")),
                };
                terminal.ends_with(&format!("{stack}\n{language}>")).press("\x04").ends();
            }
        }
    }

    #[test]
    fn code_is_recalled_in_a_later_session_and_input_is_not() {
        let folder = Folder::new(&[]);
        let mut first = Terminal::start(&folder, "repl -l mirth");
        first.ends_with("mirth>").press("67*^%\r").ends_with("input>").press("secret\r");
        first.ends_with("=> 42\nmirth>").signal("TERM").dies();

        let mut second = Terminal::start(&folder, "repl -l mirth");
        second.ends_with("mirth>").press("\x1B[A").ends_with("mirth> 67*^%");
        let mut other = Terminal::start(&folder, "repl -l mw");
        other.ends_with("maentwrog>").press("\x1B[A5\r").ends_with("=> 5\nmaentwrog>");
        assert!(!folder.read(".state/esorun/mirth.history").unwrap().contains("secret"));
    }

    #[test]
    fn a_history_that_cannot_be_kept_costs_one_warning() {
        let folder = Folder::new(&[(".state", "a file is in the way")]);
        let mut terminal = Terminal::start(&folder, "repl -l mirth");
        terminal.ends_with("mirth>").press("1\r").ends_with("=> 1\nmirth>");
        terminal.press("2\r").ends_with("=> 1 2\nmirth>");
        assert_eq!(terminal.screen().contents().matches("the history is not kept").count(), 1);
    }

    #[test]
    fn a_line_is_coloured_as_earlier_entries_define_it_unless_colours_are_off() {
        let folder = Folder::new(&[]);
        let mut terminal = Terminal::start(&folder, "repl -l mirth");
        terminal.ends_with("mirth>").press("[1][q]:\r").ends_with("=>\nmirth>");
        terminal.press("7qz$").ends_with("mirth> 7qz$");
        let colours = ["7q", "qz", "z$", "$"].map(|text| terminal.colour_of(text));
        assert_eq!(colours, [6, 3, 2, 5].map(Some));

        let mut plain = Terminal::shell(&folder, "NO_COLOR=1 exec \"$ESORUN\" repl -l mirth");
        plain.ends_with("mirth>").press("7$").ends_with("mirth> 7$");
        assert_eq!(plain.colour_of("7$"), None);
    }

    #[test]
    fn a_dumb_one_gets_prompts_but_the_output_does_not() {
        let folder = Folder::new(&[]);
        let mut terminal =
            Terminal::shell(&folder, "TERM=dumb exec \"$ESORUN\" -l maentwrog > out");
        terminal.ends_with("maentwrog>").press(": f\r").ends_with("...>");
        terminal.press("\x03").ends_with("maentwrog>");
        terminal.press("7 .\r").ends_with("=>\nmaentwrog>").press("\x04").ends();
        assert_eq!(folder.read("out").unwrap(), "7\n");
    }
}
