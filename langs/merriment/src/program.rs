//! All codeboxes laid out in one array of cells, with every call resolved.

use std::collections::HashMap;
use std::rc::Rc;

use esorun_common::engine::{Fault, Fix, TracedCall, TracedStep, character_name, quoted};
use esorun_common::{Diagnostic, Sources};
use esorun_stdlib::commands;

use crate::codebox::Codebox;
use crate::command::Command;
use crate::import::Definitions;
use crate::pointer::{Area, Frame, Pointer};

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub command: Command,
    pub character: char,
    /// Where it is in the sources.
    pub offset: u32,
}

const EDGE: Cell = Cell { command: Command::Edge, character: '#', offset: 0 };

#[derive(Debug, Default)]
pub struct Program {
    pub definitions: Definitions,
    pub codeboxes: Vec<Rc<Codebox>>,
    /// Where each codebox starts; `None` if it has no code rows.
    pub starts: Vec<Option<Pointer>>,
    pub areas: Vec<Area>,
    pub cells: Vec<Cell>,
}

impl Program {
    pub fn link(definitions: Definitions, sources: &Sources) -> Self {
        Self::link_with(definitions, Vec::new(), sources)
    }

    /// The same, followed by some `others`, which no command calls.
    pub fn link_with(
        definitions: Definitions,
        others: Vec<Rc<Codebox>>,
        sources: &Sources,
    ) -> Self {
        let calls: HashMap<char, u32> = (0..)
            .zip(definitions.keys())
            .filter_map(|(index, key)| Some(((*key)?, index)))
            .collect();
        let resolve = |character| {
            let call = || calls.get(&character).map(|&index| Command::Call(index));
            Command::base(character).or_else(call).unwrap_or(Command::Unknown)
        };
        let mut ascii: [Command; 128] = std::array::from_fn(|code| resolve(char::from(code as u8)));
        // Only a snippet can hold a line end.
        ascii[usize::from(b'\n')] = Command::Nothing;

        let codeboxes: Vec<_> = definitions.values().cloned().chain(others).collect();
        let mut program = Self::default();
        let size = |codebox: &Rc<Codebox>| (codebox.width + 2) * (codebox.rows.len() + 2);
        program.cells.reserve_exact(codeboxes.iter().map(size).sum());
        for (index, codebox) in (0..).zip(&codeboxes) {
            let cells = &mut program.cells;
            cells.resize(cells.len() + codebox.width + 2, EDGE);
            let area = Area {
                codebox: index,
                width: codebox.width as u32,
                height: codebox.rows.len() as u32,
                first_cell: cells.len() as u32,
            };
            for &row in &codebox.rows {
                cells.extend(sources.text(row).char_indices().map(|(at, character)| {
                    Cell {
                        command: (ascii.get(character as usize).copied())
                            .unwrap_or_else(|| resolve(character)),
                        character,
                        offset: (row.range().start + at) as u32,
                    }
                }));
                if codebox.entry.is_none() {
                    let offset = codebox.span.range().end as u32;
                    cells.push(Cell { command: Command::Return, character: '@', offset });
                }
                cells.push(EDGE);
            }
            cells.resize(cells.len() + codebox.width + 1, EDGE);
            let (x, vx, vy) = codebox.entry.map_or((0, 1, 0), |column| (column as u32, 0, 1));
            let start = Pointer { area, x, y: 0, vx, vy, quoting: false };
            program.starts.push((area.height > 0).then_some(start));
            program.areas.push(area);
        }
        Self { definitions, codeboxes, ..program }
    }

    pub fn cell(&self, pointer: Pointer) -> &Cell {
        &self.cells[pointer.frame().index as usize]
    }

    pub fn cells(&self, area: Area) -> &[Cell] {
        &self.cells[area.first_cell as usize..][..((area.width + 1) * area.height) as usize]
    }

    pub fn codebox(&self, pointer: Pointer) -> &Codebox {
        &self.codeboxes[pointer.area.codebox as usize]
    }

    /// Whether `pointer` is on the `@` that a snippet implies, which is no part of its text.
    pub fn is_end_of_snippet(&self, pointer: Pointer) -> bool {
        self.codebox(pointer).entry.is_none() && pointer.x + 1 == pointer.area.width
    }

    #[inline(always)]
    pub fn pointer(&self, frame: Frame, [vx, vy]: [i64; 2]) -> Pointer {
        let area = self.areas[frame.codebox as usize];
        let index = frame.index - area.first_cell;
        let pitch = area.width + 1;
        Pointer { area, x: index % pitch, y: index / pitch, vx, vy, quoting: false }
    }

    /// The pointer at the call that left `frame`, with the given velocity.
    pub fn caller(&self, frame: i64, vx: i64, vy: i64) -> Pointer {
        self.pointer(Frame::unpack(frame), [vx, vy])
    }

    /// The step on the cell at `index`, to which the pointer has come from the cell at `before`.
    #[inline(always)]
    pub fn traced_step(&self, index: u32, before: u32, depth: usize) -> TracedStep {
        let step = TracedStep::new(self.cells[index as usize].offset as usize, depth);
        TracedStep { came_from: self.cells[before as usize].offset, ..step }
    }

    #[inline(always)]
    pub fn traced_call(&self, codebox: u32, depth: usize) -> TracedCall {
        TracedCall::new(codebox, self.codeboxes[codebox as usize].name_span.range().start, depth)
    }

    /// A codebox as messages name it.
    pub fn title(&self, codebox: u32) -> String {
        match self.codeboxes[codebox as usize].name.as_str() {
            "" => "the main codebox".into(),
            name => format!("the codebox {}", quoted(name)),
        }
    }

    pub fn unknown_command(&self, character: char) -> Fault {
        let mut swapped = character.to_uppercase().chain(character.to_lowercase());
        let defined =
            |c: &char| Command::base(*c).is_some() || self.definitions.contains_key(&Some(*c));
        let message = format!("no codebox defines the command {}", character_name(character));
        let error = Diagnostic::error(message);
        let wrong = character.to_string();
        if let Some(module) = commands::MERRIMENT.iter().find(|module| module.defines(character)) {
            let hint = format!("the bundled module {} defines it", module.name);
            error.hint(hint).with_fix(Fix::AddLine(module.name.into()))
        } else if character.is_whitespace() {
            error.with_replacement(&wrong, " ").hint("replace it with a plain space")
        } else if let Some(other) = swapped.find(defined) {
            error.with_replacement(&wrong, &other.to_string())
        } else {
            error
        }
    }

    pub fn left_codebox(&self, pointer: Pointer) -> Fault {
        let title = self.title(pointer.area.codebox);
        let Pointer { vx, vy, .. } = pointer;
        let hint = match pointer.quoting {
            true => "string mode is still on; a second `\"` ends it",
            false => "a codebox does not wrap around; end the path with `@`",
        };
        Diagnostic::error(format!("the path leaves {title} here, with velocity ({vx}, {vy})"))
            .hint(hint)
    }

    pub fn no_code(&self, codebox: u32) -> Fault {
        Diagnostic::error(format!("{} has no code rows", self.title(codebox)))
    }
}
