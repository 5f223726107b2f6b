//! PArIR: its instructions, their text form, and the machine that runs them.

mod debuggee;
mod fault;
mod flow;
mod frames;
mod fuse;
mod hints;
mod inspect;
mod instruction;
mod machine;
mod operands;
mod operations;
mod problem;
mod read;
mod warnings;
mod watch;
mod writes;

pub use fault::{Fault, FaultKind};
pub use instruction::{Instruction, Opcode, Slot};
pub use machine::Options;
pub use problem::{Problem, ProblemKind};
pub use read::{Program, is_instruction, read, starts_like_parir};
