//! A position in the code, as the compiler knows it.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct At {
    pub next: Next,
    /// As `Mirth::site`.
    pub site: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Next {
    /// A cell that does not move, or 0 at the end of a quote.
    Fixed(usize),
    /// The cell that the cursor names, which may be any. `after` is the origin of the latest element
    /// that had one, so that each element of a built quote gets blocks of its own.
    Cursor { after: u32 },
}

impl At {
    /// The position of a cell that does not move. All ends of quotes are one position, with site 0,
    /// since returning takes the site from the frame.
    pub fn fixed(cell: usize, site: u32) -> Self {
        Self { next: Next::Fixed(cell), site: if cell == 0 { 0 } else { site } }
    }
}
