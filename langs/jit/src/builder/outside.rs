//! All that is not on a stack: areas, routines, input and output.

use super::{Builder, Stop};
use crate::ir::Value::Known;
use crate::ir::range::Range;
use crate::ir::{Area, Node, Value, Write};

/// A constant index of a variable below this is checked once, when native code is entered.
const PRESUMED_VARIABLES: i64 = 1 << 28;

impl Builder {
    /// Fails unless `index` is within `area`.
    fn check(&mut self, area: Area, index: Value) -> Result<(), Stop> {
        match (area, index) {
            (Area::Variables, Known(0..PRESUMED_VARIABLES)) => return Ok(()),
            (_, Known(..0 | PRESUMED_VARIABLES..)) => return Err(Stop::LEAVE),
            _ => {}
        }
        let area = if area == Area::Marks { Area::Heap } else { area };
        self.pure(Node::BoundsCheck(area, index), Range::ANY);
        Ok(())
    }

    /// Whether two indices are equal, if that is the same on every run.
    fn is_same(&self, a: Value, b: Value) -> Option<bool> {
        let (a_base, a_offset) = self.values.split(self.values.resolve(a));
        let (b_base, b_offset) = self.values.split(self.values.resolve(b));
        if a_base == b_base {
            return Some(a_offset == b_offset);
        }
        (!self.values.range(a).meets(self.values.range(b))).then_some(false)
    }

    /// The element at `index`.
    pub fn load(&mut self, area: Area, index: impl Into<Value>) -> Result<Value, Stop> {
        let index = self.values.resolve(index.into());
        for write in self.writes.iter().rev().filter(|write| write.area == area) {
            match self.is_same(write.index, index) {
                Some(true) => return Ok(self.values.resolve(write.value)),
                Some(false) => {}
                None => return Err(Stop::LEAVE),
            }
        }
        if let (Area::Heap, Some(&value)) = (area, self.initialised.get(&index)) {
            return Ok(self.values.resolve(value));
        }
        self.check(area, index)?;
        let range = if area == Area::Marks { Range::new(0, 255) } else { Range::ANY };
        Ok(self.pure(Node::Load(area, index), range))
    }

    /// Sets each of `cells`, an index and a value.
    pub fn store<const N: usize>(
        &mut self,
        area: Area,
        cells: [(Value, Value); N],
    ) -> Result<(), Stop> {
        if area == Area::Marks {
            return Err(Stop::LEAVE);
        }
        let cells = cells.map(|(index, value)| (self.values.resolve(index), value));
        cells.iter().try_for_each(|&(index, _)| self.check(area, index))?;
        for (index, value) in cells {
            self.writes.retain(|write| (write.area, write.index) != (area, index));
            self.writes.push(Write { area, index, value });
        }
        self.operation.has_changed = true;
        Ok(())
    }

    /// Sets cells of the heap that nothing can have read, and that only a [store](Self::store) in this
    /// block makes reachable. So they need not wait for the last guard, and no load waits for them.
    pub fn initialise<const N: usize>(&mut self, cells: [(Value, Value); N]) -> Result<(), Stop> {
        let cells = cells.map(|(index, value)| (self.values.resolve(index), value));
        cells.iter().try_for_each(|&(index, _)| self.check(Area::Heap, index))?;
        for (index, value) in cells {
            self.append(Node::Initialise(index, value), Range::ANY);
            self.initialised.insert(index, value);
        }
        Ok(())
    }

    /// The result of a [routine](crate::Store::call). The block ends with this operation, which may
    /// go on only to rearrange values that it has already looked at.
    pub fn call(&mut self, routine: i64, operands: [Value; 2]) -> Result<Value, Stop> {
        if !self.writes.is_empty() {
            // The routine must see them, and they cannot be undone if it refuses.
            return Err(Stop::LEAVE);
        }
        self.operation.has_changed = true;
        self.has_called = true;
        Ok(self.append(Node::Call(routine, operands), Range::ANY))
    }

    /// The next character of the input.
    pub fn read(&mut self) -> Value {
        self.operation.has_changed = true;
        self.append(Node::Read, Range::new(0, char::MAX as i64))
    }

    /// Writes a character.
    pub fn write_character(&mut self, code: Value) {
        let is_ascii = Range::new(0, 0x7F).covers(self.values.range(code));
        self.write(if is_ascii { Node::WriteByte(code) } else { Node::WriteCharacter(code) });
    }

    /// Writes a number in decimal.
    pub fn write_number(&mut self, value: Value) {
        self.write(Node::WriteNumber(value));
    }

    /// Writes the [text](crate::Store::text) that the store has for `value`. It sees the heap as it was
    /// when the block began, with the cells that were initialised since.
    pub fn write_text(&mut self, value: Value) {
        self.write(Node::WriteText(value));
    }

    /// Writes the low byte of a value.
    pub fn write_byte(&mut self, value: Value) {
        self.write(Node::WriteByte(value));
    }

    fn write(&mut self, node: Node) {
        self.append(node, Range::ANY);
        self.operation.has_changed = true;
    }
}
