//! A position in the code, as the compiler knows it.

use super::kinds::Kinds;
use crate::pointer::Pointer;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct At {
    pub pointer: Pointer,
    pub kinds: Kinds,
    /// Whether the top of the data stack is a routine's result that still has its tag.
    pub is_tagged: bool,
}
