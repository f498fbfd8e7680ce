//! What each library defines, for listings and hints. Stack effects are written bottom first.

use crate::{ARROWS, MAENTWROG_PRELUDE, MIRTH_PRELUDE, NUMBER, SHMOVE, STDLIB};

#[derive(Debug)]
pub struct Library {
    /// How a program gets it.
    pub name: &'static str,
    /// The name of its file, and the source in that.
    pub file: &'static str,
    pub source: &'static str,
    /// The library that comes with it.
    pub brings: Option<&'static str>,
    pub commands: &'static [Command],
}

#[derive(Debug)]
pub struct Command {
    pub name: &'static str,
    pub effect: &'static str,
    pub summary: &'static str,
}

const fn command(name: &'static str, effect: &'static str, summary: &'static str) -> Command {
    Command { name, effect, summary }
}

#[rustfmt::skip]
pub const MERRIMENT: &[Library] = &[
    Library { name: "{arrows}", file: "arrows.merry", source: ARROWS, brings: None, commands: &[
        command(">", "->", "go east"),
        command("<", "->", "go west"),
        command("v", "->", "go south"),
        command("^", "->", "go north"),
    ] },
    Library { name: "{stdlib}", file: "stdlib.merry", source: STDLIB, brings: Some("{arrows}"), commands: &[
        command("%", "b a -> r",       "the remainder of b/a, with the sign of a"),
        command("(", "b a -> flag",    "1 if b is less than a, else 0"),
        command(")", "b a -> flag",    "1 if b is greater than a, else 0"),
        command("=", "b a -> flag",    "1 if the values are equal, else 0"),
        command("_", "a ->",           "go east if a is positive, else west"),
        command("|", "a ->",           "go south if a is positive, else north"),
        command("?", "a ->",           "turn clockwise if a is positive, counter-clockwise if it is negative"),
        command("b", "a ->",           "multiply the velocity by a"),
        command("r", "a b c -> b c a", "rotate the top three values"),
        command("g", "n -> a",         "copy the value n below the top"),
        command("s", "a n ->",         "put a in place of the value n below the top"),
        command("p", "0 c … c ->",     "write characters, top first, up to a value that is not positive"),
        command("n", "a -> 0 c … c",   "the decimal digits of a, the first on top"),
    ] },
    Library { name: "{number}", file: "number.merry", source: NUMBER, brings: Some("{stdlib}"), commands: &[
        command("a", "a -> b",     "absolute value"),
        command("‰", "b a -> q r", "quotient and remainder"),
        command("√", "a -> b",     "square root, rounded down"),
        command("ⁿ", "b a -> c",   "b to the power a"),
        command("f", "n -> n!",    "factorial"),
    ] },
    Library { name: "{shmove}", file: "shmove.merry", source: SHMOVE, brings: Some("{arrows}"), commands: &[
        command("/",  "->", "reflect the velocity (vx, vy) to (-vy, -vx)"),
        command("\\", "->", "reflect it to (vy, vx)"),
        command("¯",  "->", "reflect it to (vx, -vy)"),
        command("¦",  "->", "reflect it to (-vx, vy)"),
        command("#",  "->", "turn back"),
        command("↻",  "->", "turn clockwise"),
        command("↺",  "->", "turn counter-clockwise"),
        command("→",  "->", "add 1 to vx"),
        command("←",  "->", "take 1 from vx"),
        command("↓",  "->", "add 1 to vy"),
        command("↑",  "->", "take 1 from vy"),
        command("$",  "->", "cut vx and vy to -1, 0 or 1"),
    ] },
];

#[rustfmt::skip]
pub const MAENTWROG: &[Library] = &[
    Library { name: "--prelude", file: "prelude.mw", source: MAENTWROG_PRELUDE, brings: None, commands: &[
        command("over",  "a b -> a b a",   "copy the second value to the top"),
        command("rot",   "a b c -> b c a", "rotate the top three values"),
        command("nip",   "a b -> b",       "drop the second value"),
        command("neg",   "a -> -a",        "negate"),
        command("abs",   "a -> b",         "absolute value"),
        command("min",   "a b -> c",       "the smaller value"),
        command("max",   "a b -> c",       "the larger value"),
        command("not",   "a -> flag",      "1 if the value is 0, else 0"),
        command("and",   "a b -> flag",    "1 if neither value is 0, else 0"),
        command("or",    "a b -> flag",    "0 if both values are 0, else 1"),
        command("eq",    "a b -> flag",    "1 if the values are equal, else 0"),
        command("cr",    "->",             "write a newline"),
        command("print", "n ->",           "write the number with no newline"),
        command("puts",  "0 c … c ->",     "write characters, top first, up to the 0"),
    ] },
];

#[rustfmt::skip]
pub const MIRTH: &[Library] = &[
    Library { name: "--prelude", file: "prelude.mrth", source: MIRTH_PRELUDE, brings: None, commands: &[
        command("I", "flag [then] [else] ->",      "run one of the two quotes"),
        command("W", "[test] [body] ->",           "run the body while the test leaves a true flag"),
        command("T", "n [body] ->",                "run the body n times"),
        command("M", "[list] [f] -> [list]",       "apply f to each element"),
        command("F", "[list] [test] -> [list]",    "keep the elements that pass the test"),
        command("R", "[list] start [f] -> result", "fold from the left"),
        command("L", "[list] -> n",                "length"),
        command("O", "a b -> r",                   "the remainder of a/b, with the sign of a"),
        command("N", "->",                         "write a newline"),
        command("G", "-> [line]",                  "read a line, without its newline"),
        command("U", "-> n",                       "read a number, and the character after it"),
    ] },
];

impl Library {
    /// The heading of a list of its commands.
    pub fn title(&self) -> String {
        let more = self.brings.map(|other| format!(", which brings {other}"));
        format!("With {}{}", self.name, more.unwrap_or_default())
    }

    pub fn defines(&self, character: char) -> bool {
        self.commands.iter().any(|command| command.name.chars().eq([character]))
    }
}
