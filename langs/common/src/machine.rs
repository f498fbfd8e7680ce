//! The one interface through which every tool drives every language.

use crate::engine::{Core, Random, Trace};
use crate::{Diagnostic, Io, Source, Sources, Span};

/// A loaded program that runs for a budget of steps and can then be inspected, copied and resumed.
///
/// Only esorun's language crates implement this trait; it may gain methods.
pub trait Machine {
    /// Takes at most `budget` steps. How a run is cut into budgets never changes its result.
    fn run(&mut self, io: &mut Io, budget: u64) -> Outcome;

    /// The same without native code. It replaces the contents of `trace` with the steps and calls.
    #[doc(hidden)]
    fn run_traced(&mut self, io: &mut Io, budget: u64, trace: &mut Trace) -> Outcome;

    /// The name that a number in a trace stands for. By default, that is a character's code.
    #[doc(hidden)]
    fn callee_name(&self, number: u32) -> String {
        char::from_u32(number).into_iter().collect()
    }

    /// Loads more source, to run next with the present stacks and definitions.
    ///
    /// After an error the machine is in no useful state; go on from a [`fork`](Self::fork).
    fn feed(&mut self, source: Source) -> Result<(), Box<Diagnostic>>;

    /// An independent copy.
    fn fork(&self) -> Box<dyn Machine>;

    /// Where the next step is; `None` at the end of the program.
    fn position(&self) -> Option<Span>;

    /// What the next step does; `None` at the end of the program.
    fn operation(&self) -> Option<Operation>;

    /// How many calls are running.
    fn depth(&self) -> usize;

    /// One of those calls; the innermost is 0.
    fn call(&self, index: usize) -> Option<Call>;

    /// The stacks, the main one first. Each shows its top, in about `width` characters.
    fn stacks(&self, width: usize) -> Vec<View>;

    /// At most `count` variables, definitions and heap blocks, each in about `width` characters.
    fn variables(&self, count: usize, width: usize) -> Vec<View>;

    /// The words or commands that have a meaning at this moment.
    fn vocabulary(&self) -> Vec<String>;

    /// Where a breakpoint that is asked for at `offset` belongs: there, or for the name of a
    /// definition at its first step. It is `None` for text that can never be a step.
    #[doc(hidden)]
    fn breakpoint_for(&self, offset: usize) -> Option<usize>;

    /// A hint to add to every error of this program. It is for a cause that may show far from where
    /// it lies, such as a codebox that replaces an arrow.
    #[doc(hidden)]
    fn extra_hint(&self) -> Option<&str> {
        None
    }

    /// The state of its random numbers, if its language has any.
    #[doc(hidden)]
    fn random(&self) -> Option<&Random> {
        None
    }

    /// What the compiler has done in this run, for those who work on it.
    #[doc(hidden)]
    fn dump_jit(&self) -> String {
        "there is no compiler for this language in this build\n".into()
    }

    #[doc(hidden)]
    fn core(&self) -> &Core;

    #[doc(hidden)]
    fn core_mut(&mut self) -> &mut Core;

    /// How many steps have been completed.
    fn steps(&self) -> u64 {
        self.core().steps
    }

    /// How many of those steps ran as native code.
    fn native_steps(&self) -> u64 {
        self.core().native_steps
    }

    /// Whether the program asked to leave, as opposed to running out of code.
    fn has_exited(&self) -> bool {
        self.core().exited
    }

    /// The bytes of program memory held now.
    fn memory(&self) -> usize {
        self.core().memory.held()
    }

    /// The most program memory seen, sampled whenever a stack or a heap grows.
    fn peak_memory(&self) -> usize {
        self.core().memory.peak()
    }

    /// The text that spans refer to.
    fn sources(&self) -> &Sources {
        &self.core().sources
    }
}

/// Why a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The program has ended.
    Finished,
    /// The budget is spent. Slow steps and much output spend it early, even before one step is
    /// complete, so that the host soon gets to drain the output and look at its clock.
    Paused,
    /// The next step reads, and the input is neither there nor closed.
    NeedsInput,
    /// The program failed or reached a limit. Further runs give the same answer.
    Failed(Box<Diagnostic>),
}

/// A description of the next step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    /// The command, word, element or operator.
    pub text: String,
    /// One line on what it does.
    pub summary: String,
    /// Whether it is a call that takes the place of the running one.
    pub tail_call: bool,
    /// In a two-dimensional language, the cells that one step moves right and down.
    pub velocity: Option<(i64, i64)>,
    /// In a two-dimensional language, the grid that is running.
    pub grid: Option<Span>,
}

impl Operation {
    #[doc(hidden)]
    pub fn new(text: impl Into<String>, summary: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            summary: summary.into(),
            tail_call: false,
            velocity: None,
            grid: None,
        }
    }
}

/// A call that is running.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// What was called.
    pub name: String,
    /// Where it was called.
    pub span: Span,
}

impl Call {
    #[doc(hidden)]
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Self { name: name.into(), span }
    }
}

/// A named part of a machine's state, as text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    /// What it is.
    pub name: String,
    /// What it holds. A stack is written bottom first, and `…` stands for what did not fit.
    pub text: String,
}

impl View {
    #[doc(hidden)]
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }
}

/// One row of a language's table of operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operator {
    /// How it is written.
    pub name: &'static str,
    /// What it takes and leaves, or the module it belongs to.
    pub effect: &'static str,
    /// One line on what it does.
    pub summary: &'static str,
}

impl Operator {
    #[doc(hidden)]
    pub const fn new(name: &'static str, effect: &'static str, summary: &'static str) -> Self {
        Self { name, effect, summary }
    }
}
