//! What each library defines, for listings, hints and the analyses. Stack effects are written bottom first.

use self::QuoteUse::*;
use self::Steering::*;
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
    pub steering: Steering,
    pub quotes: QuoteUse,
}

/// What a command of Merriment does with its caller's velocity. `check` and coverage follow that.
#[derive(Clone, Copy, Debug)]
pub enum Steering {
    /// It keeps the velocity.
    Keeps,
    /// It keeps the velocity, and turns two values into a flag, which may well decide the next turn.
    Compares,
    /// The same, with a remainder in place of the flag.
    TakesRemainder,
    /// From `vx` and `vy`, each velocity that it may leave. If there are several, it pops a value to choose.
    Turns(fn(i64, i64) -> Vec<[i64; 2]>),
    /// It may leave any velocity.
    TurnsAnyWay,
}

/// What an operator of Mirth's prelude does with quotes. The analysis tells code from data by that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuoteUse {
    /// It neither takes a quote nor makes one.
    Ignores,
    /// It takes the quote on top as a list.
    Reads,
    /// It makes a quote of new values.
    Builds,
    /// It runs the quote on top.
    Runs,
    RunsAndBuilds,
    /// It runs the top two quotes, or one of them.
    RunsTwo,
}

type Text = &'static str;

const fn maentwrog(name: Text, effect: Text, summary: Text) -> Command {
    Command { name, effect, summary, steering: Keeps, quotes: Ignores }
}

const fn merriment(name: Text, effect: Text, steering: Steering, summary: Text) -> Command {
    Command { name, effect, summary, steering, quotes: Ignores }
}

const fn mirth(name: Text, effect: Text, quotes: QuoteUse, summary: Text) -> Command {
    Command { name, effect, summary, steering: Keeps, quotes }
}

#[rustfmt::skip]
pub const MERRIMENT: &[Library] = &[
    Library { name: "{arrows}", file: "arrows.merry", source: ARROWS, brings: None, commands: &[
        merriment(">", "->", Turns(|_, _| vec![[1, 0]]),  "go east"),
        merriment("<", "->", Turns(|_, _| vec![[-1, 0]]), "go west"),
        merriment("v", "->", Turns(|_, _| vec![[0, 1]]),  "go south"),
        merriment("^", "->", Turns(|_, _| vec![[0, -1]]), "go north"),
    ] },
    Library { name: "{stdlib}", file: "stdlib.merry", source: STDLIB, brings: Some("{arrows}"), commands: &[
        merriment("%", "b a -> r",       TakesRemainder,                               "the remainder of b/a, with the sign of a"),
        merriment("(", "b a -> flag",    Compares,                                     "1 if b is less than a, else 0"),
        merriment(")", "b a -> flag",    Compares,                                     "1 if b is greater than a, else 0"),
        merriment("=", "b a -> flag",    Compares,                                     "1 if the values are equal, else 0"),
        merriment("_", "a ->",           Turns(|_, _| vec![[1, 0], [-1, 0]]),          "go east if a is positive, else west"),
        merriment("|", "a ->",           Turns(|_, _| vec![[0, 1], [0, -1]]),          "go south if a is positive, else north"),
        merriment("?", "a ->",           Turns(|x, y| vec![[-y, x], [x, y], [y, -x]]), "turn clockwise if a is positive, counter-clockwise if it is negative"),
        merriment("b", "a ->",           TurnsAnyWay,                                  "multiply the velocity by a"),
        merriment("r", "a b c -> b c a", Keeps,                                        "rotate the top three values"),
        merriment("g", "n -> a",         Keeps,                                        "copy the value n below the top"),
        merriment("s", "a n ->",         Keeps,                                        "put a in place of the value n below the top"),
        merriment("p", "0 c … c ->",     Keeps,                                        "write characters, top first, up to a value that is not positive"),
        merriment("n", "a -> 0 c … c",   Keeps,                                        "the decimal digits of a, the first on top"),
    ] },
    Library { name: "{number}", file: "number.merry", source: NUMBER, brings: Some("{stdlib}"), commands: &[
        merriment("a", "a -> b",     Keeps, "absolute value"),
        merriment("‰", "b a -> q r", Keeps, "quotient and remainder"),
        merriment("√", "a -> b",     Keeps, "square root, rounded down"),
        merriment("ⁿ", "b a -> c",   Keeps, "b to the power a"),
        merriment("f", "n -> n!",    Keeps, "factorial"),
    ] },
    Library { name: "{shmove}", file: "shmove.merry", source: SHMOVE, brings: Some("{arrows}"), commands: &[
        merriment("/",  "->", Turns(|x, y| vec![[-y, -x]]),                 "reflect the velocity (vx, vy) to (-vy, -vx)"),
        merriment("\\", "->", Turns(|x, y| vec![[y, x]]),                   "reflect it to (vy, vx)"),
        merriment("¯",  "->", Turns(|x, y| vec![[x, -y]]),                  "reflect it to (vx, -vy)"),
        merriment("¦",  "->", Turns(|x, y| vec![[-x, y]]),                  "reflect it to (-vx, vy)"),
        merriment("#",  "->", Turns(|x, y| vec![[-x, -y]]),                 "turn back"),
        merriment("↻",  "->", Turns(|x, y| vec![[-y, x]]),                  "turn clockwise"),
        merriment("↺",  "->", Turns(|x, y| vec![[y, -x]]),                  "turn counter-clockwise"),
        merriment("→",  "->", Turns(|x, y| vec![[x + 1, y]]),               "add 1 to vx"),
        merriment("←",  "->", Turns(|x, y| vec![[x - 1, y]]),               "take 1 from vx"),
        merriment("↓",  "->", Turns(|x, y| vec![[x, y + 1]]),               "add 1 to vy"),
        merriment("↑",  "->", Turns(|x, y| vec![[x, y - 1]]),               "take 1 from vy"),
        merriment("$",  "->", Turns(|x, y| vec![[x.signum(), y.signum()]]), "cut vx and vy to -1, 0 or 1"),
    ] },
];

#[rustfmt::skip]
pub const MAENTWROG: &[Library] = &[
    Library { name: "--prelude", file: "prelude.mw", source: MAENTWROG_PRELUDE, brings: None, commands: &[
        maentwrog("over",  "a b -> a b a",   "copy the second value to the top"),
        maentwrog("rot",   "a b c -> b c a", "rotate the top three values"),
        maentwrog("nip",   "a b -> b",       "drop the second value"),
        maentwrog("neg",   "a -> -a",        "negate"),
        maentwrog("abs",   "a -> b",         "absolute value"),
        maentwrog("min",   "a b -> c",       "the smaller value"),
        maentwrog("max",   "a b -> c",       "the larger value"),
        maentwrog("not",   "a -> flag",      "1 if the value is 0, else 0"),
        maentwrog("and",   "a b -> flag",    "1 if neither value is 0, else 0"),
        maentwrog("or",    "a b -> flag",    "0 if both values are 0, else 1"),
        maentwrog("eq",    "a b -> flag",    "1 if the values are equal, else 0"),
        maentwrog("cr",    "->",             "write a newline"),
        maentwrog("print", "n ->",           "write the number with no newline"),
        maentwrog("puts",  "0 c … c ->",     "write characters, top first, up to the 0"),
    ] },
];

#[rustfmt::skip]
pub const MIRTH: &[Library] = &[
    Library { name: "--prelude", file: "prelude.mrth", source: MIRTH_PRELUDE, brings: None, commands: &[
        mirth("I", "flag [then] [else] ->",      RunsTwo,       "run one of the two quotes"),
        mirth("W", "[test] [body] ->",           RunsTwo,       "run the body while the test leaves a true flag"),
        mirth("T", "n [body] ->",                Runs,          "run the body n times"),
        mirth("M", "[list] [f] -> [list]",       RunsAndBuilds, "apply f to each element"),
        mirth("F", "[list] [test] -> [list]",    Runs,          "keep the elements that pass the test"),
        mirth("R", "[list] start [f] -> result", Runs,          "fold from the left"),
        mirth("L", "[list] -> n",                Reads,         "length"),
        mirth("O", "a b -> r",                   Ignores,       "the remainder of a/b, with the sign of a"),
        mirth("N", "->",                         Ignores,       "write a newline"),
        mirth("G", "-> [line]",                  Builds,        "read a line, without its newline"),
        mirth("U", "-> n",                       Ignores,       "read a number, and the character after it"),
    ] },
];

impl Library {
    /// The heading of a list of its commands.
    pub fn title(&self) -> String {
        let more = self.brings.map(|other| format!(", which brings {other}"));
        format!("With {}{}", self.name, more.unwrap_or_default())
    }

    pub fn defines(&self, character: char) -> bool {
        find(std::slice::from_ref(self), character).is_some()
    }
}

/// The command that one of `libraries` defines for `character`.
pub fn find(libraries: &[Library], character: char) -> Option<&'static Command> {
    let mut bytes = [0; 4];
    let name = &*character.encode_utf8(&mut bytes);
    libraries.iter().flat_map(|library| library.commands).find(|command| command.name == name)
}

impl Steering {
    pub fn keeps_velocity(self) -> bool {
        match self {
            Keeps | Compares | TakesRemainder => true,
            Turns(_) | TurnsAnyWay => false,
        }
    }

    /// Each velocity that the command may leave. It is empty if they cannot be known.
    pub fn velocities_after(self, vx: i64, vy: i64) -> Vec<[i64; 2]> {
        match self {
            Keeps | Compares | TakesRemainder => vec![[vx, vy]],
            Turns(velocities) => velocities(vx, vy),
            TurnsAnyWay => Vec::new(),
        }
    }
}

impl QuoteUse {
    /// Whether the operator needs a quote on top of the stack.
    pub fn takes_quote(self) -> bool {
        match self {
            Reads | Runs | RunsAndBuilds | RunsTwo => true,
            Ignores | Builds => false,
        }
    }

    /// How many of the quotes on top the operator may run.
    pub fn quotes_run(self) -> usize {
        match self {
            Ignores | Reads | Builds => 0,
            Runs | RunsAndBuilds => 1,
            RunsTwo => 2,
        }
    }

    pub fn builds_quote(self) -> bool {
        match self {
            Builds | RunsAndBuilds => true,
            Ignores | Reads | Runs | RunsTwo => false,
        }
    }
}
