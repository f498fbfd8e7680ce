//! Lowering `get` and `put`. A bad address is left to the stepper.

use esorun_jit::{Area, Builder, Stop, Value};

use crate::heap::{BASE, LIVE, LOW_HALF};

/// The indices of the live cells that an address reaches.
enum Cells {
    Whole(Value),
    /// The upper half of the first, and the lower half of the second.
    Halves(Value, Value),
}

pub fn get(b: &mut Builder, address: Value) -> Result<Value, Stop> {
    match locate(b, address)? {
        Cells::Whole(index) => b.load(Area::Heap, index),
        Cells::Halves(first, second) => {
            let [first, second] = [b.load(Area::Heap, first)?, b.load(Area::Heap, second)?];
            let low = b.shift_right(first, 32);
            let high = b.shift_left(second, 32);
            Ok(join(b, low, high))
        }
    }
}

pub fn put(b: &mut Builder, address: Value, value: Value) -> Result<(), Stop> {
    match locate(b, address)? {
        Cells::Whole(index) => b.store(Area::Heap, [(index, value)]),
        Cells::Halves(first, second) => {
            let [old_first, old_second] = [b.load(Area::Heap, first)?, b.load(Area::Heap, second)?];
            let [moved_up, moved_down] = [b.shift_left(value, 32), b.shift_right(value, 32)];
            let new_first = join(b, old_first, moved_up);
            let new_second = join(b, moved_down, old_second);
            b.store(Area::Heap, [(first, new_first), (second, new_second)])
        }
    }
}

/// The lower half of `low` with the upper half of `high`.
fn join(b: &mut Builder, low: Value, high: Value) -> Value {
    let low = b.and(low, LOW_HALF);
    let high = b.and(high, !LOW_HALF);
    b.or(low, high)
}

fn locate(b: &mut Builder, address: Value) -> Result<Cells, Stop> {
    // The whole cells in a constant offset are added last. That way, addresses such as `p` and
    // `p 8 +` share the alignment check and the shift.
    let (start, offset) = b.split(address);
    let rest = b.add(start, offset & 7);
    let within = b.and(rest, 7);
    let is_unaligned = b.expect(within, false)?;
    let cell = b.shift_right(rest, 3);
    let index = b.add(cell, (offset >> 3) - BASE / 8);
    guard_live(b, index)?;
    if !is_unaligned {
        return Ok(Cells::Whole(index));
    }
    let is_halfway = b.equal(within, 4);
    b.guard(is_halfway, true)?;
    let next = b.add(index, 1);
    guard_live(b, next).map(|()| Cells::Halves(index, next))
}

fn guard_live(b: &mut Builder, index: Value) -> Result<(), Stop> {
    let mark = b.load(Area::Marks, index)?;
    let is_live = b.equal(mark, i64::from(LIVE));
    b.guard(is_live, true)
}
