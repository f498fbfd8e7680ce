//! Hints whose words depend on the front end.

/// A hint about something outside the source, such as an option or a tool.
///
/// A diagnostic carries it beside the command line's words for it. A front end that has no command
/// line finds words of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    /// The prelude defines the name that is unknown.
    LoadPrelude,
    /// The line would be a directive if directives were on.
    TurnOnDirectives,
    /// The formatter can mend the codebox.
    Format,
    /// Where imports are sought.
    PlacesOfModules,
}

impl Advice {
    pub(crate) fn for_command_line(self) -> &'static str {
        match self {
            Self::LoadPrelude => "--prelude defines it",
            Self::TurnOnDirectives => {
                "pass --imdb, or start the file with `#!/usr/bin/env -S esorun --imdb`"
            }
            Self::Format => "`esorun fmt` pads the rows and redraws the borders",
            Self::PlacesOfModules => {
                "modules are sought beside the importing file, in each -I folder, \
                 in the current folder, then among arrows, stdlib, number and shmove"
            }
        }
    }
}
