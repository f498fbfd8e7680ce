//! Loading a program, and showing its state.

use std::fmt::Write;

use esorun_common::engine::{
    Core, FRAMES, Fault, Random, Untraced, bundled, common_machine_methods, drive, quoted,
    show_stack,
};
use esorun_common::{Call, Diagnostic, Io, Machine, Operation, Settings, Source, Span, View};

use crate::analysis::Analysis;
use crate::builtin::{ASSIGN, DECLARE, IF, NUMBER, REPEAT, WHILE};
use crate::dictionary::{Dictionary, Meaning, Op, Target};
use crate::fast::resolved::ResolvedCode;
use crate::lexer::Lexer;
use crate::options::Options;
use crate::reader::{Reader, items};
use crate::store::Store;

/// The index of the program's stack among the machine's three.
pub const DATA: usize = 0;
/// The index of the stack that holds the turns left in each running `$`.
pub const COUNTS: usize = 1;

/// Loads a program. Maentwrog is read as it runs, so a faulty definition shows only when reached.
pub fn load(
    source: Source,
    options: &Options,
    settings: &Settings,
) -> Result<Box<dyn Machine>, Box<Diagnostic>> {
    let mut machine = Maentwrog::new(options, settings)?;
    machine.feed(source)?;
    Ok(Box::new(machine))
}

/// Whether every definition and comment in `source` is ended, so that a REPL need not wait for more.
pub fn is_complete(source: &Source, options: &Options) -> bool {
    items(Lexer::of_program(source, 0, options.classic)).all(|item| item.error().is_none())
}

#[derive(Clone, Debug)]
pub struct Maentwrog {
    pub core: Core,
    pub dictionary: Dictionary,
    pub reader: Reader,
    /// The index of the op to run next. A call's frame holds the index to return to.
    pub next: usize,
    pub store: Store,
    pub classic: bool,
    has_prelude: bool,
    /// Whether the word `debug` has run.
    pub debug: bool,
    pub resolved: ResolvedCode,
    #[cfg(feature = "jit")]
    pub tier: esorun_jit::Tier<usize>,
}

impl Maentwrog {
    /// A machine that knows the prelude, if asked to, and has nothing to run.
    fn new(options: &Options, settings: &Settings) -> Result<Self, Fault> {
        let mut core = Core::new(settings);
        let prelude = if options.prelude { esorun_stdlib::MAENTWROG_PRELUDE } else { "" };
        let mut machine = Self {
            reader: Reader::new(core.add_source(bundled("prelude.mw", prelude))?, options.classic),
            core,
            dictionary: Dictionary::new(options.classic),
            next: 0,
            store: Store::new(settings.seed),
            classic: options.classic,
            has_prelude: options.prelude,
            debug: false,
            resolved: ResolvedCode::default(),
            #[cfg(feature = "jit")]
            tier: esorun_jit::Tier::new(settings.jit),
        };
        // The prelude's steps must not count as the program's, so the core is put back afterward. That
        // loses nothing, because the prelude only defines words and declares variables.
        let core = machine.core.clone();
        drive(&mut machine, &mut Io::default(), u64::MAX, |machine, run| {
            machine.advance(run, &mut Untraced)
        });
        machine.core = core;
        machine.dictionary.prelude_end = machine.dictionary.code.len();
        Ok(machine)
    }

    /// Fetches the next top-level word, and returns the op to run next.
    pub fn read(&mut self) -> usize {
        match self.reader.read(Lexer::next) {
            Some(word) => self.dictionary.top_level(word),
            None => self.halt(),
        }
    }

    /// Ends the program, and returns the op to run next.
    pub fn halt(&mut self) -> usize {
        self.core.memory.stacks[COUNTS].clear();
        self.core.memory.stacks[FRAMES].clear();
        self.dictionary.code[0] = Op::Halt;
        0
    }

    fn describe(&self, op: Op) -> String {
        let name = |name| quoted(self.dictionary.name(name));
        match op {
            Op::Builtin(builtin) | Op::Turn(Target::Builtin(builtin)) => builtin.summary().into(),
            Op::Turn(Target::Name(word)) => format!("run {} for one turn", name(word)),
            Op::Name(word) => match self.dictionary.meaning(word) {
                Meaning { word: Some(_), .. } => format!("call the word {}", name(word)),
                Meaning { variable: Some(_), .. } => format!("push the variable {}", name(word)),
                _ => "an unknown word".into(),
            },
            Op::Assign(_) => ASSIGN.summary.into(),
            Op::Declare(_) => DECLARE.summary.into(),
            Op::If | Op::Then(_) => IF.summary.into(),
            Op::Repeat => REPEAT.summary.into(),
            Op::While | Op::Retest => WHILE.summary.into(),
            Op::Push(_) | Op::Saturated(_) => NUMBER.summary.into(),
            // These are no steps, so a machine never stands at one.
            Op::Countdown | Op::Return | Op::Read | Op::Halt => String::new(),
        }
    }
}

fn show(values: &[i64], width: usize) -> String {
    show_stack(values.len(), width, |index, _, text| text.push_str(&values[index].to_string()))
}

impl Machine for Maentwrog {
    #[cfg(feature = "jit")]
    common_machine_methods!(|machine, run| esorun_jit::advance(machine, |it| &mut it.tier, run));
    #[cfg(not(feature = "jit"))]
    common_machine_methods!();

    fn callee_name(&self, number: u32) -> String {
        self.dictionary.name(number).into()
    }

    #[cfg(feature = "jit")]
    fn dump_jit(&self) -> String {
        self.tier.dump(self)
    }

    fn feed(&mut self, source: Source) -> Result<(), Fault> {
        self.reader = Reader::new(self.core.add_source(source)?, self.classic);
        self.core.exited = false;
        self.halt();
        self.next = self.read();
        Ok(())
    }

    fn position(&self) -> Option<Span> {
        (self.dictionary.code[self.next] != Op::Halt).then(|| self.dictionary.spans[self.next])
    }

    fn operation(&self) -> Option<Operation> {
        let op = self.dictionary.code[self.next];
        let mut operation =
            Operation::new(self.core.sources.text(self.position()?), self.describe(op));
        let from = self.next + usize::from(op == Op::If);
        let body = self.dictionary.callee(from).and_then(|name| self.dictionary.meaning(name).word);
        operation.tail_call =
            body.is_some_and(|body| self.dictionary.is_tail_call(from, body as usize));
        Some(operation)
    }

    fn depth(&self) -> usize {
        self.core.memory.stacks[FRAMES].len()
    }

    fn call(&self, index: usize) -> Option<Call> {
        let site = *self.core.memory.stacks[FRAMES].values().iter().nth_back(index)? as usize - 1;
        Some(Call::new(
            self.dictionary.name(self.dictionary.callee(site)?),
            self.dictionary.spans[site],
        ))
    }

    fn stacks(&self, width: usize) -> Vec<View> {
        let [data, counts, _] = &self.core.memory.stacks;
        let counts = (!counts.is_empty()).then(|| View::new("turns", show(counts.values(), width)));
        std::iter::once(View::new("stack", show(data.values(), width))).chain(counts).collect()
    }

    fn random(&self) -> Option<&Random> {
        Some(&self.store.random)
    }

    fn variables(&self, count: usize, width: usize) -> Vec<View> {
        let variables = self.dictionary.variable_names().zip(&self.store.variables);
        let variables = variables.map(|(name, value)| View::new(name, value.to_string()));
        let blocks = self.store.heap.blocks().map(|(address, cells)| {
            let mut text = String::new();
            let mut rest = cells.iter();
            while text.len() < width
                && let Some(cell) = rest.next()
            {
                let _ = write!(text, "{cell} ");
            }
            text.push_str(if rest.len() > 0 { "…" } else { "" });
            View::new(format!("{address}[{}]", cells.len()), text.trim_end())
        });
        variables.chain(blocks).take(count).collect()
    }

    fn vocabulary(&self) -> Vec<String> {
        self.dictionary
            .word_names()
            .chain(self.dictionary.variable_names())
            .map(Into::into)
            .collect()
    }

    fn breakpoint_for(&self, offset: usize) -> Option<usize> {
        let (base, source) = self.core.sources.find(Span::new(offset, 0));
        let prelude = self.has_prelude && !source.is_bundled();
        let analysis = Analysis::of(source, &Options { classic: self.classic, prelude });
        // The prelude's top level has already run, so only its bodies can have a breakpoint.
        analysis.step_at(offset - base, !source.is_bundled()).map(|step| base + step)
    }
}
