//! Finding faults without running.
//!
//! Any cell of a codebox may be a comment. So a cell is checked only if it lies on the box's
//! **certain path**: the cells that run whenever the box is called, whatever is on the stacks.

use std::collections::{HashMap, HashSet};

use esorun_common::engine::{Core, Fault, character_name};
use esorun_common::{Diagnostic, Settings, Source, Sources};

use super::reachability::KEEP_VELOCITY;
use crate::Options;
use crate::clash::clashes;
use crate::codebox::Codebox;
use crate::command::Command;
use crate::import::{File, Item, Loader, MAX_ERRORS};
use crate::machine::{all_modules, has_codebox};
use crate::pointer::Pointer;
use crate::program::Program;

/// The most cells that are followed along one path, besides those of its own codebox.
const MAX_FOLLOWED_CELLS: usize = 20_000;

/// Everything that can be known to be wrong with a program or a module without running it.
pub fn check(source: Source, options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let mut core = Core::new(settings);
    if options.snippet && !has_codebox(&source) {
        let faults = snippet_faults(&mut core, source, options).unwrap_or_else(|error| vec![error]);
        return faults.into_iter().map(|fault| *fault).chain(core.pending).collect();
    }
    let loader = match Loader::load(&mut core, options.imports.as_deref(), source) {
        Ok(loader) => loader,
        Err(error) => return vec![*error],
    };
    let definitions = loader.definitions();
    let Loader { files, errors, .. } = loader;
    let sources = &core.sources;
    let own = &files[0];
    let loaded = errors.is_empty();
    let mut findings = errors;

    let mut first = HashMap::new();
    for codebox in own.codeboxes() {
        if findings.len() >= MAX_ERRORS {
            break;
        }
        let key = codebox.key();
        let message = match (first.insert(key, codebox.name_span), key) {
            (_, Some(key)) if Command::base(key).is_some() => {
                format!(
                    "{} is a base command, so this codebox is never called",
                    character_name(key)
                )
            }
            (None, _) => continue,
            (Some(earlier), _) => format!(
                "this codebox replaces the one on line {}: both are {}",
                sources.place(earlier).line,
                key.map_or("the main codebox".into(), |key| format!(
                    "called by {}",
                    character_name(key)
                )),
            ),
        };
        findings.push(Diagnostic::warning(message).at(sources.place(codebox.name_span)));
    }

    let all = files.iter().flat_map(File::codeboxes);
    let clashes = clashes(all, &definitions, sources);
    findings.extend(clashes.iter().take(MAX_ERRORS).map(|clash| clash.warning(sources)));
    if let (Some(own_main), Some(main)) = (first.get(&None), definitions.get(&None))
        && *own_main != main.name_span
    {
        let other = sources.source(main.span).name();
        let warning = Diagnostic::warning(format!("the main codebox of {other} replaces this one"));
        findings.push(warning.hint("move the import above it").at(sources.place(*own_main)));
    }

    let is_module = !definitions.contains_key(&None);
    if loaded && is_module && (own.items.is_empty() || own.broken_main().is_some()) {
        let (error, span) = own.no_main();
        findings.push(error.at(sources.place(span)));
    } else if loaded {
        // A module with no imports may rely on the program that imports it to define its commands.
        // So an unknown command in it is no fault.
        let stands_alone =
            !is_module || own.items.iter().any(|item| matches!(item, Item::Import { .. }));
        let program = Program::link(definitions, sources);
        findings.extend(Paths::new(&program, sources, stands_alone).faults(is_module));
    }
    findings.into_iter().map(|finding| *finding).chain(core.pending).collect()
}

fn snippet_faults(core: &mut Core, source: Source, options: &Options) -> Result<Vec<Fault>, Fault> {
    let loader = Loader::load(core, options.imports.as_deref(), all_modules())?;
    let mut definitions = loader.definitions();
    if !loader.errors.is_empty() {
        return Ok(loader.errors);
    }
    let (base, source) = core.add_source(source)?;
    definitions.insert(None, Codebox::snippet(base, &source).into());
    let program = Program::link(definitions, &core.sources);
    Ok(Paths::new(&program, &core.sources, true).faults(false))
}

struct Paths<'a> {
    program: &'a Program,
    sources: &'a Sources,
    stands_alone: bool,
    /// For each codebox, whether it is sure to keep its caller's velocity if it returns.
    keeps_velocity: Vec<bool>,
}

/// The known top of a stack. `None` is a value that cannot be known.
#[derive(Default)]
struct AbstractStack {
    values: Vec<Option<i64>>,
}

impl AbstractStack {
    fn pop(&mut self) -> Option<i64> {
        self.values.pop().flatten()
    }
}

impl<'a> Paths<'a> {
    fn new(program: &'a Program, sources: &'a Sources, stands_alone: bool) -> Self {
        let keeps_velocity_of = |start: &Option<Pointer>| {
            let Some(start) = *start else { return false };
            let codebox = program.codebox(start);
            let has =
                |command| program.cells(start.area).iter().any(|cell| cell.command == command);
            match sources.source(codebox.span).is_bundled() {
                true => codebox.key().is_some_and(|key| KEEP_VELOCITY.contains(key)),
                false => {
                    has(Command::Return) && !has(Command::FromVelocity) && !has(Command::ToVelocity)
                }
            }
        };
        Self {
            program,
            sources,
            stands_alone,
            keeps_velocity: program.starts.iter().map(keeps_velocity_of).collect(),
        }
    }

    /// The fault on the certain path of each of the user's codeboxes that could be called.
    fn faults(&self, is_module: bool) -> Vec<Fault> {
        let count = self.program.codeboxes.len() as u32;
        let mut called: Vec<u32> = if is_module { (0..count).collect() } else { vec![0] };
        let mut seen: HashSet<u32> = called.iter().copied().collect();
        let mut faults = Vec::new();
        while let Some(index) = called.pop() {
            let codebox = &self.program.codeboxes[index as usize];
            let Some(start) = self.program.starts[index as usize] else {
                if index == 0 || is_module {
                    faults.push(
                        self.program.no_code(index).at(self.sources.place(codebox.name_span)),
                    );
                }
                continue;
            };
            called.extend(self.program.cells(start.area).iter().filter_map(
                |cell| match cell.command {
                    Command::Call(callee) => seen.insert(callee).then_some(callee),
                    _ => None,
                },
            ));
            if !self.sources.source(codebox.span).is_bundled()
                && let Some((fault, pointer)) = self.follow(start)
            {
                let span = self.sources.character(self.program.cell(pointer).offset as usize);
                faults.push(fault.at(self.sources.place(span)));
            }
        }
        faults
    }

    /// Runs a codebox on unknown stacks, up to the first turn that depends on them.
    ///
    /// A fault inside a called codebox ends the path, but is not reported here. It will be found
    /// when that box's own path is followed.
    fn follow(&self, mut pointer: Pointer) -> Option<(Fault, Pointer)> {
        let program = self.program;
        let mut data = AbstractStack::default();
        let mut velocities = AbstractStack::default();
        let mut frames = Vec::new();
        for _ in 0..MAX_FOLLOWED_CELLS + program.cells(pointer.area).len() {
            let cell = program.cell(pointer);
            match cell.command {
                Command::Quote => pointer.quoting = !pointer.quoting,
                _ if pointer.quoting => data.values.push(Some(cell.character as i64)),
                Command::Nothing | Command::Debug => {}
                Command::Digit(digit) => data.values.push(Some(digit.into())),
                Command::Arithmetic(operation) => {
                    let a = data.pop();
                    let b = data.pop();
                    data.values.push(b.zip(a).and_then(|(b, a)| operation.small(b, a)));
                }
                Command::IsPositive => {
                    let a = data.pop();
                    data.values.push(a.map(|a| (a > 0).into()));
                }
                Command::Duplicate => {
                    let a = data.pop();
                    data.values.extend([a, a]);
                }
                Command::Pop | Command::Output => drop(data.pop()),
                Command::Swap => {
                    let a = data.pop();
                    let b = data.pop();
                    data.values.extend([a, b]);
                }
                Command::FromVelocity => data.values.push(velocities.pop()),
                Command::ToVelocity => velocities.values.push(data.pop()),
                Command::Input => data.values.push(None),
                Command::Call(callee) if self.keeps_velocity[callee as usize] => {
                    data.values.clear()
                }
                Command::Call(callee) => {
                    let Some(start) = program.starts[callee as usize] else {
                        return frames.is_empty().then(|| (program.no_code(callee), pointer));
                    };
                    velocities.values.extend([Some(pointer.vx), Some(pointer.vy)]);
                    frames.push(pointer.frame());
                    pointer = start;
                    continue;
                }
                Command::Return => {
                    let vy = velocities.pop()?;
                    let vx = velocities.pop()?;
                    pointer = program.pointer(frames.pop()?, [vx, vy]);
                }
                Command::Unknown | Command::Edge => {
                    let certain = frames.is_empty() && self.stands_alone;
                    return certain.then(|| (program.unknown_command(cell.character), pointer));
                }
            }
            match pointer.moved() {
                Some(next) => pointer = next,
                None => return frames.is_empty().then(|| (program.left_codebox(pointer), pointer)),
            }
        }
        None
    }
}
