//! One linked list of free blocks for each size. The first block of each list is kept here, and
//! each block's header holds the next.

use std::collections::BTreeMap;

/// Sizes below this are found without a search.
const SMALL: usize = u64::BITS as usize;

#[derive(Clone, Debug)]
pub struct FreeLists {
    small: [usize; SMALL],
    /// One bit for each small size that has a block.
    present: u64,
    large: BTreeMap<usize, usize>,
}

impl Default for FreeLists {
    fn default() -> Self {
        Self { small: [0; SMALL], present: 0, large: BTreeMap::new() }
    }
}

impl FreeLists {
    pub fn clear(&mut self) {
        self.present = 0;
        self.large.clear();
    }

    /// The smallest size from `size` on that has a block, and the header of its first.
    #[inline]
    pub fn best_fit(&self, size: usize) -> Option<(usize, usize)> {
        if size < SMALL && self.present >> size != 0 {
            let found = size + (self.present >> size).trailing_zeros() as usize;
            return Some((found, self.small[found]));
        }
        self.large.range(size..).next().map(|(&found, &header)| (found, header))
    }

    /// Sets the first block of a size, and returns the one that was.
    #[inline]
    pub fn replace(&mut self, size: usize, first: Option<usize>) -> Option<usize> {
        if size >= SMALL {
            return match first {
                Some(header) => self.large.insert(size, header),
                None => self.large.remove(&size),
            };
        }
        let old = (self.present >> size & 1 == 1).then_some(self.small[size]);
        self.present = self.present & !(1 << size) | u64::from(first.is_some()) << size;
        self.small[size] = first.unwrap_or_default();
        old
    }
}
