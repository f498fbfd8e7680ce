//! What a call leaves behind, packed into one cell.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// What is left of the calling quote.
    pub rest: usize,
    /// The source offset of the user's call that this one belongs to.
    pub site: u32,
    /// Whether a value waits on the stack of dipped values.
    pub dip: bool,
}

impl Frame {
    /// Where `rest` is in the packed cell. The site is above it, and the flag for a dip below.
    pub const REST_MASK: i64 = 0xFFFF_FFFE;
    pub const REST_SHIFT: i64 = 1;

    #[inline(always)]
    pub fn pack(self) -> i64 {
        i64::from(self.site) << 32 | (self.rest as i64) << Self::REST_SHIFT | i64::from(self.dip)
    }

    #[inline(always)]
    pub fn unpack(cell: i64) -> Self {
        let rest = ((cell & Self::REST_MASK) >> Self::REST_SHIFT) as usize;
        Self { rest, site: (cell >> 32) as u32, dip: cell & 1 == 1 }
    }
}
