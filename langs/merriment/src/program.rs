//! All codeboxes laid out in one array of cells, with every call resolved.

use std::collections::HashMap;
use std::rc::Rc;

use esorun_common::engine::{Fault, character_name, quoted};
use esorun_common::{Diagnostic, Sources};

use crate::codebox::Codebox;
use crate::command::Command;
use crate::import::Definitions;

/// Which bundled module defines which commands, for the hint on an unknown one.
const BUNDLED: [(&str, &str); 4] = [
    ("arrows", "><v^"),
    ("stdlib", "%()=_|?brgspn"),
    ("number", "a‰√ⁿf"),
    ("shmove", "/\\¯¦#↻↺→←↓↑$"),
];

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub command: Command,
    pub character: char,
    /// Where it is in the sources.
    pub offset: u32,
}

/// Where a codebox's cells are. Rows are numbered through the whole program, so that a column and
/// a row name a codebox as well as a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Area {
    pub codebox: u32,
    pub top: u32,
    pub width: u32,
    pub height: u32,
    first_cell: u32,
}

/// The instruction pointer. It is always inside its area.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pointer {
    pub area: Area,
    pub x: u32,
    /// The row within the area.
    pub y: u32,
    pub vx: i64,
    pub vy: i64,
    pub quoting: bool,
}

impl Pointer {
    /// One step further, unless that leaves the codebox.
    #[inline(always)]
    pub fn moved(self) -> Option<Self> {
        let x = u64::from(self.x).wrapping_add_signed(self.vx);
        let y = u64::from(self.y).wrapping_add_signed(self.vy);
        let inside = x < self.area.width.into() && y < self.area.height.into();
        inside.then_some(Self { x: x as u32, y: y as u32, ..self })
    }

    /// The cell that a call from here leaves on the stack of frames.
    #[inline(always)]
    pub fn frame(self) -> i64 {
        i64::from(self.area.top + self.y) << 32 | i64::from(self.x)
    }
}

#[derive(Debug, Default)]
pub struct Program {
    pub definitions: Definitions,
    pub codeboxes: Vec<Rc<Codebox>>,
    /// Where each codebox starts; `None` if it has no code rows.
    pub starts: Vec<Option<Pointer>>,
    cells: Vec<Cell>,
    /// The area that each row belongs to.
    rows: Vec<Area>,
}

impl Program {
    pub fn link(definitions: Definitions, sources: &Sources) -> Self {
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

        let mut program =
            Self { codeboxes: definitions.values().cloned().collect(), ..Self::default() };
        program.cells.reserve_exact(definitions.values().map(|b| b.width * b.rows.len()).sum());
        for (index, codebox) in (0..).zip(definitions.values()) {
            let area = Area {
                codebox: index,
                top: program.rows.len() as u32,
                width: codebox.width as u32,
                height: codebox.rows.len() as u32,
                first_cell: program.cells.len() as u32,
            };
            for &row in &codebox.rows {
                program.rows.push(area);
                program.cells.extend(sources.text(row).char_indices().map(|(at, character)| {
                    Cell {
                        command: ascii
                            .get(character as usize)
                            .copied()
                            .unwrap_or_else(|| resolve(character)),
                        character,
                        offset: (row.range().start + at) as u32,
                    }
                }));
            }
            let (x, vx, vy) = codebox.entry.map_or((0, 1, 0), |column| (column as u32, 0, 1));
            if codebox.entry.is_none() {
                let offset = codebox.span.range().end as u32;
                program.cells.push(Cell { command: Command::Return, character: '@', offset });
            }
            let start = Pointer { area, x, y: 0, vx, vy, quoting: false };
            program.starts.push((area.height > 0).then_some(start));
        }
        Self { definitions, ..program }
    }

    #[inline(always)]
    pub fn cell(&self, pointer: Pointer) -> &Cell {
        &self.cells[(pointer.area.first_cell + pointer.y * pointer.area.width + pointer.x) as usize]
    }

    pub fn cells(&self, area: Area) -> &[Cell] {
        &self.cells[area.first_cell as usize..][..(area.width * area.height) as usize]
    }

    pub fn codebox(&self, pointer: Pointer) -> &Codebox {
        &self.codeboxes[pointer.area.codebox as usize]
    }

    /// The pointer at the call that left `frame`, with the given velocity.
    #[inline(always)]
    pub fn caller(&self, frame: i64, vx: i64, vy: i64) -> Pointer {
        let row = (frame >> 32) as u32;
        let area = self.rows[row as usize];
        Pointer { area, x: frame as u32, y: row - area.top, vx, vy, quoting: false }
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
        let hint = match BUNDLED.iter().find(|module| module.1.contains(character)) {
            Some((name, _)) => Some(format!("the bundled module {{{name}}} defines it")),
            None if character.is_whitespace() => Some("replace it with a plain space".into()),
            None => swapped.find(defined).map(|other| format!("did you mean `{other}`?")),
        };
        let message = format!("no codebox defines the command {}", character_name(character));
        Diagnostic::error(message).maybe_hint(hint)
    }

    pub fn left_codebox(&self, pointer: Pointer) -> Fault {
        let (title, Pointer { vx, vy, .. }) = (self.title(pointer.area.codebox), pointer);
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
