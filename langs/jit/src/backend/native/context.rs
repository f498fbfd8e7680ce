//! What native code is handed, and the functions that it calls.

use std::ptr::null_mut;

use esorun_common::engine::{Buffers, Memory, Run, STACKS, decode_character, encode_character};

use crate::backend::registers::Registers;
use crate::store::{Areas, Store};

/// The bytes that one character or number can take.
const LONGEST_WRITE: usize = 20;

/// What native code takes for granted, and so does not check. [`Context::lend`] makes sure of it instead.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    /// That there are this many variables.
    pub variables: usize,
    /// That each cell of the heap has its byte among the [marks](Areas::marks).
    pub marks: bool,
    /// That the output has room reserved.
    pub output: bool,
}

/// The part of a stack's memory that native code may use. The stack grows to the right:
///
/// ```text
/// | hidden values | values | room | margin |
///                 ^ floor  ^ top  ^ ceiling
/// ```
///
/// A language may hide the lowest values from native code, as Merriment does with its big integers. The
/// **margin** is the most cells that any one block can put above the top, counting the values that it
/// holds in registers. Since the margin is kept free, a block need not check each push, and a side exit
/// always has room for those values.
#[derive(Clone, Copy)]
pub struct StackBounds {
    /// Just past the top value in memory.
    pub top: *mut i64,
    /// The lowest cell that is not hidden.
    pub floor: *mut i64,
    /// The highest top that leaves the margin free.
    pub ceiling: *mut i64,
}

/// One of the store's [arrays](Areas). Its length is in elements.
#[derive(Clone, Copy)]
pub struct AreaBounds {
    pub start: *mut u8,
    pub length: usize,
}

/// All that a native function reads and writes. The function is handed a pointer to this.
pub struct Context {
    /// The steps that may still be taken.
    pub steps_left: i64,
    pub stacks: [StackBounds; STACKS],
    pub variables: AreaBounds,
    pub heap: AreaBounds,
    pub marks: AreaBounds,
    pub input: *const u8,
    pub input_end: *const u8,
    pub output: *mut u8,
    /// While `output` is below this, the longest write fits.
    pub output_end: *mut u8,
    pub registers: *mut Registers,
    /// [`call`] for the type of `store`, and the result of the latest routine.
    pub call: unsafe extern "C" fn(*mut Context, i64, i64, i64) -> i64,
    pub reply: i64,
    /// [`write_text`] for that type.
    pub write_text: unsafe extern "C" fn(*mut Context, *mut u8, i64) -> *mut u8,
    store: *mut (),
    needs: Needs,
}

impl Context {
    /// Gives `work` a context for the machine, and then takes over what native code has changed in it.
    /// `margins` has each stack's [margin](StackBounds). `None` means that a stack is too small for its
    /// margin, or that no room could be reserved for the output.
    #[inline(always)]
    pub fn lend<S: Store, T>(
        needs: Needs,
        margins: &[usize; STACKS],
        registers: &mut Registers,
        (memory, store): (&mut Memory, &mut S),
        run: &mut Run<'_>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let steps_left = run.left as i64;
        let Buffers { input, read, output, output_end } = run.buffers();
        let room = if needs.output { output_end.saturating_sub(output.len()) } else { 0 };
        output.try_reserve(room).ok()?;
        let unread = input[*read..].as_ptr_range();
        let unwritten = output.spare_capacity_mut().as_mut_ptr().cast::<u8>();
        let mut stacks =
            [StackBounds { top: null_mut(), floor: null_mut(), ceiling: null_mut() }; _];
        for ((bounds, stack), &margin) in stacks.iter_mut().zip(&mut memory.stacks).zip(margins) {
            let (cells, top, floor) = stack.raw();
            let ceiling = cells.len().checked_sub(margin)?;
            let cells = cells.as_mut_ptr();
            bounds.top = cells.wrapping_add(*top);
            bounds.floor = cells.wrapping_add(floor);
            bounds.ceiling = cells.wrapping_add(ceiling);
        }
        let nowhere = AreaBounds { start: null_mut(), length: 0 };
        let mut context = Self {
            steps_left,
            stacks,
            variables: nowhere,
            heap: nowhere,
            marks: nowhere,
            input: unread.start,
            input_end: unread.end,
            output: unwritten,
            output_end: unwritten.wrapping_add(room.saturating_sub(LONGEST_WRITE)),
            registers,
            call: call::<S>,
            reply: 0,
            write_text: write_text::<S>,
            store: (&raw mut *store).cast(),
            needs,
        };
        // SAFETY: the pointer was just made from a unique borrow, which is not used again.
        context.point_to(unsafe { (*context.store.cast::<S>()).areas() });

        let result = work(&mut context);

        let written = context.output.addr() - unwritten.addr();
        // SAFETY: the cursor moves only over bytes that were written, within the reserved room.
        unsafe { output.set_len(output.len() + written) };
        *read += context.input.addr() - unread.start.addr();
        run.left = context.steps_left as u64;
        for (bounds, stack) in context.stacks.iter().zip(&mut memory.stacks) {
            let (cells, top, _) = stack.raw();
            *top = (bounds.top.addr() - cells.as_ptr().addr()) / size_of::<i64>();
        }
        Some(result)
    }

    #[inline(always)]
    fn point_to(&mut self, Areas { variables, heap, marks }: Areas<'_>) {
        assert!(variables.len() >= self.needs.variables, "a variable in native code is gone");
        let length = if self.needs.marks { heap.len().min(marks.len()) } else { heap.len() };
        self.variables =
            AreaBounds { start: variables.as_mut_ptr().cast(), length: variables.len() };
        self.heap = AreaBounds { start: heap.as_mut_ptr().cast(), length };
        self.marks = AreaBounds { start: marks.as_ptr().cast_mut(), length };
    }

    /// Whether native code may start: `steps` are left, and no stack's top is above its ceiling.
    #[inline]
    pub fn is_ready(&self, steps: u64) -> bool {
        self.steps_left >= steps as i64
            && self.stacks.iter().all(|stack| stack.top <= stack.ceiling)
    }
}

/// Calls a routine, and returns 0 if it refuses. The areas may move, so they are looked up again.
///
/// # Safety
///
/// `context` must be one that is lent for a store of type `S`.
unsafe extern "C" fn call<S: Store>(context: *mut Context, routine: i64, a: i64, b: i64) -> i64 {
    // SAFETY: the caller vouches for it, and native code waits for this call.
    let context = unsafe { &mut *context };
    // SAFETY: both are borrowed for as long as the context is lent.
    let (store, registers) = unsafe { (&mut *context.store.cast::<S>(), &mut *context.registers) };
    let reply = registers.call(store, routine, [a, b]);
    context.point_to(store.areas());
    context.reply = reply.unwrap_or_default();
    reply.is_some().into()
}

/// Writes the store's text for `value` at `output`. Returns the cursor after it, or null if the store
/// refuses or the text does not fit.
///
/// # Safety
///
/// As for [`call`], and `output` must be a cursor of that context, below its end.
unsafe extern "C" fn write_text<S: Store>(
    context: *mut Context,
    output: *mut u8,
    value: i64,
) -> *mut u8 {
    // SAFETY: the caller vouches for it, and native code waits for this call.
    let context = unsafe { &mut *context };
    // SAFETY: both are borrowed for as long as the context is lent.
    let (store, registers) = unsafe { (&mut *context.store.cast::<S>(), &mut *context.registers) };
    let is_text = registers.write_text(store, value).is_some();
    context.point_to(store.areas());
    let text = &registers.text;
    let length = text.len();
    if !is_text || length > context.output_end.addr() - output.addr() {
        return null_mut();
    }
    // SAFETY: the output has room up to its end, and is not the buffer.
    unsafe { output.copy_from_nonoverlapping(text.as_ptr(), length) };
    output.wrapping_add(length)
}

/// The character at `input` times 8 plus its length, or 0 if it takes more bytes to tell.
///
/// # Safety
///
/// `input..end` must be readable.
pub unsafe extern "C" fn decode(input: *const u8, end: *const u8) -> i64 {
    // SAFETY: the caller vouches for the range.
    let bytes = unsafe { std::slice::from_raw_parts(input, end.offset_from_unsigned(input)) };
    decode_character(bytes).map_or(0, |(code, length)| code << 3 | length as i64)
}

/// Writes a character and returns its length, or 0 if `code` is none.
///
/// # Safety
///
/// [`LONGEST_WRITE`] bytes at `output` must be writable.
pub unsafe extern "C" fn encode(output: *mut u8, code: i64) -> i64 {
    let mut buffer = [0; 4];
    let length = encode_character(code, &mut buffer).map_or(0, <[u8]>::len);
    // SAFETY: the caller vouches for the room, and bytes need no alignment.
    unsafe { output.cast::<[u8; 4]>().write(buffer) };
    length as i64
}

/// Writes a number in decimal, and returns its length.
///
/// # Safety
///
/// [`LONGEST_WRITE`] bytes at `output` must be writable.
pub unsafe extern "C" fn format(output: *mut u8, number: i64) -> i64 {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number);
    // SAFETY: the caller vouches for the room, and a sign and 19 digits fit in it.
    unsafe { output.copy_from_nonoverlapping(digits.as_ptr(), digits.len()) };
    digits.len() as i64
}
