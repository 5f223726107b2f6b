//! VYPcode: its instructions, their text form, and the machine that runs them.
//!
//! [`read`] checks a text and resolves its names, which gives a [`Program`] to run.

mod fault;
mod flow;
mod hints;
mod instruction;
mod machine;
mod print;
mod problem;
mod program;
mod read;
mod types;

pub use fault::{Fault, FaultKind, Place};
pub use instruction::{Instruction, Opcode, Operand, Register};
pub use machine::Options;
pub use problem::{Problem, ProblemKind};
pub use program::Program;
pub use read::{Reading, read, starts_like_vypcode};

/// How many general registers the course's interpreter has unless it is told otherwise.
pub const DEFAULT_REGISTERS: u64 = 8;
/// How many stack words it has.
pub const DEFAULT_STACK_WORDS: u64 = 65535;
