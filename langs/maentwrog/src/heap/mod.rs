//! The sandbox behind `alloc`, `free`, `get` and `put`.
//!
//! The heap is one array of cells with a mark for each, so checking an address is one look-up. A
//! header cell that no program can touch precedes every block, and so also guards the end of the
//! block before it.

mod free_lists;

use esorun_common::engine::{Fault, Memory};
use esorun_common::{Diagnostic, Limit};

use self::free_lists::FreeLists;

/// The address of cell 0. Small numbers used as pointers fall below it.
pub const BASE: i64 = 4096;
/// The bits of a cell's lower half. An address may point halfway into a cell.
pub const LOW_HALF: i64 = 0xFFFF_FFFF;
/// A cell and its mark.
const BYTES_PER_CELL: usize = 9;
/// The end of a list of free blocks.
const NONE: i64 = -1;

const UNUSED: u8 = 0;
/// A cell that programs may read and write.
pub const LIVE: u8 = 1;
/// The header of a live block. It holds the block's size.
const HEADER: u8 = 2;
const FREED: u8 = 3;

#[derive(Clone, Debug, Default)]
pub struct Heap {
    pub cells: Vec<i64>,
    pub marks: Vec<u8>,
    /// Cells from here on belong to no block, live or free.
    top: usize,
    free: FreeLists,
    /// Cells freed since neighbouring free blocks were last joined.
    freed: usize,
}

fn address_of(index: usize) -> i64 {
    BASE + 8 * index as i64
}

/// The cell that holds the byte at `address`; out of range for an address below the heap.
fn index_of(address: i64) -> usize {
    usize::try_from(address.wrapping_sub(BASE) as u64 / 8).unwrap_or(usize::MAX)
}

impl Heap {
    /// A zeroed block of `size` cells, if there is room for it as things stand.
    #[inline]
    pub fn allocate_in_place(&mut self, size: usize) -> Option<i64> {
        let header = match self.free.best_fit(size) {
            Some((found, header)) => {
                self.free.replace(found, usize::try_from(self.cells[header]).ok());
                if found > size {
                    self.list(header + size + 1, found - size - 1);
                }
                header
            }
            None if size < self.cells.len() - self.top => {
                self.top += size + 1;
                self.top - size - 1
            }
            None => return None,
        };
        self.cells[header] = size as i64;
        self.marks[header] = HEADER;
        self.cells[header + 1..][..size].fill(0);
        self.marks[header + 1..][..size].fill(LIVE);
        Some(address_of(header + 1))
    }

    /// The same, after joining neighbouring free blocks. That takes a pass over the whole heap, so it
    /// is done only if enough cells have been freed to make it worthwhile.
    pub fn allocate_by_joining(&mut self, size: usize) -> Option<i64> {
        if self.freed <= self.top / 8 {
            return None;
        }
        self.join_free_blocks();
        self.allocate_in_place(size)
    }

    /// A zeroed block of `size` cells, in a larger heap. If the heap cannot grow, free blocks are
    /// joined however few they are.
    pub fn allocate_by_growing(&mut self, size: usize, memory: &mut Memory) -> Result<i64, Fault> {
        let room = (memory.limit() - memory.held()) / BYTES_PER_CELL;
        let missing = |heap: &Self| size.saturating_add(1) - (heap.cells.len() - heap.top);
        if self.freed > 0 && missing(self) > room {
            self.join_free_blocks();
            if let Some(address) = self.allocate_in_place(size) {
                return Ok(address);
            }
        }
        let spare =
            room.checked_sub(missing(self)).ok_or_else(|| Diagnostic::limit(Limit::Memory))?;
        let extra = missing(self) + (self.cells.len() / 4).min(spare / 2);
        memory.claim(extra * BYTES_PER_CELL)?;
        let reserved = self.cells.try_reserve(extra).and(self.marks.try_reserve(extra));
        reserved.map_err(|_| Memory::refused())?;
        self.cells.resize(self.cells.len() + extra, 0);
        self.marks.resize(self.cells.len(), UNUSED);
        self.allocate_in_place(size).ok_or_else(Memory::refused)
    }

    #[inline]
    fn list(&mut self, header: usize, size: usize) {
        self.cells[header] = self.free.replace(size, Some(header)).map_or(NONE, |next| next as i64);
    }

    fn join_free_blocks(&mut self) {
        self.free.clear();
        self.freed = 0;
        let mut start = 0;
        while let Some(header) = self.next_header(start) {
            if header > start {
                self.list(start, header - start - 1);
            }
            start = header + self.cells[header] as usize + 1;
        }
        self.top = start;
    }

    fn next_header(&self, start: usize) -> Option<usize> {
        self.marks[start..self.top].iter().position(|&mark| mark == HEADER).map(|n| start + n)
    }

    /// The size of the live block that starts at `address`.
    #[inline]
    pub fn size_of(&self, address: i64) -> Option<usize> {
        let header = index_of(address).checked_sub(1).filter(|_| address % 8 == 0)?;
        (self.marks.get(header) == Some(&HEADER)).then(|| self.cells[header] as usize)
    }

    /// Frees the block at `address`, if there is one, and returns its size.
    #[inline]
    pub fn release(&mut self, address: i64) -> Option<usize> {
        let size = self.size_of(address)?;
        let header = index_of(address) - 1;
        self.marks[header..=header + size].fill(FREED);
        self.list(header, size);
        self.freed += size + 1;
        Some(size)
    }

    /// The live cell that starts at `address`.
    #[inline(always)]
    pub fn whole_cell(&mut self, address: i64) -> Option<&mut i64> {
        let index = index_of(address);
        self.cells.get_mut(index).filter(|_| address % 8 == 0 && self.marks[index] == LIVE)
    }

    /// The cell at `address`, a multiple of 4, and whether the address is halfway into it.
    fn locate(&self, address: i64) -> Result<(usize, bool), Fault> {
        let index = index_of(address);
        let straddles = address % 8 != 0;
        let is_live = |index: usize| self.marks.get(index) == Some(&LIVE);
        match (is_live(index), straddles) {
            (false, _) => Err(self.not_live(address, index)),
            (true, true) if !is_live(index + 1) => Err(self.not_live(address, index + 1)),
            _ => Ok((index, straddles)),
        }
    }

    pub fn get(&self, address: i64) -> Result<i64, Fault> {
        Ok(match self.locate(address)? {
            (index, false) => self.cells[index],
            (index, true) => (self.cells[index] as u64 >> 32) as i64 | self.cells[index + 1] << 32,
        })
    }

    pub fn put(&mut self, address: i64, value: i64) -> Result<(), Fault> {
        match self.locate(address)? {
            (index, false) => self.cells[index] = value,
            (index, true) => {
                self.cells[index] = self.cells[index] & LOW_HALF | value << 32;
                self.cells[index + 1] = self.cells[index + 1] & !LOW_HALF | value >> 32 & LOW_HALF;
            }
        }
        Ok(())
    }

    /// The live blocks, lowest first: each address with its cells.
    pub fn blocks(&self) -> impl Iterator<Item = (i64, &[i64])> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let header = self.next_header(start)?;
            start = header + self.cells[header] as usize + 1;
            Some((address_of(header + 1), &self.cells[header + 1..start]))
        })
    }

    /// The live block that starts last before the cell `index`, if that is in or next to the heap.
    fn block_before(&self, index: usize) -> Option<(i64, i64)> {
        let header = self.marks.get(..index)?.iter().rposition(|&mark| mark == HEADER)?;
        Some((address_of(header + 1), self.cells[header]))
    }

    #[cold]
    fn not_live(&self, address: i64, index: usize) -> Fault {
        let error = |cause: &str| Diagnostic::error(format!("the address {address} {cause}"));
        match self.block_before(index) {
            Some((start, size)) if start + 8 * size == address_of(index) => error(&format!(
                "reaches past the end of the {size}-cell block at {start}"
            ))
            .hint("addresses count bytes, so a block of n cells ends with the one at p + 8*(n-1)"),
            _ if self.marks.get(index) == Some(&FREED) => error("is in a block that was freed"),
            _ => error("is outside every live block")
                .hint("`get` and `put` need an address from `alloc`"),
        }
    }

    #[cold]
    pub fn not_a_block(&self, address: i64) -> Fault {
        let index = index_of(address);
        let cause = match (self.marks.get(index), self.block_before(index)) {
            (Some(&LIVE), Some((start, _))) => {
                format!("it is inside the block at {start}, not its start")
            }
            _ if self.marks.get(index.wrapping_sub(1)) == Some(&FREED) => {
                "it was already freed".into()
            }
            _ => "it is not the address of a live block".into(),
        };
        Diagnostic::error(format!("cannot free {address}: {cause}"))
    }
}
