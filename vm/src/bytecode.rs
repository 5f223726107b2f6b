//! The register machine that source programs run on.
//!
//! A [`Function`] is compiled alone and names everything outside itself. [`link`] numbers those
//! names and checks the code, and the [`Program`] it gives can be run any number of times.

mod builtin;
mod fault;
mod function;
mod heap;
mod instr;
mod interpreter;
mod link;
mod machine;
mod print;
mod program;
mod roots;
mod stack;

pub use fault::{Fault, FaultKind, Frame};
pub use function::{Class, Function, Kind, Method, Outline, Storage, Symbol};
pub use instr::{
    Binary, BinaryConst, Bits, Branch, BranchConst, Builtin, Call, Conversion, Instr, Offset,
    Relation, Slot, Unary,
};
pub use link::{LinkError, link};
pub use machine::Options;
pub use program::Program;
