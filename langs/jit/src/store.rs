//! What a language keeps outside its stacks.

/// Variables, a heap, and the routines that work on them.
pub trait Store {
    /// The arrays that blocks read and write by themselves.
    fn areas(&mut self) -> Areas<'_>;

    /// Performs what [`Builder::call`](crate::Builder::call) asked for, and returns its result. To refuse,
    /// it changes nothing and returns `None`, and the stepper takes the step.
    ///
    /// Either way it adds the time that it took to `work`, in plain steps. A routine that does not
    /// refuse must do no more work than the stepper would have done.
    fn call(&mut self, routine: i64, operands: [i64; 2], work: &mut usize) -> Option<i64>;

    /// Appends the bytes that [`Builder::write_text`](crate::Builder::write_text) writes for `value`. It
    /// refuses, and counts its work, as [`call`](Self::call) does.
    fn text(&self, _value: i64, _bytes: &mut Vec<u8>, _work: &mut usize) -> Option<()> {
        None
    }
}

/// One array for each [`Area`](crate::Area). A language leaves empty those that it has no use for.
#[derive(Debug, Default)]
pub struct Areas<'a> {
    /// Cells that blocks mostly reach by a constant index. No routine may make this array shorter.
    pub variables: &'a mut [i64],
    /// Cells that blocks reach by a computed index.
    pub heap: &'a mut [i64],
    /// One byte for each cell of the heap, which blocks can read but not write. Maentwrog keeps there
    /// whether the cell is allocated, so that `get` and `put` can check their address.
    pub marks: &'a [u8],
}
