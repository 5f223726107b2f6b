//! The register machine that source programs run on.
//!
//! An [`UnlinkedFunction`] is compiled alone and names everything outside itself. The [`Linker`]
//! numbers those names and checks the code. The [`Program`] that it gives can be run many times.

// Some of what the program and the heap offer is only for machine code.
#![cfg_attr(not(feature = "jit"), allow(dead_code, unused_imports))]

mod allocate;
mod builtin;
pub mod debug;
mod fault;
#[cfg(test)]
mod fixture;
mod fuel;
mod function;
mod heap;
mod instr;
mod interpreter;
#[cfg(feature = "jit")]
mod jit;
mod link;
mod liveness;
mod machine;
mod memory;
mod print;
mod profile;
mod program;
mod roots;
mod stack;
mod tuning;

pub use fault::{Fault, FaultKind, Frame};
pub use function::{Class, Kind, Method, Outline, Storage, Symbol, UnlinkedFunction};
pub use heap::Element;
pub use instr::{
    Binary, BinaryConst, Bits, Branch, BranchConst, Builtin, Call, Conversion, Instr, Offset,
    Relation, Slot, Unary,
};
pub use link::{LinkError, Linker};
pub use machine::{Engine, Options};
pub use program::Program;
pub use tuning::{Pass, Tuning};

/// Runs `work` on a stack with room for machine code, so that the slices which it runs need not
/// each map a stack of their own.
pub fn with_stack_for_slices<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(feature = "jit")]
    return stacker::maybe_grow(jit::STACK_FOR_SLICES, jit::STACK_FOR_SLICES, work);
    #[cfg(not(feature = "jit"))]
    work()
}
