//! PArIR: its instructions, their text form, and the machine that runs them.

mod frames;
mod fuse;
mod instruction;
mod machine;
mod operations;
mod read;

pub use instruction::{Instruction, Opcode, Slot};
pub use machine::{Fault, FaultKind, Options, Outcome};
pub use read::{Problem, Program, read};
