//! The data stack, on which a value takes two cells: its payload, then its kind.

use esorun_common::Diagnostic;
use esorun_common::engine::Fault;

use crate::machine::{DATA, Mirth};
use crate::quote::{QUOTE, Value, value_of};

impl Mirth {
    /// The values of a stack, bottom first.
    #[inline(always)]
    pub fn values(&self, stack: usize) -> &[[i64; 2]] {
        self.core.memory.stacks[stack].values().as_chunks().0
    }

    #[inline(always)]
    pub fn push<const N: usize>(&mut self, values: [Value; N]) -> Result<(), Fault> {
        for value in values {
            self.core.memory.push_all(DATA, [value.payload, value.kind])?;
        }
        Ok(())
    }

    /// The top `N` values, bottom first.
    #[inline(always)]
    pub fn peek<const N: usize>(&self) -> Result<[Value; N], Fault> {
        match self.values(DATA).last_chunk::<N>() {
            Some(top) => Ok(std::array::from_fn(|n| value_of(&top[n]))),
            None => Err(self.underflow(N)),
        }
    }

    #[inline(always)]
    pub fn pop<const N: usize>(&mut self) -> Result<[Value; N], Fault> {
        self.peek().inspect(|_| self.discard(N))
    }

    /// Drops `count` values, which must be there.
    #[inline(always)]
    pub fn discard(&mut self, count: usize) {
        self.core.memory.stacks[DATA].discard(2 * count);
    }

    /// Puts `value` in place of the top `count` values, which must be there.
    #[inline(always)]
    pub fn replace(&mut self, count: usize, value: Value) {
        self.discard(count - 1);
        if let Some(top) = self.core.memory.stacks[DATA].peek() {
            *top = [value.payload, value.kind];
        }
    }

    /// The top `N` values, which must be integers.
    #[inline(always)]
    pub fn integers<const N: usize>(&self) -> Result<[i64; N], Fault> {
        let values = self.peek::<N>()?;
        for value in values {
            self.integer(value)?;
        }
        Ok(std::array::from_fn(|n| values[n].payload))
    }

    #[inline(always)]
    pub fn integer(&self, value: Value) -> Result<i64, Fault> {
        if value.kind == QUOTE { Err(self.wrong_type(value)) } else { Ok(value.payload) }
    }

    #[inline(always)]
    pub fn quote(&self, value: Value) -> Result<usize, Fault> {
        value.as_quote().ok_or_else(|| self.wrong_type(value))
    }

    /// Whether an overloaded operator has a quote on top.
    #[inline(always)]
    pub fn takes_quote(&self) -> Result<bool, Fault> {
        self.peek().map(|[top]| top.kind == QUOTE)
    }

    /// The value on top, which must be a quote.
    #[inline(always)]
    pub fn top_quote(&self) -> Result<usize, Fault> {
        self.peek().and_then(|[top]| self.quote(top))
    }

    fn operator_name(&self) -> char {
        char::from(self.arena.get(self.next).head.payload as u8)
    }

    #[cold]
    pub fn underflow(&self, wanted: usize) -> Fault {
        let operator = self.operator_name();
        Diagnostic::error(match self.values(DATA).len() {
            0 => format!("`{operator}` needs a value, but the stack is empty"),
            len => format!("`{operator}` needs {wanted} values, but the stack holds {len}"),
        })
    }

    #[cold]
    fn wrong_type(&self, value: Value) -> Fault {
        let (wanted, found) =
            if value.kind == QUOTE { ("an integer", "quote") } else { ("a quote", "integer") };
        let operator = self.operator_name();
        let value = self.arena.brief(value, 40);
        Diagnostic::error(format!("`{operator}` needs {wanted}, but found the {found} {value}"))
    }
}
