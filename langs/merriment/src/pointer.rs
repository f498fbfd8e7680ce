//! The instruction pointer, and where the cells of a codebox are.

/// A codebox's place in the program's array of cells. An edge cell follows each row, and a row of
/// them lies above and below, so a move by one cell in any direction stays within the array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Area {
    pub codebox: u32,
    pub width: u32,
    pub height: u32,
    pub first_cell: u32,
}

impl Area {
    /// What a move adds to an index, if it goes no further than a neighbouring cell.
    #[inline(always)]
    pub fn stride(self, [vx, vy]: [i64; 2]) -> Option<i32> {
        let is_short = (-1..=1).contains(&vx) && (-1..=1).contains(&vy);
        is_short.then(|| vx as i32 + vy as i32 * (self.width as i32 + 1))
    }
}

/// The instruction pointer. It is always inside its area.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pointer {
    pub area: Area,
    pub x: u32,
    pub y: u32,
    pub vx: i64,
    pub vy: i64,
    pub quoting: bool,
}

impl Pointer {
    /// One step further, unless that leaves the codebox.
    pub fn moved(self) -> Option<Self> {
        let x = u64::from(self.x).wrapping_add_signed(self.vx);
        let y = u64::from(self.y).wrapping_add_signed(self.vy);
        let inside = x < self.area.width.into() && y < self.area.height.into();
        inside.then_some(Self { x: x as u32, y: y as u32, ..self })
    }

    /// The index of the cell that it came from. At the start of a codebox, that is an edge cell.
    pub fn index_before(self) -> u32 {
        let before = Self { vx: -self.vx, vy: -self.vy, ..self }.moved();
        before.map_or(self.area.first_cell - 1, |before| before.frame().index)
    }

    #[inline(always)]
    pub fn frame(self) -> Frame {
        let Area { codebox, width, first_cell, .. } = self.area;
        Frame { codebox, index: first_cell + self.y * (width + 1) + self.x }
    }
}

/// A cell of the program. A call pushes the one that it stands on to the stack of frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub codebox: u32,
    pub index: u32,
}

impl Frame {
    #[inline(always)]
    pub fn pack(self) -> i64 {
        i64::from(self.codebox) << 32 | i64::from(self.index)
    }

    #[inline(always)]
    pub fn unpack(cell: i64) -> Self {
        Self { codebox: (cell >> 32) as u32, index: cell as u32 }
    }
}
