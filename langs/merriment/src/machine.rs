//! Loading a program, and showing its state.

use std::rc::Rc;

use esorun_common::engine::{Core, FRAMES, Fault, common_machine_methods, show_stack};
use esorun_common::{Call, Diagnostic, Machine, Operation, Settings, Source, Span, View};

use crate::analysis::Analysis;
use crate::clash::{clashes, extra_hint};
use crate::codebox::{Codebox, Section, has_codebox, sections};
use crate::command::Command;
use crate::import::{File, Imports, Loader};
use crate::integer::stacks::{BigIntegers, DATA, VELOCITY};
use crate::options::{Options, all_modules, is_snippet};
use crate::pointer::Pointer;
use crate::program::Program;

/// Loads a program and its imports.
pub fn load(
    source: Source,
    options: &Options,
    settings: &Settings,
) -> Result<Box<dyn Machine>, Box<Diagnostic>> {
    let mut machine = Merriment {
        core: Core::new(settings),
        program: Rc::default(),
        links: 0,
        pointer: None,
        big_integers: BigIntegers::default(),
        dumped: 0,
        max_int_bits: settings.max_int_bits,
        imports: options.imports.clone(),
        extra_hint: None,
        #[cfg(feature = "jit")]
        tier: esorun_jit::Tier::new(settings.jit),
        #[cfg(feature = "jit")]
        handles: Default::default(),
    };
    if is_snippet(&source, options) {
        machine.define(all_modules(), false)?;
        machine.start_snippet(source)?;
    } else {
        machine.define(source, true)?;
    }
    Ok(Box::new(machine))
}

#[derive(Clone, Debug)]
pub struct Merriment {
    pub core: Core,
    pub program: Rc<Program>,
    /// How many times the program has been linked. Each entry at a prompt links it again, and
    /// compiled code is then dropped.
    pub links: usize,
    /// `None` once the main codebox has returned.
    pub pointer: Option<Pointer>,
    pub big_integers: BigIntegers,
    /// How many parts of the `!` in progress are written.
    pub dumped: usize,
    pub max_int_bits: u64,
    imports: Option<Rc<dyn Imports>>,
    /// The commands that the latest definitions seem to replace by accident.
    extra_hint: Option<String>,
    #[cfg(feature = "jit")]
    pub tier: esorun_jit::Tier<crate::fast::position::At>,
    #[cfg(feature = "jit")]
    pub handles: crate::fast::handles::Handles,
}

/// `{1+}` is an import to the loader, but at a prompt it is far more likely to be code.
fn has_import(source: &Source) -> bool {
    let is_name = |name: &str| {
        name.contains(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_-./ ".contains(c))
    };
    sections(source).any(
        |section| matches!(section, Section::Other(line) if line.import().is_some_and(is_name)),
    )
}

impl Merriment {
    /// Whether the limit on integers is so high that a result which fits a cell needs no check.
    #[inline(always)]
    pub fn cells_fit_limit(&self) -> bool {
        self.max_int_bits >= 64
    }

    /// Adds the codeboxes of `source`, and starts its main codebox if it has one.
    fn define(&mut self, source: Source, needs_main: bool) -> Result<(), Fault> {
        let mut loader = Loader::load(&mut self.core, self.imports.as_deref(), source)?;
        if !loader.errors.is_empty() {
            return Err(loader.errors.swap_remove(0));
        }
        let mut definitions = loader.definitions();
        if needs_main && !definitions.contains_key(&None) {
            let (error, span) = loader.files[0].no_main();
            return Err(error.at(self.core.sources.place(span)));
        }
        let files = loader.files;
        let sources = &self.core.sources;
        // At a prompt, the bundled modules were loaded by an earlier entry.
        let earlier = self.program.definitions.values();
        let bundled = earlier.filter(|codebox| sources.source(codebox.span).is_bundled());
        let loaded = files.iter().flat_map(File::codeboxes).chain(bundled);
        if let Some(new) = extra_hint(&clashes(loaded, &definitions, sources), sources) {
            self.extra_hint = Some(new);
        }
        let main = definitions.remove(&None);
        self.link(definitions.into_values(), main)
    }

    fn start_snippet(&mut self, source: Source) -> Result<(), Fault> {
        let (base, source) = self.core.add_source(source)?;
        self.link(std::iter::empty(), Some(Rc::new(Codebox::snippet(base, &source))))
    }

    fn link(
        &mut self,
        commands: impl Iterator<Item = Rc<Codebox>>,
        main: Option<Rc<Codebox>>,
    ) -> Result<(), Fault> {
        let mut definitions = self.program.definitions.clone();
        definitions.extend(commands.chain(main.clone()).map(|codebox| (codebox.key(), codebox)));
        self.program = Rc::new(Program::link(definitions, &self.core.sources));
        self.links += 1;
        self.core.memory.stacks[FRAMES].clear();
        self.pointer = None;
        if let Some(main) = main {
            // `None` sorts first, so the main codebox has index 0.
            let empty = || self.program.no_code(0).at(self.core.sources.place(main.name_span));
            self.pointer = Some(self.program.starts[0].ok_or_else(empty)?);
        }
        Ok(())
    }

    pub fn span(&self, pointer: Pointer) -> Span {
        self.core.sources.character(self.program.cell(pointer).offset as usize)
    }
}

impl Machine for Merriment {
    #[cfg(feature = "jit")]
    common_machine_methods!(|machine, run| esorun_jit::advance(machine, |it| &mut it.tier, run));
    #[cfg(not(feature = "jit"))]
    common_machine_methods!();

    fn callee_name(&self, number: u32) -> String {
        self.program.codeboxes[number as usize].name.clone()
    }

    #[cfg(feature = "jit")]
    fn dump_jit(&self) -> String {
        self.tier.dump(self)
    }

    fn feed(&mut self, source: Source) -> Result<(), Fault> {
        if has_codebox(&source) || has_import(&source) {
            self.define(source, false)
        } else {
            self.start_snippet(source)
        }
    }

    fn position(&self) -> Option<Span> {
        self.pointer.map(|pointer| self.span(pointer))
    }

    fn operation(&self) -> Option<Operation> {
        let pointer = self.pointer?;
        let cell = self.program.cell(pointer);
        let summary = match (cell.command, cell.command.summary()) {
            _ if pointer.quoting && self.program.is_end_of_snippet(pointer) => {
                "the code ends in string mode".into()
            }
            (command, _) if pointer.quoting && command != Command::Quote => {
                format!("push {} (string mode)", u32::from(cell.character))
            }
            (Command::Call(callee), _) => format!("call {}", self.program.title(callee)),
            (_, summary) => summary.unwrap_or("no codebox defines this command").into(),
        };
        let mut operation = Operation::new(cell.character, summary);
        operation.velocity = Some((pointer.vx, pointer.vy));
        operation.grid = Some(self.program.codebox(pointer).span);
        Some(operation)
    }

    fn depth(&self) -> usize {
        self.core.memory.stacks[FRAMES].len()
    }

    fn call(&self, index: usize) -> Option<Call> {
        let frame = *self.core.memory.stacks[FRAMES].values().iter().nth_back(index)?;
        let caller = self.program.caller(frame, 0, 0);
        let Command::Call(callee) = self.program.cell(caller).command else { return None };
        Some(Call::new(&self.program.codeboxes[callee as usize].name, self.span(caller)))
    }

    fn stacks(&self, width: usize) -> Vec<View> {
        let memory = &self.core.memory;
        let view = |(name, stack): (&str, usize)| {
            let text = show_stack(memory.stacks[stack].len(), width, |index, room, text| {
                text.push_str(&self.big_integers.get(memory, stack, index).brief(room));
            });
            View::new(name, text)
        };
        [("data", DATA), ("velocity", VELOCITY)].map(view).into()
    }

    fn variables(&self, _count: usize, _width: usize) -> Vec<View> {
        Vec::new()
    }

    fn vocabulary(&self) -> Vec<String> {
        let defined = self.program.definitions.keys().flatten().map(char::to_string);
        let modules = esorun_stdlib::MERRIMENT.iter().map(|(name, _)| format!("{{{name}}}"));
        defined.chain(modules).collect()
    }

    fn breakpoint_for(&self, offset: usize) -> Option<usize> {
        let analysis = Analysis::of(&self.program, &self.core.sources);
        analysis.step_at(offset).map(|cell| cell.offset as usize)
    }

    fn extra_hint(&self) -> Option<&str> {
        self.extra_hint.as_deref()
    }
}
