#![doc = include_str!("../README.md")]

// A map of the crate. From source to a finished run, in the order of reading:
//
//   language/     the table of languages
//   options/      the table of options, and their parser
//   program/      a source with its language and options, including those of its `#!` line
//   run/          running a machine within limits
//
// What the front ends' tools are built from:
//
//   compare/      programs side by side, and tables of tasks and languages
//   idioms/       how each language does the same small thing
//   tree/         the files that a host hands in, and imports among them
//   suite/        what a tree means as programs and cases, and the judge of a run
//   conformance/  the cases of the conformance suite
//   debug/        a run that can be wound back, and the debugger's commands
//   profile/      counting where a run goes, and coverage and a picture from the counts
//   repl/         gathering lines into entries, and undoing one that fails
//   editor/       findings, hover, completion, references, renaming and formatting
//   generate      the way to each language's generator
//   text/         wording and widths that all front ends share

// The hidden modules are exported through `internal` alone. Marking them as hidden keeps the
// `missing_docs` lint from asking for a comment on each of their items.
#[doc(hidden)]
mod compare;
mod conformance;
#[doc(hidden)]
mod debug;
#[doc(hidden)]
mod editor;
#[doc(hidden)]
mod generate;
#[doc(hidden)]
mod idioms;
mod language;
#[doc(hidden)]
mod options;
#[doc(hidden)]
mod profile;
mod program;
#[doc(hidden)]
mod repl;
mod run;
#[doc(hidden)]
mod suite;
#[doc(hidden)]
mod text;
#[doc(hidden)]
mod tree;

pub use language::Language;
pub use language::dialect::Dialect;
pub use program::Program;
pub use program::options::Options;
pub use run::capture::{Capture, run};
pub use run::limits::Limits;

pub use esorun_common::{
    Call, Caller, Diagnostic, Event, Io, Limit, Machine, Operation, Operator, Outcome, Place,
    Severity, Source, Sources, Span, View,
};
pub use esorun_merriment::Imports;

/// What esorun's own front ends are built from. It is internal to esorun and may change in any
/// release, as may every other item that is hidden from the documentation.
#[doc(hidden)]
pub mod internal {
    pub use esorun_common::Encoding;
    pub use esorun_common::engine::{
        Advice, Change, DefinedIn, Description, Fault, Fix, Role, SemanticToken, Symbol,
        SymbolKind, is_hidden, quoted, suggest, visible,
    };
    pub use esorun_merriment::editing::{Caret, Direction, Edit, Gesture};

    pub use crate::compare::gallery::{Example, Task};
    pub use crate::compare::listing::Listing;
    pub use crate::debug::{Goal, Highlights, Lookahead, Moment, Session, State, Timeline};
    pub use crate::editor::assist::{Completion, complete, help_at, origin};
    pub use crate::editor::document::{Document, Finding, Location, Occurrence, OutlineEntry};
    pub use crate::editor::format::format_file;
    pub use crate::editor::utf16::Utf16;
    pub use crate::generate::{MAX_TEXT, generate};
    pub use crate::language::Facts;
    pub use crate::program::standalone::Standalone;
    pub use crate::program::{decode, is_usage_error};
    pub use crate::repl::{COMMANDS, Context, Entries, Repl, Request};
    pub use crate::run::clock::{Clock, Stopwatch};
    pub use crate::run::driver::{Host, drive};
    pub use crate::run::live::LiveRun;

    pub mod compare {
        pub use crate::compare::comparison::{Comparison, Input, Unreadable};
        pub use crate::compare::entry::{Entry, NamedProgram};
        pub use crate::compare::grade::{Grade, Tone};
        pub use crate::compare::measure::Measure;
        pub use crate::compare::program_set::{Member, ProgramSet, Request};
        pub use crate::compare::ranking::Ranking;
        pub use crate::compare::row::TaskRow;
        pub use crate::compare::table::{Cell, Figure, TaskTable};
        pub use crate::compare::task::SuiteTask;
        pub use crate::compare::timing::Sampling;
        pub use crate::compare::wording::Remark;
    }

    pub mod idioms {
        pub use crate::idioms::search::{idioms_for, meanings};
        pub use crate::idioms::{Idiom, Snippet};
    }

    pub mod message {
        pub use crate::text::message::{
            heading, hint, notes, severity, shown_warnings, stack_line, summary, warning_lines,
        };
    }

    pub mod profile {
        pub use crate::profile::arrows::Arrow;
        pub use crate::profile::coverage::{Coverage, Gap, ProfileSums};
        pub use crate::profile::functions::Function;
        pub use crate::profile::picture::picture;
        pub use crate::profile::profiler::Profiler;
        pub use crate::profile::shades::Shades;
        pub use crate::profile::table::{NUMBER_COLUMNS, call_table, callees};
        pub use crate::profile::{Callee, Line, Position, Profile};
    }

    pub mod options {
        pub use crate::options::args_file::ArgsFile;
        pub use crate::options::arguments::{Argument, Arguments};
        pub use crate::options::switch::{switches, switches_named};
        pub use crate::options::table::{Group, OptionRow, Site};
    }

    pub mod suite {
        pub use crate::suite::Suite;
        pub use crate::suite::built_in::BuiltIn;
        pub use crate::suite::case::{Case, Kind};
        pub use crate::suite::expectation::{Expectation, Expected, unmarked};
        pub use crate::suite::findings::Findings;
        pub use crate::suite::known_failures::KnownFailures;
        pub use crate::suite::recount::Recount;
        pub use crate::suite::rule::{BrokenCase, RuleKind};
        pub use crate::suite::search::Found;
        pub use crate::suite::select::{Filter, LeftOut, Selected};
        pub use crate::suite::trial::Trial;
        pub use crate::suite::verdict::{CaseResult, Ending, Evidence, Failure, Skip, Verdict};
    }

    pub mod tree {
        pub use crate::tree::imports::Folders;
        pub use crate::tree::memory::{MemoryTree, plain};
        pub use crate::tree::snapshot::Snapshot;
        pub use crate::tree::{EntryKind, Identity, Tree, is_hidden, tidy};
    }

    pub mod text {
        pub use crate::text::escape::{escaped, escaped_line};
        pub use crate::text::glyph::{Glyph, glyphs};
        pub use crate::text::{
            bytes, count, counted_steps, cut, grouped, hard_wrap, listed, name_of, percent,
            text_of, time, visible_lines,
        };
    }
}
