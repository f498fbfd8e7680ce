//! What esorun's own front ends are built from, by job. It is internal to esorun and may change in any
//! release, as may every other item that is hidden from the documentation.

/// Reading a program from bytes, and saving one with its `#!` line.
pub mod program {
    pub use esorun_common::Encoding;

    pub use crate::program::is_usage_error;
    pub use crate::program::standalone::Standalone;
    pub use crate::tree::decode;
}

/// The table of options, and the values that are given for them.
pub mod options {
    pub use crate::options::arguments::{Argument, Arguments};
    pub use crate::options::switch::{switches, switches_named};
    pub use crate::options::table::{Group, OptionRow, Site, specific_options};
}

/// Running a program while its output is shown.
pub mod run {
    pub use crate::run::clock::Stopwatch;
    pub use crate::run::driver::{Host, drive};
    pub use crate::run::live::LiveRun;
    pub use crate::run::state::State;
}

/// What to say about a diagnostic or a machine.
pub mod message {
    pub use esorun_common::engine::{Advice, Fault};

    pub use crate::message::{
        heading, hint, notes, severity, shown_warnings, stack_line, summary, warning_lines,
    };
}

/// Showing a user's text safely, and wording numbers and lists.
pub mod text {
    pub use esorun_common::engine::{is_hidden, quoted, suggest, visible};

    pub use crate::text::escape::{escaped, escaped_line};
    pub use crate::text::glyph::{Glyph, glyphs};
    pub use crate::text::{
        bytes, count, counted_steps, cut, grouped, hard_wrap, listed, name_of, percent, text_of,
        time, visible_lines,
    };
}

/// The files that a host hands in.
pub mod tree {
    pub use crate::tree::imports::Folders;
    pub use crate::tree::memory::{MemoryTree, plain};
    pub use crate::tree::{EntryKind, Identity, Tree, tidy};
}

/// Finding the programs and cases in a tree of files.
pub mod suite {
    pub use crate::built_in::BuiltIn;
    pub use crate::suite::Suite;
    pub use crate::suite::args_file::ArgsFile;
    pub use crate::suite::case::{Case, Kind};
    pub use crate::suite::findings::Findings;
    pub use crate::suite::select::{Filter, LeftOut, Selected};
    pub use crate::suite::snapshot::Snapshot;
}

/// Running a case, and judging the run.
pub mod judge {
    pub use crate::suite::expectation::{Expectation, Expected, unmarked};
    pub use crate::suite::known_failures::KnownFailures;
    pub use crate::suite::recount::Recount;
    pub use crate::suite::rule::{BrokenCase, RuleKind};
    pub use crate::suite::trial::Trial;
    pub use crate::suite::verdict::{CaseResult, Evidence, Failure, RunLength, Skip, Verdict};
}

/// The example programs.
pub mod gallery {
    pub use crate::gallery::Task;
}

/// Programs side by side, on one input.
pub mod compare {
    pub use crate::compare::comparison::{Comparison, Input, Unreadable};
    pub use crate::compare::entry::{Entry, NamedProgram};
    pub use crate::compare::grade::Tone;
    pub use crate::compare::listing::Listing;
    pub use crate::compare::measure::Measure;
    pub use crate::compare::program_set::{Member, ProgramSet, Request};
    pub use crate::compare::timing::Sampling;
    pub use crate::compare::wording::Remark;
}

/// Languages side by side, over many tasks.
pub mod task_table {
    pub use crate::compare::ranking::Ranking;
    pub use crate::compare::row::TaskRow;
    pub use crate::compare::table::{Cell, Figure, TaskTable};
    pub use crate::compare::task::SuiteTask;
}

/// How each language does the same small thing.
pub mod idioms {
    pub use crate::idioms::search::{idioms_for, meanings};
    pub use crate::idioms::{Idiom, Snippet};
}

/// Where a run has gone, and coverage.
pub mod profile {
    pub use crate::profile::coverage::{Coverage, Gap, ProfileSums};
    pub use crate::profile::functions::Function;
    pub use crate::profile::picture::picture;
    pub use crate::profile::profiler::Profiler;
    pub use crate::profile::shades::Shades;
    pub use crate::profile::table::{NUMBER_COLUMNS, call_table, callees};
    pub use crate::profile::{Line, Position, Profile};
}

/// The debugger, without a screen.
pub mod debug {
    pub use crate::debug::{Goal, Highlights, Lookahead, Session, Timeline};
}

/// The REPL, without a terminal.
pub mod repl {
    pub use crate::repl::{COMMANDS, Context, Entries, Repl, Request};
}

/// What each part of a source is, for colours and help.
pub mod description {
    pub use esorun_common::engine::{
        DefinedIn, Description, Role, SemanticToken, Symbol, SymbolKind,
    };
}

/// What an editor asks about a source, and the changes that it gets back.
pub mod editor {
    pub use esorun_common::engine::{Change, Fix};

    pub use crate::editor::assist::{complete, help_at, origin};
    pub use crate::editor::document::{Document, Finding, Occurrence, OutlineEntry};
    pub use crate::editor::format::format_file;
    pub use crate::editor::utf16::Utf16;
}

/// Editing a codebox as a grid.
pub mod grid {
    pub use esorun_merriment::editing::{Caret, Direction, Gesture};
}

/// From a text to a program that writes it.
pub mod generate {
    pub use crate::generate::{MAX_TEXT, generate, languages_with_generator};
}
