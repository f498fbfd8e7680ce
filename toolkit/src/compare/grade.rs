//! How a program of a comparison has done, and the colour that says so.

/// How a program of a comparison has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Passed,
    /// It has no case with an expectation. It ended well, and no other program contradicts it.
    Untested,
    Failed,
}

/// The colour of a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Good,
    Doubtful,
    Bad,
}

impl Tone {
    /// Its class in a page.
    pub fn name(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Doubtful => "doubtful",
            Self::Bad => "bad",
        }
    }
}

impl Grade {
    pub fn tone(self) -> Tone {
        match self {
            Self::Passed => Tone::Good,
            Self::Untested => Tone::Doubtful,
            Self::Failed => Tone::Bad,
        }
    }

    /// Its name in a report for scripts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Untested => "untested",
            Self::Failed => "failed",
        }
    }

    /// Its name in a cell of a table.
    pub fn word(self) -> &'static str {
        match self {
            Self::Passed => "ok",
            Self::Untested => "ran",
            Self::Failed => "FAIL",
        }
    }
}
