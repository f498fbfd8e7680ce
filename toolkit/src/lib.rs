#![doc = include_str!("../README.md")]

// A map of the crate. Each module uses only those above it. From source to a finished run:
//
//   text/         wording and widths that all front ends share
//   tree/         the files that a host hands in, and imports among them
//   language/     the table of languages
//   limits        what a run may use up
//   options/      the table of options, and their parser
//   message       what every front end says about a diagnostic
//   program/      a source with its language and options, including those of its `#!` line
//   profile/      counting where a run goes, and coverage and a picture from the counts
//   run/          running a machine within limits
//
// What the front ends' tools are built from:
//
//   debug/        a run that can be wound back, and the debugger's commands
//   repl/         gathering lines into entries, and undoing one that fails
//   editor/       findings, hover, completion, references, renaming and formatting
//   generate      the way to each language's generator
//   idioms/       how each language does the same small thing
//   suite/        what a tree means as programs and cases, and the judge of a run
//   gallery       the example programs
//   conformance/  the cases of the conformance suite
//   built_in      the gallery and the conformance cases as suites
//   compare/      programs side by side, and tables of tasks and languages

// The hidden modules are exported through `internal` alone. Marking them as hidden keeps the
// `missing_docs` lint from asking for a comment on each of their items.
#[doc(hidden)]
mod built_in;
#[doc(hidden)]
mod compare;
mod conformance;
#[doc(hidden)]
mod debug;
#[doc(hidden)]
mod editor;
#[doc(hidden)]
mod gallery;
#[doc(hidden)]
mod generate;
#[doc(hidden)]
mod idioms;
mod language;
mod limits;
#[doc(hidden)]
mod message;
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

#[doc(hidden)]
pub mod internal;

pub use language::Language;
pub use language::dialect::Dialect;
pub use limits::Limits;
pub use options::Options;
pub use program::Program;
pub use run::capture::{Capture, run};

pub use esorun_common::{
    Call, Caller, Diagnostic, Event, Io, Limit, Machine, Operation, Operator, Outcome, Place,
    Severity, Source, Sources, Span, View,
};
pub use esorun_merriment::Imports;
