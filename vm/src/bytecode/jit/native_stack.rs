//! Keeps machine code within the processor's stack, without a check of its own.
//!
//! Each call also moves up the interpreter's stack, and is checked for room there. The most bytes
//! that any unit takes for each such word turn a limit in bytes into one in words.

use super::graph::{Graph, Op};

/// Machine code deoptimises before it has used this much of the processor's stack.
const NATIVE_STACK_BYTES: usize = 4 << 20;
/// This much more is kept for Cranelift, for the last call and for the routines.
const SPARE_STACK_BYTES: usize = 2 << 20;
/// What [`with_native_stack`] needs, and some more for its callers.
pub const STACK_FOR_SLICES: usize = NATIVE_STACK_BYTES + SPARE_STACK_BYTES + (512 << 10);

/// How many bytes of the current stack machine code may use.
#[derive(Clone, Copy)]
pub struct NativeStack(usize);

/// Runs `work` on a stack that has room for machine code. Each slice of a run asks anew, because
/// it may be called from a different depth.
pub fn with_native_stack<T>(work: impl FnOnce(NativeStack) -> T) -> T {
    const NEEDED: usize = NATIVE_STACK_BYTES + SPARE_STACK_BYTES;
    stacker::maybe_grow(NEEDED, NEEDED, || {
        // Where stacks cannot be measured or switched, machine code may not nest its calls.
        let has_room = stacker::remaining_stack().is_some_and(|left| left > NATIVE_STACK_BYTES);
        work(NativeStack(if has_room { NATIVE_STACK_BYTES } else { 0 }))
    })
}

#[derive(Default)]
pub struct StackUse {
    bytes_per_word: usize,
}

impl StackUse {
    pub fn add(&mut self, graph: &Graph, frame_bytes: usize) {
        for value in graph.nodes() {
            if let Op::Call { frame, .. } = graph[value].op {
                self.bytes_per_word = self.bytes_per_word.max(frame_bytes.div_ceil(frame));
            }
        }
    }

    /// How many words up the interpreter's stack the calls of machine code may go.
    pub fn depth(&self, NativeStack(bytes): NativeStack) -> usize {
        bytes / self.bytes_per_word.max(1)
    }
}
